import pytest

from tests.document.edits.joinery import planned_joinery
from tests.ui.editors.typist import Typist


@pytest.fixture
def user(qtbot):
    """In the editors of a small planned project, with the cursor on its first order."""
    typist = Typist(planned_joinery())
    yield typist
    typist.leave()
