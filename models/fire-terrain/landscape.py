#!/usr/bin/env python3
"""Write the made-up landscape of fire-terrain.ma beside this file, as ESRI ASCII grids."""
import math
from collections.abc import Callable
from pathlib import Path

ROWS, COLUMNS, CELL = 80, 100, 20


def river(x: float) -> float:
    return 0.12 + 0.25 * x + 0.04 * math.sin(9 * x)


def height(x: float, y: float) -> float:
    """Metres, at x east and y south, both in widths of the map."""
    peak = 170 * math.exp(-((x - 0.62) ** 2 + (y - 0.58) ** 2) / 0.03)
    return 400 + 260 * abs(y - river(x)) + peak + 9 * math.sin(17 * x + 3 * y) * math.cos(13 * y)


def fuel(x: float, y: float) -> float:
    if abs(y - river(x)) < 0.014 and not 0.55 < x < 0.62:
        return 0
    patch = math.sin(11 * x + 2 * math.sin(9 * y)) + math.cos(14 * y + 2 * math.sin(7 * x))
    bands = ((3, 1, 7), (2, 1, 6), (5, 2, 4), (9, 6, 10), (11, 12, 13), (8, 10, 0))
    band = bands[min(5, max(0, int((height(x, y) - 395) / 42)))]
    return band[0 if patch < -0.6 else 1 if patch < 0.7 else 2]


def write(name: str, value: Callable[[float, float], float], decimals: int) -> None:
    lines = [f"ncols {COLUMNS}", f"nrows {ROWS}", "xllcorner 500000", "yllcorner 4600000", f"cellsize {CELL}"]
    for row in range(ROWS):
        lines.append(" ".join(f"{value(column / COLUMNS, row / COLUMNS):.{decimals}f}" for column in range(COLUMNS)))
    Path(__file__).with_name(name + ".asc").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write("height", height, 0)
    write("fuel", fuel, 0)
    write("moisture", lambda x, y: 0.06 + 0.04 * math.exp(-(((y - river(x)) / 0.08) ** 2)), 2)
    write("wind", lambda x, y: 1 + (height(x, y) - 400) / 250, 1)
    write("towards", lambda x, y: 25 + 20 * math.sin(5 * x + 3 * y), 0)
