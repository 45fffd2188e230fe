"""A block from the clipboard that has a header row is read as tolerantly as a table in a file."""

from dataclasses import dataclass, replace

from fjsp_desktop.document.conventions import Conventions
from fjsp_desktop.document.document import Document
from fjsp_desktop.document.edits import EditError
from fjsp_desktop.document.edits.blocks import Block
from fjsp_desktop.document.edits.entry import read_text
from fjsp_desktop.document.edits.page import Page
from fjsp_desktop.document.edits.tables import with_table_pasted
from fjsp_desktop.document.findings import Finding
from fjsp_desktop.document.sheets import PROCESSING, ROUTING, SETTINGS, TRANSPORT
from fjsp_desktop.document.table import Table
from fjsp_desktop.document.values import cell_text
from fjsp_desktop.formats.reading.evidence import conventions_in
from fjsp_desktop.formats.reading.frame import Frame, find_frame, find_route_frame
from fjsp_desktop.formats.reading.grid import FileError, Grid, GridBuilder
from fjsp_desktop.formats.reading.headers import match_headers, setting_named
from fjsp_desktop.formats.reading.machine_names import with_whole_names
from fjsp_desktop.formats.reading.routing import split_routing
from fjsp_desktop.formats.reading.tables import read_table, routes_and_machines


@dataclass(frozen=True)
class PastedTable:
    """A routing gives two tables. `notes` says what was left out, such as a row of totals."""

    tables: tuple[Table, ...]
    given: frozenset[str]
    notes: tuple[str, ...]

    def into(self, document: Document, first_row: int) -> Document:
        for table in self.tables:
            document = with_table_pasted(document, table, self.given | set(table.extra_headers), first_row)
        return document


def pasted_table(document: Document, page: Page, block: Block, usual: Conventions) -> PastedTable | None:
    """None if the block has no header row. `usual` settles what its own cells leave open."""
    try:
        frame = _frame(page, _grid(block))
        return _read(document, page, frame, usual) if frame else None
    except FileError as refusal:
        raise EditError(str(refusal)) from refusal


def _grid(block: Block) -> Grid:
    builder = GridBuilder("The pasted table", len(block))
    for index, row in enumerate(block):
        builder.add(index, [cell if cell.strip() else None for cell in row])
    return builder.grid()


def _frame(page: Page, grid: Grid) -> Frame | None:
    """Two known headers make a header row, or one if it is the only column and is spelt in full."""
    sheet = page.table.sheet
    if not grid.rows:
        return None
    top = Frame(grid, sheet, 0, match_headers(sheet, grid.rows[0]))
    found = find_route_frame(grid) if sheet is PROCESSING else find_frame(grid, sheet)
    if sheet is SETTINGS:
        return found if found and found.complete and max(map(len, grid.rows)) > 1 else None
    known = {header.casefold() for header in page.table.headers}
    for frame in filter(None, (found, top)):
        texts = [cell_text(cell).strip().casefold() for cell in frame.header_cells]
        # Machines may be called 1, 2 and 3, and a row of times is no header for that.
        worded = [head for head in frame.headings if head and not head.name.isdecimal()]
        named = [head for head in worded if head.name in frame.declared or head.name.casefold() in known]
        if (
            sheet is TRANSPORT
            and frame.complete
            and not texts[0][:1].isdecimal()
            and texts[0] not in known - {"from"}
        ):
            return frame
        if len(named) > 1 or (len(grid.rows) > 1 and frame is top and len(texts) == 1 and texts[0] in known):
            return frame if frame.header_row == 0 or frame.complete else None
    return None


def _read(document: Document, page: Page, frame: Frame, usual: Conventions) -> PastedTable:
    frame = with_whole_names(frame, {machine.casefold() for machine in document.machines})
    shown = conventions_in([frame], usual.epoch)
    day_first = usual.day_first if shown.day_first is None else shown.day_first
    conventions = replace(usual, decimal=shown.decimal or usual.decimal, day_first=day_first)
    findings: list[Finding] = []
    table = read_table(frame, conventions, routes_and_machines(document.table("Processing")), findings)
    if frame.sheet is ROUTING and not frame.complete:
        raise EditError("A table with a Machine column also needs the columns Job, Step and Processing.")
    if frame.sheet is SETTINGS:
        table = _with_settings_read(table, conventions)
    tables = split_routing(table, findings) if frame.sheet is ROUTING else (table,)
    if errors := [finding.message for finding in findings if finding.is_error]:
        raise EditError("\n".join(errors[:5]))
    if page.is_form and not frame.complete and len(table.rows) > len(page.stored):
        raise EditError(f"It has more rows than {page.table.name}. Copy the names at its left too.")
    return PastedTable(tables, frozenset(frame.declared), tuple(finding.message for finding in findings))


def _with_settings_read(table: Table, conventions: Conventions) -> Table:
    names = {row: setting_named(cell_text(cells[0])) for row, cells in enumerate(table.rows)}
    table = table.with_values({(row, 0): heading.name for row, heading in names.items() if heading})
    texts = {(row, 1): cell_text(cells[1]) for row, cells in enumerate(table.rows)}
    return table.with_values(
        {place: read_text(table.column_at(*place).kind, text, conventions) for place, text in texts.items()}
    )
