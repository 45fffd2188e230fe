"""News from the shop floor, written into the input tables: pins, progress, breakdowns and the time.

Plans that still hold afterwards stay current. An operation is named by its job and step, and times are
ticks of the document's timebase.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.moves import in_route_order
from fjsp_desktop.document.planning import Planning
from fjsp_desktop.document.values import Value
from solver import Placement, Plan, Problem

Key = tuple[str, int]
Record = Mapping[str, Value]

UPDATED = "With progress"


class FloorError(ValueError):
    """Says in a sentence why the news cannot be taken down."""


def pin(document: Document, operation: Key, *, in_time: bool) -> Document:
    """Hold an operation on the machine that the plan gives it, and with `in_time` at its start too."""
    return _with_pins(document, [_placement(document, operation)], in_time)


def freeze(document: Document, before: int) -> Document:
    """Pin in time all the work that is planned to start before a moment and has not yet begun."""
    problem = _problem(document)
    ahead = [place for place in _unreported(document) if problem.now <= place.start < before]
    if not ahead:
        raise FloorError("No work is planned to start between Now and then.")
    return _with_pins(document, ahead, in_time=True)


def unpin(document: Document, operations: Collection[Key]) -> Document:
    freed = _keeping_plans(document, _rewritten(document, "Pins", operations), lambda plan: True)
    # Lower bounds may have rested on the pins.
    return replace(freed, planning=freed.planning and replace(freed.planning, bounds=None))


def take_down(document: Document, machine: str, start: int, end: int, reason: str = "") -> Document:
    if end <= start:
        raise FloorError("The machine must be back later than it goes down.")
    moment = document.timebase.moment
    row = {"Machine": machine, "From": moment(start), "To": moment(end), "Reason": reason.strip() or None}

    def is_spared(plan: Plan) -> bool:
        index = [each.name for each in plan.problem.machines].index(machine)
        met = np.flatnonzero((plan.machine == index) & (plan.setup_start < end) & (plan.end > start))
        reports = (plan.problem.operations[operation].progress for operation in met)
        return all(progress and progress.end is not None for progress in reports)

    changed = document.with_table(document.table("Downtime").with_records([row]))
    return _keeping_plans(document, changed, is_spared)


def move_now(document: Document, now: int) -> Document:
    """Only the clock moves. Work that was planned before it and has no progress makes the plan outdated."""
    changed = _with_now(document, now)
    overtaken = any(place.setup_start < now for place in _unreported(document))
    return changed if overtaken and _problem(changed) else _following(document, changed)


def went_as_planned(document: Document, now: int) -> Document:
    """Move Now, and report all the work until then as the plan has it."""
    return _reported(document, now, _as_planned(document, now))


def report(
    document: Document, operation: Key, start: int, end: int | None = None, *, rest_as_planned: bool = False
) -> Document:
    """Mark an operation as started or, with an end, as done. Now moves up to it if it has to.

    Its earlier steps must have been made, so those with no report are taken to have gone as planned.
    """
    if end is not None and end < start:
        raise FloorError("It cannot end before it starts.")
    problem, place = _problem(document), _placement(document, operation)
    now = max(problem.now, start if end is None else end)
    index = problem.index_of[operation]
    rows = _as_planned(document, now) if rest_as_planned else {}
    for later in _reached(index, problem.successors):
        rows.pop(_key(problem, later), None)
    for earlier in _reached(index, problem.predecessors):
        progress = problem.operations[earlier].progress
        if progress is None or progress.end is None:
            made = _placement(document, _key(problem, earlier))
            rows[made.job, made.step] = _progress_row(
                document, made, progress.start if progress else min(made.start, start), min(made.end, start)
            )
    rows[operation] = _progress_row(document, place, start, end)
    return _reported(document, now, rows)


def withdraw_report(document: Document, operation: Key) -> Document:
    """The operation has not begun after all."""
    return _following(document, _rewritten(document, "Progress", [operation]))


def _problem(document: Document) -> Problem:
    if document.problem is None:
        raise FloorError(next(finding.message for finding in document.findings if finding.is_error))
    return document.problem


def _key(problem: Problem, operation: int) -> Key:
    return problem.jobs[problem.job_of[operation]].name, problem.operations[operation].step


def _reached(operation: int, neighbours: tuple[tuple[int, ...], ...]) -> set[int]:
    reached: set[int] = set()
    frontier = {operation}
    while frontier := {other for index in frontier for other in neighbours[index]} - reached:
        reached |= frontier
    return reached


def _placement(document: Document, operation: Key) -> Placement:
    """Where an operation is: as it was reported, or else as it is planned."""
    problem = _problem(document)
    planned = next((place for place in document.previous or () if place[:2] == operation), None)
    if planned is None or operation not in problem.index_of:
        raise FloorError(
            f"{operation[0]} step {operation[1]} is not in both the inputs and the plan. Repair it."
        )
    index = problem.index_of[operation]
    if progress := problem.operations[index].progress:
        machine, end = problem.machines[progress.machine].name, problem.reported_end(index) or 0
        return Placement(*operation, machine, progress.start, progress.start, end)
    return planned


def _unreported(document: Document) -> list[Placement]:
    problem = _problem(document)
    indexed = ((problem.index_of.get((place.job, place.step)), place) for place in document.previous or ())
    return [place for index, place in indexed if index is not None and not problem.operations[index].progress]


def _rewritten(document: Document, sheet: str, old: Collection[Key], new: Iterable[Record] = ()) -> Document:
    """Without some operations' rows, and with new ones. These inherit the cells of the user's own columns."""
    table, keys = document.table(sheet), set(old)
    own = {(row[0], row[1]): dict(zip(table.headers, row, strict=True)) for row in table.rows}
    rows = [{**own.get((record["Job"], record["Step"]), {}), **record} for record in new]
    return document.with_table(table.with_rows(r for r in table.rows if r[:2] not in keys).with_records(rows))


def _with_pins(document: Document, places: list[Placement], in_time: bool) -> Document:
    moment = document.timebase.moment
    rows: dict[Key, Record] = {
        (job, step): {
            "Job": job,
            "Step": step,
            "Machine": machine,
            "Start": moment(start) if in_time else None,
        }
        for job, step, machine, _, start, _ in places
    }
    chosen = document.plan
    assert chosen is not None
    pinned = [chosen.problem.index_of[key] for key in rows]

    def agrees(plan: Plan) -> bool:
        same_start = not in_time or np.array_equal(plan.start[pinned], chosen.start[pinned])
        return same_start and np.array_equal(plan.machine[pinned], chosen.machine[pinned])

    return _keeping_plans(document, _rewritten(document, "Pins", rows, rows.values()), agrees)


def _keeping_plans(before: Document, after: Document, holds: Callable[[Plan], bool]) -> Document:
    """After a change that alters no plan's times or scores. If the chosen plan fails, all are outdated."""
    problem, planning = _problem(after), before.planning
    if planning is None or before.plan is None or before.outdated or not holds(before.plan):
        return after
    kept = {index: plan for index, plan in enumerate(planning.plans) if holds(plan)}
    place_of = {index: place for place, index in enumerate(kept)}
    planning = replace(
        planning,
        plans=[replace(plan, problem=problem) for plan in kept.values()],
        points=planning.points[list(kept)],
        labels={place_of[index]: label for index, label in planning.labels.items() if index in kept},
        chosen=place_of[planning.chosen],
        recommended=place_of.get(planning.recommended, place_of[planning.chosen]),
    )
    return replace(after, planning=planning)


def _with_now(document: Document, now: int) -> Document:
    """A Remaining counts from Now, so it shrinks by the hours that its machine works meanwhile."""
    problem, table, timebase = _problem(document), document.table("Progress"), document.timebase
    if now == problem.now:
        return document
    left: dict[tuple[int, int], Value] = {}
    for row, record in enumerate(table.records):
        index = problem.index_of.get((record.get("Job", ""), record.get("Step", 0)))
        progress = None if index is None else problem.operations[index].progress
        if progress and progress.end is None and progress.remaining is not None:
            worked = problem.machines[progress.machine].calendar.worked(problem.now, now)
            left[row, table.headers.index("Remaining")] = timebase.units(max(0, progress.remaining - worked))
    return document.with_table(table.with_values(left)).with_setting("Now", timebase.moment(now))


def _as_planned(document: Document, now: int) -> dict[Key, Record]:
    problem = _problem(document)
    rows = {
        (place.job, place.step): _progress_row(
            document, place, place.start, place.end if place.end <= now else None
        )
        for place in _unreported(document)
        if place.start < now
    }
    for index, operation in enumerate(problem.operations):
        if operation.progress and operation.progress.end is None:
            running = _placement(document, _key(problem, index))
            if running.end <= now:
                rows[running.job, running.step] = _progress_row(document, running, running.start, running.end)
    return rows


def _progress_row(document: Document, place: Placement, start: int, end: int | None) -> Record:
    moment = document.timebase.moment
    times = {
        "Start": moment(start),
        "End": None if end is None else moment(max(start, end)),
        "Remaining": None,
    }
    return {"Job": place.job, "Step": place.step, "Machine": place.machine, **times}


def _reported(document: Document, now: int, rows: Mapping[Key, Record]) -> Document:
    return _following(document, _rewritten(_with_now(document, now), "Progress", rows, rows.values()))


def _following(before: Document, after: Document) -> Document:
    """With the chosen plan timed again after the progress, on the same machines and in the same order.

    The other plans go, since they had another past in mind.
    """
    # Imported late, because it loads the compiler.
    from solver.timing import retime

    problem, plan = _problem(after), before.plan
    if plan is None or before.outdated or before.plan_faults:
        return after
    try:
        followed = retime(problem, in_route_order(plan, plan.start), plan.machine, plan.start)
    except ValueError:  # A pin is in the way, and a repair will say which.
        return after
    return replace(after, planning=Planning(after.timebase).with_plan(followed, UPDATED))
