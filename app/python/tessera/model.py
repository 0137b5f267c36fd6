"""Loading a model, and starting its runs."""
from __future__ import annotations

import math
import numbers
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, NoReturn

from numpy.typing import ArrayLike

from . import _core
from .arguments import Arrays, PathLike, path_of, paths_of, placed_arrays, raw_arrays
from .maps import Projection, Transform, common_place, geotransform, is_same_place, projection_text
from .notebook import Progress
from .problems import ModelWarning
from .results import Space
from .run import Run
from .studies import Findings, Values, carry_out, lines_of, written
from .sweep import Row, Sweep, Sweeper, Table, rows_of
from .times import TimeLike, text_of, time_of

_MOST_THREADS = 1024


class Parameter(NamedTuple):
    """A parameter's default, and the range that a run may set it within."""

    value: float
    least: float
    greatest: float


def _whole(name: str, number: Any, greatest: int) -> int:
    if not isinstance(number, numbers.Real) or number % 1 or not 0 <= math.floor(number) <= greatest:
        raise ValueError(f"{name} is a whole number from 0 to {greatest}, not {number!r}")
    return math.floor(number)


def _number(name: str, number: Any) -> float:
    if isinstance(number, (str, bytes)) or not hasattr(number, "__float__"):
        raise TypeError(f"{name} is a number, not {number!r}")
    return float(number)


class Model:
    """A checked model, from `load` or `loads`. Later changes to its files do not reach it. Threads may share it."""

    def __init__(self, core: _core.Model) -> None:
        self._core = core

    @cached_property
    def spaces(self) -> list[Space]:
        """The cell spaces."""
        return [Space.of(raw) for raw in self._core.spaces()]

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """The model's parameters, by their names in lower case."""
        return {name: Parameter(*limits) for name, limits in self._core.parameters().items()}

    @property
    def warnings(self) -> list[ModelWarning]:
        """The warnings from loading the model."""
        return [ModelWarning(*raw) for raw in self._core.warnings()]

    def with_arrays(self, initial: ArrayLike | Arrays | None = None, attributes: Arrays | None = None) -> Model:
        """A copy of the model with arrays added, or replaced by name. The arguments are as for `load`."""
        if initial is None and attributes is None:
            return self
        arrays = placed_arrays(initial, attributes)
        maps = [space.transform for space in self.spaces if space.transform]
        if (own := common_place(arrays.values())[0]) and maps and not any(is_same_place(own, each) for each in maps):
            raise ValueError("the arrays' coordinates are not those of the model's map; give them to load()")
        model = Model(self._core.with_arrays(raw_arrays(arrays, on_map=bool(maps))))
        known = {str(warning) for warning in self.warnings}
        for warning in model.warnings:
            if str(warning) not in known:
                warnings.warn(warning, stacklevel=2)
        return model

    def start(self, *, parameters: Mapping[str, float] | None = None, seed: int = 0, quantum: float = 0,
              flags: str = "", threads: int = 0, engine: str = "", initial: ArrayLike | Arrays | None = None,
              attributes: Arrays | None = None) -> Run:
        """A run at time 0, before anything has happened.

        `flags` has any other flags of a run, such as "-c auto" or "--integrator qss2". `threads` is 0 for one on
        each core, and `engine` may be "interpreter" or "native"; neither changes a result.
        """
        if not isinstance(flags, str):
            raise TypeError('flags is text, such as "-c auto"')
        given = {} if parameters is None else dict(parameters)
        values = {str(name): _number(name, value) for name, value in given.items()}
        return Run(self.with_arrays(initial, attributes)._core.start(
            values, _whole("the seed", seed, 2**64 - 1), _number("the quantum", quantum), flags,
            _whole("threads", threads, _MOST_THREADS), engine))

    def run(self, until: TimeLike = math.inf, *, parameters: Mapping[str, float] | None = None, seed: int = 0,
            quantum: float = 0, flags: str = "", threads: int = 0, engine: str = "",
            initial: ArrayLike | Arrays | None = None, attributes: Arrays | None = None,
            progress: bool | Progress = True) -> Run:
        """Does `start`, then `Run.run`, and issues the run's warnings."""
        run = self.start(parameters=parameters, seed=seed, quantum=quantum, flags=flags, threads=threads, engine=engine,
                         initial=initial, attributes=attributes).run(until, progress=progress)
        for warning in run.warnings:
            warnings.warn(warning, stacklevel=2)
        return run

    def sweep(self, table: Table = ({},), until: TimeLike = math.inf, *, seeds: Iterable[int] | None = None,
              measure: Callable[[Run], Any] = Run.values, parameters: Mapping[str, float] | None = None,
              quantum: float = 0, flags: str = "", threads: int = 0, engine: str = "", keep_going: bool = False,
              progress: bool | Progress = True) -> Sweep:
        """Runs each row of a table, once for each of `seeds`, on all cores. The rules are compiled once.

        The table is a list of dictionaries, a dictionary of columns or a pandas table. Its names are parameters,
        `seed`, `quantum` and `flags`; the arguments give what a row does not. `measure` gets each finished run, on that
        run's thread, and returns what to keep. A row that fails raises its Error, or with `keep_going` is in `errors`.
        """
        common = {} if parameters is None else dict(parameters)

        def start(row: Row) -> Run:
            settings: Row = {"quantum": quantum, "flags": flags}
            values = {str(name).lower(): value for name, value in common.items()}
            for name, value in row.items():
                is_setting = name in ("seed", "quantum", "flags") and name not in self.parameters
                (settings if is_setting else values)[str(name).lower()] = value
            return self.start(parameters=values, threads=1, engine=engine, **settings)

        sweeper = Sweeper(rows_of(table, seeds), start, time_of(until), measure, keep_going)
        sweep = sweeper.run(_whole("threads", threads, _MOST_THREADS), progress)
        if sweep.warnings:
            first = min(sweep.warnings)
            warnings.warn(ModelWarning(f"{len(sweep.warnings)} rows have warnings, such as row {first}:\n"
                                       f"{sweep.warnings[first][0]}"), stacklevel=2)
        return sweep

    def study(self, vary: Mapping[str, Values] | None = None, until: TimeLike | None = None, *, design: str = "",
              seeds: Iterable[int] | None = None, quanta: Iterable[float] | None = None,
              scenarios: Mapping[str, str] | None = None, parameters: Mapping[str, float] | None = None,
              flags: str = "", measures: Iterable[str] = (), every: TimeLike | None = None, map: str = "",
              observed: PathLike = "", score: str = "", tries: int | None = None, results: PathLike | None = None,
              threads: int = 0, progress: bool | Progress = True) -> Findings:
        """Carries out a study. The arguments are the keys of a .study file, and files count from the model's folder.

        In `vary`, a tuple is a range and a list has values. `scenarios` has the flags of each by its name, and
        `parameters` those that all runs share. With `observed`, the ranges are fitted. With `results`, the findings
        are also written to that folder, from which the study resumes.
        """
        fixed = "".join(f" --set {name}={_number(name, value)!r}" for name, value in (parameters or {}).items())
        entries: list[tuple[str, object]] = [
            ("until", None if until is None else text_of(until)), ("flags", (flags + fixed).strip()),
            ("design", design), ("seeds", None if seeds is None else written(list(seeds))),
            ("quanta", None if quanta is None else written(list(quanta))),
            ("every", None if every is None else text_of(every)), ("map", map), ("observed", written(observed)),
            ("score", score), ("tries", tries), *(("measure", measure) for measure in measures)]
        text = lines_of(entries, {"vary": {name: written(values) for name, values in (vary or {}).items()},
                                  "scenario": scenarios or {}})
        count = _whole("threads", threads, _MOST_THREADS)
        return carry_out(lambda report: self._core.study(text, path_of(results), count, report), progress)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a model cannot be pickled; load it in each process, or share it among threads")

    def __repr__(self) -> str:
        return f"<tessera.Model of {', '.join(space.name for space in self.spaces) or 'no cells'}>"


def _load(path: PathLike, text: str | None, initial: ArrayLike | Arrays | None, attributes: Arrays | None,
          transform: Transform | None, projection: Projection, events: PathLike | None,
          plugins: PathLike | Iterable[PathLike]) -> Model:
    arrays = placed_arrays(initial, attributes)
    own, own_projection = common_place(arrays.values())
    wkt = projection_text(projection) or own_projection
    raw = raw_arrays(arrays, on_map=transform is not None)
    rows = next((array[2][0] for array in raw if len(array[2]) > 1), 0)
    place = own if transform is None else geotransform(transform, rows)
    if place is None and wkt:
        raise ValueError("a projection needs a transform")
    if own and place and not is_same_place(own, place):
        if not isinstance(transform, numbers.Real) or not math.isclose(own[1], place[1], rel_tol=1e-6):
            raise ValueError("the arrays' coordinates put them elsewhere than the transform does; give only one")
        place = own
    model = Model(_core.load(path_of(path), text, path_of(events), paths_of(plugins), raw, place, wkt))
    for warning in model.warnings:
        warnings.warn(warning, stacklevel=3)
    return model


def load(path: PathLike, *, initial: ArrayLike | Arrays | None = None, attributes: Arrays | None = None,
         transform: Transform | None = None, projection: Projection = "", events: PathLike | None = None,
         plugins: PathLike | Iterable[PathLike] = ()) -> Model:
    """Reads and checks a .ma file and the files that it names. Raises Error, with the place of the mistake.

    `initial` is an array of the cells' values, or a dictionary of them by port or "$variable". `attributes` need not be
    declared in the model. With several spaces, a name is "space.name". Arrays win over what the model says, and give
    their shape to a space that has none. `transform` puts them on a map: the size of a cell in metres, GDAL's
    geotransform or rasterio's; `projection` is WKT, an EPSG code or rasterio's CRS. A DataArray brings both in its
    coordinates, and its `units` count for a module's input. `events` is an .ev file. A plugin is native code.
    """
    return _load(path, None, initial, attributes, transform, projection, events, plugins)


def loads(text: str, path: PathLike = "model.ma", *, initial: ArrayLike | Arrays | None = None,
          attributes: Arrays | None = None, transform: Transform | None = None, projection: Projection = "",
          events: PathLike | None = None, plugins: PathLike | Iterable[PathLike] = ()) -> Model:
    """As `load`, for a model's text. `path` names it in messages, and its folder is where its files are looked for."""
    if not isinstance(text, str):
        raise TypeError("the model's text is a string")
    return _load(path, text, initial, attributes, transform, projection, events, plugins)
