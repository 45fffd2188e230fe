"""The makespan's colony. Its elite plans lay trails, ants follow them, and tabu search improves each tour."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.candidate import Candidate
from solver.improving import Findings, Walk
from solver.kernels.tabu_memory import new_memory
from solver.kernels.timing import MAKESPAN, TOTAL_WORKLOAD, new_timetable
from solver.plan import Floats, Integers
from solver.search import Search
from solver.terrain import Terrain

# Steps times options: a share of work takes about as long as one of annealing.
_SLICES, _SLICE_EFFORT = 3, 1_000_000
_PATIENCE = 20
_THRIFT = (0, 1.5)
_TENURE = (3, 10)
_SPACING = 0.3
_RUNNERS = 4


class Trail(NamedTuple):
    """What an elite plan leaves for the ants: when and where it does each operation."""

    plan: Candidate
    start: Floats
    before: Integers

    @classmethod
    def of(cls, terrain: Terrain, plan: Candidate) -> "Trail":
        table = plan._replace(waits=0).load_into(terrain.shop, new_timetable(terrain.shop))
        start = table.start.astype(float)
        # The fraction keeps operations of no length behind their predecessors.
        start[plan.order] += np.linspace(0, 0.5, len(plan.order))
        return cls(plan, start, table.before.astype(np.int64))

    @property
    def rank(self) -> tuple[float, float]:
        return self.plan.scores[MAKESPAN], self.plan.scores[TOTAL_WORKLOAD]

    def distance(self, other: "Trail") -> float:
        """The share of the operations that follow another operation there than here."""
        return np.count_nonzero(self.before != other.before) / len(self.plan.order)


class _Runner:
    """One tabu search, which goes on from generation to generation until it stops improving."""

    def __init__(self, terrain: Terrain, start: Candidate, rng: np.random.Generator) -> None:
        self.position = self.best = start
        self.memory = new_memory(terrain.shop, rng.uniform(*_THRIFT), int(rng.integers(*_TENURE)))
        self._patience = _PATIENCE * len(start.order)

    @property
    def is_stuck(self) -> bool:
        state = self.memory.state[0]
        return bool(state["step"] - state["best_step"] > self._patience)


class TabuColony:
    def __init__(self, terrain: Terrain, starts: Sequence[Candidate], size: int, shares: int) -> None:
        self._terrain, self._size, self._shares = terrain, size, shares
        self._unused = sorted(starts, key=lambda plan: plan.scores[MAKESPAN])[:size]
        self._elite: list[Trail] = []
        self._runners: list[_Runner | None] = [None] * min(shares, _RUNNERS)

    def tasks(self, search: Search) -> list[Callable[[], Findings]]:
        """This generation's work. A runner that is stuck hands in its best plan, and a new one sets out."""
        for runner in self._runners:
            if runner and runner.is_stuck:
                self._admit(Trail.of(self._terrain, runner.best), search.fraction)
        for number, runner in enumerate(self._runners):
            if not runner or runner.is_stuck:
                rng = search.generator(3, number)
                self._runners[number] = _Runner(self._terrain, self._next_start(search, rng), rng)
        return [
            partial(self._run, search, number, runner)
            for number, runner in enumerate(self._runners)
            if runner
        ]

    def _run(self, search: Search, number: int, runner: _Runner) -> Findings:
        walk = Walk(self._terrain, runner.position, search.random_state(4, number))
        count = len(runner.position.order)
        steps = (
            min(_SLICE_EFFORT // (count + len(self._terrain.shop.options) // 10 + 50), _PATIENCE * count) + 1
        )
        for _ in range(_SLICES * self._shares // len(self._runners)):
            if not search.stopped:
                walk.tabu_search(runner.memory, steps)
        found = walk.findings()
        runner.position = walk.position
        runner.best = min([*found.plans, runner.best], key=lambda plan: tuple(plan.scores[:2]))
        return found

    def _next_start(self, search: Search, rng: np.random.Generator) -> Candidate:
        if self._unused:
            return self._unused.pop(0)
        if len(self._elite) < 2:
            return search.archive.candidates[int(search.archive.points[:, MAKESPAN].argmin())]
        first, second = (self._elite[index] for index in rng.choice(len(self._elite), 2, replace=False))
        return _tour_between(first, second, rng)

    def _admit(self, newcomer: Trail, fraction: float) -> None:
        """Keep the best trails that are far enough apart. They may draw together as the time runs out."""
        waiting = sorted([newcomer, *self._elite], key=lambda trail: trail.rank)
        if len(waiting) > self._size:
            spacing = _SPACING * (1 - fraction)
            gaps = [
                min(trail.distance(better) for better in waiting[:at])
                for at, trail in enumerate(waiting)
                if at
            ]
            closest = int(np.argmin(gaps))
            del waiting[closest + 1 if gaps[closest] <= spacing else -1]
        self._elite = waiting


def _tour_between(first: Trail, second: Trail, rng: np.random.Generator) -> Candidate:
    """Each operation takes the machine of either trail, and its turn from a time between theirs."""
    share, plan = rng.uniform(0.3, 0.7), first.plan
    start = share * first.start + (1 - share) * second.start
    option = np.where(rng.random(len(plan.option)) < share, plan.option, second.plan.option)
    order = plan.order[np.argsort(start[plan.order], kind="stable")]
    return Candidate(order, option, np.zeros_like(plan.waits), np.full_like(plan.scores, np.inf))
