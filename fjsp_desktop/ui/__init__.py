"""The app. Qt is loaded late, so that a missing system library can be named instead of crashing."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from fjsp_desktop import __version__

APP_NAME = "FJSP Desktop"


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="fjsp-desktop", description="Plan a shop from an Excel workbook.")
    parser.add_argument(
        "file", metavar="FILE", nargs="?", type=Path, help="a workbook, CSV or .fjs file to open"
    )
    parser.add_argument("--version", action="version", version=f"{APP_NAME} {__version__}")
    arguments = parser.parse_args(argv)

    from fjsp_desktop.ui.system import obstacle

    if reason := obstacle():
        print(reason, file=sys.stderr)
        return 1

    from fjsp_desktop.ui.app import run

    return run(arguments.file)
