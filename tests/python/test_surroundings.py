"""The package leaves the program around it as it was, and never keeps it waiting."""
import signal
import subprocess
import sys

import numpy as np
import pytest
import tessera
from conftest import model_text
from osgeo import gdal


def slow_to_compile(size):
    """LLVM takes about a minute over these rules, and the interpreter longer over a round of 2000 x 2000 cells."""
    return model_text(f"dim : ({size},{size})\nneighbors : moore(12)\ninitialRange : (1,1) 1",
                      "rule : { if(self = 1 or any(n = 1 and random < 0.2 / distance(n) for n), 1, 0) } 100 { t }")


def test_reading_and_writing_rasters_leaves_the_programs_gdal_as_it_was(tmp_path, capfd):
    gdal.SetThreadLocalConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", "mine")
    tessera.loads(model_text(""), initial=np.ones((2, 2)), transform=30).start().export("a.tif")
    tessera.loads(model_text("initialRaster : a.tif"))
    (tmp_path / "bad.tif").write_bytes(b"II*\0 no TIFF")
    with pytest.raises(tessera.Error):
        tessera.loads(model_text("initialRaster : bad.tif"))
    assert capfd.readouterr().err == ""

    gdal.Error(gdal.CE_Warning, 1, "the program's own message")
    assert "the program's own message" in capfd.readouterr().err
    assert gdal.GetThreadLocalConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", None) == "mine"
    gdal.SetThreadLocalConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", None)


@pytest.mark.parametrize("size, engine, ending", [
    (2000, "", ""), (60, "native", ""), (60, "native", "del run"), (60, "native", "import time; time.sleep(1)")])
def test_ctrl_c_stops_a_long_round_or_a_wait_for_the_compiler_and_the_script_ends_in_good_order(size, engine, ending):
    script = (f"import tessera\nrun = tessera.loads({slow_to_compile(size)!r}).start(engine={engine!r})\n"
              "try:\n    run.run('1s', progress=lambda time: print(flush=True))\n"
              f"except KeyboardInterrupt:\n    print('stopped at', run.now.text, run.values().sum())\n{ending}")
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=20)[0].strip() == "stopped at 00:00:00:000 1.0"
        assert process.returncode == 0


def test_cells_that_are_set_twice_keep_the_last_value_in_the_run_and_in_its_recording():
    run = tessera.loads(model_text("", "rule : { self } 100 { t }"), initial=np.zeros((100, 100))).start()
    mask = np.indices((100, 100)).sum(axis=0) % 2 == 0
    for value in (1, 2, 1):
        run.set(mask, value, at="50ms")
    run.run("60ms").save("a.tsr")
    assert (run.values() == mask).all()
    assert (tessera.open("a.tsr").values() == mask).all()
