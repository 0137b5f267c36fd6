"""Arrays of rasterio and xarray keep their place and their unit."""
import numpy as np
import pytest
import tessera

xr = pytest.importorskip("xarray")
rasterio = pytest.importorskip("rasterio")

RISE = """[top] components : a
[a] type : cell arithmetic : standard neighbors : vonNeumann(1) localTransition : r
[r] rule : { sum(north(n) * (n~h - ~h) for n) / 1800 } 1 { t }"""
METRES = [15.0, 45.0, 75.0]


def ground():
    """Ground that rises by 0.1 to the north, and is stored from the south."""
    return xr.DataArray(0.1 * np.outer(METRES, np.ones(3)), dims=("y", "x"), coords={"y": METRES, "x": METRES})


@pytest.mark.parametrize("array", [ground(), ground().T, ground()[::-1], ground().expand_dims("band")])
def test_coordinates_say_where_north_is(array):
    model = tessera.loads(RISE, attributes={"h": array})
    assert list(model.spaces[0].transform) == [0, 30, 0, 90, 0, -30]
    assert model.run("1ms").values()[1, 1] == pytest.approx(0.1)


def test_coordinates_and_a_transform_have_to_agree():
    with pytest.raises(ValueError, match="elsewhere"):
        tessera.loads(RISE, attributes={"h": ground()}, transform=10)
    with pytest.raises(ValueError, match="different coordinates"):
        tessera.loads(RISE, attributes={"h": ground(), "g": ground().assign_coords(x=[115, 145, 175])})


@pytest.mark.parametrize("projection", ["EPSG:32611", 32611, rasterio.crs.CRS.from_epsg(32611)])
@pytest.mark.parametrize("length", [None, 6, 9])
def test_rasterio_is_taken_as_it_comes(projection, length):
    affine = rasterio.transform.from_origin(500000, 4e6, 30, 30)
    model = tessera.loads(RISE, attributes={"h": np.zeros((1, 7, 9))}, projection=projection,
                          transform=affine if length is None else tuple(affine)[:length])
    space = model.spaces[0]
    assert (tuple(space.shape), list(space.transform)) == ((7, 9), [500000, 30, 0, 4e6, 0, -30])
    greatest = model.run("1ms").to_xarray()["out"].max("time")
    assert rasterio.crs.CRS.from_wkt(greatest["spatial_ref"].attrs["crs_wkt"]).to_epsg() == 32611


def test_the_units_of_an_array_are_converted_for_a_module():
    feet = (ground() / 0.3048).assign_attrs(units="ft")
    run = tessera.loads("[top] components : a [a] use : tessera/flood", attributes={"height": feet}).run("1ms")
    assert run.to_xarray()["height"].max() == pytest.approx(7.5)
