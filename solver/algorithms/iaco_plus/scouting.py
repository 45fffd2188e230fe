"""The first plans: ants of many temperaments, bred for a few rounds in each direction."""

from collections.abc import Sequence

from solver.ants import Ant
from solver.candidate import Candidate
from solver.plan import Floats
from solver.search import Search
from solver.terrain import Terrain

ROUNDS = 5
_MOST_OF_THE_TIME = 0.25


def scout(search: Search, terrain: Terrain, directions: Sequence[Floats], ants: int) -> list[Candidate]:
    """Every tour made, after any plans that the search began with."""
    known = list(search.archive.candidates)
    tours: list[tuple[Ant, Candidate]] = []
    parents: list[Ant] = []

    def tour(number: int) -> tuple[Ant, Candidate] | None:
        if number and (search.stopped or search.fraction > _MOST_OF_THE_TIME + began):
            return None
        rng = search.generator(number)
        ant = parents[number % len(parents)].mutated(rng) if parents else Ant.random(rng)
        return ant, ant.tour(terrain, search.building_shop, rng)

    began = search.fraction
    for first in range(0, ROUNDS * ants, ants):
        for made in filter(None, search.map(tour, range(first, first + ants))):
            tours.append(made)
            search.offer([made[1]], 1)
        parents = [min(tours, key=lambda each: each[1].scores @ weights)[0] for weights in directions]
    return known + [plan for _, plan in tours]
