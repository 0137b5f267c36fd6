#!/usr/bin/env python3
"""Compile a use of every public name of the releases, each through the path that offered it.

usage: check_names.py COMPILER PREFIX/include [PATH...]

The names are in tests/fixtures/release-*/names.txt, which list_names.py wrote. Those of packaging/headers/lost.txt have
to fail. With paths such as engine/base/time.h, only their names are checked. It writes into the current folder.
"""
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from include_orders import orders

ROOT = Path(__file__).resolve().parents[2]
# Each use stands in a namespace of its own. No use is evaluated, so nothing has to be linked.
USES = {
    "type": "static_assert(sizeof({name}) > 0);",
    "alias": "using Use = {name};",
    "value": "using Use = decltype({name});",
    "fields": "using Use = decltype({structure}{{{arguments}}});",
    "name": "using tessera::{name};",
    "call": "using Use = decltype({name}({arguments}));",
    "method": "using Use = decltype(std::declval<{owner}&>().{member}({arguments}));",
    "const": "using Use = decltype(std::declval<const {owner}&>().{member}({arguments}));",
    "rvalue": "using Use = decltype(std::declval<{owner}>().{member}({arguments}));",
    "member": "struct Use : {owner} {{ using {name}; }};",
    "final": "template <typename Any> using Use = decltype(&{owner}::template {member}<Any>);",
    "macro": "\n#ifndef {name}\n#error {name} is not defined\n#endif\n",
}
# A type may change only to one that a program can take as the old one.
RESULT = " static_assert(ServesAs<Use, {}>);"
PRELUDE = """#include <type_traits>
#include <utility>
template <typename Type> Type given();
template <typename New, typename Old> concept ServesAs = __is_same(New, Old) || std::is_convertible_v<New, Old>;"""
# An installation is new each time, and ccache would pass over headers that have just been written.
CACHING = {"CCACHE_SLOPPINESS": "include_file_mtime,include_file_ctime"}


class Use(NamedTuple):
    release: str
    path: str
    name: str
    code: str
    is_member: bool


def released_uses() -> list[Use]:
    uses = []
    types_so_far = set()
    for file in sorted(ROOT.glob("tests/fixtures/release-*/names.txt")):
        for block in file.read_text().split("#include ")[1:]:
            path, *rows = block.splitlines()
            for kind, name, *types in (row.split("\t") for row in rows):
                result = types.pop(0) if types else ""
                owner, _, member = name.rpartition("::")
                arguments = ", ".join(f"given<{type_}>()" for type_ in types)
                code = USES[kind].format(name=name, owner=owner, member=member, arguments=arguments,
                                         structure=name.removesuffix("{}")) + (RESULT.format(result) if result else "")
                is_member = kind == "fields" or owner in types_so_far or (kind == "call" and name in types_so_far)
                uses.append(Use(file.parent.name.removeprefix("release-"), path, name, code, is_member))
                if kind == "type":
                    types_so_far.add(name)
    return uses


def source_of(groups: dict[str, list[Use]]) -> str:
    """Each path is included just before its uses."""
    lines: list[str] = []
    for path, uses in groups.items():
        lines.append(f"#include <{path}>")
        for code in dict.fromkeys(use.code for use in uses):
            lines.append(f"namespace tessera::use{len(lines)} {{ {code} }}")
    return "\n".join([PRELUDE, *lines, ""])


def sources_of(groups: dict[str, list[Use]], includes: Path) -> Iterator[str]:
    """Members go wherever their class goes, so they are tried only once."""
    tried: set[str] = set()
    for order in orders(includes, list(groups)):
        yield source_of({path: [use for use in groups[path] if not (use.is_member and path in tried)]
                         for path in order})
        tried.update(order)


def errors_in(source: str, file: str, compiler: str, includes: str) -> str:
    """The compiler's messages if it fails, and nothing otherwise."""
    Path(file).write_text(source)
    gdal = subprocess.check_output(["gdal-config", "--cflags"], text=True).split()
    done = subprocess.run([*filter(None, [shutil.which("ccache")]), compiler, "-std=c++20", "-w", f"-I{includes}",
                           f"-I{includes}/tessera", *gdal, "-fsyntax-only", "-c", file],
                          env=os.environ | CACHING, capture_output=True, text=True)
    return f"{file} does not compile:\n{done.stderr}" if done.returncode != 0 else ""


def still_there(groups: dict[str, list[Use]], compiler: str, includes: str) -> list[str]:
    """The names whose uses compile."""
    source = source_of(groups)
    numbers = re.findall(r"^lost\.cpp:(\d+):", errors_in(source, "lost.cpp", compiler, includes), re.MULTILINE)
    failed = "".join(source.splitlines()[int(number) - 1] for number in numbers)
    return [use.name for uses in groups.values() for use in uses if use.code not in failed]


def main() -> int:
    compiler, includes, *paths = sys.argv[1:]
    every = released_uses()
    lost = re.findall(r"^(\d+) (\S+) \S", (ROOT / "packaging/headers/lost.txt").read_text(), re.MULTILINE)
    findings = [f"release {release} had no {name}\n" for release, name in lost
                if not any((use.release, use.name) == (release, name) for use in every)]
    kept: dict[str, list[Use]] = {}
    gone: dict[str, list[Use]] = {}
    for use in every:
        if not paths or use.path in paths:
            (gone if (use.release, use.name) in lost else kept).setdefault(use.path, []).append(use)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        of_kept = [pool.submit(errors_in, source, f"kept-{number}.cpp", compiler, includes)
                   for number, source in enumerate(sources_of(kept, Path(includes)))]
        of_gone = pool.submit(still_there, gone, compiler, includes)
    findings += (job.result() for job in of_kept if job.result())
    findings += (f"{name} is there, but lost.txt has it\n" for name in of_gone.result())
    names = {use.name for uses in kept.values() for use in uses}
    print(*findings, sep="", end="", file=sys.stderr)
    print(f"{len(names)} names through {len(kept)} paths, {len(findings)} findings")
    return 1 if findings or not names else 0


if __name__ == "__main__":
    sys.exit(main())
