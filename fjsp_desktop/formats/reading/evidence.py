"""Settles what a single cell leaves open, from the rest of the file."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from datetime import datetime
from typing import TypeVar

from fjsp_desktop.document.conventions import Conventions, Refusal
from fjsp_desktop.document.dates import day_first_in
from fjsp_desktop.document.numerals import decimal_mark_in, stated_seconds
from fjsp_desktop.document.sheets import SETTINGS, Kind
from fjsp_desktop.document.timebase import SECONDS_IN
from fjsp_desktop.document.values import trimmed
from fjsp_desktop.formats.reading.frame import Frame

Proof = TypeVar("Proof")

_NUMBERS = (Kind.NUMBER, Kind.QUANTITY, Kind.PER, Kind.DURATION, Kind.MOMENT, Kind.DEADLINE)
_DATES = (Kind.MOMENT, Kind.DEADLINE)


def conventions_in(frames: Collection[Frame], epoch: datetime) -> Conventions:
    """The decimal mark and the date order. The user's own columns count only if the others prove nothing."""
    settings = _texts((frame for frame in frames if frame.sheet is SETTINGS), (Kind.OWN,))
    own = _texts(frames, (Kind.OWN,))
    marks = _proved(decimal_mark_in, _texts(frames, _NUMBERS) | settings) or _proved(decimal_mark_in, own)
    orders = _proved(day_first_in, _texts(frames, _DATES) | settings) or _proved(day_first_in, own)
    return Conventions(
        decimal=_only(marks or {frame.grid.decimal for frame in frames}), day_first=_only(orders), epoch=epoch
    )


def implied_unit(frames: Collection[Frame], conventions: Conventions) -> str | None:
    """For a file that sets no Time unit: that of its routes' headers, or min if every time states its own."""
    for group in ([frame for frame in frames if "Per" in frame.sheet.headers], frames):
        headings = [heading for frame in group for heading in frame.headings if heading and heading.unit]
        if units := {heading.unit for heading in headings if heading.name == "Processing"} or {
            h.unit for h in headings
        }:
            return min(filter(None, units), key=SECONDS_IN.__getitem__)
    stated = False
    for frame in frames:
        for cell in _cells(frame, (Kind.DURATION,)):
            if _states_its_unit(cell, conventions):
                stated = True
            elif any(digit in str(cell) for digit in "123456789"):
                return None
    return "min" if stated else None


def _states_its_unit(cell: object, conventions: Conventions) -> bool:
    try:
        plain = trimmed(cell) if isinstance(cell, str) else cell
        return stated_seconds(plain, replace(conventions, decimal=".")) is not None
    except Refusal:
        return False


def _cells(frame: Frame, kinds: Collection[Kind]) -> Iterable[object]:
    for position, heading in enumerate(frame.headings):
        if heading and frame.sheet.column(heading.name).kind in kinds:
            yield from frame.values(position)


def _texts(frames: Iterable[Frame], kinds: Collection[Kind]) -> set[str]:
    return {cell for frame in frames for cell in _cells(frame, kinds) if isinstance(cell, str)}


def _proved(proof_in: Callable[[str], Proof | None], texts: set[str]) -> set[Proof | None]:
    return {proof_in(trimmed(text)) for text in texts if len(text) < 60} - {None}


def _only(proofs: set[Proof | None]) -> Proof | None:
    return next(iter(proofs)) if len(proofs) == 1 else None
