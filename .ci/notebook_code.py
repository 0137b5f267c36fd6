#!/usr/bin/env python3
"""Print the code of a notebook, for the linter.

usage: notebook_code.py NOTEBOOK
"""
import json
import sys
from pathlib import Path

cells = json.loads(Path(sys.argv[1]).read_text())["cells"]
print("\n\n\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"))
