"""Decides which of a file's sheets is which."""

from fjsp_desktop.document.findings import Cell, Finding, error, note
from fjsp_desktop.document.sheets import JOBS, MAX_OPERATIONS, PROCESSING, ROUTING, SETTINGS, Sheet
from fjsp_desktop.formats import titles
from fjsp_desktop.formats.reading.frame import Frame, find_frame, find_route_frame, mapped_frame, top_rows
from fjsp_desktop.formats.reading.grid import MAX_ROWS, Book, Grid
from fjsp_desktop.formats.reading.headers import header_text, key, sheet_titled
from fjsp_desktop.formats.reading.mapping import Mapping

_ROUTES = (PROCESSING.name, ROUTING.name)


def is_output(title: str) -> bool:
    return key(title) in map(key, titles.OUTPUTS)


class Layout:
    """`frames` has the input tables that were found, by sheet name."""

    def __init__(self, book: Book, mapping: Mapping | None) -> None:
        self.frames: dict[str, Frame] = {}
        self.findings: list[Finding] = []
        self._book = book
        self._grids: dict[str, Grid] = {}
        self._outputs = {
            title: name for title in book.sheets for name in titles.READ_BACK if key(title) == key(name)
        }
        self._waiting = [title for title in book.sheets if not is_output(title)]
        self._take_mapped(mapping)
        self._take_titled(own_names=True)
        self._take_titled(own_names=False)
        self._take_untitled_routes()
        self._prefer_one_route_table()
        self._remark_on_the_unused(mapping)

    @property
    def has_routes(self) -> bool:
        return any(name in self.frames for name in _ROUTES)

    def outputs(self) -> dict[str, Grid]:
        return {name: self._grid(title) for title, name in self._outputs.items()}

    def _grid(self, title: str) -> Grid:
        if title not in self._grids:
            # A product range may be larger than what is planned, and Routing has several rows for a step.
            bounded = (named := sheet_titled(title)) and named[1] and named[0] is not ROUTING
            self._grids[title] = self._book.sheets[title](2 * MAX_OPERATIONS if bounded else MAX_ROWS)
        return self._grids[title]

    def _take(self, frame: Frame) -> None:
        self._waiting.remove(frame.grid.title)
        if first := self.frames.get(frame.sheet.name):
            both = f"{first.grid.title} and {frame.grid.title}"
            self.findings.append(error(f"Both {both} are a {frame.sheet.name} table. Rename or remove one."))
        else:
            self.frames[frame.sheet.name] = frame

    def _take_mapped(self, mapping: Mapping | None) -> None:
        for title in list(self._waiting) if mapping else ():
            if frame := mapped_frame(self._grid(title), mapping):
                self._take(frame)
                break
        # A project's own sheets are never read by a match that was made for some export.
        is_project = any(sheet_titled(title) == (SETTINGS, True) for title in self._waiting)
        for title in list(self._waiting):
            if is_project and self._is_plain(title):
                continue
            if (frame := mapped_frame(self._grid(title), None)) and frame.sheet.name not in self.frames:
                self._take(frame)
                self.findings.append(
                    note(f"{title} is read as {frame.sheet.name}, as it was matched before.")
                )

    def _is_plain(self, title: str) -> bool:
        """Whether a project's sheet needs no match: it is understood as it is, or the project is whole."""
        named = sheet_titled(title)
        if named is None:
            present = {found[0].name for other in self._book.sheets if (found := sheet_titled(other))}
            return PROCESSING.name in present
        frame = self._frame_on(title, named[0])
        return frame is not None and frame.complete

    def _frame_on(self, title: str, sheet: Sheet) -> Frame | None:
        grid = self._grid(title)
        return find_route_frame(grid) if sheet.name in _ROUTES else find_frame(grid, sheet)

    def _take_titled(self, own_names: bool) -> None:
        """A sheet that is merely called something like an input sheet must also look like one."""
        for title in list(self._waiting):
            named = sheet_titled(title)
            if named is None or named[1] != own_names or (not own_names and named[0].name in self.frames):
                continue
            frame = self._frame_on(title, named[0])
            if frame and (own_names or frame.complete):
                self._take(frame)
            elif own_names:
                self._refuse_headless(self._grid(title), named[0])

    def _refuse_headless(self, grid: Grid, sheet: Sheet) -> None:
        self._waiting.remove(grid.title)
        filled = [row for row in top_rows(grid) if any(map(header_text, grid.rows[row]))]
        if len(filled) > 1 or (filled and len(set(grid.rows[filled[0]]) - {None}) > 1):
            required = ", ".join(column.name for column in sheet.columns if column.required)
            message = f"{grid.title} has no header row that is understood. Add one that has {required}."
            self.findings.append(error(message, Cell(sheet.name, None, 0, grid.address(filled[0], None))))

    def _take_untitled_routes(self) -> None:
        """An export's only sheet may be called anything."""
        if self.has_routes:
            return
        for title in list(self._waiting):
            frame = find_route_frame(self._grid(title))
            if frame and frame.complete and _has_times(frame):
                self._take(frame)
                self.findings.append(note(f"{title} is read as {frame.sheet.name}, going by its headers."))
        if len(self._book.sheets) == 1 and (jobs := self.frames.get(JOBS.name)):
            frame = find_route_frame(jobs.grid)
            if frame and frame.complete and _has_times(frame):
                self.frames = {frame.sheet.name: frame}

    def _remark_on_the_unused(self, mapping: Mapping | None) -> None:
        if mapping and all(frame.mapping is not mapping for frame in self.frames.values()):
            headers = ", ".join(header for header, name in mapping.columns.items() if name)
            tell = note if self.has_routes else error
            self.findings.append(tell(f"No table has the headers {headers}, so their match is not used."))
        self.findings += (
            note(f"{title} is not an input sheet, so it is not read.") for title in self._waiting
        )

    def _prefer_one_route_table(self) -> None:
        if not all(name in self.frames for name in _ROUTES):
            return
        wide, long = (self.frames[name] for name in _ROUTES)
        use_long = long.mapping is not None or not wide.filled_rows
        used, unused = (long, wide) if use_long else (wide, long)
        del self.frames[unused.sheet.name]
        self.findings.append(
            note(f"The routes are read from {used.grid.title}, so {unused.grid.title} is not read.")
        )


def _has_times(frame: Frame) -> bool:
    """Job and Step alone could be an export of anything: a table of routes also has columns of times."""
    if frame.sheet is ROUTING:
        return True
    machines = [
        index for index, head in enumerate(frame.headings) if head and frame.sheet.is_machine(head.name)
    ]
    columns = [
        cells for index in machines if (cells := [header_text(cell) for cell in frame.values(index)][:20])
    ]
    return bool(columns) and all(
        any(not text[:1].isalpha() or key(text) == "na" for text in cells) for cells in columns
    )
