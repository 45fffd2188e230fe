"""Where the app keeps what is not in a workbook: its settings, recovery copies and log."""

import os
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QSettings


def folder(name: str = "") -> Path:
    """FJSP_DESKTOP_HOME replaces the system's usual place."""
    home = os.environ.get("FJSP_DESKTOP_HOME") or user_data_path("fjsp-desktop", appauthor=False)
    try:
        return _made(Path(home, name))
    except OSError:
        return _made(_stand_in() / name)


def settings() -> QSettings:
    return QSettings(str(folder() / "settings.ini"), QSettings.Format.IniFormat)


def _made(path: Path) -> Path:
    path.mkdir(parents=True, exist_ok=True)
    return path


@cache
def _stand_in() -> Path:
    """An account that cannot write to its own folders can still plan."""
    return Path(tempfile.mkdtemp(prefix="fjsp-desktop-"))
