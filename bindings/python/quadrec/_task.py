"""The options, and the one way into the extension."""

from collections.abc import Callable
from types import FunctionType
from typing import Any, Literal, NamedTuple, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import not_negative, reals, whole
from ._integrands import Compiled, Form, Integrand, Widen, prepare
from ._results import Panel

USUAL_BUDGET = 1_000_000
NESTED_BUDGET = 100_000_000
LARGEST_BUDGET = 2**62  # leaves the engine room to add to it
USUAL_BATCH_SIZE = 256  # a NumPy function takes about as long on so many points as it takes to start

T = TypeVar("T")


class Options(TypedDict, total=False):
    """The keyword options. `integrate` describes them."""

    args: tuple[Any, ...]
    vectorized: bool
    batch_size: int
    abs_tol: float
    rel_tol: float
    max_evaluations: int
    break_points: ArrayLike | None
    resolution: float
    explore: bool
    norm: Literal["euclidean", "each"]
    progress: Callable[[int, float, float], bool | None] | None
    panels: list[Panel] | None


class Task(NamedTuple):
    """An integrand and its options, all checked. The extension reads the fields by their places."""

    f: Callable[..., Any] | Compiled
    args: tuple[Any, ...]
    vectorized: bool
    abs_tol: float
    rel_tol: float
    max_evaluations: int
    break_points: list[float]
    resolution: float = 0.0
    explore: bool = True
    each: bool = False
    progress: Callable[[int, float, float], bool | None] | None = None
    panels: list[Any] | None = None
    search_calls: int = _core.usual_search_calls
    batch_size: int = USUAL_BATCH_SIZE


def task_of(f: Integrand, options: Options, coordinates: int = 1, budget: int = USUAL_BUDGET) -> Task:
    """Checks the options. f is to get so many numbers before `args`."""
    if not options.keys() <= Options.__optional_keys__:
        unknown = min(options.keys() - Options.__optional_keys__)
        raise TypeError(f"there is no option {unknown!r}; the options are {', '.join(Options.__annotations__)}")
    args: Any = options.get("args", ())
    if not isinstance(args, tuple):
        args = (args,)
    function, args = (f, args) if isinstance(f, FunctionType) else prepare(f, args, coordinates)
    points, norm = options.get("break_points"), options.get("norm", "euclidean")
    progress, panels = options.get("progress"), options.get("panels")
    if norm not in ("euclidean", "each"):
        raise ValueError(f"norm must be 'euclidean' or 'each', not {norm!r}")
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be callable, not {type(progress).__name__}")
    if panels is not None and not isinstance(panels, list):
        raise TypeError(f"panels must be a list, not {type(panels).__name__}")
    if "max_evaluations" in options:
        budget = min(whole(options["max_evaluations"], "max_evaluations"), LARGEST_BUDGET)
    return Task(
        function,
        args,
        bool(options.get("vectorized")),
        not_negative(options["abs_tol"], "abs_tol") if "abs_tol" in options else 0.0,
        not_negative(options["rel_tol"], "rel_tol") if "rel_tol" in options else 1e-10,
        budget,
        [] if points is None else reals(points, "break_points").tolist(),
        not_negative(options["resolution"], "resolution") if "resolution" in options else 0.0,
        bool(options.get("explore", True)),
        norm == "each",
        progress,
        panels,
        _core.usual_search_calls,
        min(whole(options["batch_size"], "batch_size"), LARGEST_BUDGET)
        if "batch_size" in options
        else USUAL_BATCH_SIZE,
    )


def run(attempt: Callable[..., T], task: Task, form: Form, *arguments: Any) -> tuple[T, Form, int]:
    """Gives `attempt(task, form, *arguments)`, the form that it ended with, and the calls that went on finding that.

    f is taken to be real until it shows otherwise, so that the usual case costs no call to find out.
    """
    spent = 0
    while True:
        try:
            # Far samples overflow by design, and a NaN that matters ends as a failure.
            with np.errstate(all="ignore"):
                answer = attempt(task, form, *arguments)
            break
        except Widen as wider:
            form, spent = wider.form, spent + wider.calls
            task = task._replace(max_evaluations=max(task.max_evaluations - wider.calls, 0))
    if task.panels:
        task.panels[:] = sorted(map(Panel._make, task.panels))
    return answer, form, spent
