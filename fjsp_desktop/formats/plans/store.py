"""The hidden sheet that holds every plan and baseline.

Each row is a key and a compressed text, split over as many cells as it needs. Being ordinary cells,
they survive Excel and any other spreadsheet program.
"""

import json
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np

from fjsp_desktop.document.document import Document
from fjsp_desktop.document.planning import Baseline, Planning
from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.formats.plans.packing import Numbering, from_text, pack, to_text, unpack
from fjsp_desktop.formats.plans.problem_record import Record, problem_of, record_of
from solver import Objectives, Placement, Problem

_NOTICE = "FJSP Desktop keeps the plans and baselines here. Leave this sheet as it is."
_CELL_LENGTH = 32_000


class DamagedError(Exception):
    """The sheet is not as it was written."""


def stored_rows(document: Document) -> Iterator[Sequence[str]]:
    yield (_NOTICE,)
    for key, text in _texts(document):
        yield (key, *(text[start : start + _CELL_LENGTH] for start in range(0, len(text), _CELL_LENGTH)))


@dataclass(frozen=True)
class Store:
    """The sheet, read back. Plans and baselines are read apart, so damage to one spares the other."""

    texts: Mapping[str, str]

    @classmethod
    def of(cls, rows: Iterable[Sequence[object]]) -> "Store":
        filled = ([str(cell) for cell in row if cell is not None] for row in rows)
        return cls({row[0]: "".join(row[1:]) for row in filled if row})

    def planning(self, document: Document) -> Planning | None:
        """Plans belong to the document's own problem if that is what they were made for."""
        if "planning" not in self.texts:
            return None
        with _as_damage():
            fields = _decoded(self.texts["planning"])
            planning = Planning(_timebase(fields["timebase"]), inputs_changed=fields["inputs_changed"])
            if not fields["points"]:
                return planning
            record = _decoded(self.texts["problem"])
            problem = _problem(record, document.problem)
            numbering = Numbering.by_name(problem, record["jobs"], record["machines"])
            plans = tuple(
                unpack(self.texts[f"plan {number}"], Objectives(*point), numbering)
                for number, point in enumerate(fields["points"], 1)
            )
            return replace(
                planning,
                plans=plans,
                points=np.array(fields["points"], np.float64),
                labels={int(index): label for index, label in fields["labels"].items()},
                chosen=range(len(plans))[fields["chosen"]],
                recommended=range(len(plans))[fields["recommended"]],
                bounds=fields["bounds"] and Objectives(*fields["bounds"]),
            )

    def baselines(self) -> tuple[Baseline, ...]:
        with _as_damage():
            return tuple(
                _baseline(_decoded(text)) for key, text in self.texts.items() if key.startswith("baseline")
            )


def _texts(document: Document) -> Iterator[tuple[str, str]]:
    if planning := document.planning:
        yield "planning", _encoded(_planning_record(planning))
        if plan := planning.plan:
            yield "problem", _encoded(record_of(plan.problem))
        for number, plan in enumerate(planning.plans, 1):
            yield f"plan {number}", pack(plan)
    for number, baseline in enumerate(document.baselines, 1):
        yield f"baseline {number}", _encoded(_baseline_record(baseline))


def _planning_record(planning: Planning) -> Record:
    return {
        "timebase": _timebase_record(planning.timebase),
        "points": planning.points.tolist(),
        "labels": dict(planning.labels),
        "chosen": planning.chosen,
        "recommended": planning.recommended,
        "bounds": planning.bounds,
        "inputs_changed": planning.inputs_changed,
    }


def _problem(record: Record, present: Problem | None) -> Problem:
    return present if present is not None and record_of(present) == record else problem_of(record)


def _baseline_record(baseline: Baseline) -> Record:
    return {
        "name": baseline.name,
        "timebase": _timebase_record(baseline.timebase),
        "placements": list(zip(*baseline.placements, strict=True)),
        "objectives": baseline.objectives,
        "finishes": dict(baseline.finishes),
        "tardiness": dict(baseline.tardiness),
        "setup_time": baseline.setup_time,
    }


def _baseline(record: Record) -> Baseline:
    return Baseline(
        record["name"],
        _timebase(record["timebase"]),
        tuple(map(Placement._make, zip(*record["placements"], strict=True))),
        Objectives(*record["objectives"]),
        record["finishes"],
        record["tardiness"],
        record["setup_time"],
    )


def _timebase_record(timebase: Timebase) -> list[str | None]:
    return [timebase.unit, timebase.plan_start.isoformat() if timebase.plan_start else None]


def _timebase(record: list[Any]) -> Timebase:
    unit, start = record
    return Timebase(unit, start and datetime.fromisoformat(start))


def _encoded(record: Record) -> str:
    return to_text(json.dumps(record, separators=(",", ":"), default=np.generic.item).encode())


def _decoded(text: str) -> Record:
    return dict(json.loads(from_text(text)))


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (zlib.error, ValueError, LookupError, TypeError) as error:
        raise DamagedError from error
