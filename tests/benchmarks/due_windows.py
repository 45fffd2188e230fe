"""Turns a plain benchmark instance into one like the paper's: with setups, transport and due windows.

Setups and transport are whole numbers from 1 to three quarters of the mean processing time. The windows
follow the paper's equations 22 and 23.
"""

import argparse
import random
from pathlib import Path
from statistics import fmean

from fjsp_desktop.document.sheets import JOBS, SETUP, TRANSPORT
from fjsp_desktop.document.table import Table
from fjsp_desktop.formats import load, save


def due_window(steps, theta, interval):
    """Due from and Due by for a job, from each step's (processing, setup) on each of its machines."""
    due_by = round(theta * sum(max(map(sum, times)) for times in steps))
    return due_by - interval, due_by


def timed(document, theta=(1.6, 1.8), interval=10, seed=0):
    rng, problem = random.Random(seed), document.checked_problem()
    machines, unit = document.machines, problem.ticks_per_unit
    mean = fmean(option.processing / unit for each in problem.operations for option in each.options)

    def draw():
        return rng.randint(1, max(1, round(0.75 * mean)))

    jobs, setups = [], []
    for job in problem.jobs:
        steps = []
        for operation in job.operations:
            drawn = {machines[option.machine]: draw() for option in operation.options}
            setups.append({SETUP.headers[0]: job.name, "Step": operation.step, **drawn})
            steps.append([(o.processing / unit, drawn[machines[o.machine]]) for o in operation.options])
        due_from, due_by = due_window(steps, rng.uniform(*theta), interval)
        jobs.append({"Job": job.name, "Due from": due_from, "Due by": due_by})
    journeys = [{"From": a, **{b: 0 if a == b else draw() for b in machines}} for a in machines]
    return document.with_table(
        Table.of(JOBS, jobs), Table.of(SETUP, setups, machines), Table.of(TRANSPORT, journeys, machines)
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="an instance, such as mk01.fjs")
    parser.add_argument("out", type=Path, help="the workbook to write")
    parser.add_argument("--theta", type=float, nargs=2, default=(1.6, 1.8), metavar=("LOW", "HIGH"))
    parser.add_argument("--interval", type=int, default=10, help="the width of a window")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    save(timed(load(args.file), args.theta, args.interval, args.seed), args.out)


if __name__ == "__main__":
    main()
