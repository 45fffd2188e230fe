"""Matches what people call their sheets and columns to the declared ones."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from fjsp_desktop.document.conventions import Conventions
from fjsp_desktop.document.numerals import unit_named
from fjsp_desktop.document.sheets import ROUTING, SETTING_ROWS, SHEETS, Column, Kind, Sheet
from fjsp_desktop.document.values import LOT, LOT_WORDS, Value, cell_text, narrowed, parse_cell, trimmed

TIMED = (Kind.DURATION, Kind.MOMENT, Kind.DEADLINE)

_LABEL_WORDS = re.compile(r"(no|nr|num|number|id|code|name)$")
_BRACKETED = re.compile(r"(.+?) ?[(\[]([^()\[\]]*)[)\]]:?")
_TRAILING_UNIT = re.compile(
    r"(.+?)(?:,? in |, ?|[ _/])((?:s|secs?|seconds|mins?|minutes|h|hrs?|hours)\b.*)", re.I
)
_MEASURE = re.compile(r"(?:in )?([a-z]+)\.?(?: ?(?:/|per ) ?([0-9]*) ?([a-z]*)\.?)?")
_PIECES = ("", "pc", "pcs", "piece", "pieces", "unit", "units", "ea", "each", "part")


@dataclass(frozen=True)
class Heading:
    """What a header stands for.

    `name` is a declared column's, or else a machine's or the user's own. `unit` and `per` are what it
    says of its times, and `doubt` is a remark on them that is not understood, as in "Setup (days)".
    """

    name: str
    unit: str | None = None
    per: float | str | None = None
    doubt: str = ""


def key(text: str) -> str:
    """What is left of a name without its letter case, spaces and punctuation."""
    return "".join(filter(str.isalnum, text.casefold()))


def header_text(raw: Value) -> str:
    """A header is a name too: 101.0 is 101."""
    return cell_text(parse_cell(Kind.NAME, raw, Conventions()))


def sheet_titled(title: str) -> tuple[Sheet, bool] | None:
    """The sheet that a title or a file name means, and whether it is that sheet's own name."""
    wanted = key(re.sub(r"(?i)\.(csv|tsv|txt)$", "", title))
    for sheet in (*SHEETS.values(), ROUTING):
        if wanted in map(key, (sheet.name, *sheet.synonyms)):
            return sheet, wanted == key(sheet.name)
    return None


def setting_named(text: str) -> Heading | None:
    match = _best_match(SETTING_ROWS, text)
    return match[1] if match else None


def match_headers(sheet: Sheet, headers: Sequence[Value]) -> list[Heading | None]:
    """A Heading for each header that is not blank. Where several could be one column, the closest is."""
    texts = [header_text(header) for header in headers]
    matches = [_declared(sheet, text) for text in texts]
    closest: dict[str, int] = {}
    for rank, heading in filter(None, matches):
        closest[heading.name] = min(rank, closest.get(heading.name, rank))
    series = _series(texts) if sheet.per_machine else set()
    return [
        match[1] if match and match[0] == closest[match[1].name] else _extra(sheet, text, series)
        for text, match in zip(texts, matches, strict=True)
    ]


def declared_name(sheet: Sheet, text: str) -> str | None:
    """The column that a header could be, whatever its neighbours are."""
    match = _declared(sheet, text)
    return match[1].name if match else None


@lru_cache(maxsize=4096)
def _declared(sheet: Sheet, text: str) -> tuple[int, Heading] | None:
    if not text or len(text) > 100 or (sheet.per_machine and text.startswith("#")):
        return None
    return _best_match(sheet.columns, text)


def _best_match(columns: tuple[Column, ...], text: str) -> tuple[int, Heading] | None:
    """The column that a header names, ranked from 0 for its own name."""
    spellings, text = _spellings(columns), narrowed(text)
    split = _BRACKETED.fullmatch(text) or _TRAILING_UNIT.fullmatch(text)
    for stem, remark in ((text, ""), *([split.groups()] if split else [])):
        for loose, wanted in enumerate((key(stem), _LABEL_WORDS.sub("", key(stem)))):
            if wanted in spellings:
                rank, column = spellings[wanted]
                return 2 * rank + loose, heading_in(column, remark)
    return None


@cache
def _spellings(columns: tuple[Column, ...]) -> dict[str, tuple[int, Column]]:
    return {
        key(name): (rank, column)
        for column in columns
        for rank, name in enumerate((column.name, *column.synonyms))
    }


def heading_in(column: Column, remark: str) -> Heading:
    """A column with what a remark says of its unit."""
    if column.kind is Kind.NUMBER and (per_time := re.search(r"(?:/|per) ?([a-z]+)", remark.lower())):
        return Heading(column.name, unit_named(per_time[1]))
    if column.kind not in TIMED or not remark:
        return Heading(column.name)
    doubt = remark if column.kind is Kind.DURATION or key(remark) in ("d", "day", "days", "weeks") else ""
    return measured(column.name, remark) or Heading(column.name, doubt=doubt)


def measured(name: str, remark: str) -> Heading | None:
    """From a remark such as "h", "min/pc" or "min per 100"."""
    measure = _MEASURE.fullmatch(trimmed(remark).lower())
    if measure is None or (unit := unit_named(measure[1])) is None:
        return None
    if measure[3] is None:
        return Heading(name, unit)
    if measure[3] in LOT_WORDS and not measure[2]:
        return Heading(name, unit, LOT)
    return Heading(name, unit, int(measure[2] or 1) or None) if measure[3] in _PIECES else None


def seems_to_give_a_unit(machine: str) -> bool:
    """Whether a machine's name, taken by itself as a header, would be read as a name and a unit."""
    return _machine(machine).name != machine


def _extra(sheet: Sheet, text: str, series: Collection[str]) -> Heading | None:
    if not text:
        return None
    heading = _machine(text) if sheet.is_machine(text) else Heading(text)
    return Heading(text) if heading.name.casefold() in series else heading


def _machine(text: str) -> Heading:
    name, remark = _name_and_remark(text)
    # Press (S) and Lathe (M) are sizes of machine.
    return (remark not in ("S", "M", "H", "m") and measured(name, remark)) or Heading(text)


def _series(texts: Sequence[str]) -> set[str]:
    """The names that a bracket tells apart, as in Mill (h) and Mill (v). It is no unit in any of them."""
    remarks: dict[str, set[str]] = {}
    for name, remark in map(_name_and_remark, texts):
        remarks.setdefault(name.casefold(), set()).add(remark)
    return {
        name
        for name, found in remarks.items()
        if len(found) > 1 and all(len(remark) < 2 or not measured(name, remark) for remark in found)
    }


def _name_and_remark(text: str) -> tuple[str, str]:
    split = _BRACKETED.fullmatch(text) if len(text) < 200 else None
    return (split[1], split[2]) if split else (text, "")
