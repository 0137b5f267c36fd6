#!/usr/bin/env python3
"""Print the paths of the repository's shell scripts, each followed by a zero byte.

usage: shell_scripts.py

A script is known by its ending, or by a first line that names a shell, as a shebang or as a directive to shellcheck.
"""
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FIRST_LINE = re.compile(rb"(#!.*[/ ]|# shellcheck shell=)(ba|da|k)?sh\b")


def is_script(path: Path) -> bool:
    with path.open("rb") as file:
        return path.suffix in (".sh", ".bash") or FIRST_LINE.match(file.readline(200)) is not None


def main() -> None:
    for name in subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file() and is_script(ROOT / name):
            print(name, end="\0")


if __name__ == "__main__":
    main()
