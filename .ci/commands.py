#!/usr/bin/env python3
"""Run the shell commands of the README, the manual and the examples' READMEs, as a reader would.

usage: commands.py [PAGE...]

A command is a line of a block marked sh or console, or a span of code that gives a model to tessera. Each page gets a
copy of the project. A command that names a model without a folder runs where that model is, and so do those after it.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import launcher

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$|`(tessera [^`]*\w\.ma\b[^`]*)`", re.MULTILINE | re.DOTALL)
INSTALLS_OR_NEEDS_CLUSTER = re.compile(r"^(packaging/quickstart|sudo apt|python3 -m venv|\S*pip install|wsl|srun)\b")
BARE_MODEL = re.compile(r"(?: |-m)(\w[\w-]*\.ma)\b")
FROM_ROOT = re.compile(r"(?:^| )(?:build|engine|models|packaging)\b[ /]")
MOST_SECONDS = 900


def commands(text: str) -> Iterator[str]:
    for language, block, span in BLOCK.findall(text):
        lines: list[str] = block.splitlines() if language in ("sh", "console") else [span]
        for line in lines:
            if line and not line.startswith("#") and (language != "console" or line.startswith("$ ")):
                yield line.removeprefix("$ ")


def copy_project(page: Path, copy: Path) -> Path:
    """Returns the folder in which the page's reader starts."""
    for folder in ("models", "engine/plugin", "packaging"):
        shutil.copytree(ROOT / folder, copy / folder)
    (copy / "build").symlink_to(ROOT / "build")
    # What the page has its reader make before its commands.
    if (made := ROOT / "tests/manual" / page.stem).is_dir():
        start = Path(shutil.copytree(made, copy / "reader"))
        for _, block, _ in BLOCK.findall((ROOT / page).read_text()):
            if "[top]" in block:
                with next(start.glob("*.run")).with_suffix(".ma").open("a") as model:
                    model.write(block)
        return start
    return copy / page.parent if page.parts[0] == "models" else copy


def run_page(page: Path, copy: Path) -> Iterator[bool]:
    folder = copy_project(page, copy)
    environment = launcher.environment() | {"HOME": str(copy), "PATH": f"{ROOT / 'build/bin'}:{os.environ['PATH']}"}
    for command in commands((ROOT / page).read_text()):
        if INSTALLS_OR_NEEDS_CLUSTER.match(command):
            continue
        if FROM_ROOT.search(command.replace("tessera build ", "")):
            folder = copy
        elif (model := BARE_MODEL.search(command)) and not (folder / model[1]).exists():
            folder = next((path.parent for path in copy.glob(f"models/*/{model[1]}")), folder)
        start = time.monotonic()
        result = subprocess.run(["timeout", str(MOST_SECONDS), "bash", "-o", "pipefail", "-c", command], cwd=folder,
                                env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
        print(f"{page}: {command} ({time.monotonic() - start:.0f} s)", flush=True)
        if result.returncode != 0:
            print(f"  FAILED with status {result.returncode}\n{result.stderr}")
        yield result.returncode == 0


def main() -> int:
    pages = sys.argv[1:] or subprocess.check_output(["git", "ls-files", "README.md", "docs/*.md", "models/*.md"],
                                                    cwd=ROOT, text=True).split()
    results: list[bool] = []
    for page in pages:
        with tempfile.TemporaryDirectory() as copy:
            results += run_page(Path(page), Path(copy))
    print(f"commands: {len(results)} run, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
