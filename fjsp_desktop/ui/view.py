"""The base of every view, and what a view shows when it has nothing to show."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, SignalInstance
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QPushButton, QStackedLayout, QVBoxLayout, QWidget

from fjsp_desktop.ui import theme
from fjsp_desktop.ui.icons import icon
from fjsp_desktop.ui.workspace import Workspace


class Picture(QWidget):
    """An icon on its own."""

    def __init__(self, side: int, image: QIcon | None = None) -> None:
        super().__init__()
        self.setFixedSize(side, side)
        self._image = image or QIcon()

    def set_icon(self, image: QIcon) -> None:
        self._image = image
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._image.paint(painter, self.rect())


class EmptyState(QFrame):
    """Says why there is nothing here, and what to do next."""

    def __init__(self) -> None:
        super().__init__()
        theme.set_role(self, "page")
        self._picture = Picture(48)
        self.title = theme.label(role="heading")
        self.hint = theme.label(role="muted")
        self.hint.setWordWrap(True)
        self.button = QPushButton()
        theme.set_role(self.button, "primary")
        self._action: Callable[[], object] | None = None
        self.button.clicked.connect(self._act)

        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addStretch(2)
        layout.addWidget(self._picture, alignment=Qt.AlignmentFlag.AlignHCenter)
        for words in (self.title, self.hint):
            words.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(words)
        layout.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)

    def say(
        self,
        picture: str,
        title: str,
        hint: str,
        button: str = "",
        action: Callable[[], object] | None = None,
    ) -> None:
        self._picture.set_icon(icon(picture, "faint"))
        self.title.setText(title)
        self.hint.setText(hint)
        self.button.setText(button)
        self.button.setVisible(action is not None)
        self._action = action

    def _act(self) -> None:
        if self._action:
            self._action()


class View(QWidget):
    """Calls `refresh` once after any burst of the signals given or a change of theme, and never while hidden.

    A subclass lays its widgets out on `body`.
    """

    def __init__(self, workspace: Workspace, *signals: SignalInstance) -> None:
        super().__init__()
        self.workspace = workspace
        self.body = QFrame()
        theme.set_role(self.body, "page")
        self.empty = EmptyState()
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.body)
        self._pages.addWidget(self.empty)
        self._stale = True
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.refresh_if_stale)
        for signal in (*signals, theme.changed):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        """Bring the widgets up to date with the workspace."""
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = True
        if self.isVisible():
            self._soon.start()

    def refresh_if_stale(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()

    def show_body(self) -> None:
        self._pages.setCurrentWidget(self.body)

    def show_empty(
        self,
        picture: str,
        title: str,
        hint: str,
        button: str = "",
        action: Callable[[], object] | None = None,
    ) -> None:
        self.empty.say(picture, title, hint, button, action)
        self._pages.setCurrentWidget(self.empty)

    def show_no_plan(self, picture: str, hint: str) -> None:
        """The empty state of a view that needs a plan. The hint says what will appear here."""
        self.show_empty(picture, "No plan yet", hint, "Plan (F5)", self.workspace.plan_requested.emit)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh_if_stale()
        super().showEvent(event)
