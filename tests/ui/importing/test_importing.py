from datetime import datetime

import pytest

from fjsp_desktop import formats
from tests.document.edits.joinery import planned_joinery
from tests.ui.editors.typist import Typist
from tests.ui.user import wait_until

ROUTES = "Teil;Vorgang;Platz;Zeit;Werk\nStool;10;Saw;0,5;<b>1</b>\nStool;20;Drill;0,25;1\n"


class Importer(Typist):
    def start(self, command, path):
        self.choose("File", command)
        self.name_file(path)
        self.wait_for_dialog()

    def wait_for_dialog(self):
        wait_until(lambda: hasattr(self.dialog, "headline"))

    def pick(self, choices, words):
        self.click(choices)
        self.click_item(choices.view(), choices.findText(words))
        assert choices.currentText() == words

    def match(self, **columns):
        for header, words in columns.items():
            self.pick(self.dialog.table.choices[header], words)

    def outcome(self):
        wait_until(lambda: self.dialog.headline.text() != "Reading…")
        details = self.dialog.details
        return "\n".join(
            [self.dialog.headline.text(), *(details.item(at).text() for at in range(details.count()))]
        )


@pytest.fixture
def user(qtbot):
    importer = Importer(planned_joinery())
    yield importer
    importer.leave()


@pytest.fixture
def export(tmp_path):
    def write(text, name="export.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def test_unknown_headers_are_matched_once_and_then_remembered(user, export):
    user.open(export(ROUTES))
    user.wait_for_dialog()
    assert "Still to match: Job or product, Step, Machine and Processing time" in user.outcome()
    assert not user.dialog.confirm.isEnabled()
    user.match(
        Teil="Job or product", Vorgang="Step", Platz="Machine", Zeit="Processing time", Werk="Leave out"
    )
    user.pick(user.dialog.unit.list, "hours")
    user.pick(user.dialog.per_lot.list, "the whole lot")
    assert "1 route, 2 steps, 2 machines" in user.outcome()
    user.click("Open")
    assert user.document.timebase.unit == "h"
    assert user.document.table("Processing").records[0] == {
        "Job": "Stool",
        "Step": 10,
        "Per": "lot",
        "Saw": 0.5,
    }
    assert formats.load(export(ROUTES, "next week.csv")).problem == user.document.checked_problem()


def test_matching_a_column_takes_it_from_the_header_that_had_it_and_cancel_changes_nothing(user, export):
    before = user.document
    user.open(export(ROUTES))
    user.wait_for_dialog()
    user.match(Teil="Step", Vorgang="Step")
    assert user.dialog.mapping.columns["Teil"] == ""
    user.click("Cancel")
    assert user.document is before


def test_orders_are_summarised_before_they_are_merged_and_one_undo_takes_them_back(user, export):
    before = user.document
    user.start(
        "Import orders…", export("Order,Item,Qty,Termin\nB,Shelf,4,3/4/2027\nC,Table,1,\nD,Shelf,2,\n")
    )
    user.match(Termin="Due by")
    assert "ambiguous" in user.outcome()
    user.pick(user.dialog.day_first.list, "month first: 7/25/2027")
    summary = user.outcome()
    assert "1 new order, 1 changed, 1 unchanged" in summary
    assert "B, Quantity:  1  →  4" in summary
    assert "Not in this file: A" in summary
    user.click("Remove the 1 order not in this file")
    user.click("Import")
    assert user.column("Job") == ["B", "C", "D"]
    assert user.column("Due by")[0] == datetime(2027, 3, 4)
    assert user.document.problem is not None
    user.press("Ctrl+Z")
    assert user.document.inputs is before.inputs


def test_progress_moves_now_and_says_so(user, export):
    user.start("Import progress…", export("Order,Op,Work centre,Started\nA,20,Drill,2027-03-01 06:35\n"))
    assert "Now moves to" in user.outcome()
    user.click("Import")
    assert user.column("Step", "Progress") == [10, 20]
    assert user.document.checked_problem().now == 35 * 60


def test_a_file_with_no_table_is_refused_plainly(user, export):
    user.choose("File", "Import orders…")
    user.name_file(export("Nothing here\n"))
    assert "no table to import" in user.message()
