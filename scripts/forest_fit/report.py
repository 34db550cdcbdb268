"""The errors of a set of parameters, as the tables and plots of docs/calibration.md."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import fitting, literature, tables, trials
from .literature import Calibration, DensityLimit
from .tables import YieldClass
from .trials import Measurement, Runner

SEED = 2
MEASURES = ["height", "dq", "basal area"]

# The greatest mean error of a class in each of the measures, in per cent.
MODERN_TARGETS = [5.0, 5.0, 8.0]
OLDER_TARGETS = [12.0, 12.0, 12.0]
SLOPE_TARGET = (-1.9, -1.4)
BASAL_AREA_TARGETS = {"spruce": (50.0, 80.0), "beech": (35.0, 55.0)}

START, END = "<!-- fit-forest: start -->\n", "<!-- fit-forest: end -->\n"


@dataclass
class Replay:
    table: YieldClass
    model: list[Measurement]

    def error(self, measure: str) -> float:
        """The mean absolute error in per cent."""
        return 100 * float(np.mean(np.abs(np.expm1(fitting.replay_errors(self.table, self.model)[measure]))))


@dataclass
class Result:
    name: str
    replays: list[Replay]
    # Of the older table of a species that is fitted to a modern one.
    tests: list[Replay]
    first_class: YieldClass
    unthinned: dict[int, Measurement]
    limit: DensityLimit

    def slope(self) -> float:
        return fitting.thinning_slope([self.unthinned[age] for age in trials.closed_ages(self.first_class)])


def evaluate(runner: Runner, calibrations: dict[str, Calibration], yields: dict[str, list[YieldClass]], data: Path) -> list[Result]:
    older = tables.read_older(data, tables.OLDER_AS_TEST)

    def replays(name: str, classes: list[YieldClass]) -> list[Replay]:
        results = runner.run(calibrations[name], [trials.replay(own, SEED) for own in classes])
        return [Replay(own, measured) for own, measured in zip(classes, results)]

    def result(name: str, classes: list[YieldClass]) -> Result:
        first = next(own for own in classes if own.name == "1")
        [measured] = runner.run(calibrations[name], [trials.unthinned(first, SEED)])
        unthinned = dict(zip(trials.UNTHINNED_AGES, measured))
        tests = replays(name, older.get(name, [])[:3])
        return Result(name, replays(name, classes), tests, first, unthinned, literature.density_limit(data, name))

    return [result(name, classes) for name, classes in yields.items()]


def errors(replays: list[Replay], summary: Callable[[list[float]], float] = np.mean) -> str:
    return ", ".join(f"{summary([own.error(measure) for own in replays]):.1f}" for measure in MEASURES) if replays else ""


def markdown(results: list[Result]) -> str:
    lines = [
        "| species | classes | fitted classes | worst class | class left out | volume | older table, classes 1 to 3 |",
        "|---|---|---|---|---|---|---|",
    ]
    for own in results:
        fitted = [replay for replay in own.replays if not replay.table.is_left_out]
        left_out = [replay for replay in own.replays if replay.table.is_left_out]
        volume = np.mean([replay.error("volume") for replay in own.replays])
        cells = [own.name, len(own.replays), errors(fitted), errors(own.replays, np.max), errors(left_out), f"{volume:.1f}", errors(own.tests)]
        lines.append("| " + " | ".join(map(str, cells)) + " |")
    lines += [
        "",
        "| unthinned, class 1 | site index, m | top height at 100, m | at 120: stems/ha | dq, cm | basal area, m²/ha | slope | its reference |",
        "|---|---|---|---|---|---|---|---|",
    ]
    for own in results:
        last = own.unthinned[120]
        figures = f"{own.first_class.site_index:.1f} | {own.unthinned[100]['top_height_m']:.1f} | {last['stems_ha']:.0f} | {last['dq_cm']:.1f}"
        lines.append(f"| {own.name} | {figures} | {last['basal_area_m2_ha']:.1f} | {own.slope():.2f} | {own.limit.slope:.2f} |")
    return "\n".join(lines) + "\n"


def missed_targets(results: list[Result]) -> list[str]:
    missed = []
    for own in results:
        for replay in own.replays:
            for measure, target in zip(MEASURES, MODERN_TARGETS if own.name in tables.MODERN else OLDER_TARGETS):
                if not replay.error(measure) <= target:
                    missed.append(f"{own.name}, class {replay.table.name}: {measure} is off by {replay.error(measure):.1f}%")
        if not SLOPE_TARGET[0] <= own.slope() <= SLOPE_TARGET[1]:
            missed.append(f"{own.name} thins along a slope of {own.slope():.2f}")
        low, high = BASAL_AREA_TARGETS.get(own.name, (0.0, np.inf))
        if not low <= own.unthinned[120]["basal_area_m2_ha"] <= high:
            missed.append(f"unthinned {own.name} has {own.unthinned[120]['basal_area_m2_ha']:.1f} m²/ha at 120 years")
    return missed


def update_page(page: Path, text: str) -> None:
    before, rest = page.read_text().split(START)
    page.write_text(before + START + text + END + rest.split(END)[1])


def plot(results: list[Result], folder: Path) -> None:
    import matplotlib

    matplotlib.use("Agg")
    from matplotlib import pyplot

    figure, rows = pyplot.subplots(len(results), 4, figsize=(12, 2.1 * len(results)), layout="constrained")
    for own, (height, dq, basal_area, thinning) in zip(results, rows):
        for replay in own.replays:
            stands = replay.table.stands
            has_top = stands[0].top_height is not None
            colour = "#d55e00" if replay.table.is_left_out else "#0072b2"
            for axes, key, table in [
                (height, "top_height_m" if has_top else "mean_height_m", [row.top_height or row.mean_height for row in stands]),
                (dq, "dq_cm", [row.dq for row in stands]),
                (basal_area, "basal_area_m2_ha", [row.basal_area for row in stands]),
            ]:
                axes.plot([row.age for row in stands], table, ".", color="0.3", markersize=3)
                axes.plot([row.age for row in stands[1:]], [row[key] for row in replay.model], color=colour, linewidth=1)
                axes.set_ylim(bottom=0, auto=None)
                axes.set_ylim(top=1.08 * axes.dataLim.ymax)
        grown = [row for row in own.unthinned.values() if row["dq_cm"] > 5]
        diameters = [row["dq_cm"] for row in grown]
        thinning.loglog(diameters, [own.limit.stems(diameter) for diameter in diameters], ":", color="0.3")
        thinning.loglog(diameters, [row["stems_ha"] for row in grown], color="#0072b2", linewidth=1)
        thinning.set_xticks([5, 10, 20, 40], ["5", "10", "20", "40"])
        thinning.set_yticks([300, 1000, 3000], ["300", "1000", "3000"])
        thinning.minorticks_off()
        height.set_ylabel(own.name, fontsize=13)
    for axes, title in zip(rows[0], ["Height, m", "dq, cm", "Basal area, m²/ha", "Unthinned: stems/ha"]):
        axes.set_title(title)
    for axes, label in zip(rows[-1], ["age, years"] * 3 + ["dq, cm"]):
        axes.set_xlabel(label)
    figure.savefig(folder / "calibration.png", dpi=80, metadata={"Software": None})
