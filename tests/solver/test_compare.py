from threading import Event

import numpy as np

from solver import Stop, solve
from solver.compare import Comparison, Run, compare
from tests.shops import paper_shop

RIVALS = ("nsga2", "iga")


def run(algorithm, seed, *values):
    return Run(algorithm, seed, 1.0, 1, np.array([[value, 9 - value, value, 0.0] for value in values]), ())


def test_every_algorithm_runs_on_a_seed_before_the_next_seed():
    counts, shares = [], []
    comparison = compare(
        paper_shop(),
        RIVALS,
        [4, 5],
        Stop(iterations=2),
        threads=1,
        on_progress=shares.append,
        on_run=lambda so_far: counts.append(len(so_far.runs)),
    )
    assert [(each.algorithm, each.seed) for each in comparison.runs] == [
        (algorithm, seed) for seed in (4, 5) for algorithm in RIVALS
    ]
    assert counts == [1, 2, 3, 4]
    assert shares == sorted(shares)
    assert 0.75 <= shares[-1] <= 1
    alone = solve(paper_shop(), Stop(iterations=2), 5, algorithm="iga", max_plans=0)
    assert np.array_equal(comparison.runs[-1].points, alone.points)


def test_cancelling_keeps_only_the_finished_runs():
    cancel = Event()
    comparison = compare(paper_shop(), RIVALS, [0], Stop(None, 2, cancel), on_run=lambda _: cancel.set())
    assert comparison.algorithms == ("nsga2",)


def test_coverage_pairs_the_runs_of_one_seed():
    worse = Run("b", 0, 1.0, 1, np.array([[1.0, 9, 1, 0], [0, 9, 0, 0]]), ())
    comparison = Comparison((run("a", 0, 1), worse, run("a", 1, 0)))
    assert (comparison.coverages("a", "b"), comparison.coverages("b", "a")) == ([0.5], [0])


def test_a_run_knows_its_best_values_and_its_number_of_plans():
    assert (run("a", 0, 2, 5).best, run("a", 0, 2, 5).plans) == ((2, 4, 2, 0), 2)


def test_a_comparison_without_runs_has_no_hypervolumes():
    assert Comparison(()).hypervolume == {}
