"""Each plan as a point, on any two of the measures."""

import math

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QToolTip, QVBoxLayout, QWidget

from fjsp_desktop.ui import text
from fjsp_desktop.ui.charts import bars, plan_marks
from fjsp_desktop.ui.charts.canvas import Canvas
from fjsp_desktop.ui.charts.choice import Choice
from fjsp_desktop.ui.charts.measures import KEYS, NAMES

REACH = 12
"""How many pixels from a plan a click may land."""


class ScatterPane(QWidget):
    """The scatter under a choice of axes, from the first so many measures."""

    def __init__(self, measures: int) -> None:
        super().__init__()
        self.chart = Scatter()
        self.up = bars.chooser("Measure up the side", NAMES[:measures])
        self.across = bars.chooser("Measure along the bottom", NAMES[:measures])
        self._choice: Choice | None = None
        for chooser, key in ((self.up, "penalty"), (self.across, "makespan")):
            chooser.setCurrentIndex(KEYS.index(key))
            chooser.currentIndexChanged.connect(self._show)
        choosers = bars.row(self.up, "against", self.across, None)
        choosers.setContentsMargins(14, 6, 6, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(choosers)
        layout.addWidget(self.chart)

    def show_choice(self, choice: Choice) -> None:
        self._choice = choice
        self._show()

    def _show(self) -> None:
        if self._choice:
            self.chart.show_choice(self._choice, self.across.currentIndex(), self.up.currentIndex())


class Scatter(Canvas):
    picked = Signal(int)
    opened = Signal()
    hovered = Signal(object)

    def __init__(self) -> None:
        super().__init__("Plans on two measures")
        self.plot = self.add_plot(0, 0, self._draw_plans)
        self._choice: Choice | None = None
        self._axes = (0, 1)
        self._lit: int | None = None
        self._pressed_at = QPointF()

    def show_choice(self, choice: Choice, across: int, up: int) -> None:
        """The view closes in on the plans that keep the limits."""
        self._choice = choice
        shown = choice.values[choice.within] if choice.within.any() else choice.values
        self.restyle(plan_marks.legend(choice))
        self.plot.describe(bottom=choice.measures[across].title, left=choice.measures[up].title)
        self.plot.set_decimals(choice.measures[across].decimals, choice.measures[up].decimals)
        self.plot.fit(shown[:, across], shown[:, up])
        if self._axes != (across, up):
            self._axes = (across, up)
            self.plot.show_all()

    def light(self, plan: int | None) -> None:
        if plan != self._lit:
            self._lit = plan
            self.viewport().update()

    def position_of(self, plan: int) -> QPointF:
        """Where a plan is, in the widget."""
        return self._centres()[plan] + QPointF(self.plot.vb.scenePos())

    def plan_at(self, position: QPointF) -> int | None:
        """The nearest plan within reach, or of several in one place the topmost."""
        spot = position - QPointF(self.plot.vb.scenePos())
        if self._choice is None or not self.plot.frame.contains(spot):
            return None
        distances = [math.hypot(centre.x() - spot.x(), centre.y() - spot.y()) for centre in self._centres()]
        near = [plan for plan in reversed(self._choice.layers) if distances[plan] <= REACH]
        return min(near, key=distances.__getitem__, default=None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        dragged = (event.position() - self._pressed_at).manhattanLength() > QApplication.startDragDistance()
        plan = self.plan_at(event.position())
        if event.button() == Qt.MouseButton.LeftButton and not dragged and plan is not None:
            self.picked.emit(plan)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.plan_at(event.position()) is None:
            super().mouseDoubleClickEvent(event)
        else:
            self.opened.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        plan = self.plan_at(event.position())
        if plan != self._lit and self._choice:
            self.hovered.emit(plan)
            words = "" if plan is None else text.tooltip(self._choice.description(plan))
            QToolTip.showText(event.globalPosition().toPoint(), words, self)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.hovered.emit(None)

    def _centres(self) -> list[QPointF]:
        return self.plot.pixels(*self._choice.values[:, self._axes].T) if self._choice else []

    def _draw_plans(self, painter: QPainter) -> None:
        if self._choice is None:
            return
        frame, centres = self.plot.frame, self._centres()
        for plan in self._choice.layers:
            if not math.isnan(centres[plan].manhattanLength()) and frame.contains(centres[plan]):
                plan_marks.draw_plan(painter, centres[plan], self._choice, plan, hovered=plan == self._lit)
