"""The chosen plan seen by order, by machine, and beside a baseline."""

from fjsp_desktop.ui.overviews.baseline import BaselineView
from fjsp_desktop.ui.overviews.machines import MachinesView
from fjsp_desktop.ui.overviews.orders import OrdersView

__all__ = ["BaselineView", "MachinesView", "OrdersView"]
