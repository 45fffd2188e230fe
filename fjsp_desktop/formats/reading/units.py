"""Reads the row of units that some tables have under their headers."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from fjsp_desktop.document.sheets import SETTINGS, Kind, Sheet
from fjsp_desktop.document.values import Value, narrowed
from fjsp_desktop.formats.reading.headers import Heading, header_text, heading_in, key, measured

_BRACKETED = re.compile(r"[(\[] ?(.*?) ?[)\]]")
_CLOCK = re.compile(r"h{1,2}:mm(:ss)?", re.IGNORECASE)
_OTHER_UNITS = re.compile(
    r"pcs?\.?|pieces?|ea|each|units?|qty|no\.?|nr\.?|#|number|d|days?|weeks?|date( ?(/|and|&)? ?time)?|time"
    r"|[dmyhs]{1,4}([-./: ][dmyhs]{1,4})+|([€$£]|[a-z]{3,4})? ?(/|per) ?[a-z]+|[€$£]|eur|usd|gbp",
    re.IGNORECASE,
)
_LABELS = ("", "unit", "units", "uom", "timeunit", "text", "name", "id", "no", "nr")


def with_units(
    sheet: Sheet, headings: Sequence[Heading | None], headers: Sequence[Value], row: Sequence[Value]
) -> list[Heading | None] | None:
    """The headings with the units that `row` gives them, or None if it is not a row of units.

    It is one only if it could not be data: it names nothing, and has units where numbers or dates belong.
    """
    if sheet is SETTINGS:
        return None
    result, has_units = list(headings), False
    for position, (heading, header, cell) in enumerate(zip_longest(headings, headers, row)):
        # A header that is merged down both rows comes twice.
        if heading is None or cell == header or not (text := narrowed(header_text(cell))):
            continue
        kind, bracketed = sheet.column(heading.name).kind, _BRACKETED.fullmatch(text)
        unit = bracketed[1] if bracketed else text
        if kind in (Kind.OWN, Kind.TEXT) or not unit.strip("-–"):
            continue
        if kind in (Kind.NAME, Kind.NAMES):
            if key(unit) not in _LABELS:
                return None
        elif measured(heading.name, unit) or _OTHER_UNITS.fullmatch(unit) or (bracketed and unit.isalpha()):
            result[position], has_units = _in_unit(sheet, heading, header_text(header), unit), True
        else:
            return None
    return result if has_units else None


def _in_unit(sheet: Sheet, heading: Heading, header: str, unit: str) -> Heading:
    if _CLOCK.fullmatch(unit):  # Such times say their own unit.
        return heading
    below = heading_in(sheet.column(heading.name), unit)
    if heading.unit in (None, below.unit) or below.unit is None:
        return Heading(
            heading.name, below.unit or heading.unit, below.per or heading.per, below.doubt or heading.doubt
        )
    if sheet.is_machine(heading.name):  # Oven (h) over min is the name of a machine.
        return replace(below, name=header)
    return replace(heading, doubt=f"{heading.unit} and {below.unit}")
