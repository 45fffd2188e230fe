"""From the files that people really save to a Document.

Files become grids of raw cells (`files`), a table is found on each (`layout`, `frame`, `body`), and its
cells are parsed by what the rest of the file shows (`evidence`, `tables`).
"""

from fjsp_desktop.formats.reading.grid import Grid
from fjsp_desktop.formats.reading.mapping import Mapping
from fjsp_desktop.formats.reading.project import Reading, UnknownTableError, read

__all__ = ["Grid", "Mapping", "Reading", "UnknownTableError", "read"]
