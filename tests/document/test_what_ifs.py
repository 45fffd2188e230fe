from datetime import datetime

import pytest

from fjsp_desktop.document import what_ifs
from tests.document.joinery import MARKUP, MONDAY, joinery

HOUR, WEEK = 3600, 7 * 86_400


@pytest.mark.parametrize(
    ("now", "day"), [(MONDAY, 6), (datetime(2027, 3, 6, 6), 6), (datetime(2027, 3, 6, 7), 13)]
)
def test_the_next_saturday_shift_has_not_begun(now, day):
    assert what_ifs.next_saturday(now) == (datetime(2027, 3, day, 6), datetime(2027, 3, day, 14))


@pytest.mark.parametrize(("machine", "hours"), [(None, [88, 88]), ("Router", [80, 88])])
def test_overtime_adds_working_hours(machine, hours):
    document = what_ifs.with_period(joinery(), "Overtime", machine, *what_ifs.next_saturday(MONDAY))
    assert [each.calendar.worked(0, WEEK) / HOUR for each in document.problem.machines] == hours


def test_a_period_must_have_a_length():
    with pytest.raises(ValueError, match="end after it begins"):
        what_ifs.with_period(joinery(), "Downtime", None, 5, 5)


def test_a_rush_order_follows_its_product_and_is_dear_to_delay():
    rush = what_ifs.with_rush_order(joinery(), "Rush", "WO-10", 3, 20).problem.jobs[-1]
    assert (rush.name, rush.due_by, rush.tardiness_penalty) == ("Rush", 20 * HOUR, 50)
    assert rush.operations[0].options[0].processing == 12 * HOUR


def test_a_rush_order_leaves_the_others_where_there_was_no_jobs_sheet():
    document = joinery(dated=False)
    document = document.with_table(document.table("Jobs").with_rows([]))
    jobs = what_ifs.with_rush_order(document, "Rush", "WO-9", 1, 5).problem.jobs
    assert [job.name for job in jobs] == ["WO-9", "WO-10", MARKUP, "Rush"]


@pytest.mark.parametrize("name", ["", "wo-9"])
def test_a_rush_order_needs_a_name_of_its_own(name):
    with pytest.raises(ValueError, match="name"):
        what_ifs.with_rush_order(joinery(), name, "WO-9", 1, 5)
