#!/usr/bin/python3
"""List every public name in the headers of an installed release, for check_names.py.

usage: list_names.py PREFIX/include/tessera > tests/fixtures/release-N/names.txt

A line `#include PATH` gives the path through which the release offers the names below it. Each other line has a kind,
a name within the namespace tessera, the type of any value or result, and those of any arguments, between tabs.
"""
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from clang.cindex import (AccessSpecifier, AvailabilityKind, Config, Cursor, CursorKind, Diagnostic, Index,
                          RefQualifierKind, TranslationUnit, Type)

INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)
MACRO = re.compile(r"^#(define|undef) (\w+)", re.MULTILINE)
RECORDS = (CursorKind.CLASS_DECL, CursorKind.STRUCT_DECL, CursorKind.UNION_DECL)
ALIASES = (CursorKind.TYPE_ALIAS_DECL, CursorKind.TYPEDEF_DECL)
VALUES = (CursorKind.VAR_DECL, CursorKind.FIELD_DECL, CursorKind.ENUM_CONSTANT_DECL)
METHODS = (CursorKind.CXX_METHOD, CursorKind.CONVERSION_FUNCTION)
TEMPLATES = (CursorKind.FUNCTION_TEMPLATE, CursorKind.CLASS_TEMPLATE, CursorKind.TYPE_ALIAS_TEMPLATE_DECL,
             CursorKind.CONCEPT_DECL)
# These kinds of cursor declare no name that a program writes.
NAMELESS = (CursorKind.CXX_ACCESS_SPEC_DECL, CursorKind.CXX_BASE_SPECIFIER, CursorKind.DESTRUCTOR,
            CursorKind.STATIC_ASSERT, CursorKind.TEMPLATE_TYPE_PARAMETER, CursorKind.TEMPLATE_NON_TYPE_PARAMETER)

Row = tuple[str, ...]


def offering_paths(folder: Path) -> dict[str, str]:
    """For each header, the offered path that reaches it in the fewest includes."""
    headers = sorted(str(file.relative_to(folder)) for file in folder.rglob("*.h"))
    reached = [header for header in headers if not header.startswith("internal/")]
    paths = {header: header if "/" in header else f"tessera/{header}" for header in reached}
    for header in reached:
        for included in INCLUDE.findall((folder / header).read_text()):
            if included not in paths:
                paths[included] = paths[header]
                reached.append(included)
    return paths


def parse(folder: Path, paths: set[str]) -> TranslationUnit:
    Config.set_library_file("libclang-19.so.19")
    flags = ["-std=c++20", f"-I{folder}", f"-I{folder.parent}",
             *subprocess.check_output(["gdal-config", "--cflags"], text=True).split()]
    text = "".join(f"#include <{path}>\n" for path in sorted(paths))
    unit = Index.create().parse("all.cpp", flags, [("all.cpp", text)], TranslationUnit.PARSE_SKIP_FUNCTION_BODIES)
    if errors := [str(found) for found in unit.diagnostics if found.severity >= Diagnostic.Error]:
        sys.exit("\n".join(errors))
    return unit


def spell(kind: Type) -> str:
    text: str = kind.get_canonical().spelling
    return (text.replace("tessera::", "").replace("std::basic_string<char>", "std::string")
            .replace("std::basic_string_view<char>", "std::string_view").replace(", 18446744073709551615>", ">"))


def calls(kind: str, name: str, function: Cursor) -> Iterator[Row]:
    """A call with all arguments, and one without those that have defaults."""
    types = [spell(type_) for type_ in function.type.argument_types()]
    optional = sum(any(token.spelling == "=" for token in given.get_tokens()) for given in function.get_arguments())
    # The result of a defaulted comparison is not known until it is used.
    result = "" if function.kind == CursorKind.CONSTRUCTOR else spell(function.result_type)
    result = "" if result in ("void", "auto") else result
    yield kind, name, result, *types
    yield kind, name, result, *types[:len(types) - optional]


def lasting_type(value: Cursor) -> str:
    """The type to check. Nothing for an enumerator, a template-dependent type, or a constant table, which may grow."""
    text = spell(value.type)
    is_table = value.kind == CursorKind.VAR_DECL and text.startswith("const std::array<")
    return "" if value.kind == CursorKind.ENUM_CONSTANT_DECL or "type-parameter" in text or is_table else text


def aggregate_fields(record: Cursor) -> list[str]:
    """The types with which a plain structure is filled by position. Nothing for any other type."""
    children = list(record.get_children())
    fields = [child for child in children if child.kind == CursorKind.FIELD_DECL]
    is_plain = (record.kind == CursorKind.STRUCT_DECL
                and not any(child.kind in (CursorKind.CONSTRUCTOR, CursorKind.CXX_BASE_SPECIFIER)
                            or (child.kind in (*METHODS, CursorKind.DESTRUCTOR) and child.is_virtual_method())
                            for child in children)
                and all(field.access_specifier == AccessSpecifier.PUBLIC for field in fields))
    return [spell(field.type) for field in fields] if is_plain else []


def uses_of(cursor: Cursor, scope: str, owner: Cursor | None) -> Iterator[Row]:
    """The rows for one declaration, without its members. `owner` is the class that it is a member of."""
    kind, name = cursor.kind, scope + cursor.spelling
    if kind in RECORDS or kind == CursorKind.ENUM_DECL:
        yield "type", name
        if fields := aggregate_fields(cursor):
            yield "fields", name + "{}", "", *fields
    elif kind in ALIASES:
        yield "alias", name
    elif kind in VALUES:
        yield "value", name, lasting_type(cursor)
    elif kind == CursorKind.CONSTRUCTOR:
        if owner is not None and owner.kind in RECORDS and not owner.is_abstract_record():
            yield from calls("call", scope.removesuffix("::"), cursor)
    elif kind in METHODS and owner is not None and owner.kind == CursorKind.CLASS_TEMPLATE:
        yield "member", name
    elif kind in METHODS and not cursor.is_static_method():
        moves = cursor.type.get_ref_qualifier() == RefQualifierKind.RVALUE
        yield from calls("const" if cursor.is_const_method() else "rvalue" if moves else "method", name, cursor)
    elif kind in METHODS or kind == CursorKind.FUNCTION_DECL:
        yield from calls("call", name, cursor)
    elif kind in TEMPLATES or kind == CursorKind.USING_DECLARATION:
        if owner is None:
            yield "name", name
        elif cursor.spelling.partition("<")[0] != owner.spelling:
            is_final = any(child.kind == CursorKind.CXX_FINAL_ATTR for child in owner.get_children())
            yield "final" if is_final else "member", name
    elif kind not in NAMELESS and not kind.is_attribute() and not kind.is_reference() and not kind.is_expression():
        sys.exit(f"{cursor.location}: there is no use yet for {name}, a {kind}")


def declarations(parent: Cursor, scope: str) -> Iterator[tuple[Cursor, Row]]:
    """The public declarations within a namespace, a class or an enumeration."""
    owner = None if parent.kind == CursorKind.NAMESPACE else parent
    for cursor in parent.get_children():
        is_type = cursor.kind in (*RECORDS, CursorKind.ENUM_DECL, CursorKind.CLASS_TEMPLATE)
        if cursor.kind == CursorKind.NAMESPACE:
            yield from declarations(cursor, f"{scope}{cursor.spelling}::")
        elif cursor.kind == CursorKind.FRIEND_DECL:
            # A function that is declared only as a friend is found through its arguments.
            for friend in cursor.get_children():
                if friend.kind == CursorKind.FUNCTION_DECL and parent.kind in RECORDS:
                    yield from ((friend, row) for row in calls("call", friend.spelling, friend))
        elif (cursor.access_specifier in (AccessSpecifier.PRIVATE, AccessSpecifier.PROTECTED)
              or cursor.availability == AvailabilityKind.NOT_AVAILABLE or (is_type and not cursor.is_definition())
              or cursor.semantic_parent != cursor.lexical_parent):
            continue
        elif is_type and cursor.is_anonymous():
            yield from declarations(cursor, scope)
        else:
            yield from ((cursor, row) for row in uses_of(cursor, scope, owner))
            if is_type:
                arguments = "<int>" if cursor.kind == CursorKind.CLASS_TEMPLATE else ""
                yield from declarations(cursor, f"{scope}{cursor.spelling}{arguments}::")


def macros(text: str) -> list[Row]:
    last = {name: directive for directive, name in MACRO.findall(text)}
    return [("macro", name) for name, directive in last.items() if directive == "define"]


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    paths = offering_paths(folder)
    rows: dict[str, list[Row]] = {path: [] for path in sorted(set(paths.values()))}
    for header, path in paths.items():
        rows[path] += macros((folder / header).read_text())
    for top in parse(folder, set(rows)).cursor.get_children():
        if top.kind == CursorKind.NAMESPACE and top.spelling == "tessera":
            for cursor, row in declarations(top, ""):
                rows[paths[str(Path(cursor.location.file.name).relative_to(folder))]].append(row)
    for path, found in rows.items():
        print(f"#include {path}", *("\t".join(row).rstrip() for row in dict.fromkeys(found)), sep="\n")


if __name__ == "__main__":
    main()
