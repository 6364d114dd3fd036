"""`quad`, in place of SciPy's."""

import math
import sys
from types import FunctionType
from typing import Any

import numpy as np

from . import _core
from ._arguments import real, reals, whole
from ._components import only_result
from ._integrands import REAL, Compiled, Integrand, prepare
from ._results import Panel, Result, Status, raise_if_refused, result_of, warn
from ._task import LARGEST_BUDGET, USUAL_BUDGET, Task, run
from ._weights import exponents

DEFAULT_TOLERANCE = 1.49e-8
_LEAST_RELATIVE_TOLERANCE = 50 * sys.float_info.epsilon  # QUADPACK's, where there is no absolute one
_CALLS_PER_SUBINTERVAL = 100  # more than the 42 that QUADPACK spends, so that a generous `limit` is so here too
# The search for mass leaves no gap of unit width in a range this long.
_LONGEST_SEARCHED = 1000.0
_LOGARITHMS = {"alg": (False, False), "alg-loga": (True, False), "alg-logb": (False, True), "alg-log": (True, True)}


def scipy_task(
    f: Integrand,
    args: tuple[Any, ...],
    epsabs: float,
    epsrel: float,
    limit: int,
    points: Any,
    vectorized: bool = False,
    coordinates: int = 1,
) -> Task:
    """SciPy's `limit` only ever raises the budget: its default suits a method that does not explore."""
    function, args = (f, args) if isinstance(f, FunctionType) else prepare(f, args, coordinates)
    abs_tol, rel_tol = real(epsabs, "epsabs"), real(epsrel, "epsrel")
    budget = _CALLS_PER_SUBINTERVAL * (limit if type(limit) is int and limit > 0 else whole(limit, "limit", least=1))
    return Task(
        function,
        args,
        vectorized,
        abs_tol if abs_tol > 0 else 0.0,
        rel_tol if rel_tol > 0 else 0.0,
        USUAL_BUDGET if budget < USUAL_BUDGET else min(budget, LARGEST_BUDGET),
        [] if points is None else reals(np.ravel(points if np.ndim(points) else _listed(points)), "points").tolist(),
    )


def _listed(points: Any) -> Any:
    """A set or a generator, which NumPy would take for one object."""
    return list(points) if hasattr(points, "__iter__") and not isinstance(points, np.ndarray) else points


def check_tolerances(task: Task) -> None:
    if task.abs_tol == 0 and task.rel_tol < _LEAST_RELATIVE_TOLERANCE:
        raise ValueError(f"with no positive epsabs, epsrel must be at least {_LEAST_RELATIVE_TOLERANCE:.2g}")


def has_failed(status: Status, *ranges: tuple[float, float]) -> bool:
    """Programs integrate zero all the time, so that is a success where the search for mass has been thorough."""
    raise_if_refused(status)
    if status == Status.only_zeros:
        return not all(abs(b - a) <= _LONGEST_SEARCHED for a, b in ranges)
    return status != Status.converged


def nan_if_non_finite(result: Result) -> Result:
    """SciPy's results have no status, so the integral over the rest of the range would pass for the whole."""
    if result.status == Status.non_finite:
        result.value = result.value * math.nan
    return result


def under_weight(task: Task, a: float, b: float, weight: str | None, wvar: Any) -> Result:
    check_tolerances(task)
    if weight is None:
        return result_of(run(_core.integrate, task, REAL, a, b, None)[0], 0)
    if weight not in ("cos", "sin", "cauchy", *_LOGARITHMS):
        raise ValueError(f"weight must be None, 'cos', 'sin', 'cauchy' or one of {list(_LOGARITHMS)}, not {weight!r}")
    if weight in _LOGARITHMS:
        if not hasattr(wvar, "__len__") or len(wvar) != 2:
            raise TypeError(f"the weight {weight!r} needs wvar=(alpha, beta), not {wvar!r}")
        # The first exponent and logarithm belong to the lower limit, whichever that is.
        powers = *exponents(wvar[0], wvar[1], a, b), *_LOGARITHMS[weight]
        result = only_result(run(_core.end_powers, task, REAL, min(a, b), max(a, b), *powers)[0])
        result.value = -result.value if b < a else result.value
        return result
    number = real(wvar, "wvar")
    if math.isinf(number):
        raise ValueError("wvar must be finite")
    if weight != "cauchy":
        return only_result(run(_core.waves, task, REAL, a, b, np.array([number]), weight == "cos", weight == "sin")[0])
    result = only_result(run(_core.poles, task, REAL, a, b, np.array([number]), 1.0)[0])
    if result.status == Status.pole_on_limit:
        raise ValueError(result.message)
    return result


def _padded(entries: list[Any], length: int, dtype: type) -> Any:
    array: Any = np.zeros(max(length, len(entries)), dtype)
    array[: len(entries)] = entries
    return array


def _mesh_report(result: Result, panels: list[Panel], a: float, b: float, limit: int) -> dict[str, Any]:
    values = [panel.value for panel in panels]
    # The mesh has no direction, and an extrapolated end or a summed tail has a part in the value beside it.
    if b < a:
        values = [-value for value in values]
    errors = [panel.error for panel in panels]
    if panels and math.isfinite(result.value):
        values[int(np.argmax(errors))] += result.value - math.fsum(values)
    return {
        "neval": result.evaluations,
        "last": len(panels),
        "iord": _padded(sorted(range(len(panels)), key=lambda i: -errors[i]), limit, np.int32),
        "alist": _padded([panel.left for panel in panels], limit, float),
        "blist": _padded([panel.right for panel in panels], limit, float),
        "rlist": _padded(values, limit, float),
        "elist": _padded(errors, limit, float),
    }


def _full_output(
    task: Task, result: Result, failed: bool, a: float, b: float, weight: str | None, sizes: tuple[int, int, int]
) -> tuple[Any, ...]:
    """What follows the value and the error. The entries that only QUADPACK's own method has are zeros."""
    limit, maxp1, limlst = sizes
    is_a_wave = weight in ("cos", "sin")
    if is_a_wave and (math.isinf(a) or math.isinf(b)):
        cycles = {
            "neval": result.evaluations,
            "lst": 1,  # there are no cycles here, so the whole range counts as one
            "rslst": _padded([result.value], limlst, float),
            "erlst": _padded([result.error], limlst, float),
            "ierlst": _padded([result.status if failed else 0], limlst, np.int32),
        }
        return (cycles, result.message, {int(result.status): result.status.message}) if failed else (cycles,)
    report = _mesh_report(result, task.panels or [], a, b, limit)
    if is_a_wave:
        report.update(nnlog=np.zeros_like(report["iord"]), momcom=0, chebmo=np.zeros((25, maxp1)))
    elif weight is None and task.break_points:
        low, high = min(a, b), max(a, b)
        points = np.array([low, *sorted({x for x in task.break_points if low < x < high}), high])
        report.update(pts=points, level=np.zeros_like(report["iord"]), ndin=np.zeros(points.size, np.int32))
    return (report, result.message) if failed else (report,)


def _parts_of(task: Task) -> list[Task]:
    f = task.f
    if isinstance(f, Compiled):
        raise TypeError("a compiled integrand is real, so complex_func must be False")
    return [task._replace(f=lambda *x: np.real(f(*x))), task._replace(f=lambda *x: np.imag(f(*x)))]


def quad(
    func: Integrand,
    a: float,
    b: float,
    args: Any = (),
    full_output: int = 0,
    epsabs: float = DEFAULT_TOLERANCE,
    epsrel: float = DEFAULT_TOLERANCE,
    limit: int = 50,
    points: Any = None,
    weight: str | None = None,
    wvar: Any = None,
    wopts: Any = None,
    maxp1: int = 50,
    limlst: int = 50,
    complex_func: bool = False,
    *,
    vectorized: bool = False,
) -> tuple[Any, ...]:
    """The integral of func from a to b and its error, with the arguments and results of `scipy.integrate.quad`.

    Args:
        func: takes x and then `args`. It may be a ctypes function or a `LowLevelCallable`, and then runs without the
            GIL. What it raises is treated as in `integrate`.
        a, b: the limits. Either may be infinite.
        args: a tuple of further arguments, or one such argument.
        full_output: adds a dictionary with the calls and the mesh. A failure then adds its message, and does not warn.
        epsabs, epsrel: success means error <= max(epsabs, epsrel * abs(value)).
        limit: the budget is 100 calls for each, but never less than a million.
        points: where func jumps or peaks. They also work with infinite limits, and under a weight.
        weight, wvar: a factor of func. "cos" and "sin" take the frequency as `wvar`, and "cauchy" the c of 1 / (x - c).
            "alg" is (x - a)^alpha (b - x)^beta with wvar=(alpha, beta). "alg-loga" multiplies that by log(x - a),
            "alg-logb" by log(b - x), and "alg-log" by both.
        wopts, maxp1, limlst: steer QUADPACK's method, so they have no effect but on the sizes in `full_output`.
        complex_func: integrates the two parts of func, each to the tolerance. The error is then complex too.
        vectorized: func takes an array of points, and returns an array of values. SciPy has no such option.

    Warns:
        IntegrationWarning: if the tolerance has not been met.
    """
    task = scipy_task(
        func, args if isinstance(args, tuple) else (args,), epsabs, epsrel, limit, points, bool(vectorized)
    )
    a, b = real(a, "a"), real(b, "b")
    if weight is None and not full_output and not complex_func:  # the usual case, with nothing to put together
        check_tolerances(task)
        answer = run(_core.integrate, task, REAL, a, b, None)[0]
        if answer[3] == 0:
            return answer[:2]
        result = nan_if_non_finite(result_of(answer, 0))
        if has_failed(result.status, (a, b)):
            warn(result.message, stacklevel=2)
        return result.value, result.error

    tasks = _parts_of(task) if complex_func else [task]
    if full_output:
        tasks = [part._replace(panels=[]) for part in tasks]
    results = [nan_if_non_finite(under_weight(part, a, b, weight, wvar)) for part in tasks]
    saw_life = any(result.status != Status.only_zeros for result in results)
    reports = []
    for part, result in zip(tasks, results, strict=True):
        failed = has_failed(result.status, (a, b)) and not (saw_life and result.status == Status.only_zeros)
        if full_output:
            sizes = int(limit), whole(maxp1, "maxp1"), whole(limlst, "limlst")
            reports.append(_full_output(part, result, failed, a, b, weight, sizes))
        elif failed:
            warn(result.message, stacklevel=2)
    if not complex_func:
        return (results[0].value, results[0].error, *(reports[0] if full_output else ()))
    value, error = complex(results[0].value, results[1].value), complex(results[0].error, results[1].error)
    return (value, error, {"real": reports[0], "imag": reports[1]}) if full_output else (value, error)
