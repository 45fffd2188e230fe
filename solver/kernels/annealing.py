"""Simulated annealing on a weighted sum of the scores."""

import math

from solver.kernels.building import Site
from solver.kernels.compiling import Array, inlined, kernel, subroutine
from solver.kernels.harvest import Harvest, gather
from solver.kernels.moves import propose
from solver.kernels.network import Network, first_stale, keep, link, reorder, retime, undo
from solver.kernels.random import below, uniform
from solver.kernels.shop import Shop
from solver.kernels.sorting import sort_by
from solver.kernels.timing import CRITICAL_WORKLOAD, MISS, TOTAL_WORKLOAD, Timetable, score, time_in_order


@inlined
def _cost(shop: Shop, table: Timetable, network: Network, weights: Array) -> float:
    table.scores[MISS] = network.change[0].miss
    score(shop, table)
    cost = 0.0
    for index in range(MISS + 1):
        cost += weights[index] * table.scores[index]
    return cost


@inlined
def _load_cost(table: Timetable, network: Network, weights: Array) -> float:
    critical = 0
    for machine in range(len(table.load)):
        critical = max(critical, table.load[machine])
    return weights[TOTAL_WORKLOAD] * network.change[0].total_load + weights[CRITICAL_WORKLOAD] * critical


@subroutine
def _sort(shop: Shop, table: Timetable, network: Network, site: Site) -> None:
    """Moves find their neighbours in time through the order, so it is sorted now and then."""
    for position in range(len(table.order)):
        operation = table.order[position]
        step = shop.operations[operation]
        key = max(table.start[operation], site.keys[table.before[operation]])
        for index in range(step.first_predecessor, step.first_successor):
            key = max(key, site.keys[shop.links[index]])
        site.keys[operation] = key
    sort_by(table.order, site.keys, site.spare)
    for position in range(len(table.order)):
        network.nodes[table.order[position]].position = position


@kernel
def anneal(
    shop: Shop,
    table: Timetable,
    network: Network,
    site: Site,
    harvest: Harvest,
    movable: Array,
    weights: Array,
    heat: float,
    effort: int,
    mix: Array,
    rng: Array,
) -> tuple[int, int, int]:
    time_in_order(shop, table)
    link(shop, table, network, movable)
    change = network.change[0]
    cost, load_cost = _cost(shop, table, network, weights), _load_cost(table, network, weights)
    gather(shop, table, harvest, cost)
    evaluations = accepted = proposals = until_sort = 0
    while effort > 0:
        if until_sort <= 0:
            _sort(shop, table, network, site)
            until_sort = len(table.order) // 4 + 10
        miss = change.miss
        propose(shop, table, network, movable[below(rng, len(movable))], mix, rng)
        effort -= 5 + 15 * change.relocations
        if change.relocations == 0:
            continue
        proposals += 1
        allowance = -heat * math.log(uniform(rng))
        new_load_cost = _load_cost(table, network, weights)
        if (miss or new_load_cost - load_cost <= mix[9] * allowance + mix[10] * heat) and reorder(
            shop, table, network
        ):
            retime(shop, table, network, first_stale(network), len(table.order))
            effort -= change.retimings + (max(0, change.high - change.low) + len(shop.jobs)) // 4
            evaluations += 1
            new_cost = _cost(shop, table, network, weights)
            if new_cost - cost <= allowance:
                if new_cost != cost:
                    gather(shop, table, harvest, new_cost)
                cost, load_cost = new_cost, new_load_cost
                keep(network)
                accepted += 1
                until_sort -= 1
                continue
        undo(shop, table, network, miss)
    time_in_order(shop, table)
    return evaluations, proposals, accepted
