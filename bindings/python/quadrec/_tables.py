"""The integral up to many limits, or up to any, from one sampling of f."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import real, reals, to_floats
from ._components import run_many
from ._integrands import Form, Integrand
from ._results import Result, Results, reported
from ._task import Options, Task, task_of


def cumulative(f: Integrand, a: float, points: ArrayLike, **options: Unpack[Options]) -> Results:
    """The integral of f from a to each of `points`, which may come in any order and lie on both sides of a.

    Each meets the tolerance by itself, however small it is. f and the options are as for `integrate`.
    """
    task, start, limits = task_of(f, options), real(a, "a"), reals(points, "points")
    results, _ = run_many(lambda task, form: _core.cumulative(task, form, start, limits), task, takes_complex=False)
    return reported(results)


class Antiderivative:
    """F(x), the integral of f from a to x, as `antiderivative` makes it. It never calls f.

    Attributes:
        result: the integral from a to b. Its error holds for F at every x.
    """

    def __init__(self, result: Result, form: Form, tables: list[_core.Table]) -> None:
        self.result = result
        self._form, self._tables = form, tables

    def __call__(self, x: ArrayLike) -> Any:
        """F at a number, or at each in an array. NaN outside the range, and after a failure that leaves no value.

        If f is an array, its axes follow those of x.
        """
        points = to_floats(x, "x")
        parts = np.full((self._form.width, points.size), np.nan)
        for table, part in zip(self._tables, parts, strict=False):  # a stopped run has fewer tables
            part[:] = points.ravel()
            table.at(part)
        return self._form.value_of(parts.T.reshape(points.shape + (len(parts),)))

    def between(self, start: ArrayLike, end: ArrayLike) -> Any:
        """F(end) - F(start)."""
        return self(end) - self(start)

    def inverse(self, y: ArrayLike) -> Any:
        """An x at which F is y, for a number or for each in an array. NaN if there is none, or if f changes sign."""
        if self._form.width != 1 or self._form.shape != ():
            raise TypeError("only the antiderivative of a real f has an inverse")
        numbers = to_floats(y, "y")
        self._tables[0].inverse(numbers)
        return numbers if numbers.ndim > 0 else numbers.item()

    def __repr__(self) -> str:
        return f"Antiderivative({self.result!r})"


def antiderivative(f: Integrand, a: float, b: float, **options: Unpack[Options]) -> Antiderivative:
    """The integral of f from a to any x up to b, as a function: a distribution and its quantiles, for instance.

    The relative tolerance is of the integral of |f| over the whole range. f and the options are as for `integrate`.
    """
    task, a, b = task_of(f, options), real(a, "a"), real(b, "b")
    tables: dict[int, _core.Table] = {}

    def build(own: Task, form: Form) -> "_core.Answers":
        index = 0 if own.f is task.f else own.args[0]  # the run of a component has its index as the argument
        tables[index] = _core.Table()
        return tables[index].build(own, form, a, b)

    results, form = run_many(build, task, takes_complex=False)
    return Antiderivative(reported(results[0]), form, list(tables.values()))
