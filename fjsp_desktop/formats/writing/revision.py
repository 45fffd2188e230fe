"""Writes a project into an existing workbook, and finds what of the user's that would destroy."""

from collections.abc import Iterable, Iterator

from openpyxl.utils import quote_sheetname

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.findings import abridged
from fjsp_desktop.document.sheets import Kind
from fjsp_desktop.document.table import Origin, Table, address
from fjsp_desktop.formats import titles
from fjsp_desktop.formats.plans import schedule
from fjsp_desktop.formats.writing import inputs, outputs
from fjsp_desktop.formats.writing.refilling import Refill
from fjsp_desktop.formats.xlsx.book import Book
from fjsp_desktop.formats.xlsx.filled import FilledSheet, Place
from fjsp_desktop.formats.xlsx.worksheet import Worksheet

_FIXED_HEADERS = {titles.SCHEDULE: schedule.HEADERS, titles.PLANS: outputs.PLANS_HEADERS}
_ATTACHMENTS = {
    "drawing": "charts and pictures",
    "comments": "comments",
    "hyperlink": "links",
    "table": "Excel table",
    "pivotTable": "pivot table",
}
_CELLS_NAMED = 3


class Revision:
    """`old` is the project that `book` holds now. `in_place` says that the new one is an edit of it."""

    def __init__(self, book: Book, old: Document, *, in_place: bool) -> None:
        self.book = book
        self.old = old
        self.in_place = in_place
        self.losses: list[str] = []
        self._sheets = {title: FilledSheet(book, title) for title in book.titles}
        names = {name.casefold(): name for name in titles.OUTPUTS}
        found = ((names.get(title.strip().casefold()), title) for title in self._sheets)
        self._output_titles = {
            name: title for name, title in found if name and self._is_as_written(name, title)
        }
        ours = {*(table.origin.title for table in old.tables if table.origin), *self._output_titles.values()}
        self._own_titles = [title for title in self._sheets if title not in ours]
        self._references = self._read_references()

    @property
    def holds_own_work(self) -> bool:
        """Whether the workbook is more than the values of its tables and what the product made of them."""
        ours = (sheet for title, sheet in self._sheets.items() if title not in self._own_titles)
        return (
            self.book.has_macros
            or any(not self._sheets[title].is_empty for title in self._own_titles)
            or any(sheet.formula_texts or sheet.attachments for sheet in ours)
        )

    def write_inputs(self, tables: Iterable[Table]) -> None:
        used: set[str] = set()
        for table in tables:
            old = self.old.table(table.name)
            if old.origin and old.origin.title not in used:
                used.add(old.origin.title)
                self._rewrite(old, old.origin, table)
            elif table.rows or table.extra_headers:
                self._add(inputs.input_sheet(table))

    def write_outputs(self, sheets: Iterable[Worksheet]) -> None:
        stale = dict(self._output_titles)
        for sheet in sheets:
            if title := stale.pop(sheet.title, None):
                self._give_up_output(sheet.title, title)
                self.book.put(sheet, title)
            else:
                self._add(sheet)
        for name, title in stale.items():
            self._give_up_output(name, title)
            self.book.remove(title)

    def note_own_columns(self, document: Document) -> None:
        """Columns of the user's that another project has no place for."""
        for table in self.old.tables:
            for index, column in enumerate(
                table.columns[len(table.sheet.columns) :], len(table.sheet.columns)
            ):
                is_gone = column.kind is Kind.OWN and column.name not in document.table(table.name).headers
                if is_gone and any(row[index] is not None for row in table.rows):
                    self.losses.append(f"The column {column.name} on the sheet {table.name}")

    def _rewrite(self, old: Table, origin: Origin, new: Table) -> None:
        sheet = self._sheets[origin.title]
        is_referred_to = self._is_referred_to(sheet.title)
        anchored = bool(is_referred_to or sheet.formulas or sheet.attachments)
        refill = Refill(sheet, origin, old, new, anchored)
        if origin.scattered:
            self.losses.append(f"The sheet {sheet.title}, which Processing and Setup would replace")
        else:
            self._note_cells("What is outside the table in", sheet, _outside(sheet, origin))
        if not origin.scattered and (anchored or not sheet.is_bare) and refill.is_possible:
            self._note_cells("The formulas in", sheet, refill.apply(in_place=self.in_place))
            return
        self._give_up(sheet)
        if is_referred_to:
            self.losses.append(f"What formulas and charts take from {sheet.title}, whose cells would move")
        self._add(inputs.input_sheet(new), replacing=sheet.title)

    def _add(self, sheet: Worksheet, replacing: str | None = None) -> None:
        """A sheet of the user's may already have the name."""
        namesake = next(
            (title for title in self._own_titles if title.casefold() == sheet.title.casefold()), None
        )
        if namesake and not self._sheets[namesake].is_empty:
            self.losses.append(f"Your own sheet {namesake}, whose name the project needs")
        if namesake and replacing:
            self.book.remove(namesake)
        self.book.put(sheet, replacing or namesake)

    def _give_up_output(self, name: str, title: str) -> None:
        sheet = self._sheets[title]
        self._give_up(sheet)
        if name in _FIXED_HEADERS and not set(sheet.headers) <= set(_FIXED_HEADERS[name]):
            self.losses.append(f"The columns that were added to the sheet {title}")

    def _give_up(self, sheet: FilledSheet) -> None:
        """For a sheet that is about to be written afresh."""
        self._note_cells("The formulas in", sheet, sheet.formulas)
        if sheet.attachments:
            things = [word for kind, word in _ATTACHMENTS.items() if kind in sheet.attachments] or ["objects"]
            self.losses.append(f"The {', '.join(things)} on the sheet {sheet.title}")

    def _note_cells(self, opening: str, sheet: FilledSheet, places: Iterable[Place]) -> None:
        if cells := [address(sheet.title, *place) for place in places]:
            self.losses.append(f"{opening} {abridged(cells, _CELLS_NAMED)}")

    def _is_referred_to(self, title: str) -> bool:
        spellings = (f"{title}!", f"{quote_sheetname(title)}!", f"{title}&apos;!")
        return any(spelling.encode() in text for text in self._references for spelling in spellings)

    def _read_references(self) -> list[bytes]:
        """The texts in which the user's formulas, charts and named ranges name cells."""
        package = self.book.package
        parts = {part for title in self._sheets for part in package.reachable(self.book.part_of(title))}
        formulas = [b" ".join(sheet.formula_texts) for sheet in self._sheets.values()]
        charts = [package.read(part) for part in parts if "/charts/" in part]
        return [*formulas, *charts, " ".join(self.book.names_in_use()).encode()]

    def _is_as_written(self, name: str, title: str) -> bool:
        if name == titles.SCHEDULE:
            return set(schedule.REQUIRED) <= set(self._sheets[title].headers)
        return name != titles.PLANS or outputs.PLANS_HEADERS[1] in self._sheets[title].headers


def _outside(sheet: FilledSheet, origin: Origin) -> Iterator[Place]:
    """Cells that are no part of the table, such as a title or a totals row."""
    rows, columns = {origin.header_row, *origin.rows}, set(origin.columns)
    for number, row in sheet.rows.items():
        for column, cell in row.cells.items():
            if (
                not (number in rows and column in columns)
                and cell.value is not None
                and str(cell.value).strip()
            ):
                yield number, column
