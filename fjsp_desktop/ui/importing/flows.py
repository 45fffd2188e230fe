"""From choosing a file to a changed project."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.edits.names import remove_orders
from fjsp_desktop.document.findings import InputError
from fjsp_desktop.formats.reading import Preview, previews
from fjsp_desktop.ui import file_dialogs, messages, text
from fjsp_desktop.ui.importing.dialog import ImportDialog
from fjsp_desktop.ui.importing.options import KINDS
from fjsp_desktop.ui.importing.outcomes import of_merging, of_opening
from fjsp_desktop.ui.tasks import Task
from fjsp_desktop.ui.workspace import Workspace


def match_columns(parent: QWidget, path: Path, done: Callable[[Document], object]) -> None:
    """Let the user say how a file is to be read. `done` gets the project, unless they cancel."""

    def ask(tables: Sequence[Preview]) -> None:
        dialog = ImportDialog(parent, tables, None, of_opening)
        dialog.confirmed.connect(done)
        dialog.open()

    _preview(parent, path, ask)


def import_orders(parent: QWidget, workspace: Workspace) -> None:
    _import(parent, workspace, "Jobs")


def import_progress(parent: QWidget, workspace: Workspace) -> None:
    _import(parent, workspace, "Progress")


def _import(parent: QWidget, workspace: Workspace, sheet: str) -> None:
    title = f"Import {KINDS[sheet]}"

    def ask(tables: Sequence[Preview]) -> None:
        dialog = ImportDialog(parent, tables, sheet, lambda *match: of_merging(workspace.document, *match))
        dialog.confirmed.connect(lambda _: apply(dialog))
        dialog.open()

    def apply(dialog: ImportDialog) -> None:
        # Merged afresh, since a search may have ended and changed the project while the dialog was open.
        outcome = of_merging(workspace.document, dialog.preview, dialog.mapping)
        document, message = outcome.document or workspace.document, outcome.headline
        if dialog.remove_absent.isChecked() and outcome.absent:
            document = remove_orders(document, set(outcome.absent))
            message += f" {text.count(len(outcome.absent), 'order')} removed."
        workspace.apply(document, title)
        workspace.tell(message)

    file_dialogs.to_open(parent, lambda path: _preview(parent, path, ask), title)


def _preview(parent: QWidget, path: Path, then: Callable[[Sequence[Preview]], None]) -> None:
    def refuse(error: Exception) -> None:
        if not isinstance(error, InputError | OSError):
            raise error
        messages.warn(parent, f"{path.name} cannot be read", str(error))

    Task(parent, partial(previews, path), then, refuse).start()
