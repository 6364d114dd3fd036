"""One integral over an interval."""

from typing import Unpack

from . import _core
from ._arguments import real
from ._integrands import ANYTHING, REAL, Form, Integrand
from ._results import Result, reported, result_of
from ._task import Options, Task, run, task_of


def vector_result(answer: "_core.VectorAnswer", form: Form) -> Result:
    whole, values, errors = answer
    result = result_of(whole, 0)
    result.value, result.errors = form.value_of(values), form.errors_of(errors)
    return result


def _attempt(task: Task, form: Form, a: float, b: float, memory: _core.Memory | None) -> Result:
    if form.shape:
        return vector_result(_core.integrate_vector(task, form, a, b), form)
    return result_of(_core.integrate(task, form, a, b, memory), 0)


def over_interval(task: Task, a: float, b: float, memory: _core.Memory | None = None) -> Result:
    result, _, spent = run(_attempt, task, ANYTHING, a, b, memory)
    result.evaluations += spent
    return result


def integrate(f: Integrand, a: float, b: float, **options: Unpack[Options]) -> Result:
    """The integral of f from a to b. Singularities, jumps, peaks and tails need no hints.

    Args:
        f: takes x, and returns a real number, a complex one, or an array of either. It may also be a ctypes function or
            a `scipy.LowLevelCallable`, and then runs without the GIL. It is never evaluated at a limit.
        a, b: the limits, in any order. Either may be infinite.

    Keyword Args:
        args: further arguments of f, after x.
        vectorized: f takes an array of points, and returns its values along the last axis. Default False.
        batch_size: a vectorised f is sampled ahead, to fill batches to about this size. Default 256. If f charges by
            the point, 0 saves two thirds of them.
        abs_tol, rel_tol: success means error <= max(abs_tol, rel_tol * abs(value)). Defaults 0 and 1e-10.
        max_evaluations: a hard cap on the points. Default 1,000,000.
        break_points: where f jumps or peaks, if that is known. Those outside the range are ignored.
        resolution: if positive, samples are no further apart, so no feature this wide is missed.
        explore: if False, takes only the samples that the value needs, and all zeros is a success. Default True.
        norm: for an array, whether the tolerance is of its "euclidean" norm, as by default, or of "each" component.
        progress: is told the calls so far, the value and its error. Returning False stops the run.
        panels: a list that receives the final mesh, as `Panel`s from left to right.

    Raises:
        TypeError, ValueError: for a bad argument.
        Whatever f raises. But an OverflowError, a ZeroDivisionError or a domain error of `math` counts as NaN, and is
        raised only if that NaN matters.

    Warns:
        IntegrationWarning: if the result has not converged.
    """
    return reported(over_interval(task_of(f, options), real(a, "a"), real(b, "b")))


def integrate_log(log_f: Integrand, a: float, b: float, **options: Unpack[Options]) -> Result:
    """The logarithm of the integral of exp(log_f) from a to b, for a likelihood that overflows or underflows.

    `log_f` is real, and may be minus infinity. The error and both tolerances are those of the logarithm. It needs
    a <= b, and takes the options of `integrate`.
    """
    a, b = real(a, "a"), real(b, "b")
    if b < a:
        raise ValueError(f"a negative integral has no logarithm, so a must not exceed b, but {a} > {b}")
    return reported(result_of(run(_core.integrate_log, task_of(log_f, options), REAL, a, b)[0], 0))


class Integrator:
    """`integrate` with a memory: each call starts from the final mesh of the one before.

    That saves calls when f and the limits change little, as in a fit or a table. Results pass the same checks, but
    their last digits depend on the calls before. An f that returns an array always starts afresh.
    """

    def __init__(self, **options: Unpack[Options]) -> None:
        """Takes the options of `integrate`, for every call."""
        task_of(abs, options)  # refuses a bad one now
        self._options = options
        # A run takes its memory out, so that another thread, or a call from within f, gets one of its own.
        self._idle: list[_core.Memory] = []

    def __call__(self, f: Integrand, a: float, b: float, **options: Unpack[Options]) -> Result:
        """As `integrate`. Options that are given here, such as `args`, replace the object's for this call."""
        task = task_of(f, self._options | options)
        idle = self._idle
        try:
            memory = idle.pop()
        except IndexError:
            memory = _core.Memory()
        result = over_interval(task, real(a, "a"), real(b, "b"), memory)
        idle.append(memory)
        return reported(result)

    def forget(self) -> None:
        """Makes the next call a cold one, whose result is exactly that of `integrate`."""
        self._idle = []

    def __getstate__(self) -> dict[str, object]:
        """A copy, or one that is sent to another process, starts cold."""
        return {"_options": self._options, "_idle": []}
