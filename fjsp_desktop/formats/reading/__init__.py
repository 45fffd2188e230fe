"""From the files that people really save to a Document.

Files become grids of raw cells (`files`), a table is found on each (`layout`, `frame`, `body`), its
headers are understood (`headers`, `units`, `machine_names`), and its cells are parsed by what the rest of the
file shows (`evidence`, `tables`).
"""

from fjsp_desktop.formats.reading.grid import Grid
from fjsp_desktop.formats.reading.importing import merge
from fjsp_desktop.formats.reading.mapping import IMPORTABLE, Mapping
from fjsp_desktop.formats.reading.preview import Preview, previews
from fjsp_desktop.formats.reading.project import Reading, UnknownTableError, read

__all__ = [
    "IMPORTABLE",
    "Grid",
    "Mapping",
    "Preview",
    "Reading",
    "UnknownTableError",
    "merge",
    "previews",
    "read",
]
