"""Times quadrec's `quad` beside SciPy's, on the same integrands at a relative tolerance of 1e-8.

Prints the tables of docs/benchmarks.md. Each time is the least CPU time of several rounds, in which the two take turns.
SciPy has no vectorised form, so it gives the same f one number at a time.
"""

import math
import statistics
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.integrate
from scipy import special, stats

import quadrec

TOLERANCE = 1e-8
ROUNDS = 15
ROUND_SECONDS = 0.002  # long beside the clock's step


class Case(NamedTuple):
    name: str
    f: Callable[[Any], Any]
    a: float
    b: float
    exact: float


def formulas(m: Any) -> list[Case]:
    """Textbook integrals, written with the functions of `math` or of NumPy."""
    exp, log, sqrt, sin, cos, pi, inf = m.exp, m.log, m.sqrt, m.sin, m.cos, math.pi, math.inf
    return [
        Case("smooth", lambda x: exp(-x * x), 0, 1, math.sqrt(pi) / 2 * math.erf(1)),
        Case("Bessel's integral", lambda x: cos(2 * x - 1.8 * sin(x)) / pi, 0, pi, special.jv(2, 1.8)),
        Case("Runge's function", lambda x: 1 / (1 + 25 * x * x), -1, 1, 0.4 * math.atan(5)),
        Case("damped wave", lambda x: exp(-x) * sin(20 * x), 0, pi, 20 * (1 - math.exp(-pi)) / 401),
        Case("resonance", lambda x: 0.01 / (1e-4 + (x - 0.3) ** 2), 0, 1, math.atan(70) + math.atan(30)),
        Case("quarter circle", lambda x: sqrt(1 - x * x), 0, 1, pi / 4),
        Case("singular end", lambda x: log(x) / sqrt(x), 0, 1, -4),
        Case("kink", lambda x: exp(-abs(x - 0.3)), 0, 1, 2 - math.exp(-0.3) - math.exp(-0.7)),
        Case("Gaussian", lambda x: exp(-x * x / 2), -inf, inf, math.sqrt(2 * pi)),
        Case("gamma function", lambda x: x**1.5 * exp(-x), 0, inf, math.gamma(2.5)),
        Case("Planck", lambda x: x**3 * exp(-x) / (1 - exp(-x)), 0, inf, pi**4 / 15),
        Case("power tail", lambda x: 1 / sqrt(1 + x * x) ** 3, 0, inf, 1),
    ]


def distributions() -> list[Case]:
    """Probabilities and moments, through the densities of `scipy.stats`."""
    inf = math.inf
    return [
        Case("normal: probability", stats.norm.pdf, -1, 2, special.ndtr(2) - special.ndtr(-1)),
        Case("normal: variance", lambda x: x * x * stats.norm.pdf(x), -inf, inf, 1),
        Case("gamma: mean", lambda x: x * stats.gamma.pdf(x, 2.5), 0, inf, 2.5),
        Case("beta: mean", lambda x: x * stats.beta.pdf(x, 0.5, 2), 0, 1, 0.2),
        Case("Student: tail", lambda x: stats.t.pdf(x, 3), 2, inf, special.stdtr(3, -2)),
        Case("log-normal: mean", lambda x: x * stats.lognorm.pdf(x, 0.5), 0, inf, math.exp(0.125)),
    ]


def seconds(run: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        run()
    return (time.process_time() - start) / repeats


def compare(case: Case, vectorized: bool) -> float:
    """Prints a row, and gives SciPy's time over ours."""
    _, f, a, b, exact = case
    runs: list[Callable[[], Any]] = [
        lambda: scipy.integrate.quad(f, a, b, epsabs=0, epsrel=TOLERANCE),
        lambda: quadrec.quad(f, a, b, epsabs=0, epsrel=TOLERANCE, vectorized=vectorized),
    ]
    if not all(math.isclose(run()[0], exact, rel_tol=TOLERANCE) for run in runs):
        raise SystemExit(f"{case.name}: a wrong value")
    repeats = [math.ceil(ROUND_SECONDS / max(seconds(run, 3), 1e-6)) for run in runs]
    rounds = [[seconds(run, count) for run, count in zip(runs, repeats, strict=True)] for _ in range(ROUNDS)]
    theirs, ours = (min(times) for times in zip(*rounds, strict=True))

    calls = []

    def counted(x: Any) -> Any:
        calls.append(x)
        return f(x)

    quadrec.quad(counted, a, b, epsabs=0, epsrel=TOLERANCE, vectorized=vectorized)
    their_calls = scipy.integrate.quad(f, a, b, epsabs=0, epsrel=TOLERANCE, full_output=1)[2]["neval"]
    print(f"| {case.name} | {their_calls} | {theirs * 1e6:.1f} | {len(calls)} | {theirs / ours:.2f} |")
    return float(theirs / ours)


def table(title: str, cases: list[Case], vectorized: bool) -> list[float]:
    print(f"\n| {title} | SciPy: calls | µs | quadrec: calls | times quicker |\n|---|---|---|---|---|")
    ratios = [compare(case, vectorized) for case in cases]
    print(f"| geometric mean | | | | {statistics.geometric_mean(ratios):.2f} |")
    return ratios


if __name__ == "__main__":
    table("scalar, from `math`", formulas(math), vectorized=False)
    both = table("vectorised, from NumPy", formulas(np), vectorized=True)
    both += table("vectorised, from `scipy.stats`", distributions(), vectorized=True)
    print(f"\nAll that are vectorised: {statistics.geometric_mean(both):.2f} times quicker.")
