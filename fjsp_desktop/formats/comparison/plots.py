"""Pictures of a study, after the paper's Figures 10 to 14. Import this late: matplotlib is slow to load."""

from collections.abc import Mapping, Sequence
from io import BytesIO
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fjsp_desktop.formats.atomic import write_atomically
from fjsp_desktop.formats.comparison.tables import MEASURES, OBJECTIVE_NAMES, Study, mean_measures, measures
from solver import ALGORITHMS
from solver.compare import Comparison, Run

# From the palette of Okabe and Ito, which colour-blind readers can tell apart.
_COLOURS = dict(zip(ALGORITHMS, ("#0072B2", "#D55E00", "#009E73", "#CC79A7"), strict=True))
_MARKERS = dict(zip(ALGORITHMS, "os^D", strict=True))
_DOTS_PER_INCH = 110


def write_plots(study: Study, folder: Path) -> None:
    # A dollar sign in a file's name is not mathematics.
    with rc_context({"text.parse_math": False, "axes.formatter.useoffset": False}):
        for name, comparison in study.items():
            save(_fronts(name, comparison), folder / f"{name}-fronts.png")
            save(_convergence(name, comparison), folder / f"{name}-convergence.png")
            save(_boxes(name, comparison), folder / f"{name}-boxes.png")
        if len(study) > 1:
            save(_overview(study), folder / "overview.png")


def panels(title: str, rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    figure = Figure((4 * columns, 0.6 + 3.2 * rows), layout="constrained")
    figure.suptitle(title, fontweight="bold")
    all_axes = [figure.add_subplot(rows, columns, number + 1) for number in range(rows * columns)]
    for axes in all_axes:
        axes.grid(color="0.9")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
    return figure, all_axes


def save(figure: Figure, path: Path) -> None:
    picture = BytesIO()
    figure.savefig(picture, format="png", dpi=_DOTS_PER_INCH)
    write_atomically(path, [picture.getvalue()])


def _fronts(name: str, comparison: Comparison) -> Figure:
    figure, all_axes = panels(f"{name}: the front of each algorithm's median run, by hypervolume", 2, 3)
    runs = [_median_run(comparison, algorithm) for algorithm in comparison.algorithms]
    for axes, (x, y) in zip(all_axes, combinations(range(len(OBJECTIVE_NAMES)), 2), strict=True):
        for run in runs:
            algorithm, (across, up) = run.algorithm, run.points.T[[x, y]]
            axes.plot(
                across,
                up,
                _MARKERS[algorithm],
                color=_COLOURS[algorithm],
                alpha=0.7,
                ms=5,
                mew=0,
                label=algorithm,
            )
        axes.set(xlabel=OBJECTIVE_NAMES[x], ylabel=OBJECTIVE_NAMES[y])
    return _with_legend(figure)


def _median_run(comparison: Comparison, algorithm: str) -> Run:
    runs = sorted(comparison.runs_of(algorithm), key=comparison.hypervolume.__getitem__)
    return runs[len(runs) // 2]


def _convergence(name: str, comparison: Comparison) -> Figure:
    figure, all_axes = panels(f"{name}: the best value so far, with a line for each run", 2, 2)
    for objective, axes in enumerate(all_axes):
        for run in comparison.runs:
            seconds, best = zip(*run.history, (run.seconds, run.best), strict=True)
            values = [point[objective] for point in best]
            axes.step(
                seconds, values, where="post", color=_COLOURS[run.algorithm], label=run.algorithm, lw=1.2
            )
            axes.plot(run.seconds, values[-1], "o", color=_COLOURS[run.algorithm], ms=4)
        axes.set(xlabel="Seconds", ylabel=OBJECTIVE_NAMES[objective])
    return _with_legend(figure)


def _boxes(name: str, comparison: Comparison) -> Figure:
    figure, all_axes = panels(f"{name}: the spread over the runs", 2, 3)
    for measure, axes in enumerate(all_axes):
        values = {
            algorithm: [measures(comparison, run)[measure] for run in comparison.runs_of(algorithm)]
            for algorithm in comparison.algorithms
        }
        _box_plot(axes, MEASURES[measure], values)
    return figure


def _overview(study: Study) -> Figure:
    """Each point is the mean over the runs on one file."""
    figure, (left, middle, right) = panels(f"The spread over {len(study)} files", 1, 3)
    volumes: dict[str, list[float]] = {}
    counts: dict[str, list[float]] = {}
    coverages: dict[str, list[float]] = {}
    for comparison in study.values():
        for algorithm in comparison.algorithms:
            volume, count, *_ = mean_measures(comparison, algorithm)
            volumes.setdefault(algorithm, []).append(volume)
            counts.setdefault(algorithm, []).append(count)
        for a, b in permutations(comparison.algorithms, 2):
            coverages.setdefault(f"{a} covers {b}", []).append(float(np.mean(comparison.coverages(a, b))))
    _box_plot(left, "Hypervolume", volumes)
    _box_plot(middle, "Plans", counts)
    if coverages:
        _box_plot(right, "Set coverage", coverages)
        right.tick_params("x", labelrotation=90)
    else:
        right.remove()
    return figure


def _box_plot(axes: Axes, label: str, values: Mapping[str, Sequence[float]]) -> None:
    """Each key is an algorithm, or starts with one. The values are drawn too, as there may be few."""
    for place, (key, sample) in enumerate(values.items()):
        colour = _COLOURS[key.split()[0]]
        box = {"facecolor": (colour, 0.25), "edgecolor": colour}
        axes.boxplot(
            sample,
            positions=[place],
            widths=0.6,
            patch_artist=True,
            showfliers=False,
            boxprops=box,
            medianprops={"color": colour, "linewidth": 2},
        )
        axes.plot([place] * len(sample), sample, ".", color=colour)
    axes.set_xticks(range(len(values)), list(values))
    axes.set_ylabel(label)


def _with_legend(figure: Figure) -> Figure:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    distinct = dict(zip(labels, handles, strict=True))
    figure.legend(
        distinct.values(),
        distinct,
        loc="outside lower center",
        ncols=len(distinct),
        frameon=False,
        markerscale=2,
    )
    return figure
