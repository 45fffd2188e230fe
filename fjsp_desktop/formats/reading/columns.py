"""Checks a table's header row: each column once, none lost, and none mistaken for another."""

from difflib import get_close_matches

from fjsp_desktop.document.findings import Finding, error, note
from fjsp_desktop.document.sheets import JOBS, MAX_MACHINES, PROCESSING, ROUTING, SETTINGS
from fjsp_desktop.document.values import Unreadable
from fjsp_desktop.formats.reading.frame import Frame
from fjsp_desktop.formats.reading.grid import FileError
from fjsp_desktop.formats.reading.headers import declared_name, header_text, key

_SUMS = ("total", "totals", "sum", "average")


def column_positions(frame: Frame, findings: list[Finding]) -> dict[str, int]:
    """Where each column is in the grid, by the header that its table gives it."""
    positions: dict[str, int] = {}
    for position, heading in enumerate(frame.headings):
        if heading is None:
            continue
        first = positions.setdefault(heading.name, position)
        cell = frame.grid.cell(frame.header_row, position)
        if heading.doubt:
            message = (
                f"{heading.name} is in “{heading.doubt}”, which is not understood. Give it in s, min or h."
            )
            findings.append(error(message, cell))
        if position < len(frame.header_cells) and isinstance(
            header := frame.header_cells[position], Unreadable
        ):
            findings.append(error(header.complaint, cell))
        if first == position or list(frame.values(position)) in ([], list(frame.values(first))):
            continue
        if heading.name in frame.sheet.headers or frame.sheet.is_machine(heading.name):
            message = f"Two columns are both {heading.name}. Rename or remove one."
            findings.append(error(message, frame.grid.cell(frame.header_row, first), cell))
        else:
            positions[f"{heading.name} ({position + 1})"] = position
    if (machines := sum(map(frame.sheet.is_machine, positions))) > MAX_MACHINES:
        raise FileError(f"{frame.grid.title} has {machines:,} machines, and the limit is {MAX_MACHINES}.")
    if frame.mapping is None and frame.sheet is not SETTINGS:
        findings += _headless(frame)
        findings += filter(None, (_mistaken(frame, name, position) for name, position in positions.items()))
    return positions


def _headless(frame: Frame) -> list[Finding]:
    """Cells under no header. Among the machines, or past a CSV's last header, something has gone astray."""
    headed = [position for position, heading in enumerate(frame.headings) if heading]
    findings: list[Finding] = []
    for position, found in sorted(_loose_cells(frame).items()):
        cells = [frame.grid.cell(row, position) for row, _ in found]
        numeric = any(text[0].isdigit() for _, text in found)
        if frame.grid.delimited and position > headed[-1]:
            message = "There are more cells than headers. Put quotes round a cell that holds the separator."
            return [*findings, error(message, *cells)]
        if numeric and frame.sheet.per_machine and headed[0] < position <= headed[-1] + 1:
            findings.append(
                error("These times have no header. Name their machine, or head them with #.", *cells)
            )
        else:
            findings.append(note("These cells have no header, so they are not read.", *cells))
    return findings


def _loose_cells(frame: Frame) -> dict[int, list[tuple[int, str]]]:
    """By column, the row and text of each."""
    width = len(frame.headings)
    gaps = [position for position, heading in enumerate(frame.headings) if heading is None]
    loose: dict[int, list[tuple[int, str]]] = {}
    for row in frame.filled_rows:
        cells = frame.grid.rows[row]
        for position in (*gaps, *range(width, len(cells))):
            if (
                position < len(cells)
                and cells[position] is not None
                and (text := header_text(cells[position]))
            ):
                loose.setdefault(position, []).append((row, text))
    return loose


def _mistaken(frame: Frame, name: str, position: int) -> Finding | None:
    """A note on a column that looks as if it were meant to be another."""
    if name.startswith("#") or (frame.sheet.per_machine and frame.sheet is not PROCESSING):
        return None
    remark = _as_machine(frame, name, position) if name in frame.sheet.headers else _as_declared(frame, name)
    return note(remark, frame.grid.cell(frame.header_row, position)) if remark else None


def _as_machine(frame: Frame, name: str, position: int) -> str:
    header, column = header_text(frame.header_cells[position]), frame.sheet.column(name)
    if frame.sheet is not PROCESSING or column.required or key(header).startswith(key(name)):
        return ""
    numeric = header_text(next(frame.values(position), None))[:1].isdigit()
    return f"{header} is read as {name}. If it is a machine, give it another name." if numeric else ""


def _as_declared(frame: Frame, name: str) -> str:
    role = "is read as a machine" if frame.sheet.per_machine else "does not affect the plan"
    absent = {key(header): header for header in frame.sheet.headers if header not in frame.declared}
    if close := get_close_matches(key(name)[:40], absent, 1, 0.8):
        return f"{name} {role}. If it is {absent[close[0]]}, give it that header."
    rival = declared_name(frame.sheet, name)
    if (
        rival
        and (at := frame.position(rival)) is not None
        and (used := header_text(frame.header_cells[at])) != rival
    ):
        return f"{used} is read as {rival}, and {name} {role}."
    if frame.sheet is ROUTING and (of_orders := declared_name(JOBS, name)):
        return f"{name} {role}. An order's {of_orders} belongs on Jobs."
    if frame.sheet is PROCESSING and (
        key(name) in _SUMS or any(declared_name(each, name) for each in (JOBS, ROUTING))
    ):
        return f"{name} {role}. If it is not one, head it # {name}."
    return ""
