"""Sets up trial stands, and runs them in the real model through eco-core's `stand_trials` example."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.stats import gamma

from .literature import Calibration
from .tables import Site, YieldClass

Trial = dict[str, Any]
Measurement = dict[str, float]

HECTARES = 128 * 128 / 1e4

# The ages at which an unthinned stand is measured.
UNTHINNED_AGES = list(range(10, 130, 10))

# A stand is taken to be thinning itself from this long after its table begins.
CLOSING_YEARS = 20

# Stands are planted at least this densely, in stems a hectare.
MIN_PLANTING = 2500.0


def build(root: Path) -> Path:
    subprocess.run(["cargo", "build", "--locked", "--workspace", "--example", "stand_trials"], cwd=root, check=True)
    return root / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / "examples" / "stand_trials"


class Runner:
    def __init__(self, program: Path) -> None:
        self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()

    def run(self, calibration: Calibration, trials: list[Trial]) -> list[list[Measurement]]:
        print(json.dumps([trial | {"calibration": calibration} for trial in trials]), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())


def first_stand(own: YieldClass, seed: int) -> list[list[float]]:
    """Diameters and heights that have the first row's dq and heights, in random order."""
    first = own.stands[0]
    count = round(first.stems * HECTARES)
    diameters = gamma.ppf((np.arange(count) + 0.5) / count, own.diameter_spread**-2)
    diameters *= first.dq / np.sqrt(np.mean(diameters**2))

    def heights(exponent: float) -> np.ndarray:
        above = diameters**exponent
        return 1.3 + above * (first.mean_height - 1.3) / np.average(above, weights=diameters**2)

    def top_height_error(exponent: float) -> float:
        return float(np.mean(heights(exponent)[-round(100 * HECTARES) :])) - first.top_height

    exponent = brentq(top_height_error, 0.0, 3.0) if first.top_height else 0.4
    return np.random.default_rng(seed).permutation(np.column_stack([diameters, heights(exponent)])).round(2).tolist()


def replay(own: YieldClass, seed: int) -> Trial:
    """A yield class from its first row, with its thinnings. The measurements are of the later rows."""
    return {
        "site": {"Index": own.site_index},
        "seed": seed,
        "start": {"Stems": {"age": own.stands[0].age, "trees": first_stand(own, seed)}},
        "rows": [{"age": stand.age, "thinning": [stand.stems, stand.removed_dq_ratio]} for stand in own.stands[1:]],
    }


def planting_density(own: YieldClass) -> float:
    return max(own.stands[0].stems + own.stands[0].removed_stems, MIN_PLANTING)


def closed_ages(own: YieldClass) -> list[int]:
    """The ages at which an unthinned stand has long been closed, and is no older than its table goes."""
    return [age for age in UNTHINNED_AGES if own.stands[0].age + CLOSING_YEARS <= age <= own.stands[-1].age]


def unthinned(own: YieldClass, seed: int) -> Trial:
    """A stand that is planted on the class's site and left alone."""
    return {
        "site": {"Index": own.site_index},
        "seed": seed,
        "start": {"Planted": planting_density(own)},
        "rows": [{"age": age} for age in UNTHINNED_AGES],
    }


def young(own: YieldClass, seed: int) -> Trial:
    """A stand that is planted with the first row's stems, those that it removes included, and grown to its age."""
    first = own.stands[0]
    return unthinned(own, seed) | {"start": {"Planted": first.stems + first.removed_stems}, "rows": [{"age": first.age}]}


def bare(site: Site) -> Trial:
    """No trees, to read the site index that a climate gives."""
    climate = {"temperature_c": site.temperature, "precipitation_mm": site.precipitation, "soil_water_mm": site.soil_water}
    return {"site": {"Climate": climate}, "seed": 1, "start": {"Planted": 0}, "rows": [{"age": 0}]}
