"""New, Open and Save. They work off the window's thread, and ask only when something would be lost."""

import shutil
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from fjsp_desktop import formats
from fjsp_desktop.document.document import Document
from fjsp_desktop.document.findings import InputError
from fjsp_desktop.formats.errors import ChangedOnDiskError, LossError, SaveError
from fjsp_desktop.formats.examples import is_packaged, template_path
from fjsp_desktop.ui import messages, recent
from fjsp_desktop.ui.tasks import Task, finish_all
from fjsp_desktop.ui.workspace import Workspace

Then = Callable[[], object]

WORKBOOKS = (".xlsx", ".xlsm")
_READABLE = "Workbooks and tables (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.fjs);;All files (*)"
_LINES_SHOWN = 8


def new_project() -> Document:
    """In minutes and from the next full hour, so that dates can be typed straight away."""
    start = datetime.now().replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    return Document.blank().with_setting("Time unit", "min").with_setting("Plan start", start)


class Files(QObject):
    leaving = Signal()  # the document is about to be saved or replaced
    replacing = Signal()  # it is about to be replaced
    opened = Signal()
    saved = Signal()
    busy_changed = Signal()
    idle = Signal()

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self.activity = ""  # "opening", "saving" or nothing
        self._workspace = workspace
        self._window = window

    @property
    def path(self) -> Path | None:
        """The user's own file that the project came from. An example is not one."""
        path = self._workspace.document.source.path
        return None if path is None or is_packaged(path) else path

    def new(self) -> None:
        self.when_safe(lambda: self.show(new_project()))

    def browse(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(recent.folder()), _READABLE)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        path = path.absolute()
        self.when_safe(lambda: self.load(path.name, partial(formats.load, path), self.show))

    def load(self, name: str, read: Callable[[], Document], done: Callable[[Document], object]) -> None:
        def work() -> Document:
            document = read()
            # Worked out now, these do not stall the views later.
            _ = document.findings, document.outdated, document.plan_faults
            return document

        self._workspace.tell(f"Opening {name}…")
        self._run("opening", work, done, partial(self._refuse, name))

    def show(self, document: Document, *, saved: bool = True) -> None:
        self.replacing.emit()
        self._workspace.reset(document, saved=saved)
        if self.path:
            recent.remember(self.path)
        self.opened.emit()

    def when_safe(self, then: Then) -> None:
        """Do something that drops the project, once it is saved or the user has let it go."""
        if self.settle():
            then()
        else:
            self.ask_to_save(then)

    def settle(self) -> bool:
        """Bring all work on the project to an end, and say whether it is then saved."""
        finish_all(self)
        self.leaving.emit()
        self.replacing.emit()
        return not self._workspace.modified

    def ask_to_save(self, then: Then) -> None:
        name = self.path.name if self.path else self._workspace.document.name
        choices = {"Save": lambda: self.save(then), "Don’t save": then}
        messages.ask(self._window, f"Save the changes to {name}?", "They are lost if you do not.", choices)

    def save(self, then: Then | None = None) -> None:
        if self.path and self.path.suffix.lower() in WORKBOOKS:
            self._write(self.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        source = self.path or recent.folder() / (self._workspace.document.source.path or Path("Plan")).name
        suffix = source.suffix.lower() if source.suffix.lower() in WORKBOOKS else ".xlsx"
        if path := self._ask_where("Save as", source.with_suffix(suffix)):
            self._write(path, then)

    def save_template(self) -> None:
        if path := self._ask_where("Save the blank template", recent.folder() / "My shop.xlsx"):
            try:
                shutil.copyfile(template_path(), path)
            except OSError as error:
                messages.warn(self._window, f"{path.name} was not saved", error.strerror or str(error))
                return
            self.open(path)

    def _ask_where(self, title: str, suggestion: Path) -> Path | None:
        dialog = QFileDialog(self._window, title, str(suggestion), f"Excel workbook (*{suggestion.suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suggestion.suffix)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return None
        path = Path(dialog.selectedFiles()[0])
        return path if path.suffix.lower() in WORKBOOKS else path.with_name(path.name + suggestion.suffix)

    def _write(self, path: Path, then: Then | None, *, overwrite: bool = False) -> None:
        finish_all(self)
        self.leaving.emit()
        document = self._workspace.document

        def done(saved: Document) -> None:
            self._workspace.mark_saved(document, saved.source)
            recent.remember(path)
            self._workspace.tell(f"Saved {path.name}.")
            self.saved.emit()
            if then:
                self.when_safe(then)

        self._workspace.tell(f"Saving {path.name}…")
        work = partial(formats.save, document, path, overwrite=overwrite)
        self._run("saving", work, done, partial(self._not_saved, path, then))

    def _not_saved(self, path: Path, then: Then | None, error: Exception) -> None:
        if not isinstance(error, SaveError):
            raise error
        choices = {"Save as…": lambda: self.save_as(then)}
        if isinstance(error, LossError | ChangedOnDiskError):
            choices["Overwrite"] = lambda: self._write(path, then, overwrite=True)
        else:
            choices["Try again"] = lambda: self._write(path, then)
        messages.ask(self._window, f"{path.name} was not saved", str(error), choices)

    def _refuse(self, name: str, error: Exception) -> None:
        if not isinstance(error, InputError | OSError):
            raise error
        lines = str(error).splitlines()
        details = str(error) if lines[_LINES_SHOWN:] else ""
        messages.warn(self._window, f"{name} cannot be opened", "\n".join(lines[:_LINES_SHOWN]), details)

    def _run(
        self,
        activity: str,
        work: Callable[[], Document],
        done: Callable[[Document], object],
        failed: Callable[[Exception], object],
    ) -> None:
        def succeed(document: Document) -> None:
            self._set_activity("")
            done(document)

        def fail(error: Exception) -> None:
            self._set_activity("")
            failed(error)

        self._set_activity(activity)
        Task(self, work, succeed, fail).start()

    def _set_activity(self, activity: str) -> None:
        self.activity = activity
        if not activity:
            self._workspace.tell("")
            self.idle.emit()
        self.busy_changed.emit()
