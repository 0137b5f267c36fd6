import numpy as np
import pytest
import tessera
from numpy.testing import assert_allclose

DECAY = """[parameters] rate : 0.1 0 1
[top] components : c
[c] type : cell arithmetic : standard localTransition : r
[r] rule : { self * (1 - rate) } 1000 { t }
[measures] measure : total { sum(x for x in c) }"""


def decay(folder):
    return tessera.loads(DECAY, folder / "m.ma", initial=np.array([[1.0, 2.0], [3.0, 4.0]]))


def test_a_study_gives_tables_and_maps_of_a_model_with_arrays(tmp_path):
    found = decay(tmp_path).study({"rate": [0.5, 0.75]}, "2s", map="out from 0.5", measures=["half { total / 2 }"])
    assert_allclose(found.tables["runs"]["half"], [1.25, 0.3125])
    assert found.to_pandas("summary")["scenario"].tolist()[:2] == ["rate = 0.5", "rate = 0.75"]
    assert_allclose(found.maps["probability-rate_0.75-difference"], [[0, -1], [-1, -1]])


def test_a_fit_gives_values_that_a_run_takes(tmp_path):
    (tmp_path / "seen.csv").write_text("x,y,out\n0.5,-0.5,0.49\n1.5,-1.5,1.96\n")
    model = decay(tmp_path)
    found = model.study({"rate": (0, 0.9)}, "2s", observed="seen.csv")
    assert found.best == pytest.approx({"rate": 0.3}, rel=1e-3) and found.score < 1e-3
    assert_allclose(model.run("2s", parameters=found.best).values(), found.maps["fitted"])
    with pytest.warns(tessera.ModelWarning, match="upper bound"):
        model.study({"rate": (0, 0.2)}, "2s", observed="seen.csv")
    with pytest.raises(tessera.Error, match="no parameter 'speed'"):
        model.study({"speed": [1]}, "2s")


def test_a_study_s_file_can_be_stopped_from_its_progress_and_resumes(tmp_path):
    (tmp_path / "m.ma").write_text(DECAY.replace("localT", "dim : (30,30) initialValue : 1 localT"))
    (tmp_path / "m.study").write_text("until : 100s\nvary : rate = 0..0.1\ndesign : lhs:2000\n")

    def stop(done):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        tessera.study(tmp_path / "m.study", results=tmp_path / "out", progress=stop)
    seen = []
    runs = tessera.study(tmp_path / "m.study", results=tmp_path / "out", progress=seen.append).tables["runs"]
    assert seen[0] > 0 and (tmp_path / "out/runs.csv").exists()
    assert_allclose(runs["total"], 900 * (1 - runs["rate"]) ** 100, atol=1e-3)
