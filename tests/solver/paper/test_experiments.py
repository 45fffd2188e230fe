"""The arithmetic of the benchmarks that repeat the paper's experiments."""

import pytest

from fjsp_desktop.formats import load
from tests.benchmarks.due_windows import due_window, timed
from tests.benchmarks.taguchi import trends
from tests.shops import PAPER_TIMES


def test_a_due_window_follows_equations_22_and_23():
    # J1's longest setup and processing are 8, 13 and 9.
    assert due_window(PAPER_TIMES[0], theta=1.2, interval=10) == (26, 36)


def test_the_generator_adds_setups_transport_and_windows(tmp_path):
    (tmp_path / "two.fjs").write_text("2 2\n2 2 1 8 2 4 1 1 12\n1 1 2 8\n")
    problem = timed(load(tmp_path / "two.fjs"), theta=(2, 2), interval=5).checked_problem()
    unit = problem.ticks_per_unit
    drawn = [option.setup for operation in problem.operations for option in operation.options]
    assert all(
        unit <= time <= 6 * unit for time in (*drawn, problem.transport[0][1], problem.transport[1][0])
    )
    second = problem.jobs[1]
    assert (second.due_by, second.due_by - second.due_from) == (2 * (8 * unit + drawn[-1]), 5 * unit)


def test_the_papers_table_5_gives_its_trends():
    means = trends([0.2949, 0.5545, 0.2949, 0.5545, 0.6176, 0.5545, 0.8645, 0.2949, 0.5545])
    assert means["evaporation"] == pytest.approx([0.3814, 0.5755, 0.5713], abs=1e-4)
    assert means["mutation"] == pytest.approx([0.5713, 0.4890, 0.4680], abs=1e-4)
    assert means["pheromone_weight"] == pytest.approx([0.3814, 0.5545, 0.5923], abs=1e-4)
