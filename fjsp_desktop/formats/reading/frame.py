"""Finds a table on a sheet: its header row, and what each of its columns is."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from fjsp_desktop.document.sheets import PROCESSING, ROUTING, SETTINGS, TRANSPORT, Sheet
from fjsp_desktop.document.values import LOT, Value, cell_text
from fjsp_desktop.formats.reading.grid import Grid
from fjsp_desktop.formats.reading.headers import (
    TIMED,
    Heading,
    header_text,
    key,
    match_headers,
    setting_named,
    sheet_titled,
)
from fjsp_desktop.formats.reading.mapping import Mapping, remembered
from fjsp_desktop.formats.reading.units import with_units

_SEARCHED_ROWS = 50


@dataclass(frozen=True)
class Frame:
    """`headings` goes by the grid's columns, and has None where there is no header."""

    grid: Grid
    sheet: Sheet
    header_row: int
    headings: list[Heading | None]
    mapping: Mapping | None = None
    units_row: int | None = None

    @property
    def declared(self) -> set[str]:
        return {heading.name for heading in self.headings if heading} & set(self.sheet.headers)

    @property
    def complete(self) -> bool:
        return all(column.name in self.declared for column in self.sheet.columns if column.required)

    @cached_property
    def filled_rows(self) -> list[int]:
        """Those below the header and its units."""
        return self.grid.filled_rows[bisect_right(self.grid.filled_rows, self.units_row or self.header_row) :]

    @property
    def header_cells(self) -> list[Value]:
        return self.grid.rows[self.header_row] if self.header_row >= 0 else []

    def position(self, name: str) -> int | None:
        return next(
            (index for index, heading in enumerate(self.headings) if heading and heading.name == name), None
        )

    def values(self, position: int) -> Iterator[Value]:
        """What a column holds below its header, less the blanks."""
        rows = map(self.grid.rows.__getitem__, self.filled_rows)
        return (row[position] for row in rows if position < len(row) and row[position] is not None)

    def renamed(self, position: int, name: str) -> "Frame":
        return replace(
            self, headings=[*self.headings[:position], Heading(name), *self.headings[position + 1 :]]
        )


def top_rows(grid: Grid) -> list[int]:
    """The rows among which a header is looked for."""
    return grid.filled_rows[:_SEARCHED_ROWS]


def find_frame(grid: Grid, sheet: Sheet) -> Frame | None:
    """The row that names most of the sheet's columns is its header."""
    candidates = (Frame(grid, sheet, row, match_headers(sheet, grid.rows[row])) for row in top_rows(grid))
    best = None
    for frame in (_with_units_row(_with_numbered_operations(each)) for each in candidates if each.declared):
        if best is None or _score(frame) > _score(best) or _continues(best, frame):
            best = frame
    if sheet is SETTINGS and not (best and best.complete):
        return _bare_settings(grid)
    if sheet is TRANSPORT:
        return _bare_matrix(grid, best)
    return best


def find_route_frame(grid: Grid) -> Frame | None:
    """Routes come with one column for each machine or one row for each, whatever their sheet is called."""
    long, wide = find_frame(grid, ROUTING), find_frame(grid, PROCESSING)
    if long is None or long.complete:
        return long
    # Half of a routing is a routing that lacks a column, not a table of machines called Setup and Run time.
    titled_wide = sheet_titled(grid.title) == (PROCESSING, True)
    return long if long.declared & {"Machine", "Processing"} and not titled_wide else wide


def mapped_frame(grid: Grid, mapping: Mapping | None) -> Frame | None:
    """The table that has the mapping's headers or, given none, those of a remembered one."""
    for row in top_rows(grid):
        texts = [header_text(cell) for cell in grid.rows[row]]
        found = mapping or remembered(texts)
        if found is None:
            continue
        names = {key(header) or header: name for header, name in found.columns.items()}
        needed = {header for header, name in names.items() if name in found.target.headers}
        if needed and needed <= {key(text) or text for text in texts}:
            guesses = match_headers(found.target, texts)
            headings = [
                _matched(found, names.get(key(text) or text, guess.name), text, guess) if guess else None
                for text, guess in zip(texts, guesses, strict=True)
            ]
            frame = _with_units_row(Frame(grid, found.target, row, headings, found))
            return replace(frame, headings=[each and _with_defaults(found, each) for each in frame.headings])
    return None


def _matched(mapping: Mapping, name: str, header: str, guess: Heading) -> Heading | None:
    if not name:
        return None
    is_whole_name = name == header and mapping.target.is_machine(name)
    return Heading(name) if is_whole_name else Heading(name, guess.unit, guess.per)


def _with_defaults(mapping: Mapping, heading: Heading) -> Heading:
    """A unit in the file itself comes before the mapping's."""
    is_timed = mapping.target.column(heading.name).kind in TIMED
    is_processing = heading.name == "Processing" or mapping.target.is_machine(heading.name)
    return replace(
        heading,
        unit=heading.unit or (mapping.unit if is_timed else None),
        per=heading.per or (LOT if mapping.per_lot and is_processing else None),
    )


def _with_units_row(frame: Frame) -> Frame:
    for row in frame.filled_rows[:1]:
        if headings := with_units(frame.sheet, frame.headings, frame.header_cells, frame.grid.rows[row]):
            return replace(frame, headings=headings, units_row=row)
    return frame


def _score(frame: Frame) -> tuple[bool, int, bool]:
    return frame.complete, len(frame.declared), len(set(frame.headings) - {None}) > 1


def _continues(upper: Frame, lower: Frame) -> bool:
    """In a header of two rows, Job is merged down both and only the lower one names each machine."""
    if upper.units_row or lower.header_row != upper.header_row + 1 or _score(lower) != _score(upper):
        return False
    positions = [position for position in map(upper.position, upper.declared) if position is not None]
    return all(upper.header_cells[at : at + 1] == lower.header_cells[at : at + 1] for at in positions)


def _with_numbered_operations(frame: Frame) -> Frame:
    """Many exports call the step's number Operation."""
    if "Step" not in frame.sheet.headers or "Step" in frame.declared or "Job" not in frame.declared:
        return frame
    position = next(
        (index for index, cell in enumerate(frame.header_cells) if key(cell_text(cell)) == "operation"), None
    )
    if position is None:
        return frame
    if not cell_text(next(_with_units_row(frame).values(position), None)).strip().isdecimal():
        return frame
    headers = [*frame.header_cells[:position], "Step", *frame.header_cells[position + 1 :]]
    return replace(frame, headings=match_headers(frame.sheet, headers))


def _bare_settings(grid: Grid) -> Frame | None:
    """Settings with no header row: names in one column, and their values in the next."""
    for row in top_rows(grid):
        column = next(index for index, cell in enumerate(grid.rows[row]) if cell is not None)
        if setting_named(header_text(grid.rows[row][column])):
            return Frame(grid, SETTINGS, row - 1, [*[None] * column, Heading("Setting"), Heading("Value")])
    return None


def _bare_matrix(grid: Grid, found: Frame | None) -> Frame | None:
    """A matrix whose corner is blank, or says something else: its headers come again down its side."""
    rows = top_rows(grid)
    for place, row in enumerate(rows):
        if found and found.header_row <= row:
            break
        # The first machine is in the next row, unless that holds the units.
        for below in rows[place + 1 : place + 3]:
            frame = _matrix_at(grid, row, below)
            if frame and frame.filled_rows[:1] == [below]:
                return frame
    return found


def _matrix_at(grid: Grid, header_row: int, first_row: int) -> Frame | None:
    side = next(index for index, cell in enumerate(grid.rows[first_row]) if cell is not None)
    headers = grid.rows[header_row][side + 1 :]
    headings = match_headers(TRANSPORT, [*[None] * (side + 1), *headers])
    names = {*map(header_text, headers), *(heading.name for heading in headings if heading)} - {""}
    if key(header_text(grid.rows[first_row][side])) not in map(key, names):
        return None
    return _with_units_row(Frame(grid, TRANSPORT, header_row, headings).renamed(side, "From"))
