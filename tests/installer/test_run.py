"""What `installer/run.py` asks of the machine. The commands are recorded, and not carried out."""

import subprocess
import sys
from pathlib import Path

import pytest

from installer import run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the machine described is a Debian one")


@pytest.fixture
def commands(monkeypatch, tmp_path):
    """A Debian machine with no display, used by root, that lacks one library."""
    called = []

    def record(command, **_options):
        called.append(" ".join(Path(word).name for word in map(str, command) if word != "."))
        return 0

    monkeypatch.setattr(subprocess, "call", record)
    monkeypatch.setattr(run.shutil, "which", lambda name: name)
    monkeypatch.setattr(run.os, "geteuid", lambda: 0)
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(run, "environment_works", lambda: any("venv" in command for command in called))
    present = {*run.QT_PACKAGES, "python3-venv"} - {"libxcb-cursor0"}
    monkeypatch.setattr(run, "installed_packages", lambda: present)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.chdir(tmp_path)
    return called


def test_with_a_display_the_app_opens_on_the_example(commands, monkeypatch):
    monkeypatch.setenv("DISPLAY", ":0")
    assert run.main([]) == 0
    assert commands[-1] == "fjsp-desktop furniture-plant.xlsx"
    assert run.EXAMPLE.exists()


def test_with_no_display_the_example_is_planned_and_an_earlier_plan_is_kept(commands, capsys):
    Path("example-plan.xlsx").touch()
    assert run.main([]) == 0
    assert commands[-1] == "fjsp solve furniture-plant.xlsx --out example-plan-2.xlsx"
    assert "no display" in capsys.readouterr().out


def test_root_installs_only_the_missing_libraries(commands):
    run.main([])
    assert commands[1] == "apt-get install -qq --yes --no-install-recommends libxcb-cursor0"


def test_anyone_else_is_given_the_line_that_installs_them(commands, monkeypatch, capsys):
    monkeypatch.setattr(run.os, "geteuid", lambda: 1000)
    run.main([])
    assert "sudo apt-get install libxcb-cursor0" in capsys.readouterr().out.splitlines()
    assert not any("apt-get" in command for command in commands)


def test_tests_get_a_virtual_screen_and_the_arguments(commands):
    run.main(["test", "-k", "docs"])
    assert commands[1].endswith(" xvfb")
    assert commands[-2].endswith("install --editable .[dev]")
    assert commands[-1].startswith("xvfb-run")
    assert commands[-1].endswith("-m pytest -k docs")


def test_a_second_start_does_not_install_again(commands):
    run.main([])
    run.main([])
    assert sum("-m pip" in command for command in commands) == 1


def test_a_failed_install_stops_the_start_and_is_tried_again(commands, monkeypatch):
    with monkeypatch.context() as offline, pytest.raises(SystemExit, match="Could not install the libraries"):
        offline.setattr(subprocess, "call", lambda command, **_options: int("pip" in command))
        run.main([])
    run.main([])
    assert sum("-m pip" in command for command in commands) == 1


def test_an_unknown_argument_installs_nothing(commands, capsys):
    assert run.main(["tset"]) == 2
    assert commands == []
    assert "installer/run.py test" in capsys.readouterr().out


def test_a_renamed_library_counts_and_a_removed_one_does_not(monkeypatch):
    listing = "installed libglib2.0-0t64 libglib2.0-0 (= 2.80), other\nconfig-files xvfb \n"
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 0, listing))
    assert run.installed_packages() & {"libglib2.0-0", "xvfb"} == {"libglib2.0-0"}
