"""Remembers the window's size and place, and where the user has dragged the dividers within its pages."""

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtWidgets import QSplitter, QWidget

from fjsp_desktop.ui import storage

_FIRST_SIZE = QSize(1440, 860)
_TITLE_BAR = QSize(0, 40)


def save_geometry(window: QWidget) -> None:
    storage.settings().setValue("layout/window", window.saveGeometry())


def restore_geometry(window: QWidget) -> None:
    if not window.restoreGeometry(_stored("layout/window")):
        window.resize(_FIRST_SIZE.boundedTo(window.screen().availableSize() - _TITLE_BAR))


def remember_dividers(page: str, view: QWidget) -> None:
    for number, splitter in enumerate(view.findChildren(QSplitter)):
        _remember(splitter, f"layout/{page}-{number}")


def _remember(splitter: QSplitter, key: str) -> None:
    splitter.restoreState(_stored(key))
    splitter.splitterMoved.connect(lambda: storage.settings().setValue(key, splitter.saveState()))


def _stored(key: str) -> QByteArray:
    state = storage.settings().value(key)
    return state if isinstance(state, QByteArray) else QByteArray()
