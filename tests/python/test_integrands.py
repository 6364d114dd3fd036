"""Exceptions, signals, threads, and what f may be and return."""

import ctypes
import ctypes.util
import gc
import signal
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from math import cos, cosh, exp, inf, log, pi, sin, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy import LowLevelCallable

import quadrec
from quadrec import IntegrationWarning, integrate, quad

DOUBLE, INT, DATA = ctypes.c_double, ctypes.c_int, ctypes.c_void_p
DOUBLES = ctypes.POINTER(DOUBLE)

# Each takes a function of one number.
ENTRIES = {
    "quad": lambda f: quad(f, 0, 1),
    "quad with a weight": lambda f: quad(f, 0, 1, weight="cauchy", wvar=0.25),
    "quad_vec": lambda f: quadrec.quad_vec(lambda x: [f(x), 1], 0, 1),
    "dblquad": lambda f: quadrec.dblquad(lambda y, x: f(x), 0, 1, 0, 1),
    "a limit": lambda f: quadrec.dblquad(lambda y, x: 1, 0, 1, 0, f),
    "nquad by hand": lambda f: quadrec.nquad(lambda x, y: f(y), [(0, 1)] * 2, opts={"points": [0.5]}),
    "vectorized": lambda f: integrate(np.vectorize(f), 0, 1, vectorized=True),
    "Integrator": lambda f: quadrec.Integrator()(f, 0, 1),
    "components": lambda f: quadrec.cumulative(lambda x: [f(x), 1j], 0, [1]),
    "antiderivative": lambda f: quadrec.antiderivative(f, 0, 1),
    "integrate_log": lambda f: quadrec.integrate_log(f, 0, 1),
    "box": lambda f: quadrec.integrate_box(lambda x: f(x[0]), [0, 0], [1, 1]),
    "box_log": lambda f: quadrec.integrate_box_log(lambda x: f(x[0]), [0, 0], [1, 1]),
    "tailored_rule": lambda f: quadrec.tailored_rule(lambda x, p: f(x), 0, 1, [0], [1]),
    "gauss_rule": lambda f: quadrec.gauss_rule(f, 0, 1, 3),
}


def from_libm(name):
    f = getattr(ctypes.CDLL(ctypes.util.find_library("m")), name)
    f.restype, f.argtypes = DOUBLE, (DOUBLE,)
    return f


@pytest.mark.parametrize("kind", [KeyError, ValueError, StopIteration, KeyboardInterrupt, OverflowError])
@pytest.mark.parametrize("entry", ENTRIES)
def test_an_exception_comes_out_as_it_was(entry, kind):
    raised = []

    def f(x):
        if x > 0.6:
            raised.append(kind("mine"))
            raise raised[-1]
        return 1.0

    with pytest.raises(kind) as caught:
        ENTRIES[entry](f)
    assert any(caught.value is error for error in raised)
    assert caught.traceback[-1].name == "f"
    assert len(raised) == 1 or kind is OverflowError


@pytest.mark.parametrize(
    ("f", "a", "b", "exact"),
    [
        (lambda x: x**3 / (exp(x) - 1), 0, inf, pi**4 / 15),
        (lambda x: 1 / cosh(x - 500) ** 2, -inf, inf, 2),
        (lambda x: (x * x + x) / x, -1, 1, 2),
        (lambda x: -exp(-x * x) * log(exp(-x * x)), -inf, inf, sqrt(pi) / 2),
        (lambda x: log(1 - cos(x)), 0, pi, -pi * log(2)),
    ],
)
def test_an_error_of_arithmetic_is_a_nan(f, a, b, exact):
    assert quad(f, a, b)[0] == approx(exact)
    assert quad(np.vectorize(f), a, b, vectorized=True)[0] == approx(exact)


def test_numpy_is_quiet_only_within_a_run():
    with np.errstate(all="raise"):
        assert quad(lambda x: x**3 / (np.exp(x) - 1), 0, inf)[0] == approx(pi**4 / 15)
        with pytest.warns(IntegrationWarning, match="NaN"):
            quad(np.sqrt, -1, 1)
        assert np.geterr()["over"] == "raise"


@pytest.mark.parametrize("f", [sin, from_libm("sin")], ids=["builtin", "compiled"])
def test_a_signal_stops_a_run(f):
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    panels = []
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.01)
            integrate(f, 0, 1e7, max_evaluations=10**7, panels=panels)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert panels == []  # a run that had come to its end would have listed its panels


def test_endless_recursion_is_an_exception():
    def endless(x):
        return quadrec.tplquad(lambda z, y, x: endless(x), 0, 1, 0, 1, 0, 1)[0]

    with pytest.raises(RecursionError):
        endless(0)
    assert quad(lambda x: quad(lambda y: 1, 0, x)[0], 0, 1)[0] == approx(0.5)


@pytest.mark.parametrize("entry", ENTRIES)
def test_a_run_keeps_no_reference(entry):
    def f(x):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        ENTRIES[entry](f)
    reference = weakref.ref(f)
    del f
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("one", [1, True, np.float32(1), np.int8(1), np.array(1.0), Fraction(1), Decimal(1)])
def test_any_real_number_serves(one):
    assert integrate(lambda x: one, 0, 2).value == approx(2)


def test_f_may_turn_complex_or_into_an_array_late():
    assert integrate(lambda x: 1j if x > 0.999 else 0, 0, 1, break_points=[0.999]).value == approx(0.001j)
    assert integrate(lambda x: [1, 2] if x > 0.75 else 0, 0, 1).value == approx([0.25, 0.5])


@pytest.mark.parametrize(
    "f",
    [
        lambda x: np.repeat(x, 2)[::2],
        lambda x: x.astype(">f8"),
        lambda x: x.astype(np.longdouble),
        lambda x: x.tolist(),
        lambda x: np.sum(x),
        lambda x: np.multiply(x, 2, out=x) / 2,
    ],
)
def test_any_array_serves_a_batch(f):
    assert integrate(f, 0, 2, vectorized=True).value == approx(2)


def test_a_masked_value_is_a_nan():
    with pytest.warns(IntegrationWarning, match="NaN"):
        integrate(lambda x: np.ma.sqrt(x), -1, 1, vectorized=True)


def test_compiled_signatures():
    three = DOUBLE(3)
    data = ctypes.cast(ctypes.pointer(three), DATA)
    scaled = ctypes.CFUNCTYPE(DOUBLE, DOUBLE, DATA)(lambda x, c: x * ctypes.cast(c, DOUBLES)[0])
    many = ctypes.CFUNCTYPE(DOUBLE, INT, DOUBLES)(lambda n, x: x[0] * x[n - 1] ** 2)
    both = ctypes.CFUNCTYPE(DOUBLE, INT, DOUBLES, DATA)(lambda n, x, c: n * x[0] * ctypes.cast(c, DOUBLES)[0])
    assert quad(from_libm("sin"), 0, pi)[0] == approx(2)
    assert quad(LowLevelCallable(from_libm("sin")), 0, pi, weight="sin", wvar=1)[0] == approx(pi / 2)
    assert quad(LowLevelCallable(scaled, data), 0, 2)[0] == approx(6)
    assert quad(LowLevelCallable(both, data), 0, 2, args=(9,))[0] == approx(12)
    assert quad(many, 0, 2, args=(7, 3))[0] == approx(18)
    assert quadrec.dblquad(many, 0, 1, 0, lambda x: 2 * x)[0] == approx(2 / 5)
    assert quadrec.nquad(many, [(0, 2), (0, 1)], opts={"points": [0.5]})[0] == approx(2 / 3)
    assert quadrec.integrate_box(many, [0, 0], [2, 1]).value == approx(2 / 3)
    assert quadrec.tailored_rule(many, 0, 2, [1], [4])(many, [3]).value == approx(18)


def test_a_compiled_integrand_that_cannot_be_called_is_refused():
    with pytest.raises(ValueError, match="restype"):
        quad(ctypes.CFUNCTYPE(INT, DOUBLE)(int), 0, 1)
    with pytest.raises(ValueError, match="null"):
        quad(ctypes.CFUNCTYPE(DOUBLE, DOUBLE)(), 0, 1)
    with pytest.raises(ValueError, match="signature"):
        quad(LowLevelCallable(ctypes.CFUNCTYPE(DOUBLE, INT)(float)), 0, 1)
    with pytest.raises(TypeError, match="2 numbers"):
        quad(from_libm("sin"), 0, 1, args=(1,))


def test_a_compiled_integrand_runs_without_the_gil():
    ready, interval, done = threading.Event(), sys.getswitchinterval(), []
    worker = threading.Thread(target=lambda: (ready.set(), done.append(integrate(sine, 0, 2e5, abs_tol=1e-6))))
    sine = from_libm("sin")
    integrate(sine, 0, 1)
    sys.setswitchinterval(100)  # so this thread runs again only when the worker lets go of its own accord
    try:
        worker.start()
        ready.wait()
        assert done == []
    finally:
        sys.setswitchinterval(interval)
        worker.join()
    assert done[0].value == approx(1 - cos(2e5), abs=1e-6)


def test_threads_may_share_an_integrator():
    integral, sine = quadrec.Integrator(abs_tol=1e-9), from_libm("sin")
    limits = np.linspace(100, 101, 200)
    with ThreadPoolExecutor(4) as pool:
        values = list(pool.map(lambda b: integral(sine, 0, b).value, limits))
    assert values == approx(1 - np.cos(limits), abs=1e-9)
