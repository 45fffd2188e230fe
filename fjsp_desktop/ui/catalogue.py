"""The window's pages."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from fjsp_desktop.ui.files import Files
from fjsp_desktop.ui.late import late
from fjsp_desktop.ui.pages import Page
from fjsp_desktop.ui.welcome import Welcome
from fjsp_desktop.ui.workspace import Workspace


def pages(workspace: Workspace, files: Files) -> dict[str, Page]:
    def view(package: str, name: str) -> Callable[[], QWidget]:
        return lambda: late(package, name)(workspace)

    return {
        "start": Page("Start", "home", "Examples and recent files", lambda: Welcome(files)),
        "data": Page("Data", "table", "Orders, steps, times and shifts", view("editors", "InputsView")),
        "schedule": Page("Schedule", "gantt", "The plan as a Gantt chart", view("gantt", "GanttView")),
        "orders": Page("Orders", "orders", "When each order finishes", view("overviews", "OrdersView")),
        "machines": Page("Machines", "machine", "Each machine’s load", view("overviews", "MachinesView")),
        "plans": Page("Trade-offs", "scatter", "Choose among the plans", view("charts", "TradeOffsView")),
        "what-if": Page("What-if", "compare", "Compare with a baseline", view("overviews", "BaselineView")),
        "search": Page("Search", "progress", "How the search improves", view("charts", "ConvergenceView")),
    }  # fmt: skip
