"""Runs the rows of a table side by side."""
from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from . import notebook
from .notebook import Progress
from .problems import Error, ModelWarning
from .results import Effort, Floats, optional
from .run import Run
from .times import TimeLike

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]
Table = Iterable[Mapping[str, Any]] | Mapping[str, Iterable[Any]]


@dataclass(repr=False)
class Sweep:
    """The rows of a table, and for each what was measured and the effort. A row that failed has None for both."""

    rows: list[Row]
    results: list[Any]
    efforts: list[Effort | None]
    #: The errors of the rows that failed, by row number.
    errors: dict[int, Error] = field(default_factory=dict)
    warnings: dict[int, list[ModelWarning]] = field(default_factory=dict)

    @property
    def values(self) -> Floats:
        """The results as one array, with the rows as its first axis, and NaN for those that failed."""
        shape = next((np.shape(result) for result in self.results if result is not None), ())
        return np.array([np.full(shape, np.nan) if result is None else result for result in self.results], np.float64)

    def to_pandas(self) -> pandas.DataFrame:
        """A line for each row, with its effort and its result. A result that is a dictionary gives a column a key."""
        lines = []
        for number, (row, result, effort) in enumerate(zip(self.rows, self.results, self.efforts)):
            measured = result if isinstance(result, Mapping) else {} if result is None else {"result": result}
            failure = {"error": self.errors[number].cause} if number in self.errors else {}
            lines.append({**row, **(effort._asdict() if effort else {}), **measured, **failure})
        return optional("pandas").DataFrame(lines)

    def __repr__(self) -> str:
        return f"<tessera.Sweep of {len(self.rows)} rows, {len(self.errors)} failed>"


def rows_of(table: Table, seeds: Iterable[int] | None) -> list[Row]:
    """The rows of a list of dictionaries, a dictionary of columns or a pandas table, once for each seed."""
    if hasattr(table, "keys"):
        columns = {name: list(column) for name, column in dict(table).items()}  # type: ignore[arg-type]
        if len({len(column) for column in columns.values()}) > 1:
            raise ValueError("the columns of the table differ in length")
        table = [dict(zip(columns, values)) for values in zip(*columns.values())]
    rows = [dict(row) for row in table]
    if seeds is None:
        return rows
    if any("seed" in row for row in rows):
        raise ValueError("give seeds either in the table or as `seeds`")
    seeds = list(seeds)
    return [{**row, "seed": seed} for row in rows for seed in seeds]


class _Stopped(Exception):
    """Ends a row's run because the sweep is over."""


class Sweeper:
    """Hands the rows to threads, which simulate with the GIL released."""

    def __init__(self, rows: list[Row], start: Callable[[Row], Run], until: TimeLike, measure: Callable[[Run], Any],
                 keep_going: bool) -> None:
        self._sweep = Sweep(rows, [None] * len(rows), [None] * len(rows))
        self._start = start
        self._until = until
        self._measure = measure
        self._keep_going = keep_going
        self._waiting = iter(range(len(rows)))
        self._lock = threading.Lock()
        self._done = 0
        self._over = False

    def _check(self, _: float) -> None:
        if self._over:
            raise _Stopped

    def _take(self) -> int | None:
        with self._lock:
            return None if self._over else next(self._waiting, None)

    def _work(self) -> None:
        sweep = self._sweep
        while (number := self._take()) is not None:
            try:
                run = self._start(sweep.rows[number]).run(self._until, progress=self._check)
                if found := run.warnings:
                    sweep.warnings[number] = found
                sweep.efforts[number], sweep.results[number] = run.effort, self._measure(run)
            except Error as error:
                if not self._keep_going:
                    error.args = (f"in row {number}, {sweep.rows[number]}:\n{error}",)
                    raise
                sweep.errors[number] = error
            with self._lock:
                self._done += 1

    def run(self, threads: int, progress: bool | Progress) -> Sweep:
        count = max(1, min(threads or len(os.sched_getaffinity(0)), len(self._sweep.rows)))
        with notebook.reporting(progress, len(self._sweep.rows), "runs") as report, ThreadPoolExecutor(count) as pool:
            try:
                working = {pool.submit(self._work) for _ in range(count)}
                while working:
                    ended, working = wait(working, 0.1, FIRST_EXCEPTION)
                    for worker in ended:
                        worker.result()
                    if report:
                        report(self._done)
            finally:
                self._over = True
        return self._sweep
