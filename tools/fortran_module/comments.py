"""Finds the public names of module quadrec that lack a FORD comment, and likewise their components and bindings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Entity:
    has_comment: bool
    parent: str = ""
    members: dict[str, bool] = field(default_factory=dict)  # of a type: whether each public one has a comment


@dataclass
class Module:
    entities: dict[str, Entity] = field(default_factory=dict)
    public: list[str] = field(default_factory=list)  # those that it names as such
    is_private: bool = False  # by default
    uses: list[str] = field(default_factory=list)


def lines_of(path: Path, folder: Path) -> Iterator[str]:
    for line in re.sub(r"&\n *", "", path.read_text()).splitlines():
        included = re.fullmatch(r" *include '(.*)'", line)
        yield from lines_of(folder / included[1], folder) if included else [line.strip()]


def statements(path: Path, folder: Path) -> Iterator[tuple[str, bool]]:
    """Each with whether `!>` comes before it or `!!` after it."""
    follows_comment = False
    for line in lines_of(path, folder):
        code = line.split("!")[0].strip()
        if code:
            yield code, follows_comment or bool(re.search(r"!! *\S", line))
        follows_comment = line.startswith("!>")


def declared(code: str) -> list[str]:
    entities = code.split("::", 1)[1]
    if code.startswith("generic"):
        return [entities.split("=>")[0].strip()]
    while re.search(r"\([^()]*\)", entities):
        entities = re.sub(r"\([^()]*\)", "", entities)
    return [entity.split("=")[0].strip() for entity in entities.split(",")]


def read_module(path: Path, folder: Path) -> tuple[str, Module]:
    name, module = "", Module()
    type_, hides_members = None, False
    for code, has_comment in statements(path, folder):
        attributes = code.split("::")[0]
        procedure = re.match(r"(?!end )(?:[^=]* )?(?:function|subroutine|interface) (\w+)", code)
        if type_ is not None:
            if code.startswith("end type"):
                type_ = None
            elif code in ("private", "contains"):
                hides_members = code == "private"
            elif not hides_members and "private" not in attributes:
                type_.members.update(dict.fromkeys(declared(code), has_comment))
        elif opening := re.fullmatch(r"module (\w+)", code):
            name = opening[1]
        elif code.startswith("use "):
            module.uses.append(code[4:])
        elif code == "private":
            module.is_private = True
        elif procedure:
            module.entities.setdefault(procedure[1], Entity(has_comment))
        elif "::" in code and not code.startswith("use"):
            if re.search(r"\bpublic\b", attributes):
                module.public += declared(code)
            if re.match(r"type *(,|::)", code):
                parent = re.search(r"extends\((\w+)\)", code)
                type_, hides_members = Entity(has_comment, parent[1] if parent else ""), False
                module.entities[declared(code)[0]] = type_
            elif "parameter" in attributes:
                module.entities.update({constant: Entity(has_comment) for constant in declared(code)})
    return name, module


def uncommented_names(folder: Path) -> list[str]:
    modules = dict(read_module(path, folder) for path in folder.rglob("*.f90"))
    types = {name: entity for module in modules.values() for name, entity in module.entities.items() if entity.members}
    missing = []
    for use in modules["quadrec"].uses:
        source, _, only = use.partition(", only: ")
        module = modules[source]
        if not only and not module.is_private:
            raise ValueError(f"module quadrec would export every name that {source} knows")
        for name in [item.split("=>")[-1].strip() for item in only.split(",")] if only else module.public:
            entity = module.entities.get(name)
            if entity is None or not entity.has_comment:
                missing.append(name)
            while entity is not None:
                missing += [f"{name}%{member}" for member, has_comment in entity.members.items() if not has_comment]
                entity = types.get(entity.parent)
    return missing
