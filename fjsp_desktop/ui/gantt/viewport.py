"""A scene that can be zoomed and scrolled."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from fjsp_desktop.ui.gantt.frame import Frame, laid_out
from fjsp_desktop.ui.gantt.scene import Scene

ZOOM_STEP = 1.3
MARGIN = 16
WIDEST = 2**30
"""A scroll bar counts in 32 bits."""
READABLE_BAR = 14
NOTCH = 120


class Viewport(QAbstractScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.frame = Frame()
        self._placed = False  # whether the user has chosen what to look at
        self._syncing = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_scene(self, scene: Scene) -> None:
        """The view stays where the user put it, unless the new plan lies elsewhere."""
        before, self.scene = self.scene, scene
        if before is None or before.timebase != scene.timebase or not _same_shop(before, scene):
            self._placed = False
        if before is not None and before.by_order != scene.by_order:
            self.frame = replace(self.frame, scrolled=0)
        self._lay_out()

    def keep_place(self) -> None:
        self._placed = True

    def zoom(self, factor: float, x: float | None = None) -> None:
        """The moment at `x`, or else in the middle, stays where it is."""
        frame = self.frame
        x = frame.plot.center().x() if x is None else max(x, frame.names_width)
        scale = self._allowed_scale(frame.scale / factor)
        self._move(frame.moment(x) - (x - frame.names_width) * scale, scale, frame.scrolled)

    def pan(self, right: float, down: float) -> None:
        frame = self.frame
        self._move(frame.first + right * frame.scale, frame.scale, frame.scrolled + round(down))

    def fit(self) -> None:
        if self.scene:
            self.show_period(*self.scene.extent)

    def show_period(self, start: int, end: int) -> None:
        scale = self._allowed_scale((end - start) / max(1, self.frame.plot.width() - 2 * MARGIN))
        self._move(start - MARGIN * scale, scale, self.frame.scrolled)

    def go_to_now(self) -> None:
        if self.scene:
            self.pan(self.frame.x(self.scene.now) - self.frame.names_width - self.frame.plot.width() / 8, 0)

    def reveal(self, operation: int) -> None:
        """Scroll no more than it takes to bring an operation into view."""
        if scene := self.scene:
            row, start, end = (int(column[operation]) for column in (scene.row_of, *scene.bars[1:]))
            self.reveal_place(row, start, end)

    def show_operations(self, operations: Sequence[int]) -> None:
        """Bring them all into view, zooming out if need be. The last one's row is sure to show."""
        if self.scene is None:
            return
        plan, frame = self.scene.plan, self.frame
        start, end = int(plan.setup_start[list(operations)].min()), int(plan.end[list(operations)].max())
        if end - start > (frame.last - frame.first) * 0.95:
            self.show_period(start, end)
        elif start < frame.first or end > frame.last:
            self.pan(frame.x((start + end) / 2) - frame.plot.center().x(), 0)
        self.reveal(operations[-1])

    def reveal_place(self, row: int, start: int, end: int) -> None:
        frame = self.frame
        plot, top, across = frame.plot, frame.y(row), 0.0
        if frame.x(end) < plot.left() + 2 or frame.x(start) > plot.right() - MARGIN:
            across = frame.x(start) - plot.center().x()
        down = min(top - plot.top(), 0) + max(top + frame.row_height - plot.bottom(), 0)
        self.pan(across, down if abs(down) <= 2 * frame.row_height else top - plot.center().y())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the rows. With Ctrl, over the axis or with no rows to scroll, it zooms."""
        turned, keys, place = event.angleDelta(), event.modifiers(), event.position()
        shift = QPointF(turned) * 0.6 if event.pixelDelta().isNull() else QPointF(event.pixelDelta())
        if keys & Qt.KeyboardModifier.ShiftModifier or abs(turned.x()) > abs(turned.y()):
            self.pan(-(shift.x() or shift.y()), 0)
        elif (
            keys & Qt.KeyboardModifier.ControlModifier
            or place.y() < self.frame.header_height
            or not self.verticalScrollBar().maximum()
        ):
            self.zoom(ZOOM_STEP ** (turned.y() / NOTCH), place.x())
        else:
            self.pan(-shift.x(), -shift.y())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        if not self._syncing:
            self.pan(-dx, -dy)

    def _lay_out(self) -> None:
        if self.scene is None:
            return
        old, size, placed = self.frame, self.viewport().size(), self._placed
        self.frame = replace(
            laid_out(self.scene, self.font(), size.width(), size.height()), scrolled=old.scrolled
        )
        if placed:
            self._move(old.first, self._allowed_scale(old.scale), old.scrolled)
        else:
            self.show_period(*_opening_period(self.scene, self.frame.plot))
            self._placed = False

    def _allowed_scale(self, scale: float) -> float:
        if self.scene is None:
            return scale
        first, last = self.scene.reach
        closest = max((last - first) / WIDEST, 0.05)
        return max(closest, min(scale, (last - first) * 1.2 / max(self.frame.plot.width(), 200)))

    def _move(self, first: float, scale: float, scrolled: int) -> None:
        if self.scene is None:
            return
        plot, (earliest, latest) = self.frame.plot, self.scene.reach
        lowest = earliest - MARGIN * scale
        # There is room past the end, so that work can be dragged there.
        spare_width = max(0, (latest - lowest) / scale - plot.width() * 0.7)
        if (latest - lowest) / scale <= plot.width():
            spare_width = 0
        spare_height = max(0, len(self.scene.row_names) * self.frame.row_height - round(plot.height()))
        across = min(max((first - lowest) / scale, 0), spare_width)
        scrolled = min(max(scrolled, 0), spare_height)
        self.frame = replace(self.frame, first=lowest + across * scale, scale=scale, scrolled=scrolled)
        self._placed = self._syncing = True
        for bar, value, spare, page, step in (
            (self.horizontalScrollBar(), across, spare_width, plot.width(), 40),
            (self.verticalScrollBar(), scrolled, spare_height, plot.height(), self.frame.row_height),
        ):
            bar.setRange(0, round(spare))
            bar.setPageStep(round(page))
            bar.setSingleStep(step)
            bar.setValue(round(value))
        self._syncing = False
        self.viewport().update()


def _same_shop(one: Scene, other: Scene) -> bool:
    """Whether they have any order in common."""
    names = {job.name for job in one.plan.problem.jobs}
    return any(job.name in names for job in other.plan.problem.jobs)


def _opening_period(scene: Scene, plot: QRectF) -> tuple[int, int]:
    """The whole plan or, where its bars would be slivers, as much from Now on as can be read."""
    first, last = scene.extent
    work = scene.work.end - scene.work.start
    readable = int(np.median(work) / READABLE_BAR * plot.width())
    if last - first <= readable * 2 or not readable:
        return first, last
    start = max(first, min(scene.now - readable // 10, last - readable))
    return start, start + readable
