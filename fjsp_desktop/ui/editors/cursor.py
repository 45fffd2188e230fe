"""A table in which the cursor moves and selects as it does in Excel."""

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QWidget

from fjsp_desktop.ui.editors import movement
from fjsp_desktop.ui.editors.cell_editor import ARROWS, ENTER, TABS
from fjsp_desktop.ui.editors.frozen import FrozenTable, Index
from fjsp_desktop.ui.editors.model import SheetModel
from fjsp_desktop.ui.editors.movement import Spot

Key = Qt.Key
Modifier = Qt.KeyboardModifier
Selecting = QItemSelectionModel.SelectionFlag
Move = QAbstractItemView.CursorAction
_MOVES = dict(zip((Move.MoveUp, Move.MoveDown, Move.MoveLeft, Move.MoveRight), ARROWS.values(), strict=True))


class CursorTable(FrozenTable):
    moved = Signal()
    menu_requested = Signal(QPoint)

    def __init__(self, model: SheetModel) -> None:
        self.sheet = model
        self._home_column: int | None = None  # where Enter returns to after a run of Tabs
        super().__init__(model.page.keys)
        for header in (self.verticalHeader(), self.horizontalHeader(), self.pane.horizontalHeader()):
            header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            header.customContextMenuRequested.connect(self._open_header_menu)

    @property
    def spot(self) -> Spot:
        return Spot(self.currentIndex().row(), self.currentIndex().column())

    def selected(self) -> tuple[list[int], list[int]]:
        """The rows and the columns that the selection touches."""
        parts = self._ranges()
        rows = {row for part in parts for row in range(part.top(), part.bottom() + 1)}
        columns = {column for part in parts for column in range(part.left(), part.right() + 1)}
        if parts or not self.currentIndex().isValid():
            return sorted(rows), sorted(columns)
        return [self.spot.row], [self.spot.column]

    def selected_spots(self) -> list[Spot]:
        return [
            Spot(row, column)
            for part in self._ranges()
            for row in range(part.top(), part.bottom() + 1)
            for column in range(part.left(), part.right() + 1)
        ] or [self.spot] * self.currentIndex().isValid()

    def go_to(self, spot: Spot, corner: Spot | None = None) -> None:
        """Put the cursor on a cell, and select from there to the corner."""
        first, last = (self._index_near(each) for each in (spot, corner or spot))
        self.setCurrentIndex(first)
        self.selectionModel().select(QItemSelection(first, last), Selecting.ClearAndSelect)
        self.scrollTo(first)

    def advance(self, key: QKeyEvent) -> None:
        """Move as Enter or Tab does."""
        step = -1 if key.key() == Key.Key_Backtab or key.modifiers() & Modifier.ShiftModifier else 1
        home = self.spot.column if self._home_column is None else self._home_column
        if key.key() in ENTER:
            self.go_to(Spot(self.spot.row + step, home))
            return
        row, target = self.spot.row, movement.tab(self.spot, step, self._size())
        for _ in range(self.sheet.page.keys):
            if not self.sheet.is_editable(*target):
                target = movement.tab(target, step, self._size())
        self.go_to(target)
        self._home_column = home if target.row == row else None

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in TABS:
            if event.modifiers() & Modifier.ControlModifier or not self.sheet.rowCount():
                return QWidget.focusNextPrevChild(self, event.key() == Key.Key_Tab)
            self.advance(event)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = event.key(), event.modifiers()
        if key in ENTER:
            self.advance(event)
        elif key == Key.Key_Space and held in (Modifier.ShiftModifier, Modifier.ControlModifier):
            self._select_whole(Selecting.Rows if held == Modifier.ShiftModifier else Selecting.Columns)
        else:
            super().keyPressEvent(event)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._home_column = None
        self.moved.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())

    def moveCursor(self, action: Move, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        if action in _MOVES and modifiers & Modifier.ControlModifier:
            return self._index_near(
                movement.edge(self.spot, Spot(*_MOVES[action]), self._size(), self.sheet.is_blank)
            )
        return super().moveCursor(action, modifiers)

    def selectionCommand(
        self, index: Index, event: QEvent | None = None
    ) -> QItemSelectionModel.SelectionFlag:
        """Qt would let Ctrl move the cursor away from the selection."""
        if not isinstance(event, QKeyEvent):
            return super().selectionCommand(index, event)
        extending = event.modifiers() & Modifier.ShiftModifier
        return Selecting.SelectCurrent if extending else Selecting.ClearAndSelect

    def _ranges(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    def _size(self) -> Spot:
        return Spot(self.sheet.rowCount(), len(self.sheet.page.table.headers))

    def _index_near(self, spot: Spot) -> QModelIndex:
        row, column = (max(0, min(at, end - 1)) for at, end in zip(spot, self._size(), strict=True))
        return self.sheet.index(row, column)

    def _open_header_menu(self, where: QPoint) -> None:
        header, selection = self.sender(), self.selectionModel()
        assert isinstance(header, QHeaderView)
        section = header.logicalIndexAt(where)
        if header.orientation() == Qt.Orientation.Vertical:
            if section >= 0 and not selection.isRowSelected(section):
                self.selectRow(section)
        elif section >= 0 and section != self.spot.column:
            self.view_of(section).selectColumn(section)
        self.menu_requested.emit(header.mapToGlobal(where))

    def _select_whole(self, direction: Selecting) -> None:
        self.selectionModel().select(self.selectionModel().selection(), Selecting.Select | direction)
