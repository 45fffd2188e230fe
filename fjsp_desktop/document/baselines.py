"""Keeping a plan as a named baseline, and setting a later plan beside it."""

from dataclasses import replace
from typing import NamedTuple

import solver
from fjsp_desktop.document import summary
from fjsp_desktop.document.document import Document
from fjsp_desktop.document.planning import Baseline, rebased
from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.document.values import trimmed
from solver import Objectives, Plan


class Outcome(NamedTuple):
    """How an order ends, in ticks."""

    finish: int
    lateness: int


class OrderChange(NamedTuple):
    """An order that only one of the two plans has is None in the other."""

    name: str
    before: Outcome | None
    after: Outcome | None

    @property
    def shift(self) -> int | None:
        """How much later it finishes now."""
        return self.after.finish - self.before.finish if self.before and self.after else None

    @property
    def verdict(self) -> str:
        """What matters about the change, or nothing if the order is on time in both."""
        if self.after is None:
            return "No longer planned"
        if self.before is None:
            return "New and late" if self.after.lateness else "New"
        was, now = self.before.lateness, self.after.lateness
        if not (was and now):
            return "Now late" if now else "No longer late" if was else ""
        return "Later still" if now > was else "Less late" if now < was else "Still late"


def baseline_of(plan: Plan, timebase: Timebase, name: str) -> Baseline:
    jobs = [job.name for job in plan.problem.jobs]
    return Baseline(
        name,
        timebase,
        tuple(plan.placements()),
        plan.objectives,
        dict(zip(jobs, plan.finishes.tolist(), strict=True)),
        dict(zip(jobs, plan.tardiness.tolist(), strict=True)),
        summary.setup_time(plan),
    )


def kept(document: Document, plan: Plan, timebase: Timebase, name: str) -> Document:
    """With the plan as one more baseline. Raises ValueError for a name that is blank or taken."""
    baseline = baseline_of(plan, timebase, _free_name(document, name))
    return replace(document, baselines=(*document.baselines, baseline))


def renamed(document: Document, baseline: Baseline, name: str) -> Document:
    """Raises ValueError for a name that is blank or taken."""
    new = replace(baseline, name=_free_name(without(document, baseline), name))
    return replace(document, baselines=tuple(new if old is baseline else old for old in document.baselines))


def without(document: Document, baseline: Baseline) -> Document:
    return replace(document, baselines=tuple(other for other in document.baselines if other is not baseline))


def suggested_name(document: Document) -> str:
    taken = {baseline.name.casefold() for baseline in document.baselines}
    names = (f"Baseline {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name.casefold() not in taken)


def restored(document: Document, baseline: Baseline) -> Document:
    """With the baseline's schedule as the chosen plan. Raises ValueError if the inputs no longer allow it."""
    if document.problem is None:
        raise ValueError("The inputs have errors. Mend them first.")
    placements = rebased(baseline.placements, baseline.timebase, document.timebase)
    verdict = solver.check(document.problem, placements)
    if verdict.plan is None or verdict.faults:
        raise ValueError(f"It does not fit the inputs as they are now. {verdict.faults[0].message}")
    return document.with_plan(verdict.plan, baseline.name)


def in_timebase(baseline: Baseline, timebase: Timebase) -> Baseline:
    """The same baseline, counted from another Plan start or in another Time unit."""
    source = baseline.timebase
    if source == timebase:
        return baseline
    undated = replace(timebase, plan_start=None)

    def duration(ticks: int) -> int:
        return undated.converted(ticks, source)

    makespan, total, critical, penalty = baseline.objectives
    total, critical = (timebase.units(duration(source.ticks(load))) for load in (total, critical))
    return Baseline(
        baseline.name,
        timebase,
        rebased(baseline.placements, source, timebase),
        Objectives(
            timebase.units(timebase.converted(source.ticks(makespan), source)), total, critical, penalty
        ),
        {job: timebase.converted(finish, source) for job, finish in baseline.finishes.items()},
        {job: duration(late) for job, late in baseline.tardiness.items()},
        duration(baseline.setup_time),
    )


def order_changes(baseline: Baseline, plan: Plan) -> list[OrderChange]:
    """Every order of the plan, and then those that only the baseline has. Both count by one timebase."""
    before = {job: Outcome(finish, baseline.tardiness[job]) for job, finish in baseline.finishes.items()}
    after = {order.job.name: Outcome(order.finish, order.lateness) for order in summary.orders(plan)}
    return [OrderChange(name, before.get(name), after.get(name)) for name in after | before]


def _free_name(document: Document, name: str) -> str:
    name = trimmed(name)
    if not name:
        raise ValueError("Give the baseline a name.")
    if any(baseline.name.casefold() == name.casefold() for baseline in document.baselines):
        raise ValueError(f"There is already a baseline called {name}. Choose another name.")
    return name
