import re

import nbformat
import pytest
from conftest import ENDLESS, ROOT
from nbclient import NotebookClient

FOLDER = ROOT / "docs/notebooks"


def shown(notebook):
    NotebookClient(notebook, timeout=900, resources={"metadata": {"path": FOLDER}}).execute()
    return [output.data for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]


@pytest.mark.parametrize("name", ["1-fire-from-arrays", "2-wind-from-a-scar", "3-plume-sensitivity"])
def test_a_notebook_runs_and_plots(name):
    assert any("image/png" in data for data in shown(nbformat.read(FOLDER / f"{name}.ipynb", 4)))


def test_a_run_shows_the_player_and_a_long_one_a_bar():
    code = f"""import time, tessera
from IPython.utils.capture import capture_output
model = tessera.loads({ENDLESS!r})
with capture_output() as captured:
    model.sweep(seeds=[1], until="1ms", measure=lambda run: time.sleep(1.5))
display(captured.outputs[0])
model.run("5ms")"""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    bar, player = (data["text/html"] for data in shown(notebook))
    assert '<progress max="1"' in bar and "of 1 runs" in bar
    assert player.startswith("<iframe") and "DecompressionStream" in player


def test_the_manual_s_examples_run(tmp_path):
    (tmp_path / "models").symlink_to(ROOT / "models")
    names = {}
    for block in re.findall(r"^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text(), re.M | re.S):
        exec(block, names)
    assert len(names["table"]) == 30 and (tmp_path / "plate.tsr").exists()
