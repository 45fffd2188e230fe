"""Charts for choosing among plans and for following a search."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fjsp_desktop.ui.charts.comparison import ComparisonView
    from fjsp_desktop.ui.charts.convergence import ConvergenceView
    from fjsp_desktop.ui.charts.trade_offs import TradeOffsView

__all__ = ["ComparisonView", "ConvergenceView", "TradeOffsView"]

_MODULES = {"ComparisonView": "comparison", "ConvergenceView": "convergence", "TradeOffsView": "trade_offs"}


def __getattr__(name: str) -> object:
    """The views load on first use, since pyqtgraph is slow to import and the rest here does without it."""
    if name not in _MODULES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
