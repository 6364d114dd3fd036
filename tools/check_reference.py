#!/usr/bin/env python3
"""Fails if a public C++ or C name lacks its Doxygen comment, or a part of it. Needs doxygen."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, parse

ROOT = Path(__file__).resolve().parent.parent

# Doxygen's own warnings pass over enumerators and files without a comment, so it only lists the names here.
DOXYFILE = """
INPUT = cpp/include/quadrec bindings/c/include/quadrec
EXCLUDE_SYMBOLS = quadrec::detail quadrec::detail::*
EXTRACT_ALL = YES
EXTRACT_STATIC = YES
GENERATE_HTML = NO
GENERATE_LATEX = NO
GENERATE_XML = YES
AUTOLINK_SUPPORT = NO
QUIET = YES
WARN_IF_INCOMPLETE_DOC = NO
WARN_AS_ERROR = FAIL_ON_WARNINGS
"""


def read_scopes() -> list[Element]:
    """The headers, the namespace and the public classes, as Doxygen describes them."""
    with tempfile.TemporaryDirectory() as folder:
        settings = f"{DOXYFILE}OUTPUT_DIRECTORY = {folder}\n"
        if subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT).returncode != 0:
            sys.exit("Doxygen has refused a comment")
        scopes = [scope for file in sorted(Path(folder).glob("xml/*.xml")) for scope in parse(file).iter("compounddef")]
    return [scope for scope in scopes if scope.get("prot", "public") == "public"]


def is_a_class(scope: Element) -> bool:
    return scope.get("kind") in ("class", "struct", "union")


def members_of(scope: Element) -> list[Element]:
    return [member for member in scope.iter("memberdef") if member.get("prot") == "public"]


def text_of(element: Element, *paths: str) -> str:
    return " ".join("".join(part.itertext()) for path in paths for part in element.findall(path)).strip()


def comment_on(element: Element) -> str:
    return text_of(element, "briefdescription", "detaileddescription")


def function_faults(function: Element, is_a_method: bool) -> Iterator[str]:
    # An editor shows an argument's text only if it has a @param to itself.
    items = function.findall("detaileddescription//parameterlist[@kind='param']/parameteritem")
    described = [text_of(item, ".//parametername") for item in items if text_of(item, "parameterdescription")]
    for argument in function.findall("param/declname"):
        if argument.text not in described:
            yield f"has no @param of its own for {argument.text}"
    gives_a_result = text_of(function, "type").split()[-1:] not in ([], ["void"])
    if gives_a_result and not text_of(function, "detaileddescription//simplesect[@kind='return']"):
        yield "has no @return"
    if not is_a_method and "thread" not in comment_on(function).lower():
        yield "does not say whether it is safe from threads"


def comment_faults(scopes: list[Element]) -> Iterator[str]:
    def at(element: Element, name: str) -> str:
        location = element.find("location")
        assert location is not None
        return f"{location.get('file')}:{location.get('line')}: {name}"

    for scope in scopes:
        if is_a_class(scope) and not comment_on(scope):
            yield f"{at(scope, text_of(scope, 'compoundname'))} has no comment"
        if scope.get("kind") == "class" and "thread" not in comment_on(scope).lower():
            yield f"{at(scope, text_of(scope, 'compoundname'))} does not say whether it is safe from threads"
        for member in members_of(scope):
            name = text_of(member, "name")
            if (
                member.get("kind") == "typedef"
                and text_of(member, "type") == f"struct {name}"
                and any(text_of(other, "compoundname") == name for other in scopes)
            ):
                continue  # in "typedef struct x {...} x", the comment goes to the struct
            if not comment_on(member):
                yield f"{at(member, name)} has no comment"
            elif member.get("kind") == "function":
                yield from (f"{at(member, name)} {fault}" for fault in function_faults(member, is_a_class(scope)))
            for value in member.findall("enumvalue"):
                if not comment_on(value):
                    yield f"{at(member, text_of(value, 'name'))} has no comment"


if __name__ == "__main__":
    sys.exit("\n".join(comment_faults(read_scopes())) or 0)
