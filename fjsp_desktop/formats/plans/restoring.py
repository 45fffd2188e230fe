"""Brings a workbook's plans back, and checks what was done to its Schedule sheet in Excel."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.findings import Finding, note
from fjsp_desktop.document.planning import Baseline, Planning, rebased
from fjsp_desktop.formats import titles
from fjsp_desktop.formats.plans import schedule, store
from fjsp_desktop.formats.plans.schedule import Schedule, read_schedule
from fjsp_desktop.formats.reading.grid import Grid
from solver import check

EDITED = "Edited in Excel"


def with_plans(document: Document, outputs: Mapping[str, Grid]) -> Document:
    stored, baselines, notes = _stored(document, outputs.get(titles.PLAN_DATA))
    planning = stored if stored and stored.plans else None
    if grid := outputs.get(titles.SCHEDULE):
        sheet = read_schedule(grid, stored.timebase if stored else document.timebase, document.timebase)
        if sheet is None:
            needed = ", ".join(schedule.REQUIRED)
            notes.append(
                note(f"The sheet {grid.title} is not read as a plan, which needs the columns {needed}.")
            )
        elif sheet.placements or sheet.errors:
            planning = _reconciled(document, stored or Planning(sheet.timebase), sheet)
    source = replace(document.source, notes=(*document.source.notes, *notes))
    return replace(document, planning=planning, baselines=baselines, source=source)


def _stored(
    document: Document, grid: Grid | None
) -> tuple[Planning | None, tuple[Baseline, ...], list[Finding]]:
    data = store.Store.of(grid.rows if grid else ())
    planning, notes = None, []
    baselines: tuple[Baseline, ...] = ()
    try:
        planning = data.planning(document)
    except store.DamagedError:
        notes.append(
            note(f"The hidden sheet {titles.PLAN_DATA} was changed, so only the Schedule's plan is back.")
        )
    try:
        baselines = data.baselines()
    except store.DamagedError:
        notes.append(
            note(f"The hidden sheet {titles.PLAN_DATA} was changed, so the baselines cannot be read.")
        )
    return planning, baselines, notes


def _reconciled(document: Document, stored: Planning, sheet: Schedule) -> Planning:
    """The Schedule sheet has the last word on which plan is the chosen one."""
    as_saved = rebased(stored.placements(), stored.timebase, sheet.timebase)
    if stored.plans and not sheet.errors and Counter(as_saved) == Counter(sheet.placements):
        return stored
    changed = stored.inputs_changed or bool(stored.plans and replace(document, planning=stored).outdated)
    plan = None
    if document.problem and not sheet.errors:
        plan = check(document.problem, rebased(sheet.placements, sheet.timebase, document.timebase)).plan
    if plan is None:
        return Planning(
            sheet.timebase, schedule=sheet.placements, inputs_changed=changed, findings=sheet.errors
        )
    others = Planning(document.timebase, inputs_changed=changed) if changed or not stored.plans else stored
    planning = others.with_plan(plan, EDITED)
    if not stored.plans:
        return planning
    remark = "The Schedule sheet has been changed. It is back as the chosen plan, and has been checked."
    return replace(planning, findings=(note(remark),))
