#!/usr/bin/python3
"""Times GRASS's r.sun, for the 36 positions of the sun that Sylva takes at 46° N, and r.watershed.

Usage: grass.py TERRAIN.tif. Importing the terrain and computing its slopes are not timed.
"""

import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LATITUDE: float = math.radians(46)
DAYS: tuple[int, ...] = (96, 126, 156)
POSITIONS_PER_DAY: int = 12


def run(command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command.split(), check=True, capture_output=True)
    return time.perf_counter() - start


def hours(day: int) -> list[float]:
    """Solar times that are spread evenly from sunrise to sunset."""
    declination = math.radians(23.44) * math.sin(2 * math.pi * (day - 80) / 365)
    half_day = math.degrees(math.acos(-math.tan(LATITUDE) * math.tan(declination))) / 15
    return [12 + half_day * ((2 * position + 1) / POSITIONS_PER_DAY - 1) for position in range(POSITIONS_PER_DAY)]


def time_in_grass_session(terrain: str) -> None:
    for command in (f"r.in.gdal -o input={terrain} output=land", "g.region raster=land", "r.slope.aspect elevation=land slope=slope aspect=aspect"):
        run(command)
    sun = "r.sun elevation=land slope=slope aspect=aspect incidout=lit nprocs=2 --overwrite"
    sun_s = sum(run(f"{sun} day={day} time={hour}") for day in DAYS for hour in hours(day))
    watershed_s = sorted(run("r.watershed -s elevation=land accumulation=catchment --overwrite") for _ in range(3))[1]
    print(json.dumps({"r.sun": sun_s, "r.watershed": watershed_s}))


def main(terrain: str) -> None:
    with tempfile.TemporaryDirectory() as work:
        # A square of 10.24 km at 46° N, in UTM zone 32.
        placed = str(Path(work) / "placed.tif")
        run(f"gdal_translate -a_srs EPSG:32632 -a_ullr 494880 5099170 505120 5088930 {terrain} {placed}")
        subprocess.run(["grass", "-c", placed, str(Path(work) / "grass"), "--exec", __file__, "--inside", placed], check=True)


if __name__ == "__main__":
    if sys.argv[1] == "--inside":
        time_in_grass_session(sys.argv[2])
    else:
        main(sys.argv[1])
