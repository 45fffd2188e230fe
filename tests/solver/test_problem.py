import pytest

from solver import Calendar, Job, Machine, Pin, Problem, ProblemError, Progress
from tests.shops import job, shop, step

ONE = step({0: 2})


def faults_of(*jobs, **details):
    with pytest.raises(ProblemError) as raised:
        Problem((Machine("Saw", details.pop("calendar", Calendar())), Machine("Drill")), jobs, **details)
    return raised.value.faults


@pytest.mark.parametrize(
    ("jobs", "rule"),
    [
        ((), "empty"),
        ((job("A", ONE), job("A", ONE)), "duplicate"),
        ((job("A"),), "no-steps"),
        ((Job("A", (ONE, ONE)),), "step-order"),
        ((job("A", ONE, due_from=5, due_by=4),), "due-window"),
        ((job("A", ONE, tardiness_penalty=-1),), "penalty"),
        ((job("A", ONE, after=(7,)),), "unknown-job"),
        ((job("A", step({})),), "no-machine"),
        ((job("A", step({5: 1})),), "unknown-machine"),
        ((job("A", step({0: -1})),), "time"),
        ((job("A", step({0: 1.5})),), "time"),
        ((job("A", step({0: 1}, pin=Pin(1))),), "pin-machine"),
        ((job("A", step({0: 1}, progress=Progress(1, 0))),), "progress-machine"),
        ((job("A", step({0: 1}, progress=Progress(0, 5, 4))),), "progress-backwards"),
        ((job("A", step({0: 1}, progress=Progress(0, 5, 11))),), "progress-future"),
        ((job("A", ONE, step({0: 1}, progress=Progress(0, 5))),), "progress-skipped"),
        (
            (job("A", step({0: 1}, progress=Progress(0, 1)), step({0: 1}, progress=Progress(0, 5, 6))),),
            "progress-overtaken",
        ),
    ],
)
def test_a_problem_that_cannot_work_is_refused(jobs, rule):
    assert [fault.rule for fault in faults_of(*jobs, now=10)] == [rule]


def test_every_cycle_of_after_is_named():
    afters = {"A": (1,), "B": (0,), "C": (2,), "D": (0,)}
    faults = faults_of(*(job(name, ONE, after=after) for name, after in afters.items()))
    assert sorted(sorted(fault.jobs) for fault in faults) == [[0, 1], [2]]


def test_a_step_whose_machines_are_never_open_long_enough_is_refused():
    (fault,) = faults_of(job("A", ONE), calendar=Calendar(shifts=(), overtime=((0, 1),)))
    assert "A step 1 can never be done: Saw" in fault.message


def test_a_job_may_be_listed_before_one_that_it_is_after():
    problem = shop(job("Table", ONE, after=(1,)), job("Top", ONE, ONE))
    assert problem.job_order == (1, 0)
    assert problem.predecessors == ((2,), (), (1,))
