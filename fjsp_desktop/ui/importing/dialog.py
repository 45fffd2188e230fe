"""The import dialog: a preview to match columns on, and beneath it what the match would give."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from fjsp_desktop.document.sheets import Kind
from fjsp_desktop.formats import SaveError
from fjsp_desktop.formats.reading import Mapping, Preview
from fjsp_desktop.ui import messages, text, theme
from fjsp_desktop.ui.icons import icon
from fjsp_desktop.ui.importing.matching import MatchTable
from fjsp_desktop.ui.importing.options import DATE_ORDERS, KINDS, LOTS, UNITS, Option
from fjsp_desktop.ui.importing.outcomes import Outcome, unmatched
from fjsp_desktop.ui.tasks import Task, finish_all

_MOST_LISTED = 1000
_TRY_DELAY_MS = 120
_COLOURS = {"error": "error", "warning": "warning", "add": "good", "edit": "good"}


class ImportDialog(QDialog):
    """`sheet` is what the table is read as, or None to let the user choose. `attempt` runs on a thread."""

    confirmed = Signal(object)  # the document that the match gives

    def __init__(
        self,
        parent: QWidget,
        previews: Sequence[Preview],
        sheet: str | None,
        attempt: Callable[[Preview, Mapping], Outcome],
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.outcome: Outcome | None = None
        self._previews, self._sheet, self._attempt = previews, sheet, attempt
        self._busy = False
        self._try_soon = QTimer(self, singleShot=True, interval=_TRY_DELAY_MS)
        titles = (f"{each.title} ({text.count(each.row_count, 'row')})" for each in previews)
        self.source = Option("Read", dict(enumerate(titles)))
        self.kind = Option("as", KINDS)
        self.unit = Option(
            "Times are in", UNITS | {None: "the project’s unit" if sheet else "the file’s Time unit, if any"}
        )
        self.per_lot = Option("for", LOTS)
        self.day_first = Option("Dates are", DATE_ORDERS)
        self.table = MatchTable()
        self.headline = theme.label()
        self.details = QListWidget()
        self.remove_absent = QCheckBox()
        self.remember = QCheckBox("Remember this match for the next file with these headers")
        self.confirm = QPushButton("Import" if sheet else "Open")
        self._lay_out()
        self._connect()
        self.source.set_value(_likeliest(previews, sheet))
        self._guess(sheet)

    @property
    def preview(self) -> Preview:
        return self._previews[self.source.value]

    @property
    def mapping(self) -> Mapping:
        per_lot = self.per_lot.value and not self.per_lot.isHidden()
        unit = None if self.unit.isHidden() else self.unit.value
        return Mapping(self.kind.value, self.table.columns, unit, per_lot, self.day_first.value)

    def accept(self) -> None:
        if self.outcome and self.outcome.document:
            self._remember(self.mapping)
            super().accept()
            self.confirmed.emit(self.outcome.document)

    def done(self, result: int) -> None:
        finish_all(self)
        self._try_soon.stop()
        super().done(result)

    def _turn_sheet(self) -> None:
        """A file may need a match for each of its sheets, and reading it uses the remembered ones."""
        if self._sheet is None and not self.mapping.missing:
            self._remember(self.mapping)
        self._guess(self._sheet)

    def _change_kind(self) -> None:
        self._guess(self.kind.value)

    def _guess(self, sheet: str | None) -> None:
        guess = self.preview.guess(sheet)
        kinds = {column.kind for column in guess.target.columns}
        self.kind.set_value(guess.sheet)
        self.unit.set_value(guess.unit or (None if self._sheet else "min"))
        self.per_lot.set_value(guess.per_lot)
        self.day_first.set_value(guess.day_first)
        self.unit.setVisible(Kind.DURATION in kinds)
        self.per_lot.setVisible(Kind.PER in kinds)
        self.day_first.setVisible(Kind.MOMENT in kinds)
        self.table.show_table(self.preview, guess)
        self._changed()

    def _changed(self) -> None:
        self._show(unmatched(self.mapping) or Outcome("Reading…"))
        self._try_soon.start()

    def _try(self) -> None:
        """One attempt runs at a time. If the match has changed by its end, another follows."""
        preview, mapping = self.preview, self.mapping
        if self._busy or mapping.missing:
            return

        def finished(outcome: Outcome) -> None:
            self._busy = False
            if preview is self.preview and mapping == self.mapping:
                self._show(outcome)
            else:
                self._try_soon.start()

        self._busy = True
        Task(self, partial(self._attempt, preview, mapping), finished).start()

    def _show(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.headline.setText(outcome.headline)
        self.confirm.setEnabled(outcome.document is not None)
        self.remove_absent.setVisible(bool(outcome.absent))
        self.remove_absent.setText(f"Remove the {text.count(len(outcome.absent), 'order')} not in this file")
        self.details.clear()
        for picture, words in outcome.lines[:_MOST_LISTED]:
            item = QListWidgetItem(icon(picture, _COLOURS.get(picture, "muted")), words, self.details)
            item.setToolTip(text.tooltip(words))
        if (more := len(outcome.lines) - _MOST_LISTED) > 0:
            self.details.addItem(f"and {text.number(more)} more")

    def _remember(self, mapping: Mapping) -> None:
        # The import itself does not depend on it: without the memory, the dialog just asks again.
        with suppress(OSError, SaveError):
            if self.remember.isChecked():
                mapping.remember()

    def _save_match(self) -> None:
        suggestion = self.preview.path.with_name(f"{self.preview.path.stem} match.json")
        name, _ = QFileDialog.getSaveFileName(self, "Save the match", str(suggestion), "JSON (*.json)")
        try:
            if name:
                self.mapping.save(Path(name))
        except (OSError, SaveError) as failure:
            messages.warn(self, "The match was not saved", str(failure))

    def _connect(self) -> None:
        self._try_soon.timeout.connect(self._try)
        self.source.list.currentIndexChanged.connect(self._turn_sheet)
        self.kind.list.currentIndexChanged.connect(self._change_kind)
        for choices in (self.unit.list, self.per_lot.list, self.day_first.list):
            choices.currentIndexChanged.connect(self._changed)
        self.table.changed.connect(self._changed)
        self.confirm.clicked.connect(self.accept)

    def _lay_out(self) -> None:
        name = self._previews[0].path.name
        self.setWindowTitle(f"Import {KINDS[self._sheet]} from {name}" if self._sheet else f"Open {name}")
        self.resize(QSize(1100, 640).boundedTo(self.screen().availableSize() - QSize(60, 80)))
        theme.set_role(self.headline, "heading")
        self.headline.setWordWrap(True)
        self.details.setAccessibleName("What this gives")
        self.details.setIconSize(QSize(16, 16))
        self.details.setWordWrap(True)
        self.remember.setChecked(True)
        self.confirm.setDefault(True)
        save, cancel = QPushButton("Save match…"), QPushButton("Cancel")
        save.setToolTip("As a file for the command line: fjsp solve --mapping")
        save.clicked.connect(self._save_match)
        cancel.clicked.connect(self.reject)

        top, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for option in (self.source, self.kind, self.unit, self.per_lot, self.day_first):
            top.addWidget(option)
        top.addStretch()
        foot.addWidget(self.remember, stretch=1)
        for button in (save, cancel, self.confirm):
            button.setAutoDefault(False)
            button.setMinimumWidth(90)
            foot.addWidget(button)
        layout.setSpacing(10)
        layout.addLayout(top)
        layout.addWidget(self.table, stretch=3)
        layout.addWidget(self.headline)
        layout.addWidget(self.details, stretch=2)
        layout.addWidget(self.remove_absent, alignment=Qt.AlignmentFlag.AlignLeft)
        layout.addLayout(foot)
        self.kind.setVisible(self._sheet is None)
        save.setVisible(self._sheet is None)


def _likeliest(previews: Sequence[Preview], sheet: str | None) -> int:
    """The table that looks most like the sheet wanted, or else the largest one that is not understood."""

    def rank(index: int) -> tuple[bool, bool, int]:
        preview = previews[index]
        if sheet:
            return preview.guess().sheet == sheet, not preview.guess(sheet).missing, preview.row_count
        return bool(preview.guess().missing), True, preview.row_count

    return max(range(len(previews)), key=rank)
