from solver import Calendar, lower_bounds
from tests.shops import HOUR, daily, job, shop, step


def test_a_job_takes_at_least_its_quickest_route_and_is_late_if_that_is():
    route = job("A", step({0: 3, 1: 5}, wait_after=2), step({1: 4}), release=1, due_by=8)
    assert lower_bounds(shop(route)) == (10, 7, 4, 10)


def test_a_bottleneck_counts_with_the_least_before_and_after_it():
    jobs = (job(name, step({0: 1}), step({1: 5}), step({2: 2})) for name in "ABC")
    assert lower_bounds(shop(*jobs))[:3] == (18, 24, 15)


def test_work_shared_by_a_group_is_rounded_up_to_what_a_load_can_be():
    assert lower_bounds(shop(*(job(name, step({0: 10, 1: 10})) for name in "ABC")))[:3] == (20, 30, 20)


def test_each_tooling_is_set_up_once_and_parts_must_travel():
    route = job("A", step({0: 1}, setup=3), step({1: 1}, setup=5))
    assert lower_bounds(shop(route, transport=((0, 4), (9, 0)))).total_workload == 9


def test_shifts_stretch_the_makespan():
    jobs = (job(name, step({0: 5 * HOUR})) for name in "AB")
    problem = shop(*jobs, calendars={0: Calendar(daily(8, 16))}, ticks_per_unit=HOUR)
    assert lower_bounds(problem).makespan == 34
