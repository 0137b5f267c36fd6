"""Turns what callers give into what the engine takes."""
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Union

import numpy as np
from numpy.typing import ArrayLike

from .maps import Placed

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


def placed_arrays(initial: ArrayLike | Arrays | None, attributes: Arrays | None) -> dict[tuple[str, str], Placed]:
    """The given arrays, keyed by their space and by the port, variable or attribute that they fill."""
    ports: Arrays = {} if initial is None else initial if isinstance(initial, Mapping) else {"out": initial}
    if attributes is not None and not isinstance(attributes, Mapping):
        raise TypeError('attributes is a dictionary, such as {"height": array}')
    arrays = {}
    for mark, given in ("~", ports), ("", attributes or {}):
        for key, values in given.items():
            space, _, name = str(key).rpartition(".")
            if np.asarray(values).dtype.kind not in "biuf":
                raise TypeError(f"the array {key!r} has to hold real numbers")
            arrays[space, name if name[:1] in ("~", "$") else mark + name] = Placed(values)
    return arrays


def raw_arrays(arrays: Mapping[tuple[str, str], Placed], on_map: bool) -> "list[RawArray]":
    """Masked values become NaN. On a map, a first axis of length 1 is the band that rasterio's read() adds."""
    raw: list[RawArray] = []
    for (space, target), given in arrays.items():
        array = np.where(getattr(given.values, "_mask", False), np.nan, np.asarray(given.values, dtype=np.float64))
        shape = array.shape[1:] if on_map and array.ndim == 3 and array.shape[0] == 1 else array.shape
        raw.append((space, target, shape, array.tobytes(), given.unit))
    return raw
