"""The columns of the table of plans. A row is a plan's index."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from fjsp_desktop.ui import theme
from fjsp_desktop.ui.charts import plan_marks
from fjsp_desktop.ui.charts.choice import Choice
from fjsp_desktop.ui.charts.columns import Column
from fjsp_desktop.ui.charts.measures import HELP


def columns(choice: Choice) -> list[Column]:
    def symbol(painter: QPainter, box: QRectF, plan: int) -> None:
        plan_marks.mark_of(choice, plan).draw(painter, QPointF(box.left() + 9, box.center().y()))

    return [
        Column("Plan", choice.name, rank=int, bold=lambda plan: plan == choice.chosen, paint=symbol, room=24),
        *(_figure(choice, column) for column in range(len(choice.measures))),
        Column("Stands out", choice.note, colour=lambda _: theme.colours().muted, yields=True),
    ]


def rows(choice: Choice) -> list[int]:
    """The plans that keep the limits, and the chosen one. The recommended and the edited ones come first."""
    listed = [plan for plan, within in enumerate(choice.within) if within or plan == choice.chosen]
    return sorted(listed, key=lambda plan: (plan != choice.recommended, plan not in choice.labels))


def _figure(choice: Choice, column: int) -> Column:
    """The figure with a bar that grows from the best plan to the worst. The best is in bold."""
    measure, values, shares = choice.measures[column], choice.values[:, column], choice.shares[:, column]

    def bar(painter: QPainter, box: QRectF, plan: int) -> None:
        track = QRectF(box.left() + 8, round(box.center().y()) - 2, box.width() - 8, 4)
        painter.fillRect(track, QColor(theme.colours().border))
        track.setWidth(track.width() * float(np.nan_to_num(shares[plan])))
        painter.fillRect(track, QColor(theme.colours().accent))

    return Column(
        measure.title,
        lambda plan: measure.digits(values[plan]),
        rank=lambda plan: None if np.isnan(values[plan]) else values[plan],
        right=True,
        bold=lambda plan: bool(shares[plan] == 0 and choice.highs[column] > choice.lows[column]),
        paint=bar,
        room=40,
        help=f"{HELP[column]} A shorter bar is better.",
    )
