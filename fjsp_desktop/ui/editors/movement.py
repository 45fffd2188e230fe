"""Where Excel's keys take the cursor."""

from collections.abc import Callable
from typing import NamedTuple


class Spot(NamedTuple):
    row: int
    column: int


def edge(start: Spot, step: Spot, size: Spot, is_blank: Callable[[int, int], bool]) -> Spot:
    """Ctrl with an arrow: the end of this run of filled cells, or else the next filled cell."""

    def after(spot: Spot) -> Spot | None:
        row, column = spot.row + step.row, spot.column + step.column
        return Spot(row, column) if 0 <= row < size.row and 0 <= column < size.column else None

    here = after(start)
    if here is None:
        return start
    in_run = not is_blank(*start) and not is_blank(*here)
    while ahead := after(here):
        if is_blank(*ahead) if in_run else not is_blank(*here):
            break
        here = ahead
    return here


def tab(start: Spot, step: int, size: Spot) -> Spot:
    """The next or previous cell in reading order."""
    position = start.row * size.column + start.column + step
    return Spot(*divmod(max(0, min(position, size.row * size.column - 1)), size.column))
