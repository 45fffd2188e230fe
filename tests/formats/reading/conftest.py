import pytest

from tests.formats.reading.files import joinery, problem_in, workbook


@pytest.fixture(autouse=True)
def no_remembered_mappings(tmp_path, monkeypatch):
    monkeypatch.setenv("FJSP_DESKTOP_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def clean(tmp_path_factory):
    """The joinery's problem, from its canonical workbook."""
    return problem_in(workbook(tmp_path_factory.mktemp("clean") / "shop.xlsx", joinery()))


@pytest.fixture
def saved(tmp_path):
    return lambda sheets, adjust=None: workbook(tmp_path / "shop.xlsx", sheets, adjust)
