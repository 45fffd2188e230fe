"""Saving a project: which workbook to build on, and when to refuse."""

import hashlib
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from os import PathLike, fsencode
from pathlib import Path
from typing import NamedTuple
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile, is_zipfile

from fjsp_desktop.document.document import Document, Source
from fjsp_desktop.document.findings import InputError
from fjsp_desktop.formats.atomic import check_writable, write_atomically
from fjsp_desktop.formats.errors import ChangedOnDiskError, LossError, SaveError
from fjsp_desktop.formats.examples import is_packaged
from fjsp_desktop.formats.reading import read
from fjsp_desktop.formats.reading.grid import MAX_BYTES
from fjsp_desktop.formats.writing import inputs, outputs
from fjsp_desktop.formats.writing.revision import Revision
from fjsp_desktop.formats.xlsx.book import Book, UnusableError
from fjsp_desktop.formats.xlsx.package import Package
from fjsp_desktop.formats.xlsx.worksheet import Worksheet

_SUFFIXES = (".xlsx", ".xlsm")
_DAMAGE = (BadZipFile, zlib.error, ExpatError, LookupError, ValueError)
_COPY = b"FJSP Desktop copy of "


class _Draft(NamedTuple):
    """`book` is the target file, revised. Without one, a copy of the source takes the target's place."""

    book: Book | None = None
    losses: tuple[str, ...] = ()


def save(document: Document, path: str | PathLike[str], *, overwrite: bool = False) -> Document:
    """Writes the workbook, and returns the document with that file as its source.

    Raises SaveError, and then the file is as it was. `overwrite` goes ahead where that would be a
    LossError or a ChangedOnDiskError.
    """
    path = Path(path)
    _check_target(path)
    if not overwrite and _has_changed(document, path):
        raise ChangedOnDiskError(path)
    sheets = list(outputs.output_sheets(document))
    book, lost = _draft(document, path, sheets)
    if lost and not overwrite:
        raise LossError(path, lost)
    content = (book or _copy(document, sheets)).to_bytes(macros=path.suffix.lower() == ".xlsm")
    _check_size(path, content)
    write_atomically(path, [content])
    return replace(document, source=Source(path.absolute(), content))


def losses(document: Document, path: str | PathLike[str]) -> tuple[str, ...]:
    """What of the user's a save to this file would destroy, one phrase each."""
    return _draft(document, Path(path), outputs.stand_ins() if document.planning else []).losses


def check_ahead(document: Document, path: Path) -> None:
    """Raises the SaveError that saving the document would meet once it has been planned."""
    _check_target(path)
    if lost := _draft(document, path, outputs.stand_ins()).losses:
        raise LossError(path, lost)


def new_book(document: Document, sheets: Iterable[Worksheet] = ()) -> Book:
    """Every input sheet, even the empty ones, which are then ready to be filled in."""
    book = Book()
    for table in inputs.tables_to_write(document):
        book.put(inputs.input_sheet(table, linked=True))
    for sheet in sheets:
        book.put(sheet)
    return book


def _check_target(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise SaveError(f"{path.name} cannot be saved: a project is a workbook, so end its name with .xlsx.")
    if is_packaged(path):
        raise SaveError(f"{path.name} comes with the product and stays as it is. Save under another name.")
    check_writable(path)


def _check_size(path: Path, content: bytes) -> None:
    """A workbook past the limit could never be opened again."""
    if sum(entry.file_size for entry in ZipFile(BytesIO(content)).infolist()) > MAX_BYTES:
        limit = f"the limit of {MAX_BYTES >> 20} MB unpacked"
        raise SaveError(f"{path.name} cannot be saved: it would be past {limit}. Keep fewer plans.")


def _draft(document: Document, path: Path, sheets: list[Worksheet]) -> _Draft:
    """The document's own file is revised, and so is any other that holds work of the user's."""
    if not path.is_file() or path.stat().st_size == 0:
        return _Draft()
    in_place = _is_source(document, path)
    if not in_place and _mark_on(path) == _mark(document):
        return _Draft()
    revision = _revision(path, in_place=in_place)
    if revision is None:
        return _Draft(None, ("All that it holds now, which is not a project that can be updated",))
    keep = in_place or revision.holds_own_work
    if revision.book.package.mark and not keep:
        return _Draft()
    if not in_place:
        revision.note_own_columns(document)
    revision.book.package.mark = b""
    book = _revise(revision, document, sheets)
    return _Draft(book if keep else None, tuple(revision.losses))


def _copy(document: Document, sheets: list[Worksheet]) -> Book:
    """The source's own sheets and formatting come along. What cannot is no loss: the source still has it."""
    source = document.source.path
    revision = _revision(source, in_place=False) if source else None
    book = _revise(revision, document, sheets) if revision else new_book(document, sheets)
    book.package.mark = _mark(document)
    return book


def _revise(revision: Revision, document: Document, sheets: list[Worksheet]) -> Book:
    revision.write_inputs(inputs.tables_to_write(document))
    revision.write_outputs(sheets)
    return revision.book


def _revision(path: Path, *, in_place: bool) -> Revision | None:
    if is_zipfile(path):
        with suppress(InputError, UnusableError, *_DAMAGE):
            old = read(path).document
            return Revision(Book(old.source.content), old, in_place=in_place)
    return None


def _mark_on(path: Path) -> bytes:
    try:
        return Package(path.read_bytes()).mark
    except (BadZipFile, OSError):
        return b""


def _mark(document: Document) -> bytes:
    """Tells an untouched copy of the document's source, which holds nothing that the source does not."""
    source = fsencode(document.source.path.resolve()) if document.source.path else b""
    return _COPY + hashlib.sha256(source).hexdigest()[:16].encode()


def _is_source(document: Document, path: Path) -> bool:
    source = document.source.path
    return source is not None and source.exists() and path.exists() and source.samefile(path)


def _has_changed(document: Document, path: Path) -> bool:
    return _is_source(document, path) and path.read_bytes() != document.source.content
