"""Leads someone new from an empty project to their first plan, one step at a time."""

from typing import NamedTuple

from fjsp_desktop.document.document import Document

ADD_MACHINES, PLAN = "Add machines…", "Plan (F5)"
_TIMES = {None: "time", "s": "seconds", "min": "minutes", "h": "hours"}


class Advice(NamedTuple):
    """`button` is one of the above, or "Go to" a sheet."""

    words: str
    button: str = ""


def advice(document: Document, sheet: str) -> Advice | None:
    """What to do next. A project that has been planned needs none."""
    if document.planning:
        return None
    to_processing = "Go to Processing" if sheet != "Processing" else ""
    if not document.machines:
        words = "Step 1 of 3: name your machines. Or paste your Processing table, with its header row."
        return Advice(words, ADD_MACHINES)
    steps = document.table("Processing").records
    if not any(machine in step for step in steps for machine in document.machines):
        return Advice(
            "Step 2 of 3: in Processing, type a row for each step of a product. Put the product's name under"
            f" Job, and the {_TIMES[document.timebase.unit]} for one piece under each machine"
            " that can do the step.",
            to_processing,
        )
    if not document.table("Jobs").rows and document.timebase.unit:
        if not document.timebase.dated:
            words = "Each route is planned as one job. For orders with due dates, first set a Plan start."
            return Advice(words, "Go to Settings" if sheet != "Settings" else "")
        if sheet == "Jobs":
            return Advice("Step 3 of 3: type a row for each order: its number, Product, Quantity and Due by.")
        return Advice(
            "Step 2 of 3: add a row for each further step and product. Then list your orders.", "Go to Jobs"
        )
    if document.source.path is None:
        return Advice("Once your orders are in, plan. Shifts, setups and the rest can come later.", PLAN)
    return None
