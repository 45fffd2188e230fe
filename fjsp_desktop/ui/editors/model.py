"""One sheet's page as a Qt table: its visible rows, a blank one after them, and its marked cells."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, time
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.edits.entry import DATES
from fjsp_desktop.document.edits.page import Page, is_blank, page_of
from fjsp_desktop.document.edits.suggestions import suggestions
from fjsp_desktop.document.findings import Finding, error
from fjsp_desktop.document.sheets import SETTINGS, SETUP, TRANSPORT, Kind
from fjsp_desktop.document.table import Row
from fjsp_desktop.document.values import Unreadable, Value
from fjsp_desktop.ui import text
from fjsp_desktop.ui.editors.frozen import Index
from fjsp_desktop.ui.editors.notation import Notation
from fjsp_desktop.ui.editors.pickers import Offer
from fjsp_desktop.ui.icons import icon

Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class Look(NamedTuple):
    text: str
    right: bool  # aligned as a number
    faint: bool  # a default, and not an entry
    shaded: bool  # not for typing in
    finding: Finding | None


class SheetModel(QAbstractTableModel):
    """Rows are counted as they are shown. `line` gives a row's place on the page."""

    def __init__(self, document: Document, sheet: str) -> None:
        super().__init__()
        self.notation = Notation()
        self.document = document
        self.page = page_of(document, sheet)
        self.search = ""
        self.ticked: dict[str, frozenset[str]] = {}  # by header, the values that its filter lets through
        self._hidden: set[Row] = set()
        self._lines: list[int] = []
        self._size = (0, 0)
        self._marks: dict[tuple[int | None, int], Finding] = {}
        self._steps: dict[Row, Mapping[str, object]] = {}
        self.show(document)

    @property
    def sheet(self) -> str:
        return self.page.table.name

    @property
    def hidden_rows(self) -> int:
        return len(self.page.table.rows) - len(self._lines)

    def show(self, document: Document) -> None:
        """Follow an edit. As in Excel, a row that is worked on stays although a filter would hide it."""
        page = page_of(document, self.sheet)
        if (page.stored, page.table.headers) != (self.page.stored, self.page.table.headers):
            self._marks = {}
        if page.table.sheet is SETUP:
            steps = document.table("Processing")
            self._steps = {row[:2]: record for row, record in zip(steps.rows, steps.records, strict=True)}
        self.document = document
        self._lay_out(page)

    def mark(self, findings: Iterable[Finding]) -> None:
        self._marks = {}
        for finding in findings:
            for cell in finding.cells:
                if cell.sheet == self.sheet:
                    self._marks.setdefault(self.page.place(self.document, cell), finding)
        self._announce()

    def filter(self, search: str, ticked: Mapping[str, frozenset[str]]) -> None:
        """Show only the rows that hold the words searched for, and a ticked value in each filtered column."""
        table = self.page.table
        self.search = search
        self.ticked = {header: values for header, values in ticked.items() if header in table.headers}
        columns = [(table.headers.index(header), values) for header, values in self.ticked.items()]
        words, shown = search.casefold().split(), self.notation.shown

        def passes(row: Row) -> bool:
            if any(shown(row[column]) not in values for column, values in columns):
                return False
            whole = " ".join(shown(value) for value in row if value is not None).casefold() if words else ""
            return all(word in whole for word in words)

        self._hidden = {row for row in table.rows if not is_blank(row) and not passes(row)}
        self._lay_out(self.page)

    def line(self, row: int) -> int:
        """Rows after the last are new lines at the end of the page."""
        beyond = row - len(self._lines)
        return self._lines[row] if beyond < 0 else len(self.page.table.rows) + beyond

    def row_of(self, line: int) -> int | None:
        return self._lines.index(line) if line in self._lines else None

    def value(self, row: int, column: int) -> Value:
        return self.page.value(self.line(row), column) if column < len(self.page.table.headers) else None

    def is_blank(self, row: int, column: int) -> bool:
        return self.value(row, column) is None

    def filled_rows(self, column: int) -> Iterator[int]:
        rows = self.page.table.rows
        return (row for row, line in enumerate(self._lines) if rows[line][column] is not None)

    def is_editable(self, row: int, column: int) -> bool:
        return column < len(self.page.table.headers) and not self.page.is_fixed(self.line(row), column)

    def finding(self, row: int, column: int) -> Finding | None:
        """What cannot be read is marked at once, without waiting for the whole project to be checked."""
        value = self.value(row, column)
        if isinstance(value, Unreadable):
            return error(value.complaint)
        return self._marks.get((self.line(row), column))

    def help(self, row: int, column: int) -> tuple[str, str]:
        """A cell's column or setting, and what belongs there."""
        meaning = self.page.column_at(self.line(row), 1 if self.page.table.sheet is SETTINGS else column)
        unit = self.document.timebase.unit if meaning.kind is Kind.DURATION else None
        return f"{meaning.name} ({unit})" if unit else meaning.name, meaning.help

    def look(self, row: int, column: int) -> Look:
        value, finding = self.value(row, column), self.finding(row, column)
        if self.page.table.sheet is SETTINGS and value is None:
            name, meaning = self.help(row, column)
            default = (
                self.document.setting(name) if column == 1 and self.line(row) < self.page.given else None
            )
            return Look(
                meaning if column > 1 else self.notation.shown(default), False, True, column > 1, finding
            )
        if value is None and self._means_all(row, column):
            return Look("All", False, True, False, finding)
        right = isinstance(value, int | float | time) and self.page.table.sheet is not SETTINGS
        shaded = self.page.is_form and (not self.is_editable(row, column) or self._is_unused(row, column))
        return Look(self.notation.shown(value), right, False, shaded, finding)

    def offer(self, row: int, column: int) -> Offer:
        if not self.is_editable(row, column):
            return Offer()
        kind, value = self.page.column_at(self.line(row), column).kind, self.value(row, column)
        if kind not in DATES:
            return Offer(suggestions(self.document, self.page, self.line(row), column), kind is Kind.NAMES)
        if isinstance(value, datetime):
            return Offer(moment=value)
        if kind is not Kind.DATE and not self.document.timebase.dated:
            return Offer()
        known = (self.document.setting("Now"), self.document.timebase.plan_start)
        day = next((moment.date() for moment in known if isinstance(moment, datetime)), date.today())
        return Offer(moment=datetime.combine(day, time()))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size[0]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size[1]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.look(index.row(), index.column()).text
        if role == Role.ToolTipRole and (finding := self.finding(index.row(), index.column())):
            return text.tooltip(finding.message)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            return self._column_header(section, role)
        if role == Role.DisplayRole:
            return str(self.line(section) + 1) if section < len(self._lines) else "+"
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None

    def _column_header(self, section: int, role: int) -> Any:
        if section >= len(self.page.table.columns):
            return "Meaning" if role == Role.DisplayRole else None
        column, unit = self.page.table.columns[section], self.document.timebase.unit
        finding = self._marks.get((None, section))
        if role == Role.DisplayRole:
            timed = unit and column.kind is Kind.DURATION and column.name not in self.page.table.machines
            return f"{column.name} ({unit})" if timed else column.name
        if role == Role.ToolTipRole:
            return text.tooltip(finding.message if finding else f"{column.name}\n{column.help}")
        if role == Role.DecorationRole and finding:
            return icon("error", "error") if finding.is_error else icon("warning", "warning")
        if role == Role.DecorationRole and column.name in self.ticked:
            return icon("filter", "accent")
        return None

    def _means_all(self, row: int, column: int) -> bool:
        """Whether a blank here stands for every machine."""
        meaning, rows = self.page.table.columns[column], self.page.table.rows
        lists_machines = meaning.kind is Kind.NAMES and meaning.refers_to == "machine"
        return lists_machines and self.line(row) < len(rows) and not is_blank(rows[self.line(row)])

    def _is_unused(self, row: int, column: int) -> bool:
        """A setup on a machine that cannot do the step, or transport from a machine to itself."""
        table, values = self.page.table, self.page.table.rows[self.line(row)]
        if table.sheet is TRANSPORT:
            return values[0] == table.headers[column]
        step = self._steps.get(values[:2])
        return step is not None and table.headers[column] not in step

    def _lay_out(self, page: Page) -> None:
        """Rows and columns come and go only at the end, so that the cursor and the scrolling stay put."""
        rows = page.table.rows
        lines = [line for line, row in enumerate(rows) if not self._hidden or row not in self._hidden]
        height = len(lines) + (not page.is_form)
        width = len(page.table.headers) + (page.table.sheet is SETTINGS)
        self._resize(min(height, self._size[0]), min(width, self._size[1]))
        self.page, self._lines = page, lines
        self._resize(height, width)
        self._announce()

    def _resize(self, height: int, width: int) -> None:
        rows, columns = self._size
        if height != rows:
            begin, end = (self.beginInsertRows, self.endInsertRows)
            if height < rows:
                begin, end = (self.beginRemoveRows, self.endRemoveRows)
            begin(_ROOT, min(height, rows), max(height, rows) - 1)
            self._size = (height, columns)
            end()
        if width != columns:
            begin, end = (self.beginInsertColumns, self.endInsertColumns)
            if width < columns:
                begin, end = (self.beginRemoveColumns, self.endRemoveColumns)
            begin(_ROOT, min(width, columns), max(width, columns) - 1)
            self._size = (height, width)
            end()

    def _announce(self) -> None:
        rows, columns = self._size
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
        if rows:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
