"""A worksheet that is already in a workbook: what it holds, and new values in its old dress."""

import re
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from math import isclose
from typing import NamedTuple
from xml.dom import minidom
from xml.etree.ElementTree import Element, fromstring

from defusedxml import ElementTree
from openpyxl.formula.translate import Translator
from openpyxl.utils import column_index_from_string, range_boundaries

from fjsp_desktop.formats.xlsx.book import Book
from fjsp_desktop.formats.xlsx.cells import Cell, Temporal, Value, address, area, value_of
from fjsp_desktop.formats.xlsx.markup import (
    MAIN,
    children,
    escape,
    parse,
    remove,
    serialise,
    tag,
)
from fjsp_desktop.formats.xlsx.styles import PLAIN, Style

_DATA = re.compile(rb"<((?:\w+:)?sheetData)\b[^>]*?(?:/>|>.*</\1>)", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*|/)?>([^<]*)")
_ROW = re.compile(rb"<((?:\w+:)?row)\b[^>]*?(?:/>|>.*?</\1>)", re.DOTALL)
_FILLED_CELL = re.compile(rb'\sr="([A-Z]+)\d+"[^>/]*><(?!/)')
_CONTENT = re.compile(rb"<(?:\w+:)?(?:v|is|f)[ >]")
_DRESS = re.compile(rb"<(?:\w+:)?(?:cols|pane|autoFilter|conditionalFormatting|dataValidations|extLst)\b")
_STYLE = re.compile(rb'\ss="(\d+)"')
_HALF_A_SECOND = 0.5 / 86_400
_PLACEHOLDER = b"<sheetData/>"
_ROW_LOOKS = ("ht", "customHeight", "s", "customFormat", "outlineLevel")

Place = tuple[int, int]


class OldCell(NamedTuple):
    """A date is the number that Excel stores. `formula` is XML, and `kind` and `saved` are as in the file."""

    value: str | float | None
    style: int = 0
    formula: str = ""
    kind: str | None = None
    saved: str | None = None

    def xml(self, row: int, column: int, *, with_formula: bool) -> str:
        saved = "" if self.saved is None else tag("v", escape(self.saved))
        content = self.formula + saved if with_formula else saved
        return tag("c", content, r=address(row, column), s=self.style, t=self.kind)


_EMPTY = OldCell(None)


class OldRow(NamedTuple):
    cells: dict[int, OldCell]
    looks: dict[str, str]


class NewRow(NamedTuple):
    """Cells by column, and the old row whose looks they take."""

    cells: Mapping[int, Cell]
    origin: int | None


@dataclass
class FilledSheet:
    book: Book
    title: str

    @cached_property
    def xml(self) -> bytes:
        return self.book.package.read(self._part)

    @cached_property
    def rows(self) -> dict[int, OldRow]:
        return dict(self._read_rows(self.xml))

    @property
    def headers(self) -> list[str | float | None]:
        """What the first row says, across to the last column in use. The other rows are not parsed."""
        first, data = _ROW.search(self.xml), _DATA.search(self.xml)
        if not (first and data):
            return []
        top = dict(self._read_rows(b"%s</%s>%s" % (self.xml[: first.end()], data[1], self.xml[data.end() :])))
        cells = top[0].cells if 0 in top else {}
        used = (column_index_from_string(letters.decode()) for letters in set(_FILLED_CELL.findall(self.xml)))
        return [cells.get(column, _EMPTY).value for column in range(max(used, default=0))]

    @property
    def is_empty(self) -> bool:
        return not (_CONTENT.search(self.xml) or self.attachments)

    @property
    def is_bare(self) -> bool:
        """Whether it has values and nothing more: no formulas, attachments or formatting."""
        if _DRESS.search(self.xml) or self.formulas or self.attachments:
            return False
        return {int(style) for style in _STYLE.findall(self.xml)} <= {0, *self._date_styles}

    @property
    def can_be_refilled(self) -> bool:
        return _DATA.search(self.xml) is not None

    @cached_property
    def formula_texts(self) -> list[bytes]:
        """Found without parsing the sheet, which may be a large one of the user's."""
        return _FORMULA.findall(self.xml)

    @cached_property
    def formulas(self) -> list[Place]:
        if not self.formula_texts:
            return []
        return [(r, c) for r, row in self.rows.items() for c, cell in row.cells.items() if cell.formula]

    @cached_property
    def attachments(self) -> set[str]:
        """The kinds of part that hang on the sheet, such as "drawing", "comments" and "table"."""
        relations = self.book.package.relations(self._part)
        return {each.kind for each in relations if not self._is_trivial(each.kind, each.target)}

    def cell(self, row: int | None, column: int) -> OldCell:
        return self.rows[row].cells.get(column, _EMPTY) if row in self.rows else _EMPTY

    def shows(self, row: int, column: int, value: Value) -> bool:
        """Whether a cell already has this value."""
        old = self.cell(row, column)
        if isinstance(value, str | None):
            return old.value == value
        if not isinstance(old.value, float) or not self._suits(old, value):
            return False
        slack = _HALF_A_SECOND if isinstance(value, Temporal) else 0
        return isclose(old.value, self.book.writer.number(value), rel_tol=1e-14, abs_tol=slack)

    def refill(
        self, rows: Mapping[int, NewRow], column_styles: Mapping[int, Style], formulas: Set[Place]
    ) -> None:
        """Replaces all values but for these formulas, and keeps the rest of the sheet."""
        if self._holds(rows):
            return
        last = max(rows)
        emptied = {number: NewRow({}, number) for number in self.rows}
        lines = "".join(
            self._row_xml(number, row, column_styles, formulas)
            for number, row in sorted({**emptied, **rows}.items())
        )
        frame = parse(_DATA.sub(_PLACEHOLDER, self.xml, count=1))
        # Merged cells would hide the values that are now written in each row.
        for stale in (*children(frame, "dimension"), *children(frame, "mergeCells")):
            remove(stale)
        for auto_filter in children(frame, "autoFilter"):
            self.book.set_filter_area(self.title, _stretch(auto_filter, last))
        for relation in self.book.package.relations(self._part, "table"):
            table = self.book.package.tree(relation.target)
            table.setAttribute("totalsRowCount", "0")
            for ranged in (table, *children(table, "autoFilter")):
                _stretch(ranged, last)
        data = f'<sheetData xmlns="{MAIN}">{lines}</sheetData>'.encode()
        self.book.package.write(self._part, serialise(frame).replace(_PLACEHOLDER, data, 1))

    @cached_property
    def _part(self) -> str:
        return self.book.part_of(self.title)

    @cached_property
    def _date_styles(self) -> set[int]:
        return self.book.writer.styles.showing_dates()

    def _holds(self, rows: Mapping[int, NewRow]) -> bool:
        new = {(r, c): value_of(cell) for r, row in rows.items() for c, cell in row.cells.items()}
        old = ((r, c) for r, row in self.rows.items() for c in row.cells)
        return all(self.shows(*place, new.get(place)) for place in chain(new, old))

    def _is_trivial(self, kind: str, part: str) -> bool:
        if kind == "drawing" and part in self.book.package:
            return not children(parse(self.book.package.read(part)))
        return kind == "printerSettings"

    def _row_xml(
        self, number: int, row: NewRow, column_styles: Mapping[int, Style], formulas: Set[Place]
    ) -> str:
        writer, before = (
            self.book.writer,
            self.rows.get(-1 if row.origin is None else row.origin, OldRow({}, {})),
        )
        cells = []
        for column in sorted({*row.cells, *before.cells}):
            cell, old = row.cells.get(column), before.cells.get(column)
            if (number, column) in formulas:
                cells.append(self.cell(number, column).xml(number, column, with_formula=True))
            elif old and old.kind in ("s", "b", "e") and old.value == value_of(cell):
                # Formatted text, TRUE and #N/A are all read as plain text, but need not become it.
                cells.append(old.xml(number, column, with_formula=False))
            elif old and self._suits(old, value_of(cell)):
                cells.append(writer.xml(number, column, value_of(cell), old.style))
            else:
                cells.append(writer.cell(number, column, cell, column_styles.get(column, PLAIN)))
        return tag("row", "".join(cells), r=number + 1, **before.looks)

    def _suits(self, old: OldCell, value: Value) -> bool:
        """A number in a date's format would be read as a date, and the other way round."""
        return isinstance(value, str | None) or (old.style in self._date_styles) == isinstance(
            value, Temporal
        )

    def _read_rows(self, xml: bytes) -> Iterator[tuple[int, OldRow]]:
        number = -1
        shared: dict[str, Translator] = {}
        # Entities can only be declared before the cells, so the slow, safe parser need not read those.
        ElementTree.fromstring(_DATA.sub(_PLACEHOLDER, xml, count=1))
        for row in fromstring(xml).iterfind(f"{{{MAIN}}}sheetData/*"):
            number = int(row.get("r", number + 2)) - 1
            column, cells = -1, {}
            for cell in row:
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) - 1 if letters else column + 1
                formula = cell.find(f"{{{MAIN}}}f")
                spelling = "" if formula is None else _unshared(formula, address(number, column), shared)
                cells[column] = self._read_cell(cell, spelling)
            yield number, OldRow(cells, {key: row.attrib[key] for key in _ROW_LOOKS if key in row.attrib})

    def _read_cell(self, cell: Element, formula: str) -> OldCell:
        kind, saved = cell.get("t"), cell.findtext(f"{{{MAIN}}}v")
        value: str | float | None = saved or None
        if kind == "inlineStr":
            value = "".join(run.text or "" for run in cell.iter(f"{{{MAIN}}}t")) or None
        elif saved and kind == "s":
            value = self.book.shared_strings[int(saved)] or None
        elif saved and kind == "b":
            value = "FALSE" if saved in ("0", "false") else "TRUE"
        elif saved and kind in (None, "n"):
            value = float(saved)
        return OldCell(value, int(cell.get("s", 0)), formula, kind, saved)


def _unshared(formula: Element, place: str, shared: dict[str, Translator]) -> str:
    """Excel spells a filled-down formula only in its first cell, which may be the one to be replaced."""
    if formula.get("t") != "shared":
        return tag("f", escape(formula.text or ""), **formula.attrib)
    if formula.text:
        shared[formula.attrib["si"]] = Translator(f"={formula.text}", place)
    return tag("f", escape(shared[formula.attrib["si"]].translate_formula(place)[1:]))


def _stretch(ranged: minidom.Element, last_row: int) -> str:
    """Makes a filter or an Excel table reach the last row, with no row filtered out. Returns its range."""
    left, _, right, _ = range_boundaries(ranged.getAttribute("ref"))
    cells = area(0, (left or 1) - 1, max(last_row, 1), (right or 1) - 1)
    ranged.setAttribute("ref", cells)
    for stale in (*children(ranged, "sortState"), *children(ranged, "filterColumn")):
        remove(stale)
    return cells
