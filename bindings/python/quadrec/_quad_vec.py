"""`quad_vec`, in place of SciPy's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array, real
from ._integrands import Compiled, Integrand
from ._interval import over_interval
from ._quad import has_failed, nan_if_non_finite, scipy_task
from ._results import Result, Status, warn
from ._task import LARGEST_BUDGET, Task

_NORMS: dict[str | None, Callable[[Any], Any] | None] = {"2": None, None: None, "max": lambda v: np.max(np.abs(v))}
_SCIPY_STATUSES = {Status.round_off: 2, Status.non_finite: 3}  # any other failure is its 1, "not converged"


@dataclass
class QuadVecInfo:
    """What `full_output` adds. The components have meshes of their own, so the whole range is the one interval."""

    neval: int
    success: bool
    status: int
    message: str
    intervals: Array
    integrals: NDArray[Any]
    errors: Array


def _in_norm(task: Task, a: float, b: float, norm: Callable[[Any], Any]) -> Result:
    """The engine knows the Euclidean norm. If its result misses the tolerance in this one, it is asked for more."""
    calls, own = 0, task
    for _ in range(3):  # the second nearly always serves
        result = over_interval(own, a, b)
        calls = result.evaluations = calls + result.evaluations
        euclidean_error = result.error
        result.error = float(norm(result.error if result.errors is None else result.errors))
        tolerance = max(task.abs_tol, task.rel_tol * float(norm(result.value)))
        is_zero = np.linalg.norm(result.value) <= euclidean_error and euclidean_error > own.abs_tol
        if not result.converged or result.error <= tolerance or is_zero:
            return result
        own = task._replace(abs_tol=euclidean_error * tolerance / result.error / 4, rel_tol=0.0)
    result.status = Status.round_off
    return result


def quad_vec(
    f: Integrand,
    a: float,
    b: float,
    epsabs: float = 1e-200,
    epsrel: float = 1e-8,
    norm: str | Callable[[Any], Any] | None = "2",
    cache_size: float = 100e6,
    limit: int = 10000,
    workers: Any = 1,
    points: Any = None,
    quadrature: str | None = None,
    full_output: bool = False,
    *,
    args: Any = (),
) -> tuple[Any, ...]:
    """The integral of an array from a to b and its error, with the arguments and results of `scipy.integrate.quad_vec`.

    Args:
        f: takes x and then `args`, and returns a number or an array of any shape, real or complex.
        a, b: the limits. Either may be infinite.
        epsabs, epsrel: success means error <= max(epsabs, epsrel * norm(value)).
        norm: "2", "max", or a function of an array.
        limit: the budget is 100 calls for each, but never less than a million.
        points: where f jumps or peaks.
        full_output: adds an object with `success`, `status`, `message` and `neval`. A failure then does not warn.
        cache_size, workers, quadrature: steer SciPy's method, and have no effect. f is called from this thread alone.

    Warns:
        IntegrationWarning: if the tolerance has not been met.
    """
    if not callable(norm) and norm not in _NORMS:
        raise ValueError(f"norm must be '2', 'max' or a function, not {norm!r}")
    if quadrature not in (None, "gk21", "gk15", "trapezoid"):
        raise ValueError(f"quadrature must be None, 'gk21', 'gk15' or 'trapezoid', not {quadrature!r}")
    task = scipy_task(
        f, args if isinstance(args, tuple) else (args,), epsabs, epsrel, min(limit or 1, LARGEST_BUDGET), points
    )
    a, b = real(a, "a"), real(b, "b")
    measure = norm if callable(norm) else _NORMS[norm]
    result = nan_if_non_finite(over_interval(task, a, b) if measure is None else _in_norm(task, a, b, measure))
    if result.evaluations == 0 and result.converged and not isinstance(task.f, Compiled):
        result.value = np.zeros(np.shape(task.f(a, *task.args)))[()]  # an empty range tells nothing of the shape
    failed = has_failed(result.status, (a, b))
    if not full_output:
        if failed:
            warn(result.message, stacklevel=2)
        return result.value, result.error
    info = QuadVecInfo(
        neval=result.evaluations,
        success=not failed,
        status=_SCIPY_STATUSES.get(result.status, 1) if failed else 0,
        message=result.message,
        intervals=np.array([[a, b]]),
        integrals=np.array([result.value]),
        errors=np.array([result.error]),
    )
    return result.value, result.error, info
