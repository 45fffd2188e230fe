"""Directions to search in: weights on a plan's scores, scaled so that one heat suits them all."""

from collections.abc import Sequence

import numpy as np

from solver.kernels.timing import MISS, TOTAL_WORKLOAD
from solver.plan import Floats
from solver.terrain import Terrain

# One for each objective, in their order. A little workload helps them all: it frees the machines.
_LEADING = np.array([[0.7, 0.3, 0, 0], [0.02, 0.98, 0, 0.01], [0.05, 0.3, 0.6, 0.02], [0, 0.1, 0, 0.9]])
_BALANCED = np.array([[0.3, 0.3, 0.1, 0.3], [0.15, 0.6, 0.1, 0.15]])
_MISS_WEIGHT = 100
# Of the explorers, these head for an end of the front.
_TO_AN_END = 0.25
_UNEVENNESS = 0.6


class Compass:
    def __init__(self, terrain: Terrain, searched: Sequence[int]) -> None:
        self.terrain, self._searched = terrain, list(searched)
        jobs = terrain.shop.jobs
        lateness = np.maximum(jobs.tardiness, jobs.earliness).sum() or 1
        self._unit = np.array([1, 1 / terrain.machines_in_use, 1, 2 / lateness]) / terrain.pace
        """Weights under which a typical operation's time counts about 1 on each objective."""
        counted = np.isin(np.arange(MISS), [*searched, TOTAL_WORKLOAD])
        shares = [*_LEADING[self._searched], *_BALANCED[: max(0, len(searched) - 2)]]
        self.main = [self._weights(each * counted) for each in shares * (2 if len(shares) == 1 else 1)]

    def random(self, front: Floats, rng: np.random.Generator) -> Floats:
        """A direction in which each objective counts by how much it varies over the front."""
        shares = np.zeros(MISS)
        if len(self._searched) == 1 or rng.random() < _TO_AN_END:
            objective = rng.choice(self._searched)
            shares[objective] = 1
            return self._weights(
                shares + rng.random() * 2 * self.main[self._searched.index(objective)][:MISS] / self._unit
            )
        shares[self._searched] = rng.dirichlet([_UNEVENNESS] * len(self._searched))
        spans = np.ptp(front, axis=0) * self._unit
        return self._weights(shares / np.maximum(spans, 1))

    def _weights(self, shares: Floats) -> Floats:
        return np.append(shares / shares.sum() * self._unit, _MISS_WEIGHT / self.terrain.pace)
