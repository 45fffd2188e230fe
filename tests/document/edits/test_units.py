from dataclasses import replace
from datetime import timedelta

import pytest

from fjsp_desktop.document import sheets
from fjsp_desktop.document.document import Document
from fjsp_desktop.document.edits.cells import set_cells
from fjsp_desktop.document.edits.units import converted, has_times, with_unit
from fjsp_desktop.document.furniture import furniture_plant
from solver import check
from tests.document.edits.joinery import START, column, joinery, planned_joinery, table


def without_costs(problem):
    jobs = tuple(replace(job, earliness_penalty=0, tardiness_penalty=0) for job in problem.jobs)
    return replace(problem, jobs=jobs, ticks_per_unit=1)


@pytest.mark.parametrize("unit", ["s", "h"])
@pytest.mark.parametrize("project", [joinery, furniture_plant])
def test_converting_keeps_every_time_to_the_second(project, unit):
    before = project()
    assert without_costs(converted(before, unit).checked_problem()) == without_costs(before.problem)


def test_converting_keeps_the_cost_of_being_late():
    before = set_cells(planned_joinery(), "Jobs", {(0, sheets.JOBS.headers.index("Due by")): 12})
    after = converted(before, "h")
    costs = [check(each.problem, each.previous).plan.objectives.penalty for each in (before, after)]
    assert costs == pytest.approx([150, 150])


def test_converting_back_gives_the_numbers_that_were_typed():
    before = furniture_plant()
    assert converted(converted(before, "h"), "min").table("Processing") == before.table("Processing")


def test_a_moment_that_would_look_like_an_excel_date_becomes_the_date_that_it_means():
    document = converted(set_cells(joinery(), "Downtime", {(1, 2): 775}), "s")
    assert column(document, "Downtime", "To") == [660 * 60, START + timedelta(minutes=775)]


def test_giving_a_unit_keeps_how_setups_are_shared():
    document = Document.of(
        table(sheets.PROCESSING, "Job, Step, M1", ("J1", 1, 5)),
        table(sheets.SETUP, "Job, Step, M1", ("J1", 1, 2)),
    )
    assert has_times(document)
    assert not has_times(Document.blank())
    assert with_unit(document, "min").setting("Setup per") == "job"
