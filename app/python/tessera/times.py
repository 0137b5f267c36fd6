"""Simulated times."""
from __future__ import annotations

import datetime
import math
import numbers
from decimal import Decimal
from typing import Union

import numpy as np

from . import _core


class Time(float):
    """A time of a run in seconds. Given back to the run, it means exactly that instant, as a float may not."""

    text: str

    @classmethod
    def of(cls, moment: tuple[float, str]) -> Time:
        time = cls(moment[0])
        time.text = moment[1]
        return time


TimeLike = Union[str, float, datetime.timedelta, np.timedelta64]


def text_of(time: TimeLike) -> str:
    """The time as the engine reads it."""
    if isinstance(time, Time) and hasattr(time, "text"):
        return time.text
    if isinstance(time, (datetime.timedelta, np.timedelta64)):
        time = time.total_seconds() if isinstance(time, datetime.timedelta) else float(time / np.timedelta64(1, "s"))
    if isinstance(time, str):
        return time
    if not isinstance(time, numbers.Real):
        raise TypeError(f'a time is text such as "90s", seconds or a timedelta, not {type(time).__name__}')
    if not float(time) >= 0:
        raise ValueError(f"a time is 0 or more, not {time}")
    return "inf" if math.isinf(time) else f"{Decimal(repr(float(time))) * 1000:f}ms"


def time_of(time: TimeLike) -> Time:
    return Time.of(_core.parse_time(text_of(time)))
