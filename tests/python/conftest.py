import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

HEAT = """[parameters]
rate : 0.1 0 0.25
[top]
components : plate
[plate]
type : cell
arithmetic : standard
border : wrapped
neighbors : vonNeumann(1)
localTransition : spread
[spread]
rule : { self + rate * sum(n - self for n) } 100 { t }
"""


def model_text(keys, rules="rule : { } 0 { t }", top=""):
    return (f"[top]\ncomponents : c\n{top}\n[c]\ntype : cell\narithmetic : standard\n{keys}\n"
            f"localTransition : r\n[r]\n{rules}\n")


ENDLESS = model_text("dim : (50,50)", "rule : { self + 1 } 1 { t }")


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the command line, and gives what it prints."""
    def run(*words):
        program = os.environ.get("TESSERA_PROGRAM", ROOT / "build/bin/tessera")
        return subprocess.run([program, *map(str, words)], check=True, capture_output=True, text=True).stdout
    return run
