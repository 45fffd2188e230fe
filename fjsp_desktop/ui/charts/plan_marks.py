"""How a plan looks, in the same way in the scatter, the parallel coordinates and the table."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from fjsp_desktop.ui import theme
from fjsp_desktop.ui.charts.choice import Choice
from fjsp_desktop.ui.charts.marks import Legend, Mark

STAR_COLOUR = "#e39b00"


def mark_of(choice: Choice, plan: int) -> Mark:
    if plan == choice.recommended:
        return _recommended()
    if plan in choice.labels:
        return _edited()
    return Mark("dot", theme.colours().accent) if choice.within[plan] else _outside()


def draw_plan(painter: QPainter, centre: QPointF, choice: Choice, plan: int, *, hovered: bool) -> None:
    mark_of(choice, plan).draw(painter, centre)
    if plan == choice.chosen:
        _chosen().draw(painter, centre)
    elif hovered:
        Mark("ring", theme.colours().accent, 9).draw(painter, centre)


def legend(choice: Choice) -> Legend:
    entries = (
        (_recommended(), "Recommended", True),
        (_chosen(), "Chosen", True),
        (_edited(), "Edited", bool(choice.labels)),
        (_outside(), "Outside limits", not choice.within.all()),
    )
    return [(mark, words) for mark, words, needed in entries if needed]


def _recommended() -> Mark:
    return Mark("star", STAR_COLOUR, 7.5)


def _chosen() -> Mark:
    return Mark("ring", theme.colours().text, 11)


def _edited() -> Mark:
    return Mark("diamond", theme.colours().now, 6)


def _outside() -> Mark:
    return Mark("dot", theme.colours().faint, 3)
