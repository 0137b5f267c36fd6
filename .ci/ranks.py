#!/usr/bin/env python3
"""Check that 2, 3 and 4 ranks under mpirun write the log of one process, with every digit of every value.

usage: ranks.py TESSERA [--examples] [--cases FOLDER [--every N]]
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import launcher

ROOT = Path(__file__).resolve().parent.parent
os.environ.update(launcher.environment())


def log_digest(tessera: Path, ranks: int, arguments: list[str]) -> str:
    """Logs can be larger than the disk, so they go through a pipe. A run that fails has no digest."""
    with tempfile.TemporaryDirectory() as scratch:
        pipe = Path(scratch) / "log"
        os.mkfifo(pipe)
        # Holding the pipe open keeps its reader from waiting for ever on a run that never opens it.
        with open(pipe, "r+b", buffering=0), open(pipe, "rb") as log:
            digest = subprocess.Popen(["cksum"], stdin=log, stdout=subprocess.PIPE, text=True)
            mpirun = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
            done = subprocess.run([*mpirun, str(tessera), "run", *arguments, f"-l{pipe}", "-w0-50"], cwd=scratch,
                                  stdin=subprocess.DEVNULL, capture_output=True, check=False)
        text = digest.communicate()[0]
        return text if done.returncode == 0 else ""


def exact_cases(folder: Path) -> dict[str, list[str]]:
    runs: dict[str, list[str]] = {}
    for file in sorted(folder.resolve().glob("*/case.json")):
        case = json.loads(file.read_text())
        events = [f"-e{file.parent / case['events']}"] if "events" in case else []
        if case["kind"] == "exact":
            runs[file.parent.name] = [str(file.parent / case["model"]), f"-t{case['stop']}", *events,
                                      *case.get("args", [])]
    return runs


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("tessera", type=Path)
    parser.add_argument("--examples", action="store_true")
    parser.add_argument("--cases", type=Path)
    parser.add_argument("--every", type=int, default=1)
    options = parser.parse_args()
    runs = list(exact_cases(options.cases).items())[::options.every] if options.cases else []
    if options.examples:
        runs += [(file.stem, [str(file.with_suffix(".ma")), "--settings"])
                 for file in sorted(ROOT.glob("models/*/*.run"))]
    failed = 0
    for name, arguments in runs:
        digests = [log_digest(options.tessera.resolve(), ranks, arguments) for ranks in (1, 2, 3, 4)]
        if not digests[0] or len(set(digests)) > 1:
            failed += 1
            print(f"FAIL {name}: {digests}", flush=True)
    print(f"ranks: {len(runs) - failed} passed, {failed} failed")
    return 1 if failed or not runs else 0


if __name__ == "__main__":
    sys.exit(main())
