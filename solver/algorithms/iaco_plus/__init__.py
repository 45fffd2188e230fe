"""The default search. Ants scout for good plans, and colonies improve them, each in its own direction.

Annealing colonies follow the main directions while they cool. Explorers then fill the front between them.
Where the shop allows, a tabu colony works on the makespan throughout.
"""

from collections.abc import Callable
from functools import partial

from solver.algorithms.iaco_plus.annealing import AnnealingColony, explore
from solver.algorithms.iaco_plus.directions import Compass
from solver.algorithms.iaco_plus.scouting import scout
from solver.algorithms.iaco_plus.tabu import TabuColony
from solver.improving import Findings
from solver.kernels.paths import has_plain_paths
from solver.kernels.timing import MAKESPAN
from solver.parameters import IacoPlusParameters
from solver.search import Search
from solver.stop import Stop
from solver.terrain import Terrain

DEFAULT_STOP = Stop(seconds=10)

# A generation has this many equal shares of work, however many threads there are to do them.
SHARES = 8


def run(search: Search, parameters: IacoPlusParameters) -> None:
    terrain = Terrain(search.shop)
    compass = Compass(terrain, search.archive.searched)
    tabu_shares = _tabu_shares(search)
    cooling_ends = 1 - parameters.exploring
    for generation in search.generations():
        if generation == 0:
            starts = scout(search, terrain, compass.main, parameters.ants)
            colonies = [
                AnnealingColony(terrain, starts, weights, parameters.heat) for weights in compass.main
            ]
            tabu = TabuColony(terrain, starts, parameters.elite, tabu_shares)
        if search.is_over:
            continue
        tasks: list[Callable[[], Findings]] = []
        free = SHARES - tabu_shares
        if free and search.fraction < cooling_ends:
            shares = max(1, (free - 1) // len(colonies))
            for number, colony in enumerate(colonies):
                tasks.append(partial(colony.work, search, number, shares, search.fraction / cooling_ends))
            free -= shares * len(colonies)
        tasks += tabu.tasks(search)
        tasks += (partial(explore, search, compass, number, parameters.heat) for number in range(free))
        # Tasks read the archive, so it must not change until all of them are done.
        found = list(search.map(lambda task: Findings([], 0) if search.stopped else task(), tasks))
        search.offer([plan for each in found for plan in each.plans], sum(each.evaluations for each in found))


def _tabu_shares(search: Search) -> int:
    searched = search.archive.searched
    if MAKESPAN not in searched or not has_plain_paths(search.shop):
        return 0
    if len(searched) > 1:
        return 1
    return SHARES // 2 if search.shop.has_setups else SHARES
