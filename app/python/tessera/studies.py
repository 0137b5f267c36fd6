"""Studies: scenarios, uncertainty, sensitivity and fits."""
from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

import numpy as np
from numpy.typing import NDArray

from . import _core, notebook
from .arguments import PathLike, path_of, paths_of
from .notebook import Progress
from .problems import ModelWarning
from .results import Floats, optional

if TYPE_CHECKING:
    import pandas

#: A tuple is a range, and any other collection a list. Text or a path is as in a study's file.
Values = Union[tuple[float, float], Iterable[Union[float, PathLike]], PathLike]


@dataclass(frozen=True, repr=False)
class Findings:
    """What a study has found. The tables and maps have the names of the files that `tessera study` writes."""

    tables: dict[str, dict[str, NDArray[Any]]]
    maps: dict[str, Floats]
    #: The score of a fit; NaN for any other study.
    score: float
    warnings: list[ModelWarning]

    @property
    def best(self) -> dict[str, float]:
        """The fitted value of each parameter, as `Model.run` takes them."""
        table = self.tables.get("best")
        return dict(zip(table["parameter"].tolist(), table["value"].tolist())) if table else {}

    def to_pandas(self, table: str = "runs") -> pandas.DataFrame:
        """One of the tables."""
        return optional("pandas").DataFrame(self.tables[table])

    def __repr__(self) -> str:
        return f"<tessera.Findings with {', '.join([*self.tables, *self.maps])}>"


def written(values: Values) -> str:
    """The values of a parameter, a file or the seeds, as a study's file has them."""
    if isinstance(values, (str, bytes, os.PathLike)):
        return os.fsdecode(values)
    words = [os.fsdecode(value) if isinstance(value, (str, bytes, os.PathLike)) else repr(float(value))
             for value in values]
    if isinstance(values, tuple) and len(words) != 2:
        raise ValueError(f"a tuple is a range of two numbers, and {values!r} is not; give other values as a list")
    return (".." if isinstance(values, tuple) else ",").join(words)


def lines_of(entries: Iterable[tuple[str, object]], named: Mapping[str, Mapping[str, str]]) -> str:
    """The text of a study. An entry whose value is None or empty is left out."""
    lines = [f"{key} : {value}" for key, value in entries if value not in (None, "")]
    lines += [f"{key} : {name} = {value}" for key, pairs in named.items() for name, value in pairs.items()]
    if any("\n" in line for line in lines):
        raise ValueError("a value of a study has to fit on one line")
    return "\n".join(lines)


def carry_out(work: Callable[[Callable[[int, int], object]], _core.RawFindings], progress: bool | Progress) -> Findings:
    """Calls `work` with a progress callback, and issues the warnings of its findings."""
    with ExitStack() as stack:
        reporters: list[Progress | None] = []

        def report(done: int, planned: int) -> None:
            if not reporters:
                reporters.append(stack.enter_context(notebook.reporting(progress, planned, "runs")))
            if reporters[0]:
                reporters[0](done)

        tables, maps, score, problems = work(report)
    findings = Findings(
        {name: {title: np.array(column) if isinstance(column, list) else np.frombuffer(column)
                for title, column in table.items()} for name, table in tables.items()},
        {name: np.frombuffer(values).reshape(rows, -1) for name, (rows, values) in maps.items()},
        score, [ModelWarning(*raw) for raw in problems])
    for warning in findings.warnings:
        warnings.warn(warning, stacklevel=3)
    return findings


def study(path: PathLike, *, results: PathLike | None = None, plugins: PathLike | Iterable[PathLike] = (),
          threads: int = 0, progress: bool | Progress = True) -> Findings:
    """Carries out a .study file. With `results`, it also writes its findings to that folder, and resumes from there."""
    return carry_out(lambda report: _core.study(path_of(path), paths_of(plugins), path_of(results), threads, report),
                     progress)
