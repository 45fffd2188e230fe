"""Plan a flexible job shop from an Excel workbook, without a window."""

import io
import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence

from fjsp_desktop import __version__
from fjsp_desktop.cli import check, compare, convert, repair, solve
from fjsp_desktop.cli.statuses import BAD_INPUT, BROKEN_PIPE, INTERNAL_ERROR, INTERRUPTED, CommandError
from fjsp_desktop.cli.terminal import complain
from fjsp_desktop.document.findings import InputError
from fjsp_desktop.formats import SaveError
from solver import SolverError

COMMANDS = {"solve": solve, "repair": repair, "check": check, "convert": convert, "compare": compare}


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the console cannot spell must not stop the command.
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        status: int = COMMANDS[arguments.command].run(arguments)
        sys.stdout.flush()
    except (Exception, KeyboardInterrupt) as error:
        return _report(error)
    return status


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="fjsp", description=__doc__, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"fjsp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        module.configure(
            commands.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        )
    return parser


def _report(error: BaseException) -> int:
    match error:
        case CommandError():
            complain(error)
            return error.status
        case BrokenPipeError():
            # Whoever was reading has all that they want. Python would complain again on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return BROKEN_PIPE
        case InputError() | SaveError() | SolverError() | OSError():
            complain(error)
            return BAD_INPUT
        case KeyboardInterrupt():
            complain("Interrupted.")
            return INTERRUPTED
    if sys.flags.dev_mode:
        raise error
    complain(f"fjsp failed with {error!r}. Set PYTHONDEVMODE=1 to see where.")
    return INTERNAL_ERROR
