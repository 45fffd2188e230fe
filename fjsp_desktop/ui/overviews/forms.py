"""The small dialogs of the what-if page. Each makes one edit, or stays open and says why it cannot."""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

from PySide6.QtCore import QDate, QDateTime, QLocale, Qt, QTime, QTimeZone
from PySide6.QtWidgets import (
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from fjsp_desktop.document import what_ifs
from fjsp_desktop.document.document import Document
from fjsp_desktop.document.what_ifs import Moment
from fjsp_desktop.ui import theme
from fjsp_desktop.ui.charts.bars import chooser

Apply = Callable[[Document, str], None]
"""Takes the changed document, and the words for undoing that."""


class Form(QDialog):
    """`act` raises ValueError, in words for the user, to refuse what the fields hold."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        fields: Mapping[str, QWidget],
        button: str,
        act: Callable[[], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(400)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fields = fields
        self.complaint = theme.label(role="error")
        self.complaint.setWordWrap(True)
        self._act = act
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(button, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self._try)
        buttons.rejected.connect(self.reject)
        layout = QFormLayout(self)
        for label, field in fields.items():
            layout.addRow(label, field)
        layout.addRow(self.complaint)
        layout.addRow(buttons)
        self.open()

    def _try(self) -> None:
        try:
            self._act()
        except ValueError as error:
            self.complaint.setText(str(error))
        else:
            self.accept()


def ask_name(parent: QWidget, title: str, suggestion: str, button: str, act: Callable[[str], object]) -> Form:
    name = QLineEdit(suggestion, maxLength=80)
    name.selectAll()
    return Form(parent, title, {"Name": name}, button, lambda: act(name.text()))


def ask_period(
    parent: QWidget, current: Callable[[], Document], sheet: str, machine: str | None, apply: Apply
) -> Form:
    """`sheet` is Overtime, which begins as the next Saturday, or Downtime, which begins now."""
    document = current()
    now = what_ifs.now(document)
    saturday = what_ifs.next_saturday(now) if sheet == "Overtime" and isinstance(now, datetime) else None
    start, end = map(_moment_field, saturday or (now, _later(document, now, days=1)))
    machines = chooser("Machine", ("All machines", *document.machines))
    machines.setCurrentIndex(document.machines.index(machine) + 1 if machine in document.machines else 0)

    def add() -> None:
        chosen = document.machines[machines.currentIndex() - 1] if machines.currentIndex() else None
        changed = what_ifs.with_period(current(), sheet, chosen, _moment(start), _moment(end))
        apply(changed, f"Add {sheet.lower()}")

    return Form(
        parent, f"Try {sheet.lower()}", {"Machine": machines, "From": start, "To": end}, "Add and plan", add
    )


def ask_rush_order(parent: QWidget, current: Callable[[], Document], apply: Apply) -> Form:
    document = current()
    name = QLineEdit("Rush order")
    name.selectAll()
    products = what_ifs.products(document)
    product = chooser("Product", products)
    quantity = QDoubleSpinBox(decimals=0, minimum=1, maximum=1e9)
    due_by = _moment_field(_later(document, what_ifs.now(document), days=3))

    def add() -> None:
        order = (name.text(), products[product.currentIndex()], round(quantity.value()), _moment(due_by))
        apply(what_ifs.with_rush_order(current(), *order), "Add a rush order")

    fields = {"Order": name, "Product": product, "Quantity": quantity, "Due by": due_by}
    return Form(parent, "Try a rush order", fields, "Add and plan", add)


def _later(document: Document, now: Moment, days: int) -> Moment:
    """Without dates, a tenth of the plan stands in for a day."""
    if isinstance(now, datetime):
        return now + timedelta(days)
    return now + days * max(1, round(document.plan.objectives.makespan / 10) if document.plan else 1)


def _moment_field(value: Moment) -> QDateTimeEdit | QDoubleSpinBox:
    if not isinstance(value, datetime):
        number = QDoubleSpinBox(maximum=1e9)
        number.setValue(value)
        return number
    field = QDateTimeEdit(calendarPopup=True)
    field.setTimeZone(QTimeZone.utc())  # Wall-clock time has no hour that daylight saving skips.
    field.setDisplayFormat(f"ddd {QLocale().dateTimeFormat(QLocale.FormatType.ShortFormat)}")
    field.setDateTime(
        QDateTime(QDate(value.year, value.month, value.day), QTime(value.hour, value.minute), QTimeZone.utc())
    )
    return field


def _moment(field: QDateTimeEdit | QDoubleSpinBox) -> Moment:
    if isinstance(field, QDoubleSpinBox):
        return field.value()
    day, clock = field.date(), field.time()
    return datetime(day.year(), day.month(), day.day(), clock.hour(), clock.minute())
