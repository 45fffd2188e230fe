import shutil

import pytest

from fjsp_desktop import formats
from fjsp_desktop.document.furniture import furniture_plant
from tests.formats.projects import planned
from tests.ui.user import User


@pytest.fixture
def launch(qtbot):
    """Opens a window. qtbot makes an error in a slot fail the test."""
    users = []

    def launch(**options):
        users.append(User(**options))
        return users[-1]

    yield launch
    for user in users:
        user.leave()


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture(scope="session")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    document = furniture_plant(orders=6)
    formats.save(document, folder / "plant.xlsx")
    formats.save(planned(document), folder / "planned.xlsx")
    return folder


@pytest.fixture
def plant(originals, tmp_path):
    return shutil.copyfile(originals / "plant.xlsx", tmp_path / "plant.xlsx")


@pytest.fixture
def planned_plant(originals, tmp_path):
    return shutil.copyfile(originals / "planned.xlsx", tmp_path / "planned.xlsx")
