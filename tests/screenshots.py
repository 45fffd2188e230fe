"""Remakes the manual's pictures in docs/images from the furniture example.

python -m tests.screenshots
"""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from fjsp_desktop.formats.examples import examples
from fjsp_desktop.ui import theme
from tests.ui.user import User, pause

IMAGES = Path(__file__).parents[1] / "docs" / "images"
GENERATIONS = 60


def snap(user, name):
    user.workspace.tell("")
    pause(500)
    user.window.grab().save(str(IMAGES / f"{name}.png"), quality=0)


def main():
    app = QApplication()
    QLocale.setDefault(QLocale("en_GB"))
    theme.apply("light")
    IMAGES.mkdir(exist_ok=True)
    user = User(size=(1280, 680))
    user.open(examples()[0].path)
    user.view.turn_to("Processing")
    snap(user, "data")

    user.search_with(generations=GENERATIONS, threads=None)
    user.plan()
    user.search_with(generations=None)
    snap(user, "schedule")
    user.press("Ctrl+5")
    snap(user, "trade-offs")
    user.leave()
    app.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["FJSP_DESKTOP_HOME"] = home
        main()
