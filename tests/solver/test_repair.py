import random
from dataclasses import replace

import pytest

from solver import Calendar, Pin, Placement, Progress, changes, check, repair
from tests.shops import job, random_plan, random_shop, shop, step, with_operations

A = job("A", step({0: 4, 1: 1}), due_by=8)
B = job("B", step({0: 3, 1: 1}), due_by=8)
B_THEN_A = [Placement("B", 1, "M1", 0, 0, 3), Placement("A", 1, "M1", 3, 3, 7)]


def test_repair_keeps_machines_and_order_and_shifts_times():
    plan = repair(shop(A, B, calendars={0: Calendar(downtime=((1, 3),))}), B_THEN_A)
    assert plan.placements() == [Placement("B", 1, "M1", 0, 0, 5), Placement("A", 1, "M1", 5, 5, 9)]
    assert changes(B_THEN_A, plan) == (0, ("A",), ())


def test_progress_can_bring_an_order_back_in_time():
    done = job("B", step({0: 3}, progress=Progress(0, 0, 1)))
    plan = repair(shop(replace(A, due_by=6), done, now=1), B_THEN_A)
    assert changes(B_THEN_A, plan) == (0, (), ("A",))


def test_a_rush_order_goes_ahead_and_a_patient_one_behind():
    rush, patient = job("Rush", step({0: 1}), due_by=1), job("Patient", step({0: 5}), due_by=50)
    plan = repair(shop(A, B, rush, patient), B_THEN_A)
    assert [row.job for row in plan.placements()] == ["Rush", "B", "A", "Patient"]
    assert changes(B_THEN_A, plan) == (0, (), ())


def test_a_new_order_fills_a_gap():
    slow = job("A", step({1: 6}), step({0: 2}))
    before = [Placement("A", 1, "M2", 0, 0, 6), Placement("A", 2, "M1", 6, 6, 8)]
    assert repair(shop(slow, job("New", step({0: 5}))), before).objectives.makespan == 8


def test_an_operation_leaves_a_machine_that_can_no_longer_do_it():
    for problem in (shop(A, job("B", step({1: 1}))), shop(A, job("B", step({0: 3, 1: 1}, pin=Pin(1))))):
        plan = repair(problem, B_THEN_A)
        assert plan.machine.tolist() == [0, 1]
        assert changes(B_THEN_A, plan).moved == 1


def test_work_that_no_longer_fits_before_a_pin_goes_behind_it():
    pinned = job("A", step({0: 4}, pin=Pin(0, 3)))
    assert repair(shop(pinned, B, now=1), B_THEN_A).start.tolist() == [3, 7]


def test_work_stays_behind_a_pin_that_it_followed():
    before = [Placement("A", 1, "M1", 10, 10, 14), Placement("B", 1, "M1", 14, 14, 17)]
    assert repair(shop(job("A", step({0: 4}, pin=Pin(0, 10))), B), before).placements() == before


def test_waiting_for_a_due_window_is_kept():
    before = [Placement("A", 1, "M1", 8, 8, 10)]
    assert repair(shop(job("A", step({0: 2}), due_from=10)), before).placements() == before


def test_one_operation_taken_to_the_front_is_one_move():
    problem = shop(*(job(name, step({0: 1})) for name in "ABCD"))
    before = [Placement(name, 1, "M1", at, at, at + 1) for at, name in enumerate("BCDA")]
    after = [Placement(name, 1, "M1", at, at, at + 1) for at, name in enumerate("ABCD")]
    assert changes(before, check(problem, after).plan).moved == 1


@pytest.mark.parametrize("seed", range(30))
def test_repair_of_a_random_shop_is_valid_and_moves_nothing(seed):
    rng = random.Random(seed)
    problem = random_shop(seed, jobs=6, pins=False)
    before = [row for row in random_plan(problem, rng).placements() if row.job != "J6"]
    slower = {index: {"wait_after": rng.randrange(9000)} for index in range(len(problem.operations))}
    problem = with_operations(problem, slower)
    plan = repair(problem, before)
    assert check(problem, plan.placements()).faults == ()
    assert changes(before, plan).moved == 0
