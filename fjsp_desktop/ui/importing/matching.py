"""The first rows of a file's table, under a row of lists that say what each column is."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem

from fjsp_desktop.document.sheets import Sheet
from fjsp_desktop.formats.reading import Mapping, Preview
from fjsp_desktop.ui import text, theme
from fjsp_desktop.ui.importing.options import column_label

_ROWS_SHOWN = 30
_WIDEST = 240
_LEFT_OUT = ""


class _SteadyList(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the table, and does not change a match in passing."""
        event.ignore()


class MatchTable(QTableWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.choices: dict[str, QComboBox] = {}
        self.setAccessibleName("Columns of the file")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWordWrap(False)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.verticalHeader().hide()

    @property
    def columns(self) -> dict[str, str]:
        return {header: choice.currentData() for header, choice in self.choices.items()}

    def show_table(self, preview: Preview, guess: Mapping) -> None:
        rows = preview.rows[:_ROWS_SHOWN]
        self.setRowCount(0)
        self.setColumnCount(len(preview.headers))
        self.setRowCount(len(rows) + 1)
        self.setHorizontalHeaderLabels(preview.headers)
        self.choices = {}
        for column, header in enumerate(preview.headers):
            for row, cells in enumerate(rows, 1):
                self.setItem(row, column, QTableWidgetItem(cells[column].replace("\n", " ")))
            choice = self.choices[header] = _choice(
                guess.target, header, guess.columns.get(header, _LEFT_OUT)
            )
            choice.currentIndexChanged.connect(self._chosen)
            self.setCellWidget(0, column, choice)
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column), _WIDEST))
        self.setRowHeight(0, self.fontMetrics().height() + 16)
        self._shade()

    def _chosen(self) -> None:
        """A column can be matched only once, so the header that had it gives it up."""
        chosen = self.sender()
        assert isinstance(chosen, QComboBox)
        for choice in self.choices.values():
            if choice is not chosen and choice.currentData() == chosen.currentData() != _LEFT_OUT:
                with QSignalBlocker(choice):
                    choice.setCurrentIndex(choice.findData(_LEFT_OUT))
        self._shade()
        self.changed.emit()

    def _shade(self) -> None:
        colours = theme.colours()
        for column, choice in enumerate(self.choices.values()):
            theme.set_role(choice, "matched" if choice.currentData(Qt.ItemDataRole.ToolTipRole) else "")
            for row in range(1, self.rowCount()):
                if item := self.item(row, column):
                    item.setForeground(QColor(colours.text if choice.currentData() else colours.faint))


def _choice(sheet: Sheet, header: str, name: str) -> QComboBox:
    choice = _SteadyList()
    choice.setAccessibleName(f"What {header} is")
    choice.setMaxVisibleItems(20)
    choice.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    for column in sheet.columns:
        choice.addItem(column_label(column), column.name)
        choice.setItemData(choice.count() - 1, text.tooltip(column.help), Qt.ItemDataRole.ToolTipRole)
    choice.insertSeparator(choice.count())
    # The guess may have tidied the header, as in taking a unit off a machine's name.
    plain = (header if name in (_LEFT_OUT, *sheet.headers) else name).lstrip("# ") or "Column"
    plain = f"{plain} (own)" if plain in sheet.headers else plain
    own = f"# {plain}" if sheet.per_machine else plain
    if sheet.per_machine:
        choice.addItem("A machine", plain)
    choice.addItem("Keep as it is", name if name.startswith("#") else own)
    choice.addItem("Leave out", _LEFT_OUT)
    choice.setCurrentIndex(max(choice.findData(name), 0))
    return choice
