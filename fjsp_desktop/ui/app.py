"""Starts the app: the window first, and everything slow after it."""

import signal
import sys
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from fjsp_desktop import __version__
from fjsp_desktop.ui import APP_NAME, theme
from fjsp_desktop.ui.collector import Collector
from fjsp_desktop.ui.errors import ErrorReporter
from fjsp_desktop.ui.window import MainWindow

# While Python works on another thread, the window waits this long each time that it needs the interpreter.
_SWITCH_SECONDS = 0.0002


def run(path: Path | None) -> int:
    app = QApplication.instance() or QApplication(sys.argv[:1])
    window = launch(path)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    status = app.exec()
    window.runner.compiler.leave_if_busy(status)
    return status


def launch(path: Path | None) -> MainWindow:
    sys.setswitchinterval(_SWITCH_SECONDS)
    QApplication.setApplicationName(APP_NAME)
    QApplication.setApplicationVersion(__version__)
    QApplication.setDesktopFileName("fjsp-desktop")
    QApplication.setWindowIcon(QIcon(str(files("fjsp_desktop.resources") / "icons" / "app.png")))
    theme.apply(theme.mode())
    QApplication.styleHints().colorSchemeChanged.connect(lambda: theme.apply(theme.mode()))
    window = MainWindow()
    Collector(window, is_busy=lambda: bool(window.runner.activity))
    ErrorReporter(window).install()
    window.show()
    QApplication.processEvents()
    window.get_ready(path)
    return window
