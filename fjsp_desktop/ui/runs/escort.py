"""Takes someone who has no plan in view to the search as it improves, and then on to its result."""

from PySide6.QtCore import QObject

from fjsp_desktop.ui.pages import Pages
from fjsp_desktop.ui.runs.runner import Runner
from fjsp_desktop.ui.workspace import Workspace


class SearchEscort(QObject):
    """It lets go as soon as the user turns to a page or edits something."""

    def __init__(self, workspace: Workspace, runner: Runner, pages: Pages) -> None:
        super().__init__(pages)
        self._workspace = workspace
        self._runner = runner
        self._pages = pages
        self._leading = False
        self._inputs = workspace.document.inputs
        runner.changed.connect(self._begin_or_end)
        workspace.live_changed.connect(self._show_search)
        pages.turned.connect(self._let_go)

    def _begin_or_end(self) -> None:
        if self._runner.activity == "search":
            self._leading = self._pages.current in ("start", "data")
            self._inputs = self._workspace.document.inputs
        elif self._still_leading() and self._workspace.plan:
            self._pages.turn_to("schedule")
        else:
            self._let_go()

    def _show_search(self) -> None:
        if self._workspace.live and self._still_leading() and self._pages.current != "search":
            self._pages.turn_to("search")
            self._leading = True

    def _still_leading(self) -> bool:
        return self._leading and self._workspace.document.inputs is self._inputs

    def _let_go(self) -> None:
        self._leading = False
