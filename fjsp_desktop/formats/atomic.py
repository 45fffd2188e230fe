"""Replaces a file all at once, so that a failure at any point leaves the old one whole."""

import errno
import os
import secrets
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fjsp_desktop.formats.errors import SaveError

_READ_ONLY_FOLDER = "its folder is read-only. Save it in another folder."
_FULL_DISK = "the disk is full. Free some space, or save it on another disk."
_REASONS = {
    errno.ENOSPC: _FULL_DISK,
    errno.EDQUOT: _FULL_DISK,
    errno.EROFS: _READ_ONLY_FOLDER,
    errno.EACCES: _READ_ONLY_FOLDER,
    errno.EPERM: _READ_ONLY_FOLDER,
    errno.ENOENT: "its folder does not exist.",
}
_IN_USE = "it is open in Excel or another program. Close it there, or save under another name."


def check_writable(path: Path) -> None:
    """Raises the SaveError that a write would meet, as far as that can be known beforehand."""
    with _explained(path):
        if not _is_stream(path):
            _check_replaceable(path)
            trial = _beside(path.resolve())
            trial.touch()
            trial.unlink()


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    with _explained(path):
        if _is_stream(path):
            with path.open("wb") as stream:
                stream.writelines(chunks)
            return
        _check_replaceable(path)
        target = path.resolve()
        draft = _beside(target)
        try:
            with draft.open("xb") as file:
                file.writelines(chunks)
                file.flush()
                os.fsync(file.fileno())
            _swap(draft, target)
        finally:
            with suppress(OSError):
                draft.unlink()


def _swap(draft: Path, target: Path) -> None:
    # There may be no old file, and some network shares have no permissions to copy.
    with suppress(OSError):
        shutil.copymode(target, draft)
    try:
        draft.replace(target)
    except PermissionError:
        raise _refusal(target, _IN_USE) from None


def _check_replaceable(path: Path) -> None:
    if not path.exists():
        return
    if path.is_dir():
        raise _refusal(path, "it is a folder.")
    if not (path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) and os.access(path, os.W_OK)):
        raise _refusal(path, "it is read-only. Save under another name.")
    try:
        path.open("r+b").close()
    except PermissionError:
        raise _refusal(path, _IN_USE) from None
    # Windows has just told the truth. Elsewhere, only a marker file shows that the workbook is open.
    if os.name != "nt":
        for marker in (f"~${path.name}", f".~lock.{path.name}#"):
            if os.path.lexists(path.with_name(marker)):
                raise _refusal(path, f"{_IN_USE} If it is not open, delete {marker} beside it.")


def _is_stream(path: Path) -> bool:
    """A pipe or a device can be written to, but must never be replaced."""
    return path.is_fifo() or path.is_char_device()


def _beside(path: Path) -> Path:
    return path.with_name(f".fjsp-{secrets.token_hex(4)}.tmp")


def _refusal(path: Path, reason: str) -> SaveError:
    return SaveError(f"{path.name or path} cannot be saved: {reason}")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _refusal(path, _REASONS.get(error.errno or 0, f"{error.strerror or error}.")) from error
