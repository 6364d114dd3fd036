"""Fixed rules that are made for the caller's own integrands."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, corners, real, reals, whole
from ._integrands import ANYTHING, NUMBER, REAL, Integrand
from ._results import Result, Status, reported, result_of
from ._task import Options, Task, run, task_of

_MOST_GAUSS_POINTS = 1000  # as the engine has it


class FixedRule:
    """Nodes and weights, and how their making ended.

    Attributes:
        nodes, weights: read-only arrays, with the nodes ascending. They are empty if the making has left no rule.
        result: the status and the calls of the making. Each maker says what its value and error are.
    """

    def __init__(self, result: Result, nodes: Array, weights: Array) -> None:
        nodes.flags.writeable = weights.flags.writeable = False
        self.result, self.nodes, self.weights = result, nodes, weights

    @property
    def converged(self) -> bool:
        """The making has succeeded."""
        return self.result.converged

    @property
    def status(self) -> Status:
        """How the making ended."""
        return self.result.status

    @property
    def message(self) -> str:
        """The same in a sentence."""
        return self.result.message

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.nodes)

    def apply(self, g: Integrand, *, args: tuple[Any, ...] = (), vectorized: bool = False) -> Any:
        """The bare sum of each weight times g(node), with no error estimate. NaN if the making has left no rule."""
        task = task_of(g, {"args": args, "vectorized": vectorized})
        if self.size == 0:
            return 0.0 if self.converged else np.nan
        values, form, _ = run(_core.sample, task, ANYTHING, self.nodes)
        return form.value_of(self.weights @ values.reshape(self.size, -1))

    def __repr__(self) -> str:
        return f"{type(self).__name__}(size={self.size}, status={self.status.name})"


class TailoredRule(FixedRule):
    """A rule for the family f(x, p), as `tailored_rule` makes it.

    Attributes:
        worst_member: the p that made the making fail, or else the one that the rule served worst.
    """

    def __init__(self, result: Result, arrays: tuple[Array, ...], rule: _core.Rule, task: Task) -> None:
        nodes, weights, self.worst_member = arrays
        super().__init__(result, nodes, weights)
        self._rule = rule
        self._options: Options = {"args": task.args, "vectorized": task.vectorized}
        self._budget = task.max_evaluations

    def __call__(self, f: Integrand, p: ArrayLike) -> Result:
        """The integral of f(x, p), with an error estimate. f is the family that the rule was made for.

        Outside the box, when the estimate is too large, or if the making failed, it is that of `integrate`. The options
        are those of the making, but for `progress` and `panels`.
        """
        parameters = reals(p, "p")
        if parameters.size != self.worst_member.size:
            raise ValueError(f"the rule has {self.worst_member.size} parameters, but p has {parameters.size}")
        task = task_of(f, self._options, 1 + parameters.size, self._budget)
        answer, _, spent = run(self._rule.integrate_member, task, NUMBER, parameters)
        return reported(result_of(answer, spent))


def tailored_rule(
    f: Integrand, a: float, b: float, lower: ArrayLike, upper: ArrayLike, **options: Unpack[Options]
) -> TailoredRule:
    """Makes a few dozen nodes and weights that integrate f(x, p) from a to b, for every p between `lower` and `upper`.

    f takes p as a read-only array, and is real or complex. The options are those of `integrate`, and `max_evaluations`
    is for the whole making, which costs as much as 500 to 3,000 integrals. The value and the error of the rule's
    `result` are the integral of its `worst_member`, and the rule's error on that.
    """
    low, high = corners(lower, upper, ("lower", "upper"))
    if not (np.isfinite(low).all() and np.isfinite(high).all() and (low <= high).all()):
        raise ValueError("the parameters' bounds must be finite, with lower <= upper")
    task, rule = task_of(f, options, 1 + low.size), _core.Rule()
    made, _, spent = run(rule.tailor, task, NUMBER, real(a, "a"), real(b, "b"), low, high)
    return TailoredRule(reported(result_of(made[0], spent)), made[1:], rule, task)


def gauss_rule(weight: Integrand, a: float, b: float, n: int, **options: Unpack[Options]) -> FixedRule:
    """The n-point Gauss rule of a weight function that is nowhere negative, for n from 1 to 1000.

    It integrates weight(x) g(x) from a to b exactly if g is a polynomial of degree below 2n. The options are those of
    `integrate`. The value of the rule's `result` is the integral of the weight, and its error estimates the rule's on a
    polynomial of unit size.
    """
    a, b, n = real(a, "a"), real(b, "b"), whole(n, "n", least=1)
    if n > _MOST_GAUSS_POINTS or a == b:
        raise ValueError(f"a Gauss rule needs limits that differ, and at most {_MOST_GAUSS_POINTS} points")
    (answer, nodes, weights, _), _, _ = run(_core.Rule().make_gauss, task_of(weight, options), REAL, a, b, n)
    return FixedRule(reported(result_of(answer, 0)), nodes, weights)
