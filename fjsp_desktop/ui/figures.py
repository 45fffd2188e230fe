"""The chosen plan's key figures, in view on every page."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from fjsp_desktop.document import summary
from fjsp_desktop.ui import text, theme
from fjsp_desktop.ui.workspace import Workspace
from solver import Plan

_GAP = 22


class Figure(QWidget):
    def __init__(self, caption: str, tip: str) -> None:
        super().__init__(toolTip=tip)
        self.caption = theme.label(caption, "caption")
        self.value = theme.label(role="figure")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.caption)
        layout.addWidget(self.value)


class KeyFigures(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        objectives = {
            name: Figure(words, text.OBJECTIVE_HELP[name]) for name, words in text.OBJECTIVE_NAMES.items()
        }
        self.figures = {
            "plan": Figure("", "Choose another plan on the Trade-offs page."),
            "late": Figure("Late orders", "Orders that finish after they are due."),
            "makespan": objectives["makespan"],
            "penalty": objectives["penalty"],
            "setup": Figure("Setup time", "Setups and changeovers on all machines together."),
            "total_workload": objectives["total_workload"],
            "critical_workload": objectives["critical_workload"],
        }
        self.figures["plan"].setMinimumWidth(130)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(_GAP)
        for figure in self.figures.values():
            layout.addWidget(figure)
        layout.addStretch()
        self._measured: Plan | None = None
        for signal in (
            workspace.plan_chosen,
            workspace.document_settled,
            workspace.live_changed,
            workspace.recommendation_moved,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        plan = self._workspace.plan
        caption, name = self._identity()
        self.figures["plan"].caption.setText(caption)
        self.figures["plan"].value.setText(name)
        if plan and plan is not self._measured:
            self._measure(plan)
        self._measured = plan
        self._show_what_fits()

    def _identity(self) -> tuple[str, str]:
        workspace = self._workspace
        planning, chosen = workspace.document.planning, workspace.chosen
        if workspace.live:
            return "Searching", "Your choice" if workspace.picked_live else "Best so far"
        if planning is None or chosen is None:
            return "Plan", "None yet"
        place = f"Plan {chosen + 1} of {len(planning.plans)}"
        if workspace.document.outdated:
            return place, "Outdated"
        return place, planning.labels.get(
            chosen, "Recommended" if chosen == workspace.recommended else "Your choice"
        )

    def _measure(self, plan: Plan) -> None:
        timebase = self._workspace.timebase
        for name, value in plan.objectives._asdict().items():
            self.figures[name].value.setText(text.objective(timebase, name, value))
        last = f"\nThat is {text.moment(timebase, int(plan.finishes.max()))}." if timebase.dated else ""
        self.figures["makespan"].setToolTip(text.OBJECTIVE_HELP["makespan"] + last)
        setup = timebase.units(summary.setup_time(plan))
        self.figures["setup"].value.setText(text.objective(timebase, "total_workload", setup))
        late = int((plan.tardiness > 0).sum())
        self.figures["late"].value.setText(f"{text.number(late)} of {text.number(len(plan.problem.jobs))}")
        theme.set_role(self.figures["late"].value, "figure-late" if late else "figure")

    def _show_what_fits(self) -> None:
        room = self.width() + _GAP
        for name, figure in self.figures.items():
            room -= max(figure.minimumWidth(), figure.sizeHint().width()) + _GAP
            figure.setVisible(name == "plan" or (room >= 0 and self._workspace.plan is not None))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_what_fits()
