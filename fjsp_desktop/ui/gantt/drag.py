"""An operation on its way to another place: the plan that a drop would give, and the card that says so."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF

from fjsp_desktop.document.moves import Move, MoveError
from fjsp_desktop.ui import text
from fjsp_desktop.ui.gantt import axis
from fjsp_desktop.ui.gantt.easel import RIGHT, Easel, Emphasis, translucent, width_of
from fjsp_desktop.ui.gantt.emphasis import route_links
from fjsp_desktop.ui.gantt.frame import Frame
from fjsp_desktop.ui.gantt.scene import Scene
from solver import OBJECTIVES, Plan

SNAP = 3
"""Starts are rounded to a round time that is at least so many pixels long."""
MAGNET = 30
"""A drop that is up to so many pixels too early lands as early as it can."""
LINE, PAD, CARD_WIDTH = 18, 10, 250


class Drag:
    """Raises MoveError if the operation cannot be picked up."""

    def __init__(self, scene: Scene, operation: int) -> None:
        self._move = Move(scene.plan, operation, partial(text.moment, scene.timebase))
        self.origin = self.scene = scene
        self.operation = operation
        self.machine, self.start = int(scene.plan.machine[operation]), int(scene.plan.start[operation])
        self.refusal = ""

    @property
    def machines(self) -> list[int]:
        return [self.machine] if self.origin.by_order else sorted(self._move.machines)

    @property
    def result(self) -> Plan | None:
        """What a drop here gives, if it changes anything."""
        return self.scene.plan if not self.refusal and self._move.alters(self.scene.plan) else None

    @property
    def emphasis(self) -> Emphasis:
        problem = self.scene.plan.problem
        job = problem.job_of[self.operation]
        rows = None if self.origin.by_order else self._move.machines
        return Emphasis(links=route_links(problem, job), job=job, operation=self.operation, open_rows=rows)

    def aim(self, machine: int, start: float, scale: float) -> None:
        """`scale` is the ticks in a pixel, which sets how finely one can aim."""
        timebase, planned = self.origin.timebase, int(self.origin.plan.start[self.operation])
        rounded = axis.snapped(timebase, start, axis.snap_step(timebase, scale * SNAP))
        start = planned if abs(start - planned) <= scale * SNAP else rounded
        if (machine, start) == (self.machine, self.start):
            return
        self.machine, self.start = machine, start
        try:
            moved = self._move.to(machine, start, scale * MAGNET)
        except MoveError as error:
            self.scene, self.refusal = self.origin, str(error)
        else:
            self.scene, self.refusal = replace(self.origin, plan=moved, warning="", broken=()), ""

    def changes(self) -> list[tuple[str, str, float]]:
        """Each figure's name, and its change in words and as a number."""
        before, after = self.origin.plan, self.scene.plan
        change = self._move.change(after)
        rows = [
            (text.OBJECTIVE_NAMES[name], text.objective(self.scene.timebase, name, value, signed=True), value)
            for name, value in zip(OBJECTIVES, change, strict=True)
        ]
        late, was_late = (int((plan.tardiness > 0).sum()) for plan in (after, before))
        rows.append(("Late orders", f"{was_late} → {late}", late - was_late))
        return [(name, words if value else "no change", value) for name, words, value in rows]

    def destination(self) -> str:
        plan = self.scene.plan
        machine = plan.problem.machines[plan.machine[self.operation]].name
        return f"{machine}, {text.moment(self.scene.timebase, int(plan.start[self.operation]))}"

    def ghost(self, frame: Frame) -> QRectF:
        """Where the pointer holds the bar, which may not be where it can land."""
        plan = self.origin.plan
        row = int(self.origin.row_of[self.operation]) if self.origin.by_order else self.machine
        work = plan.problem.machines[plan.machine[self.operation]].calendar.worked(
            int(plan.start[self.operation]), int(plan.end[self.operation])
        )
        return frame.bar(row, self.start, self.start + work)


def paint_drag(easel: Easel, drag: Drag) -> None:
    colours, ghost = easel.colours, drag.ghost(easel.frame)
    with easel.within(easel.frame.plot):
        left_behind = replace(easel, scene=drag.origin).bar(drag.operation)
        easel.outline(left_behind, colours.muted, 1, dashed=True)
        if drag.refusal or drag.scene.plan.start[drag.operation] != drag.start:
            colour = colours.error if drag.refusal else colours.accent
            easel.pill(ghost, translucent(colour, 0.25))
            easel.outline(ghost, colour, 1.5, dashed=True)
    if drag.refusal:
        _paint_refusal(easel, drag.refusal, ghost)
    else:
        _paint_changes(easel, drag, ghost)


def _card(easel: Easel, beside: QRectF, width: float, height: float, edge: str) -> QRectF:
    """Paints a card clear of the rows next to a bar, and gives the room inside it."""
    plot, gap = easel.frame.plot, easel.frame.row_height + 8
    card = QRectF(beside.left() + 24, beside.bottom() + gap, width + 2 * PAD, height + 2 * PAD)
    if card.bottom() > plot.bottom():
        card.moveBottom(max(beside.top() - gap, card.height()))
    card.moveLeft(max(plot.left() + 4, min(card.left(), plot.right() - card.width() - 4)))
    easel.pill(card.adjusted(-2, 0, 2, 4), translucent("black", 0.13), 8)
    easel.pill(card, easel.colours.surface)
    easel.outline(card, edge, 1)
    return card.adjusted(PAD, PAD, -PAD, -PAD)


def _paint_refusal(easel: Easel, reason: str, ghost: QRectF) -> None:
    wrap = Qt.TextFlag.TextWordWrap
    needed = QFontMetricsF(easel.bold_font).boundingRect(QRectF(0, 0, CARD_WIDTH + 60, 0), wrap, reason)
    room = _card(easel, ghost, needed.width() + 2, needed.height(), easel.colours.error)
    easel.painter.setFont(easel.bold_font)
    easel.painter.setPen(QColor(easel.colours.error))
    easel.painter.drawText(room, wrap, reason)


def _paint_changes(easel: Easel, drag: Drag, ghost: QRectF) -> None:
    colours, rows, title = easel.colours, drag.changes(), drag.destination()
    width = min(max(CARD_WIDTH - 30, width_of(title, easel.bold_font)), 2 * CARD_WIDTH)
    line = _card(easel, ghost, width, LINE * (len(rows) + 1), colours.faint)
    line.setHeight(LINE)
    easel.write(line, title, colours.text, easel.bold_font)
    for name, words, value in rows:
        line.translate(0, LINE)
        easel.write(line, name, colours.muted, easel.small_font)
        ink = colours.late if value > 0 else colours.good if value < 0 else colours.muted
        easel.write(line, words, ink, easel.bold_font if value else easel.small_font, RIGHT)
