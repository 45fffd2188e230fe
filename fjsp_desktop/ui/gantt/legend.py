"""The key to the chart. It lists only what the plan on show contains."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from fjsp_desktop.ui import theme
from fjsp_desktop.ui.gantt.bars import lateness_colours
from fjsp_desktop.ui.gantt.easel import Easel, mixed, width_of
from fjsp_desktop.ui.gantt.frame import Frame
from fjsp_desktop.ui.gantt.glyphs import Glyph, stamp
from fjsp_desktop.ui.gantt.scene import Colouring, Scene
from fjsp_desktop.ui.theme import Colours

LEGEND_HEIGHT = 26


class Entry(NamedTuple):
    label: str
    colour: str | QColor
    glyph: Glyph | None = None
    hatched: bool = False


def entries(scene: Scene, colours: Colours) -> Iterator[Entry]:
    facts = scene.facts
    calendars = facts.distinct_calendars
    _, opens, closes = facts.due_windows
    candidates = (
        (scene.broken, Entry("Breaks a rule", colours.error, hatched=True)),
        (len(scene.setups.owner), Entry("Setup", colours.setup)),
        (len(scene.transports.owner), Entry("Transport", colours.transport)),
        (scene.by_order and len(scene.waits.owner), Entry("Wait after", colours.faint)),
        (any(calendar.shifts is not None for calendar in calendars), Entry("Hours off", colours.off)),
        (
            not scene.by_order and any(calendar.downtime for calendar in calendars),
            Entry("Down", colours.downtime, hatched=True),
        ),
        (len(closes), Entry("Due", colours.good, Glyph.DUE)),
        (
            scene.by_order and (opens < closes).any(),
            Entry("Due window", mixed(colours.surface, colours.good, 0.2)),
        ),
        (scene.late.any(), Entry("Late", colours.late, Glyph.LATE)),
        (
            (facts.pinned & ~facts.pinned_in_time).any(),
            Entry("Pinned to machine", colours.text, Glyph.PINNED),
        ),
        (facts.pinned_in_time.any(), Entry("Pinned in time", colours.text, Glyph.FIXED)),
        (facts.running.any(), Entry("Running", colours.text, Glyph.RUNNING)),
        (facts.done.any(), Entry("Done", colours.text, Glyph.DONE)),
    )
    yield from (entry for present, entry in candidates if present)
    if scene.colouring is Colouring.LATENESS:
        yield from (Entry(*pair) for pair in lateness_colours(colours).items())
    elif scene.colouring is Colouring.FAMILY and len(facts.families) <= len(theme.ORDER_COLOURS):
        yield from (Entry(family, theme.order_colour(index)) for index, family in enumerate(facts.families))


def paint_legend(easel: Easel, area: QRectF) -> None:
    """As many entries as fit on one line."""
    x, middle = area.left(), area.center().y()
    for entry in entries(easel.scene, easel.colours):
        width = min(width_of(entry.label, easel.small_font), 140)
        if x + 18 + width > area.right():
            return
        _paint_sample(easel, entry, QRectF(x, middle - 5, 13, 10))
        room = QRectF(x + 18, area.top(), width, area.height())
        easel.write(room, entry.label, easel.colours.muted, easel.small_font)
        x = room.right() + 14


def _paint_sample(easel: Easel, entry: Entry, box: QRectF) -> None:
    if entry.glyph:
        with easel.within(smooth=True):
            stamp(easel.painter, entry.glyph, box.center().x(), box.center().y(), entry.colour)
        if entry.glyph is Glyph.LATE:
            easel.pill(QRectF(box.left() - 1, box.bottom(), box.width() + 2, 2), entry.colour, 0)
        return
    easel.pill(box.adjusted(-1, -1, 1, 1), easel.colours.border, 3)
    easel.pill(box, easel.colours.surface if entry.hatched else entry.colour, 2)
    if entry.hatched:
        easel.hatch(box, entry.colour)


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(LEGEND_HEIGHT)
        self.setAccessibleName("Legend")
        self._scene: Scene | None = None

    def show_scene(self, scene: Scene) -> None:
        self._scene = scene
        self.setAccessibleDescription(", ".join(entry.label for entry in entries(scene, theme.colours())))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._scene:
            with QPainter(self) as painter:
                easel = Easel(painter, self._scene, Frame(), theme.colours(), self.font())
                paint_legend(easel, QRectF(self.rect()).adjusted(12, 0, -8, 0))
