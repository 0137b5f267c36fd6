#!/usr/bin/env python3
"""Holds studies to exact indices, to SALib, to known parameters and to a real fire, and measures their cost.

usage: study_answers.py FOLDER [FOLDER ...]

A folder has the Dogrib fire, as docs/fire.md lists it, and one has bin/python, a Python with SALib and pandas. It needs
the program and the package tessera, and rasterio. The exit status is 1 if a figure misses its target.
"""
import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import numpy.typing as npt
import tessera
from answers import Figure, find, report, timed

ISHIGAMI = """[parameters] x1 : 0 x2 : 0 x3 : 0
[top] components : c [c] type : cell dim : (1,1) arithmetic : standard localTransition : r [r] rule : { self } 1 { t }
[measures] measure : y { sin(x1) + 7 * sin(x2) ^ 2 + 0.1 * x3 ^ 4 * sin(x1) }"""
BY_SALIB = """import json, pandas
from SALib.analyze import morris, sobol
problem = {"num_vars": 3, "names": ["x1", "x2", "x3"], "bounds": [[-3.2, 3.2]] * 3}
shares = sobol.analyze(problem, pandas.read_csv("sobol.csv").y.values, calc_second_order=False)
runs = pandas.read_csv("morris.csv")
effects = morris.analyze(problem, runs[problem["names"]].values, runs.y.values)
print(json.dumps({"first": list(shares["S1"]), "total": list(shares["ST"]),
                  **{name: list(effects[name]) for name in ("mu", "mu_star", "sigma")}}))"""
HEAT = """[parameters] rate : 0.1 0 0.25
[top] components : plate [measures] measure : warmth { sum(c for c in plate) }
[plate] type : cell dim : (32,32) arithmetic : standard neighbors : vonNeumann(1) initialValue : { 100 * random }
localTransition : spread [spread] rule : { self + rate * sum(n - self for n) } 100 { t }"""
PROJECT = Path(__file__).resolve().parents[2]


def column(path: Path, name: str) -> list[float]:
    with path.open() as file:
        return [float(row[name]) for row in csv.DictReader(file)]


def ishigami() -> Iterator[Figure]:
    exact = {"first": [0.3139, 0.4424, 0], "total": [0.5576, 0.4424, 0.2437]}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "m.ma").write_text(ISHIGAMI)
        ours: dict[str, npt.NDArray[np.float64]] = {}
        for design, count, kinds in ("sobol", 1024, list(exact)), ("morris", 50, ["mu", "mu_star", "sigma"]):
            timed("tessera", "sweep", folder / "m.ma", "-t1ms", "--design", f"{design}:{count}", "--indices",
                  folder / "i.csv", "-o", folder / f"{design}.csv",
                  *(f"--vary=x{i}={-math.pi}..{math.pi}" for i in "123"))
            ours |= {kind: np.array(column(folder / "i.csv", kind)) for kind in kinds}
        theirs = json.loads(timed("env", "-C", folder, find("bin/python"), "-c", BY_SALIB)[1])
    for title, other, most in ("the exact indices", exact, 0.02), ("SALib's", theirs, 1e-6):
        yield Figure(f"Ishigami, 1,024 samples: the greatest difference from {title}",
                     max(abs(ours[kind] - other[kind]).max() for kind in other), 0, most)


def known_parameters() -> Iterator[Figure]:
    """An epidemic's counts of every fifth day get errors of 200 people, twenty times over."""
    model = tessera.load(PROJECT / "models/vaccination/vaccination.ma")
    known = {"chance": 0.04, "illness": 5.0}
    run = model.run(0, parameters=known)
    days = range(5, 200, 5)
    right = np.array([run.run(f"{day}d").measures["infectious"] for day in days])
    errors, covered = [], []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(20):
            seen = right + np.random.default_rng(seed).normal(0, 200, len(right))
            path = f"{folder}/seen.csv"
            np.savetxt(path, np.c_[days, seen], delimiter=",", header="time (d),infectious", comments="")
            best = model.study({"chance": (0.02, 0.08), "illness": (2, 10)}, observed=path).tables["best"]
            errors += list(abs(best["value"] / list(known.values()) - 1))
            covered += list((best["low"] <= list(known.values())) & (best["high"] >= list(known.values())))
    yield Figure("Known parameters: the greatest error of 20 fits, in %", 100 * max(errors), 0, 5)
    yield Figure("Known parameters: the share of the 95% intervals that hold them", float(np.mean(covered)), 0.8, 1)


def dogrib() -> Iterator[Figure]:
    weather = find("dogrib/weather.csv")
    model = tessera.loads(f"""[parameters] pace : 1 gusts : 1 veer : 0 curing : 80
        [top] components : land [land] use : tessera/canadian-fire series : station {weather}
        give : fuel {find('dogrib/fuel.tif')} give : height {find('dogrib/elevation.tif')} linear
        give : windSpeed {{ gusts * station.ws }} give : windFrom {{ station.wd + veer }} give : adjustment pace
        give : ffmc {{ station.ffmc }} give : bui {{ station.bui }} give : curing
        give : ignitionX 466950 give : ignitionY 5720350
        give : foliar {{ foliageOn(289, driestDay(51.65, 115.48, ?)) }}""")
    found = model.study({"pace": (0.5, 3), "gusts": (0.3, 1.5), "veer": (-30, 30), "curing": (50, 100)}, "8h",
                        observed=find("dogrib/observed.tif"), tries=240)
    yield Figure(f"Dogrib, with {found.best}: Sørensen with the scar", found.score, 0.7, 1)


def sweep_of_heat(folder: Path, *flags: str) -> tuple[float, float]:
    """The wall time of the whole command, and the sum of its runs' simulating times."""
    (folder / "m.ma").write_text(HEAT)
    start = time.perf_counter()
    timed("tessera", "sweep", folder / "m.ma", "-t30s", "-o", folder / "t.csv", *flags)
    wall = time.perf_counter() - start
    if abs(np.mean(column(folder / "t.csv", "warmth")) / (50 * 32 * 32) - 1) > 0.01:
        sys.exit("the runs have not kept their heat")
    return wall, sum(column(folder / "t.csv", "seconds"))


def cost() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        for title, flags in ("seeds", ["--seeds=1:10000"]), ("rates", ["--vary=rate=0.01..0.2", "--design=lhs:10000"]):
            wall, simulating = sweep_of_heat(Path(name), *flags, "--threads=1")
            yield Figure(f"10,000 {title}: the ms of simulating each", simulating / 10, 0.5, 2)
            yield Figure(f"10,000 {title}: the wall time on one core, over that", wall / simulating, 1, 1.2)
            gain = wall / sweep_of_heat(Path(name), *flags, "--threads=2")[0]
            yield Figure(f"10,000 {title}: the gain from two cores", gain, 1.8, math.inf)


def memory() -> Iterator[Figure]:
    """A study with series and a map, from 100,000 runs to 300,000, when its sketches are near their bound."""
    sizes = []
    with tempfile.TemporaryDirectory() as name:
        Path(name, "m.ma").write_text(HEAT)
        for runs in 100_000, 300_000:
            Path(name, "m.study").write_text(f"until : 200ms\nseeds : 1:{runs}\nmap : out\n")
            said = subprocess.run(["/usr/bin/time", "-f", "%M", "tessera", "study", "m.study"], cwd=name, check=True,
                                  capture_output=True, text=True).stderr
            sizes.append(1024 * int(said.split()[-1]))
    yield Figure("The bytes that a further run takes", (sizes[1] - sizes[0]) / 200_000, -math.inf, 200)


if __name__ == "__main__":
    sys.exit(report(__doc__, [ishigami, known_parameters, dogrib, cost, memory]))
