"""The menu that opens over the chart."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QMenu


class ChartMenu(QMenu):
    """It takes every key while it is open. The chart keeps the focus, so its own keys would act behind it."""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)
