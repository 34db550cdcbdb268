"""Least squares on the model's own trial stands."""

import json
import math
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from . import trials
from .literature import Calibration, DensityLimit
from .tables import Site, YieldClass
from .trials import Measurement, Runner

# The report uses other seeds.
SEED = 1

# The step of the finite differences, in prior standard deviations. It is large, since single trees die and
# are felled, which makes the errors rough on a small scale.
STEP = 0.15

MAX_EVALUATIONS = 14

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
    Parameter("growth", "size_decline", 0.005, 1.0),
    Parameter("growth", "crowding", 0.03, 0.5),
    Parameter("life_history", "slow_growth_cm", 0.09, 0.6),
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


def replay_errors(own: YieldClass, measured: list[Measurement]) -> dict[str, list[float]]:
    """The logarithm of model over table, in each row after the first. Height is top height if the table has it."""
    pairs = [(row, stand) for row, stand in zip(measured, own.stands[1:]) if stand.is_consistent]
    return {
        "height": [
            log_ratio(row["top_height_m"], stand.top_height) if stand.top_height else log_ratio(row["mean_height_m"], stand.mean_height)
            for row, stand in pairs
            if stand.top_height or stand.mean_height
        ],
        "dq": [log_ratio(row["dq_cm"], stand.dq) for row, stand in pairs],
        "basal area": [log_ratio(row["basal_area_m2_ha"], stand.basal_area) for row, stand in pairs],
        "volume": [log_ratio(row["volume_m3_ha"], stand.volume) for row, stand in pairs if stand.volume and stand.dq > 12],
    }


def weighted(errors: list[float], weight: float) -> list[float]:
    """Makes a curve count the same however many rows it has."""
    return [weight * error / math.sqrt(len(errors)) for error in errors]


def unthinned_residuals(own: YieldClass, measured: list[Measurement], limit: DensityLimit) -> list[float]:
    by_age = dict(zip(trials.unthinned_ages(own), measured))
    first, young = own.stands[0], by_age[own.stands[0].age]
    residuals = [1.5 * log_ratio(by_age[100]["top_height_m"], own.site_index)]
    if first.top_height:
        residuals.append(0.4 * log_ratio(young["top_height_m"], first.top_height))
    else:
        residuals.append(0.4 * log_ratio(young["mean_height_m"], first.mean_height))
    # The first row's dq is known before its thinning only if the stand was planted at the table's density.
    stems = first.stems + first.removed_stems
    if stems >= trials.MIN_PLANTING:
        dq = first.dq * math.sqrt((first.stems + first.removed_stems * first.removed_dq_ratio**2) / stems)
        residuals.append(0.15 * log_ratio(young["dq_cm"], dq))
    closed = [by_age[age] for age in trials.closed_ages(own)]
    return residuals + weighted([log_ratio(row["stems_ha"], limit.stems(max(row["dq_cm"], 1.0))) for row in closed], 0.5)


def middle_site_index(classes: list[YieldClass]) -> float:
    """The mean of classes 1 and 2 in the modern tables, and of all in the older ones."""
    middle = [own for own in classes if own.name in ("1", "2")] if classes[0].stands[0].top_height else classes
    return float(np.mean([own.site_index for own in middle]))


def fit(runner: Runner, calibration: Calibration, classes: list[YieldClass], limit: DensityLimit) -> None:
    calibration["growth"] |= {"reference_site_index_m": middle_site_index(classes), "best_site_index_m": 1.0}
    used = [own for own in classes if not own.is_left_out]
    planted = used[::2] if len(used) < 4 else [used[0], used[2], used[3]]
    stands = [trials.unthinned(own, SEED) for own in planted] + [trials.replay(own, SEED) for own in used]

    def residuals(deviations: np.ndarray) -> np.ndarray:
        set_parameters(calibration, deviations)
        results = runner.run(calibration, stands)
        found = list(PRIOR_WEIGHT * deviations)
        for own, measured in zip(planted, results):
            found += unthinned_residuals(own, measured, limit)
        for own, measured in zip(used, results[len(planted) :]):
            errors = replay_errors(own, measured)
            found += weighted(errors["height"], 2.0) + weighted(errors["dq"], 1.5) + weighted(errors["basal area"], 1.0)
        return np.array(found)

    def jacobian(deviations: np.ndarray) -> np.ndarray:
        here = residuals(deviations)
        return np.column_stack([(residuals(deviations + STEP * axis) - here) / STEP for axis in np.eye(len(deviations))])

    solution = least_squares(residuals, np.zeros(len(PARAMETERS)), jacobian, ftol=1e-2, max_nfev=MAX_EVALUATIONS)
    set_parameters(calibration, solution.x)
    print(f"{calibration['name']}: cost {solution.cost:.4f} after {solution.njev} steps", file=sys.stderr)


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
