"""Settles whether a header such as Oven (h) is a machine's whole name, or a name and a unit."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from fjsp_desktop.document.findings import Finding, note
from fjsp_desktop.document.sheets import PROCESSING
from fjsp_desktop.document.values import split_names
from fjsp_desktop.formats.reading.frame import Frame
from fjsp_desktop.formats.reading.headers import Heading, header_text, seems_to_give_a_unit

_LETTER = re.compile(r"[(\[]([hms])[)\]]$", re.IGNORECASE)


def with_machines_settled(frames: dict[str, Frame], findings: list[Finding]) -> dict[str, Frame]:
    """The cells that name machines decide for Processing, and Processing decides for the other sheets."""
    if not any(_remarked(frame) for frame in frames.values()):
        return frames
    names = {name.casefold() for frame in frames.values() for name in _mentioned(frame)}
    if routes := frames.get(PROCESSING.name):
        settled = with_whole_names(routes, names)
        findings += _doubts(routes, settled, names)
        names = {heading.name.casefold() for _, heading in _machines(settled)}
    return {title: with_whole_names(frame, names) for title, frame in frames.items()}


def with_whole_names(frame: Frame, names: Collection[str]) -> Frame:
    """A header that is one of `names`, which are case folded, gives no unit."""
    headings = list(frame.headings)
    for position, heading, header in _remarked(frame):
        if header.casefold() in names and frame.mapping is None:
            # A row of units has agreed with the bracket, or the header would be whole already.
            headings[position] = replace(heading, name=header) if frame.units_row else Heading(header)
    return replace(frame, headings=headings)


def _machines(frame: Frame) -> list[tuple[int, Heading]]:
    return [
        (at, head) for at, head in enumerate(frame.headings) if head and frame.sheet.is_machine(head.name)
    ]


def _remarked(frame: Frame) -> list[tuple[int, Heading, str]]:
    """The machines whose headers end in a bracket, with those headers."""
    found = ((at, heading, header_text(frame.header_cells[at])) for at, heading in _machines(frame))
    return [(at, heading, header) for at, heading, header in found if header.endswith((")", "]"))]


def _mentioned(frame: Frame) -> Iterator[str]:
    for column in frame.sheet.columns:
        # Routing's column defines the machines, where the others refer to them.
        names_machines = column.refers_to == "machine" or column.name == "Machine"
        if names_machines and (position := frame.position(column.name)) is not None:
            for cell in set(frame.values(position)):
                yield from split_names(header_text(cell))


def _doubts(found: Frame, settled: Frame, names: Collection[str]) -> Iterator[Finding]:
    """A note wherever the other reading is likely too, since it would give other times."""
    if found.mapping or found.units_row:
        return
    machines, remarked = _machines(found), _remarked(found)
    all_have_units = len(machines) > 1 and all(heading.unit for _, heading in machines)
    letters = [match[1] for *_, header in remarked if (match := _LETTER.search(header))]
    all_have_one_letter = len(letters) == len(machines) > 1 and len(set(letters)) == 1
    for position, heading, header in remarked:
        if settled.headings[position] != heading:
            message = (
                f"{header} is read as a machine's whole name, since another sheet calls it that."
                f" If its times are in {heading.unit}, call it {heading.name} there."
            )
        elif heading.name.casefold() in names:
            continue
        elif not heading.unit and seems_to_give_a_unit(header):
            message = (
                f"{header} is read as a machine's whole name, since its bracket tells it from another."
                f" If it is not a machine, head it # {header}."
            )
        elif not _LETTER.search(header):
            continue
        elif heading.unit and not all_have_units:
            message = (
                f"{header} is read as {heading.name}, with times in {heading.unit}."
                f" If {header} is its whole name, list it under From on Transport."
            )
        elif not heading.unit and all_have_one_letter:
            message = f"{header} is read as a machine's whole name. For a unit, write (s), (min) or (h)."
        else:
            continue
        yield note(message, found.grid.cell(found.header_row, position))
