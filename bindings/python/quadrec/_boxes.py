"""Integrals over boxes."""

from typing import Unpack

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, corners
from ._integrands import ANYTHING, REAL, Integrand
from ._interval import vector_result
from ._results import Result, reported, result_of
from ._task import NESTED_BUDGET, Options, Task, run, task_of


def _prepared(f: Integrand, low: ArrayLike, high: ArrayLike, options: Options) -> tuple[Task, Array, Array]:
    start, end = corners(low, high, ("low", "high"))
    task = task_of(f, options, start.size, NESTED_BUDGET)
    if task.each or task.panels is not None:
        raise ValueError("a box has no panels, and only the Euclidean norm")
    return task, start, end


def integrate_box(f: Integrand, low: ArrayLike, high: ArrayLike, **options: Unpack[Options]) -> Result:
    """The integral of f over the box with the opposite corners `low` and `high`, which may be infinite.

    f takes the array of a point's coordinates, and returns what it may in `integrate`. If it is `vectorized`, it takes
    the shape (dimensions, points), so that x[0] is the first coordinate either way.

    The options are those of `integrate`, but for `norm` and `panels`. `max_evaluations` is 1e8 by default, `resolution`
    holds along every axis, and `break_points` are in the first coordinate.
    """
    task, start, end = _prepared(f, low, high, options)
    answer, form, spent = run(_core.integrate_box, task, ANYTHING, start, end)
    result = vector_result(answer, form)
    result.evaluations += spent
    return reported(result)


def integrate_box_log(log_f: Integrand, low: ArrayLike, high: ArrayLike, **options: Unpack[Options]) -> Result:
    """The logarithm of the integral of exp(log_f) over a box, such as a Bayesian evidence.

    `log_f` is real, and may be minus infinity. The error and both tolerances are those of the logarithm. It needs
    low <= high in each coordinate. The rest is as for `integrate_box`.
    """
    task, start, end = _prepared(log_f, low, high, options)
    if (end < start).any():
        raise ValueError("a negative integral has no logarithm, so low must not exceed high")
    return reported(result_of(run(_core.integrate_box_log, task, REAL, start, end)[0], 0))
