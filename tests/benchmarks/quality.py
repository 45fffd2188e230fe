"""The default search beside CP-SAT and the best known makespans, in the same time.

A shop with due dates gets one search on all four objectives, and CP-SAT a whole run for the makespan and
another for the penalty. Any other shop is searched for its makespan alone. CP-SAT needs the `benchmarks`
extra.
"""

import argparse
import csv
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from fjsp_desktop.formats import read_problem
from solver import OBJECTIVES, Stop, check, solve


def searched(problem, objectives, args):
    everything = OBJECTIVES if len(objectives) > 1 else objectives
    result = solve(problem, Stop(seconds=args.time), args.seed, objectives=everything)
    best = {name: result.plans[int(result.points[:, OBJECTIVES.index(name)].argmin())] for name in objectives}
    return {
        name: getattr(check(problem, plan.placements()).plan.objectives, name) for name, plan in best.items()
    }


def measure(path, known, args):
    """The file's values, by objective and method."""
    problem = read_problem(path)
    dated = any(job.due_by is not None for job in problem.jobs)
    objectives = ["makespan", "penalty"] if dated else ["makespan"]
    values = {(name, "iaco+"): value for name, value in searched(problem, objectives, args).items()}
    if args.workers:
        from tests.benchmarks.cp_sat import best_value

        for name in objectives:
            values[name, "CP-SAT"] = min(
                best_value(problem, name, args.time, count) for count in args.workers
            )
    if path.stem in known:
        values["makespan", "best known"] = known[path.stem]
    return values


def summarise(rows):
    pairs = defaultdict(list)
    for row in rows:
        for (name, method), value in row.items():
            pairs[name, "iaco+", method].append((row[name, "iaco+"], value))
            if method == "CP-SAT" and (name, "best known") in row:
                pairs[name, method, "best known"].append((value, row[name, "best known"]))
    for (name, first, second), values in pairs.items():
        if first != second:
            wins, losses = sum(a < b for a, b in values), sum(a > b for a, b in values)
            if name == "makespan":
                gap = f"{fmean(a / b - 1 for a, b in values):+.2%} on average"
            else:
                gap = "sums {:,.0f} and {:,.0f}".format(*map(sum, zip(*values, strict=True)))
            print(f"{name}, {first} against {second}: {gap}; better on {wins}, worse on {losses}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--best-known", type=Path, help="a CSV file with instance and best_makespan")
    parser.add_argument("--time", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--workers", type=int, nargs="*", default=[2, 8], help="CP-SAT's best of these counts"
    )
    args = parser.parse_args()
    lines = args.best_known.read_text().splitlines() if args.best_known else []
    known = {row["instance"]: float(row["best_makespan"]) for row in csv.DictReader(lines)}
    rows = []
    for path in args.files:
        rows.append(measure(path, known, args))
        print(
            path.stem,
            *(f"{' '.join(key)} {value:g}" for key, value in rows[-1].items()),
            sep="; ",
            flush=True,
        )
    summarise(rows)


if __name__ == "__main__":
    main()
