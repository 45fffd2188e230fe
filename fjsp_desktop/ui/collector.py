"""Collects Python's garbage on the window's thread only."""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

_TICK_MS = 250
_TICKS_BETWEEN_FULL_COLLECTIONS = 2400


class Collector(QObject):
    """Left to itself, Python collects on whichever thread is running, and a widget deleted there crashes Qt.

    A full collection stalls the window, so it waits for a moment when nothing is going on.
    """

    def __init__(self, parent: QObject, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._is_busy = is_busy
        self._ticks = 0
        gc.disable()
        timer = QTimer(self, interval=_TICK_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        self._ticks += 1
        dragging = QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton
        if self._ticks < _TICKS_BETWEEN_FULL_COLLECTIONS or dragging or self._is_busy():
            gc.collect(1)
        else:
            self._ticks = 0
            gc.collect()
