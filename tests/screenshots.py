"""Remakes the manual's pictures in docs/images from the furniture example.

python -m tests.screenshots
"""

import os
import tempfile
from dataclasses import astuple
from pathlib import Path

from PIL import Image, ImageColor
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from fjsp_desktop.formats.examples import examples
from fjsp_desktop.ui import theme
from tests.ui.user import User, pause

IMAGES = Path(__file__).parents[1] / "docs" / "images"
GENERATIONS = 10


def in_few_colours(picture):
    """For a smaller file. The theme's pale greys would be merged if they were not named."""
    named = [part for colour in astuple(theme.LIGHT) for part in ImageColor.getrgb(colour)]
    palette = picture.quantize(256 - len(named) // 3, Image.Quantize.FASTOCTREE)
    palette.putpalette(named + palette.getpalette()[: 768 - len(named)])
    return picture.quantize(palette=palette, dither=Image.Dither.NONE)


def snap(user, name):
    user.workspace.tell("")
    pause(500)
    path = IMAGES / f"{name}.png"
    user.window.grab().save(str(path))
    with Image.open(path) as picture:
        in_few_colours(picture.convert("RGB")).save(path, optimize=True)


def main():
    app = QApplication()
    QLocale.setDefault(QLocale("en_GB"))
    theme.apply("light")
    IMAGES.mkdir(exist_ok=True)
    user = User(size=(1366, 700))
    user.search_with(generations=None)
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
