"""Writes bindings/fortran/generated. --check fails if that is out of date, or a public name has no FORD comment."""

import argparse
import sys
from pathlib import Path

import integrands
import released
from comments import uncommented_names
from families import PARTS
from layout import file_text
from signatures import part_module

SOURCES = Path(__file__).resolve().parents[2] / "bindings" / "fortran"


def files() -> dict[Path, str]:
    lines = {
        "roots.f90": integrands.roots(),
        "integrands.inc": integrands.specification(),
        "default_progress.inc": integrands.default_progress(),
        "bridges.f90": integrands.bridges(),
        **{f"{part.name}_generics.f90": part_module(part) for part in PARTS},
        **{f"released/{module}.inc": released.procedures(module) for module in released.BY_MODULE},
    }
    return {SOURCES / "generated" / name: file_text(text) for name, text in lines.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing")
    is_a_check = parser.parse_args().check
    if released.digest() != released.DIGEST:
        print("A released procedure would change its arguments. Keep the old ones in released.py.")
        return 1
    wanted = files()
    found = {path: path.read_text() for path in (SOURCES / "generated").rglob("*") if path.is_file()}
    stale = [path for path in sorted({*wanted, *found}) if wanted.get(path) != found.get(path)]
    if is_a_check:
        faults = [f"{path} is out of date: run `python3 tools/fortran_module`" for path in stale]
        faults += [f"{name} has no FORD comment" for name in uncommented_names(SOURCES)]
        print("\n".join(faults) or "The generated files are current, and every public name has a comment.")
        return 1 if faults else 0
    for path in stale:
        if path in wanted:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(wanted[path], newline="\n")
        else:
            path.unlink()
    return 0


if __name__ == "__main__":
    sys.exit(main())
