#!/usr/bin/python3
"""Times Sylva's window by what reaches the screen, on an X server of its own: the launch, two edits, and the switch to Forest.

Usage: window.py PROGRAM. The first launch has an empty shader cache, and the later ones use what it left.
"""

import json
import mmap
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

WIDTH: int = 1280
HEIGHT: int = 720
LAUNCHES: int = 4
TIMEOUT_S: float = 60

# Places in the default layout. The two sliders are there once the two headings have been clicked.
BARK_HEADING: tuple[int, int] = (60, 653)
BRANCHES_HEADING: tuple[int, int] = (50, 141)
SPRAY_SPREAD_SLIDER: tuple[int, int] = (150, 307)
BARK_GRAIN_SLIDER: tuple[int, int] = (170, 472)
FOREST_BUTTON: tuple[int, int] = (174, 14)


@dataclass
class Screen:
    pixels: mmap.mmap
    environment: dict[str, str]

    def row(self, y: int, left: int, right: int) -> list[bytes]:
        """The blue, green and red of every third pixel."""
        start = len(self.pixels) - 4 * WIDTH * (HEIGHT - y)
        return [self.pixels[start + 4 * x : start + 4 * x + 3] for x in range(left, right, 3)]

    def shows_a_tree(self) -> bool:
        """Whether a row of the viewport, above the horizon, has both sky and foliage."""
        pixels = self.row(280, 290, 800)
        leaves = sum(green > blue + 15 and green > red for blue, green, red in pixels)
        return leaves > 20 and any(blue > 180 for blue, _, _ in pixels)

    def shows_land(self) -> bool:
        """Whether the forest's viewport is lit where the tree's graphs were."""
        pixels = self.row(330, 900, 1200)
        return sum(green > 80 for _, green, _ in pixels) > len(pixels) / 2

    def crown(self) -> list[bytes]:
        return self.row(300, 520, 660)

    def xdotool(self, *words: object) -> None:
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)

    def click(self, place: tuple[int, int]) -> None:
        self.xdotool("mousemove", *place, "sleep", 0.2, "click", 1, "sleep", 0.4)

    def edit_s(self, window: int, slider: tuple[int, int]) -> float:
        """The time from a press on a slider until the tree has changed."""
        self.xdotool("mousemove", *slider)
        wait_until_idle(window)
        before = self.crown()
        self.xdotool("mousedown", 1)
        seconds = wait_s(lambda: self.crown() != before)
        self.xdotool("mouseup", 1)
        return seconds


def wait_s(is_done: Callable[[], bool]) -> float:
    start = time.perf_counter()
    while not is_done():
        if time.perf_counter() - start > TIMEOUT_S:
            sys.exit("the window did not show what was expected; its layout may have changed")
        time.sleep(0.004)
    return time.perf_counter() - start


def wait_until_idle(process: int) -> None:
    """Waits until the picture at rest is finished, and the driver has written its cache."""

    def ticks() -> int:
        fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
        return int(fields[11]) + int(fields[12])

    def is_idle() -> bool:
        before = ticks()
        time.sleep(0.8)
        return ticks() - before < 5

    wait_s(is_idle)


def run(program: str, screen: Screen) -> dict[str, float]:
    wait_s(lambda: not screen.shows_a_tree() and not screen.shows_land())
    with tempfile.TemporaryDirectory() as home, subprocess.Popen([program], env={**screen.environment, "SYLVA_HOME": home}) as window:
        try:
            times = {"launch": wait_s(screen.shows_a_tree)}
            screen.click(BARK_HEADING)
            screen.click(BRANCHES_HEADING)
            times["leaf"] = screen.edit_s(window.pid, SPRAY_SPREAD_SLIDER)
            times["bark"] = screen.edit_s(window.pid, BARK_GRAIN_SLIDER)
            wait_until_idle(window.pid)
            screen.xdotool("mousemove", *FOREST_BUTTON, "sleep", 0.2, "mousedown", 1, "mouseup", 1)
            times["forest"] = wait_s(screen.shows_land)
            wait_until_idle(window.pid)
        finally:
            window.kill()
    return times


def main(program: str) -> None:
    with tempfile.TemporaryDirectory() as work:
        command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-fbdir", work]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                display = server.stdout.readline().strip() if server.stdout else ""
                environment = {**os.environ, "DISPLAY": f":{display}", "WAYLAND_DISPLAY": "", "LANG": "C", "MESA_SHADER_CACHE_DIR": work}
                with (Path(work) / "Xvfb_screen0").open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as pixels:
                    first, *later = [run(program, Screen(pixels, environment)) for _ in range(LAUNCHES)]
            finally:
                server.terminate()
    medians = {f"{key}_s": statistics.median(times[key] for times in later) for key in first}
    print(json.dumps({"cold_launch_s": first["launch"], "cold_forest_s": first["forest"], **medians}))


if __name__ == "__main__":
    main(sys.argv[1])
