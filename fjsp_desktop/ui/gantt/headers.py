"""Paints what surrounds the plot: the time axis, the due dates below it and the names of the rows."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QRect, QRectF

from fjsp_desktop.document.explanation import roughly
from fjsp_desktop.ui import text, theme
from fjsp_desktop.ui.gantt.axis import Mark
from fjsp_desktop.ui.gantt.easel import CENTRE, RIGHT, Easel, mixed, resized, width_of
from fjsp_desktop.ui.gantt.frame import AXIS_HEIGHT, DUE_LANE_HEIGHT
from fjsp_desktop.ui.gantt.glyphs import GLYPH_SIZE, Glyph, stamp
from fjsp_desktop.ui.gantt.scene import Colouring

TIER = AXIS_HEIGHT // 2
MARGIN = 10


def paint_header(easel: Easel, coarse: list[Mark], fine: list[Mark]) -> None:
    frame, colours = easel.frame, easel.colours
    easel.fill([QRect(0, 0, frame.width, frame.header_height)], colours.stripe)
    with easel.within(QRectF(frame.names_width, 0, frame.plot.width(), frame.header_height)):
        _paint_coarse_tier(easel, coarse)
        _paint_fine_tier(easel, fine)
        if frame.header_height > AXIS_HEIGHT:
            _paint_due_lane(easel)
    easel.fill([QRect(0, 0, frame.names_width, frame.header_height)], colours.stripe)
    _paint_corner(easel)
    edges = [QRect(0, y - 1, frame.width, 1) for y in {AXIS_HEIGHT, frame.header_height}]
    easel.fill([*edges, QRect(frame.names_width - 1, 0, 1, frame.height)], colours.border)


def _paint_coarse_tier(easel: Easel, marks: list[Mark]) -> None:
    """A label keeps to the left edge for as long as its day or month is in view."""
    frame = easel.frame
    edges = [*(frame.x(mark.moment) for mark in marks), frame.width]
    for mark, (left, right) in zip(marks, pairwise(edges), strict=True):
        easel.fill([QRect(round(max(left, -1)), 0, 1, TIER)], easel.colours.border)
        left = max(left, frame.names_width) + 6
        if width_of(mark.label, easel.bold_font) < right - left:
            easel.write(
                QRectF(left, 2, right - left, TIER - 2), mark.label, easel.colours.text, easel.bold_font
            )


def _paint_fine_tier(easel: Easel, marks: list[Mark]) -> None:
    frame, colours, tag = easel.frame, easel.colours, _now_tag(easel)
    for mark in marks:
        x = round(frame.x(mark.moment))
        place = QRectF(x + 4, TIER, width_of(mark.label, easel.small_font), TIER - 1)
        if x >= frame.names_width and place.right() < frame.width and not place.intersects(tag):
            easel.fill([QRect(x, TIER + 4, 1, TIER - 4)], colours.border)
            easel.write(place, mark.label, colours.muted, easel.small_font)
    if not tag.isEmpty():
        easel.pill(tag, colours.now)
        easel.write(tag, "Now", colours.surface, easel.bold_font, CENTRE)


def _paint_due_lane(easel: Easel) -> None:
    """A sign at each due date, with its window as a line. Of orders due together a late one shows."""
    scene, colours = easel.scene, easel.colours
    jobs, opens, closes = scene.facts.due_windows
    late, spots = scene.plan.tardiness[jobs] > 0, easel.xs(closes)
    order = np.lexsort((late, spots))
    places, firsts, counts = np.unique(spots[order] // 4, return_index=True, return_counts=True)
    rooms = np.diff(np.minimum(places * 4, easel.frame.width), append=easel.frame.width) - GLYPH_SIZE
    columns = np.column_stack((jobs, easel.xs(opens), spots, late))[order[firsts + counts - 1]]
    dues = np.column_stack((columns, counts, rooms)).tolist()
    middle = AXIS_HEIGHT + DUE_LANE_HEIGHT // 2 - 2

    def colour_of(job: int, count: int) -> str:
        """A date that several orders share takes the colour of the legend, and not that of one of them."""
        own = scene.colouring is Colouring.ORDER and count == 1
        return theme.order_colour(job).name() if own else colours.good

    for job, left, right, _, count, _ in dues:
        easel.fill(
            [QRect(left, middle + 6 + job % 2 * 2, right - left, 2)],
            mixed(colour_of(job, count), colours.stripe, 0.3),
        )
    with easel.within(smooth=True):
        for job, _, right, is_late, count, room in dues:
            glyph, colour = (Glyph.LATE, colours.late) if is_late else (Glyph.DUE, colour_of(job, count))
            stamp(easel.painter, glyph, right, middle + 1, colour, colours.stripe)
            words = f"{count} due"
            if count > 1 and right > 0 and room > width_of(words, easel.tiny_font):
                easel.write(QRectF(right + 7, middle - 7, room, 14), words, colours.muted, easel.tiny_font)


def _now_tag(easel: Easel) -> QRectF:
    """Its place on the axis, which is empty while Now is out of view."""
    frame, width = easel.frame, width_of("Now", easel.bold_font) + 10
    x = frame.x(easel.scene.now)
    if not (shows_now(easel) and frame.names_width <= x <= frame.width):
        return QRectF()
    return QRectF(max(x - width / 2, frame.names_width), TIER + 1, width, TIER - 3)


def shows_now(easel: Easel) -> bool:
    """A shop without dates that has not begun has no Now to speak of."""
    return easel.scene.timebase.dated or easel.scene.now != 0


def _paint_corner(easel: Easel) -> None:
    scene, colours = easel.scene, easel.colours
    width = easel.frame.names_width - 2 * MARGIN
    if scene.warning:
        tag = QRectF(MARGIN - 4, 8, width + 8, AXIS_HEIGHT - 17)
        easel.pill(tag, colours.warning_soft)
        easel.outline(tag, colours.warning, 1)
        easel.write(tag, scene.warning, colours.warning, easel.bold_font, CENTRE)
    else:
        heading = text.count(len(scene.row_names), "order" if scene.by_order else "machine")
        easel.write(QRectF(MARGIN, TIER, width, TIER - 1), heading, colours.muted, easel.small_font)
        if not scene.timebase.dated:
            unit = f"Time ({scene.timebase.unit})" if scene.timebase.unit else "Time"
            place = QRectF(easel.frame.names_width + 6, 2, 200, TIER - 2)
            easel.write(place, unit, colours.text, easel.bold_font)
    if easel.frame.header_height > AXIS_HEIGHT:
        lane = QRectF(MARGIN, AXIS_HEIGHT, width, DUE_LANE_HEIGHT - 1)
        easel.write(lane, "Due dates", colours.muted, easel.small_font)


def paint_names(easel: Easel) -> None:
    scene, frame, colours, emphasis = easel.scene, easel.frame, easel.colours, easel.emphasis
    font = resized(easel.font, 1)
    current = emphasis.job if scene.by_order else None
    if emphasis.operation is not None:
        current = int(scene.row_of[emphasis.operation])
    with easel.within(QRectF(0, frame.header_height, frame.names_width, frame.plot.height())):
        for row in easel.rows:
            cell = QRect(0, frame.y(row), frame.names_width, frame.row_height - 1)
            marked = row == current or row in (emphasis.open_rows or ())
            easel.fill([cell], colours.accent_soft if marked else colours.surface)
            closed = emphasis.open_rows is not None and row not in emphasis.open_rows
            room = QRectF(cell).adjusted(MARGIN, 0, -MARGIN + 2, 0)
            note, ink = _note(easel, row)
            easel.write(room, note, colours.faint if closed else ink, easel.small_font, RIGHT)
            room.adjust(0, 0, -width_of(note, easel.small_font) - 4, 0)
            easel.write(room, scene.row_names[row], colours.faint if closed else colours.text, font)


def _note(easel: Easel, row: int) -> tuple[str, str]:
    """What follows a row's name, and its colour: how late an order is, or how busy a machine."""
    scene = easel.scene
    if not scene.by_order:
        return f"{scene.utilisation[row]:.0%}", easel.colours.muted
    lateness = int(scene.plan.tardiness[row])
    return f"{roughly(scene.timebase, lateness)} late" if lateness else "", easel.colours.late
