"""What the commands share: reading their input, their arguments, and talking to the terminal."""

import math
import signal
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event, current_thread, main_thread

from rich import box
from rich.console import Console
from rich.table import Column, Table

from fjsp_desktop.document.document import Document
from fjsp_desktop.formats import load
from fjsp_desktop.formats.reading import Mapping

DONE, BROKEN, BAD_INPUT = 0, 1, 2


class CommandError(Exception):
    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status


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


def positive(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise ArgumentTypeError(f"{text} is not a number above 0")
    return number


def whole(text: str, least: int = 0) -> int:
    if not (text.isascii() and text.isdigit() and least <= int(text) < 2**63):
        raise ArgumentTypeError(f"{text} is not a whole number from {least} up")
    return int(text)


def count(text: str) -> int:
    return whole(text, least=1)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def complain(message: object) -> None:
    print(message, file=sys.stderr)


def console(*, stderr: bool = False) -> Console:
    """Shows text as it is: a job named [bold] is not markup. In a file, nothing is wrapped."""
    is_terminal = (sys.stderr if stderr else sys.stdout).isatty()
    return Console(
        stderr=stderr, markup=False, emoji=False, highlight=False, width=None if is_terminal else 10_000
    )


def table(*headers: str) -> Table:
    """The first column is for words, and the others are for figures."""
    first, *others = headers
    columns = (Column(header, justify="right", overflow="fold") for header in others)
    return Table(
        Column(first, overflow="fold"), *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False
    )


@contextmanager
def interruptible() -> Iterator[Event]:
    """The first Ctrl-C only sets the event. A second one interrupts as usual."""
    event = Event()
    if current_thread() is not main_thread():
        yield event
        return

    def stop(*_: object) -> None:
        event.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield event
    finally:
        signal.signal(signal.SIGINT, before)
