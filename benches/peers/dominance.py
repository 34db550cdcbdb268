#!/usr/bin/python3
"""Times the search for dominated plants with SciPy's k-d tree.

Usage: dominance.py FILE, where the file has x, y, radius and power for each plant, as 32-bit floats.
"""

import json
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

# The same as in benches/succession.rs.
SAMPLE_STRIDE: int = 101


def dominated(plants: NDArray[np.float32]) -> NDArray[np.bool_]:
    places, radii, powers = plants[:, :2], plants[:, 2], plants[:, 3]
    first, second = cKDTree(places).query_pairs(2 * float(radii.max()), output_type="ndarray").T
    apart = places[first] - places[second]
    touch = np.einsum("ij,ij->i", apart, apart) < (radii[first] + radii[second]) ** 2
    first, second = first[touch], second[touch]
    found = np.zeros(len(plants), dtype=bool)
    found[np.where(powers[first] < powers[second], first, second)] = True
    return found


def main(path: str) -> None:
    plants = np.fromfile(path, dtype="<f4").reshape(-1, 4)
    start = time.perf_counter()
    found = dominated(plants)
    print(json.dumps({"seconds": time.perf_counter() - start, "dominated_of_sample": int(found[::SAMPLE_STRIDE].sum())}))


if __name__ == "__main__":
    main(sys.argv[1])
