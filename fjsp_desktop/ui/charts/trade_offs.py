"""Choosing among the plans: a scatter, parallel coordinates and a table that all show the same choice."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout

from fjsp_desktop.document.priorities import with_priorities
from fjsp_desktop.ui import theme
from fjsp_desktop.ui.charts import bars, linking, plan_table
from fjsp_desktop.ui.charts.choice import Choice
from fjsp_desktop.ui.charts.export import export_charts
from fjsp_desktop.ui.charts.measures import NAMES
from fjsp_desktop.ui.charts.parallel import Parallel
from fjsp_desktop.ui.charts.preferences import LimitsPanel, PrioritiesPanel
from fjsp_desktop.ui.charts.scatter import ScatterPane
from fjsp_desktop.ui.charts.table import Table
from fjsp_desktop.ui.charts.tally import Tally
from fjsp_desktop.ui.view import View
from fjsp_desktop.ui.workspace import Workspace


class TradeOffsView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, workspace.document_changed, workspace.plan_chosen, workspace.live_changed)
        self.choice: Choice | None = None
        self._limits: dict[int, float] = {}
        self._tally = Tally()
        self._project: object = None
        self._count_on = QTimer(self, singleShot=True, interval=10)

        self.headline = bars.Headline()
        self.recommend = QPushButton("Choose the recommended")
        self.schedule = QPushButton("Show the chosen schedule")
        self.scatter, self.parallel, self.table = ScatterPane(len(NAMES)), Parallel(), Table("Plans")
        self.priorities, self.limits = PrioritiesPanel(), LimitsPanel()
        self._lay_out()
        self._connect()

    def refresh(self) -> None:
        before, self.choice = self.choice, self._current_choice()
        if (choice := self.choice) is None:
            self._show_nothing()
            return
        self.show_body()
        self.workspace.recommend(choice.recommended)
        self.headline.say(*choice.verdict())
        self.recommend.setEnabled(choice.recommended not in (None, choice.chosen))
        self.limits.show_choice(choice)
        self.scatter.show_choice(choice)
        self.parallel.show_choice(choice)
        self.table.fill(plan_table.columns(choice), plan_table.rows(choice))
        newly_chosen = before is None or before.chosen != choice.chosen
        self.table.select(choice.chosen, reveal=newly_chosen and self.workspace.live is None)
        # During a search its next report carries the counting on, and the search keeps the processor.
        if np.isnan(choice.values).any() and self.workspace.live is None:
            self._count_on.start()

    def export_picture(self) -> None:
        if self.choice:
            export_charts(self, self.workspace, "Trade-offs", [self.scatter.chart, self.parallel])

    def _current_choice(self) -> Choice | None:
        document = self.workspace.document
        project = (document.source.path, self.workspace.timebase.unit is None)
        if project != self._project:
            self._project = project
            self._limits.clear()
        self.priorities.show_priorities(document.priorities)
        choice = linking.current_choice(self.workspace, self._tally)
        return choice and self._as_preferred(choice)

    def _as_preferred(self, choice: Choice) -> Choice:
        return replace(choice, limits=dict(self._limits), priorities=self.priorities.priorities)

    def _show_nothing(self) -> None:
        if self.workspace.live:
            self.show_empty("scatter", "Planning", "The first plans appear here in a moment.")
        else:
            self.show_no_plan(
                "scatter", "Planning finds many good plans. Here you see what each gains and gives up."
            )

    def _choose(self, plan: int) -> None:
        linking.choose(self.workspace, self.choice, plan)

    def _choose_recommended(self) -> None:
        if self.choice and self.choice.recommended is not None:
            self._choose(self.choice.recommended)

    def _set_limit(self, column: int, limit: float | None) -> None:
        if limit is None:
            self._limits.pop(column, None)
        else:
            self._limits[column] = limit
        self._follow()

    def _clear_limits(self) -> None:
        self._limits.clear()
        self._follow()

    def _follow(self) -> None:
        """Someone who is on the recommended plan stays on it as it moves."""
        if self.choice and self.choice.recommended in (None, self.choice.chosen):
            moved = self._as_preferred(self.choice)
            if moved.recommended not in (None, moved.chosen):
                self._choose(moved.recommended)
        self.invalidate()
        self.refresh_if_stale()

    def _save_priorities(self) -> None:
        document = self.workspace.document
        if self.priorities.priorities != document.priorities:
            self.workspace.apply(with_priorities(document, self.priorities.priorities), "Change priorities")

    def _connect(self) -> None:
        self._count_on.timeout.connect(self.invalidate)
        self.schedule.clicked.connect(self.workspace.schedule_requested)
        self.recommend.clicked.connect(self._choose_recommended)
        linked = (self.scatter.chart, self.parallel, self.table)
        for plans in linked:
            plans.picked.connect(self._choose)
            plans.opened.connect(self.workspace.schedule_requested)
            for lit in linked:
                plans.hovered.connect(lit.light)
        for source in (self.parallel, self.limits):
            source.limited.connect(self._set_limit)
        self.limits.reset.clicked.connect(self._clear_limits)
        self.limits.refused.connect(self.workspace.tell)
        self.limits.refused.connect(self.invalidate)
        self.priorities.moved.connect(self._follow)
        self.priorities.settled.connect(self._save_priorities)

    def _lay_out(self) -> None:
        charts = bars.split(Qt.Orientation.Horizontal, {self.scatter: 460, self.parallel: 560})
        plans = bars.split(Qt.Orientation.Vertical, {charts: 620, self.table: 380})
        panels = QFrame()
        theme.set_role(panels, "page")
        column = QVBoxLayout(panels)
        column.setContentsMargins(12, 8, 12, 8)
        for panel in (self.priorities, self.limits):
            column.addWidget(panel)
            column.addSpacing(10)
        column.addWidget(self.recommend)
        column.addWidget(self.schedule)
        column.addStretch()
        side = QScrollArea(widgetResizable=True)
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setWidget(panels)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("Busiest machine (h)") * 2 + 24)

        bar = bars.row(self.headline, bars.export_tool(self.export_picture))
        bars.lay_out(self.body, bar, bars.split(Qt.Orientation.Horizontal, {plans: 1000, side: 250}))
