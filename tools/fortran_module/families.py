"""The public functions of module quadrec. To add one, write its worker in bindings/fortran, and list it here."""

from dataclasses import replace

import integrands as f
from layout import Argument, names
from signatures import (
    ABS_TOL,
    MAX_EVALUATIONS,
    REL_TOL,
    STOP_FLAG,
    USUAL,
    BoundType,
    Family,
    Generic,
    Part,
    number,
    option,
)


def array(name: str, about: str, type_: str = "real(real64)", dimensions: str = "(:)") -> Argument:
    return Argument(name, f"{type_}, intent(in)", dimensions, about=about)


def weight(type_: str, dimensions: str = "") -> Argument:
    about = "a [[quadrec_cosine]], [[quadrec_sine]], [[quadrec_fourier]] or [[quadrec_end_powers]]"
    return array("weight", about, type_, dimensions)


COMPLEX_RESULT, VECTOR_RESULT = "quadrec_complex_result", "quadrec_components_result"
RESULT = "a [[quadrec_result]]."
REAL_OR_COMPLEX_RESULT = "a [[quadrec_result]], or for a complex f a [[quadrec_complex_result]]."
REAL_F = "a [[quadrec_function]], or an object that extends [[quadrec_integrand]] or its stateful form"
REAL_OR_COMPLEX_F = (
    "a real or complex function of a `real(real64), intent(in)`, or an object that extends [[quadrec_integrand]], "
    "[[quadrec_complex_integrand]] or their stateful forms"
)


def procedure_or_object(integrand: f.Integrand) -> str:
    function, type_ = integrand.interface(f.Form.FUNCTION), integrand.owner.public_name("integrand")
    return f"a [[{function}]], or an object that extends [[{type_}]] or its stateful form"


LIMITS = tuple(number(name, "the limits: reals or integers, in either order, and perhaps infinite") for name in "ab")
N = number("n", "the number of components")
PROGRESS = Argument("progress", "procedure(quadrec_progress)", "", True, "a [[quadrec_progress]], which can cancel")

# One dimension

PLAIN = Family("over_interval", f.REAL, LIMITS)
IN_COMPLEX = Family("in_complex", f.COMPLEX, LIMITS, COMPLEX_RESULT)
IN_SINGLE = Family("in_single", f.SINGLE, LIMITS, defaults="c_default_float_options")
IN_QUAD = Family(
    "in_quad", f.QUAD, LIMITS, "quadrec_quad_result", defaults="c_default_quad_options", passes="a, b, break_points"
)
BATCH_SIZE = option(
    "batch_size",
    "if above 1, points that may soon be needed are sampled ahead, so that there are fewer batches, of up to about "
    "this size; 0 by default",
)
IN_BATCHES = Family("in_batches", f.BATCH, LIMITS, options=(*USUAL, BATCH_SIZE), passes="a, b, batch_size")
BY_LOGARITHM = Family("by_logarithm", f.REAL, tuple(number(name, "the limits, with a <= b") for name in "ab"))
BY_BISECTION = Family(
    "by_bisection",
    f.REAL,
    (
        *(number(name, "the limits, which must be finite") for name in "ab"),
        option("order", "the points of the rule; 10 by default"),
        replace(ABS_TOL, about="the absolute tolerance; given alone, it turns the relative test off"),
        replace(REL_TOL, about="the relative tolerance; 1e-10 by default"),
        option("max_depth", "the most bisections of one interval; 2200 by default"),
        option("min_depth", "the fewest; 1 by default"),
        replace(MAX_EVALUATIONS, about="a hard cap on the calls of f; 5e7 by default"),
        STOP_FLAG,
    ),
    "quadrec_recursive_result",
    options=(),
)

INTERVAL = Part(
    "interval",
    "Integrals in one dimension.",
    ("logarithmic", "one_dimension", "other_types"),
    (
        Generic(
            "integrate",
            "The integral of f from a to b. It finds singularities, jumps and peaks by itself, and succeeds only when "
            "its error is within `max(abs_tol, rel_tol*abs(value))`. It may be nested, and called from threads.",
            "a function of one `intent(in)` real of kind real32, real64 or real128, or a complex one of a "
            "real64; or an "
            "object that extends [[quadrec_integrand]] or one of its like",
            "a [[quadrec_result]], or by the type of f a [[quadrec_complex_result]] or a [[quadrec_quad_result]].",
            (PLAIN, IN_COMPLEX, IN_SINGLE, IN_QUAD),
            explains_options=True,
        ),
        Generic(
            "integrate_pure",
            "[[integrate]] as a pure function, for `pure` and `elemental` procedures and for `do concurrent`.",
            "a pure function, real or complex, of a real64; or an object that extends [[quadrec_integrand]] or "
            "[[quadrec_complex_integrand]]. Declare its `evaluate` pure, for the compiler cannot check that here",
            REAL_OR_COMPLEX_RESULT,
            (replace(PLAIN, is_pure=True), replace(IN_COMPLEX, is_pure=True)),
        ),
        Generic(
            "integrate_batch",
            "[[integrate]] for an f that takes many points at once, and so can use SIMD or threads. The result "
            "is the same.",
            procedure_or_object(f.BATCH),
            RESULT,
            (IN_BATCHES,),
        ),
        Generic(
            "integrate_log",
            "The logarithm of the integral of exp(f), for an integrand that overflows or underflows.",
            REAL_F + ". It may give minus infinity",
            "a [[quadrec_result]]. Its error, like both tolerances, is that of the logarithm.",
            (BY_LOGARITHM,),
        ),
        Generic(
            "integrate_recursive",
            "The integral of f by the paper's recursive bisection, with a Gauss-Legendre rule. It reports no progress.",
            REAL_F,
            "a [[quadrec_recursive_result]].",
            (BY_BISECTION,),
        ),
    ),
)

# Weights and poles

POLE = number("c", "the pole, or a real64 array of poles, which share their samples")
WEIGH = Family("weigh", f.REAL, (weight("class(real_weight)"), *LIMITS))
BY_FOURIER = Family("weigh_by_fourier", f.REAL, (weight("type(quadrec_fourier)"), *LIMITS), COMPLEX_RESULT)
BY_COSINES, BY_SINES, BY_FOURIERS, BY_BESSELS = (
    Family(f"weigh_by_{name}", f.REAL, (weight(type_, "(:)"), *LIMITS), result, "size(weight)")
    for name, type_, result in (
        ("cosines", "type(quadrec_cosine)", "quadrec_result"),
        ("sines", "type(quadrec_sine)", "quadrec_result"),
        ("fouriers", "type(quadrec_fourier)", COMPLEX_RESULT),
        ("bessels", "class(bessel_weight)", "quadrec_result"),
    )
)
ANY_WEIGHT = replace(
    WEIGH.arguments[0],
    about="a [[quadrec_cosine]], [[quadrec_sine]], [[quadrec_fourier]], [[quadrec_bessel_j]] or "
    "[[quadrec_spherical_bessel]], or an array of one of those, which share their samples; or a [[quadrec_end_powers]]",
)
WEIGHTS = (replace(WEIGH, arguments=(ANY_WEIGHT, *LIMITS)), BY_FOURIER, BY_COSINES, BY_SINES, BY_FOURIERS, BY_BESSELS)
AT_POLE = Family("at_pole", f.REAL, (*LIMITS, POLE))
AT_POLES = Family("at_poles", f.REAL, (*LIMITS, array("c", "")), result_size="size(c)")
HILBERT_AT = Family("hilbert_at", f.REAL, (number("y", "the point, which is finite"),))
DISPERSION = (
    number("omega", "the frequency, which is not negative"),
    option("n_infinity", "n at infinite frequency; 1 by default"),
)
N_AT, K_AT = (Family(worker, f.REAL, DISPERSION) for worker in ("n_at", "k_at"))


def for_complex(family: Family) -> Family:
    return replace(family, worker=f"complex_{family.worker}", integrand=f.COMPLEX, result=COMPLEX_RESULT)


WEIGHT = Part(
    "weight",
    "Integrals against a weight or a pole.",
    (
        "transforms",
        "weighted",
        "weighted_complex, only: " + ", ".join(f"complex_{one.worker} => {one.worker}" for one in (*WEIGHTS, AT_POLES)),
    ),
    (
        Generic(
            "integrate_weighted",
            "The integral of f times a weight, whose waves or singular ends then cost no calls of f.",
            REAL_OR_COMPLEX_F,
            "a [[quadrec_result]] for each weight; a [[quadrec_complex_result]] if f or the weight is complex.",
            (*WEIGHTS, *map(for_complex, WEIGHTS)),
        ),
        Generic(
            "principal_value",
            "The Cauchy principal value of the integral of f(x)/(x - c) from a to b.",
            REAL_OR_COMPLEX_F,
            "for each pole, " + REAL_OR_COMPLEX_RESULT,
            (AT_POLE, AT_POLES, for_complex(AT_POLE), for_complex(AT_POLES)),
        ),
        Generic(
            "hilbert",
            "The Hilbert transform: 1/pi times the principal value of the integral of f(x)/(y - x) over the real line.",
            REAL_OR_COMPLEX_F,
            REAL_OR_COMPLEX_RESULT,
            (HILBERT_AT, for_complex(HILBERT_AT)),
        ),
        Generic(
            "n_from_k",
            "The real part of a refractive index n + ik from f = k, by Kramers-Kronig.",
            REAL_F,
            RESULT,
            (N_AT,),
        ),
        Generic(
            "k_from_n",
            "The imaginary part of a refractive index n + ik from f = n, by Kramers-Kronig.",
            REAL_F,
            RESULT,
            (K_AT,),
        ),
    ),
)

# Vectors

BY_COMPONENTS = Family("by_components", f.VECTOR, (N, *LIMITS), VECTOR_RESULT)
WEIGH_COMPONENTS = Family("weigh_components", f.VECTOR, (N, weight("class(vector_weight)"), *LIMITS), VECTOR_RESULT)
TRANSFORM_COMPONENTS = Family(
    "transform_components", f.VECTOR, (N, weight("type(quadrec_fourier)"), *LIMITS), "quadrec_complex_vector_result"
)
VALUES = "a `quadrec_vector_result`, with `value(:)` and `errors(:)`."

VECTOR = Part(
    "vector",
    "Integrals of a vector.",
    ("vectors",),
    (
        Generic(
            "integrate_vector",
            "The integrals of n components, which share their samples. The tolerance applies to the Euclidean norm, "
            "unless `more` says otherwise.",
            procedure_or_object(f.VECTOR),
            VALUES,
            (BY_COMPONENTS,),
        ),
        Generic(
            "integrate_weighted_vector",
            "The integrals of n components, each times one weight.",
            procedure_or_object(f.VECTOR),
            VALUES + " With a Fourier weight, a [[quadrec_complex_vector_result]].",
            (WEIGH_COMPONENTS, TRANSFORM_COMPONENTS),
        ),
    ),
)

# Several dimensions


def nested(
    worker: str, integrand: f.Integrand, arguments: tuple[Argument, ...], result: str = "quadrec_result"
) -> Family:
    return Family(worker, integrand, arguments, result, defaults="c_default_nested_options")


def box(worker: str, integrand: f.Integrand, result: str = "quadrec_result", *first: Argument) -> Family:
    corners = tuple(array(name, "the limits of each variable, perhaps infinite") for name in ("low", "high"))
    return replace(nested(worker, integrand, first + corners, result), renamed_with_p={"low": "lower", "high": "upper"})


def inner_limits(variable: str, letters: str, outer: str) -> tuple[tuple[Argument, ...], tuple[Argument, ...]]:
    about = f"the limits of {variable}, as functions of {outer}, and of p if it is given"
    return (
        tuple(option(name, f"the limits of {variable}, as numbers") for name in letters),
        tuple(Argument(f"{name}_of", "", "", True, about) for name in letters),
    )


Y_NUMBERS, Y_FUNCTIONS = inner_limits("y", "cd", "x")
Z_NUMBERS, Z_FUNCTIONS = inner_limits("z", "gh", "x and y")
X_LIMITS = tuple(number(name, "the limits of x") for name in "ab")
OVER_AREA = nested("over_area", f.AREA, X_LIMITS + Y_NUMBERS + Y_FUNCTIONS)
OVER_VOLUME = nested("over_volume", f.VOLUME, X_LIMITS + Y_NUMBERS + Z_NUMBERS + Y_FUNCTIONS + Z_FUNCTIONS)
OVER_BOX = box("over_box", f.ND)
OVER_BOX_BY_LOGARITHM = box("over_box_by_logarithm", f.ND)
OVER_COMPLEX_BOX = box("over_complex_box", f.COMPLEX_ND, COMPLEX_RESULT)
OVER_BOX_IN_BATCHES = box("over_box_in_batches", f.BATCH_ND)
OVER_VECTOR_BOX = box("over_vector_box", f.VECTOR_ND, VECTOR_RESULT, N)
OVER_SIMPLEX = nested("over_simplex", f.ND, (array("vertices", "a vertex in each column", dimensions="(:, :)"),))
OVER_SPHERE = nested("over_sphere", f.VOLUME, ())
ONCE = (
    " Each inner limit is given once, as a number or as a function, or else a [[quadrec_region_integrand]] brings it."
)

REGION = Part(
    "region",
    "Integrals in several dimensions.",
    ("boxes", "nested"),
    (
        Generic(
            "integrate_2d",
            "The integral of f(x, y). Break points are in x." + ONCE,
            procedure_or_object(f.AREA),
            RESULT,
            (OVER_AREA,),
        ),
        Generic(
            "integrate_3d",
            "The integral of f(x, y, z). Break points are in x." + ONCE,
            procedure_or_object(f.VOLUME),
            RESULT,
            (OVER_VOLUME,),
        ),
        Generic(
            "integrate_box",
            "The integral of f over a box. Break points are in the first variable.",
            procedure_or_object(f.ND) + "; or " + procedure_or_object(f.COMPLEX_ND),
            REAL_OR_COMPLEX_RESULT,
            (OVER_BOX, OVER_COMPLEX_BOX),
        ),
        Generic(
            "integrate_box_log",
            "The logarithm of the integral of exp(f) over a box with low <= high, such as a Bayesian evidence.",
            procedure_or_object(f.ND) + ". It may give minus infinity",
            "a [[quadrec_result]]. Its error, like both tolerances, is that of the logarithm.",
            (OVER_BOX_BY_LOGARITHM,),
        ),
        Generic(
            "integrate_box_batch",
            "[[integrate_box]] for an f that takes many points at once.",
            procedure_or_object(f.BATCH_ND),
            RESULT,
            (OVER_BOX_IN_BATCHES,),
        ),
        Generic(
            "integrate_box_vector",
            "The integrals of n components over a box.",
            procedure_or_object(f.VECTOR_ND),
            VALUES,
            (OVER_VECTOR_BOX,),
        ),
        Generic(
            "integrate_simplex",
            "The integral of f over a triangle, a tetrahedron or any simplex, also in a higher space. It "
            "refuses break points.",
            procedure_or_object(f.ND),
            RESULT,
            (OVER_SIMPLEX,),
        ),
        Generic(
            "integrate_sphere",
            "The integral of f(x, y, z) over the surface of the unit sphere. Break points are in z.",
            procedure_or_object(f.VOLUME),
            RESULT,
            (OVER_SPHERE,),
        ),
    ),
)

# Many answers from one sampling, and paths

TABULATE = Family("tabulate", f.REAL, LIMITS, "quadrec_antiderivative")
UP_TO_EACH = Family(
    "up_to_each",
    f.REAL,
    (number("a", "the lower limit"), array("points", "the upper limits, in any order, and on either side of a")),
    result_size="size(points)",
)
ROWS = (array("x", "the abscissae, ascending or descending, and perhaps uneven"), array("y", "the values there"))
OVER_ROWS = Family("over_rows", None, ROWS, "quadrec_samples_result", options=())
UP_TO_EACH_ROW = Family("up_to_each_row", None, ROWS, "quadrec_samples_result", "size(x)", options=())
ALONG_LEGS = Family(
    "along_legs", f.PLANE, (array("corners", "the ends of straight legs", "complex(real64)"),), COMPLEX_RESULT
)
ROUND_CIRCLE = Family(
    "round_circle",
    f.PLANE,
    (array("circle", "a [[quadrec_circle]], in place of corners", "type(quadrec_circle)", ""),),
    COMPLEX_RESULT,
)

REUSE = Part(
    "reuse",
    "Many answers from one sampling, rows of data, and paths.",
    ("antiderivatives", "paths", "samples, only: over_rows, up_to_each_row"),
    (
        Generic(
            "antiderivative",
            "The integral of f from a to any x up to b, from one sampling. The relative tolerance is of the "
            "integral of |f|.",
            REAL_F,
            "a [[quadrec_antiderivative]].",
            (TABULATE,),
        ),
        Generic(
            "cumulative",
            "The integrals of f from a to many points, from one sampling. Each meets the tolerance by itself.",
            REAL_F,
            "a [[quadrec_result]] for each point.",
            (UP_TO_EACH,),
        ),
        Generic(
            "integrate_samples",
            "The integral of rows of data, from the first to the last.",
            "",
            "a [[quadrec_samples_result]].",
            (OVER_ROWS,),
        ),
        Generic(
            "cumulative_samples",
            "The integrals of rows of data, from the first to each.",
            "",
            "a [[quadrec_samples_result]] for each row.",
            (UP_TO_EACH_ROW,),
        ),
        Generic(
            "integrate_path",
            "The integral of f(z) dz along a path. Break points and `where` count corners from 0, or on a "
            "circle are angles.",
            procedure_or_object(f.PLANE),
            "a [[quadrec_complex_result]].",
            (ALONG_LEGS, ROUND_CIRCLE),
        ),
    ),
)

# Rules

RANGE = tuple(number(name, "the limits, which may be infinite") for name in "ab")
BOUNDS = tuple(array(name, "the finite bounds of each parameter") for name in ("lower", "upper"))
FAMILY_F = (
    "a real or complex function f(x, p), or an object that extends [[quadrec_family_integrand]], "
    "[[quadrec_complex_family_integrand]] or their stateful forms"
)
MEMBER = Family(
    "member_of",
    f.FAMILY,
    (array("p", "the parameters"),),
    options=(STOP_FLAG,),
    passes="p, stop_flag",
    receiver=Argument("self", "class(quadrec_rule), intent(in)"),
)
MEMBERS = (MEMBER, replace(for_complex(MEMBER), integrand=f.COMPLEX_FAMILY))

RULE = Part(
    "rule",
    "Tailored rules and Gauss rules.",
    ("rules",),
    (
        Generic(
            "tailored_rule",
            "Makes a few nodes and weights that integrate f(x, p) to the tolerance for every p in a box. The rule has "
            "converged only after it has passed members that it was not made from. The budget is for the whole making.",
            FAMILY_F,
            "a [[quadrec_rule]].",
            tuple(
                Family(
                    "tailor",
                    integrand,
                    RANGE + BOUNDS,
                    "quadrec_rule",
                    passes=f"c_tailored_rule{suffix}, a, b, lower, upper",
                    stem=f"tailor{suffix}",
                )
                for integrand, suffix in ((f.FAMILY, ""), (f.COMPLEX_FAMILY, "_complex"))
            ),
        ),
        Generic(
            "gauss_rule",
            "Makes the Gauss rule of a weight that is nowhere negative. It aims at working precision, and the "
            "tolerance only decides on success.",
            REAL_F,
            "a [[quadrec_rule]].",
            (
                Family(
                    "make_gauss_rule",
                    f.REAL,
                    (*RANGE, number("n", "the number of nodes, from 1 to 1000")),
                    "quadrec_rule",
                    renamed={"f": "weight"},
                ),
            ),
        ),
    ),
    (
        BoundType(
            "quadrec_rule",
            "stored_rule",
            "Nodes and weights, as [[tailored_rule]] or [[gauss_rule]] makes them. Its `converged()`, `message()`, "
            "`result()`, `size()`, `nodes()`, `weights()` and `worst_member()` are pure. Threads may share it. "
            "Assignment copies it, and it frees itself.",
            (
                Generic(
                    "integrate",
                    "`rule%integrate(f, p)`: the integral of one member of a tailored rule's family. Outside the box, "
                    "when the rule's error estimate is too large, or if the making failed, it calls [[integrate]].",
                    "the family that the rule was made for",
                    REAL_OR_COMPLEX_RESULT,
                    MEMBERS,
                ),
                Generic(
                    "integrate_pure",
                    "`rule%integrate_pure(f, p)`: the same as a pure function.",
                    "the family that the rule was made for, as a pure function or an object with a pure `evaluate`",
                    REAL_OR_COMPLEX_RESULT,
                    tuple(replace(member, is_pure=True) for member in MEMBERS),
                ),
            ),
        ),
    ),
)

# The Integrator

WARM = Family(
    "from_last_mesh", f.REAL, LIMITS, receiver=Argument("self", "class(quadrec_integrator), intent(inout), target")
)

INTEGRATOR = Part(
    "integrator",
    "Integrals that start from the mesh of the one before.",
    ("integrators",),
    (),
    (
        BoundType(
            "quadrec_integrator",
            "last_mesh",
            "Makes a run of similar integrals cheaper, by starting each from the mesh of the one before. It is ready "
            "when declared, and `forget()` resets it. Keep one for each thread and depth of nesting. Assignment copies "
            "it, and it frees itself.",
            (
                Generic(
                    "integrate",
                    "`integral%integrate(f, a, b)`: like [[integrate]], and success is earned in the same way. "
                    "f, the limits and the options may change between calls.",
                    REAL_OR_COMPLEX_F,
                    REAL_OR_COMPLEX_RESULT,
                    (WARM, for_complex(WARM)),
                ),
                Generic(
                    "integrate_batch",
                    "`integral%integrate_batch(f, a, b)`: the same for an f that takes many points at once. It has no "
                    "`batch_size`.",
                    procedure_or_object(f.BATCH),
                    RESULT,
                    (replace(WARM, worker="batches_from_last_mesh", integrand=f.BATCH),),
                ),
            ),
        ),
    ),
)

# Sweeps

TASKS = tuple(
    Family(
        "run_tasks",
        None,
        (Argument("f", type_), number("count", "the number of tasks"), PROGRESS),
        result_size="as_count(count)",
        options=(),
        passes="progress",
        stem=stem,
    )
    for stem, type_ in (
        ("", "procedure(quadrec_task_function)"),
        ("run_task_object", "class(quadrec_task), intent(in), target"),
    )
)
HILBERT_AT_EACH = Family(
    "hilbert_at_each",
    f.REAL,
    (array("y", "the points, which are finite"),),
    result_size="size(y)",
    options=(*USUAL[:5], PROGRESS, *USUAL[5:7]),
    passes="y, progress",
    renamed_with_p={"y": "points"},
    is_threaded=True,
)


def spectrum(wanted: str, given: str, has_points: bool) -> Generic:
    name = f"spectrum_{wanted}_from_{given}" + "_at" * has_points
    beyond = "what lies beyond the data: [[quadrec_oscillator]], [[quadrec_zero]], or below them [[quadrec_conductor]]"
    anchor = Argument(
        "anchor", "type(quadrec_anchor), intent(in)", "", True, "a [[quadrec_anchor]], which is one known n"
    )
    arguments = (
        array("omega", "the abscissae of the data, ascending or descending"),
        array(given, "the measured values there"),
        *[array("at", "the points of the same axis at which to transform")] * has_points,
        DISPERSION[1],
        option("below", beyond),
        option("above", beyond),
        PROGRESS,
        option("axis", "[[quadrec_frequency]] or [[quadrec_wavelength]]"),
        option("interpolation", "[[quadrec_linear]] or [[quadrec_power_law]]"),
        option("tidy", "if true, sorts the rows, and averages those with one abscissa"),
        *[anchor] * (wanted == "n"),
    )
    at = "at" if has_points else "omega"
    choices = names(a for a in arguments if a.is_optional)
    family = Family(
        "transform_spectrum",
        None,
        arguments,
        result_size=f"size({at})",
        options=(),
        passes=f"c_spectrum_{wanted}_from_{given}, omega, {given}, {at}, {choices}",
        stem=name,
    )
    about = f"The part {wanted} of a refractive index n + ik from a measured spectrum of {given}, by Kramers-Kronig."
    return Generic(name, about, "", f"a [[quadrec_result]] for each element of `{at}`.", (family,))


SPECTRA = tuple(spectrum(*parts, has_points) for has_points in (False, True) for parts in (("n", "k"), ("k", "n")))

SWEEP = Part(
    "sweep",
    "Many results at once. They are apart from the rest, since a static link needs OpenMP's runtime for them.",
    (
        "sweeps, only: attach_task_function, attach_task_object, hilbert_at_each, quadrec_anchor, run_tasks, "
        "transform_spectrum",
    ),
    (
        Generic(
            "sweep",
            "Runs tasks, on OpenMP's threads if the library has them.",
            "a [[quadrec_task_function]], or an object that extends [[quadrec_task]]; it must be safe to call "
            "from threads",
            "a [[quadrec_result]] for each task.",
            TASKS,
        ),
        Generic(
            "hilbert_many",
            "[[hilbert]] at many points, on OpenMP's threads if the library has them.",
            "a [[quadrec_function]], or an object that extends [[quadrec_integrand]]; it must be safe to call "
            "from threads",
            "a [[quadrec_result]] for each point.",
            (HILBERT_AT_EACH,),
        ),
        *SPECTRA,
    ),
)

PARTS = (INTERVAL, WEIGHT, VECTOR, REGION, REUSE, RULE, INTEGRATOR, SWEEP)
