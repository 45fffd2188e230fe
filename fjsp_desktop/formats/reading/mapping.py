"""How to read a table whose headers are the user's own, and the memory of such matches."""

import hashlib
import json
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from platformdirs import user_config_path

from fjsp_desktop.document.findings import Finding, InputError
from fjsp_desktop.document.sheets import CHOICES, JOBS, PROCESSING, PROGRESS, ROUTING, Kind, Sheet
from fjsp_desktop.formats.atomic import write_atomically
from fjsp_desktop.formats.reading.headers import key

IMPORTABLE = {sheet.name: sheet for sheet in (ROUTING, PROCESSING, JOBS, PROGRESS)}


@dataclass(frozen=True)
class Mapping:
    """`columns` gives each header of the file the column of `sheet` that it is.

    A header given "" is left out, and one given any other name is a machine on Processing and the user's
    own column elsewhere. `unit` is that of the table's bare numbers. `per_lot` makes its times count for
    the whole lot where no Per says otherwise. `day_first` settles dates such as 7/11/2027.
    """

    sheet: str
    columns: dict[str, str]
    unit: str | None = None
    per_lot: bool = False
    day_first: bool | None = None

    def __post_init__(self) -> None:
        if self.sheet not in IMPORTABLE:
            raise ValueError(f"The sheet must be one of {', '.join(IMPORTABLE)}.")
        if not isinstance(self.columns, dict) or not all(
            isinstance(name, str) for name in self.columns.values()
        ):
            raise ValueError("The columns must give a name for each header.")
        if self.unit not in (None, *CHOICES[Kind.UNIT]):
            raise ValueError("The unit must be s, min or h.")
        if self.per_lot not in (True, False) or self.day_first not in (True, False, None):
            raise ValueError("per_lot and day_first must be true or false.")

    @property
    def target(self) -> Sheet:
        return IMPORTABLE[self.sheet]

    @property
    def missing(self) -> tuple[str, ...]:
        """The required columns that no header is matched to."""
        required = (column.name for column in self.target.columns if column.required)
        return tuple(name for name in required if name not in self.columns.values())

    @classmethod
    def load(cls, path: Path) -> Self:
        """Raises InputError."""
        try:
            return cls(**json.loads(path.read_text(encoding="utf-8-sig")))
        except OSError as failure:
            message = f"It cannot be read: {failure.strerror}."
        except (ValueError, TypeError, RecursionError) as failure:
            detail = f" {failure}" if type(failure) is ValueError else ""
            message = (
                f"It is not a saved match of columns.{detail} Match them again in the app's import dialog."
            )
        raise InputError([Finding("error", message, file=path.name)])

    def save(self, path: Path) -> None:
        text = json.dumps(asdict(self), indent=2, ensure_ascii=False)
        write_atomically(path, [f"{text}\n".encode()])

    def remember(self) -> None:
        """From now on the app and the commands read any table with these headers this way."""
        path = _memory_of(self.columns)
        path.parent.mkdir(parents=True, exist_ok=True)
        self.save(path)


def remembered(headers: Iterable[str]) -> Mapping | None:
    try:
        return Mapping.load(_memory_of(headers))
    except InputError:
        return None


def _memory_of(headers: Iterable[str]) -> Path:
    """The order of the headers and their letter case do not matter."""
    signature = "\n".join(sorted({key(header) or header for header in headers if header}))
    home = os.environ.get("FJSP_DESKTOP_HOME") or user_config_path("fjsp-desktop", appauthor=False)
    return Path(home, "mappings", f"{hashlib.sha256(signature.encode()).hexdigest()[:16]}.json")
