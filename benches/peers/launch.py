#!/usr/bin/python3
"""Times a program from its launch until a tree shows in its window, on an X server of its own.

Usage: launch.py PROGRAM. The first launch has an empty shader cache, and the later ones use what it left.
"""

import json
import mmap
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

WIDTH: int = 1280
HEIGHT: int = 720


def shows_a_tree(screen: mmap.mmap) -> bool:
    """Whether a row of the viewport, above the horizon, has both sky and foliage."""
    start = len(screen) - 4 * WIDTH * (HEIGHT - 280)
    pixels = [screen[start + 4 * x : start + 4 * x + 3] for x in range(290, 800, 3)]
    leaves = sum(green > blue + 15 and green > red for blue, green, red in pixels)
    return leaves > 20 and any(blue > 180 for blue, _, _ in pixels)


def launch_s(program: str, screen: mmap.mmap, environment: dict[str, str]) -> float:
    while shows_a_tree(screen):
        time.sleep(0.05)
    start = time.perf_counter()
    with subprocess.Popen([program], env=environment) as window:
        while not shows_a_tree(screen):
            if window.poll() is not None or time.perf_counter() - start > 60:
                window.kill()
                sys.exit("no tree appeared")
            time.sleep(0.01)
        took = time.perf_counter() - start
        # The driver writes its cache in the background.
        time.sleep(2)
        window.kill()
    return took


def main(program: str) -> None:
    with tempfile.TemporaryDirectory() as work:
        command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-fbdir", work]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                display = server.stdout.readline().strip() if server.stdout else ""
                environment = {**os.environ, "DISPLAY": f":{display}", "WAYLAND_DISPLAY": "", "SYLVA_HOME": work, "MESA_SHADER_CACHE_DIR": work}
                with (Path(work) / "Xvfb_screen0").open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as screen:
                    times = [launch_s(program, screen, environment) for _ in range(6)]
            finally:
                server.terminate()
    print(json.dumps({"cold_s": times[0], "warm_s": statistics.median(times[1:])}))


if __name__ == "__main__":
    main(sys.argv[1])
