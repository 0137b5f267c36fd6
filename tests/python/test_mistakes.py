import inspect
import itertools
import pickle
import signal
import subprocess
import sys
import threading
import warnings

import numpy as np
import pytest
import tessera
from conftest import ENDLESS, HEAT, model_text


def test_a_mistake_has_its_file_line_and_cause():
    with pytest.raises(tessera.Error) as caught:
        tessera.loads(model_text("dim : (2,2)", "rule : { sqr(4) } 1 { t }"), "pond.ma")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == ("pond.ma", 10, 10)
    assert "sqr" in error.cause and str(error).startswith("pond.ma:10:10: error:")


def test_a_run_that_fails_stays_before_that_instant():
    run = tessera.loads(model_text("dim : (2,2)", "rule : { self + 1 } 1000 { self < 3 }")).start()
    with pytest.raises(tessera.Error, match="no rule"):
        run.run("9s")
    assert run.values()[0, 0] == 2


@pytest.mark.parametrize("arrays, message", [
    ({"initial": np.ones((3, 2))}, r"'~out' has the shape \(3,2\), but \[c\] has \(2,3\)"),
    ({"initial": {"heat": np.ones((2, 3))}}, "no port '~heat'"),
    ({"initial": {"d.out": np.ones((2, 3))}}, "no cell space 'd'"),
    ({"attributes": {"out": np.ones((2, 3))}}, "cannot name an attribute"),
    ({"initial": np.ones((2, 3)), "transform": 0}, "give cells an area"),
])
def test_an_array_that_does_not_fit_says_why(arrays, message):
    with pytest.raises(tessera.Error, match=message):
        tessera.loads(model_text("dim : (2,3)"), **arrays)


def test_an_attribute_that_nothing_reads_gets_a_warning():
    with pytest.warns(tessera.ModelWarning, match="nothing in the model reads the attribute 'hieght'"):
        tessera.loads(model_text("dim : (1,1)")).start(attributes={"hieght": [[1]]})


def test_any_argument_gives_a_result_or_an_exception():
    odd = [None, -1, 0, 2.5, 10**30, float("nan"), "", "x", "\0", "\udcff", b"\xff", [], [[]], [-9, 10**12], (1, 1, 1),
           {},
           {"": 1}, {"out": []}, {"rate": float("nan")}, np.zeros((0, 3)), np.zeros((1,) * 20), np.array([["a"]]),
           np.ones((2, 2), complex), np.s_[::-1], object()]
    text = HEAT.replace("border", "dim : (2,2)\nborder")
    model = tessera.loads(text)
    run = model.run("1s")
    usual = {"text": text, "path": "a.tsr", "until": "1s", "cells": (0, 0), "cell": (0, 0), "value": 1, "port": "out",
             "reference": run, "initial": np.ones((2, 2))}
    calls = [tessera.load, tessera.loads, tessera.open, model.run, model.sweep, run.set, run.send, run.values,
             run.series,
             run.outputs, run.history, run.centres, run.edges, run.to_xarray, run.error, run.save, run.export]
    outcomes = []
    for call in calls:
        names = inspect.signature(call).parameters
        for name, value in itertools.product(names, odd):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    call(**{key: usual[key] for key in names if key in usual} | {name: value})
                outcomes.append(True)
            except (tessera.Error, TypeError, ValueError, LookupError, OverflowError):
                outcomes.append(False)
    assert outcomes.count(True) > 50 and outcomes.count(False) > 1000
    assert run.run("2s").values().shape == (2, 2)


def test_other_threads_go_on_during_a_run_but_cannot_use_it():
    run = tessera.loads(ENDLESS).start()
    started, refusals = threading.Event(), []

    def intrude():
        started.wait()
        try:
            run.values()
        except RuntimeError as error:
            refusals.append(str(error))

    def progress(_):
        started.set()
        if refusals:
            raise StopIteration

    thread = threading.Thread(target=intrude)
    thread.start()
    with pytest.raises(StopIteration):
        run.run(progress=progress)
    thread.join()
    assert "in use" in refusals[0]
    assert (run.values() == round(run.now * 1000)).all()
    assert (run.run(run.now + 0.0105).values() == int(run.now * 1000)).all()


@pytest.mark.parametrize("call", ["model.run()", "model.sweep(seeds=range(9))"])
def test_ctrl_c_stops_it(call):
    # The timer's thread only gets its turn if the run has released the GIL.
    script = (f"import tessera, threading, os, signal\nsignal.signal(2, signal.default_int_handler)\n"
              f"model = tessera.loads({ENDLESS!r})\nthreading.Timer(0.3, os.kill, [os.getpid(), 2]).start()\n{call}")
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert result.returncode == -signal.SIGINT and "KeyboardInterrupt" in result.stderr


def test_pandas_and_xarray_are_optional():
    script = ("import sys\nsys.modules.update(pandas=None, xarray=None)\nimport tessera\n"
              f"run = tessera.loads({ENDLESS!r}).run('3ms')\nprint(run.values()[0, 0])\nrun.to_xarray()")
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout == "3.0\n" and "this needs xarray" in result.stderr


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_a_model_says_that_it_cannot_be_pickled(protocol):
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(tessera.loads(ENDLESS), protocol)
