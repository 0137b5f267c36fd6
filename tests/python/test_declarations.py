import numpy as np
import pytest
import tessera
from conftest import model_text

AGEING = "rule : { ~s := ~s * [1, 2, 3]; } 1000 { t }"


def test_states_are_counted_set_and_described_by_name():
    keys = "dim : (2,3)\nstates : well ill dead=-1\nneighborPorts : clock\ninner : clock"
    run = tessera.loads(model_text(keys)).start()
    assert run.spaces[0].states == {"out": {"well": 0, "ill": 1, "dead": -1}}
    run.set(np.s_[0, :2], "Ill")
    assert run.run("1s").counts() == {"well": 4, "ill": 2, "dead": 0}
    with pytest.raises(KeyError, match="there is no state 'sick'; there is well, ill, dead"):
        run.set((0, 0), "sick")
    pytest.importorskip("xarray")
    data = run.to_xarray()
    assert list(data) == ["out"]
    assert data["out"].attrs["flag_meanings"] == "well ill dead"


def test_initial_expressions_read_given_arrays_and_follow_the_seed():
    model = tessera.loads(model_text("initialValue : { ~people + random }"), attributes={"people": [[10, 20]]})
    first, again, other = (model.start(seed=seed).values() for seed in (1, 1, 2))
    assert np.floor(first).tolist() == [[10, 20]]
    assert (first == again).all() and (first != other).all()


def test_an_array_port_has_its_axes_after_those_of_the_cells(tmp_path):
    people = np.arange(24.0).reshape(2, 4, 3)
    run = tessera.loads(model_text("neighborPorts : s[3]", AGEING), initial={"s": people}).run("1s")
    assert (run.spaces[0].shape, run.spaces[0].ports, run.spaces[0].arrays) == ((2, 4), ("out", "s"), {"s": (3,)})
    later = people * [1, 2, 3]
    assert (run.values("s") == later).all() and (run.values() == later).all()
    assert (run.values("s[1]") == later[..., 1]).all() and (run.values("s!2") == later[..., 2]).all()
    assert (run.history("s").values == [people, later]).all()
    assert run.series((1, 2), "s").values.tolist() == [people[1, 2].sum(), later[1, 2].sum()]
    run.save(tmp_path / "a.tsr")
    assert (tessera.open(tmp_path / "a.tsr").values("s") == later).all()
    pytest.importorskip("xarray")
    assert run.to_xarray()["s"].dims == ("time", "row", "column", "s_axis0")


@pytest.mark.parametrize("declaration", ["", "attribute : w[2,3] { 0 }"])
def test_an_array_attribute_is_given_with_its_axes(declaration):
    weights = np.arange(24.0).reshape(2, 2, 2, 3)
    text = model_text(f"dim : (2,2)\n{declaration}", "rule : { sum(~w) + 1000 * ~w!1!0 } 1 { t }")
    run = tessera.loads(text, attributes={"w": weights}).run("1ms")
    assert (run.values() == weights.sum(axis=(2, 3)) + 1000 * weights[..., 1, 0]).all()
    assert (run.values("w") == weights).all()


def test_an_array_of_another_shape_is_refused_with_both_shapes():
    with pytest.raises(tessera.Error, match=r"has the shape \(2,2,4\), but \[c\] has \(2,2,3\)"):
        tessera.loads(model_text("dim : (2,2)\nneighborPorts : s[3]", AGEING), initial={"s": np.ones((2, 2, 4))})
