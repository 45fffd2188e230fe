"""Opening a project."""

from os import PathLike
from pathlib import Path

from fjsp_desktop.document.document import Document
from fjsp_desktop.formats.plans.restoring import with_plans
from fjsp_desktop.formats.reading import Mapping, read
from solver import Problem


def load(path: str | PathLike[str], mapping: Mapping | None = None) -> Document:
    """Opens a workbook with its plans, a CSV file or folder, or benchmark text.

    Raises InputError if the tables cannot be made out. What is wrong within them is in `findings`.
    """
    reading = read(Path(path).absolute(), mapping)
    return with_plans(reading.document, reading.outputs)


def read_problem(path: str | PathLike[str]) -> Problem:
    """Raises InputError, with every error in the file."""
    return read(Path(path)).document.checked_problem()
