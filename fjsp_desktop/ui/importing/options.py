"""The choices that hold for a whole imported table."""

from collections.abc import Mapping
from typing import Generic, TypeVar

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from fjsp_desktop.document.sheets import Column
from fjsp_desktop.ui import theme

KINDS = {
    "Routing": "steps, with a row for each machine",
    "Processing": "steps, with a column for each machine",
    "Jobs": "orders",
    "Progress": "progress",
}
UNITS: dict[str | None, str] = {"s": "seconds", "min": "minutes", "h": "hours"}
LOTS = {False: "one piece", True: "the whole lot"}
DATE_ORDERS = {
    None: "in the order that the file proves",
    True: "day first: 25/7/2027",
    False: "month first: 7/25/2027",
}

Choice = TypeVar("Choice")


def column_label(column: Column) -> str:
    """A column's name, spelt out where it would not be clear away from its sheet."""
    if column.name == "Job" and column.refers_to == "route":
        return "Job or product"
    return f"{column.name} time" if column.name in ("Processing", "Setup") else column.name


class Option(QWidget, Generic[Choice]):
    """A label, and a list of values in words."""

    def __init__(self, label: str, choices: Mapping[Choice, str]) -> None:
        super().__init__()
        self._values = list(choices)
        self.list = QComboBox()
        self.list.setAccessibleName(label)
        self.list.addItems(list(choices.values()))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 14, 0)
        layout.addWidget(theme.label(label))
        layout.addWidget(self.list)

    @property
    def value(self) -> Choice:
        return self._values[self.list.currentIndex()]

    def set_value(self, value: Choice) -> None:
        """Without signalling a change."""
        with QSignalBlocker(self.list):
            self.list.setCurrentIndex(self._values.index(value))
