import pytest

from tests.document.workshop import workshop
from tests.ui.gantt.scheduler import Scheduler


@pytest.fixture
def user(qtbot):
    """At the chart of the workshop. qtbot makes an error in a slot fail the test."""
    scheduler = Scheduler()
    scheduler.look_at(workshop())
    yield scheduler
    scheduler.leave()
