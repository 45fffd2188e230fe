"""A read-only table that sorts on a click and copies to Excel. Its columns are functions of a row."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from fjsp_desktop.ui import text, theme
from fjsp_desktop.ui.charts import marks

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_PADDING = 8
_WIDEST = 320
_SAMPLE = 60


@dataclass(frozen=True)
class Column:
    """`rank` orders the rows, where their words would not. `paint` draws in `room` pixels before them."""

    title: str
    words: Callable[[Any], str]
    rank: Callable[[Any], Any] | None = None
    right: bool = False
    colour: Callable[[Any], str | None] = lambda _: None
    bold: Callable[[Any], bool] = lambda _: False
    paint: Callable[[QPainter, QRectF, Any], None] | None = None
    room: int = 0
    help: str = ""
    link: bool = False


def natural(words: str) -> list[tuple[int, str]]:
    """A key that puts WO-9 before WO-10."""
    return [(int(digits or -1), rest) for digits, rest in re.findall(r"(\d{0,18})(\D*)", words.casefold())]


class Table(QTableView):
    """`picked` and `opened` carry a row, and come from the user alone. `key` tells which row is which."""

    picked = Signal(object)
    opened = Signal(object)

    def __init__(self, name: str, key: Callable[[Any], Hashable] = lambda row: row) -> None:
        super().__init__(
            accessibleName=name, showGrid=False, alternatingRowColors=True, tabKeyNavigation=False
        )
        self._key = key
        self._model = _Model(self)
        self._filling = False
        self.setModel(self._model)
        self.setItemDelegate(_Cells(self._model))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setMouseTracking(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._announce)
        self.doubleClicked.connect(self._open)
        self._given: Sequence[Any] = ()

    @property
    def rows(self) -> list[Any]:
        """In the order on the screen."""
        return self._model.rows

    @property
    def titles(self) -> list[str]:
        return [column.title for column in self._model.columns]

    @property
    def current(self) -> Any:
        """The selected row, or None."""
        selected = self.selectionModel().selectedRows()
        return self.rows[selected[0].row()] if selected else None

    def fill(self, columns: Sequence[Column], rows: Sequence[Any]) -> None:
        """The user's sorting, column widths and place in the table all stay."""
        other_columns = self.titles != [column.title for column in columns]
        self._given = rows
        self._reset(columns)
        self._widen(afresh=other_columns)

    def select(self, key: Hashable, *, reveal: bool = True) -> None:
        place = next((place for place, row in enumerate(self.rows) if self._key(row) == key), None)
        self._filling = True
        self.setAutoScroll(False)
        if place is None:
            self.selectionModel().clear()
        else:
            self.selectRow(place)
            if reveal:
                self.scrollTo(self._model.index(place, max(0, self.columnAt(0))))
        self.setAutoScroll(True)
        self._filling = False

    def fit_height(self) -> None:
        """Be as tall as the rows, for a table of a few."""
        bars = self.horizontalHeader().sizeHint().height() + self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(self.verticalHeader().defaultSectionSize() * len(self.rows) + bars)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        on_link = index.isValid() and self._model.columns[index.column()].link
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if on_link else Qt.CursorShape.ArrowCursor
        )
        super().mouseMoveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open()
        else:
            super().keyPressEvent(event)

    def _copy(self) -> None:
        """The whole table, with its headers."""
        lines = [self.titles, *([column.words(row) for column in self._model.columns] for row in self.rows)]
        QGuiApplication.clipboard().setText("\n".join("\t".join(map(_for_excel, line)) for line in lines))

    def _reset(self, columns: Sequence[Column]) -> None:
        header, rows = self.horizontalHeader(), list(self._given)
        if 0 <= header.sortIndicatorSection() < len(columns):
            column = columns[header.sortIndicatorSection()]
            rank = column.rank or (lambda row: natural(column.words(row)) if column.words(row) else None)
            ranked = [(rank(row), row) for row in rows]
            falling = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            known = sorted(
                (pair for pair in ranked if pair[0] is not None), key=lambda pair: pair[0], reverse=falling
            )
            rows = [row for _, row in known] + [row for value, row in ranked if value is None]
        current = self.current
        self._filling = True
        self._model.replace(columns, rows)
        self.select(None if current is None else self._key(current), reveal=False)

    def _sort(self) -> None:
        self._reset(self._model.columns)

    def _widen(self, *, afresh: bool) -> None:
        bold = QFont(self.font())
        bold.setBold(True)
        advance = type(self.fontMetrics())(bold).horizontalAdvance
        sample = self.rows[:: max(1, len(self.rows) // _SAMPLE)]
        for place, column in enumerate(self._model.columns):
            longest = max((column.words(row) for row in sample), key=len, default="")
            needed = (
                max(min(advance(longest), _WIDEST) + column.room, advance(column.title) + 8)
                + 2 * _PADDING
                + 4
            )
            if afresh or needed > self.columnWidth(place):
                self.setColumnWidth(place, needed)

    def _announce(self) -> None:
        if not self._filling and self.current is not None:
            self.picked.emit(self.current)

    def _open(self) -> None:
        if self.current is not None:
            self.opened.emit(self.current)


def _for_excel(words: str) -> str:
    """One cell. Excel would run words that begin like a formula."""
    words = " ".join(words.split())
    if re.match(r"[=@]|[+-](?![\d.,\s]*\w{0,3}$)", words):
        return f"'{words}"
    return '"{}"'.format(words.replace('"', '""')) if words.startswith('"') else words


class _Model(QAbstractTableModel):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.columns: Sequence[Column] = ()
        self.rows: list[Any] = []

    def replace(self, columns: Sequence[Column], rows: list[Any]) -> None:
        self.beginResetModel()
        self.columns, self.rows = columns, rows
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        words = self.columns[index.column()].words(self.rows[index.row()])
        if role == Role.ToolTipRole:
            return text.tooltip(words) if len(words) > 30 else None
        return words

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.TextAlignmentRole:
            return marks.RIGHT if column.right else marks.LEFT
        if role == Role.ToolTipRole and column.help:
            return text.tooltip(column.help)
        return column.title if role == Role.DisplayRole else None


class _Cells(QStyledItemDelegate):
    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        column, row, shades = (
            self._model.columns[index.column()],
            self._model.rows[index.row()],
            theme.colours(),
        )
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(shades.accent_soft))
        box = QRectF(option.rect).adjusted(_PADDING, 0, -_PADDING, 0)
        if column.paint:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            column.paint(painter, QRectF(box.left(), box.top(), column.room, box.height()), row)
            painter.restore()
        box.setLeft(box.left() + column.room)
        align = marks.RIGHT if column.right else marks.LEFT
        marks.write(
            painter, box, column.words(row), column.colour(row) or shades.text, align, bold=column.bold(row)
        )
