"""The tables that are handed out: orders, machines, and each machine's work list."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fjsp_desktop.document import summary
from fjsp_desktop.document.document import Document
from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.formats import titles
from fjsp_desktop.formats.writing import looks
from fjsp_desktop.formats.xlsx.cells import Cell, Styled, Value, area
from fjsp_desktop.formats.xlsx.styles import Style
from fjsp_desktop.formats.xlsx.worksheet import Worksheet
from solver import Plan

_WORDS = Style(align="left", indent=1, lines=("bottom",))
_FIGURE = _WORDS._replace(align="right", indent=2)
"""The indent keeps a header clear of its filter button."""
_COUNT = _FIGURE._replace(number_format="#,##0")
_DATE = _WORDS._replace(number_format="ddd dd mmm hh:mm")


class _Column(NamedTuple):
    header: str
    style: Style
    values: Sequence[Value]


@dataclass(frozen=True)
class Report:
    """`timebase` is the plan's own, which is not the document's if its settings have changed since."""

    document: Document
    plan: Plan
    timebase: Timebase

    @cached_property
    def work_lists(self) -> list[list[summary.Task]]:
        return summary.work_lists(self.plan)

    def heading(self, subject: str, remark: str) -> list[Sequence[Cell]]:
        """Two rows. The second warns whoever is handed a plan that should not be followed."""
        line = Styled(remark, looks.SUBTITLE)
        if self.document.outdated:
            line = Styled("OUT OF DATE: the inputs have changed since this plan was made.", looks.WARNING)
        elif self.document.plan_faults:
            line = Styled("NOT VALID: this plan breaks the rules. Repair it or plan again.", looks.WARNING)
        return [[Styled(f"{self.document.name}: {subject}", looks.TITLE)], [line]]

    def orders(self) -> Worksheet:
        """The latest first, and then by finish."""
        orders = sorted(summary.orders(self.plan), key=lambda order: (-order.lateness, order.finish))
        names = [order.job.name for order in orders]
        columns = [
            _Column("Job", _WORDS, names),
            *self._job_columns(names, "Product", "Quantity", *self.document.table("Jobs").extra_headers),
            self._moments("Start", [order.start for order in orders]),
            self._moments("Finish", [order.finish for order in orders]),
            self._moments("Due by", [order.job.due_by for order in orders]),
            _Column("Status", _WORDS, [_status(order) for order in orders]),
            self._durations("Late by", [order.lateness or None for order in orders]),
            self._durations("Early by", [order.earliness or None for order in orders]),
            _Column(
                "Penalty", _FIGURE._replace(number_format="#,##0.0"), [o.penalty or None for o in orders]
            ),
        ]
        late = summary.late_orders(self.plan)
        last = self.timebase.moment_text(max(order.finish for order in orders))
        heading = self.heading("orders", f"Late: {late} of {len(orders)}. The last order finishes at {last}.")
        return _sheet(titles.ORDERS, heading, columns, marked=range(late))

    def machines(self) -> Worksheet:
        machines = summary.machines(self.plan)
        ends = [max((task.end for task in tasks), default=None) for tasks in self.work_lists]
        columns = [
            _Column("Machine", _WORDS, [machine.name for machine in machines]),
            _Column("Operations", _COUNT, [machine.operations for machine in machines]),
            self._durations("Work", [machine.work for machine in machines]),
            self._durations("Setup", [machine.setup for machine in machines]),
            self._durations("Transport", [machine.transport for machine in machines]),
            self._durations("Load", [machine.load for machine in machines]),
            self._durations("Idle", [machine.idle for machine in machines]),
            _Column("Busy", _FIGURE._replace(number_format="0%"), [each.utilisation for each in machines]),
            self._moments("Free from", ends),
        ]
        remark = "Load is work, setup and inbound transport. Busy is the share of working hours in use."
        if (busiest := summary.bottleneck(machines)) is not None:
            remark = f"The busiest is {machines[busiest].name}. {remark}"
        return _sheet(titles.MACHINES, self.heading("machines", remark), columns)

    def dispatch(self) -> Worksheet:
        """What is still to do, with a new page for each machine."""
        problem = self.plan.problem
        tasks = [task for tasks in self.work_lists for task in tasks if task.state != "done"]
        machines = self.plan.machine[[task.operation for task in tasks]].tolist()
        late = self.plan.tardiness[[problem.job_of[task.operation] for task in tasks]].tolist()
        names = [task.job for task in tasks]
        columns = [
            _Column(
                "Machine", _WORDS._replace(bold=True), [problem.machines[each].name for each in machines]
            ),
            _Column("Job", _WORDS, names),
            _Column("Step", _FIGURE, [task.step for task in tasks]),
            _Column("Operation", _WORDS, [task.name or None for task in tasks]),
            *self._job_columns(names, "Product", "Quantity", "Family"),
            self._moments("Setup start", [task.setup_start if task.setup else None for task in tasks]),
            self._moments("Start", [task.start for task in tasks]),
            self._moments("End", [task.end for task in tasks]),
            _Column("Next", _WORDS, [self._next_machine(task.operation) for task in tasks]),
            _Column("Note", _WORDS, [_note(task, by) for task, by in zip(tasks, late, strict=True)]),
        ]
        heading = self.heading("work lists", f"From {self.timebase.moment_text(problem.now)}.")
        sheet = _sheet(titles.DISPATCH, heading, columns, marked=[row for row, by in enumerate(late) if by])
        changes = (row for row in range(1, len(tasks)) if machines[row] != machines[row - 1])
        sheet.page_starts = [sheet.header_row + 1 + row for row in changes]
        return sheet

    def _next_machine(self, operation: int) -> str | None:
        problem = self.plan.problem
        names = (problem.machines[self.plan.machine[after]].name for after in problem.successors[operation])
        return "; ".join(dict.fromkeys(names)) or None

    def _job_columns(self, jobs: list[str], *headers: str) -> list[_Column]:
        records = {record.get("Job"): record for record in self.document.table("Jobs").records}
        return [
            _Column(
                header,
                _FIGURE if header == "Quantity" else _WORDS,
                [records.get(job, {}).get(header) for job in jobs],
            )
            for header in headers
        ]

    def _moments(self, header: str, ticks: Sequence[int | None]) -> _Column:
        values = [None if moment is None else self.timebase.moment(moment) for moment in ticks]
        return _Column(header, _DATE if self.timebase.dated else _FIGURE, values)

    def _durations(self, header: str, ticks: Sequence[int | None]) -> _Column:
        """In hours, which is how a shop speaks of loads and delays whatever its Time unit."""
        if self.timebase.unit is None:
            return _Column(header, _FIGURE, [time and self.timebase.units(time) for time in ticks])
        hours = [time and time / 3600 for time in ticks]
        return _Column(f"{header} (h)", _FIGURE._replace(number_format="#,##0.00"), hours)


def _status(order: summary.OrderSummary) -> str | None:
    if order.lateness or order.earliness:
        return "Late" if order.lateness else "Early"
    return None if order.job.due_by is None else "On time"


def _note(task: summary.Task, lateness: int) -> str | None:
    notes = ("Running" if task.state == "running" else "", "Late order" if lateness else "")
    return ", ".join(filter(None, notes)) or None


def _sheet(
    title: str, heading: list[Sequence[Cell]], columns: list[_Column], marked: Sequence[int] = ()
) -> Worksheet:
    """Columns with nothing in them are left out. `marked` rows are those of late orders."""
    columns = [column for column in columns if any(value is not None for value in column.values)] or columns
    headers = [
        Styled(column.header, looks.HEADER._replace(align=column.style.align, indent=column.style.indent))
        for column in columns
    ]
    usual = [column.style for column in columns]
    late = [style._replace(colour=looks.LATE, fill=looks.LATE_FILL) for style in usual]
    late_rows = set(marked)
    table: list[Sequence[Cell]] = [headers]
    for number, values in enumerate(zip(*(column.values for column in columns), strict=True)):
        table.append(list(map(Styled, values, late if number in late_rows else usual)))
    return Worksheet(
        title,
        [*heading, *table],
        [width + 1 for width in looks.fitted_widths(table, least=7)],
        header_row=len(heading),
        filtered=True,
        heights=dict.fromkeys(range(len(heading) + len(table)), 21) | {0: 26},
        merges=[area(row, 0, row, len(columns) - 1) for row in range(len(heading))],
        tab_colour=looks.OUTPUT_TAB,
        gridlines=False,
    )
