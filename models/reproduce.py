#!/usr/bin/env python3
"""Run the comparisons of the quantization papers on the example models, and print them as Markdown tables.

usage: reproduce.py [TESSERA] [heart|watershed|fia|quanta|meshes ...]
"""
import csv
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

MODELS = Path(__file__).resolve().parent
Row = Sequence[object]


class Laboratory:
    def __init__(self, tessera: str, scratch: Path) -> None:
        self.tessera = tessera
        self.scratch = scratch

    def call(self, *arguments: object) -> str:
        return subprocess.run([self.tessera, *map(str, arguments)], check=True, stdout=subprocess.PIPE,
                              text=True).stdout

    def run(self, name: str, flags: str, record: str = "") -> dict[str, float]:
        """Run a model and return its statistics."""
        statistics = self.scratch / "statistics.json"
        recording = ["--record", self.scratch / record] if record else []
        self.call("run", MODELS / name / f"{name}.ma", *flags.split(), *recording, "--stats", statistics)
        return dict(json.loads(statistics.read_text()))

    def sweep(self, name: str, flags: str, runs: Iterable[str]) -> list[dict[str, str]]:
        """The row of the reference, then one for each run."""
        (self.scratch / "list").write_text("\n".join(runs))
        return list(csv.DictReader(self.call("sweep", MODELS / name / f"{name}.ma", *flags.split(), "--list",
                                             self.scratch / "list").splitlines()))

    def error(self, reference: str, run: str, *flags: str) -> float:
        summary = self.call("error", self.scratch / reference, self.scratch / run, "--summary", *flags)
        return float(dict(line.split(": ") for line in summary.splitlines())["accumulated absolute error"])


def show(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 or value == 0 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def table(title: str, header: str, rows: Iterable[Row]) -> None:
    print(f"### {title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print("| " + " | ".join(map(show, row)) + " |", flush=True)
    print()


def compare(lab: Laboratory, name: str, flags: str, published: dict[str, Row], gdevs: Row = ()) -> None:
    """`published` has the thesis's outputs, messages and error for each run, the unquantized one first."""
    ours = [(int(row["outputs"]), int(row["messages"]), float(row["absolute_error"]))
            for row in lab.sweep(name, flags, list(published)[1:])]
    rows: list[Row] = [[f"`{run}`" if run else "none", *(x for pair in zip(measured, theirs) for x in pair)]
                       for (run, theirs), measured in zip(published.items(), ours)]
    table(f"models/{name}, with `{flags}`", "Method | Outputs | thesis | Messages | thesis | Error | thesis",
          [*rows, gdevs] if gdevs else rows)


def gdevs_row(lab: Laboratory, name: str, flags: str, more: str, published: Row, *selection: str) -> Row:
    lab.run(name, flags, "exact")
    counts = lab.run(f"{name}-gdevs", f"{flags} {more}", "gdevs")
    measured = (counts["outputs"], counts["messages"], lab.error("exact", "gdevs", *selection))
    return ["GDEVS", *(x for pair in zip(measured, published) for x in pair)]


def heart(lab: Laboratory) -> None:
    stop = "-t00:01:17:995"
    compare(lab, "heart", f"{stop} -c5ms", {
        "": (390_000, 2_012_454, 0),
        "-q1": (6_075, 1_628_529, 7_674),
        "-Q1": (6_075, 1_628_529, 7_674),
        "-q8": (1_125, 1_623_579, 69_355),
        "-q20": (475, 1_622_929, 196_829),
        "-q1 -y0.05": (6_375, 1_628_829, 7_164),
        "-q1 -y0.5": (8_975, 1_631_429, 3_828),
        "-q1 -y0.9": (25_625, 1_648_079, 777),
        "-q1 -Y0.05": (6_125, 1_628_579, 8_206),
        "-q1 -Y0.5": (6_175, 1_628_629, 11_628),
        "-q1 -Y0.9": (10_150, 1_632_604, 15_516),
        "-q1 --look-ahead": (6_075, 31_400, 7_674),
    }, gdevs_row(lab, "heart", stop, "--set together=1", (2_076, 10_761, 1_388_980)))


def watershed(lab: Laboratory) -> None:
    water = "(0,0,0)..(15,15,0)"
    compare(lab, "watershed", f"-t10min -c1s --cells {water}", {
        "": (268_800, 1_347_300, 0),
        "-q1": (1_188, 1_079_688, 259),
        "-q1 -y0.9": (13_800, 1_092_398, 27),
        "-q1 -Y0.9": (743, 1_079_243, 341),
        "-q3.5 -Y0.9": (241, 1_078_741, 8_905),
        "-q1 --look-ahead": (536, 4_956, 559),
        "-q0.05 --look-ahead": (26_975, 245_967, 363),
    }, gdevs_row(lab, "watershed", "-t10min", "", (11_610, 66_390, 513), "--cells", water))


def fia(lab: Laboratory) -> None:
    compare(lab, "fia", "-t10s --every 10ms", {
        "": (970_892, 8_357_282, 0),
        "-q0.1": (175_495, 7_507_181, 431),
        "-Q0.1": (131_039, 7_475_633, 503),
        "-q0.1 -y0.5": (112_366, 7_451_273, 657),
        "-Q0.1 -y0.5": (41_511, 4_650_328, 7_337),
        "-Q0.7": (416, 7_450_086, 167_063),
        "-q0.1 --look-ahead": (110_373, 5_960_167, 759),
        "-q0.7 --look-ahead": (43_760, 6_182_720, 1_984),
    })
    lab.run("fia", "-t10s", "fia")
    cells = lab.call("extract", lab.scratch / "fia", "--every", "500ms")
    curve = subprocess.run([sys.executable, MODELS / "fia/conductivity.py"], input=cells, check=True,
                           stdout=subprocess.PIPE, text=True)
    seconds, values = zip(*list(csv.reader(curve.stdout.splitlines()))[1:12])
    table("Conductivity of the FIA tube", " | ".join(["Seconds", *seconds]),
          [["Conductivity", *(f"{float(value):.3f}" for value in values)]])


def exact_rod(cells: int, length: float, seconds: float) -> list[float]:
    """The sine series of the rod's cells, which leaves only the integrator's error to measure."""
    gaps = cells - 1
    rate = 0.01 * (gaps / length) ** 2
    modes = [(k, math.sin(math.pi * k * (gaps // 2) / gaps)
              * math.exp(-4 * rate * seconds * math.sin(math.pi * k / gaps / 2) ** 2)) for k in range(1, gaps)]
    return [2 / gaps * sum(weight * math.sin(math.pi * k * cell / gaps) for k, weight in modes)
            for cell in range(cells)]


def rod(lab: Laboratory, flags: str, cells: int = 101, length: float = 1) -> dict[str, float]:
    """The statistics of a run of 8 s, with its largest error at the end."""
    counts = lab.run("diffusion", f"-t8s {flags} --set cells={cells} --set hot={cells // 2} --set length={length}",
                     "rod")
    last = lab.call("extract", lab.scratch / "rod", "--at", "8s").splitlines()[1].split(",")[2:]
    return counts | {"error": max(abs(float(value) - exact) for value, exact in zip(last, exact_rod(cells, length, 8)))}


def quanta(lab: Laboratory) -> None:
    def row(quantum: str, published: int) -> Row:
        qss1, qss2, liqss1 = (rod(lab, f"--integrator {method} -q{quantum}") for method in ("qss1", "qss2", "liqss1"))
        return [quantum, qss1["outputs"], published, f"{qss1['activity']:.3f}", f"{qss1['error']:.1e}", qss2["outputs"],
                liqss1["outputs"]]

    published = {"1e-3": 60_489, "1e-4": 91_541, "1e-5": 463_693, "1e-6": 4_500_000}
    table("models/diffusion, for 8 s",
          "Quantum | QSS1 outputs | paper | Activity | Largest error | QSS2 outputs | LIQSS1 outputs",
          (row(*item) for item in published.items()))


def meshes(lab: Laboratory) -> None:
    def row(family: str, cells: int, length: float) -> Row:
        methods = ("-q1e-6", "--integrator euler --step 0.05ms", "--integrator implicit-euler --step 0.05ms")
        runs = [rod(lab, flags, cells, length) for flags in methods]
        return [family, cells, length, runs[0]["outputs"], *(f"{run['evaluations'] / 1e6:.1f}" for run in runs),
                *(f"{run['seconds']:.1f}" for run in runs), f"{max(run['error'] for run in runs):.1e}"]

    cases = [("All three", 101, 1), ("Same cell size", 301, 3), ("Same cell size", 1001, 10),
             ("Same cell count", 101, 10),
             ("Same cell count", 101, 100), ("Same length", 201, 1), ("Same length", 401, 1)]
    table("Mesh families: QSS1 at 1e-6 against Euler at 0.05 ms",
          "Family | Cells | Length, m | QSS1 outputs | Million evaluations: QSS1 | explicit | implicit | "
          "Seconds: QSS1 | explicit | implicit | Largest error",
          (row(*case) for case in cases))


def main() -> None:
    parts: dict[str, Callable[[Laboratory], None]] = {part.__name__: part
                                                      for part in (heart, watershed, fia, quanta, meshes)}
    programs = [word for word in sys.argv[1:] if word not in parts] or [str(MODELS.parent / "build/bin/tessera")]
    if len(programs) > 1 or not Path(programs[0]).is_file():
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for name in [word for word in sys.argv[1:] if word in parts] or parts:
            parts[name](Laboratory(str(Path(programs[0]).resolve()), Path(scratch)))


if __name__ == "__main__":
    main()
