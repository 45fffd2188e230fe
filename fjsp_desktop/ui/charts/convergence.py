"""How the best value of each objective fell during the search, and how much further it could fall."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from fjsp_desktop.ui import text, theme
from fjsp_desktop.ui.charts import bars, linking, marks
from fjsp_desktop.ui.charts.canvas import Canvas
from fjsp_desktop.ui.charts.choice import Choice
from fjsp_desktop.ui.charts.export import export_charts
from fjsp_desktop.ui.charts.measures import Measure, measured
from fjsp_desktop.ui.charts.scatter import ScatterPane
from fjsp_desktop.ui.view import View
from fjsp_desktop.ui.workspace import Workspace
from solver import OBJECTIVES, Result


class ConvergenceView(View):
    def __init__(self, workspace: Workspace) -> None:
        signals = (workspace.live_changed, workspace.plan_chosen, workspace.recommendation_moved)
        super().__init__(workspace, *signals, workspace.document_changed)
        self.headline = bars.Headline()
        self.canvas = Canvas("The best value of each objective over time")
        for column in range(len(OBJECTIVES)):
            self.canvas.add_plot(*divmod(column, 2), partial(self._draw, column))
        self.seconds = np.empty(0)
        self.bests = np.empty((0, len(OBJECTIVES)))
        self.bounds = np.zeros(len(OBJECTIVES))
        self._standings: list[str] = []
        self._choice: Choice | None = None
        self.scatter = ScatterPane(len(OBJECTIVES))
        self.scatter.chart.picked.connect(self._choose)
        self.scatter.chart.hovered.connect(self.scatter.chart.light)
        self.scatter.chart.opened.connect(workspace.schedule_requested)
        panes = bars.split(Qt.Orientation.Horizontal, {self.canvas: 820, self.scatter: 460})
        bars.lay_out(self.body, bars.row(self.headline, bars.export_tool(self.export_picture)), panes)

    def refresh(self) -> None:
        result = self.workspace.last_result
        choice = linking.current_choice(self.workspace)
        self._choice = choice and replace(choice, favourite=self.workspace.recommended, priorities=None)
        if result and result.history and self._choice:
            self.show_body()
            self.scatter.show_choice(self._choice)
            self._show_curves(result)
            self._show_headline(result)
        else:
            hint = "While you plan, four curves here show whether searching for longer still pays."
            self.show_empty(
                "progress", "No search yet", hint, "Plan (F5)", self.workspace.plan_requested.emit
            )

    def export_picture(self) -> None:
        if len(self.seconds):
            export_charts(self, self.workspace, "Search", [self.canvas, self.scatter.chart])

    def _choose(self, plan: int) -> None:
        linking.choose(self.workspace, self._choice, plan)

    def _show_curves(self, result: Result) -> None:
        times, bests = zip(*result.history, strict=True)
        measures, values = measured(self.workspace.timebase, [*bests, bests[-1], result.bounds])
        self.seconds, self.bests, self.bounds = np.array([*times, result.seconds]), values[:-1], values[-1]
        shown_bounds = map(Measure.amount, measures, self.bounds)
        self._standings = list(map(standing, shown_bounds, bests[-1], result.bounds))
        self.canvas.restyle()
        for column, plot in enumerate(self.canvas.plots):
            measure, best = measures[column], self.bests[-1, column]
            plot.describe(f"{measure.name}: {measure.amount(best)}", bottom="Seconds" * (column > 1))
            plot.set_decimals(2, measure.decimals)
            plot.fit([0, result.seconds], values[:, column], below=0.14)

    def _show_headline(self, result: Result) -> None:
        gains = np.flatnonzero(np.diff(self.bests, axis=0).any(axis=1))
        last_gain = self.seconds[gains[-1] + 1 if len(gains) else 0]
        search = "Searching" if self.workspace.live else "The last search"
        self.headline.say(
            f"{search}: {text.count(result.evaluations, 'plan')} tried in {text.number(result.seconds)} s",
            f"A best value last improved at {text.number(last_gain)} s. "
            "Each curve follows its own best plan, and no plan can get below a dashed line.",
        )

    def _draw(self, column: int, painter: QPainter) -> None:
        if not len(self.seconds):
            return
        shades, plot, bound = theme.colours(), self.canvas.plots[column], self.bounds[column]
        y, width = plot.pixels([0], [bound])[0].y(), plot.frame.width()
        marks.line(
            painter, (QPointF(0, y), QPointF(width, y)), marks.pen(shades.muted, 1, Qt.PenStyle.DashLine)
        )
        words = self._standings[column]
        marks.write(painter, QRectF(6, y + 1, width - 6, 18), words, shades.muted)
        corners = plot.steps(self.seconds, self.bests[:, column])
        marks.line(painter, corners, marks.pen(shades.accent, 2))
        marks.Mark("dot", shades.accent).draw(painter, corners[-1])


def standing(shown_bound: str, best: float, bound: float) -> str:
    """The lower bound, and how far from the best possible a value can be at most."""
    words = f"Lower bound {shown_bound}"
    if best <= bound + 1e-9:
        return f"{words}: reached"
    if best > 2 * bound:
        return words
    gap = np.ceil((best / bound - 1) * 1000 - 1e-6) / 10
    return f"{words}: within {text.number(gap)}%"
