"""The yardstick for `tours`: the same ants, in a shop that knows only processing, setup and transport."""

from typing import NamedTuple

import numba
import numpy as np

from solver.kernels.compiling import inlined
from solver.kernels.harvest import copy
from solver.kernels.paper.ants import appeal, is_better
from solver.kernels.paper.choices import join_queue, leave_queue, spin
from solver.kernels.paper.pheromone import end_round, lay
from solver.kernels.random import uniform
from solver.kernels.references import by_reference


@by_reference
class Floor(NamedTuple):
    free: np.ndarray
    last_job: np.ndarray
    load: np.ndarray
    scores: np.ndarray


def new_floor(shop):
    return Floor(*np.zeros((3, len(shop.machines)), np.int64), np.zeros(5))


@numba.njit(_nrt=False, error_model="numpy")
def send_bare_ants(shop, assignment, floor, colony, habits, tours, random):
    for number in range(tours):
        if number and number % habits.ants == 0:
            lay(colony.trails, colony.best_tour, habits.elite_deposit)
            end_round(colony.trails, habits.evaporation, habits.pheromone_weight)
        _walk(shop, assignment, floor, colony, habits, random)
        lay(colony.trails, colony.tour, habits.deposit)
        if is_better(floor.scores, colony.best_scores, colony.objective):
            copy(colony.tour, colony.best_tour)
            copy(floor.scores, colony.best_scores)


@inlined
def _walk(shop, assignment, floor, colony, habits, random):
    choices, makespan, penalty = colony.choices, 0, 0.0
    for each in range(len(floor.free)):
        floor.free[each], floor.last_job[each], floor.load[each] = 0, -1, 0
    for each in range(len(shop.jobs)):
        _offer(shop, assignment, choices, each, shop.jobs[each].first)
        choices.offers[each].ready = 0
        _weigh(shop, floor, choices, habits, each)
    for position in range(len(colony.tour)):
        job = spin(choices, colony.trails.attraction[position], uniform(random))
        offer, due = choices.offers[job], shop.jobs[job]
        machine, work = offer.machine, shop.options[offer.option].processing
        setup = _setup(shop, floor, offer, job)
        end = max(offer.ready, floor.free[machine] + setup) + work
        colony.tour[position], floor.free[machine], floor.last_job[machine] = job, end, job
        floor.load[machine] += setup + work
        leave_queue(choices, job)
        for waiting in range(choices.lengths[machine]):
            _weigh(shop, floor, choices, habits, choices.queues[machine, waiting])
        if offer.operation == due.last:
            makespan = max(makespan, end)
            penalty += due.earliness * max(0, due.due_from - end) + due.tardiness * max(0, end - due.due_by)
        else:
            _offer(shop, assignment, choices, job, offer.operation + 1)
            offer.ready = end + shop.transport[machine, offer.machine]
            floor.load[offer.machine] += offer.ready - end
            _weigh(shop, floor, choices, habits, job)
    floor.scores[0], floor.scores[1] = makespan, sum(floor.load)
    floor.scores[2], floor.scores[3] = max(floor.load), penalty


@inlined
def _offer(shop, assignment, choices, job, operation):
    offer = choices.offers[job]
    offer.operation, offer.option = operation, assignment[operation]
    offer.machine = shop.options[offer.option].machine
    join_queue(choices, job)


@inlined
def _setup(shop, floor, offer, job):
    return 0 if floor.last_job[offer.machine] == job else shop.options[offer.option].setup


@inlined
def _weigh(shop, floor, choices, habits, job):
    offer = choices.offers[job]
    gap = max(offer.ready - floor.free[offer.machine], _setup(shop, floor, offer, job))
    choices.appeal[job] = appeal(gap, habits)
