"""What is read from models and runs."""
from __future__ import annotations

import importlib
import operator
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas
    import xarray

    from ._core import RawSpace

Floats = NDArray[np.float64]


def optional(name: str) -> ModuleType:
    """Imports a package that only some calls need."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}: install python3-{name} with apt, or {name} with pip") from error


@dataclass(frozen=True)
class Space:
    """A cell space. `shape` is that of its arrays; a graph has one axis, in the order of the names in `cells`.

    `ports` and `attributes` list an array once, under its bare name.
    """

    name: str
    lattice: str
    shape: tuple[int, ...]
    ports: tuple[str, ...]
    attributes: tuple[str, ...]
    cells: tuple[str, ...] = field(repr=False)
    main_port: str = field(repr=False)
    labels: dict[str, str] = field(repr=False)
    units: dict[str, str] = field(repr=False)
    #: GDAL's geotransform, if the cells lie on a map.
    transform: tuple[float, ...] | None = field(repr=False)
    #: The map's projection as WKT; empty if unknown.
    projection: str = field(repr=False)
    #: For each port or attribute with named states, their values by name.
    states: dict[str, dict[str, float]] = field(default_factory=dict, repr=False)
    #: The shapes of the ports and attributes that are arrays.
    arrays: dict[str, tuple[int, ...]] = field(default_factory=dict, repr=False)
    #: The names that the model declares as inner. `to_xarray` leaves them out unless they are asked for.
    inner: tuple[str, ...] = field(default=(), repr=False)
    #: The state variables, as "$name". They are read as ports are.
    variables: tuple[str, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, raw: RawSpace) -> Space:
        (name, lattice, sizes, ports, attributes, cells, main_port, labels, units, transform, projection, states,
         arrays, inner, variables) = raw

        def grouped(names: list[str]) -> tuple[str, ...]:
            return tuple(dict.fromkeys(bare if (bare := each.partition("!")[0]) in arrays else each for each in names))

        return cls(name, lattice, tuple(sizes[1:] if lattice == "graph" else sizes), grouped(ports),
                   grouped(attributes), tuple(cells), main_port, labels, units,
                   tuple(transform) if transform else None, projection,
                   {port: {state: value for state, value, _ in named} for port, named in states.items()},
                   {array: tuple(shape) for array, shape in arrays.items()}, tuple(inner), grouped(variables))

    def _name_of(self, port: str) -> str:
        return str(port).lower().replace(" ", "").replace("]", "").replace("[", "!").replace(",", "!") or self.main_port

    def axes_of(self, port: str = "") -> tuple[int, ...]:
        """The axes that a port or an attribute has after those of the cells: none, unless it is an array."""
        return self.arrays.get(self._name_of(port), ())

    def elements_of(self, port: str = "") -> list[str]:
        """The names of an array's elements, with the last axis varying fastest. Any other port has only its own."""
        axes = self.axes_of(port)
        return ["!".join([self._name_of(port), *map(str, index)]) for index in np.ndindex(axes)] if axes else [port]

    def states_of(self, port: str = "") -> dict[str, float]:
        """The values of a port's named states. The elements of an array have those of the array."""
        name = self._name_of(port)
        return self.states.get(name if name in self.states else name.partition("!")[0], {})

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.cells)}

    def boxes(self, cells: object) -> list[tuple[list[int], list[int]]]:
        """The first and last coordinates of blocks that cover a name, a list of names, an index or a mask."""
        names = [cells] if isinstance(cells, str) else cells
        if isinstance(names, list) and all(isinstance(name, str) for name in names):
            if unknown := [name for name in names if name not in self._numbers]:
                raise KeyError(f"[{self.name}] has no cell {unknown[0]!r}")
            blocks = [[(self._numbers[name],) * 2] for name in names]
        elif isinstance(cells, np.ndarray) and cells.dtype == bool:
            if cells.shape != self.shape:
                raise IndexError(f"the mask has the shape {cells.shape}, but [{self.name}] has {self.shape}")
            blocks = [[(at, at) for at in cell] for cell in np.argwhere(cells).tolist()]
        else:
            index = tuple(cells) if isinstance(cells, (Sequence, np.ndarray)) else (cells,)
            if len(index) != len(self.shape):
                raise IndexError(f"a cell of [{self.name}] has {len(self.shape)} coordinates, not {len(index)}")
            blocks = [[_span(part, size) for part, size in zip(index, self.shape)]]
        row = [0] if self.lattice == "graph" else []
        return [(row + [first for first, _ in block], row + [last for _, last in block]) for block in blocks]


def _span(part: slice | int, size: int) -> tuple[int, int]:
    if not isinstance(part, slice):
        if not -size <= operator.index(part) < size:
            raise IndexError(f"{part} is outside an axis of {size} cells")
        return part % size, part % size
    chosen = range(size)[part]
    if not chosen or chosen.step != 1:
        raise IndexError("a slice of cells has at least one, and a step of 1")
    return chosen[0], chosen[-1]


class Series(NamedTuple):
    """Times in seconds, and the value or the array at each."""

    times: Floats
    values: Floats

    def to_pandas(self) -> pandas.DataFrame:
        """A table by time, with the column `value` or, for arrays, a column for each cell."""
        values = self.values.reshape(len(self.times), int(np.prod(self.values.shape[1:])))
        index = optional("pandas").Index(self.times, name="seconds")
        return optional("pandas").DataFrame(values, index, ["value"] if self.values.ndim == 1 else None)


@dataclass(frozen=True, eq=False)
class Measures:
    """Measures over time. `times` is in seconds, and `table["name"]` is a measure's value at each."""

    times: Floats
    values: dict[str, Floats]
    labels: dict[str, str] = field(repr=False)
    units: dict[str, str] = field(repr=False)

    def __getitem__(self, name: str) -> Floats:
        return self.values[name.lower()]

    def to_pandas(self) -> pandas.DataFrame:
        """A table by time, with a column for each measure."""
        return optional("pandas").DataFrame(self.values, optional("pandas").Index(self.times, name="seconds"))

    def to_xarray(self) -> xarray.Dataset:
        """A dataset with a variable for each measure, which has its label and its unit."""
        def facts(name: str) -> dict[str, str]:
            return {key: text for key, text in [("long_name", self.labels[name]), ("units", self.units[name])] if text}

        dataset: xarray.Dataset = optional("xarray").Dataset(
            {name: ("time", values, facts(name)) for name, values in self.values.items()},
            {"time": ("time", self.times, {"units": "s", "long_name": "Time"})})
        return dataset


class Edges(NamedTuple):
    """The edges of a graph: cell `targets[i]` reads cell `sources[i]`. `columns` has `weight` and any others."""

    sources: NDArray[np.uint32]
    targets: NDArray[np.uint32]
    columns: dict[str, Floats]


class Effort(NamedTuple):
    """The counts of `tessera run --stats`. `seconds` is wall time without loading."""

    outputs: int
    evaluations: int
    rounds: int
    seconds: float
    native: bool


class Deviation(NamedTuple):
    """The totals of `tessera error`."""

    samples: int
    accumulated_absolute: float
    accumulated_relative: float
    mean_absolute: float
    largest: float
