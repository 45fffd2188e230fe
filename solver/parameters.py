"""Each algorithm's parameters, with their defaults and limits."""

from dataclasses import dataclass, field, fields
from typing import Any


def _parameter(default: float, label: str, low: float, high: float) -> Any:
    return field(default=default, metadata={"label": label, "min": low, "max": high})


@dataclass(frozen=True)
class Parameters:
    def __post_init__(self) -> None:
        for each in fields(self):
            label, low, high = (each.metadata[key] for key in ("label", "min", "max"))
            if not low <= getattr(self, each.name) <= high:
                raise ValueError(f"{label} must be between {low} and {high}.")


@dataclass(frozen=True)
class IacoPlusParameters(Parameters):
    ants: int = _parameter(24, "Ants in a colony", 1, 1000)


PARAMETERS: dict[str, type[Parameters]] = {"iaco+": IacoPlusParameters}
