"""The parameters that are taken from other models, or assumed, and not fitted."""

import copy
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .tables import Row, read_csv

Calibration = dict[str, Any]


@dataclass
class Sources:
    """A species' rows in the other models' tables, and the assumed yearly decay of its deadwood."""

    latin: str
    landclim: str
    silva: str
    forrester: str
    decay_rate: float


SPECIES = {
    "spruce": Sources("Picea abies", "piceabie", "Picea abies", "Picea abies", 0.05),
    "fir": Sources("Abies alba", "abiealba", "Abies alba", "Abies alba", 0.05),
    "larch": Sources("Larix decidua", "larideci", "Larix decidua", "Larix decidua", 0.03),
    "pine": Sources("Pinus sylvestris", "pinusilv", "Pinus sylvestris", "Pinus sylvestris", 0.05),
    "stone-pine": Sources("Pinus cembra", "pinucemb", "alia conifera", "Pinus cembra", 0.02),
    "beech": Sources("Fagus sylvatica", "fagusilv", "Fagus sylvatica", "Fagus sylvatica", 0.07),
    "oak": Sources("Quercus petraea", "querpetr", "Quercus robur/petraea", "Quercus petraea", 0.03),
    "maple": Sources("Acer pseudoplatanus", "acerpseu", "aliae deciduae", "Acer pseudoplatanus", 0.07),
    "ash": Sources("Fraxinus excelsior", "fraxexce", "aliae deciduae", "Fraxinus excelsior", 0.07),
    "lime": Sources("Tilia platyphyllos", "tiliplat", "aliae deciduae", "Acer pseudoplatanus", 0.1),
    "hornbeam": Sources("Carpinus betulus", "carpbetu", "aliae deciduae", "Fagus sylvatica", 0.1),
    "birch": Sources("Betula pendula", "betupend", "aliae deciduae molli ligno", "Betula", 0.1),
    "aspen": Sources("Populus tremula", "poputrem", "aliae deciduae molli ligno", "Betula", 0.1),
    "alder": Sources("Alnus glutinosa", "alnuglut", "aliae deciduae molli ligno", "Betula", 0.1),
    "rowan": Sources("Sorbus aucuparia", "sorbaucu", "aliae deciduae molli ligno", "Betula", 0.1),
}

# Assumed: the bark's thickness over the diameter, how well the litter burns, and the wind speed that throws a tree.
# The last two are relative to spruce.
DISTURBANCE = {
    "spruce": (0.03, 1.0, 1.0),
    "fir": (0.04, 0.8, 1.2),
    "larch": (0.08, 0.8, 1.3),
    "pine": (0.065, 1.2, 1.15),
    "stone-pine": (0.04, 1.0, 1.3),
    "beech": (0.02, 0.5, 1.25),
    "oak": (0.05, 0.6, 1.45),
    "maple": (0.03, 0.4, 1.35),
    "ash": (0.04, 0.4, 1.3),
    "lime": (0.04, 0.4, 1.3),
    "hornbeam": (0.02, 0.4, 1.3),
    "birch": (0.035, 0.6, 1.15),
    "aspen": (0.04, 0.4, 1.1),
    "alder": (0.04, 0.3, 1.25),
    "rowan": (0.025, 0.5, 1.25),
}

# A species with no yield table is scaled from the one whose foliage and need for light are most like its own.
DONORS = {"stone-pine": "spruce", "maple": "beech", "lime": "beech", "hornbeam": "beech", "aspen": "birch", "rowan": "birch"}

# Growth ends at this share of ForClim's greatest diameter, which is a record. For beech that is 150 cm; the
# thickest trees of virgin stands have 105 to 120.
DIAMETER_LIMIT_SHARE = 0.6

# The tables hold no trees in deep shade, so they cannot fix how height growth answers to it.
LIGHT_EXPONENT = 0.7

# How far animals carry seed, where LandClim gives no limit.
ANIMAL_DISPERSAL_M = 500.0

# Seeds a year on a hectare from outside, for each metre of the usual dispersal distance. Seeds that fly very
# far are tiny, and are made in far greater numbers.
SEED_RAIN_PER_M = 0.15
LIGHT_SEED_M = 150.0
LIGHT_SEED_FACTOR = 4

# An unthinned stand is taken to hold this share of the stems of the densest ever measured.
FULL_STOCKING = 0.8

# Reineke's own slope, for species that have no measured one.
REINEKE_SLOPE = -1.605


@dataclass
class DensityLimit:
    """The self-thinning line of a fully stocked stand."""

    dq_at_1000: float
    slope: float

    def stems(self, dq: float) -> float:
        return FULL_STOCKING * 1000 * (dq / self.dq_at_1000) ** self.slope


def find(data: Path, file: str, column: str, name: str) -> Row:
    return next(row for row in read_csv(data / file) if row[column] == name)


def forclim(data: Path, name: str) -> dict[str, float]:
    row = find(data, "species_forclim4.csv", "species", SPECIES[name].latin)
    return {key: float(value) for key, value in row.items() if key not in ("species", "kType")}


def density_limit(data: Path, name: str) -> DensityLimit:
    mass = find(data, "allometry_forrester2021.csv", "species", SPECIES[name].forrester)
    slopes = {row["species"]: float(row["reineke_slope"]) for row in read_csv(data / "self_thinning_slopes.csv")}
    dq_at_1000 = (float(mass["wSx1000"]) / float(mass["aWS"])) ** (1 / float(mass["nWS"]))
    return DensityLimit(dq_at_1000, slopes.get(SPECIES[name].latin, REINEKE_SLOPE))


def calibration(data: Path, name: str) -> Calibration:
    """All but the fitted parameters."""
    sources = SPECIES[name]
    gap = forclim(data, name)
    life = find(data, "species_landclim.csv", "name", sources.landclim)
    silva = find(data, "allometry_silva.csv", "species", sources.silva)
    mass = find(data, "allometry_forrester2021.csv", "species", sources.forrester)
    usual = float(life["effectiveDispersalDistance"])
    farthest = float(life["maxDispersalDistance"])
    return {
        "name": name,
        "latin_name": sources.latin,
        "has_yield_table": name not in DONORS,
        "growth": {
            "light_exponent": LIGHT_EXPONENT,
            "max_dbh_cm": DIAMETER_LIMIT_SHARE * gap["kDMax"],
            "full_basal_area_m2_ha": density_limit(data, DONORS.get(name, name)).stems(30.0) * math.pi * 0.15**2,
        },
        "tolerance": {
            "min_degree_days": gap["kDDMin"],
            "max_drought": gap["kDrTol"],
            "winter_range_c": [gap["kWiTN"], gap["kWiTX"]],
            "min_seedling_light": gap["kLy"],
            "light_demand": gap["kLa"],
        },
        "life_history": {
            "maturity_years": float(life["ageAtMaturity"]),
            "max_age_years": gap["kAMax"],
            "dispersal_m": [usual, farthest if farthest > 0 else ANIMAL_DISPERSAL_M],
            "seed_rain_per_ha": SEED_RAIN_PER_M * usual * (LIGHT_SEED_FACTOR if usual >= LIGHT_SEED_M else 1),
            "palatability": (gap["kBrow"] - 1) / 4,
            "decay_rate": sources.decay_rate,
        },
        "allometry": {
            "leaf_area": [gap["kC2"] * gap["kA1"], gap["kA2"]],
            "wood_mass": [float(mass["aWS"]), float(mass["nWS"])],
            "crown_diameter": [float(silva[f"crown_a{term}"]) for term in range(4)],
            "crown_ratio": [float(silva[f"base_a{term}"]) for term in range(3)],
            "form_height": [[float(silva[f"vol_c{i}{j}"]) for j in range(3)] for i in range(3)],
        },
        "disturbance": {
            **dict(zip(("bark_share", "flammability", "wind_firmness"), DISTURBANCE[name])),
            "is_beetle_host": name == "spruce",
        },
    }


def scaled_from_donor(data: Path, name: str, fitted: dict[str, Calibration]) -> Calibration:
    """The donor's growth, scaled by the ratios of the two species' growth rates and greatest heights in ForClim."""
    donor = fitted[DONORS[name]]
    own, other = forclim(data, name), forclim(data, DONORS[name])
    rate = own["kG"] / other["kG"]
    height = own["kHMax"] / other["kHMax"]
    result = calibration(data, name)
    growth = result["growth"] = copy.deepcopy(donor["growth"]) | result["growth"]
    growth["best_site_index_m"] *= min(math.sqrt(rate * height), height)
    growth["reference_site_index_m"] *= min(math.sqrt(rate * height), height)
    growth["asymptote_m"] = min(growth["asymptote_m"] * math.sqrt(height), own["kHMax"])
    growth["diameter_rate_cm"] *= rate
    result["life_history"]["slow_growth_cm"] = donor["life_history"]["slow_growth_cm"] * rate
    result["life_history"]["slow_growth_exponent"] = donor["life_history"]["slow_growth_exponent"]
    return result
