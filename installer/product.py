"""What every package says about the product, and where its parts are in the checkout."""

from pathlib import Path

from fjsp_desktop import __version__
from fjsp_desktop.ui import APP_NAME

NAME = APP_NAME
VERSION = __version__
APP = "fjsp-desktop"
COMMAND = "fjsp"
SUMMARY = "Plan a job shop from an Excel workbook"
LICENCES = "THIRD-PARTY-LICENCES.txt"

ROOT = Path(__file__).resolve().parents[1]
RECIPES = ROOT / "installer"
ICONS = ROOT / "resources" / "icons"
