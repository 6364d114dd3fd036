"""`nquad`, `dblquad` and `tplquad`, in place of SciPy's.

The variables are numbered as `nquad` has them, from the innermost. The outer ones go to the engine for several
dimensions together. It has no weights, nor break points in an inner variable, so a level that has those is integrated
by hand, with all that is inside it.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from . import _core
from ._arguments import real, to_float
from ._integrands import REAL, Integrand, prepare
from ._quad import DEFAULT_TOLERANCE, check_tolerances, has_failed, nan_if_non_finite, scipy_task, under_weight
from ._results import Result, Status, result_of, warn
from ._task import NESTED_BUDGET, Task, run

Limit: TypeAlias = float | Callable[..., float]
Range: TypeAlias = tuple[float, float]

_DEEPEST_NESTING = 4  # variables, in the extension
_OPTIONS = {"epsabs", "epsrel", "limit", "points", "weight", "wvar", "wopts", "maxp1", "limlst"}


def _pair(ends: Any, convert: Callable[[Any, str], float] = real) -> Range:
    try:
        low, high = ends
    except (TypeError, ValueError):
        raise ValueError(f"a range must be a pair of limits, not {ends!r}") from None
    return convert(low, "a limit"), convert(high, "a limit")


def _task(f: Integrand, args: tuple[Any, ...], options: Any, coordinates: int = 1) -> Task:
    if not isinstance(options, dict) or not options.keys() <= _OPTIONS:
        raise TypeError(f"the options of a level must be a dictionary with keys from {sorted(_OPTIONS)}: {options!r}")
    tolerances = options.get("epsabs", DEFAULT_TOLERANCE), options.get("epsrel", DEFAULT_TOLERANCE)
    task = scipy_task(f, args, *tolerances, options.get("limit", 50), options.get("points"), coordinates=coordinates)
    check_tolerances(task)
    return task


class _Nest:
    def __init__(self, func: Integrand, ranges: Sequence[Any], args: tuple[Any, ...], opts: Sequence[Any]) -> None:
        prepare(func, args, len(ranges))  # refuses a bad one now
        self._func, self._args = func, args
        self._ranges = [each if callable(each) else _pair(each) for each in ranges[:-1]]
        self._ranges.append(_pair(ranges[-1](*args) if callable(ranges[-1]) else ranges[-1]))
        self._opts = [*opts[:-1], opts[-1](*args) if callable(opts[-1]) else opts[-1]]
        self._inner_calls = 0
        self._inner_error = 0.0
        self._inner_failure: Result | None = None

    def integrate(self) -> Result:
        """Warns the caller of a public function about any failure."""
        first = len(self._ranges)
        while first > 0 and self._is_plain(first - 1) and len(self._ranges) - first < _core.most_dimensions:
            first -= 1
        fixed = [each for each in self._ranges if not callable(each)]
        if any(a == b for a, b in fixed):
            return Result(0.0, 0.0, 0, Status.converged, math.nan)
        if len(self._ranges) - first > 1:
            result = self._together(first)
            # Beyond its nesting, the engine refuses a region whose middle slice is empty.
            if result.status == Status.round_off and result.evaluations == 0:
                first = max(first, len(self._ranges) - _DEEPEST_NESTING)
                result = self._together(first)
        else:
            first = len(self._ranges) - 1
            result = self._by_hand(first, self._args)
        failure = result if has_failed(result.status, *fixed) else self._inner_failure
        if failure is not None:
            warn(("" if failure is result else "in an inner integral, ") + failure.message, stacklevel=3)
        if first > 0:
            result.evaluations, result.error = self._inner_calls, max(result.error, self._inner_error)
        return nan_if_non_finite(result)

    def _is_plain(self, level: int) -> bool:
        options = self._opts[level]
        if not isinstance(options, dict) or options.get("weight") is not None:
            return False
        return options.get("points") is None or level == len(self._opts) - 1

    def _inside(self, level: int) -> Integrand:
        """The integrand of a level, which takes its variable, those outside it, and `args`."""
        return self._func if level == 0 else lambda *outer: self._slice(level - 1, outer)

    def _together(self, first: int) -> Result:
        f, count = self._inside(first), len(self._ranges) - first
        tasks = [_task(f, self._args, options, count) for options in self._opts[first:]]
        task = tasks[-1]._replace(max_evaluations=max(NESTED_BUDGET, tasks[-1].max_evaluations))
        for inner in tasks:
            if inner.abs_tol <= task.abs_tol and inner.rel_tol <= task.rel_tol:
                task = task._replace(abs_tol=inner.abs_tol, rel_tol=inner.rel_tol)
        ranges = [self._bound(each) if callable(each) else each for each in reversed(self._ranges[first:])]
        return result_of(run(_core.integrate_region, task, REAL, ranges)[0], 0)

    def _bound(self, function: Callable[..., Any]) -> Callable[..., Range]:
        return lambda *outer: _pair(function(*outer, *self._args), to_float)

    def _by_hand(self, level: int, outer: tuple[Any, ...]) -> Result:
        ends, options = self._ranges[level], self._opts[level]
        a, b = _pair(ends(*outer), to_float) if callable(ends) else ends
        if math.isnan(a) or math.isnan(b):
            return Result(math.nan, math.inf, 0, Status.non_finite, math.nan)
        if callable(options):
            options = options(*outer)
        task = _task(self._inside(level), outer, options)
        if level < len(self._ranges) - 1:
            task = task._replace(search_calls=0)  # slices of zeros are common, and the outermost level searches
        return under_weight(task, a, b, options.get("weight"), options.get("wvar"))

    def _slice(self, level: int, outer: tuple[Any, ...]) -> float:
        result = self._by_hand(level, outer)
        if level == 0:
            self._inner_calls += result.evaluations
        if result.status == Status.non_finite:
            return math.nan  # the level outside judges whether it matters
        if self._inner_failure is None and has_failed(result.status):
            self._inner_failure = result
        self._inner_error = max(self._inner_error, result.error)
        return float(result.value)


def nquad(
    func: Integrand, ranges: Sequence[Any], args: Any = None, opts: Any = None, full_output: bool = False
) -> tuple[Any, ...]:
    """An integral in n variables and its error, with the arguments and results of `scipy.integrate.nquad`.

    Args:
        func: takes x0, x1 and so on, and then `args`. x0 is the innermost variable.
        ranges: for each variable, a pair of limits, or a function that gives one from the later variables and `args`.
        args: further arguments of func, and of the functions in `ranges` and `opts`.
        opts: a dictionary of `quad`'s options for all the variables, or a list with one for each. An entry may be a
            function that gives the dictionary, and takes what a function in `ranges` does.
        full_output: adds a dictionary whose "neval" is the calls of func.

    Warns:
        IntegrationWarning: if the tolerance has not been met.
    """
    ranges = list(ranges)
    opts = [opts or {}] * len(ranges) if opts is None or isinstance(opts, dict) else list(opts)
    if not 0 < len(ranges) <= len(opts):
        raise ValueError(f"there are {len(ranges)} ranges and {len(opts)} opts, but each variable needs one of each")
    result = _Nest(func, ranges, () if args is None else tuple(args), opts[: len(ranges)]).integrate()
    return (result.value, result.error, {"neval": result.evaluations}) if full_output else (result.value, result.error)


def _range(low: Limit, high: Limit, count: int) -> Any:
    """A range of `nquad`, from limits that take so many outer variables, outermost first, and no `args`."""
    if not callable(low) and not callable(high):
        return low, high

    def ends(*outer: Any) -> tuple[Any, Any]:
        variables = outer[count - 1 :: -1]
        return low(*variables) if callable(low) else low, high(*variables) if callable(high) else high

    return ends


def dblquad(
    func: Integrand,
    a: float,
    b: float,
    gfun: Limit,
    hfun: Limit,
    args: Any = (),
    epsabs: float = DEFAULT_TOLERANCE,
    epsrel: float = DEFAULT_TOLERANCE,
) -> tuple[float, float]:
    """A double integral and its error, with the arguments and results of `scipy.integrate.dblquad`.

    func takes y, x and then `args`. x runs from a to b, and y from `gfun` to `hfun`, which are numbers or functions of
    x. The tolerances are those of the whole integral. A failure gives an `IntegrationWarning`.
    """
    opts = [{"epsabs": epsabs, "epsrel": epsrel}] * 2
    result = _Nest(func, [_range(gfun, hfun, 1), (a, b)], () if args is None else tuple(args), opts).integrate()
    return result.value, result.error


def tplquad(
    func: Integrand,
    a: float,
    b: float,
    gfun: Limit,
    hfun: Limit,
    qfun: Limit,
    rfun: Limit,
    args: Any = (),
    epsabs: float = DEFAULT_TOLERANCE,
    epsrel: float = DEFAULT_TOLERANCE,
) -> tuple[float, float]:
    """A triple integral and its error, with the arguments and results of `scipy.integrate.tplquad`.

    func takes z, y, x and then `args`. x and y are as in `dblquad`, and z runs from `qfun` to `rfun`, which are numbers
    or functions of x and y.
    """
    opts = [{"epsabs": epsabs, "epsrel": epsrel}] * 3
    ranges = [_range(qfun, rfun, 2), _range(gfun, hfun, 1), (a, b)]
    result = _Nest(func, ranges, () if args is None else tuple(args), opts).integrate()
    return result.value, result.error
