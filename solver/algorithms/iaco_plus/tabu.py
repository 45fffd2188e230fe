"""The makespan's colony: elite plans lay trails, ants follow them, and tabu search improves each tour."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.candidate import Candidate
from solver.improving import Findings, Walk
from solver.kernels.shop import Shop
from solver.kernels.tabu_memory import Memory, new_memory
from solver.kernels.timing import CRITICAL_WORKLOAD, MAKESPAN, TOTAL_WORKLOAD, new_timetable
from solver.plan import Floats
from solver.search import Search
from solver.terrain import Terrain

# A share of work is three slices, and takes about as long as a share of annealing.
_SLICES, _SLICE_EFFORT = 3, 1_000_000
_MOST_RUNNERS = 4
# A runner gives up after this many steps for each operation without a better makespan.
_PATIENCE = 20
# No one setting suits all shops, so each runner draws its own. Thrift is how much added work counts.
_THRIFT, _TENURE = (0, 1.5), (3, 10)
_EXPLORER_THRIFT = (0.5, 30)


class Trail(NamedTuple):
    """What an elite plan leaves for the ants: on which machine it does each operation, and when."""

    plan: Candidate
    start: Floats

    @classmethod
    def of(cls, shop: Shop, plan: Candidate) -> "Trail":
        start = plan._replace(waits=0).load_into(shop, new_timetable(shop)).start.astype(float)
        # The fraction keeps operations of no length behind their predecessors.
        start[plan.order] += np.linspace(0, 0.5, len(plan.order))
        return cls(plan, start)


def tour_between(first: Trail, second: Trail, rng: np.random.Generator) -> Candidate:
    """Each operation takes the machine of either trail, and its turn from a time between theirs."""
    share, plan = rng.uniform(0.3, 0.7), first.plan
    start = share * first.start + (1 - share) * second.start
    option = np.where(rng.random(len(plan.option)) < share, plan.option, second.plan.option)
    order = plan.order[np.argsort(start[plan.order], kind="stable")]
    return Candidate(order, option, np.zeros_like(plan.waits), np.full_like(plan.scores, np.inf))


def _rank(plan: Candidate) -> tuple[float, float]:
    return plan.scores[MAKESPAN], plan.scores[TOTAL_WORKLOAD]


class _Runner:
    """One tabu search, which can go on from generation to generation."""

    def __init__(self, terrain: Terrain, start: Candidate, memory: Memory, rng: np.random.Generator) -> None:
        self.best = self._position = start
        self._terrain, self._memory, self._rng = terrain, memory, rng
        self._patience = _PATIENCE * len(start.order)

    @property
    def is_stuck(self) -> bool:
        state = self._memory.state[0]
        return bool(state["step"] - state["best_step"] > self._patience)

    def work(self, search: Search, shares: int) -> Findings:
        shop = self._terrain.shop
        step_effort = 50 + len(shop.planned) + len(shop.options) // 10
        walk = Walk(self._terrain, self._position, self._rng)
        for _ in range(shares * _SLICES):
            if not search.stopped:
                walk.tabu_search(self._memory, 1 + min(_SLICE_EFFORT // step_effort, self._patience))
        found = walk.findings()
        self._position, self.best = walk.position, min([*found.plans, self.best], key=_rank)
        return found


class TabuColony:
    def __init__(self, terrain: Terrain, starts: Sequence[Candidate], size: int, shares: int) -> None:
        self._terrain, self._size, self._shares = terrain, size, shares
        self._unused = sorted(starts, key=_rank)[:size]
        self._elite: list[Trail] = []
        self._runners: list[_Runner] = []

    def tasks(self, search: Search, rng: np.random.Generator) -> list[Callable[[], Findings]]:
        """This generation's work. A runner that is stuck hands in its best plan, and a new one sets out."""
        shop = self._terrain.shop
        newcomers = [Trail.of(shop, runner.best) for runner in self._runners if runner.is_stuck]
        self._elite = sorted(newcomers + self._elite, key=lambda trail: _rank(trail.plan))[: self._size]
        self._runners = [runner for runner in self._runners if not runner.is_stuck]
        for own in rng.spawn(min(self._shares, _MOST_RUNNERS) - len(self._runners)):
            memory = new_memory(shop, own.uniform(*_THRIFT), int(own.integers(*_TENURE)))
            self._runners.append(_Runner(self._terrain, self._start(search, own), memory, own))
        return [partial(runner.work, search, self._shares // len(self._runners)) for runner in self._runners]

    def _start(self, search: Search, rng: np.random.Generator) -> Candidate:
        if self._unused:
            return self._unused.pop(0)
        if len(self._elite) < 2:
            return min(search.archive.candidates, key=_rank)
        first, second = rng.choice(len(self._elite), 2, replace=False)
        return tour_between(self._elite[first], self._elite[second], rng)


def shorten(search: Search, terrain: Terrain, rng: np.random.Generator) -> Findings:
    """Lower the makespan of any plan of the front, for little or no more workload."""
    start = search.archive.candidates[rng.integers(len(search.archive))]
    thrift = np.exp(rng.uniform(*np.log(_EXPLORER_THRIFT)))
    limit = start.scores[CRITICAL_WORKLOAD] if rng.random() < 0.7 else np.inf
    memory = new_memory(terrain.shop, thrift, int(rng.integers(*_TENURE)), limit)
    return _Runner(terrain, start, memory, rng).work(search, 1)
