"""Opening a table whose headers are the user's own, and bringing orders or progress into a project."""

from fjsp_desktop.ui.importing.flows import import_orders, import_progress, match_columns

__all__ = ["import_orders", "import_progress", "match_columns"]
