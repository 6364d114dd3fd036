"""Results, and the warning that no failure goes without."""

import enum
import functools
import math
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import Array


class IntegrationWarning(UserWarning):
    """An integral has not met its tolerance."""


class Status(enum.IntEnum):
    """How a run ended. The numbers are those of C++, C and Fortran."""

    converged = 0
    budget_spent = 1
    round_off = 2
    divergent = 3
    non_finite = 4
    only_zeros = 5
    invalid_argument = 6
    depth_limit = 7
    stopped = 8
    out_of_memory = 9
    pole_on_limit = 10
    jump_at_pole = 11
    length_mismatch = 12
    repeated_abscissa = 13
    unordered_abscissae = 14
    non_finite_data = 15
    exception = 16
    too_many_dimensions = 17
    no_small_rule = 18
    negative_weight = 19
    too_few_moments = 20

    @property
    def message(self) -> str:
        """One plain sentence."""
        return _core.message(int(self))


STATUSES = tuple(Status)  # by number, which is quicker than calling the enum


class Panel(NamedTuple):
    """One part of the final mesh."""

    left: float
    right: float
    value: float  # of the first real number in f
    error: float
    points: int  # 21, 43 or 87; 0 for an extrapolated end, or the sliver around a located feature


@dataclass(slots=True, repr=False, eq=False)
class Result:
    """An integral.

    Attributes:
        value: a float, a complex number or an array, as f is. After a failure it is the best that was found.
        error: an estimate of the absolute error; for an array, of its Euclidean norm.
        evaluations: the points at which f was evaluated.
        status: how the run ended.
        where: the x of the trouble, or NaN.
        errors: for an array, the error of each component; otherwise None.
        forgiven: after a failure, the first exception from f that was taken for NaN, since it may be the cause.
    """

    value: Any
    error: float
    evaluations: int
    status: Status
    where: float
    errors: Array | None = None
    forgiven: str | None = None

    @property
    def converged(self) -> bool:
        """The error is within the tolerance, or the integral is zero to working precision."""
        return self.status == 0

    @property
    def message(self) -> str:
        """The status in a sentence, with the place of the trouble."""
        place = "" if self.converged or math.isnan(self.where) else f" (near x = {self.where:g})"
        return self.status.message + place + (f"; f has raised {self.forgiven}" if self.forgiven else "")

    def __str__(self) -> str:
        return f"{self.value} +- {self.error:.1e} after {self.evaluations} calls: {self.message}"

    def __repr__(self) -> str:
        where = "" if self.converged or math.isnan(self.where) else f", where={self.where:g}"
        return (
            f"Result(value={self.value!r}, error={self.error:.1e}, evaluations={self.evaluations}, "
            f"status={self.status.name}{where})"
        )


@dataclass(slots=True, repr=False, eq=False)
class Results(Sequence[Result]):
    """Many integrals from one sampling: a sequence of `Result`, which also has their fields as arrays.

    Attributes:
        value, error, where, errors: those of each result, along the first axis.
        evaluations: for them all together.
        statuses: the number of each result's status.
    """

    value: NDArray[Any]
    error: Array
    evaluations: int
    statuses: NDArray[np.int64]
    where: Array
    errors: Array | None = None

    @property
    def status(self) -> Status:
        """The first that is not success, if there is one."""
        failed = self.statuses[self.statuses != 0]
        return STATUSES[int(failed[0])] if failed.size > 0 else Status.converged

    @property
    def converged(self) -> bool:
        """Every one of them has."""
        return not self.statuses.any()

    @property
    def message(self) -> str:
        """How many have failed, and how the first of those did."""
        failed = np.flatnonzero(self.statuses)
        if failed.size == 0:
            return Status.converged.message
        return f"{failed.size} of {len(self)} failed, first at index {failed[0]}: {self[int(failed[0])].message}"

    def __len__(self) -> int:
        return len(self.error)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> "Results": ...
    def __getitem__(self, index: int | slice) -> "Result | Results":
        value, errors = self.value[index], None if self.errors is None else self.errors[index]
        if isinstance(index, slice):
            return Results(value, self.error[index], self.evaluations, self.statuses[index], self.where[index], errors)
        return Result(
            value if value.ndim > 0 else value.item(),
            float(self.error[index]),
            self.evaluations,
            STATUSES[int(self.statuses[index])],
            float(self.where[index]),
            errors,
        )

    def __repr__(self) -> str:
        return (
            f"Results(value={self.value!r}, largest error={self.error.max(initial=0):.1e}, "
            f"evaluations={self.evaluations}, status={self.status.name})"
        )


def result_of(answer: "_core.Answer", spent: int) -> Result:
    value, error, calls, status, where, forgiven = answer
    return Result(value, error, calls + spent, STATUSES[status], where, None, forgiven)


@functools.cache
def _with_base(theirs: type[Warning]) -> type[Warning]:
    return type("IntegrationWarning", (IntegrationWarning, theirs), {"__module__": "quadrec"})


def warn(message: str, stacklevel: int) -> None:
    """A program that has changed only its import of `quad` still filters SciPy's class, so the warning is of both."""
    theirs = getattr(sys.modules.get("scipy.integrate"), "IntegrationWarning", IntegrationWarning)
    warnings.warn(message, IntegrationWarning if theirs is IntegrationWarning else _with_base(theirs), stacklevel + 1)


def raise_if_refused(status: Status) -> None:
    if status == Status.out_of_memory:
        raise MemoryError(status.message)
    if status in (Status.invalid_argument, Status.length_mismatch, Status.too_many_dimensions):
        raise ValueError(status.message)


Outcome = TypeVar("Outcome", Result, Results)


def reported(outcome: Outcome) -> Outcome:
    """Tells the caller of a public function about a failure, unless that caller has asked for it by stopping."""
    status = outcome.status
    if status != 0 and status != Status.stopped:
        raise_if_refused(status)
        warn(outcome.message, stacklevel=3)
    return outcome
