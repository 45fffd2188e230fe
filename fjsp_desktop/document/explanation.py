"""Says in plain sentences why an order finishes when it does."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fjsp_desktop.document.timebase import Timebase
from solver import Calendar, Plan
from solver.calendar import DAY
from solver.explain import Cause, Link, chain, finish_alone

MOST_NAMES = 4

OWN_WORK = "Its own work"
OTHER_WORK = "Work on other orders"
SETUPS = "Setups and changeovers"
HOURS_OFF = "Hours off and downtime"
BETWEEN_STEPS = "Transport and waits"
_BEFORE_THE_CHAIN = {
    Cause.RELEASE: "Before a release",
    Cause.PIN: "Before a pinned start",
    Cause.CHOICE: "Held back",
}


class Reason(NamedTuple):
    """One stretch of the chain, and the operations that it is about, the main one first."""

    text: str
    operations: tuple[int, ...]


@dataclass(frozen=True)
class Explanation:
    """`reasons` and `chain` read from the order's last step backwards.

    `shares` divides the time from Now to its finish among what takes it up, the largest first, in ticks.
    """

    job: int
    headline: str
    verdict: str
    reasons: tuple[Reason, ...]
    shares: tuple[tuple[str, int], ...]
    chain: tuple[int, ...]


def roughly(timebase: Timebase, ticks: int) -> str:
    """A length of time in its two largest units, as 3 d 4 h."""
    if timebase.unit is None or ticks < 600:
        return timebase.duration_text(ticks)
    if ticks < DAY:
        return timebase.duration_text(round(ticks / 60) * 60)
    days, hours = divmod(round(ticks / 3600), 24)
    return f"{days} d {hours} h" if hours else f"{days} d"


def explain(plan: Plan, job: int, timebase: Timebase, moment: Callable[[int], str]) -> Explanation:
    """`moment` words a time, so that the caller decides how dates look."""
    links = chain(plan, job)
    teller = _Teller(plan, job, timebase, moment)
    return Explanation(
        job,
        teller.headline(),
        teller.verdict(),
        tuple(teller.reasons(links)),
        _shares(plan, job, links),
        tuple(link.operation for link in links),
    )


@dataclass(frozen=True)
class _Teller:
    plan: Plan
    job: int
    timebase: Timebase
    moment: Callable[[int], str]

    def headline(self) -> str:
        order, lateness = self.plan.problem.jobs[self.job], int(self.plan.tardiness[self.job])
        if lateness:
            return f"{order.name} is {self._length(lateness)} late"
        if order.due_from is not None and (earliness := order.due_from - self.plan.finishes[self.job]) > 0:
            return f"{order.name} is {self._length(earliness)} early"
        return f"{order.name} has no due date" if order.due_by is None else f"{order.name} is on time"

    def verdict(self) -> str:
        problem = self.plan.problem
        due, finish = problem.jobs[self.job].due_by, self._at(self.plan.finishes[self.job])
        if due is None:
            return f"It finishes {finish}."
        dates = f"It finishes {finish} and is due {self._at(due)}."
        if not self.plan.tardiness[self.job]:
            return dates
        alone = finish_alone(problem, self.job)
        if alone > due:
            return f"{dates} It would be late even in an empty shop, by at least {self._length(alone - due)}."
        return f"{dates} Its own work is short enough: what it waits for makes it late."

    def reasons(self, links: list[Link]) -> Iterator[Reason]:
        last = links[0].operation
        if wait := self.plan.problem.operations[last].wait_after:
            yield Reason(f"After its last step it needs {self._length(wait)} of waiting time.", (last,))
        for run in _runs(links):
            operations = tuple(link.operation for link in run)
            if len(run) > 1:
                yield Reason(" ".join([self._queue(run), *self._losses(run)]), operations)
                yield Reason(self._cause(run[-1]), operations[-1:])
            else:
                yield Reason(" ".join([self._cause(run[0]), *self._losses(run)]), operations)

    def _queue(self, run: list[Link]) -> str:
        problem, first = self.plan.problem, run[0]
        waited = self._length(int(self.plan.start[first.operation]) - first.available)
        if len(run) == 2:
            ahead = problem.label(run[1].operation)
        else:
            ahead = _listed([problem.jobs[problem.job_of[link.operation]].name for link in run[1:]])
        name, machine = self._name(first.operation), self._machine(first.operation)
        return f"{name} waits {waited} for {machine}, behind {ahead}."

    def _cause(self, link: Link) -> str:
        problem, operation = self.plan.problem, link.operation
        name, machine = self._name(operation), self._machine(operation)
        start = self._at(self.plan.start[operation])
        match link.cause:
            case Cause.PART if link.blocker is not None:
                return f"{name} on {machine} waits for {self._part(link, link.blocker)}."
            case Cause.RELEASE:
                release = problem.jobs[problem.job_of[operation]].release
                return f"{name} on {machine} waits for its order's release {self._at(release)}."
            case Cause.PIN:
                return f"{name} is pinned to start on {machine} {start}."
            case Cause.PROGRESS:
                ends = "ended" if self.plan.end[operation] <= problem.now else "is running, and will end"
                return f"{name} on {machine} {ends} {self._at(self.plan.end[operation])}."
            case Cause.CHOICE:
                return (
                    f"{name} on {machine} could start sooner, but this plan holds it back. It starts {start}."
                )
        return f"{name} starts {start}, as soon as {machine} can take it."

    def _part(self, link: Link, source: int) -> str:
        problem = self.plan.problem
        wait = problem.operations[source].wait_after
        transport = link.available - int(self.plan.end[source]) - wait
        delays = [
            f"{self._length(ticks)} of {what}"
            for ticks, what in ((wait, "waiting time"), (transport, "transport"))
            if ticks > 0
        ]
        own = problem.job_of[source] == problem.job_of[link.operation]
        origin = (
            f"step {problem.operations[source].step}" if own else problem.jobs[problem.job_of[source]].name
        )
        part = f"{'its' if own else 'a'} part from {origin} on {self._machine(source)}"
        return f"{part}, with {' and '.join(delays)}" if delays else part

    def _losses(self, run: list[Link]) -> Iterator[str]:
        """What else the machine loses time to, from the first of these operations to the last."""
        plan, machine = self.plan, self._machine(run[0].operation)
        changeover = sum(link.changeover for link in run)
        setup = sum(link.setup for link in run) - changeover
        parts = [
            f"{self._length(ticks)} of {what}"
            for ticks, what in ((setup, "setup"), (changeover, "changeover"))
            if ticks > 0
        ]
        if parts:
            yield f"{machine} needs {' and '.join(parts)} on the way."
        calendar = _calendar(plan, run[0].operation)
        begin, end = _span(plan, run[-1])[0], _span(plan, run[0])[1]
        down = _downtime(calendar, begin, end)
        if down:
            yield f"{machine} is down for {self._length(down)}."
        if closed := max(0, end - begin) - calendar.worked(begin, max(begin, end)) - down:
            yield f"Waiting for the next shift takes {self._length(closed)}."

    def _name(self, operation: int) -> str:
        problem = self.plan.problem
        step = problem.operations[operation]
        label = f"Step {step.step}" if problem.job_of[operation] == self.job else problem.label(operation)
        return f"{label} ({step.name})" if step.name else label

    def _machine(self, operation: int) -> str:
        return self.plan.problem.machines[self.plan.machine[operation]].name

    def _length(self, ticks: int) -> str:
        return roughly(self.timebase, int(ticks))

    def _at(self, ticks: int) -> str:
        return f"{'on' if self.timebase.dated else 'at'} {self.moment(int(ticks))}"


def _runs(links: list[Link]) -> Iterator[list[Link]]:
    """The chain cut into queues: operations that follow one another on one machine."""
    run: list[Link] = []
    for link in links:
        run.append(link)
        if link.cause is not Cause.MACHINE or link is links[-1]:
            yield run
            run = []


def _listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    if len(names) > MOST_NAMES + 1:
        names[MOST_NAMES:] = [f"{len(names) - MOST_NAMES} more orders"]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def _calendar(plan: Plan, operation: int) -> Calendar:
    return plan.problem.machines[int(plan.machine[operation])].calendar


def _downtime(calendar: Calendar, begin: int, end: int) -> int:
    """The working time that downtime takes away between two moments."""
    if not calendar.downtime or end <= begin:
        return 0
    return Calendar(calendar.shifts, calendar.overtime).worked(begin, end) - calendar.worked(begin, end)


def _span(plan: Plan, link: Link) -> tuple[int, int]:
    """From when it is up to the link's machine until the link ends, counting only what is after Now."""
    begin = int(plan.start[link.operation])
    if link.cause in (Cause.PART, Cause.RELEASE):
        begin = link.available
    elif link.cause in (Cause.MACHINE, Cause.NOW):
        begin = plan.problem.now if link.blocker is None else int(plan.end[link.blocker])
    return max(begin, plan.problem.now), max(int(plan.end[link.operation]), plan.problem.now)


def _shares(plan: Plan, job: int, links: list[Link]) -> tuple[tuple[str, int], ...]:
    problem = plan.problem
    shares = Counter({BETWEEN_STEPS: int(plan.finishes[job]) - _span(plan, links[0])[1]})
    for link in links:
        begin, end = _span(plan, link)
        worked = _calendar(plan, link.operation).worked(begin, end)
        shares[OWN_WORK if problem.job_of[link.operation] == job else OTHER_WORK] += worked - link.setup
        shares[SETUPS] += link.setup
        shares[HOURS_OFF] += end - begin - worked
        since = problem.now if link.blocker is None else max(problem.now, int(plan.end[link.blocker]))
        shares[_BEFORE_THE_CHAIN.get(link.cause, BETWEEN_STEPS)] += begin - since
    return tuple((+shares).most_common())
