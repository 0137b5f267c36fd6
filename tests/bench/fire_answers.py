#!/usr/bin/env python3
"""Holds the fire's modules to other programs' results and to observed fires, and prints the figures of the manual.

usage: fire_answers.py FOLDER [FOLDER ...]

The folders have the data that docs/fire.md lists, and the program Cell2Fire. It needs the program and the package
tessera, and rasterio. The exit status is 1 if a figure misses its target.
"""
import csv
import math
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import tessera
from answers import Figure, Floats, find, raster, report, timed
from numpy.typing import NDArray

WIND_AT_TEN_METRES = 1.15  # The wind at 10 m is this many times the wind at 20 ft.
KM_IN_MILE = 1.609344
STILL = "\nlocalTransition : still\n[still] rule : { } 0 { t }"


def table(name: str, codes: Mapping[str, float]) -> dict[str, Floats]:
    """Each column as one row of cells. `codes` has the numbers for words."""
    with find(name).open() as file:
        rows = list(csv.DictReader(file))
    return {key.lower(): np.array([[float(codes.get(row[key], row[key] or "nan")) for row in rows]]) for key in rows[0]}


def evaluate(keys: str, given: Mapping[str, Floats], wanted: Mapping[str, str], size: float = 30) -> dict[str, Floats]:
    """The expressions `wanted` in each cell of a space with these keys and attributes."""
    results = "\n".join(f"attribute : got_{name} {{ {text} }}" for name, text in wanted.items())
    text = f"[top] components : c\n[c] {keys.replace(STILL, '')}\n{results}{STILL * (STILL in keys)}"
    data = tessera.loads(text, attributes=given, transform=size).run(0).to_xarray()
    return {name: np.asarray(data[f"got_{name}"]) for name in wanted}


def worst(name: str, got: Mapping[str, Floats], right: Mapping[str, Floats]) -> Figure:
    """The greatest error in percent, where the table has a value. It allows for the table's rounding of small ones."""
    errors = {key: float(np.max(np.nan_to_num(abs(values - right[key]) / np.maximum(abs(right[key]), 0.01), nan=np.inf),
                                where=~np.isnan(right[key]), initial=0)) for key, values in got.items()}
    key = max(errors, key=errors.__getitem__)
    return Figure(f"{name}: the greatest error in % ({key})", 100 * errors[key], 0, 0.5)


def crowns() -> Iterator[Figure]:
    cases = table("crown.csv", {"surface": 1, "conditional": 1, "passive": 2, "active": 3})
    inputs = {"dead1": "dead1", "dead10": "dead10", "dead100": "dead100", "herb": "herb", "woody": "woody",
              "foliar": "foliar", "cover": "cover_pct", "canopyHeight": "height_m", "canopyBase": "base_m",
              "canopyDensity": "density_kgm3"}
    given = {f"in_{column}": cases[column] for column in [*inputs.values(), "wind20ft_kmh"]}
    given |= {"fuel": cases["fuel"], "slope": cases["slope_pct"], "height": np.cumsum(cases["herb"], axis=1)}
    gives = " ".join(f"give : {name} ~in_{column}" for name, column in inputs.items())
    gives += " give : windFrom 270 give : windSpeed ~in_wind20ft_kmh at 20ft"
    got = evaluate(f"use : tessera/wildfire {gives}", given,
                   {"type": "headType", "surface_rate": "surfaceRate", "active_rate": "activeRate", "rate": "headRate",
                    "fraction_burned": "crownShare", "intensity": "headIntensity", "flame": "headFlame",
                    "crowning_wind20ft_kmh": f"crowningIndex / {WIND_AT_TEN_METRES}"})
    cases["fraction_burned"][cases["type"] != 2] = np.nan
    yield worst("crown.csv", got, cases)


def embers() -> Iterator[Figure]:
    cases = table("spotting.csv", {"surface": 0, "pile": 1, "spruce": 2})
    got = evaluate("""type : cell arithmetic : standard use : tessera/spotting
        let : spruce { riseOverTrees(~trees, ~diameter_in, ~tree_ft, [15.7, 0.451, 12.6, -0.256]) }
        let : up { if(~source = 0, riseOverSurface(~flame_ft, ~wind20ft_mph),
                   if(~source = 1, riseOverPile(~flame_ft), spruce)) }
        let : far { farthestEmber(up, ~wind20ft_mph, ~cover_ft) + if(~source = 0, driftOfEmber(up, ~wind20ft_mph), 0) }
        """ + STILL, cases, {"flat_miles": "far", "ridge_miles": "overRidges(far, 2000, 1, 3)"})
    yield worst("spotting.csv", got, cases)


def weather_codes() -> Iterator[Figure]:
    cases = table("fwi.csv", {})
    weather = {name: cases[name] for name in ("month", "celsius", "humidity_pct", "wind_kmh", "rain_mm")}
    got = {name: np.zeros_like(cases[name]) for name in ("ffmc", "dmc", "dc", "bui")}
    before = {"ffmc": 85.0, "dmc": 6.0, "dc": 15.0}
    for day in range(cases["month"].size):
        given = {name: values[:, day:day + 1] for name, values in weather.items()}
        codes = evaluate("type : cell arithmetic : standard use : tessera/moisture" + STILL,
                         given | {name: np.array([[code]]) for name, code in before.items()},
                         {"ffmc": "dailyFfmc(~ffmc, ~celsius, ~humidity_pct, ~wind_kmh, ~rain_mm)",
                          "dmc": "dailyDmc(~dmc, ~celsius, ~humidity_pct, ~rain_mm, ~month)",
                          "dc": "dailyDc(~dc, ~celsius, ~rain_mm, ~month)", "bui": "buildup(~got_dmc, ~got_dc)"})
        for name in got:
            got[name][0, day] = codes[name].item()
        before = {name: codes[name].item() for name in before}
    yield worst("fwi.csv", got, cases)


def canadian_cases() -> Iterator[Figure]:
    names = "C1 C2 C3 C4 C5 C6 C7 D1 S1 S2 S3 O1a O1b M1 M2 M3 M4".split()
    codes = dict(zip(names, [*range(1, 8), 11, 21, 22, 23, 31, 32, 40, 50, 70, 80]))
    cases = table("fbp.csv", codes | {name.upper(): code for name, code in codes.items()})
    cases["fmc"][cases["fmc"] == 0] = np.nan
    cases["raz"][cases["wsv"] == 0] = np.nan
    got = evaluate("""type : cell arithmetic : standard use : tessera/fbp
        let : leaves { foliageOn(~day, if(~driest_day = ?,
                                          driestDay(~latitude, ~longitude_west, ~elevation), ~driest_day)) }
        give : fuel ~fuel give : ffmc ~ffmc give : bui ~bui give : foliar leaves
        give : wind { -~wind_kmh * [sin(degToRad(~wind_from)), cos(degToRad(~wind_from))] }
        give : rise { -~slope_pct / 100 * [sin(degToRad(~aspect)), cos(degToRad(~aspect))] }
        give : conifers { if(~conifer_pct = ?, 50, ~conifer_pct) }
        give : deadFir { if(~dead_fir_pct = ?, 35, ~dead_fir_pct) }
        give : curing { if(~curing_pct = ?, 80, ~curing_pct) }
        give : grassLoad { if(~grass_kgm2 = ?, 0.35, ~grass_kgm2) }
        """ + STILL, cases,
                   {"fmc": "leaves", "wsv": "norm(netWind)", "isi": "spreadIndex", "sfc": "surfaceBurnt",
                    "ros": "headRate",
                    "raz": "remainder(450 + 1e-9 - radToDeg(rectToPolar_angle(netWind!0, netWind!1)), 360)",
                    "bros": "backRate", "fros": "flankRate", "lb": "lengthToBreadth", "cfb": "crownShare",
                    "tfc": "fuelBurntAt(crownShare)", "hfi": "intensityAt(headRate, crownShare)",
                    "dh": "headDistance(~minutes)"})
    yield worst("fbp.csv", got, cases)


def burnt(keys: str, until: str, **arrays: Any) -> NDArray[np.bool_]:
    return np.asarray(tessera.loads(f"[top] components : c [c] {keys}", **arrays).run(until).values() >= 0)


def sorensen(one: NDArray[np.bool_], other: NDArray[np.bool_]) -> float:
    return float(2 * (one & other).sum() / (one.sum() + other.sum()))


def even_grass() -> Iterator[Figure]:
    """The area of Anderson's ellipse follows from the head's rate and the wind at mid-flame height."""
    worst_share = 0.0
    for heading in range(0, 91, 15):
        keys = f"""use : tessera/wildfire give : windSpeed 20 give : windFrom {heading}
            give : ignitionX 2005 give : ignitionY 2005"""
        fuel = {"fuel": np.full((401, 401), 102.0)}
        fire = evaluate(keys, {"fuel": np.full((3, 3), 102.0)},
                        {"rate": "headRate", "wind": f"20 * midFlameShare / {KM_IN_MILE}"})
        wind, rate = fire["wind"][1, 1], fire["rate"][1, 1]
        shape = 0.936 * math.exp(0.1147 * wind) + 0.461 * math.exp(-0.0692 * wind) - 0.397
        half_length = 180 * rate / (1 + math.sqrt(1 - 1 / shape ** 2))
        area = 100 * burnt(keys, "3h", attributes=fuel, transform=10).sum()
        worst_share = max(worst_share, abs(area / (math.pi * half_length ** 2 / shape) - 1))
    yield Figure("Even grass: the greatest error of the area in %", 100 * worst_share, 0, 5)


def vermont() -> Iterator[Figure]:
    given = {"fuel": raster("vermont/fuel-40.tif"), "slope": raster("vermont/slope-percent.tif"),
             "height": raster("vermont/elevation.tif")}
    got = evaluate("use : tessera/wildfire give : windSpeed 0 give : windFrom 0", given,
                   {"rate": "headRate", "intensity": "headIntensity", "flame": "headFlame"})
    on_surface = (raster("vermont/flammap-type.tif") == 1) & (got["rate"] > 0)
    # FlamMap has chains an hour, BTU/ft/s and feet.
    for name, unit in ("rate", 20.1168 / 60), ("intensity", 3.46414), ("flame", 0.3048):
        share = abs(got[name][on_surface] / unit / raster(f"vermont/flammap-{name}.tif")[on_surface] - 1) <= 0.05
        yield Figure(f"Vermont: the cells in % whose {name} is within 5% of FlamMap's", 100 * share.mean(), 99.975, 100)


def sherpa() -> Iterator[Figure]:
    fire = burnt(f"""use : tessera/wildfire give : fuel {find('sherpa/fuel.tif')}
        give : windSpeed 5 unit mph at 20ft give : windFrom 315 give : northAt 0
        give : dead1 3 give : dead10 4 give : dead100 5 give : herb 30 give : woody 60
        give : ignitionX -2167377 give : ignitionY 1549986""", "10h")
    yield Figure("Sherpa: Sørensen with FARSITE", sorensen(fire, raster("sherpa/farsite-hour.tif") > 0), 0.9, 1)


def dogrib() -> Iterator[Figure]:
    """The fire is narrow and the fuels are patchy, so it is run on the raster's cells and on finer ones."""
    weather = " ".join(f"give : {name} {find('dogrib/weather.csv')}"
                       for name in ("windSpeed", "windFrom", "ffmc", "bui"))
    for parts in 1, 5:
        with tempfile.TemporaryDirectory() as folder, rasterio.open(find("dogrib/fuel.tif")) as coarse:
            layout = coarse.profile | {"width": parts * coarse.width, "height": parts * coarse.height,
                                       "transform": coarse.transform * coarse.transform.scale(1 / parts)}
            with rasterio.open(f"{folder}/fuel.tif", "w", **layout) as fine:
                fine.write(coarse.read(1).repeat(parts, axis=0).repeat(parts, axis=1), 1)
            fire = burnt(f"""use : tessera/canadian-fire give : fuel {folder}/fuel.tif {weather}
                give : height {find('dogrib/elevation.tif')} linear give : ignitionX 466950 give : ignitionY 5720350
                give : foliar {{ foliageOn(289, driestDay(51.65, 115.48, ?)) }}""", "8h")
        for other, file, least in ("the scar", "observed", 0.54), ("Prometheus", "prometheus", 0.85):
            score = sorensen(fire[parts // 2::parts, parts // 2::parts], raster(f"dogrib/{file}.tif") > 0)
            yield Figure(f"Dogrib, in cells of {100 // parts} m: Sørensen with {other}", score, least, 1)


def ensemble() -> Iterator[Figure]:
    """Both programs burn one landscape for seven hours from random places, in one weather. Their moistures are those of
    Scott and Burgan's scenario D3L3, which is Cell2Fire's default. Cell2Fire writes no grids."""
    fires = 100
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        land = shutil.copytree(find("vilopriu"), folder / "land")
        (folder / "out").mkdir()
        theirs, report = timed(find("Cell2Fire"), "--input-instance-folder", land, "--output-folder", folder / "out",
                               "--sim", "S", "--scenario", 3, "--weather", "rows", "--nsims", fires, "--nthreads", 1)
        their_cells = sum(map(int, re.findall(r"^\s*Burnt\s+(\d+)", report, re.MULTILINE)))
        timed("tessera", "new", "wildfire", folder / "model", "--fuel", land / "fuels.tif", "--elevation",
              land / "elevation.tif", "--weather", land / "Weather.csv")
        settings = "atRandom=1 dead1=9 dead10=10 dead100=11 herb=90 woody=120".split()
        ours, _ = timed("tessera", "ensemble", folder / "model/wildfire.ma", "-t7h", "--seeds", f"1:{fires}",
                        "--threads", 1, "--probability", folder / "burnt.tif", *(f"--set={each}" for each in settings))
        with rasterio.open(folder / "burnt.tif") as file:
            our_cells = fires * float(file.read(1).sum())
    yield Figure("Vilopriu: the cells that a fire of Cell2Fire burns", their_cells / fires, 1, math.inf)
    yield Figure("Vilopriu: the cells that a fire of Tessera burns", our_cells / fires, 1, math.inf)
    yield Figure("Vilopriu: the time for a fire, over Cell2Fire's", ours / theirs, 0, 1)
    yield Figure("Vilopriu: the time for a burnt cell, over Cell2Fire's", ours / our_cells / (theirs / their_cells), 0,
                 1 / 3)


if __name__ == "__main__":
    sys.exit(report(__doc__, [crowns, embers, weather_codes, canadian_cases, even_grass, vermont, sherpa, dogrib,
                              ensemble]))
