"""Writes the specific procedures of a family: one for each form of f, and each kind of break point.

A specific only gathers its arguments into a job, and calls the family's worker, which is written by hand.
"""

import re
from dataclasses import dataclass, field, replace

from integrands import AREA, REAL, Form, Integrand
from layout import Argument, block, declarations, ford, indented, module, names, separated

ANY_KIND = "class(*), intent(in)"


def number(name: str, about: str, is_optional: bool = False) -> Argument:
    """A scalar of any type and kind."""
    return Argument(name, ANY_KIND, "", is_optional, about)


def option(name: str, about: str) -> Argument:
    return number(name, about, is_optional=True)


ABS_TOL = option("abs_tol", "the absolute tolerance; 0 by default")
REL_TOL = option("rel_tol", "the relative tolerance; 1e-10 by default, 1e-5 in real32 and 1e-22 in real128")
MAX_EVALUATIONS = option(
    "max_evaluations", "a hard cap on the calls of f; 1e6 by default, and 1e8 in several dimensions"
)
BREAK_POINTS = Argument("break_points", "real(real64), intent(in)", "(:)", True, "where f jumps, peaks or is singular")
STOP_FLAG = Argument(  # no intent, since the integrand sets it during the call
    "stop_flag",
    "integer(c_int), target",
    "",
    True,
    "an `integer(c_int), target` that f sets to non-zero to end the run",
)
RESOLUTION = option("resolution", "if positive, samples are no further apart, so no feature this wide is missed")
EXPLORE = option("explore", "if false, takes only the samples that the value needs, and all zeros is a success")
MORE = Argument(
    "more", "type(quadrec_more_options), intent(in)", "", True, "a [[quadrec_more_options]], for `progress` and `norm`"
)

# In the order in which `prepare` takes them.
USUAL = (ABS_TOL, REL_TOL, MAX_EVALUATIONS, BREAK_POINTS, STOP_FLAG, RESOLUTION, EXPLORE, MORE)
POINT_TYPES = ("real(real64)", "real(real32)", "integer(int32)", "integer(int64)")
LIMIT_FUNCTIONS = {"c_of": REAL, "d_of": REAL, "g_of": AREA, "h_of": AREA}


@dataclass(frozen=True)
class Family:
    worker: str  # a subroutine of the job, then of `arguments` or `passes`, then of the result
    integrand: Integrand | None
    arguments: tuple[Argument, ...]
    result: str = "quadrec_result"
    result_size: str = ""  # of an array of results
    options: tuple[Argument, ...] = USUAL
    defaults: str = "c_default_options"
    passes: str = ""
    stem: str = ""  # of its specifics' names, if the worker's name is not its own
    renamed: dict[str, str] = field(default_factory=dict)  # gives f another name
    # Two specifics must differ in a keyword that comes no earlier than the position that tells them apart. So
    # where p stands before another array, that array needs another name.
    renamed_with_p: dict[str, str] = field(default_factory=dict)
    is_threaded: bool = False  # threads call f, so it takes no stateful object
    is_pure: bool = False
    receiver: Argument | None = None  # of a type-bound procedure

    @property
    def forms(self) -> list[Form]:
        return self.integrand.forms if self.integrand else [Form.FUNCTION]

    @property
    def point_types(self) -> list[str]:
        """The first is the one that the worker takes."""
        kind = "real128" if self.integrand and self.integrand.kind == "real128" else "real64"
        return list(dict.fromkeys([f"real({kind})", *(POINT_TYPES if BREAK_POINTS in self.options else ())]))

    def name(self, form: Form) -> str:
        return f"{'pure_' * self.is_pure}{self.stem or self.worker}_{form.value}"

    def head(self, form: Form) -> tuple[Argument, ...]:
        """The arguments that give f."""
        f = self.integrand
        if f is None:
            return ()
        if form is Form.OBJECT:
            if self.is_pure or self.is_threaded:
                return (Argument("f", f"class({f.public_name('integrand')}), intent(in), target"),)
            return (Argument("f", f"class({f.root}), target"),)  # no intent, since a stateful object changes
        p = (replace(f.p, type=f.p.type + ", target"),) if form is Form.WITH_P else ()
        return (Argument("f", f"procedure({f.interface(form, self.is_pure)})"), *p)

    def signature(self, form: Form, point_type: str = "") -> list[Argument]:
        def adapted(a: Argument) -> Argument:
            if a.name in LIMIT_FUNCTIONS:
                return replace(a, type=f"procedure({LIMIT_FUNCTIONS[a.name].interface(form)})")
            if a == BREAK_POINTS:
                own = self.point_types[0]
                return replace(a, type=f"{point_type or own}, intent(in)", is_optional=point_type in ("", own))
            return a

        options = [a for a in self.options if not (self.is_pure and a in (STOP_FLAG, MORE))]
        receiver = [self.receiver] if self.receiver else []
        return [*receiver, *self.head(form), *map(adapted, [*self.arguments, *options])]


@dataclass(frozen=True)
class Generic:
    name: str
    about: str
    about_f: str
    gives: str
    families: tuple[Family, ...]
    explains_options: bool = False


def function(
    name: str, arguments: list[Argument], family: Family, body: list[str], prefix: str = "recursive"
) -> list[str]:
    size = f"({family.result_size})" if family.result_size else ""
    imports = ["import"] if prefix == "pure" else []
    lines = [*imports, *declarations(arguments), f"type({family.result}) :: r{size}", *body]
    return block(f"{prefix} function {name}({names(arguments)}) result(r)", lines, f"end function {name}")


def work(family: Family, form: Form, arguments: list[Argument], settings: tuple[str, ...] = ()) -> list[str]:
    """The body of a specific that makes the job."""
    given = [a.name for a in arguments]
    body = ["type(job), target :: work", "call begin(work)", *settings]
    if family.integrand:
        body.append(f"call attach_{family.integrand.name}_{form.value}(work, {names(family.head(form))})")
    elif "f" in given:  # not by a generic, since gfortran 16 takes the function for an object
        body.append(
            f"call attach_task_{'function' if arguments[0].type.startswith('procedure') else 'object'}(work, f)"
        )
    for name in (name for name in given if name in LIMIT_FUNCTIONS):
        body.append(f"if (present({name})) work%{name}{'_with_p' * (form is Form.WITH_P)} => {name}")
    if ABS_TOL in family.options:
        in_double = family.point_types[0] == "real(real64)"
        taken = [a.name for a in USUAL if a.name in given and (in_double or a != BREAK_POINTS)]
        actuals = [name if name == a.name else f"{name}={name}" for name, a in zip(taken, USUAL)]
        body.append(f"call prepare(work, {family.defaults}(), {', '.join(actuals)})")
    passes = family.passes or names(a for a in family.arguments if a.name not in LIMIT_FUNCTIONS)
    actuals = ["work", "self" if family.receiver else "", passes, "r=r"]
    return [*body, f"call {family.worker}({', '.join(filter(None, actuals))})"]


def relabelling(family: Family, form: Form) -> tuple[list[str], list[str]]:
    """The declarations and the body by which a pure specific calls the ordinary one."""
    ordinary, name = replace(family, is_pure=False), family.name(form)
    arguments = family.signature(form)

    def as_pure(a: Argument) -> Argument:
        if a.type.startswith("procedure"):
            return next(own for own in arguments if own.name == a.name)
        return a if "intent" in a.type else replace(a, type=a.type + ", intent(in)")

    in_order = [as_pure(a) for a in ordinary.signature(form)]
    holders = [
        line
        for type_, interface in ((f"{name}_as_written", ordinary.name(form)), (f"{name}_as_pure", f"{name}_interface"))
        for line in block(f"type :: {type_}", [f"procedure({interface}), pointer, nopass :: run"], f"end type {type_}")
    ]
    interface = block(
        "abstract interface", function(f"{name}_interface", in_order, family, [], "pure"), "end interface"
    )
    actuals = [a.name if a.name == b.name else f"{a.name}={a.name}" for a, b in zip(arguments, in_order)]
    body = [
        f"type({name}_as_written) :: written",
        f"type({name}_as_pure) :: relabelled",
        f"written%run => {ordinary.name(form)}",
        "relabelled = transfer(written, relabelled)",
        f"r = relabelled%run({', '.join(actuals)})",
    ]
    return interface + holders, body


def specifics(family: Family) -> dict[str, list[str]]:
    """By name."""
    found = {}
    prefix = "pure recursive" if family.is_pure else "recursive"
    own, *others = family.point_types
    for form in family.forms:
        name, arguments = family.name(form), family.signature(form)
        body = relabelling(family, form)[1] if family.is_pure else work(family, form, arguments)
        of_form = {name: function(name, arguments, family, body, prefix)}
        converted = names(arguments).replace("break_points", f"real(break_points, {own[5:-1]})")
        for point_type in others:
            other = f"{name}_{point_type.split('(')[1][:-1]}"
            of_form[other] = function(
                other, family.signature(form, point_type), family, [f"r = {name}({converted})"], prefix
            )
        for old, new in (family.renamed | (family.renamed_with_p if form is Form.WITH_P else {})).items():
            of_form = {key: [re.sub(rf"\b{old}\b", new, line) for line in lines] for key, lines in of_form.items()}
        found.update(of_form)
    return found


def comment(generic: Generic) -> list[str]:
    first = generic.families[0]
    items = [f"- `{first.renamed.get('f', 'f')}`: {generic.about_f}"] if generic.about_f else []
    if Form.WITH_P in first.forms:
        renamed = " and ".join(f"`{old}` is named `{new}`" for old, new in first.renamed_with_p.items())
        items.append(
            "- `p`, which may follow a procedure: an array of parameters, which that then takes after its variables"
            + (f". With it, {renamed}" if renamed else "")
        )
    own = {a.name: a for family in reversed(generic.families) for a in family.arguments}
    options = [a for a in first.options if not (first.is_pure and a in (STOP_FLAG, MORE))]
    listed = [*own.values(), *(a for a in options if generic.explains_options or a not in USUAL)]
    by_meaning: dict[tuple[str, bool], list[str]] = {}
    for a in listed:
        if a.about:
            by_meaning.setdefault((a.about, a.is_optional), []).append(f"`{a.name}`")
    items += [
        f"- {', '.join(group)}{' (optional)' * optional}: {about}" for (about, optional), group in by_meaning.items()
    ]
    usual = ", ".join(f"`{a.name}`" for a in options if a not in listed)
    if usual:
        items.append(f"- {usual} (optional): as in [[integrate]]")
    return ford(generic.about, *items, f"Result: {generic.gives}")


@dataclass(frozen=True)
class BoundType:
    """A type whose data and plain methods are in a parent that is written by hand."""

    name: str
    parent: str
    about: str
    methods: tuple[Generic, ...]


@dataclass(frozen=True)
class Part:
    """One generated module, quadrec_NAME_generics, and so one object file."""

    name: str
    about: str
    workers: tuple[str, ...]  # the modules that hold them, as a `use` names them after quadrec_
    generics: tuple[Generic, ...]
    types: tuple[BoundType, ...] = ()


SHARED_MODULES = ("bridges", "c_interface", "callbacks", "integrand_roots", "jobs", "numbers", "results")
PURITY = [
    "! A pure procedure may not point at its arguments, as a job does. So each pure specific calls the ordinary one",
    "! through a pointer that `transfer` has relabelled as pure. That is sound: with a pure f and no callback, the",
    "! call changes nothing but its own job.",
]


def names_in(generic: Generic) -> list[str]:
    """Objects come first. gfortran 16 tries the last first, and takes a dummy procedure for an object if it can."""
    names_ = [name for family in generic.families for name in specifics(family)]
    return sorted(names_, key=lambda name: "_object" not in name)


def part_module(part: Part) -> list[str]:
    specification = [["private", f"public :: {', '.join(item.name for item in part.types + part.generics)}"]]
    for type_ in part.types:
        bindings = []
        for method in type_.methods:
            listed = ", ".join(names_in(method))
            bindings += [f"procedure, private, non_overridable :: {listed}", *comment(method)]
            bindings.append(f"generic :: {method.name} => {listed}")
        opening = f"type, extends({type_.parent}) :: {type_.name}"
        specification.append([*ford(type_.about), opening, "contains", *indented(bindings), f"end type {type_.name}"])
    for generic in part.generics:
        members = [f"module procedure {', '.join(names_in(generic))}"]
        specification.append(
            comment(generic) + block(f"interface {generic.name}", members, f"end interface {generic.name}")
        )

    generics = [*(method for type_ in part.types for method in type_.methods), *part.generics]
    families = [family for generic in generics for family in generic.families]
    pure = [relabelling(family, form)[0] for family in families if family.is_pure for form in family.forms]
    specification += [PURITY, *pure] if pure else []
    uses = [
        ", intrinsic :: iso_c_binding, only: c_int",
        ", intrinsic :: iso_fortran_env, only: int32, int64, real32, real64, real128",
    ]
    return module(
        f"quadrec_{part.name}_generics",
        part.about,
        [*uses, *(f"quadrec_{name}" for name in (*SHARED_MODULES, *part.workers))],
        separated(specification),
        separated(lines for family in families for lines in specifics(family).values()),
    )
