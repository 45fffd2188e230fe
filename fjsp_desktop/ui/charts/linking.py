"""Between the workspace and the charts of its plans."""

import numpy as np

from fjsp_desktop.ui.charts.choice import Choice
from fjsp_desktop.ui.charts.measures import measured
from fjsp_desktop.ui.charts.tally import Tally
from fjsp_desktop.ui.workspace import Workspace


def current_choice(workspace: Workspace, tally: Tally | None = None) -> Choice | None:
    """The plans of the running search, or else of the document. Without a tally, no plan is timed."""
    document, chosen = workspace.document, workspace.chosen
    found = workspace.live or document.planning
    if found is None or not len(found.points):
        return None
    figures = found.points
    if tally:
        tally.start_on(None if workspace.live else found.plans)
        first = [found.recommended] if chosen is None else [chosen, found.recommended]
        figures = np.hstack([figures, tally.count(found.plans, found.points, first)])
    return Choice(
        *measured(workspace.timebase, figures),
        found.points,
        labels=document.planning.labels if document.planning and not workspace.live else {},
        chosen=chosen,
        favourite=None if document.priorities else found.recommended,
        priorities=document.priorities,
    )


def choose(workspace: Workspace, choice: Choice | None, plan: int) -> None:
    """A search may have reordered its plans since they were drawn, so this one is found by its objectives."""
    found = workspace.live or workspace.document.planning
    if choice and found and plan < len(choice.points):
        same = np.flatnonzero((found.points == choice.points[plan]).all(axis=1)).tolist()
        if same:
            workspace.choose(plan if plan in same else same[0])
