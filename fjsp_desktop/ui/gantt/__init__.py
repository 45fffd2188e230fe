"""The Gantt chart: a plan to look at, to rearrange by hand and to report progress on."""

from fjsp_desktop.ui.gantt.view import GanttView

__all__ = ["GanttView"]
