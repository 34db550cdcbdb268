"""Reads yield tables and test sites."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import curve_fit

Row = dict[str, str]

# Albert et al. (2021), by the table's name for the species.
MODERN = {"spruce": "Picea abies", "beech": "Fagus sylvatica", "pine": "Pinus sylvestris", "oak": "Quercus"}

# The older tables, by the start of their names. Those of the four species above are used only as a test.
OLDER = {"fir": "silver_fir", "larch": "larch", "birch": "birch", "ash": "ash", "alder": "blackalder"}
OLDER_AS_TEST = {name: name for name in MODERN}

# The older tables give no top height. At 100 years the modern ones have it this far above the mean height.
TOP_OVER_MEAN_M = 1.2

# The tables' home: two lowland and two hill sites in and next to Germany.
HOME_SITES = ["Schwerin", "Cottbus", "Schaffhausen", "Huttwil"]


@dataclass
class Stand:
    """One row of a yield table: the stand after its thinning."""

    age: int
    stems: float
    dq: float
    basal_area: float
    mean_height: float | None
    top_height: float | None
    volume: float | None
    removed_stems: float
    removed_dq_ratio: float
    is_consistent: bool


@dataclass
class YieldClass:
    name: str
    site_index: float
    stands: list[Stand]
    # The coefficient of variation of the diameters in the first row.
    diameter_spread: float
    is_left_out: bool = False


@dataclass
class Site:
    temperature: list[float]
    precipitation: list[float]
    soil_water: float


def read_csv(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def number(row: Row, column: str) -> float | None:
    return float(row[column]) if row.get(column) else None


def by_class(rows: list[Row]) -> dict[float, list[Row]]:
    classes: dict[float, list[Row]] = {}
    for row in rows:
        classes.setdefault(float(row["site_class"]), []).append(row)
    return classes


def stand(row: Row, removed_stems: float, removed_dq_ratio: float) -> Stand:
    return Stand(
        age=int(row["age"]),
        stems=float(row["n_ha"]),
        dq=float(row["dq_cm"]),
        basal_area=float(row["ba_m2_ha"]),
        mean_height=number(row, "h_mean_m"),
        top_height=number(row, "h_top_m"),
        volume=number(row, "v_m3_ha"),
        removed_stems=removed_stems,
        removed_dq_ratio=removed_dq_ratio,
        is_consistent=row["inconsistent"] != "1",
    )


def modern_classes(rows: list[Row]) -> list[YieldClass]:
    classes = by_class(rows)
    # Site index is linear in the class, which gives it for those that end before 100 years.
    known = [(float(row["site_class"]), float(row["h_top_m"])) for row in rows if row["age"] == "100"]
    line = np.polyfit(*zip(*known), 1)
    result = []
    for name, own in classes.items():
        stands = [
            stand(row, float(row["n_removed_ha"]), float(row["dq_removed_cm"]) / float(row["dq_cm"])) for row in own
        ]
        # Weise's diameter is that of the thickest fifth, which lies about 1.3 standard deviations above dq.
        spread = (float(own[0]["d_weise_cm"]) / stands[0].dq - 1) / 1.3
        result.append(YieldClass(f"{name:g}", float(np.polyval(line, name)), stands, float(np.clip(spread, 0.15, 0.5))))
    return result


def removed_dq_ratio(before: Row, after: Row) -> float:
    """From the volume that a thinning took, since a tree's volume goes with about d to the power of 2.5."""
    figures = [number(row, column) for row in (before, after) for column in ("total_production_m3_ha", "v_m3_ha")]
    removed_stems = float(before["n_ha"]) - float(after["n_ha"])
    if not all(figures) or removed_stems <= 0:
        return 0.75
    total_before, volume_before, total_after, volume_after = figures
    removed_volume = max((total_after - total_before) - (volume_after - volume_before), 0.0)
    ratio = (removed_volume / removed_stems) / (volume_after / float(after["n_ha"]))
    return float(np.clip(ratio ** (1 / 2.5), 0.55, 1.0))


def hossfeld(age: np.ndarray, asymptote: float, half_age: float, shape: float) -> np.ndarray:
    return asymptote / (1 + (half_age / age) ** shape)


def older_classes(rows: list[Row]) -> list[YieldClass]:
    result = []
    # Half classes are only the means of their neighbours, so they are used only where a table has too few others.
    whole = by_class([row for row in rows if float(row["site_class"]).is_integer()])
    for name, own in (whole if len(whole) > 2 else by_class(rows)).items():
        own = [row for row in own if row["n_ha"] and row["dq_cm"] and row["ba_m2_ha"]]
        stands = [stand(own[0], 0.0, 0.0)]
        for before, after in zip(own, own[1:]):
            stands.append(stand(after, float(before["n_ha"]) - float(after["n_ha"]), removed_dq_ratio(before, after)))
        ages, heights = zip(*((own.age, own.mean_height) for own in stands if own.mean_height))
        curve, _ = curve_fit(hossfeld, np.array(ages, float), heights, p0=[45, 50, 1.5], bounds=(0.1, 1000))
        result.append(YieldClass(f"{name:g}", float(hossfeld(np.array(100.0), *curve)) + TOP_OVER_MEAN_M, stands, 0.3))
    return result


def read_older(data: Path, names: dict[str, str]) -> dict[str, list[YieldClass]]:
    rows = read_csv(data / "yield_classic.csv")
    return {name: older_classes([row for row in rows if row["table"].startswith(start)]) for name, start in names.items()}


def read_yield_tables(data: Path) -> dict[str, list[YieldClass]]:
    """Each species' classes from best to poorest. One is marked to be left out of the fit.

    That is class 2. A table with only two classes needs both to show the effect of the site, and leaves out 1.5.
    """
    rows = read_csv(data / "yield_nwfva_2021.csv")
    yields = {name: modern_classes([row for row in rows if row["species"] == latin]) for name, latin in MODERN.items()}
    yields |= read_older(data, OLDER)
    for classes in yields.values():
        left_out = "1.5" if classes[-1].name == "2" else "2"
        for own in classes:
            own.is_left_out = own.name == left_out
    return yields


def read_home_sites(data: Path) -> list[Site]:
    months = read_csv(data / "climate_forclim_sites.csv")
    soils = {row["site"]: 10 * float(row["bucket_cm"]) for row in read_csv(data / "sites_forclim.csv")}

    def column(site: str, name: str) -> list[float]:
        return [float(row[name]) for row in months if row["site"] == site]

    return [Site(column(site, "t_c"), column(site, "p_mm"), soils[site]) for site in HOME_SITES]
