import numpy as np
import pytest

from fjsp_desktop.formats.comparison.tables import summary
from solver.compare import Comparison, Run


def comparison(**fronts):
    """Each algorithm's front for each seed. Only the makespan and the penalty vary."""
    return Comparison(
        tuple(
            Run(algorithm, seed, 2.0, 1, np.array([(x, 7, 7, y) for x, y in front], float), ())
            for algorithm, runs in fronts.items()
            for seed, front in enumerate(runs)
        )
    )


def tables(**study):
    return {figures.title: figures.rows for figures in summary(study)}


BETTER = comparison(iaco=[[(0, 0)], [(0, 2), (2, 0)]], iga=[[(2, 2)], [(1, 1)]])
EQUAL = comparison(iaco=[[(1, 1)]], iga=[[(1, 1)]])


def test_figures_are_means_over_the_runs():
    found = tables(one=BETTER)
    volume = 1.1**2 * (1.1**2 + 0.21) / 2
    assert found["Means"][0] == ("one", "iaco", 2, pytest.approx(volume), 1.5, 0, 7, 7, 0, 2)
    assert found["Set coverage"] == [("one", "iaco", "iga", 0.5, 0)]
    assert list(found) == ["Means", "Set coverage"]


def test_wins_are_counted_over_the_files_and_a_tie_counts_for_both():
    found = tables(one=BETTER, two=BETTER, three=EQUAL)
    assert found["Files won"] == [("iaco", 3, 3, 3, 3, 3, 3), ("iga", 1, 1, 1, 3, 3, 1)]
    assert found["Files won on set coverage"] == [("iaco", "iga", 2, 0, 1)]


def test_one_algorithm_has_only_its_means():
    alone = comparison(iga=[[(1, 1)]])
    assert list(tables(one=alone, two=alone)) == ["Means"]
