"""Writes a table into the sheet that it came from, around the user's formulas and formatting."""

from collections import defaultdict, deque
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count

from fjsp_desktop.document.table import Origin, Row, Table
from fjsp_desktop.document.values import cell_text
from fjsp_desktop.formats.writing import inputs
from fjsp_desktop.formats.xlsx.cells import Cell, value_of
from fjsp_desktop.formats.xlsx.filled import FilledSheet, NewRow, Place


@dataclass
class Refill:
    """`old` is the table as the sheet has it now, and `new` is what it is to hold.

    On an `anchored` sheet something points at cells by their address, as formulas and comments do. Its rows
    and columns then stay where they are: new ones go at the end, and deleted ones leave a gap.
    """

    sheet: FilledSheet
    origin: Origin
    old: Table
    new: Table
    anchored: bool

    @property
    def is_possible(self) -> bool:
        """The canonical layout has its headers in row 1, and an Excel table cannot have them changed."""
        if self.origin.header_row != 0 or self.sheet.title.casefold() != self.new.name.casefold():
            return False
        if not self.sheet.can_be_refilled:
            return False
        was = {column for column in self.origin.columns if column is not None}
        if "table" in self.sheet.attachments:
            headers = self._rows[0].cells
            return all(
                column in headers and self.sheet.shows(0, column, value_of(headers[column])) for column in was
            )
        return self.anchored or was <= set(self._columns.values())

    def apply(self, *, in_place: bool) -> list[Place]:
        """Returns the formulas that had to give way to a value."""
        kept = {place for place in self.sheet.formulas if self._holds(*place, in_place=in_place)}
        styles = {
            column: inputs.column_style(self.new.columns[index]) for index, column in self._columns.items()
        }
        self.sheet.refill(self._rows, styles, kept)
        # A user who deletes a row means its formulas to go with it.
        return [
            place
            for place in self.sheet.formulas
            if place not in kept and (place[0] in self._rows or not in_place)
        ]

    def _holds(self, line: int, column: int, *, in_place: bool) -> bool:
        """Whether a formula still gives what belongs in its cell. In a copy it must be canonical, too."""
        cells = self._rows[line].cells if line in self._rows else {}
        value, old = value_of(cells.get(column)), self.sheet.cell(line, column)
        if old.value is None:
            # One that was never calculated is read as its own text.
            return value is None or (isinstance(value, str) and value.startswith("="))
        is_numeric_name = isinstance(old.value, float) and cell_text(old.value) == value
        return self.sheet.shows(line, column, value) or (in_place and is_numeric_name)

    @cached_property
    def _rows(self) -> dict[int, NewRow]:
        def placed(cells: list[Cell]) -> dict[int, Cell]:
            return {
                column: cells[index] for index, column in self._columns.items() if cells[index] is not None
            }

        rows = {0: NewRow(placed([inputs.header_cell(column) for column in self.new.columns]), 0)}
        for line, origin, cells in zip(self._lines, self._origins, inputs.values_of(self.new), strict=True):
            rows[line] = NewRow(placed(cells), origin)
        return rows

    @cached_property
    def _columns(self) -> dict[int, int]:
        """The sheet's column for each of the table's. One that the sheet lacks is added only if needed."""
        was = {
            header: column
            for header, column in zip(self.old.headers, self.origin.columns, strict=True)
            if column is not None
        }
        vacated = (column for header, column in was.items() if header not in self.new.headers)
        free = chain(vacated, count(max(was.values(), default=-1) + 1))
        # Without all the declared columns, a new column of the user's could be taken for one of them.
        has_new_extras = any(header not in was for header in self.new.extra_headers)
        declared = len(self.new.sheet.columns)
        columns = {}
        for index in (*range(declared, len(self.new.headers)), *range(declared)):
            if self.new.headers[index] in was:
                columns[index] = was[self.new.headers[index]]
            elif has_new_extras or any(row[index] is not None for row in self.new.rows):
                columns[index] = next(free)
        return columns

    @cached_property
    def _origins(self) -> list[int | None]:
        """Each row's line in the old sheet: that of the row with its key, or else of the one it replaces."""
        waiting: defaultdict[Row, deque[int | None]] = defaultdict(deque)
        for line, key in zip(self.origin.rows, _keys(self.old), strict=True):
            waiting[key].append(line)
        origins = [waiting[key].popleft() if waiting[key] else None for key in _keys(self.new)]
        unclaimed = {line for lines in waiting.values() for line in lines}
        for index, line in enumerate(self.origin.rows[: len(origins)]):
            if origins[index] is None and line in unclaimed:
                origins[index] = line
        return origins

    @cached_property
    def _lines(self) -> list[int]:
        if not self.anchored:
            return list(range(1, len(self.new.rows) + 1))
        free = count(1 + max((line or 0 for line in self.origin.rows), default=0))
        return [next(free) if line is None else line for line in self._origins]


def _keys(table: Table) -> list[Row]:
    indexes = [index for index, column in enumerate(table.sheet.columns) if column.required][:2]
    return [tuple(row[index] for index in indexes) for row in table.rows]
