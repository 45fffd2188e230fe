"""Improves one plan by local search, in slices short enough for a search to stop between them."""

import numpy as np

from solver.candidate import Candidate
from solver.kernels.annealing import anneal
from solver.kernels.building import new_site
from solver.kernels.compiling import Array
from solver.kernels.harvest import new_harvest
from solver.kernels.network import new_network
from solver.kernels.shop import Shop
from solver.kernels.timing import Timetable, new_timetable
from solver.kernels.waiting import settle_waits
from solver.plan import Floats

SLICE = 2_000_000
MIX = np.array([0.3, 0.35, 0.7, 0.85, 0.3, 0.5, 4, 0.5, 8, 1, 3])


class Walk:
    def __init__(self, shop: Shop, start: Candidate, rng: Array, size: int = 24) -> None:
        self.shop, self.rng = shop, rng
        self.table = start.load_into(shop, new_timetable(shop))
        self.harvest = new_harvest(shop, size)
        self.network, self.site = new_network(shop), new_site(shop)
        self.evaluations = 0
        self.stats = np.zeros(3)

    def anneal(self, weights: Floats, heat: float, movable: Array | None = None, effort: int = SLICE) -> None:
        movable = self.shop.planned if movable is None else movable
        counts = anneal(
            self.shop,
            self.table,
            self.network,
            self.site,
            self.harvest,
            movable,
            weights,
            heat,
            effort,
            MIX,
            self.rng,
        )
        self.stats += counts
        self.evaluations += counts[0]

    @property
    def position(self) -> Candidate:
        return Candidate.of(self.shop, self.table)

    def found(self) -> list[Candidate]:
        harvest, table = self.harvest, new_timetable(self.shop)
        rows = np.argsort(harvest.cost)[: np.isfinite(harvest.cost).sum()]
        plans = (
            Candidate(harvest.order[r], harvest.option[r], harvest.waits[r], harvest.scores[r]) for r in rows
        )
        return [settled(self.shop, plan.load_into(self.shop, table)) for plan in plans]


def settled(shop: Shop, table: Timetable) -> Candidate:
    """The timed plan, with just the waiting that helps it."""
    if not table.scores[-1]:
        settle_waits(shop, table, *np.empty((2, len(shop.operations)), np.int64))
    return Candidate.of(shop, table)
