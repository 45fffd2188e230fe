"""The grid of cells, with Excel's keys. It reports entries, and leaves making them to others."""

from datetime import datetime

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QPoint,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QInputMethodEvent, QKeyEvent, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QToolButton

from fjsp_desktop.ui import theme
from fjsp_desktop.ui.editors import movement
from fjsp_desktop.ui.editors.cell_editor import ARROWS, ENTER, TABS, CellEditor
from fjsp_desktop.ui.editors.frozen import FrozenTable, Index
from fjsp_desktop.ui.editors.model import SheetModel
from fjsp_desktop.ui.editors.movement import Spot
from fjsp_desktop.ui.editors.painting import PADDING, CellPainter, fitting_width, paint_introduction
from fjsp_desktop.ui.editors.pickers import MomentPicker, show_below
from fjsp_desktop.ui.icons import icon

Key = Qt.Key
Modifier = Qt.KeyboardModifier
Selecting = QItemSelectionModel.SelectionFlag
Move = QAbstractItemView.CursorAction
_MOVES = dict(zip((Move.MoveUp, Move.MoveDown, Move.MoveLeft, Move.MoveRight), ARROWS.values(), strict=True))


class Grid(FrozenTable):
    entered = Signal(object, str)  # the cells, and what was typed for them
    moved = Signal()
    menu_requested = Signal(QPoint)

    def __init__(self, model: SheetModel) -> None:
        self.sheet = model
        self.editor: CellEditor | None = None
        self._editing = Spot(0, 0)
        self._home_column: int | None = None  # where Enter returns to after a run of Tabs
        self._fitted: dict[str, int] = {}
        super().__init__(model.page.keys)
        self.setAccessibleName(model.sheet)
        self.arrow = QToolButton(self.viewport())
        self.arrow.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.arrow.setVisible(False)
        self.arrow.setToolTip("Pick (Alt+Down)")
        self.arrow.setIconSize(QSize(14, 14))
        theme.set_role(self.arrow, "cell")
        self.arrow.clicked.connect(self.pick)
        self.attach(model)
        for view in self.views:
            view.setItemDelegate(CellPainter(self, model))
            view.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
            view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
            view.horizontalHeader().sectionHandleDoubleClicked.connect(self.fit_column)
            view.horizontalHeader().sectionResized.connect(self._place_arrow)
            view.doubleClicked.connect(self.open_cell)
        for header in (self.verticalHeader(), self.horizontalHeader(), self.pane.horizontalHeader()):
            header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            header.customContextMenuRequested.connect(self._open_header_menu)
        self.verticalHeader().setMinimumWidth(36)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.settle()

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

    def settle(self) -> None:
        """After the model has changed: widen the columns whose content has outgrown them."""
        headers = self.sheet.page.table.headers
        for column in range(self.sheet.columnCount()):
            header = headers[column] if column < len(headers) else ""
            if header not in self._fitted or column == self.spot.column or self.sheet.rowCount() < 30:
                width = fitting_width(self.sheet, column, self.fontMetrics())
                if width > self._fitted.get(header, 0):
                    self._fitted[header] = width
                    self.setColumnWidth(column, width)
        if not self.currentIndex().isValid():
            self.go_to(Spot(0, self.sheet.page.keys if self.sheet.page.is_form else 0))
        self._place_arrow()
        self.viewport().update()

    def fit_column(self, column: int) -> None:
        self.setColumnWidth(column, fitting_width(self.sheet, column, self.fontMetrics()))

    def open_cell(self) -> None:
        if editor := self._open(typing_over=False):
            editor.setText(self._typed())

    def pick(self) -> None:
        """Open the cell's calendar or its list of names."""
        offer = self.sheet.offer(*self.spot)
        if offer.moment:
            picker = MomentPicker(self, offer.moment)
            picker.picked.connect(self._enter_moment)
            show_below(picker, self.arrow)
        elif offer.names:
            self.open_cell()
            if self.editor:
                self.editor.offer_all()

    def finish_editing(self, key: QKeyEvent | None = None) -> None:
        """Enter what has been typed, and then move as the key that ended the entry says."""
        if self.editor is None:
            return
        typed, spot = self.editor.text(), self._editing
        self._close_editor()
        if key and key.key() in ENTER and key.modifiers() & Modifier.ControlModifier:
            self.entered.emit(self.selected_spots(), typed)
            return
        if spot.row < self.sheet.rowCount() and typed != self._typed(spot):
            self.entered.emit([spot], typed)
        if key and key.key() in ARROWS:
            self.go_to(Spot(*map(sum, zip(spot, ARROWS[Key(key.key())], strict=True))))
        elif key:
            self._advance(key)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in TABS:
            if event.modifiers() & Modifier.ControlModifier or not self.sheet.rowCount():
                return self.parentWidget().focusNextPrevChild(event.key() == Key.Key_Tab)  # type: ignore[union-attr]
            self._advance(event)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = event.key(), event.modifiers()
        if self.editor or not self.currentIndex().isValid():
            event.ignore()
        elif key in ENTER:
            self._advance(event)
        elif key == Key.Key_F2:
            self.open_cell()
        elif key == Key.Key_Down and held & Modifier.AltModifier:
            self.pick()
        elif key == Key.Key_Space and held in (Modifier.ShiftModifier, Modifier.ControlModifier):
            self._select_whole(Selecting.Rows if held == Modifier.ShiftModifier else Selecting.Columns)
        elif key == Key.Key_Semicolon and held & Modifier.ControlModifier:
            self._enter_moment(datetime.now().replace(hour=0, minute=0, second=0, microsecond=0))
        elif key == Key.Key_Backspace or _is_typing(event):
            if editor := self._open(typing_over=True):
                QApplication.sendEvent(editor, event)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.sheet.page.table.rows:
            paint_introduction(self, self.sheet)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(event.globalPos())

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if (event.commitString() or event.preeditString()) and (editor := self._open(typing_over=True)):
            QApplication.sendEvent(editor, event)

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
        return (
            Selecting.SelectCurrent
            if event.modifiers() & Modifier.ShiftModifier
            else Selecting.ClearAndSelect
        )

    def currentChanged(self, current: Index, previous: Index) -> None:
        self.finish_editing()
        super().currentChanged(current, previous)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self._home_column = None
        self._place_arrow()
        self.moved.emit()

    def _ranges(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    def _size(self) -> Spot:
        return Spot(self.sheet.rowCount(), len(self.sheet.page.table.headers))

    def _index_near(self, spot: Spot) -> QModelIndex:
        row, column = (max(0, min(at, end - 1)) for at, end in zip(spot, self._size(), strict=True))
        return self.sheet.index(row, column)

    def _typed(self, spot: Spot | None = None) -> str:
        return self.sheet.notation.typed(self.sheet.value(*(spot or self.spot)))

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

    def _advance(self, key: QKeyEvent) -> None:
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

    def _open(self, *, typing_over: bool) -> CellEditor | None:
        if self.editor or not self.currentIndex().isValid() or not self.sheet.is_editable(*self.spot):
            return None
        self.scrollTo(self.currentIndex())
        self._editing, view = self.spot, self.view_of(self.spot.column)
        self.editor = CellEditor(view.viewport(), self.sheet.offer(*self.spot), typing_over=typing_over)
        self.editor.entered.connect(self.finish_editing)
        self.editor.abandoned.connect(self._close_editor)
        self.editor.textChanged.connect(self._stretch_editor)
        self.arrow.hide()
        self._stretch_editor("")
        self.editor.show()
        self.editor.setFocus()
        return self.editor

    def _stretch_editor(self, typed: str) -> None:
        if self.editor:
            view = self.view_of(self._editing.column)
            box = view.visualRect(self.sheet.index(*self._editing))
            wanted = self.fontMetrics().horizontalAdvance(typed) + 3 * PADDING
            box.setWidth(max(box.width(), min(wanted, view.viewport().width() - box.left())))
            self.editor.setGeometry(box)

    def _close_editor(self) -> None:
        editor, self.editor = self.editor, None
        if editor:
            if editor.hasFocus():
                self.setFocus()
            editor.hide()
            editor.deleteLater()
            self._place_arrow()

    def _enter_moment(self, moment: datetime) -> None:
        self.entered.emit([self.spot], self.sheet.notation.copied(moment))

    def _place_arrow(self) -> None:
        offer = self.currentIndex().isValid() and self.editor is None and self.sheet.offer(*self.spot)
        if offer:
            view = self.view_of(self.spot.column)
            box = view.visualRect(self.currentIndex())
            # Beside the cell, as in Excel, or inside it where there is no room.
            left = box.right() + 1 if box.right() + box.height() < view.viewport().width() else None
            self.arrow.setParent(view.viewport())
            self.arrow.setGeometry(left or box.right() + 1 - box.height(), box.top(), *[box.height()] * 2)
            self.arrow.setIcon(icon("calendar" if offer.moment else "down"))
        self.arrow.setVisible(bool(offer))


def _is_typing(event: QKeyEvent) -> bool:
    """Windows reports AltGr as Ctrl with Alt."""
    held = event.modifiers()
    command = bool(held & Modifier.ControlModifier) != bool(held & Modifier.AltModifier)
    return bool(event.text()) and event.text().isprintable() and not (command and event.text().isascii())
