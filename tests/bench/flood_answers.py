#!/usr/bin/env python3
"""Holds the flood to exact solutions, benchmarks and real floods, and prints the figures of the manual.

usage: flood_answers.py FOLDER [FOLDER ...]

The folders have the data that docs/flood.md lists, and the program lisflood. It needs the program and the package
tessera, and rasterio. The exit status is 1 if a figure misses its target.
"""
import csv
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import tessera
from answers import Figure, Floats, find, raster, report, timed

G = 9.81
CLOSED = "give : openEdges 0 give : manning 0 give : full 1"


def flood(keys: str, until: str, size: Any = 1, **arrays: Floats) -> tessera.Run:
    """A run on a map of arrays. Each array but `height` is given to the input of its name."""
    gives = " ".join(f"give : {name} ~{name}" for name in arrays if name != "height")
    model = tessera.loads(f"[top] components : c [c] use : tessera/flood {gives} {keys}",
                          attributes={name.lower(): values for name, values in arrays.items()}, transform=size)
    return model.run(until, engine="native")


def dam_breaks() -> Iterator[Figure]:
    """One metre of water gives way onto a dry bed, or onto 0.2 m. Along the diagonal, the middle of a square counts."""
    wave = math.sqrt(G)

    def exact(s: Floats, below: float) -> Floats:
        fan = np.clip(2 * wave - s, 0, 3 * wave) ** 2 / (9 * G)
        return np.where(s > 2.969331, below, np.maximum(fan, 0.507871)) if below else fan

    for name, below in ("Ritter", 0.0), ("Stoker", 0.2):
        x = np.arange(1000.0)[None] - 499.5
        diagonal = (np.add.outer(np.arange(500.0), np.arange(500.0)) - 499.5) / math.sqrt(2)
        for way, place, seconds in ("a row", x, 50), ("the diagonal", diagonal, 35):
            start = np.where(place < 0, 1.0, below)
            depth = flood(CLOSED, f"{seconds}s", height=0 * place, startDepth=start).values()
            got, right, first = (each[0] if way == "a row" else each.diagonal()
                                 for each in (depth, exact(place / seconds, below), start))
            error = 100 * abs(got - right).sum() / abs(right - first).sum()
            yield Figure(f"{name} along {way}: the error in %", error, 0, 3)


def bowl() -> Iterator[Figure]:
    """Thacker's paraboloid, on 100 × 100 cells. The sum of the errors is taken over the sum of the depths."""
    axis = (np.arange(100) - 49.5) * 0.04
    square = np.add.outer(axis ** 2, axis ** 2)
    swing = (1 - 0.8 ** 2) / (1 + 0.8 ** 2)
    bed = -0.1 * (1 - square)
    level = 0.1 * (math.sqrt(1 - swing ** 2) / (1 - swing) - 1 - square * ((1 - swing ** 2) / (1 - swing) ** 2 - 1))
    start = np.maximum(0, level - bed)
    depth = flood(CLOSED, f"{6 * math.pi / math.sqrt(0.8 * G)}s", 0.04, height=bed, startDepth=start).values()
    error = 100 * abs(depth - start).sum() / start.sum()
    yield Figure("Thacker's bowl after three periods: the error in %", error, 0, 5)


def channels() -> Iterator[Figure]:
    """MacDonald's channels, on 500 cells of 2 m. Water enters 200 m upstream, where the bed keeps its first slope."""
    x = np.arange(-200, 1000, 0.25)
    middle = np.maximum(x, 0) / 1000 - 0.5
    for name, flow, manning, shape in (("subcritical", 2, 0.033, 1 + np.exp(-16 * middle ** 2) / 2),
                                       ("supercritical", 2.5, 0.04, 1 - np.exp(-36 * middle ** 2) / 5)):
        right = (4 / G) ** (1 / 3) * shape
        slope = (flow ** 2 / (G * right ** 3) - 1) * np.gradient(right, x) - (manning * flow) ** 2 / right ** (10 / 3)
        bed, right = (np.cumsum(slope) * 0.25)[None, 4::8], right[4::8]
        level = f"give : seaLevel {bed[0, -1] + right[-1]}" * (name == "subcritical")
        depth = flood(f"""give : full 1 give : manning {manning} give : inflow {{ if(cellPos(1) < 10, {flow / 5}, 0) }}
            give : openNorth 0 give : openSouth 0 give : openWest 0 {level}""", "2500s", 2, height=bed).values()[0]
        error = 100 * abs(depth - right)[100:].sum() / right[100:].sum()
        yield Figure(f"MacDonald, {name}: the error in %", error, 0, 1)


def lake() -> Iterator[Figure]:
    bed = 100.3 + 2 * np.sin(np.arange(60) / 3.1)[:, None] * np.cos(np.arange(70) / 4.3)
    for full in 0, 1:
        run = flood(f"give : openEdges 0 give : full {full} give : startLevel 101.17", "10min", 5, height=bed)
        moved = abs(run.values() - np.maximum(0, 101.17 - bed)).max() + run.values("maxSpeed").max()
        yield Figure(f"A lake with islands, with full={full}: the greatest change and speed", moved, 0, 0)


def write_grid(path: Path, values: Floats, size: float) -> Path:
    rows, columns = values.shape
    head = f"ncols {columns}\nnrows {rows}\nxllcorner 0\nyllcorner 0\ncellsize {size}\nNODATA_value -9999"
    np.savetxt(path, np.nan_to_num(values, nan=-9999), "%.4f", header=head, comments="")
    return path


def table(name: str) -> list[dict[str, str]]:
    with find(name).open() as file:
        return list(csv.DictReader(file))


def hump() -> Iterator[Figure]:
    bed = np.loadtxt(find("ea3-bed.csv"), delimiter=",", skiprows=1)
    height = np.tile(np.interp(np.arange(60) * 5 + 2.5, bed[:, 0], bed[:, 1]), (20, 1))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.csv").write_text("time (s),q (m3/s)\n0,0\n5,0\n15,65.5\n25,65.5\n35,0\n")
        run = flood(f"""give : full 1 give : openEdges 0 give : manning 0.01
            overlay : inflow line (2,1) (2,99) with {folder}/in.csv""", "15min", (5, 0, 0, 0, -5, 100), height=height)
        yield Figure("Test 3: the depth in the second hollow, in cm", 100 * run.values()[10, 49:51].mean(), 3, 8)


def run_alone(model: Path, until: str) -> float:
    return timed("tessera", "run", model, f"-t{until}", "--threads", 1)[0]


def lisflood(folder: Path, settings: str) -> float:
    (folder / "run.par").write_text(f"resroot res\ndirroot out\nsaveint 1e9\nmassint 1e9\ninitial_tstep 10\n{settings}")
    return timed("env", "-C", folder, "OMP_NUM_THREADS=1", find("lisflood"), "run.par")[0]


def plain() -> Iterator[Figure]:
    """Test 4, on its cells of 5 m. The reference has the cells to the north-east of the points."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_grid(folder / "bed.asc", np.zeros((400, 200)), 5)
        rows = [(0, 0), (300, 0), (3600, 20), (14400, 20), (18000, 0)]
        (folder / "in.csv").write_text("time (s),q (m3/s)\n" + "".join(f"{t},{q}\n" for t, q in rows))
        (folder / "m.ma").write_text("""[top] components : c [c] use : tessera/flood give : height bed.asc
            give : openEdges 0 overlay : inflow line (2,991) (2,1009) with in.csv""")
        cells = [(199 - y // 5, x // 5) for x, y in ((50, 0), (100, 0), (200, 0), (300, 0), (400, 0), (300, 300))]
        run = tessera.load(folder / "m.ma").run(0)
        errors = []
        for row in table("ea4-depths.csv"):
            depth = run.run(f"{row['minute']}min").values()
            errors.append([abs(depth[cell] - float(row[f"p{place + 1}"])) for place, cell in enumerate(cells)])
        yield Figure("Test 4: the greatest difference from the reference, in cm", 100 * np.max(errors), 0, 1)
        yield Figure("Test 4: the share of the water that is missing", abs(run.measures["imbalance"]), 0, 1e-9)

        (folder / "in.bci").write_text("W 990 1010 QVAR in\n")
        (folder / "in.bdy").write_text("\nin\n5 seconds\n" + "".join(f"{q / 20} {t}\n" for t, q in rows))
        theirs = lisflood(folder, "DEMfile bed.asc\nbcifile in.bci\nbdyfile in.bdy\nfpfric 0.05\nsim_time 18000\n"
                                  "acceleration\nSGC_enable\n")
        deepest = np.loadtxt(folder / "out/res.max", skiprows=6)[cells[0]]
        yield Figure("Test 4: LISFLOOD-FP's greatest depth at the first point, in m", deepest, 0.3, 0.35)
        ours = run_alone(folder / "m.ma", "5h")
        yield Figure("Test 4: the time, over that of LISFLOOD-FP's ACC", ours / theirs, 0, 0.5)


def level_error(name: str, level: Floats, counts: Any, marks: list[dict[str, str]], column: str) -> float:
    """Each mark is compared with the nearest cell that counts."""
    with rasterio.open(find(name)) as file:
        rows, columns = np.nonzero(counts)
        east, north = file.transform * (columns + 0.5, rows + 0.5)
    nearest = [np.hypot(east - float(mark["x"]), north - float(mark["y"])).argmin() for mark in marks]
    return math.sqrt(np.mean((level[rows, columns][nearest] - [float(mark[column]) for mark in marks]) ** 2))


def malpasset() -> Iterator[Figure]:
    bed, start = raster("malpasset-bed.tif"), np.nan_to_num(raster("malpasset-depth.tif"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "m.ma").write_text(f"""[top] components : c [c] use : tessera/flood give : full 1 give : openEdges 0
            give : manning 0.033 give : height {find('malpasset-bed.tif')}
            give : startDepth {find('malpasset-depth.tif')}""")
        run = tessera.load(folder / "m.ma").run("2000s", engine="native")
        marks = [row for row in table("malpasset-points.csv") if row["point"].startswith("P")]
        error = level_error("malpasset-bed.tif", bed + run.values("maxDepth"), ~np.isnan(bed), marks, "highest_level_m")
        yield Figure("Malpasset: the RMS error of 17 marks, in m", error, 0, 4)
        yield Figure("Malpasset: the share of the water that is missing", abs(run.measures["imbalance"]), 0, 1e-9)

        write_grid(folder / "bed.asc", np.nan_to_num(bed, nan=200), 20)
        write_grid(folder / "start.asc", start, 20)
        theirs = lisflood(folder, "DEMfile bed.asc\nstartfile start.asc\nfpfric 0.033\nsim_time 2000\nfv1\n")
        level = bed + np.loadtxt(folder / "out/res.max", skiprows=6)
        error = level_error("malpasset-bed.tif", level, ~np.isnan(bed), marks, "highest_level_m")
        yield Figure("Malpasset: the same error of LISFLOOD-FP's FV1", error, 0, 5)
        yield Figure("Malpasset: the time, over that of FV1", run_alone(folder / "m.ma", "2000s") / theirs, 0, 1)


def merewether() -> Iterator[Figure]:
    ring = " ".join(f"({382265 + 10 * math.cos(k / 4):.2f},{6354280 + 10 * math.sin(k / 4):.2f})" for k in range(25))
    run = tessera.loads(f"""[top] components : c [c] use : tessera/flood give : full 1
        give : openSouth 0 give : openWest 0
        give : height {find('merewether-ground.tif')} give : roughness {find('merewether-roughness.tif')}
        overlay : inflow polygon {ring} with 19.7""").run("500s")
    level = raster("merewether-ground.tif") + run.values()
    marks = table("merewether-marks.csv")
    error = level_error("merewether-ground.tif", level, run.values() > 0.01, marks, "observed_level_m")
    yield Figure("Merewether: the RMS error of 5 marks, in m", error, 0, 0.2)


def memory() -> Iterator[Figure]:
    """The growth of the greatest resident memory from one million cells to four, under rain that soaks in."""
    for full in 0, 1:
        sizes = []
        for side in 1000, 2000:
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "m.ma").write_text(f"""[top] components : c [c] dim : ({side},{side}) use : tessera/flood
                    give : height {{ cellPos(0) / 100 }} give : rain 90 give : infiltrationRate 5 give : full {full}""")
                command = ["tessera", "run", f"{folder}/m.ma", "-t3s", "--engine", "native"]
                said = subprocess.run(["/usr/bin/time", "-f", "%M", *command],
                                      check=True, capture_output=True, text=True).stderr
                sizes.append(1024 * int(re.findall(r"\d+", said)[-1]))
        yield Figure(f"Bytes for a cell, with full={full}", (sizes[1] - sizes[0]) / 3e6, 0, 200)


if __name__ == "__main__":
    sys.exit(report(__doc__, [dam_breaks, bowl, channels, lake, hump, plain, malpasset, merewether, memory]))
