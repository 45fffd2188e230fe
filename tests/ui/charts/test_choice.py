import numpy as np
import pytest
from PySide6.QtCore import QLocale

from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.ui import text
from fjsp_desktop.ui.charts.choice import Choice
from fjsp_desktop.ui.charts.columns import natural
from fjsp_desktop.ui.charts.measures import measured
from fjsp_desktop.ui.charts.tally import Tally
from tests.document.joinery import planned

FIGURES = np.array([(7, 13, 7, 0, 0, 2), (12, 12, 12, 20, 2, 3), (9, 14, 9, 5, 1, np.nan)])


def choice(chosen=0, priorities=None, limits=()):
    return Choice(*measured(Timebase("h"), FIGURES), FIGURES[:, :4], {}, chosen, 0, priorities, dict(limits))


def test_times_are_in_hours_and_counts_are_not():
    measures, values = measured(Timebase("min"), [(90, 600, 60, 75, 3, 30)])
    assert [each.amount(value) for each, value in zip(measures, values[0], strict=True)] == [
        "1.5 h", "10 h", "1 h", "75", "3", "0.5 h",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("hours", "digits"),
    [
        ((81.34, 102.91), ["81,3", "102,9"]),
        ((81.341, 81.512), ["81,34", "81,51"]),
        ((1200.4, 1300.2), ["1.200", "1.300"]),
    ],
)
def test_there_are_enough_decimals_to_tell_plans_apart(hours, digits):
    QLocale.setDefault(QLocale("de_DE"))
    (measure,), values = measured(Timebase("h"), np.array(hours)[:, None])
    assert list(map(measure.digits, values[:, 0])) == digits


def test_a_half_is_rounded_as_in_the_key_figures():
    timebase = Timebase("min")
    (measure,), values = measured(timebase, [[3111], [3300]])
    assert measure.amount(values[0, 0]) == text.objective(timebase, "makespan", 3111)


def test_a_limit_admits_a_plan_that_just_meets_it_or_is_not_yet_counted():
    assert choice(limits={0: 9}).within.tolist() == [True, False, True]
    assert choice(limits={5: 2}).within.tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("priorities", "limits", "plan"),
    [
        (None, {}, 0),
        (None, {1: 12}, 1),
        (None, {1: 11}, None),
        ((0, 1, 0, 0), {}, 1),
        ((0, 1, 0, 0), {4: 1}, 0),
    ],
)
def test_the_recommended_plan_is_the_best_within_the_limits(priorities, limits, plan):
    assert choice(priorities=priorities, limits=limits).recommended == plan


def test_the_verdict_names_what_is_gained_and_what_is_given_up():
    assert choice(chosen=1).verdict() == (
        "Plan 2, against the recommended plan 1",
        "Better: total work −1 h. Worse: time to finish +5 h, busiest machine +5 h, "
        "due date penalty +20, late orders +2, setup time +1 h.",
    )
    assert "setup" not in choice(chosen=2).verdict()[1]


def test_a_tally_out_of_time_goes_on_where_it_stopped():
    planning, tally = planned().planning, Tally(seconds=0)
    counts = [tally.count(planning.plans, planning.points, first=[2]) for _ in range(3)]
    assert [np.isnan(each[:, 0]).tolist() for each in counts[:2]] == [
        [True, True, False],
        [False, True, False],
    ]
    assert counts[2].tolist() == [[0, 2], [2, 3], [1, 1]]
    assert tally.count([], planning.points[::-1], first=[]).tolist() == [[1, 1], [2, 3], [0, 2]]


def test_names_sort_by_the_numbers_in_them():
    assert sorted(["WO-10", "wo-9", "12", "2", "Alpha"], key=natural) == ["Alpha", "wo-9", "WO-10", "2", "12"]
