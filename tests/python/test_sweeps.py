import numpy as np
import pandas as pd
import pytest
import tessera
from conftest import HEAT, ROOT, model_text
from numpy.testing import assert_array_equal


def test_each_row_is_the_run_of_its_settings():
    model = tessera.load(ROOT / "models/rumour/rumour.ma")
    sweep = model.sweep(pd.DataFrame({"telling": [0.3, 0.9]}), "1d", seeds=[4, 5], parameters={"tiring": 0.2})
    assert sweep.rows == [{"telling": telling, "seed": seed} for telling in (0.3, 0.9) for seed in (4, 5)]
    for row, values in zip(sweep.rows, sweep.values):
        alone = model.run("1d", seed=row["seed"], parameters={"telling": row["telling"], "tiring": 0.2})
        assert_array_equal(values, alone.values())
    assert len(np.unique(sweep.values, axis=0)) == 4


@pytest.mark.parametrize("name, parameter, values, until", [
    ("wildfire", "dead1", [4.1, 5.3, 6.7], "20min"),
    ("districts", "contacts", [0.31, 0.47, 0.53], "50d"),
])
def test_shared_code_reads_each_row_s_numbers_tables_and_edges(name, parameter, values, until):
    model = tessera.load(ROOT / "models" / name / f"{name}.ma")
    native, interpreted = (model.sweep({parameter: values}, until, engine=engine)
                           for engine in ("native", "interpreter"))
    assert_array_equal(native.values, interpreted.values)
    assert not np.array_equal(native.values[0], native.values[1])


def test_rows_too_short_to_compile_get_the_code_of_an_earlier_one():
    model = tessera.loads(HEAT, initial=np.random.default_rng(1).random((21, 23)))
    if not model.run("5s", parameters={"rate": 0.11}, engine="native").effort.native:
        pytest.skip("built without LLVM")
    assert [effort.native for effort in model.sweep({"rate": [0.12, 0.13, 0.17]}, "5s").efforts] == [True] * 3


def test_a_table_of_what_was_measured():
    text = "[parameters]\nk : 1\n" + model_text("dim : (2,2)", "rule : { self + k } 1 { t }")
    sweep = tessera.loads(text).sweep([{"k": 2}, {"K": 3, "seed": 1.0}], "5ms",
                                      measure=lambda run: {"sum": run.values().sum()})
    table = sweep.to_pandas()
    assert table["sum"].tolist() == [40, 60] and table["outputs"].tolist() == [20, 20]


def test_a_row_that_fails_is_named_or_kept_apart():
    model = tessera.loads(HEAT, initial=np.ones((3, 3)))
    with pytest.raises(tessera.Error, match=r"(?s)in row 1, .*outside the parameter's range"):
        model.sweep({"rate": [0.1, 9]}, "1s")
    sweep = model.sweep({"rate": [9, 0.1]}, "1s", keep_going=True)
    assert list(sweep.errors) == [0] and np.isnan(sweep.values[0]).all() and (sweep.values[1] == 1).all()
    with pytest.raises(ZeroDivisionError):
        model.sweep([{}] * 5, "1s", measure=lambda run: 1 // 0)
