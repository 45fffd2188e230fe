"""Asking which file to open, and where to save a workbook."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from fjsp_desktop.ui import messages, recent

WORKBOOKS = (".xlsx", ".xlsm")

_READABLE = "Workbooks and tables (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.fjs);;All files (*)"


def to_open(parent: QWidget, use: Callable[[Path], object], title: str = "Open") -> None:
    dialog = QFileDialog(parent, title, str(recent.folder()), _READABLE)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    _show(dialog, use)


def to_save(parent: QWidget, title: str, suggestion: Path, use: Callable[[Path], object]) -> None:
    def use_as_workbook(path: Path) -> None:
        # Qt takes the end of a name such as "Week 7.2" for a suffix, and then adds none.
        book = path if path.suffix.lower() in WORKBOOKS else path.with_name(path.name + suggestion.suffix)
        if book != path and book.exists():
            messages.ask(parent, f"{book.name} already exists", "Replace it?", {"Replace": lambda: use(book)})
        else:
            use(book)

    dialog = QFileDialog(parent, title, str(suggestion), f"Excel workbook (*{suggestion.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    _show(dialog, use_as_workbook)


def _show(dialog: QFileDialog, use: Callable[[Path], object]) -> None:
    dialog.accepted.connect(lambda: use(Path(dialog.selectedFiles()[0])))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
