"""Least squares on the model's own trial stands."""

import json
import math
import sys
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from . import trials
from .literature import Calibration, DensityLimit
from .tables import Site, Stand, YieldClass
from .trials import Measurement, Runner

# The report uses other seeds.
SEED = 1

# The steps of the finite differences, in prior standard deviations. They are large, since single trees die and
# are felled, which makes the errors rough on a small scale. That can stop a search early, so it is started
# again with each step, from where the last one ended.
STEPS = [0.3, -0.2, 0.1]

MAX_EVALUATIONS = 10

# A parameter that lies one standard deviation from its prior costs as much as this relative error in one curve.
PRIOR_WEIGHT = 0.015


@dataclass
class Parameter:
    """A fitted parameter. Its prior is log-normal, or normal if its mean is zero."""

    group: str
    name: str
    prior: float
    deviation: float


PARAMETERS = [
    Parameter("growth", "asymptote_m", 42.0, 0.2),
    Parameter("growth", "asymptote_exponent", 0.6, 0.4),
    Parameter("growth", "height_shape", 1.5, 0.2),
    Parameter("growth", "height_share", 0.95, 0.05),
    Parameter("growth", "diameter_rate_cm", 0.35, 0.6),
    Parameter("growth", "site_exponent", 1.3, 0.3),
    Parameter("growth", "size_exponent", 0.35, 0.5),
    Parameter("growth", "size_decline", 0.005, 0.8),
    Parameter("growth", "crowding", 0.03, 0.5),
    Parameter("life_history", "slow_growth_cm", 0.13, 0.6),
    Parameter("life_history", "slow_growth_exponent", 0.0, 0.4),
]


def set_parameters(calibration: Calibration, deviations: np.ndarray) -> None:
    for parameter, deviation in zip(PARAMETERS, deviations):
        offset = parameter.deviation * deviation
        calibration[parameter.group][parameter.name] = parameter.prior * math.exp(offset) if parameter.prior else offset


def copy_fitted(source: Calibration, target: Calibration) -> None:
    for parameter in PARAMETERS:
        target[parameter.group][parameter.name] = source[parameter.group][parameter.name]
    target["growth"]["reference_site_index_m"] = source["growth"]["reference_site_index_m"]


def log_ratio(model: float, table: float) -> float:
    return math.log(max(model, 1e-3) / table)


def height_error(row: Measurement, stand: Stand) -> float:
    """Of top height if the table has it, and otherwise of mean height."""
    if stand.top_height:
        return log_ratio(row["top_height_m"], stand.top_height)
    return log_ratio(row["mean_height_m"], stand.mean_height)


def replay_errors(own: YieldClass, measured: list[Measurement]) -> dict[str, list[float]]:
    """The logarithm of model over table, in each row after the first."""
    pairs = [(row, stand) for row, stand in zip(measured, own.stands[1:]) if stand.is_consistent]
    return {
        "height": [height_error(row, stand) for row, stand in pairs if stand.top_height or stand.mean_height],
        "dq": [log_ratio(row["dq_cm"], stand.dq) for row, stand in pairs],
        "basal area": [log_ratio(row["basal_area_m2_ha"], stand.basal_area) for row, stand in pairs],
        "volume": [log_ratio(row["volume_m3_ha"], stand.volume) for row, stand in pairs if stand.volume and stand.dq > 12],
    }


def weighted(errors: list[float], weight: float) -> list[float]:
    """Makes a curve count the same however many rows it has."""
    return [weight * error / math.sqrt(len(errors)) for error in errors]


def thinning_slope(rows: list[Measurement]) -> float:
    """Of ln stems on ln dq."""
    dq, stems = (np.log([max(row[key], 1.0) for row in rows]) for key in ("dq_cm", "stems_ha"))
    return float(np.polyfit(dq, stems, 1)[0])


def young_residuals(own: YieldClass, young: Measurement) -> list[float]:
    """Against the first row, before its thinning."""
    first = own.stands[0]
    squares = first.stems + first.removed_stems * first.removed_dq_ratio**2
    dq = first.dq * math.sqrt(squares / (first.stems + first.removed_stems))
    return [0.4 * height_error(young, first), 0.25 * log_ratio(young["dq_cm"], dq)]


def unthinned_residuals(own: YieldClass, measured: list[Measurement], limit: DensityLimit) -> list[float]:
    by_age = dict(zip(trials.UNTHINNED_AGES, measured))
    closed = [by_age[age] for age in trials.closed_ages(own)]
    return [
        1.5 * log_ratio(by_age[100]["top_height_m"], own.site_index),
        0.4 * (thinning_slope(closed) - limit.slope),
        *weighted([log_ratio(row["stems_ha"], limit.stems(max(row["dq_cm"], 1.0))) for row in closed], 0.5),
    ]


def middle_site_index(classes: list[YieldClass]) -> float:
    """The mean of classes 1 and 2 in the modern tables, and of all in the older ones."""
    middle = [own for own in classes if own.name in ("1", "2")] if classes[0].stands[0].top_height else classes
    return float(np.mean([own.site_index for own in middle]))


def fit(runner: Runner, calibration: Calibration, classes: list[YieldClass], limit: DensityLimit) -> None:
    calibration["growth"] |= {"reference_site_index_m": middle_site_index(classes), "best_site_index_m": 1.0}
    used = [own for own in classes if not own.is_left_out]
    planted = [used[0], used[-1]] if len(used) < 4 else [used[1], used[2], used[3]]
    stands = [trials.unthinned(own, SEED) for own in planted] + [trials.replay(own, SEED) for own in used]
    stands += [trials.young(own, SEED) for own in planted]

    def residuals(deviations: np.ndarray) -> np.ndarray:
        set_parameters(calibration, deviations)
        results = runner.run(calibration, stands)
        found = list(PRIOR_WEIGHT * deviations)
        for own, measured in zip(planted, results):
            found += unthinned_residuals(own, measured, limit)
        for own, measured in zip(used, results[len(planted) :]):
            errors = replay_errors(own, measured)
            found += weighted(errors["height"], 2.0) + weighted(errors["dq"], 1.5) + weighted(errors["basal area"], 1.0)
        for own, [young] in zip(planted, results[-len(planted) :]):
            found += young_residuals(own, young)
        return np.array(found)

    def jacobian(deviations: np.ndarray, step: float) -> np.ndarray:
        here = residuals(deviations)
        return np.column_stack([(residuals(deviations + step * axis) - here) / step for axis in np.eye(len(deviations))])

    best = np.zeros(len(PARAMETERS))
    for step in STEPS:
        solution = least_squares(residuals, best, partial(jacobian, step=step), ftol=1e-2, max_nfev=MAX_EVALUATIONS)
        best = solution.x
        print(f"{calibration['name']}: cost {solution.cost:.4f} after {solution.njev} steps", file=sys.stderr)
    set_parameters(calibration, best)


def scale_to_home(runner: Runner, calibration: Calibration, classes: list[YieldClass], home: list[Site]) -> None:
    """Sets the best site index so that the tables' home gets their middle class, unless that is above their best."""
    calibration["growth"]["best_site_index_m"] = 1.0
    responses = [rows[0]["site_index_m"] for rows in runner.run(calibration, [trials.bare(site) for site in home])]
    calibration["growth"]["best_site_index_m"] = min(middle_site_index(classes) / float(np.mean(responses)), classes[0].site_index)


def rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: rounded(own) for key, own in value.items()}
    if isinstance(value, list):
        return [rounded(own) for own in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def to_json(calibrations: list[Calibration]) -> str:
    """With one line for each group of parameters."""
    blocks = [
        ",\n".join(f"    {json.dumps(key)}: {json.dumps(value, sort_keys=True)}" for key, value in own.items())
        for own in calibrations
    ]
    return "[\n" + ",\n".join(f"  {{\n{block}\n  }}" for block in blocks) + "\n]\n"
