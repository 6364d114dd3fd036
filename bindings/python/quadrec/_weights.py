"""Integrals of f times a known wave, Bessel function, power or pole."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, Unpack, overload

import numpy as np

from . import _core
from ._arguments import Array, real, reals, whole
from ._components import run_many
from ._integrands import Integrand
from ._results import Result, Results, reported
from ._task import Options, Task, task_of

_HIGHEST_ORDER = 10_000  # of a Bessel function, as the engine has it


@dataclass(frozen=True, slots=True)
class Cosine:
    """The weight cos(omega x)."""

    omega: float


@dataclass(frozen=True, slots=True)
class Sine:
    """The weight sin(omega x)."""

    omega: float


@dataclass(frozen=True, slots=True)
class Fourier:
    """The weight exp(i omega x)."""

    omega: float


@dataclass(frozen=True, slots=True)
class BesselJ:
    """The weight J_nu(k x), for nu from 0 to 10,000. Unless nu is whole, k x must not be negative."""

    nu: float
    k: float


@dataclass(frozen=True, slots=True)
class SphericalBessel:
    """The weight j_l(k x), for a whole l from 0 to 10,000."""

    l: int  # noqa: E741 (the field's own letter, and the name in C++)
    k: float


@dataclass(frozen=True, slots=True)
class EndPowers:
    """The weight |x - a|^alpha |b - x|^beta, times log |x - a| if `log_a` and log |b - x| if `log_b`.

    The exponents are above -1, and the limits finite.
    """

    alpha: float = 0.0
    beta: float = 0.0
    log_a: bool = False
    log_b: bool = False


Oscillation: TypeAlias = Cosine | Sine | Fourier | BesselJ | SphericalBessel


def _finite(values: Any, name: str) -> Array:
    numbers = reals(values, name)
    if np.isinf(numbers).any():
        raise ValueError(f"{name} must be finite")
    return numbers


def _under_waves(task: Task, a: float, b: float, weights: list[Any], kind: type) -> Results:
    omegas = _finite([weight.omega for weight in weights], "omega")
    parts = kind is not Sine, kind is not Cosine
    return run_many(lambda task, form: _core.waves(task, form, a, b, omegas, *parts), task, gives_complex=all(parts))[0]


def _under_bessels(task: Task, a: float, b: float, weights: list[Any]) -> Results:
    spherical = isinstance(weights[0], SphericalBessel)
    orders = reals([whole(weight.l, "l") if spherical else weight.nu for weight in weights], "nu")
    ks = _finite([weight.k for weight in weights], "k")
    if orders.min() < 0 or orders.max() > _HIGHEST_ORDER:
        raise ValueError(f"the order of a Bessel function must be from 0 to {_HIGHEST_ORDER}")
    if np.any((orders % 1 != 0) & ((np.sign(ks) * np.sign(a) < 0) | (np.sign(ks) * np.sign(b) < 0))):
        raise ValueError("k x must not be negative under an order that is not whole")
    pairs = np.column_stack([orders, ks])
    return run_many(lambda task, form: _core.bessels(task, form, a, b, pairs, spherical), task)[0]


def exponents(alpha: Any, beta: Any, a: float, b: float) -> tuple[float, float]:
    """Those of `EndPowers`, checked together with the limits."""
    alpha, beta = real(alpha, "alpha"), real(beta, "beta")
    if not (-1 < alpha < math.inf and -1 < beta < math.inf):
        raise ValueError(f"the exponents must be finite and above -1, but are {alpha} and {beta}")
    if math.isinf(a) or math.isinf(b):
        raise ValueError("powers of the distances from the limits need finite limits")
    return alpha, beta


def _under_end_powers(task: Task, a: float, b: float, weight: EndPowers) -> Result:
    powers = *exponents(weight.alpha, weight.beta, a, b), bool(weight.log_a), bool(weight.log_b)
    return run_many(lambda task, form: _core.end_powers(task, form, a, b, *powers), task)[0][0]


def _at_poles(task: Task, a: float, b: float, poles: Array, factor: float) -> Results:
    return run_many(lambda task, form: _core.poles(task, form, a, b, poles, factor), task)[0]


@overload
def integrate_weighted(
    f: Integrand, weight: Oscillation | EndPowers, a: float, b: float, **options: Unpack[Options]
) -> Result: ...
@overload
def integrate_weighted(
    f: Integrand, weight: Iterable[Oscillation], a: float, b: float, **options: Unpack[Options]
) -> Results: ...
def integrate_weighted(f: Integrand, weight: Any, a: float, b: float, **options: Unpack[Options]) -> Result | Results:
    """The integral of f times a weight from a to b, at a cost that follows the smoothness of f alone.

    The weight is a `Cosine`, `Sine`, `Fourier`, `BesselJ`, `SphericalBessel` or `EndPowers`. A list of one of the first
    five kinds gives `Results`, from one set of samples. f and the options are as for `integrate`.
    """
    task, a, b = task_of(f, options), real(a, "a"), real(b, "b")
    if isinstance(weight, EndPowers):
        return reported(_under_end_powers(task, a, b, weight))
    is_a_list = isinstance(weight, Iterable)
    weights = list(weight) if is_a_list else [weight]
    kind = type(weights[0]) if weights else Cosine
    if any(type(each) is not kind for each in weights) or not issubclass(kind, Oscillation):
        raise TypeError(
            "weight must be an EndPowers, or else a Cosine, Sine, Fourier, BesselJ or SphericalBessel, or a list of "
            "one of these five kinds"
        )
    if kind in (BesselJ, SphericalBessel):
        results = _under_bessels(task, a, b, weights)
    else:
        results = _under_waves(task, a, b, weights, kind)
    return reported(results) if is_a_list else reported(results[0])


@overload
def principal_value(f: Integrand, a: float, b: float, c: float, **options: Unpack[Options]) -> Result: ...
@overload
def principal_value(
    f: Integrand, a: float, b: float, c: Sequence[float] | Array, **options: Unpack[Options]
) -> Results: ...
def principal_value(f: Integrand, a: float, b: float, c: Any, **options: Unpack[Options]) -> Result | Results:
    """The Cauchy principal value of f(x) / (x - c) from a to b, which may be infinite.

    A sequence of poles gives `Results`. f and the options are as for `integrate`.
    """
    results = _at_poles(task_of(f, options), real(a, "a"), real(b, "b"), _finite(c, "c"), 1.0)
    return reported(results) if np.ndim(c) > 0 else reported(results[0])


@overload
def hilbert(f: Integrand, y: float, **options: Unpack[Options]) -> Result: ...
@overload
def hilbert(f: Integrand, y: Sequence[float] | Array, **options: Unpack[Options]) -> Results: ...
def hilbert(f: Integrand, y: Any, **options: Unpack[Options]) -> Result | Results:
    """The Hilbert transform: 1/pi times the principal value of f(x) / (y - x) over the real line.

    A sequence of points gives `Results`. f and the options are as for `integrate`.
    """
    results = _at_poles(task_of(f, options), -math.inf, math.inf, _finite(y, "y"), -1 / math.pi)
    return reported(results) if np.ndim(y) > 0 else reported(results[0])
