"""All the input tables together. Documents that share them also share the problem worked out from them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from fjsp_desktop.document.conventions import Conventions
from fjsp_desktop.document.sheets import SETTING_BY_NAME, SETTINGS, SHEETS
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

    def setting_row(self, name: str) -> int | None:
        rows = self.tables[SETTINGS.name].rows
        return next((index for index, row in enumerate(rows) if row[0] == name), None)

    def with_setting(self, name: str, value: Value) -> Self:
        table, row = self.tables[SETTINGS.name], self.setting_row(name)
        if row is None:
            return self.with_tables([table.with_records([{"Setting": name, "Value": value}])])
        return self.with_tables([table.with_values({(row, 1): value})])

    @cached_property
    def timebase(self) -> Timebase:
        return Timebase(self.setting("Time unit"), self.setting("Plan start"))

    @cached_property
    def conventions(self) -> Conventions:
        return Conventions(self.timebase.unit, self.timebase.plan_start, self.setting("Due time"))

    @cached_property
    def shop(self):
        from fjsp_desktop.document.shop import Shop

        return Shop(self)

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
