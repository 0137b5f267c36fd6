"""Finds out where the arrays that a caller gives lie on the earth."""
from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, Union

import numpy as np

from .results import Floats


class HasWkt(Protocol):
    """A projection of rasterio or pyproj."""

    def to_wkt(self) -> str: ...


Projection = Union[str, int, HasWkt]
Transform = Union[float, Sequence[float]]

_EAST = ("x", "lon", "longitude", "easting")
_NORTH = ("y", "lat", "latitude", "northing")
_DEGREES = "EPSG:4326"


def projection_text(projection: Projection | None) -> str:
    """WKT, PROJ's text or an EPSG code, as the engine reads them."""
    if projection is None or isinstance(projection, str):
        return projection or ""
    if isinstance(projection, (int, np.integer)):
        return f"EPSG:{projection}"
    if not hasattr(projection, "to_wkt"):
        raise TypeError("a projection is WKT, a code such as 'EPSG:32611', or an object with to_wkt()")
    return projection.to_wkt()


def geotransform(transform: Transform, rows: int) -> list[float]:
    """The six numbers of a transform, in GDAL's order."""
    if hasattr(transform, "to_gdal"):
        return list(transform.to_gdal())
    if not isinstance(transform, Iterable):
        return [0, transform, 0, rows * transform, 0, -transform]
    numbers = [float(number) for number in transform]
    if len(numbers) not in (6, 9) or numbers[6:] not in ([], [0, 0, 1]):
        raise ValueError("a transform is the size of a cell, or the six numbers of GDAL's geotransform")
    a, b, c, d, e, f = numbers[:6]
    # In GDAL's order, an upright Affine would give cells without a width and without a height from row to row.
    return [c, a, b, f, d, e] if len(numbers) == 9 or (b == d == 0 and a != 0 and e != 0) else numbers


def _axis(array: Any, names: Sequence[str]) -> str | None:
    return next((str(dim) for dim in array.dims if str(dim).lower() in names), None)


def _edge_and_step(array: Any, axis: str) -> tuple[float, float]:
    centres: Floats = np.asarray(array[axis], dtype=np.float64)
    step = float(centres[-1] - centres[0]) / (centres.size - 1)
    if step == 0 or not np.allclose(np.diff(centres), step, rtol=0.01, atol=0):
        raise ValueError(f"the coordinate {axis!r} has to have even steps")
    metres = 1000 if array[axis].attrs.get("units") == "km" else 1
    return metres * (float(centres[0]) - step / 2), metres * step


def _projection_of(array: Any, east: str) -> str:
    for holder in (*array.coords.values(), array):
        for key in "crs_wkt", "spatial_ref", "crs":
            if key in holder.attrs:
                return projection_text(holder.attrs[key])
    return _DEGREES if east.lower().startswith("lon") else ""


class Placed:
    """An array with north at the top, and the transform and the projection that its coordinates give."""

    def __init__(self, values: Any) -> None:
        self.values = values
        self.transform: list[float] | None = None
        self.projection = ""
        self.unit = str(getattr(values, "attrs", {}).get("units", ""))
        if not hasattr(values, "dims") or not hasattr(values, "coords"):
            return
        east, north = _axis(values, _EAST), _axis(values, _NORTH)
        values = values.squeeze([dim for dim in values.dims if dim in ("band", "time") and values.sizes[dim] == 1])
        if (missing := values.attrs.get("_FillValue", values.attrs.get("nodata"))) is not None:
            values = values.where(values != missing)
        if east and north:
            values = values.transpose(north, east, ...)
            if all(axis in values.coords and values.sizes[axis] > 1 for axis in (east, north)):
                values = values.sortby(east).sortby(north, ascending=False)
                (left, width), (top, height) = _edge_and_step(values, east), _edge_and_step(values, north)
                self.transform = [left, width, 0, top, 0, height]
                self.projection = _projection_of(values, east)
        self.values = values


def is_same_place(one: Sequence[float], other: Sequence[float]) -> bool:
    """True if two transforms agree to a hundredth of a cell."""
    return bool(np.allclose(one, other, rtol=1e-9, atol=0.01 * abs(one[1])))


def common_place(arrays: Iterable[Placed]) -> tuple[list[float] | None, str]:
    """The transform and the projection of the arrays that have any."""
    placed = [(array.transform, array.projection) for array in arrays if array.transform]
    if not placed:
        return None, ""
    if not all(is_same_place(placed[0][0], other) for other, _ in placed):
        raise ValueError("the arrays have different coordinates; align them first")
    return placed[0][0], next((projection for _, projection in placed if projection), "")
