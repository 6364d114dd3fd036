"""The kinds of integrand. For each, writes its interfaces and types, and the bridges by which C calls it."""

from dataclasses import dataclass, replace
from enum import Enum

from layout import Argument, block, declarations, ford, indented, module, names, separated


class Form(Enum):
    """How a user gives f."""

    FUNCTION = "function"
    WITH_P = "with_p"
    OBJECT = "object"


def real(name: str, dimensions: str = "", intent: str = "in", kind: str = "real64") -> Argument:
    return Argument(name, f"real({kind}), intent({intent})", dimensions)


def by_value(type_: str, *entities: str) -> tuple[Argument, ...]:
    return tuple(Argument(name, f"{type_}, value") for name in entities)


def c_array(name: str, dimensions: str, intent: str = "in") -> Argument:
    return real(name, dimensions, intent, "c_double")


@dataclass(frozen=True)
class Integrand:
    name: str
    pattern: str  # of its public names: quadrec_, then this with `function` or `integrand` filled in
    about: str
    inputs: tuple[Argument, ...]
    result: str | Argument  # a function's type, or what a subroutine fills
    c_arguments: tuple[Argument, ...]  # in C's order; the void pointer follows
    c_result: str = ""  # the bridge is a subroutine if this is empty
    stores: str = "y"  # what the bridge assigns a function's value to
    kind: str = "real64"  # of x and p
    object_of: "Integrand | None" = None  # whose objects it takes, with its inputs as one array
    has_pure_form: bool = False
    is_a_family: bool = False  # p comes from C, so the only procedure is the one with p

    def public_name(self, noun: str, prefix: str = "") -> str:
        return "quadrec_" + prefix + self.pattern.format(noun)

    def interface(self, form: Form, is_pure: bool = False) -> str:
        pattern = self.pattern.replace("family_", "")
        with_p = "_with_p" * (form is Form.WITH_P or self.is_a_family)
        return "quadrec_" + "pure_" * is_pure + pattern.format("function") + with_p

    @property
    def forms(self) -> list[Form]:
        return [form for form in Form if not (self.is_a_family and form is Form.WITH_P)]

    @property
    def owner(self) -> "Integrand":
        return self.object_of or self

    @property
    def root(self) -> str:
        return f"any_{self.owner.name}_integrand"

    @property
    def p(self) -> Argument:
        return real("p", "(:)", kind=self.kind)

    @property
    def outputs(self) -> tuple[Argument, ...]:
        return (self.result,) if isinstance(self.result, Argument) else ()


DOUBLE, SIZE, REAL64, COMPLEX64 = "real(c_double)", "integer(c_size_t)", "real(real64)", "complex(real64)"
X, XS, YS, P = real("x"), real("x", "(:)"), real("y", "(:)", "out"), real("p", "(:)")
C_X, C_COUNT = by_value(DOUBLE, "x"), by_value(SIZE, "count")
C_POINT = (c_array("x", "(dimensions)"), *by_value(SIZE, "dimensions"))
C_VALUES = (c_array("y", "(count)", "out"), *C_COUNT)
C_COMPLEX = Argument("y", "complex(c_double_complex), intent(out)")
C_PARTS = (replace(C_COMPLEX, dimensions="(count/2)"), *C_COUNT)
C_MEMBER = (*C_X, c_array("p", "(count)"), *C_COUNT)

REAL = Integrand("real", "{}", "a real f(x)", (X,), REAL64, C_X, DOUBLE, has_pure_form=True)
SINGLE = Integrand(
    "single",
    "single_{}",
    "f(x) in single precision",
    (real("x", kind="real32"),),
    "real(real32)",
    by_value("real(c_float)", "x"),
    "real(c_float)",
    kind="real32",
)
QUAD = Integrand(
    "quad",
    "quad_{}",
    "f(x) in quadruple precision",
    (real("x", kind="real128"),),
    "real(real128)",
    by_value("type(c_ptr)", "x_address", "y_address"),
    kind="real128",
)
COMPLEX = Integrand(
    "complex", "complex_{}", "a complex f of a real x", (X,), COMPLEX64, C_X + C_PARTS, "", "y(1)", has_pure_form=True
)
VECTOR = Integrand("vector", "vector_{}", "a vector f, whose components at x go in y", (X,), YS, C_X + C_VALUES)
BATCH = Integrand(
    "batch", "batch_{}", "f at many points, as y(i) = f(x(i))", (XS,), YS, (c_array("x", "(count)"), *C_VALUES)
)
ND = Integrand(
    "nd", "{}_nd", "a real f of a point x, which has an element for each dimension", (XS,), REAL64, C_POINT, DOUBLE
)
AREA = Integrand(
    "area", "{}_2d", "a real f(x, y)", (X, real("y")), REAL64, by_value(DOUBLE, "x", "y"), DOUBLE, "value", object_of=ND
)
VOLUME = Integrand(
    "volume",
    "{}_3d",
    "a real f(x, y, z)",
    (X, real("y"), real("z")),
    REAL64,
    by_value(DOUBLE, "x", "y", "z"),
    DOUBLE,
    "value",
    object_of=ND,
)
BATCH_ND = Integrand(
    "batch_nd",
    "batch_{}_nd",
    "f at many points, as y(i) = f(x(:, i))",
    (real("x", "(:, :)"),),
    YS,
    (c_array("x", "(dimensions, count)"), *C_POINT[1:], *C_VALUES),
)
COMPLEX_ND = Integrand(
    "complex_nd", "complex_{}_nd", "a complex f of a real point x", (XS,), COMPLEX64, C_POINT + C_PARTS, "", "y(1)"
)
VECTOR_ND = Integrand(
    "vector_nd", "vector_{}_nd", "a vector f, whose components at the point x go in y", (XS,), YS, C_POINT + C_VALUES
)
PLANE = Integrand(
    "plane",
    "plane_{}",
    "a complex f of a complex z",
    (Argument("z", "complex(real64), intent(in)"),),
    COMPLEX64,
    (Argument("z", "complex(c_double_complex), intent(in)"), C_COMPLEX),
)
FAMILY = Integrand("family", "family_{}", "a real f(x, p)", (X, P), REAL64, C_MEMBER, DOUBLE, is_a_family=True)
COMPLEX_FAMILY = Integrand(
    "complex_family",
    "complex_family_{}",
    "a complex f(x, p)",
    (X, P),
    COMPLEX64,
    (*C_MEMBER, C_COMPLEX),
    is_a_family=True,
)

ALL = [REAL, SINGLE, QUAD, COMPLEX, VECTOR, BATCH, ND, AREA, VOLUME, BATCH_ND, COMPLEX_ND, VECTOR_ND, PLANE]
ALL += [FAMILY, COMPLEX_FAMILY]
WITH_OBJECTS = [f for f in ALL if f.object_of is None]
PROGRESS = (Argument("calls", "integer(int64), intent(in)"), real("value"), real("error"))


def interface_body(f: Integrand, name: str, inputs: tuple[Argument, ...], prefix: str = "") -> list[str]:
    arguments = inputs + f.outputs
    kind = "subroutine" if f.outputs else "function"
    opening = f"{prefix}{'' if f.outputs else f'{f.result} '}{kind} {name}({names(arguments)})"
    return block(opening, ["import", *declarations(arguments)], f"end {kind} {name}")


def procedure_interfaces(f: Integrand) -> dict[str, list[str]]:
    """By name."""
    interfaces = {}
    for is_pure in [False, True] if f.has_pure_form else [False]:
        for form, extra in ((Form.FUNCTION, ()), (Form.WITH_P, (f.p,))):
            name = f.interface(form, is_pure)
            comment = ford(
                f"A {'pure ' * is_pure}procedure that gives {f.about}." + " It takes parameters in `p`." * len(extra)
            )
            interfaces[name] = comment + interface_body(f, name, f.inputs + extra, "pure " * is_pure)
    return interfaces


def object_types(f: Integrand) -> list[list[str]]:
    plain, stateful = f.public_name("integrand"), f.public_name("integrand", "stateful_")
    call = f"`evaluate(self, {names(f.inputs + f.outputs)})`"
    return [
        [
            *ford(f"Extend it to give {f.about}, with data of your own."),
            f"type, abstract, extends({f.root}), public :: {plain}",
            "contains",
            *indented(ford(f"{call}: gives f. `self` is `intent(in)`.")),
            f"  procedure({f.name}_evaluation), deferred :: evaluate",
            f"end type {plain}",
        ],
        [
            *ford(f"Like [[{plain}]], for an object that changes as it is called, or that watches the run."),
            f"type, abstract, extends({f.root}), public :: {stateful}",
            "contains",
            *indented(ford(f"{call}: gives f. `self` is `intent(inout)`.")),
            f"  procedure(stateful_{f.name}_evaluation), deferred :: evaluate",
            *indented(ford("`progress(self, calls, value, error)`: override it to act as a [[quadrec_monitor]].")),
            f"  procedure :: progress => {f.name}_goes_on",
            f"end type {stateful}",
        ],
    ]


def self_of(f: Integrand, is_stateful: bool) -> Argument:
    type_ = f.public_name("integrand", "stateful_" * is_stateful)
    return Argument("self", f"class({type_}), intent({'inout' if is_stateful else 'in'})")


def roots() -> list[str]:
    types = [[f"type, abstract :: {f.root}", f"end type {f.root}"] for f in WITH_OBJECTS]
    about = (
        "A parent for each kind of integrand, so that one specific procedure takes its plain and its stateful objects."
    )
    return module("quadrec_integrand_roots", about, [], ["", *separated(types)], [])


def specification() -> list[str]:
    """The types and interfaces of module quadrec_callbacks."""
    procedures = {name: body for f in ALL if not f.is_a_family for name, body in procedure_interfaces(f).items()}
    evaluations = [
        interface_body(f, f"{'stateful_' * is_stateful}{f.name}_evaluation", (self_of(f, is_stateful), *f.inputs))
        for f in WITH_OBJECTS
        for is_stateful in (False, True)
    ]
    types = [lines for f in WITH_OBJECTS for lines in object_types(f)]
    interfaces = block("abstract interface", separated([*procedures.values(), *evaluations]), "end interface")
    return indented(separated([[f"public :: {', '.join(procedures)}"], *types, interfaces]))


def default_progress() -> list[str]:
    def goes_on(f: Integrand) -> list[str]:
        arguments = (self_of(f, True), *PROGRESS)
        body = [
            *declarations(arguments),
            "associate (unused_self => self, unused_calls => calls, unused_value => value, unused_error => error)",
            "end associate",
            "goes_on = .true.",
        ]
        name = f"{f.name}_goes_on"
        return block(
            f"recursive logical function {name}({names(arguments)}) result(goes_on)", body, f"end function {name}"
        )

    return indented(separated(map(goes_on, WITH_OBJECTS)))


def bridge(f: Integrand, way: str) -> list[str]:
    """`way` is a form's name, or `stateful`."""
    inputs = names(f.inputs)
    if way in ("object", "stateful"):
        callee = f"work%{f.owner.name}_{way}%evaluate"
        inputs = f"[{inputs}]" if f.object_of else inputs
    else:
        callee = f"work%{f.name}_{way}"
        inputs += f", work%p_{f.kind}" * (way == "with_p")
    arguments = f.c_arguments + by_value("type(c_ptr)", "data")
    scalars_first = sorted(arguments, key=lambda a: bool(a.dimensions))  # they are the sizes of the arrays
    body = [*declarations(scalars_first), "type(callback), pointer :: work"]
    if f is QUAD:  # real128 is not interoperable, so it comes by address
        body += ["real(real128), pointer :: x, y", "call c_f_pointer(x_address, x)", "call c_f_pointer(y_address, y)"]
    body += [
        "work => callback_at(data)",
        f"call {callee}({inputs}, y)" if f.outputs else f"{f.stores} = {callee}({inputs})",
    ]
    name = f"call_{f.name}_{way}"
    head = f"{name}({names(arguments)})"
    if f.c_result:
        opening = f"recursive {f.c_result} function {head} result({f.stores}) bind(c, name='')"
        return block(opening, body, f"end function {name}")
    return block(f"recursive subroutine {head} bind(c, name='')", body, f"end subroutine {name}")


def attachment(f: Integrand, form: Form) -> list[str]:
    def choose(owner: str, way: str) -> list[str]:
        return [f"work%{owner}_{way} => f", f"work%bridge = c_funloc(call_{f.name}_{way})"]

    arguments = [Argument("work", "class(callback), intent(inout)")]
    if form is Form.OBJECT:
        arguments.append(Argument("f", f"class({f.root}), target"))
        body = [
            "select type (f)",
            f"class is ({f.owner.public_name('integrand')})",
            *indented(choose(f.owner.name, "object")),
            f"class is ({f.owner.public_name('integrand', 'stateful_')})",
            *indented([*choose(f.owner.name, "stateful"), f"work%stateful_kind = {WITH_OBJECTS.index(f.owner) + 1}"]),
            "end select",
        ]
    else:
        arguments.append(Argument("f", f"procedure({f.interface(form)})"))
        body = choose(f.name, form.value)
    if form is Form.WITH_P:
        arguments.append(replace(f.p, type=f.p.type + ", target"))
        body.append(f"work%p_{f.kind} => p")
    name = f"attach_{f.name}_{form.value}"
    return block(
        f"recursive subroutine {name}({names(arguments)})", declarations(arguments) + body, f"end subroutine {name}"
    )


def bridges() -> list[str]:
    components = [
        "type(c_funptr) :: bridge  ! what C calls",
        "integer :: stateful_kind  ! which stateful pointer is set, from 1; 0 for none",
    ]
    components += [f"real({kind}), pointer :: p_{kind}(:)" for kind in sorted({f.kind for f in ALL})]
    for f in ALL:
        components += [
            f"procedure({f.interface(form)}), pointer, nopass :: {f.name}_{form.value}"
            for form in f.forms
            if form is not Form.OBJECT
        ]
    asks = ["goes_on = .true."]
    for kind, f in enumerate(WITH_OBJECTS, 1):
        stateful = f"{f.name}_stateful"
        components.append(f"class({f.public_name('integrand')}), pointer :: {f.name}_object")
        components.append(f"class({f.public_name('integrand', 'stateful_')}), pointer :: {stateful}")
        asks.append(f"if (work%stateful_kind == {kind}) goes_on = work%{stateful}%progress({names(PROGRESS)})")
    object_goes_on = block(
        f"recursive logical function object_goes_on(work, {names(PROGRESS)}) result(goes_on)",
        ["type(callback), intent(inout) :: work", *declarations(PROGRESS), *asks],
        "end function object_goes_on",
    )
    callback_at = block(
        "recursive function callback_at(data) result(work)",
        ["type(c_ptr), value :: data", "type(callback), pointer :: work", "call c_f_pointer(data, work)"],
        "end function callback_at",
    )
    procedures = [callback_at, object_goes_on]
    for f in ALL:
        procedures += [attachment(f, form) for form in f.forms]
        procedures += [bridge(f, way) for way in [*(form.value for form in f.forms), "stateful"]]
    uses = [", intrinsic :: iso_c_binding", ", intrinsic :: iso_fortran_env, only: int64, real32, real64, real128"]
    return module(
        "quadrec_bridges",
        "How C calls an integrand. An `attach` points a callback at it, and picks the bridge that reads that pointer.",
        [*uses, "quadrec_callbacks", "quadrec_integrand_roots"],
        ["private :: callback_at", "", *block("type :: callback", components, "end type callback")],
        separated(procedures),
    )
