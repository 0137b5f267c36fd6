#!/usr/bin/env python3
"""Check that the engine compiles for Windows with MinGW, apart from engine/base/system, which has its ties to Linux.

usage: portable.py BUILD_FOLDER

Nothing is linked or run. The compiler gets this system's headers of the libraries that the engine uses.
"""
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tidy import ROOT, Flags, units

COMPILER = "x86_64-w64-mingw32-g++-posix"
LIBRARIES = ["Random123", "boost", "fmt", "geos*", "metis.h", "nlohmann", "nlopt.h", "*/sleef.h", "sleef.h",
             "sqlite3.h", "udunits2.h", "converter.h", "unicode", "zconf.h", "zlib.h", "zstd*.h"]
# MinGW imitates these headers of POSIX, so it would not object to them.
POSIX_HEADER = re.compile(r"^#include <(unistd|fcntl|pthread|sched|dirent|strings|sys/\w+)\.h>", re.MULTILINE)


def is_portable(file: Path) -> bool:
    """The kit is no part of the engine's libraries: the user's own compiler builds it, with classes of CD++."""
    folders = set(file.parents)
    return ROOT / "engine" in folders and not {ROOT / "engine/base/system", ROOT / "engine/cdpp/kit"} & folders


def errors_in(flags: Flags, files: list[Path], headers: str) -> str:
    joined = [word for file in files[:-1] for word in ("-include", str(file))]
    done = subprocess.run([COMPILER, "-fsyntax-only", "-w", "-mavx512f", *flags, "-idirafter", headers, *joined,
                           str(files[-1])], capture_output=True, text=True, check=False)
    # Files that compile alone may clash when they are joined.
    if done.returncode != 0 and len(files) > 1 and re.search("redefinition|ambiguous|conflicting", done.stderr):
        half = len(files) // 2
        return errors_in(flags, files[:half], headers) + errors_in(flags, files[half:], headers)
    return done.stderr if done.returncode != 0 else ""


def main() -> int:
    work = [(flags, kept) for flags, files in units(Path(sys.argv[1]).resolve())
            if (kept := list(filter(is_portable, files)))]
    sources = filter(is_portable, [*ROOT.glob("engine/**/*.h"), *ROOT.glob("engine/**/*.cpp")])
    findings = [f"{file}: {found[0]} belongs in engine/base/system\n" for file in sources
                if (found := POSIX_HEADER.search(file.read_text()))]
    with tempfile.TemporaryDirectory() as headers, ThreadPoolExecutor(os.cpu_count()) as pool:
        for header in (path for pattern in LIBRARIES for path in Path("/usr/include").glob(pattern)):
            Path(headers, header.name).symlink_to(header)
        findings += filter(None, pool.map(lambda unit: errors_in(unit[0], unit[1], headers), work))
    print(*findings, sep="", end="")
    print(f"MinGW: {sum(len(files) for _, files in work)} files, {len(findings)} findings")
    return 1 if findings or not work else 0


if __name__ == "__main__":
    sys.exit(main())
