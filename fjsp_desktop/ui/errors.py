"""An unexpected error goes to the log and is shown to the user, and the app carries on with its document."""

import faulthandler
import logging
import sys
import threading
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from fjsp_desktop import __version__
from fjsp_desktop.ui import messages, storage

log = logging.getLogger("fjsp_desktop")


def log_path() -> Path:
    return storage.folder("logs") / "fjsp-desktop.log"


class ErrorReporter(QObject):
    caught = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._seen: set[str] = set()
        self._showing = False
        # Queued, because the error may come from another thread, or from the middle of painting.
        self.caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        handler = RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter(f"%(asctime)s {__version__} %(levelname)s %(message)s"))
        log.addHandler(handler)
        faulthandler.enable(log_path().with_name("crashes.log").open("a"))
        sys.excepthook = lambda _kind, error, _traceback: self.report(error)
        threading.excepthook = lambda failure: self.report(failure.exc_value or failure.exc_type())

    def report(self, error: BaseException) -> None:
        details = "".join(traceback.format_exception(error))
        log.error("Unexpected error\n%s", details)
        self.caught.emit(details)

    def _show(self, details: str) -> None:
        # An error that repeats, as one in painting does, must not stand between the user and Save.
        if self._showing or details in self._seen:
            return
        self._seen.add(details)
        self._showing = True
        explanation = (
            f"Your work is still here, and it is a good idea to save it.\n\nThe details are in {log_path()}"
        )
        box = messages.warn(self._window, "Something went wrong", explanation, details)
        box.finished.connect(self._closed)

    def _closed(self) -> None:
        self._showing = False
