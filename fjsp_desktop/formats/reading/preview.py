"""A first look at the tables in a file, from which the user matches their columns."""

from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from pathlib import Path

from fjsp_desktop.document.values import LOT, cell_text
from fjsp_desktop.formats.reading.evidence import conventions_in
from fjsp_desktop.formats.reading.files import open_book, read_bytes
from fjsp_desktop.formats.reading.frame import Frame, find_frame, top_rows
from fjsp_desktop.formats.reading.grid import MAX_ROWS, FileError, Grid
from fjsp_desktop.formats.reading.headers import header_text, key, match_headers, sheet_titled
from fjsp_desktop.formats.reading.layout import is_output
from fjsp_desktop.formats.reading.mapping import IMPORTABLE, Mapping, remembered
from fjsp_desktop.formats.reading.project import refusals_of

_SHOWN_ROWS = 100


@dataclass(frozen=True)
class Preview:
    """The table on one sheet. `rows` are its first few as text, with a cell for each of `headers`."""

    path: Path
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    row_count: int
    grid: Grid
    header_row: int
    epoch: datetime

    @property
    def title(self) -> str:
        return self.grid.title

    def guess(self, sheet: str | None = None) -> Mapping:
        """The remembered match, or else the likeliest. `sheet` is the user's choice among IMPORTABLE."""
        known = remembered(self.headers)
        if known and sheet in (None, known.sheet):
            names = {key(header) or header: name for header, name in known.columns.items()}
            columns = {header: names[key(header) or header] for header in self.headers}
            return Mapping(known.sheet, columns, known.unit, known.per_lot, known.day_first)
        return max(map(self._guess_as, [sheet] if sheet else IMPORTABLE), key=self._likelihood)

    def _guess_as(self, name: str) -> Mapping:
        frame = find_frame(self.grid, IMPORTABLE[name])
        cells = self.grid.rows[self.header_row]
        if frame is None or frame.header_row != self.header_row:
            frame = Frame(
                self.grid, IMPORTABLE[name], self.header_row, match_headers(IMPORTABLE[name], cells)
            )
        headings = {header_text(cell): head for cell, head in zip(cells, frame.headings, strict=True) if head}
        return Mapping(
            name,
            {header: heading.name for header, heading in headings.items()},
            next((heading.unit for heading in headings.values() if heading.unit), None),
            any(heading.per == LOT for heading in headings.values()),
            conventions_in([frame], self.epoch).day_first,
        )

    def _likelihood(self, mapping: Mapping) -> tuple[bool, int, bool]:
        titled = sheet_titled(self.title)
        matched = set(mapping.columns.values()) & set(mapping.target.headers)
        return titled is not None and titled[0] is mapping.target, len(matched), not mapping.missing


def previews(path: Path) -> tuple[Preview, ...]:
    """One for each sheet that holds a table which could be imported. Raises InputError if none does."""
    with refusals_of(path):
        book = open_book(path, read_bytes(path))
        grids = (parse(MAX_ROWS) for title, parse in book.sheets.items() if _could_be_imported(title))
        found = tuple(preview for grid in grids if (preview := _preview(path, grid, book.epoch)))
        if not found:
            raise FileError("It holds no table to import. Give it a row of headers with rows below it.")
        return found


def _could_be_imported(title: str) -> bool:
    titled = sheet_titled(title)
    return not is_output(title) and not (titled and titled[1] and titled[0].name not in IMPORTABLE)


def _preview(path: Path, grid: Grid, epoch: datetime) -> Preview | None:
    header_row = _header_row(grid)
    if header_row is None:
        return None
    positions: dict[str, int] = {}
    for position, cell in enumerate(grid.rows[header_row]):
        if text := header_text(cell):
            positions.setdefault(text, position)
    body = [row for row in grid.rows[header_row + 1 :] if row]
    shown = (
        tuple(cell_text(row[position]) if position < len(row) else "" for position in positions.values())
        for row in islice(body, _SHOWN_ROWS)
    )
    return Preview(path, tuple(positions), tuple(shown), len(body), grid, header_row, epoch) if body else None


def _header_row(grid: Grid) -> int | None:
    """The first row with about as many different words as any. Title rows above it have fewer."""
    words = {
        row: len({text for text in map(header_text, grid.rows[row]) if any(map(str.isalpha, text))})
        for row in top_rows(grid)
    }
    most = max(words.values(), default=0)
    return next((row for row, count in words.items() if count and count >= 0.8 * most), None)
