import datetime
import gc
import json
from pathlib import Path

import numpy as np
import pytest
import tessera
from conftest import HEAT, ROOT, model_text
from numpy.testing import assert_allclose, assert_array_equal


def test_a_sine_decays_by_the_exact_factor():
    wave = np.tile(np.sin(2 * np.pi * np.arange(16) / 16), (5, 1))
    values = tessera.loads(HEAT, initial=wave).run(until="2s", parameters={"rate": 0.2}).values(port="out")
    assert_allclose(values, wave * (1 - 0.4 * (1 - np.cos(2 * np.pi / 16))) ** 20, atol=1e-12)


@pytest.mark.parametrize("name, until, flags, settings", [
    ("wildfire", "30min", ["--set", "dead1=4.5"], {"parameters": {"dead1": 4.5}}),
    ("rumour", "2d", ["--seed", "7"], {"seed": 7}),
    ("heart", "1s", ["-q1", "-c", "auto"], {"quantum": 1, "flags": "-c auto"}),
    ("fire-hexagonal", "30min", [], {}),
])
def test_values_and_counts_are_those_of_the_command_line(command, name, until, flags, settings):
    path = ROOT / "models" / name / f"{name}.ma"
    printed = command("run", path, "-t", until, *flags, "--record", "a.tsr", "--stats", "-")
    counts, _ = json.JSONDecoder().raw_decode(printed)
    run = tessera.load(path).run(until, **settings)
    assert run.effort[:3] == (counts["outputs"], counts["evaluations"], counts["rounds"])
    assert run.effort.outputs > 0
    assert_array_equal(run.values(), tessera.open("a.tsr").values())


def test_every_digit_is_that_of_the_command_line(command):
    path = ROOT / "models/districts/districts.ma"
    command("run", path, "-t90d", "--record", "a.tsr")
    command("export", "a.tsr", "--port", "out", "-o", "a.csv")
    rows = [line.split(",") for line in Path("a.csv").read_text().splitlines()[1:]]
    run = tessera.load(path).run("90d")
    assert dict(zip(run.spaces[0].cells, run.values())) == {row[0]: float(row[2]) for row in rows}


def test_arrays_give_ports_variables_and_attributes_and_are_saved(command):
    text = model_text("neighborPorts : heat\nstateVariables : fuel\nattribute : twice { 2 * ~height }",
                      "rule : { ~out := self + ~heat + $fuel + ~twice; } 1 { time = 0 }\nrule : { } 0 { t }")
    a = np.arange(6.0).reshape(2, 3)
    model = tessera.loads(text, initial={"out": a, "heat": 10 * a, "c.$fuel": 100 * a}, attributes={"Height": 500 * a})
    assert_array_equal(model.run().values(), 1111 * a)
    other = model.run(attributes={"height": np.asfortranarray(a, np.float32)}, initial=np.zeros((2, 3), int))
    assert_array_equal(other.values(), 112 * a)
    other.save("a.tsr")
    assert_array_equal(tessera.open("a.tsr").values(), 112 * a)
    assert command("extract", "a.tsr", "--cell", "1,2").splitlines()[-1].endswith(",560")
    assert_array_equal(model.run().values("height"), 500 * a)


def test_an_array_wins_over_a_raster_and_an_expression():
    model = tessera.load(ROOT / "models/wildfire/wildfire.ma")
    flat = np.zeros(model.spaces[0].shape)
    run = model.start(attributes={"height": flat, "away": flat + 3})
    assert np.ptp(model.start().values("rise!0")) > 0.1
    assert_array_equal(run.values("rise!0"), flat)
    assert_array_equal(run.values("away"), flat + 3)


def test_any_nan_and_any_masked_value_is_undefined():
    odd = np.array([[0x7FF8000000000123, 0xFFFC000000000001, 0, 0]], np.uint64).view(np.float64)
    text = model_text("", "rule : { if(self = ?, 1, 2) } 1 { time = 0 }\nrule : { } 0 { t }")
    run = tessera.loads(text, initial=np.ma.array(odd, mask=[0, 0, 1, 0])).run()
    assert run.values().tolist() == [[1, 1, 1, 2]]


def test_three_axes_keep_their_order():
    a = np.arange(24.0).reshape(2, 3, 4)
    text = model_text("neighbors : (0,0,0) (0,0,1)\nborder : wrapped", "rule : { (0,0,1) } 1 { t }")
    assert_array_equal(tessera.loads(text, initial=a).run("1ms").values(), np.roll(a, -1, 2))


def test_stepping_intervening_and_going_back():
    run = tessera.loads(model_text("dim : (3,4)", "rule : { self + 1 } 1000 { t }")).start()
    assert run.step() and run.step() and (run.now, run.next_time) == (1, 2)
    run.set(np.s_[1:, -1], 50)
    run.set(np.eye(3, 4, dtype=bool), -5, at="3s")
    assert run.run(datetime.timedelta(seconds=4)).values().tolist() == [[-4, 4, 4, 4], [4, -4, 4, 52], [4, 4, -4, 52]]
    assert run.series((1, 3)).to_pandas()["value"].to_dict() == {0: 0, 1: 1, 2: 50, 3: 51, 4: 52}
    assert run.history().values[:, 0, 0].tolist() == [0, 1, 2, -5, -4]
    assert run.history(every=1.5).times.tolist() == [0, 1.5, 3]
    assert run.run(np.timedelta64(2500, "ms")).values()[2, 3] == 50


def test_a_time_of_the_run_names_its_instant_exactly():
    text = model_text("dim : (1,1)", "rule : { self + 1 } { 1e9 + 1 / 3 } { t }")
    run = tessera.loads(text).run(0)
    for count in range(1, 30):
        assert run.run(run.next_time).values()[0, 0] == count


def test_inputs_and_outputs_of_top():
    text = model_text("dim : (1,1)\nin : x\nout : y\nlink : x in@c(0,0) out@c(0,0) y\ndefaultDelayTime : 500",
                      top="in : x\nout : y\nlink : x x@c y@c y")
    run = tessera.loads(text).start()
    run.send("x", 7, at=2)
    times, values = run.run().outputs("y")
    assert (times[-1], values[-1]) == (2.5, 7)


def test_a_graph_as_arrays():
    Path("e.csv").write_text("from,to,weight,toll\na,b,2,5\nb,c,3,6\na,c,4,7\n")
    text = model_text("lattice : graph\nedges : e.csv", "rule : { self + sum(weight(n) * n for n) } 1 { t }")
    run = tessera.loads(text, initial=[1, 10, 100]).run("1ms")
    assert run.spaces[0].cells == ("a", "b", "c") and run.values().tolist() == [1, 12, 134]
    sources, targets, columns = run.edges()
    assert (sources.tolist(), targets.tolist(), columns["toll"].tolist()) == ([0, 0, 1], [1, 2, 2], [5, 7, 6])
    run.set("b", 0)
    assert run.run("2ms").series("b").values.tolist() == [10, 12, 0]
    assert run.to_xarray().out.sel(cell="c", time=0.001) == 134


def test_a_dataset_has_coordinates_units_and_the_projection():
    towns = tessera.load(ROOT / "models/districts/districts.ma").run("2d").to_xarray()
    assert towns.out.attrs == {"long_name": "Infectious", "units": "share", "grid_mapping": "crs"}
    text = model_text('neighborPorts : out "Depth" "m"\nattribute : size { cellWidth }')
    utm = ('PROJCS["UTM 31N",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
           'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
           'PARAMETER["central_meridian",3],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],'
           'UNIT["metre",1]]')
    model = tessera.loads(text, initial=np.ones((2, 3)), transform=(5e5, 30, 0, 4e6, 0, -30), projection=utm)
    model.run().save("a.tsr")
    data = tessera.open("a.tsr").to_xarray()
    assert data.x.values.tolist() == [500015, 500045, 500075] and data.y.values.tolist() == [3999985, 3999955]
    assert data.out.dims == ("time", "y", "x") and data.out.units == "m" and data.crs.crs_wkt == utm
    assert data["size"].dims == ("y", "x") and (data["size"] == 30).all()


def test_hexagons_have_their_own_centres():
    x, y = tessera.loads(model_text("dim : (2,2)\nlattice : hexagonal")).start().centres()
    assert x.tolist() == [[0.5, 1.5], [1, 2]]
    assert_allclose(y[1] - y[0], np.sqrt(3) / 2)


def test_logs_open_and_error_is_that_of_the_command_line(command):
    path = ROOT / "models/heart/heart.ma"
    exact, coarse = (tessera.load(path).run("2s", quantum=quantum, flags="-c5ms") for quantum in (0, 8))
    exact.save("exact.tsr")
    coarse.save("coarse.tsr")
    summary = dict(line.split(": ") for line in command("error", "exact.tsr", "coarse.tsr", "--summary").splitlines())
    error = coarse.error(exact)
    assert error.samples == int(summary["samples"]) and exact.error(exact).largest == 0
    assert 0 < error.accumulated_absolute == pytest.approx(float(summary["accumulated absolute error"]), 1e-9)
    exact.export("exact.log")
    assert_allclose(tessera.open("exact.log", cells=path).values(), exact.values(), atol=1e-5)


def test_arrays_outlive_their_run_and_are_copies():
    run = tessera.loads(HEAT, initial=np.eye(300)).start()
    first, second = run.values(), run.values()
    first += 1
    del run
    gc.collect()
    tessera.loads(HEAT, initial=np.ones((300, 300))).run("1s")
    assert_array_equal(second, np.eye(300))
