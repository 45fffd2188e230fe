"""The file that a command reads."""

from argparse import ArgumentParser
from pathlib import Path

from fjsp_desktop.cli.terminal import complain
from fjsp_desktop.document.document import Document
from fjsp_desktop.formats import load
from fjsp_desktop.formats.reading import Mapping


def add_input(parser: ArgumentParser, metavar: str = "FILE") -> None:
    parser.add_argument(
        "file", type=Path, metavar=metavar, help="a workbook, CSV file or folder, or .fjs text"
    )
    parser.add_argument(
        "--mapping", type=Path, metavar="FILE.json", help="how to read unknown headers, as the app saved it"
    )


def read_document(path: Path, mapping: Path | None = None) -> Document:
    return load(path, Mapping.load(mapping) if mapping else None)


def open_document(path: Path, mapping: Path | None = None) -> Document:
    """A project that can be planned. Its notes go to standard error, and its errors are raised."""
    document = read_document(path, mapping)
    notes = [finding for finding in document.findings if not finding.is_error]
    for finding in (*notes, *(document.planning.findings if document.planning else ())):
        complain(f"Note: {finding}")
    document.checked_problem()
    return document
