"""Times the app's first and later starts from the outside, by watching the screen. Linux only; needs xdotool.

    xvfb-run -a -s "-screen 0 1600x1000x24" python -m tests.benchmarks.starts [FOLDER]

FOLDER holds the two programs, such as dist/fjsp-desktop. By default they are this environment's.
"""

import argparse
import os
import statistics
import subprocess
import sysconfig
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtGui import QColor, QGuiApplication

from fjsp_desktop.formats.examples import examples
from fjsp_desktop.ui.theme import ORDER_COLOURS

EXAMPLE = examples()[0].path
LATER_STARTS = 3


def seconds_until(condition, since):
    while not condition():
        if time.perf_counter() - since > 300:
            raise SystemExit(f"Gave up waiting for {condition.__name__}.")
        time.sleep(0.1)
    return time.perf_counter() - since


def xdotool(*arguments):
    return subprocess.run(["xdotool", *arguments], capture_output=True, text=True).stdout.split()


def app_window():
    return xdotool("search", "--onlyvisible", "--name", "FJSP Desktop")


def open_workbook():
    return xdotool("search", "--onlyvisible", "--name", "furniture")


def gantt_bars():
    image = QGuiApplication.primaryScreen().grabWindow(0).toImage()
    pixels = np.frombuffer(image.constBits(), np.uint32)[::7] & 0xFFFFFF
    return all((pixels == QColor(colour).rgb() & 0xFFFFFF).any() for colour in ORDER_COLOURS[:4])


def start(programs, cache, pause):
    """Seconds to the window and to the open workbook, and then from Plan to a Gantt chart."""
    with tempfile.TemporaryDirectory() as home:
        variables = os.environ | {"XDG_CACHE_HOME": cache, "FJSP_DESKTOP_HOME": home}
        launched = time.perf_counter()
        with subprocess.Popen([programs / "fjsp-desktop", EXAMPLE], env=variables) as app:
            try:
                shown, opened = seconds_until(app_window, launched), seconds_until(open_workbook, launched)
                xdotool("windowfocus", "--sync", app_window()[0])
                time.sleep(pause)
                pressed = time.perf_counter()
                xdotool("key", "F5", "ctrl+2")
                return shown, opened, seconds_until(gantt_bars, pressed)
            finally:
                app.kill()


def command_seconds(programs, cache):
    began = time.perf_counter()
    command = [programs / "fjsp", "solve", EXAMPLE, "--iterations", "1"]
    subprocess.run(command, env=os.environ | {"XDG_CACHE_HOME": cache}, capture_output=True, check=True)
    return time.perf_counter() - began


def report(label, starts):
    medians = (f"{statistics.median(column):.1f} s" for column in zip(*starts, strict=True))
    print(f"| {label} | {' | '.join(medians)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", default=Path(sysconfig.get_path("scripts")))
    programs = parser.parse_args().folder.resolve()
    watcher = QGuiApplication([])
    print("| Start | Window | Workbook open | From Plan to a Gantt chart |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as cache:
        report("first, Plan pressed at once", [start(programs, cache, 0)])
        for label, pause in (("later, Plan pressed at once", 0), ("later, Plan pressed after 5 s", 5)):
            report(label, [start(programs, cache, pause) for _ in range(LATER_STARTS)])
        seconds = command_seconds(programs, cache)
    print(f"\nThen `fjsp solve --iterations 1`, with what the app compiled: {seconds:.1f} s")
    watcher.quit()


if __name__ == "__main__":
    main()
