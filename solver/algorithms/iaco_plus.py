"""The default search: ants build plans, and local search improves them in several directions."""

import numpy as np

from solver.ants import Ant
from solver.candidate import Candidate
from solver.improving import Walk
from solver.parameters import IacoPlusParameters
from solver.search import Search
from solver.stop import Stop
from solver.terrain import Terrain

DEFAULT_STOP = Stop(seconds=10)
_DIRECTIONS = np.array([[0.7, 0.3, 0, 0], [0, 0.1, 0, 0.9], [0.05, 0.5, 0.4, 0.02], [0.3, 0.3, 0.1, 0.3]])


def run(search: Search, parameters: IacoPlusParameters) -> None:
    shop, terrain = search.shop, Terrain(search.shop)
    unit = np.array([1, 1 / len(shop.machines), 1, 0.4 / len(shop.jobs)]) / terrain.pace
    directions = [np.append(direction * unit, 100 / terrain.pace) for direction in _DIRECTIONS]

    def tour(number: int) -> Candidate:
        rng = search.generator(number)
        return Ant.random(rng).tour(terrain, search.building_shop, rng)

    def improve(number: int) -> Walk:
        walk = Walk(shop, plans[number], search.random_state(number))
        if not search.stopped:
            walk.anneal(directions[number], 0.1 * 0.05**search.fraction)
        return walk

    for generation in search.generations():
        if generation == 0:
            tours = [*search.archive.candidates, *search.map(tour, range(parameters.ants))]
            search.offer(tours, len(tours))
            plans = [min(tours, key=lambda plan: plan.scores @ direction) for direction in directions]
        for number, walk in enumerate(search.map(improve, range(len(directions)))):
            plans[number] = walk.position
            search.offer(walk.found(), walk.evaluations)
