"""Values as the XML of cells."""

from datetime import date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from fjsp_desktop.formats.xlsx.markup import escape
from fjsp_desktop.formats.xlsx.styles import PLAIN, Style, Stylesheet

Temporal = datetime | date | time | timedelta
Value = str | int | float | Temporal | None
_FORMULA_SIGNS = ("=", "+", "-", "@")


class Styled(NamedTuple):
    value: Value
    style: Style


Cell = Value | Styled


@cache
def letter(column: int) -> str:
    """Rows and columns count from 0 throughout this package."""
    return get_column_letter(column + 1)


def address(row: int, column: int) -> str:
    return f"{letter(column)}{row + 1}"


def area(top: int, left: int, bottom: int, right: int) -> str:
    return f"{address(top, left)}:{address(bottom, right)}"


def value_of(cell: Cell) -> Value:
    return cell.value if isinstance(cell, Styled) else cell


class CellWriter:
    """Text is always written as text, so nothing that a user typed can become a formula."""

    def __init__(self, styles: Stylesheet, epoch: datetime) -> None:
        self.styles = styles
        self._epoch = epoch

    def number(self, value: float | Temporal) -> float:
        """What Excel stores for a value that is not text."""
        return value if isinstance(value, int | float) else to_excel(value, self._epoch)  # type: ignore[no-untyped-call]

    def style_index(self, cell: Cell, column_style: Style = PLAIN) -> int:
        value, style = cell if isinstance(cell, Styled) else (cell, column_style)
        if isinstance(value, str):
            if value.startswith(_FORMULA_SIGNS):
                style = style._replace(quoted=True)
        elif not style.number_format and isinstance(value, Temporal):
            style = style._replace(number_format=_format_of(value))
        return self.styles.index(style)

    def cell(self, row: int, column: int, cell: Cell, column_style: Style = PLAIN) -> str:
        return self.xml(row, column, value_of(cell), self.style_index(cell, column_style))

    def xml(self, row: int, column: int, value: Value, style_index: int) -> str:
        opening = f'<c r="{letter(column)}{row + 1}"' + (f' s="{style_index}"' if style_index else "")
        if value is None or value == "":
            return f"{opening}/>" if style_index else ""
        if isinstance(value, str):
            space = "" if value == value.strip() else ' xml:space="preserve"'
            return f'{opening} t="inlineStr"><is><t{space}>{escape(value)}</t></is></c>'
        return f"{opening}><v>{self.number(value)}</v></c>"


def _format_of(value: Temporal) -> str:
    if isinstance(value, timedelta):
        return "[h]:mm:ss"
    if isinstance(value, time):
        return "hh:mm:ss" if value.second else "hh:mm"
    if not isinstance(value, datetime) or value.time() == time():
        return "yyyy-mm-dd"
    return "yyyy-mm-dd hh:mm:ss" if value.second else "yyyy-mm-dd hh:mm"
