"""What the scripts share that hold models to outside answers. Their arguments are the folders with those answers."""
import resource
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
import tessera
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Figure(NamedTuple):
    """One measured number, and the range in which it has to lie."""

    name: str
    value: float
    least: float
    greatest: float


def find(name: str) -> Path:
    for folder in sys.argv[1:]:
        if (Path(folder) / name).exists():
            return (Path(folder) / name).resolve()
    sys.exit(f"none of the folders has {name}")


def raster(name: str) -> Floats:
    with rasterio.open(find(name)) as file:
        return np.asarray(file.read(1, masked=True).astype(float).filled(np.nan))


def timed(*command: object) -> tuple[float, str]:
    """The processor time of a command, in all its threads, and what it prints."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    text = subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, text


def report(usage: str | None, parts: Iterable[Callable[[], Iterator[Figure]]]) -> int:
    """Prints the figures of all parts, and gives 1 if any misses its target."""
    if len(sys.argv) < 2:
        sys.exit(usage)
    warnings.simplefilter("ignore", tessera.ModelWarning)
    missed = False
    for figure in (figure for part in parts for figure in part()):
        holds = figure.least <= figure.value <= figure.greatest
        missed |= not holds
        remark = "" if holds else f", outside {figure.least:.4g} to {figure.greatest:.4g}"
        print(f"{figure.name}: {figure.value:.4g}{remark}", flush=True)
    return int(missed)
