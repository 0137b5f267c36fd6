"""Find a few orders of headers that show as much as compiling each header alone would.

A name that is used right after its header may come from any file that has been included by then. So for each header,
and each file that it does not reach, there is one order in which the header comes before that file. A name that has
moved out of its header's reach fails in that order.
"""
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

INCLUDE = re.compile(r'^#include ["<]((?:internal|engine|tessera)/[^">]+)', re.MULTILINE)


def reach(includes: Path, path: str) -> set[str]:
    """The installed files that a path leads to, without forwarding headers, which declare nothing."""
    found = [path]
    for header in found:
        file = includes / "tessera" / header.removeprefix("tessera/")
        found += (more for more in INCLUDE.findall(file.read_text() if file.exists() else "") if more not in found)
    return {header for header in found if not header.startswith("engine/")}


def orders(includes: Path, paths: list[str]) -> Iterator[list[str]]:
    reached = {path: reach(includes, path) for path in paths}
    files = set().union(*reached.values())
    # For each path that needs another turn, the files that it has not yet come before.
    open_files = {path: files - reached[path] for path in paths}
    while open_files:
        waiting = list(open_files)
        wanted_later = Counter(file for path in waiting for file in open_files[path])
        included: set[str] = set()
        order = []
        while waiting:
            path = min(waiting, key=lambda other: sum(wanted_later[file] for file in reached[other] - included)
                       / (1 + len(open_files[other] - included)))
            waiting.remove(path)
            wanted_later.subtract(open_files[path])
            if open_files[path] and open_files[path] <= included:
                continue
            included |= reached[path]
            order.append(path)
            open_files[path] &= included
            if not open_files[path]:
                del open_files[path]
        yield order
