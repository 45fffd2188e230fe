"""Where the app keeps what is not in a workbook: its settings, recovery copies and log."""

import os
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QSettings


def folder(name: str = "") -> Path:
    """FJSP_DESKTOP_HOME replaces the system's usual place."""
    home = os.environ.get("FJSP_DESKTOP_HOME") or user_data_path("fjsp-desktop", appauthor=False)
    path = Path(home, name)
    path.mkdir(parents=True, exist_ok=True)
    return path


def settings() -> QSettings:
    return QSettings(str(folder() / "settings.ini"), QSettings.Format.IniFormat)
