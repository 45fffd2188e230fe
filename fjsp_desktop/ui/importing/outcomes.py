"""What a match of columns would give, in words. These run off the window's thread."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fjsp_desktop import formats
from fjsp_desktop.document.document import Document
from fjsp_desktop.document.edits.references import routes
from fjsp_desktop.document.findings import Finding, InputError
from fjsp_desktop.document.merging import Merge
from fjsp_desktop.formats.reading import Mapping, Preview, merge
from fjsp_desktop.ui import text
from fjsp_desktop.ui.editors.notation import Notation
from fjsp_desktop.ui.importing.options import column_label

_NAMES_LISTED = 12


class Line(NamedTuple):
    picture: str
    words: str


@dataclass(frozen=True)
class Outcome:
    """Without a `document` the match cannot be used. `absent` names the orders that the table lacks."""

    headline: str
    lines: tuple[Line, ...] = ()
    document: Document | None = None
    absent: tuple[str, ...] = ()


def unmatched(mapping: Mapping) -> Outcome | None:
    """What the user must still choose before the table can be read at all."""
    if not mapping.missing:
        return None
    missing = [mapping.target.column(name) for name in mapping.missing]
    *others, last = map(column_label, missing)
    wanted = f"{', '.join(others)} and {last}" if others else last
    lines = (Line("info", f"{column_label(column)}: {column.help}") for column in missing)
    return Outcome(f"Still to match: {wanted}. Choose in the list above each column.", tuple(lines))


def of_opening(preview: Preview, mapping: Mapping) -> Outcome:
    try:
        document = formats.load(preview.path, mapping)
    except InputError as refusal:
        return _refused(refusal, preview)
    counts = {
        "order": len(document.table("Jobs").rows),
        "route": len(routes(document)),
        "step": len(document.table("Processing").rows),
        "machine": len(document.machines),
    }
    headline = f"This gives {', '.join(text.count(count, noun) for noun, count in counts.items() if count)}."
    if errors := sum(finding.is_error for finding in document.findings):
        headline += f" {text.count(errors, 'error')} can be mended after opening."
    lines = [Line("machine", f"Machines: {_some(document.machines)}")]
    if mapping.unit not in (None, unit := document.timebase.unit):
        words = (
            f"The file’s Time unit is {unit}. This table’s times are taken as {mapping.unit} and converted."
        )
        lines.append(Line("warning", words))
    return Outcome(headline, (*lines, *_lines(document.findings, preview)), document)


def of_merging(document: Document, preview: Preview, mapping: Mapping) -> Outcome:
    try:
        result = merge(document, preview, mapping)
    except InputError as refusal:
        return _refused(refusal, preview)
    noun = "order" if mapping.sheet == "Jobs" else "report"
    changed = len({change.subject for change in result.changed})
    headline = (
        f"{text.count(len(result.added), f'new {noun}')}, {changed} changed, {result.unchanged} unchanged."
    )
    if errors := sum(finding.is_error for finding in result.findings):
        headline += f" {text.count(errors, 'error')} will need mending before you plan."
    absent = result.absent if mapping.sheet == "Jobs" else ()
    lines = (*_lines(result.findings, preview), *_changes(result))
    if absent:
        lines += (Line("info", f"Not in this file: {_some(absent)}"),)
    return Outcome(headline, lines, result.document, absent)


def _changes(result: Merge) -> Iterable[Line]:
    shown = Notation().shown
    for name in result.added:
        yield Line("add", f"{name} is new")
    for subject, column, old, new in result.changed:
        yield Line("edit", f"{subject}, {column}:  {shown(old) or 'blank'}  →  {shown(new) or 'blank'}")


def _refused(refusal: InputError, preview: Preview) -> Outcome:
    headline = "The file cannot be read this way. Change the match, or correct the file."
    return Outcome(headline, tuple(_lines(refusal.findings, preview)))


def _lines(findings: Iterable[Finding], preview: Preview) -> Iterable[Line]:
    for finding in findings:
        where = (
            f"{finding.cells[0].address}:  " if finding.cells and finding.file == preview.path.name else ""
        )
        yield Line("error" if finding.is_error else "warning", where + finding.message)


def _some(names: tuple[str, ...]) -> str:
    more = len(names) - _NAMES_LISTED
    return ", ".join(names[:_NAMES_LISTED]) + (f" and {more} more" if more > 0 else "")
