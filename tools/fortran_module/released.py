"""The specifics that programs linked to an earlier release call, with the names and arguments that they had.

No generic lists them, so no new program reaches them. They share the families' definitions, so a digest guards
them against a change to those.
"""

import hashlib
from dataclasses import replace

import families as now
from integrands import Form
from layout import Argument, indented, separated
from signatures import MORE, USUAL, Family, function, work

LOGICAL, INTEGER = "logical, intent(in)", "integer, intent(in)"
OLD_TYPES = {"explore": LOGICAL, "tidy": LOGICAL} | dict.fromkeys(
    ("count", "below", "above", "axis", "interpolation"), INTEGER
)
DIGEST = "495c442614afc402"  # of their names, arguments and results, as they were released
REQUIRED_MORE = replace(MORE, is_optional=False)


def specific(name: str, family: Family, form: Form, more: Argument | None) -> list[str]:
    def as_it_was(a: Argument) -> Argument:
        if a.name == "f" and form is Form.OBJECT and family.integrand:
            return replace(a, type=f"class({family.integrand.owner.public_name('integrand')}), target")
        return replace(a, type=OLD_TYPES.get(a.name, a.type))

    arguments = [as_it_was(a) for a in family.signature(form) if a != MORE] + ([more] if more else [])
    return function(name, arguments, family, work(family, form, arguments, ("work%gives_reasons = .false.",)))


def pair(stem: str, family: Family, more: Argument | None = None) -> list[list[str]]:
    return [specific(f"{stem}_of_{form.value}", family, form, more) for form in (Form.FUNCTION, Form.OBJECT)]


def with_weight(family: Family, type_: str) -> Family:
    return replace(family, arguments=tuple(now.weight(type_) if a.name == "weight" else a for a in family.arguments))


def without_errors(family: Family) -> Family:
    return replace(family, result="quadrec_vector_result")


COSINE, SINE, POWERS = "type(quadrec_cosine)", "type(quadrec_sine)", "type(quadrec_end_powers)"
WEIGHTED = {
    "cosine": with_weight(now.WEIGH, COSINE),
    "sine": with_weight(now.WEIGH, SINE),
    "powers": with_weight(now.WEIGH, POWERS),
    "bessel": with_weight(now.WEIGH, "class(bessel_weight)"),
    "fourier": now.BY_FOURIER,
    "cosines": now.BY_COSINES,
    "sines": now.BY_SINES,
    "fouriers": now.BY_FOURIERS,
    "bessels": now.BY_BESSELS,
    "poles": now.AT_POLES,
}

BY_MODULE = {
    "one_dimension": [
        *pair("integrate", now.PLAIN),
        *pair("more", now.PLAIN, REQUIRED_MORE),
        *pair("integrate_batch", replace(now.IN_BATCHES, options=USUAL, passes="")),
        *pair("integrate_recursive", now.BY_BISECTION),
    ],
    "other_types": [*pair("single", now.IN_SINGLE), *pair("quad", now.IN_QUAD), *pair("complex", now.IN_COMPLEX)],
    "logarithmic": pair("log", now.BY_LOGARITHM, MORE),
    "vectors": [
        *pair("plain", without_errors(now.BY_COMPONENTS)),
        *pair("more", now.BY_COMPONENTS, REQUIRED_MORE),
        *pair("cosine", without_errors(with_weight(now.WEIGH_COMPONENTS, COSINE))),
        *pair("sine", without_errors(with_weight(now.WEIGH_COMPONENTS, SINE))),
        *pair("powers", without_errors(with_weight(now.WEIGH_COMPONENTS, POWERS))),
        *pair("fourier", now.TRANSFORM_COMPONENTS),
    ],
    "weighted": [lines for stem, family in WEIGHTED.items() for lines in pair(stem, family)],
    "weighted_complex": [
        lines
        for stem, family in WEIGHTED.items()
        for lines in pair(stem, replace(now.for_complex(family), worker=family.worker))
    ],
    "transforms": [
        *pair("principal_value", now.AT_POLE),
        *pair("complex_pole", now.for_complex(now.AT_POLE)),
        *pair("hilbert", now.HILBERT_AT),
        *pair("complex_hilbert", now.for_complex(now.HILBERT_AT)),
        *pair("n_from_k", now.N_AT),
        *pair("k_from_n", now.K_AT),
    ],
    "nested": [
        lines
        for stem, family in (("2d", now.OVER_AREA), ("3d", now.OVER_VOLUME), ("box", now.OVER_BOX))
        for lines in pair(f"integrate_{stem}", family) + pair(f"more_{stem}", family, REQUIRED_MORE)
    ],
    "boxes": [
        *pair("complex", now.OVER_COMPLEX_BOX, MORE),
        *pair("batch", now.OVER_BOX_IN_BATCHES, MORE),
        *pair("vector", now.OVER_VECTOR_BOX, MORE),
        *pair("simplex", now.OVER_SIMPLEX, MORE),
        *pair("sphere", now.OVER_SPHERE, MORE),
    ],
    "paths": [*pair("legs", now.ALONG_LEGS, MORE), *pair("circle", now.ROUND_CIRCLE, MORE)],
    "antiderivatives": [*pair("antiderivative", now.TABULATE, MORE), *pair("cumulative", now.UP_TO_EACH, MORE)],
    "samples": [
        specific("integrate_samples", now.OVER_ROWS, Form.FUNCTION, None),
        specific("cumulative_samples", now.UP_TO_EACH_ROW, Form.FUNCTION, None),
    ],
    "sweeps": [
        *(
            specific(f"sweep_of_{form}", task, Form.FUNCTION, None)
            for form, task in zip(("function", "object"), now.TASKS)
        ),
        *pair("hilbert_many", now.HILBERT_AT_EACH),
        *(specific(spectrum.name, spectrum.families[0], Form.FUNCTION, None) for spectrum in now.SPECTRA),
    ],
}


def digest() -> str:
    heads = [
        lines[: lines.index("  type(job), target :: work")] for specifics in BY_MODULE.values() for lines in specifics
    ]
    return hashlib.sha256(repr(heads).encode()).hexdigest()[:16]


def procedures(module: str) -> list[str]:
    return indented(
        ["! Only programs that are linked to an earlier release call these.", "", *separated(BY_MODULE[module])]
    )
