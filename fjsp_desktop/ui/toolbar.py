"""The row of commands above a view."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QToolBar, QToolButton


class FittingToolbar(QToolBar):
    """In a narrow window its buttons lose their words, so that those at its end stay in reach.

    An action of low priority never has words, and one of high priority always does.
    """

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_words()
        super().resizeEvent(event)

    def fit_words(self) -> None:
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        if self.sizeHint().width() > self.width():
            self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            for button in self.findChildren(QToolButton):
                if (action := button.defaultAction()) and action.priority() == QAction.Priority.HighPriority:
                    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
