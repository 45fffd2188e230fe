"""All the input tables together, and the settings among them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, Self

from fjsp_desktop.document.conventions import Conventions
from fjsp_desktop.document.findings import Cell
from fjsp_desktop.document.sheets import PRIORITY_SETTINGS, SETTING_BY_NAME, SETTINGS, SHEETS
from fjsp_desktop.document.table import Table
from fjsp_desktop.document.timebase import Timebase
from fjsp_desktop.document.values import Unreadable, Value, parse_cell


@dataclass(frozen=True)
class Inputs:
    tables: Mapping[str, Table]

    @classmethod
    def of(cls, tables: Iterable[Table]) -> Self:
        given = {table.name: table for table in tables}
        return cls({name: given.get(name) or Table.of(sheet) for name, sheet in SHEETS.items()})

    def with_tables(self, tables: Iterable[Table]) -> Self:
        """A cell that was refused for want of a setting is read again once the settings change."""
        changed = self.of((*self.tables.values(), *tables))
        if changed.conventions == self.conventions:
            return changed
        return self.of(_read_again(table, changed.conventions) for table in changed.tables.values())

    def setting(self, name: str) -> Any:
        if name in self._settings:
            return self._settings[name]
        if name == "Setup per":
            return "step" if self.setting("Time unit") else "job"
        return SETTING_BY_NAME[name].default

    def setting_cells(self, *names: str) -> list[Cell]:
        """The Value cells of those of these settings that have a row."""
        table = self.tables[SETTINGS.name]
        return [table.cell(row, "Value") for row, values in enumerate(table.rows) if values[0] in names]

    def with_setting(self, name: str, value: Value) -> Self:
        table, row = self.tables[SETTINGS.name], next((cell.row for cell in self.setting_cells(name)), None)
        if row is None:
            changed = self.with_tables([table.with_records([{"Setting": name, "Value": value}])])
        else:
            changed = self.with_tables([table.with_values({(row, 1): value})])
        # Priorities only choose among plans, so the problem stays as it is.
        if name in PRIORITY_SETTINGS and Unreadable not in (
            type(value),
            *(type(old) for _, old, *_ in table.rows),
        ):
            changed.derived.update(self.derived)
        return changed

    def ticks_at(self, moment: float | datetime | None) -> int | None:
        """None for a blank, and for a date while there is no Plan start to count it from."""
        if moment is None or (isinstance(moment, datetime) and not self.timebase.dated):
            return None
        return self.timebase.ticks(moment)

    @cached_property
    def timebase(self) -> Timebase:
        return Timebase(self.setting("Time unit"), self.setting("Plan start"))

    @cached_property
    def conventions(self) -> Conventions:
        return Conventions(self.timebase.unit, self.timebase.plan_start, self.setting("Due time"))

    @cached_property
    def derived(self) -> dict[str, Any]:
        """Keeps what is slow to work out from these tables, for all the documents that share them."""
        return {}

    @cached_property
    def _settings(self) -> dict[str, Any]:
        records = reversed(self.tables[SETTINGS.name].records)
        return {row["Setting"]: row["Value"] for row in records if "Setting" in row and "Value" in row}


def _read_again(table: Table, conventions: Conventions) -> Table:
    again = {
        (row, column): parse_cell(table.column_at(row, column).kind, value.raw, conventions)
        for row, values in enumerate(table.rows)
        for column, value in enumerate(values)
        if isinstance(value, Unreadable) and "Time unit" in value.complaint
    }
    return table.with_values(again) if again else table
