"""Lays out the states of a cell space as an xarray dataset."""
from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .results import Floats, Space, optional

if TYPE_CHECKING:
    import xarray


def _axes(space: Space, x: Floats, y: Floats) -> tuple[list[str], dict[str, Any]]:
    """The dimensions and coordinates. Upright squares on a map have the axes y and x; others get extra coordinates."""
    further = [f"axis{axis}" for axis in range(2, len(space.shape))]
    east, north = ({"standard_name": f"projection_{axis}_coordinate"} if space.transform else {} for axis in "xy")
    if space.lattice == "graph":
        places = {"x": ("cell", x), "y": ("cell", y)} if x.size else {}
        return ["cell"], {"cell": list(space.cells), **places}
    if space.lattice == "square" and space.transform and space.transform[2] == space.transform[4] == 0:
        return ["y", "x", *further], {"x": ("x", x[0], east), "y": ("y", y[:, 0], north)}
    plane = ("row", "column")
    return [*plane, *further], {"row": np.arange(space.shape[0]), "column": np.arange(space.shape[1]),
                                "x": (plane, x, east), "y": (plane, y, north)}


def dataset_of(space: Space, centres: tuple[Floats, Floats], times: Floats,
               values: Mapping[str, Floats]) -> xarray.Dataset:
    """`values` has the time as a first axis, except for attributes. The projection is kept as CF and GDAL read it."""
    axes, coordinates = _axes(space, *centres)
    coordinates["time"] = ("time", times, {"units": "s", "long_name": "Time"})
    mapping = {"grid_mapping": "crs"} if space.projection else {}
    if mapping:
        # rioxarray looks for the second name once a computation has dropped the attribute grid_mapping.
        for name in "crs", "spatial_ref":
            coordinates[name] = ((), 0, {"crs_wkt": space.projection, "spatial_ref": space.projection})
    variables = {}
    for name, array in values.items():
        facts = {"long_name": space.labels.get(name), "units": space.units.get(name), **mapping}
        taken = name in coordinates or name in axes
        own = [f"{name}_axis{axis}" for axis in range(len(space.axes_of(name)))]
        attributes: dict[str, Any] = {key: text for key, text in facts.items() if text}
        if states := space.states_of(name):
            attributes |= {"flag_values": np.array(list(states.values())), "flag_meanings": " ".join(states)}
        variables[name + "_" * taken] = (["time"] * (array.ndim - len(axes) - len(own)) + axes + own, array, attributes)
    dataset: xarray.Dataset = optional("xarray").Dataset(variables, coordinates)
    return dataset.assign_attrs(title=space.name, lattice=space.lattice)
