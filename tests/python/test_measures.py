import pickle

import numpy as np
import pytest

import tessera
from conftest import model_text

GROWING = model_text("dim : (2,3)\nevery : 10s\nstateVariables : steps pair[2]\nstateValues : 0 0",
                     "next : { self + dt * cellPos(1) } { $steps := $steps + 1; $pair := [self, 7]; } { t }\n"
                     '[measures]\nmeasure : total { sum(x for x in c) } "Total" "kg"\nstop : { total > 200 }')


def test_a_run_has_its_measures_and_its_variables():
    run = tessera.loads(GROWING, initial=np.zeros((2, 3))).run("25s")
    assert run.measures == {"total": 150} and run.stopped_by is None
    assert run.spaces[0].variables == ("$steps", "$pair")
    assert run.values("$steps")[0, 2] == 3 and run.values("$pair")[1, 2].tolist() == [40, 7]
    assert run.history("$steps", every="10s").values[:, 0, 2].tolist() == [0, 1, 2]
    assert run.run().stopped_by == "{ total > 200 }" and run.now == 40
    with pytest.raises(tessera.Error, match="no state variable"):
        run.values("$other")


def test_measures_come_as_tables_with_their_units():
    run = tessera.loads(GROWING, initial=np.zeros((2, 3))).run("25s")
    table = run.measure_table()
    assert table.times.tolist() == [0, 10, 20, 25] and table["Total"].tolist() == [0, 60, 120, 150]
    assert table.to_pandas().loc[20, "total"] == 120
    assert table.to_xarray().total.attrs == {"long_name": "Total", "units": "kg"}
    added = run.measure_table(["most { max(x for x in c) }", "total"], every="12s")
    assert added.to_pandas().to_dict("list") == {"most": [0, 20, 40], "total": [0, 60, 120]}


def test_summaries_come_as_arrays():
    run = tessera.loads(GROWING, initial=np.zeros((2, 3))).run("25s")
    assert run.summary("max")[0].tolist() == [0, 25, 50]
    assert run.summary("time-above=15")[1].tolist() == [0, 5, 15]
    np.testing.assert_array_equal(run.summary("first-above=15")[0], [np.nan, 20, 10])


def test_a_run_and_what_is_read_from_it_pickle():
    model = tessera.loads(GROWING, initial=np.zeros((2, 3)))
    run = model.run("25s")
    copy, table, sweep, now = pickle.loads(pickle.dumps((run, run.measure_table(), model.sweep(until="10s"), run.now)))
    assert copy.now == now == 25 and copy.measures == run.measures and not copy.warnings
    assert copy.run("10s").values().sum() == table["total"][1] == np.sum(sweep.results) == 60
