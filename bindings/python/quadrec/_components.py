"""Runs an engine that gives many results, for an f of any form.

Those engines take one number at a point. So each component of an array gets a run of its own, and all draw on one store
of samples.
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import Array
from ._integrands import ANYTHING, REAL, Form, Widen
from ._results import STATUSES, Result, Results, Status
from ._task import Task, run

# The calls that look for mass in a component that seems zero, beside others that are not. As under C++'s weights.
_SHORT_SEARCH = 400
_COLUMNS = 5  # of an engine's answers
_REAL, _IMAGINARY, _ERROR, _STATUS, _WHERE = range(_COLUMNS)
_COMPLEX = Form(is_complex=True, may_be_an_array=False)

Engine: TypeAlias = Callable[[Task, Form], "_core.Answers"]


class _Store:
    """The samples of f so far, as rows of real or of complex numbers."""

    def __init__(self, task: Task, form: Form, part: Form) -> None:
        self._task, self._form = task._replace(panels=None), form
        self._type = np.complex128 if part.is_complex else np.float64
        self.rows: dict[float, NDArray[Any]] = {}

    def component(self, x: Array, index: int) -> NDArray[Any]:
        points = x.tolist()
        missing = [point for point in points if point not in self.rows]
        if missing:
            try:
                rows = _core.sample(self._task, self._form, np.array(missing)).view(self._type)
            except Widen as wider:
                wider.calls += len(self.rows)
                raise
            self.rows.update(zip(missing, rows.reshape(len(missing), -1), strict=True))
        return np.array([self.rows[point][index] for point in points])


def _run_components(task: Task, form: Form, part: Form, engine: Engine) -> tuple[int, Array]:
    """Gives the calls, and the answers by result, column and part."""
    store = _Store(task, form, part)
    count = form.width // part.width
    sharing = count // math.prod(form.shape) if task.each else count
    share = task._replace(f=store.component, vectorized=True, abs_tol=task.abs_tol / math.sqrt(sharing), panels=None)
    if task.panels:
        task.panels.clear()
    for search_calls in (min(_SHORT_SEARCH, task.search_calls), task.search_calls):
        tables: list[Array] = []
        for index in range(count):
            if tables and (tables[-1][:, _STATUS] == Status.stopped).any():
                tables.append(np.tile([math.nan, math.nan, math.inf, Status.stopped, math.nan], (len(tables[0]), 1)))
                continue
            left = task.max_evaluations - len(store.rows)
            own = share._replace(args=(index,), max_evaluations=left, search_calls=search_calls)
            tables.append(engine(own, part)[1].reshape(-1, _COLUMNS))
        answers = np.stack(tables, axis=-1)
        if not (answers[:, _STATUS] == Status.only_zeros).all(axis=-1).any():
            break
    return len(store.rows), answers


def _values_in(answers: Array, is_complex: bool) -> Array:
    """The real numbers of each result, in a row."""
    parts = answers[:, : _ERROR if is_complex else _IMAGINARY]
    return np.moveaxis(parts, 1, -1).reshape(len(answers), math.prod(parts.shape[1:]))


def _joined(task: Task, form: Form, values: Array, calls: int, answers: Array) -> Results:
    errors, statuses = answers[:, _ERROR], answers[:, _STATUS].astype(np.int64)
    error = np.hypot.reduce(errors, axis=-1)
    # A component that is zero, or that could get no better, may be good enough beside the others.
    is_zero = statuses == Status.only_zeros
    statuses[is_zero & ~is_zero.all(axis=-1, keepdims=True)] = Status.converged
    if not (task.each and form.shape):
        is_met = error <= np.maximum(task.abs_tol, task.rel_tol * np.hypot.reduce(np.abs(values), axis=-1))
        statuses[(statuses == Status.round_off) & is_met[:, np.newaxis]] = Status.converged
    first = np.arange(len(statuses)), (statuses != 0).argmax(axis=-1)
    where = np.where(statuses[first] != 0, answers[:, _WHERE][first], math.nan)
    return Results(form.value_of(values), error, calls, statuses[first], where, form.errors_of(errors))


def only_result(answers: "_core.Answers") -> Result:
    """A short cut past `run_many`, for one real result."""
    value, _, error, status, where = answers[1].tolist()
    return Result(value, error, answers[0], STATUSES[int(status)], where)


def run_many(
    engine: Engine, task: Task, *, takes_complex: bool = True, gives_complex: bool = False
) -> tuple[Results, Form]:
    """Runs `engine(task, form)`, and also gives the form of f. `gives_complex` is so even for a real f."""

    def attempt(task: Task, form: Form) -> Results:
        part = _COMPLEX if form.is_complex and takes_complex else REAL
        is_complex = gives_complex or part.is_complex
        value_form = form._replace(is_complex=True) if gives_complex else form
        if form.shape != () or form.is_complex != part.is_complex:
            calls, answers = _run_components(task, form, part, engine)
            return _joined(task, value_form, _values_in(answers, is_complex), calls, answers)
        calls, numbers = engine(task, form)
        table = numbers.reshape(-1, _COLUMNS)
        value = value_form.value_of(table[:, :_ERROR]) if is_complex else table[:, _REAL]
        return Results(value, table[:, _ERROR], calls, table[:, _STATUS].astype(np.int64), table[:, _WHERE])

    results, form, spent = run(attempt, task, ANYTHING)
    results.evaluations += spent
    return results, form
