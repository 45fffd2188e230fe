"""What lies under the pointer, and the tooltip that describes it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.explanation import roughly
from fjsp_desktop.document.values import cell_text, split_names
from fjsp_desktop.ui import text, theme
from fjsp_desktop.ui.gantt.frame import AXIS_HEIGHT, Frame
from fjsp_desktop.ui.gantt.scene import Scene

REACH = 3
"""Pixels by which the pointer may miss, so that a sliver can still be picked."""

Fact = tuple[str, str]


@dataclass(frozen=True)
class Spot:
    """`moment` is None over the names. `job` is set over an order's bar, name or due date."""

    moment: int | None = None
    row: int | None = None
    operation: int | None = None
    job: int | None = None


def spot_at(scene: Scene, frame: Frame, point: QPointF) -> Spot:
    moment = round(frame.moment(point.x())) if point.x() >= frame.names_width else None
    if point.y() < frame.header_height:
        in_lane = moment is not None and point.y() >= AXIS_HEIGHT
        return Spot(moment, job=_due_near(scene, frame, point.x()) if in_lane else None)
    row = frame.row(point.y())
    if row >= len(scene.row_names):
        return Spot(moment)
    if moment is None:
        return Spot(row=row, job=row if scene.by_order else None)
    operation = _operation_near(scene, row, moment, frame.scale * REACH)
    return Spot(moment, row, operation, None if operation is None else scene.plan.problem.job_of[operation])


def spot_of(scene: Scene, operation: int) -> Spot:
    start, row = int(scene.plan.start[operation]), int(scene.row_of[operation])
    return Spot(start, row, operation, scene.plan.problem.job_of[operation])


def _due_near(scene: Scene, frame: Frame, x: float) -> int | None:
    jobs, _, closes = scene.facts.due_windows
    distances = abs(closes - frame.moment(x)) / frame.scale
    # Of orders due together, the latest is the one to look at.
    nearest = np.lexsort((-scene.plan.tardiness[jobs], distances.round()))[0]
    return int(jobs[nearest]) if distances[nearest] <= 2 * REACH else None


def _operation_near(scene: Scene, row: int, moment: int, reach: float) -> int | None:
    plan, operations = scene.plan, scene.in_row(row)
    for begins in (plan.start, plan.setup_start)[: 1 if scene.by_order else 2]:
        distances = np.maximum(begins[operations] - moment, moment - plan.end[operations])
        if len(operations) and distances.min() <= reach:
            return int(operations[distances.argmin()])
    return None


def tooltip(scene: Scene, spot: Spot, document: Document) -> str:
    """Rich text, with the user's words escaped. It is empty where there is nothing to say."""
    problem, machine = scene.plan.problem, None if scene.by_order else spot.row
    if machine is not None and (downtime := list(_downtime_facts(scene, machine, spot.moment, document))):
        return _card(f"{scene.row_names[machine]} is down", downtime)
    if spot.operation is not None and spot.job is not None:
        names = (problem.label(spot.operation), problem.operations[spot.operation].name)
        facts = [*operation_facts(scene, spot.operation), *_faults(scene, spot.operation, document)]
        return _card(" · ".join(filter(None, names)), facts, list(_order_facts(scene, spot.job, document)))
    if spot.job is not None:
        others = list(_also_due(scene, spot.job)) if spot.row is None else []
        return _card(problem.jobs[spot.job].name, list(_order_facts(scene, spot.job, document)), others)
    if machine is not None and spot.moment is None:
        busy = ("Busy", f"{scene.utilisation[machine]:.0%} of its working hours")
        return _card(
            scene.row_names[machine], [("Operations", text.number(len(scene.in_row(machine)))), busy]
        )
    return ""


def operation_facts(scene: Scene, operation: int) -> Iterator[Fact]:
    plan, timebase, facts = scene.plan, scene.timebase, scene.facts
    machine = plan.problem.machines[plan.machine[operation]]
    setup_start, start, end = (int(times[operation]) for times in (plan.setup_start, plan.start, plan.end))
    yield "Machine", machine.name
    yield "Start", text.moment(timebase, start)
    yield "End", text.moment(timebase, end)
    onward = scene.transports.where(scene.transports.owner == operation)
    lengths = {
        "Work": machine.calendar.worked(start, end),
        "Setup": machine.calendar.worked(setup_start, start),
        "Wait after": int(facts.wait_after[operation]),
        "Transport onward": int((onward.end - onward.start).max(initial=0)),
    }
    yield from ((name, timebase.duration_text(ticks)) for name, ticks in lengths.items() if ticks)
    states = (
        ("Done", facts.done),
        ("Running", facts.running),
        ("Pinned in time", facts.pinned_in_time),
        ("Pinned to its machine", facts.pinned),
    )
    if state := next((name for name, flags in states if flags[operation]), None):
        yield "State", state


def _order_facts(scene: Scene, job: int, document: Document) -> Iterator[Fact]:
    plan, timebase = scene.plan, scene.timebase
    order, lateness = plan.problem.jobs[job], int(plan.tardiness[job])
    names = [each.name for each in document.problem.jobs] if document.problem else []
    if order.name in names:
        record = document.job_record(names.index(order.name))
        headers = ("Product", "Quantity", "Family", *document.table("Jobs").extra_headers[:4])
        yield from ((header, cell_text(record[header])) for header in headers if header in record)
    for name, due in (("Due from", order.due_from), ("Due by", order.due_by)):
        if due is not None:
            yield name, text.moment(timebase, due)
    yield "Order finishes", text.moment(timebase, int(plan.finishes[job]))
    if lateness:
        yield "Late by", roughly(timebase, lateness)


def _also_due(scene: Scene, job: int) -> Iterator[Fact]:
    jobs, _, closes = scene.facts.due_windows
    others = jobs[(closes == closes[jobs == job]) & (jobs != job)]
    if len(others):
        yield (
            "Also due then",
            f"{text.count(len(others), 'order')}, {np.count_nonzero(scene.plan.tardiness[others])} late",
        )


def _faults(scene: Scene, operation: int, document: Document) -> Iterator[Fact]:
    if operation in scene.broken and document.problem:
        index = document.problem.index_of.get(list(scene.plan.problem.index_of)[operation])
        yield from (
            ("Problem", fault.message) for fault in document.plan_faults if index in fault.operations[:1]
        )


def _downtime_facts(scene: Scene, machine: int, moment: int | None, document: Document) -> Iterator[Fact]:
    if moment is None or scene.timebase != document.timebase:
        return
    name = scene.row_names[machine]
    for row in document.table("Downtime").records:
        start, end = (document.inputs.ticks_at(row.get(header)) for header in ("From", "To"))
        applies = name in (split_names(row.get("Machine")) or [name])
        if applies and start is not None and end is not None and start <= moment < end:
            yield from (
                ("From", text.moment(scene.timebase, start)),
                ("To", text.moment(scene.timebase, end)),
            )
            if "Reason" in row:
                yield "Reason", row["Reason"]


def _card(title: str, *groups: list[Fact]) -> str:
    gap = '<tr><td style="font-size:5px">&nbsp;</td></tr>'
    table = gap.join("".join(_row(*fact) for fact in facts) for facts in groups if facts)
    return f'<qt><b style="white-space:pre">{text.escape(title)}</b><table>{table}</table></qt>'


def _row(name: str, value: str) -> str:
    colours = theme.colours()
    ink = colours.late if name in ("Late by", "Problem") else colours.text
    wrapping = "pre" if len(value) < 48 else "normal"
    return (
        f'<tr><td style="color:{colours.muted}; white-space:pre">{text.escape(name)}&nbsp;&nbsp;</td>'
        f'<td style="color:{ink}; white-space:{wrapping}">{text.escape(value)}</td></tr>'
    )
