#!/usr/bin/env python3
"""Fails if docs/reference.md lacks a public function of some language, or has a name that does not exist there."""

import ast
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from check_reference import ROOT, is_a_class, members_of, read_scopes, text_of
from fortran_module.comments import read_module


@dataclass
class Names:
    required: set[str]  # the functions
    allowed: set[str]  # also types, constants and methods, spelt as on the page


def cpp_and_c_names() -> tuple[Names, Names]:
    cpp, c = Names(set(), {"()"}), Names(set(), set())
    for scope in read_scopes():
        name = text_of(scope, "compoundname")
        names = cpp if name.split("::")[0] == "quadrec" else c
        if is_a_class(scope):
            names.allowed.add(name.removeprefix("quadrec::"))
        if scope.get("kind") == "class":
            names.required.add(name.removeprefix("quadrec::"))
        for member in members_of(scope):
            own = text_of(member, "name")
            names.allowed.add(f".{own}" if is_a_class(scope) else own)
            names.allowed.update(text_of(value, "name") for value in member.findall("enumvalue"))
            if member.get("kind") == "function" and not is_a_class(scope):
                names.required.add(own)
    return cpp, c


def fortran_names() -> Names:
    folder = ROOT / "bindings/fortran"
    modules = dict(read_module(path, folder) for path in folder.rglob("*.f90"))
    exported: set[str] = set()
    for use in modules["quadrec"].uses:
        source, _, only = use.partition(", only: ")
        exported.update([item.split("=>")[0].strip() for item in only.split(",")] if only else modules[source].public)
    methods = {
        f"%{name}" for module in modules.values() for type_ in module.entities.values() for name in type_.members
    }
    # The module gives its prefix to types and constants, and not to the functions that integrate.
    return Names({name for name in exported if not name.startswith("quadrec_")}, exported | methods)


def python_names() -> Names:
    nodes = [node for path in ROOT.glob("bindings/python/quadrec/*.py") for node in ast.parse(path.read_text()).body]
    assigned = {ast.unparse(node.targets[0]): node.value for node in nodes if isinstance(node, ast.Assign)}
    exported = set(ast.literal_eval(assigned["__all__"]))
    classes = [node for node in nodes if isinstance(node, ast.ClassDef) and node.name in exported]
    parts = [part for class_ in classes for part in ast.walk(class_)]
    methods = {f".{part.name}" for part in parts if isinstance(part, ast.FunctionDef)}
    fields = {f".{part.attr}" for part in parts if isinstance(part, ast.Attribute) and isinstance(part.ctx, ast.Store)}
    return Names(exported - {class_.name for class_ in classes}, exported | methods | fields | {"()", "__version__"})


def page_faults() -> Iterator[str]:
    rows = [line.split("|")[2:-1] for line in (ROOT / "docs/reference.md").read_text().splitlines() if line[:1] == "|"]
    for column, names in enumerate([*cpp_and_c_names(), fortran_names(), python_names()]):
        language = rows[0][column].strip()
        listed = {name for row in rows for name in re.findall(r"`([^`]+)`", row[column])}
        yield from (f"docs/reference.md lacks {name}, of {language}" for name in sorted(names.required - listed))
        yield from (f"docs/reference.md has {name}, which {language} lacks" for name in sorted(listed - names.allowed))


if __name__ == "__main__":
    sys.exit("\n".join(page_faults()) or 0)
