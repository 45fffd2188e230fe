"""The things that the chart can light up: an order's route, and a chain of causes."""

from collections.abc import Sequence
from itertools import pairwise

from fjsp_desktop.ui.gantt.easel import Emphasis
from solver import Problem


def route_links(problem: Problem, job: int) -> tuple[tuple[int, int], ...]:
    """Every way of a part into, through and out of an order."""
    route = problem.routes[job]
    inward = [(earlier, step) for step in route for earlier in problem.predecessors[step]]
    return (*inward, *((route[-1], later) for later in problem.successors[route[-1]]))


def of_route(problem: Problem, job: int, operation: int | None) -> Emphasis:
    links = route_links(problem, job)
    lit = (*problem.routes[job], *(end for link in links for end in link))
    return Emphasis(lit, links, job, operation)


def of_chain(backwards: Sequence[int], job: int | None, operation: int | None) -> Emphasis:
    return Emphasis(tuple(backwards), tuple(pairwise(backwards[::-1])), job, operation)
