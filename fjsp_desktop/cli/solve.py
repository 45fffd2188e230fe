"""Search for the best trade-offs, starting from the saved plan if there is one."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

import solver
from fjsp_desktop.cli import results
from fjsp_desktop.cli.opening import add_input, open_document
from fjsp_desktop.cli.options import count, positive, some_of, whole
from fjsp_desktop.cli.statuses import DONE
from fjsp_desktop.cli.terminal import console, counted, interruptible
from fjsp_desktop.formats.result_json import plain_numbers
from solver import OBJECTIVES, Plan, Result

_BEST = ("Earliest finish", "Least work", "Most even load", "Lowest penalty")


def configure(parser: ArgumentParser) -> None:
    add_input(parser)
    option = parser.add_argument
    option("--algorithm", choices=list(solver.ALGORITHMS), default="iaco+", help="default: iaco+")
    option("--time", type=positive, metavar="S", help="seconds of search (iaco+ takes 10 unless told)")
    option("--iterations", type=count, metavar="N", help="stop after N generations; repeatable with --seed")
    option("--seed", type=whole, default=0, metavar="N", help="default: 0")
    option("--threads", type=count, metavar="N", help="default: all cores")
    option(
        "--objectives",
        type=partial(some_of, OBJECTIVES),
        default=OBJECTIVES,
        metavar="A,B",
        help=f"search on only some of {', '.join(OBJECTIVES)}",
    )
    option("--plans", type=whole, default=100, metavar="N", help="keep at most N plans, or 0 for all (100)")
    option("--fresh", action="store_true", help="do not start from the saved plan")
    results.add_outputs(parser)


def run(arguments: Namespace) -> int:
    document = open_document(arguments.file, arguments.mapping)
    results.check_outputs(document, arguments)
    previous = document.previous
    with interruptible() as cancel:
        with results.naming_cells(document), _progress() as on_progress:
            result = solver.solve(
                document.checked_problem(),
                solver.Stop(arguments.time, arguments.iterations, cancel),
                arguments.seed,
                algorithm=arguments.algorithm,
                objectives=arguments.objectives,
                threads=arguments.threads,
                max_plans=arguments.plans,
                priorities=document.priorities,
                previous=None if arguments.fresh else previous,
                on_progress=on_progress,
            )
        results.write_outputs(
            arguments, document.with_result(result), _fields(result), result.plans, previous
        )
    results.show(
        arguments,
        f"{result.algorithm} {'was stopped with' if cancel.is_set() else 'found'} "
        f"{counted(len(result.plans), 'plan')} in {result.seconds:.1f} s, of {result.evaluations:,} tried.",
        results.plans_table(document, _best_plans(result, arguments.objectives), result.bounds),
        results.changes_text(previous, result.plans[result.recommended]),
    )
    return DONE


@contextmanager
def _progress() -> Iterator[Callable[[Result], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    columns = (BarColumn(bar_width=20), TimeElapsedColumn(), TextColumn("{task.description}"))
    with Progress(*columns, console=console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("Preparing. The first run also compiles the solver.", total=None)

        def update(result: Result) -> None:
            if len(result.points):
                makespan, *_, penalty = map(results.figure, result.points.min(axis=0))
                found = f"{counted(len(result.points), 'plan')}, makespan {makespan}, penalty {penalty}"
                bar.update(task, description=found, total=1, completed=result.fraction)

        yield update


def _fields(result: Result) -> dict[str, object]:
    return {
        "algorithm": result.algorithm,
        "seed": result.seed,
        "seconds": round(result.seconds, 3),
        "evaluations": int(result.evaluations),
        "recommended": int(result.recommended),
        "bounds": plain_numbers(result.bounds._asdict()),
    }


def _best_plans(result: Result, searched: tuple[str, ...]) -> dict[str, Plan]:
    """The recommended plan and the best on each objective, with their numbers on the Plans sheet."""
    indexes = {"Recommended": result.recommended}
    for objective, name, values in zip(OBJECTIVES, _BEST, result.points.T, strict=True):
        if objective in searched and values.min() < values[list(indexes.values())].min():
            indexes[name] = int(values.argmin())
    return {f"{name} ({index + 1})": result.plans[index] for name, index in indexes.items()}
