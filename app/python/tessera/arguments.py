"""Turns what callers give into what the engine takes."""
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Union

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from ._core import RawArray

PathLike = Union[str, "os.PathLike[str]"]
Arrays = Mapping[str, ArrayLike]


def path_of(path: PathLike | None) -> bytes:
    name = b"" if path is None else os.fsencode(path)
    if b"\0" in name:
        raise ValueError("a file's name cannot have a null character")
    return name


def paths_of(paths: PathLike | Iterable[PathLike]) -> list[bytes]:
    return [path_of(path) for path in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)]


def arrays_of(initial: ArrayLike | Arrays | None, attributes: Arrays | None) -> "list[RawArray]":
    """Masked values become NaN."""
    ports: Arrays = {} if initial is None else initial if isinstance(initial, Mapping) else {"out": initial}
    if attributes is not None and not isinstance(attributes, Mapping):
        raise TypeError('attributes is a dictionary, such as {"height": array}')
    arrays: list[RawArray] = []
    for mark, given in ("~", ports), ("", attributes or {}):
        for key, values in given.items():
            space, _, name = str(key).rpartition(".")
            if np.asarray(values).dtype.kind not in "biuf":
                raise TypeError(f"the array {key!r} has to hold real numbers")
            array = np.where(getattr(values, "_mask", False), np.nan, np.asarray(values, dtype=np.float64))
            arrays.append((space, name if name[:1] in ("~", "$") else mark + name, array.shape, array.tobytes()))
    return arrays
