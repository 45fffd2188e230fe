"""The user's priorities among the objectives, which decide the recommended plan."""

from dataclasses import replace

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.sheets import PRIORITY_SETTINGS
from solver import recommend

Priorities = tuple[float, ...] | None
"""A weight for each objective. None leaves the choice to the product."""


def with_priorities(document: Document, priorities: Priorities) -> Document:
    """With the priorities in Settings, and the plan that they favour as the recommended one."""
    for place, name in enumerate(PRIORITY_SETTINGS):
        document = document.with_setting(name, priorities[place] if priorities else None)
    planning = document.planning
    if planning is None or not planning.plans:
        return document
    return replace(document, planning=replace(planning, recommended=recommend(planning.points, priorities)))
