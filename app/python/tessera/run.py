"""A run: moving it in time, changing it and reading it."""
from __future__ import annotations

import math
import pathlib
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from . import _core, notebook
from .arguments import PathLike, path_of, paths_of
from .dataset import dataset_of
from .notebook import Progress
from .problems import Error, ModelWarning
from .results import Deviation, Edges, Effort, Floats, Measures, Series, Space
from .times import Time, TimeLike, text_of, time_of

if TYPE_CHECKING:
    import xarray

_USUAL_STEPS = 100


def _series(data: bytearray) -> Series:
    return Series(*np.frombuffer(data).reshape(-1, 2).T.copy())


class Run:
    """The run of a model, or a saved run or a log. It is at one time, and can move to any other.

    `space` and `port` choose what a call is about: by default the first space and its main port. An attribute is read
    as a port, and so is a state variable, as "$name". One thread at a time may use a run.
    """

    def __init__(self, core: _core.Run, folder: tempfile.TemporaryDirectory[str] | None = None) -> None:
        self._core = core
        #: The folder that holds the file of an unpickled run.
        self._folder = folder

    @cached_property
    def spaces(self) -> list[Space]:
        """The cell spaces."""
        return [Space.of(raw) for raw in self._core.spaces()]

    @property
    def now(self) -> Time:
        """The time that the run is at."""
        return Time.of(self._core.now())

    @property
    def next_time(self) -> Time | None:
        """The next instant at which something happens, if there is one."""
        moment = self._core.next()
        return Time.of(moment) if moment else None

    @property
    def effort(self) -> Effort:
        """The work that the simulation has done."""
        return Effort(*self._core.effort())

    @property
    def warnings(self) -> list[ModelWarning]:
        """The warnings of the run so far. A saved run also says whether its replay strays from what was saved."""
        return [ModelWarning(*raw) for raw in self._core.warnings()]

    @property
    def measures(self) -> dict[str, float]:
        """The model's measures as they are now, by their names in lower case."""
        return {name: value for name, _, _, value in self._core.measures()}

    @property
    def stopped_by(self) -> str | None:
        """The model's condition to stop, if that has ended the run."""
        return self._core.stopped_by() or None

    def _space(self, name: str) -> Space:
        for space in self.spaces:
            if name == "" or str(name).lower() == space.name:
                return space
        known = ", ".join(space.name for space in self.spaces) or "none"
        raise Error(f"there is no cell space {name!r}; the run has {known}")

    def run(self, until: TimeLike = math.inf, *, progress: bool | Progress = True) -> Run:
        """Goes to the state after all that happens up to a time, forwards or back, and returns this run.

        Without a time it goes on until nothing is pending. `progress` may be a function of the seconds reached.
        After Ctrl-C, or an exception from that function, the run is at a whole instant and can go on.
        """
        end = time_of(until)
        with notebook.reporting(progress, end, "s") as report:
            self._core.run_until(text_of(until), report)
        return self

    def step(self) -> bool:
        """Goes to the next instant. False if there is none."""
        moment = self._core.next()
        if moment:
            self._core.run_until(moment[1], None)
        return moment is not None

    def _soonest(self, at: TimeLike | None) -> str:
        if at is not None:
            return text_of(at)
        following = self.next_time
        if following is not None and following.text == self.now.text:
            self._core.run_until(following.text, None)
            following = self.next_time
        return text_of(self.now + 0.001 if following is None else following)

    def set(self, cells: object, value: float | str, port: str = "", *, space: str = "",
            at: TimeLike | None = None) -> None:
        """Has cells emit a value or a named state in place of what they have pending. It is saved with the run.

        `cells` is an index such as `(3, 4)` or `np.s_[2:5, :]`, a mask, or in a graph a name or a list of names. `at`
        is after any time that the run has reached: by default the next instant, or in a millisecond if there is none.
        """
        boxes = self._space(space).boxes(cells)
        if isinstance(value, str):
            states = self._space(space).states_of(port)
            if value.lower() not in states:
                raise (KeyError(f"there is no state {value!r}; there is {', '.join(states)}") if states
                       else TypeError("the port has no named states, so the value is a number"))
            value = states[value.lower()]
        time = self._soonest(at)
        for first, last in boxes:
            self._core.set(time, first, last, value, space, port)

    def send(self, port: str, value: float, *, at: TimeLike | None = None) -> None:
        """Sends a value to an input port of [top], at a time as for `set`."""
        self._core.send(self._soonest(at), port, value)

    def values(self, port: str = "", *, space: str = "") -> Floats:
        """A copy of all cells as they are now, in the shape of their space and then, for an array, in its own."""
        cells = self._space(space)
        planes = [np.frombuffer(self._core.values(space, element)) for element in cells.elements_of(port)]
        return (np.stack(planes, axis=-1) if len(planes) > 1 else planes[0]).reshape(cells.shape + cells.axes_of(port))

    def counts(self, port: str = "", *, space: str = "") -> dict[str, int]:
        """The number of cells that are now in each named state."""
        values = self.values(port, space=space)
        if not (states := self._space(space).states_of(port)):
            raise Error("the port has no named states to count; a model declares them with the key 'states'")
        return {name: int(np.count_nonzero(values == value)) for name, value in states.items()}

    def series(self, cell: object, port: str = "", *, space: str = "") -> Series:
        """A cell's value at the start, and whenever it has emitted. An array gives its sum. This replays the run."""
        boxes = self._space(space).boxes(cell)
        if len(boxes) != 1 or boxes[0][0] != boxes[0][1]:
            raise IndexError("a series is of one cell; history() gives all")
        return _series(self._core.series(boxes[0][0], space, port))

    def outputs(self, port: str) -> Series:
        """What has left [top] through a port. This replays the run."""
        return _series(self._core.outputs(port))

    def measure_table(self, names: str | Iterable[str] = (), *, every: TimeLike | None = None) -> Measures:
        """Some or all measures up to now: every so often, or else whenever one changes. This replays the run.

        In place of a name, "NAME { expression }" adds a measure, also to a saved run.
        """
        measures, times, data = self._core.measure_table([names] if isinstance(names, str) else list(names),
                                                         None if every is None else text_of(every))
        columns = np.frombuffer(data).reshape(-1, max(len(measures), 1)).T.copy()
        return Measures(np.frombuffer(times), {name: column for (name, *_), column in zip(measures, columns)},
                        {name: label for name, label, _, _ in measures}, {name: unit for name, _, unit, _ in measures})

    def summary(self, kind: str, port: str = "", *, space: str = "") -> Floats:
        """Each cell's "max", "time-of-max", "first-above=X" or "time-above=X" up to now, with times in seconds.

        An array counts as its sum. This replays the run, once for each plane.
        """
        shape = self._space(space).shape
        planes = [np.frombuffer(self._core.summary(kind, space, port, beyond)) for beyond in np.ndindex(shape[2:])]
        return np.stack(planes, axis=-1).reshape(shape)

    def _sample_times(self, every: TimeLike | None) -> list[TimeLike]:
        past = Run(self._core.again())
        start, end = past.now, self.now
        if every is not None:
            if not 0 < (interval := time_of(every)) < math.inf:
                raise ValueError("the time between samples is above 0, and finite")
            steps = np.arange(1, math.floor((end - start) / interval + 1e-9) + 1)
            return [start, *(end if time >= end else time for time in np.round(start + steps * interval, 9).tolist())]
        instants: dict[str, TimeLike] = {start.text: start}
        while len(instants) <= _USUAL_STEPS + 1:
            if (following := past.next_time) is None or following > end:
                return list((instants | {end.text: end}).values())
            instants[following.text] = past.run(following, progress=False).now
        return [start, *np.round(np.linspace(start, end, _USUAL_STEPS + 1)[1:-1], 9).tolist(), end]

    def _states(self, times: Iterable[TimeLike] | None, every: TimeLike | None) -> Iterator[Run]:
        if isinstance(times, str) or (times is not None and every is not None):
            raise TypeError("give either a list of times, or the time between them as `every`")
        past = Run(self._core.again())
        for time in self._sample_times(every) if times is None else times:
            yield past.run(time, progress=False)

    def history(self, port: str = "", *, space: str = "", times: Iterable[TimeLike] | None = None,
                every: TimeLike | None = None) -> Series:
        """All cells at some times, or every so often up to now. This replays the run.

        By default it has each instant up to now or, if there are over a hundred, a hundred equal steps.
        """
        states = [(past.now, past.values(port, space=space)) for past in self._states(times, every)]
        cells = self._space(space)
        values = np.array([array for _, array in states]).reshape(len(states), *cells.shape, *cells.axes_of(port))
        return Series(np.array([time for time, _ in states], dtype=np.float64), values)

    def centres(self, space: str = "") -> tuple[Floats, Floats]:
        """The x and y of each cell of a plane: on the map, or else in cell widths. Empty for a network."""
        shape = self._space(space).shape[:2]
        x, y = (np.frombuffer(data).reshape(shape if data else 0) for data in self._core.geometry(space)[:2])
        return x, y

    def edges(self, space: str = "") -> Edges:
        """The edges of a graph, without those from a cell to itself."""
        if self._space(space).lattice != "graph":
            raise Error(f"[{self._space(space).name}] is not a graph")
        _, _, sources, targets, columns = self._core.geometry(space)
        return Edges(np.frombuffer(sources, np.uint32), np.frombuffer(targets, np.uint32),
                     {name: np.frombuffer(data) for name, data in columns.items()})

    def to_xarray(self, ports: str | Iterable[str] | None = None, *, space: str = "",
                  times: Iterable[TimeLike] | None = None, every: TimeLike | None = None) -> xarray.Dataset:
        """The `history` of some or all ports and attributes, with coordinates, units and the projection."""
        cells = self._space(space)
        offered = [name for name in cells.ports + cells.attributes if name not in cells.inner]
        chosen = offered if ports is None else [ports] if isinstance(ports, str) else ports
        names = [str(name).lower() for name in chosen]
        frames: dict[str, list[Floats]] = {name: [] for name in names if name not in cells.attributes}
        seconds: list[float] = []
        for past in self._states(times, every):
            seconds.append(past.now)
            for name, arrays in frames.items():
                arrays.append(past.values(name, space=space))
        values = {name: np.array(frames.pop(name)).reshape(len(seconds), *cells.shape, *cells.axes_of(name))
                  if name in frames else self.values(name, space=space) for name in dict.fromkeys(names)}
        return dataset_of(cells, self.centres(space), np.array(seconds, dtype=np.float64), values)

    def error(self, reference: Run, port: str = "", *, space: str = "", every: TimeLike | None = None) -> Deviation:
        """The error against a reference, at each of its instants up to its present, or every so often.

        With no port and no space, all count. This replays both runs.
        """
        if not isinstance(reference, Run):
            raise TypeError("the reference is another run")
        return Deviation(*self._core.deviation(reference._core, space, port, None if every is None else text_of(every)))

    def save(self, path: PathLike) -> None:
        """Writes the run up to now as a saved run, with its arrays. The window and the tools open it."""
        for raw in self._core.save(path_of(path)):
            warnings.warn(ModelWarning(*raw), stacklevel=2)

    def export(self, path: PathLike, port: str = "", *, space: str = "") -> None:
        """Writes what the ending says: .html, .log, .drw or .pvd of the run, or a map of now, such as .tif."""
        for raw in self._core.export(path_of(path), space, port):
            warnings.warn(ModelWarning(*raw), stacklevel=2)

    def __reduce__(self) -> tuple[Callable[[bytes], Run], tuple[bytes]]:
        """A run is pickled as a saved run, so the copy can be read and sought in, but does not go on."""
        with tempfile.TemporaryDirectory() as folder:
            self._core.save(path_of(path := pathlib.Path(folder, "run.tsr")))
            return _unpickled, (path.read_bytes(),)

    def __repr__(self) -> str:
        return f"<tessera.Run of {', '.join(space.name for space in self.spaces) or 'no cells'} at {self.now.text}>"

    def _repr_html_(self) -> str | None:
        return notebook.player(lambda path: self._core.export(path_of(path), "", "")) if self.spaces else None


def _unpickled(saved: bytes) -> Run:
    folder = tempfile.TemporaryDirectory()
    (path := pathlib.Path(folder.name, "run.tsr")).write_bytes(saved)
    return Run(_core.open(path_of(path), [], b""), folder)


def open(path: PathLike, *, cells: PathLike | None = None, plugins: PathLike | Iterable[PathLike] = ()) -> Run:
    """Opens a saved run, a log of CD++ or Cadmium, or drawlog's output, at its end.

    `cells` is a log's model, or a scenario or polygons that place the cells of Cadmium's. A plugin is native code.
    """
    run = Run(_core.open(path_of(path), paths_of(plugins), path_of(cells)))
    for warning in run.warnings:
        warnings.warn(warning, stacklevel=2)
    return run
