"""The editors of the input sheets."""

from fjsp_desktop.ui.editors.view import InputsView

__all__ = ["InputsView"]
