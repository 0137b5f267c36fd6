#!/usr/bin/env python3
"""Run clang-tidy on every source file of a build, and on the headers that they include.

usage: tidy.py BUILD_FOLDER

Most of clang-tidy's time goes to the headers of the standard library, Qt and Catch2, so the files of one layer are
checked as one translation unit. A clean result is cached under a hash of everything that it depends on.
"""
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TIDY = "clang-tidy-19"
ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "tessera-tidy"
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)
# Files that compile alone may clash when joined; such a unit is split.
CLASH = "[clang-diagnostic-error]"

Flags = tuple[str, ...]


def flags_of(command: str) -> Flags:
    """The flags that decide what the code means. GCC's precompiled headers are of no use to clang."""
    words = iter(shlex.split(command))
    kept: list[str] = []
    for word in words:
        if word == "-isystem":
            kept += [word, next(words)]
        elif word.startswith(("-D", "-I", "-std", "-fPIC")) and word != "-DNDEBUG":
            kept.append(word)
    return tuple(kept)


def layer_of(file: Path) -> tuple[str, ...]:
    """Such as engine/simulation, viz or tests/app/cli."""
    folders = file.parent.relative_to(ROOT).parts
    return folders[: {"viz": 1, "tests": 3}.get(folders[0], 2)]


def units(build: Path) -> list[tuple[Flags, list[Path]]]:
    groups: dict[tuple[tuple[str, ...], Flags], list[Path]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        compiled = Path(entry["file"]).resolve()
        joined = INCLUDE.findall(compiled.read_text()) if compiled.name.startswith("unity_") else [compiled]
        for file in (Path(name).resolve() for name in joined):
            if build not in file.parents:
                groups.setdefault((layer_of(file), flags_of(entry["command"])), []).append(file)
    return [(flags, sorted(files)) for (_, flags), files in groups.items()]


def with_includes(files: list[Path]) -> list[Path]:
    found = list(files)
    for file in found:
        included = (ROOT / name for name in INCLUDE.findall(file.read_text()))
        found += [header for header in included if header.exists() and header not in found]
    return found


def run_tidy(flags: Flags, files: list[Path]) -> str:
    """Return the findings, which are empty for clean code."""
    joined = [word for file in files[:-1] for word in ("-include", str(file))]
    done = subprocess.run([TIDY, "--quiet", str(files[-1]), "--", *flags, *joined], capture_output=True, text=True)
    if done.returncode != 0 and CLASH in done.stdout and len(files) > 1:
        half = len(files) // 2
        return run_tidy(flags, files[:half]) + run_tidy(flags, files[half:])
    return "" if done.returncode == 0 else done.stdout + done.stderr


def check(flags: Flags, files: list[Path], environment: bytes) -> str:
    digest = hashlib.sha256(environment + " ".join(flags).replace(str(ROOT), "").encode())
    for file in with_includes(files):
        digest.update(str(file.relative_to(ROOT)).encode() + file.read_bytes())
    stamp = CACHE / digest.hexdigest()
    findings = "" if stamp.exists() else run_tidy(flags, files)
    if not findings:
        stamp.touch()
    return findings


def main() -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    settings = [Path(__file__), ROOT / ".clang-tidy", ROOT / "tests/.clang-tidy"]
    environment = subprocess.check_output([TIDY, "--version"]) + b"".join(file.read_bytes() for file in settings)
    work = units(Path(sys.argv[1]).resolve())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        findings = [text for text in pool.map(lambda unit: check(unit[0], unit[1], environment), work) if text]
    print("".join(findings), end="")
    count = sum(len(files) for _, files in work)
    print(f"clang-tidy: {count} files in {len(work)} units, {len(findings)} with findings")
    return 1 if findings or not work else 0


if __name__ == "__main__":
    sys.exit(main())
