#!/usr/bin/env python3
"""Write the made-up landscapes of the models wildfire, flood and plume, as ESRI ASCII grids in their folders."""
import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

NO_DATA = -9999


def lattice_value(x: int, y: int, seed: int) -> float:
    """From -1 to 1, and the same on every machine."""
    bits = (x * 374761393 + y * 668265263 + seed * 2246822519) % 2**32
    bits = ((bits ^ bits >> 13) * 1274126177) % 2**32
    return (bits ^ bits >> 16) / 2**31 - 1


def noise(x: float, y: float, seed: int, octaves: int = 5) -> float:
    """Smooth, with features one unit wide and ever smaller ones on them."""
    total = 0.0
    for octave in range(octaves):
        u, v = (0.8 * x + 0.6 * y) * 2**octave, (0.8 * y - 0.6 * x) * 2**octave
        i, j = math.floor(u), math.floor(v)
        s, t = ((f * f * (3 - 2 * f)) for f in (u - i, v - j))
        for di, dj, share in ((0, 0, (1 - s) * (1 - t)), (1, 0, s * (1 - t)), (0, 1, (1 - s) * t), (1, 1, s * t)):
            total += share * lattice_value(i + di, j + dj, seed + octave) / 2**octave
    return total


@dataclass
class Grid:
    folder: str
    rows: int
    columns: int
    cell: int

    def places(self) -> list[tuple[float, float]]:
        """East and south of the upper left corner, in widths of the map."""
        return [(c / self.columns, r / self.columns) for r in range(self.rows) for c in range(self.columns)]

    def around(self, cell: int) -> Iterator[tuple[int, float]]:
        row, column = divmod(cell, self.columns)
        for r in range(max(0, row - 1), min(self.rows, row + 2)):
            for c in range(max(0, column - 1), min(self.columns, column + 2)):
                if (r, c) != (row, column):
                    yield r * self.columns + c, math.hypot(r - row, c - column)

    def write(self, name: str, values: Sequence[float], decimals: int) -> None:
        lines = [f"ncols {self.columns}", f"nrows {self.rows}", "xllcorner 500000", "yllcorner 4600000"]
        lines += [f"cellsize {self.cell}", f"NODATA_value {NO_DATA}"]
        for start in range(0, len(values), self.columns):
            lines.append(" ".join(f"{round(value, decimals) + 0.0:g}" for value in values[start:start + self.columns]))
        (Path(__file__).parent / self.folder / f"{name}.asc").write_text("\n".join(lines) + "\n")


def drain(grid: Grid, heights: list[float], outlets: list[int]) -> tuple[list[int], list[int], list[int]]:
    """Fills the pits. Gives the cells from the outlets up, where each drains to, and how many drain through it."""
    below = [-1] * len(heights)
    for outlet in outlets:
        below[outlet] = outlet
    waiting = sorted((heights[outlet], outlet) for outlet in outlets)
    order = []
    while waiting:
        height, cell = heapq.heappop(waiting)
        order.append(cell)
        for other, _ in grid.around(cell):
            if below[other] < 0:
                below[other] = cell
                heights[other] = max(heights[other], height + 0.05)
                heapq.heappush(waiting, (heights[other], other))
    areas = [1] * len(heights)
    for cell in reversed(order):
        if below[cell] != cell:
            below[cell] = max(grid.around(cell), key=lambda to: (heights[cell] - heights[to[0]]) / to[1])[0]
            areas[below[cell]] += areas[cell]
    return order, below, areas


def eroded(grid: Grid, heights: list[float], outlets: list[int], turns: int) -> list[int]:
    """Lets streams cut in by the root of their catchment, and slopes creep. Gives the catchments."""
    for _ in range(turns):
        order, below, areas = drain(grid, heights, outlets)
        for cell in order:
            power = 0.035 * math.sqrt(areas[cell])
            heights[cell] = (heights[cell] + power * heights[below[cell]]) / (1 + power)
        means = [[heights[other] for other, _ in grid.around(cell)] for cell in range(len(heights))]
        heights[:] = [0.8 * height + 0.2 * sum(near) / len(near) for height, near in zip(heights, means)]
    return drain(grid, heights, outlets)[2]


def write_wildfire() -> None:
    grid = Grid("wildfire", 160, 220, 30)
    places = grid.places()
    heights = [420 + 520 * x + 170 * noise(3.5 * x, 3.5 * y, 11) + 500 * (y - 0.4) ** 2 for x, y in places]
    areas = eroded(grid, heights, list(range(0, len(places), grid.columns)), 14)
    fuels = []
    for cell, (x, y) in enumerate(places):
        north = heights[min(cell + grid.columns, len(places) - 1)] - heights[max(cell - grid.columns, 0)]
        wooded = (heights[cell] - 560) / 260 + north / 45 + 0.55 * noise(16 * x, 16 * y, 31, 3)
        patch = noise(9 * x, 9 * y, 41, 4)
        bands = ((102, 104), (122, 102), (145, 122), (165, 142), (186, 188))
        fuel = bands[min(4, max(0, int(1.9 * wooded + 1.4)))][patch > 0.1]
        road = abs(y - 0.1 - 0.3 * x * x - 0.03 * noise(6 * x, 0, 51, 2)) < 0.6 / grid.columns and x < 0.62
        rock = heights[cell] > 880 and patch > 0.55
        fuels.append(91 if road else 98 if areas[cell] > 9000 else 99 if rock else 161 if areas[cell] > 900 else fuel)
    grid.write("elevation", heights, 0)
    grid.write("fuel", fuels, 0)
    # A strip of 150 m is cleared down to bare ground, across the prevailing wind.
    grid.write("fuel-with-break", [99 if abs(x - 0.3 - 0.15 * y) < 2.5 / grid.columns else fuel
                                   for (x, y), fuel in zip(places, fuels)], 0)
    # Most fires start on the low ground in the west.
    coarse = Grid("wildfire", 16, 22, 300)
    coarse.write("ignitions", [1 + 30 * math.exp(-((x - 0.12) / 0.14) ** 2) for x, _ in coarse.places()], 0)


def write_weathers() -> None:
    """Twelve afternoons, most with a wind from the west."""
    folder = Path(__file__).parent / "wildfire" / "weathers"
    folder.mkdir(exist_ok=True)
    for day in range(12):
        speed, direction = 18 + 9 * lattice_value(day, 0, 61), 265 + 55 * lattice_value(day, 0, 62)
        rows = [f"{hour},{speed + 4 * noise(hour / 3, day, 63):.0f},{direction + 25 * noise(hour / 3, day, 64):.0f}\n"
                for hour in range(6)]
        (folder / f"day-{day + 1:02}.csv").write_text("time (h),wind speed (km/h),wind from\n" + "".join(rows))


def write_flood() -> None:
    grid = Grid("flood", 60, 84, 30)
    heights = [200 + 95 * x + 26 * noise(3 * x, 3 * y, 5) + 330 * (y - 0.36) ** 2 for x, y in grid.places()]
    eroded(grid, heights, [30 * grid.columns], 8)
    grid.write("elevation", heights, 1)


def write_plume() -> None:
    """A strait, whose current follows the stream function between its shores."""
    grid = Grid("plume", 64, 110, 50)
    columns = grid.columns
    sides = []
    for x, y in grid.places():
        north = 0.10 + 0.07 * noise(4 * x, 1, 3, 4) + 0.15 * math.exp(-(((x - 0.62) / 0.06) ** 2))
        south = 0.46 + 0.07 * noise(4 * x, 7, 8, 4) - 0.12 * math.exp(-(((x - 0.33) / 0.07) ** 2))
        sides.append(1 if y < max(0.01, north) else -1 if y > min(0.56, south) else 0)
    stream = [150.0 * side for side in sides]
    water = [cell for cell, side in enumerate(sides) if side == 0]

    def beside(cell: int, step: int) -> float:
        return stream[cell + step if 0 <= cell % columns + step < columns else cell]

    for _ in range(400):
        for cell in water:
            mean = (beside(cell, -1) + beside(cell, 1) + stream[cell - columns] + stream[cell + columns]) / 4
            stream[cell] += 1.8 * (mean - stream[cell])
    east, north_ = [float(NO_DATA)] * len(sides), [float(NO_DATA)] * len(sides)
    for cell in water:
        east[cell] = (stream[cell - columns] - stream[cell + columns]) / (2 * grid.cell)
        north_[cell] = (beside(cell, -1) - beside(cell, 1)) / (2 * grid.cell)
    grid.write("water", [0 if side == 0 else NO_DATA for side in sides], 0)
    grid.write("current-east", east, 3)
    grid.write("current-north", north_, 3)


if __name__ == "__main__":
    write_wildfire()
    write_weathers()
    write_flood()
    write_plume()
