"""The functions that stand in for SciPy's."""

import inspect
import warnings
from math import cos, e, exp, inf, log, nan, pi, sin, sqrt

import numpy as np
import pytest
import scipy.integrate
from pytest import approx

import quadrec
from quadrec import IntegrationWarning, dblquad, nquad, quad, quad_vec, tplquad


def is_right(answer, exact):
    value, error = answer[:2]
    return abs(value - exact) <= max(error, 1e-15 * abs(exact)) and error <= 1.49e-8 * max(1, abs(exact))


@pytest.mark.parametrize("name", ["quad", "dblquad", "tplquad", "nquad", "quad_vec"])
def test_the_arguments_and_defaults_are_scipys(name):
    ours, theirs = (inspect.signature(getattr(home, name)).parameters.values() for home in (quadrec, scipy.integrate))
    described = [[(p.name, p.kind, p.default) for p in each if p.name != "vectorized"] for each in (ours, theirs)]
    assert described[0] == described[1]


@pytest.mark.parametrize(
    ("f", "a", "b", "options", "exact"),
    [
        (lambda x, n: x**n, 0, 1, {"args": 3}, 1 / 4),
        (lambda x, v: v[0] * x, 0, 1, {"args": [4]}, 2),
        (exp, np.array([1.0]), np.int32(0), {}, 1 - e),
        (lambda x: exp(-((x - 800) ** 2) / 2), 0, inf, {}, sqrt(2 * pi)),
        (lambda x: exp(-x), 0, 1e12, {}, 1),
        (lambda x: 2 + sin(1000 * x), 0, 10, {"limit": 1}, 20 + (1 - cos(1e4)) / 1000),
        (lambda x: x > 0.3, 0, 1, {"points": {0.3, 7}}, 0.7),
        (lambda x: exp(-((x - 1e6) ** 2)), 0, inf, {"points": [1e6]}, sqrt(pi)),
        (lambda x: np.array([x]), 0, 1, {"epsabs": -1}, 0.5),
        (lambda x: exp(-x), 0, inf, {"weight": "sin", "wvar": 2}, 0.4),
        (lambda x: exp(-abs(x)), -inf, inf, {"weight": "cos", "wvar": 2}, 0.4),
        (lambda x: 1, 1, 0, {"weight": "cos", "wvar": 50}, -sin(50) / 50),
        (lambda x: 1, 0, 3, {"weight": "cauchy", "wvar": 1}, log(2)),
        (lambda x: x, 0, 1, {"weight": "alg", "wvar": (-0.5, 0)}, 2 / 3),
        (lambda x: x, 1, 0, {"weight": "alg", "wvar": (-0.5, 0)}, -2 / 3),
        (lambda x: x, 0, 1, {"weight": "alg-loga", "wvar": (0, 0)}, -1 / 4),
        (lambda x: x, 0, 1, {"weight": "alg-logb", "wvar": (0, 0)}, -3 / 4),
        (lambda x: 1, 0, 1, {"weight": "alg-log", "wvar": (0, 0)}, 2 - pi**2 / 6),
        (lambda x: np.exp(-x), 0, inf, {"vectorized": True}, 1),
        (lambda x: 0, 0, 1, {}, 0),
        (exp, 2, 2, {}, 0),
    ],
)
def test_quad(f, a, b, options, exact):
    answer = quad(f, a, b, **options)
    assert [type(x) for x in answer] == [float, float]
    assert is_right(answer, exact)
    assert quad(f, a, b, full_output=1, **options)[:2] == answer


@pytest.mark.parametrize(
    ("b", "options"),
    [
        (2, {}),
        (inf, {}),
        (2, {"points": [1]}),
        (2, {"weight": "sin", "wvar": 3}),
        (inf, {"weight": "cos", "wvar": 3}),
        (2, {"weight": "alg", "wvar": (0.5, 0)}),
        (2, {"weight": "cauchy", "wvar": 1}),
    ],
)
def test_full_output_has_scipys_entries(b, options):
    ours, theirs = (each(lambda x: exp(-x), 0, b, full_output=1, **options) for each in (quad, scipy.integrate.quad))
    assert len(ours) == len(theirs) == 3
    assert {key: np.shape(x) for key, x in ours[2].items()} == {key: np.shape(x) for key, x in theirs[2].items()}


def test_full_output_describes_the_run():
    calls = []
    _, _, info = quad(lambda x: calls.append(x) or abs(x - 0.3), 1, 0, full_output=1)
    left, right, values, errors = (info[key][: info["last"]] for key in ("alist", "blist", "rlist", "elist"))
    assert info["neval"] == len(calls)
    assert (left[0], right[-1]) == (0, 1)
    assert list(left[1:]) == list(right[:-1])
    assert values == approx([((a - 0.3) * abs(a - 0.3) - (b - 0.3) * abs(b - 0.3)) / 2 for a, b in np.c_[left, right]])
    assert errors[info["iord"][0]] == errors.max()


def test_complex_func():
    value, error = quad(lambda x: np.exp(1j * x), pi / 2, 0, complex_func=True)
    assert value == approx(-1 - 1j)
    assert error.real > 0 and error.imag > 0
    assert quad(lambda x: exp(-x), 0, inf, complex_func=True)[0] == approx(1)  # a part that is zero does not warn
    info = quad(lambda x: x + 1j / x, 0, 1, complex_func=True, full_output=1)[2]
    assert (len(info["real"]), len(info["imag"])) == (1, 2)
    with pytest.raises(TypeError, match="complex"):
        quad(lambda x: 1j, 0, 1)


@pytest.mark.parametrize(
    "fail",
    [
        lambda: quad(lambda x: 1 / x, 0, 1),
        lambda: quad(lambda x: exp(-((x - 1.234e9) ** 2)), 0, inf),
        lambda: quad(sin, 0, inf, weight="cos", wvar=1),
        lambda: quad_vec(lambda x: np.array([1, 1 / x]), 0, 1),
        lambda: dblquad(lambda y, x: 1 / x, 0, 1, 0, 1),
        lambda: nquad(lambda y, x: nan, [(0, 1), (0, 1)], opts={"points": [0.5]}),
        lambda: nquad(lambda y, x: y > 0.5, [(0, 1), (0, 1)], opts=[{"weight": "cauchy", "wvar": 0.5}, {}]),
    ],
)
def test_a_failure_warns_its_caller_once(fail):
    with pytest.warns(IntegrationWarning) as caught:
        fail()
    assert [warning.filename for warning in caught] == [__file__]


def test_a_nan_that_matters_is_the_value():
    with pytest.warns(IntegrationWarning):
        values = [
            quad(np.sqrt, -1, 1)[0],
            quad(np.sqrt, -1, 1, weight="cos", wvar=1)[0],
            quad_vec(lambda x: np.sqrt([x, 1]), -1, 1)[0][0],
            dblquad(lambda y, x: nan, 0, 1, 0, 1)[0],
        ]
    assert np.isnan(values).all()


def test_a_failure_names_an_exception_that_may_have_caused_it():
    with pytest.warns(IntegrationWarning, match="OverflowError"):
        quad(exp, 0, inf)


def test_levels_with_tolerances_of_different_kinds():
    opts = [{"epsabs": 0, "epsrel": 1e-6}, {"epsabs": 1e-6, "epsrel": 0}]
    assert nquad(lambda x, y: x * y, [(0, 1)] * 2, opts=opts)[0] == approx(0.25)


def test_a_filter_on_scipys_class_catches_the_warning():
    with warnings.catch_warnings(), pytest.raises(scipy.integrate.IntegrationWarning):
        warnings.simplefilter("ignore")
        warnings.simplefilter("error", scipy.integrate.IntegrationWarning)
        quad(lambda x: 1 / x, 0, 1)


def test_full_output_gives_the_message_in_place_of_the_warning():
    assert "diverge" in quad(lambda x: 1 / x, 0, 1, full_output=1)[3]
    assert len(quad(lambda x: x, 0, inf, weight="sin", wvar=1, full_output=1)) == 5
    info = quad_vec(lambda x: np.array([1, nan]), 0, 1, full_output=True)[2]
    assert (info.success, info.status) == (False, 3)


def test_the_order_of_the_variables():
    assert is_right(dblquad(lambda y, x, c: c * x * y * y, 0, 2, 0, lambda x: x, args=(3,)), 32 / 5)
    assert is_right(tplquad(lambda z, y, x: z, 0, 1, 0, lambda x: 2 * x, 0, lambda x, y: x * x * y), 1 / 6)
    ranges = [lambda y, z, c: (0, c * y), lambda z, c: (0, z * z), lambda c: (0, c)]
    assert is_right(nquad(lambda x, y, z, c: z, ranges, args=(2,)), 32 / 3)


@pytest.mark.parametrize("n", range(1, 7))
def test_the_volume_of_a_simplex(n):
    answer = nquad(lambda *x: 1, [lambda *outer: (0, 1 - sum(outer))] * n)
    assert is_right(answer, 1 / np.prod(range(1, n + 1)))


def test_a_region_with_no_middle():
    ranges = [lambda *outer: (0, max(0, outer[0] - 0.75))] + [(0, 1)] * 4
    assert is_right(nquad(lambda *x: 1, ranges), 1 / 32)


def test_options_of_inner_levels():
    calls = []

    def step(x, y, z):
        calls.append(x)
        return z if x < y else 0

    answer = nquad(step, [(0, 1)] * 3, opts=[lambda y, z: {"points": [y]}, {}, {}], full_output=True)
    assert is_right(answer, 1 / 4)
    assert answer[2] == {"neval": len(calls)}
    assert is_right(nquad(lambda x, y: y * exp(-x), [(0, inf), (0, 2)], opts=[{"weight": "cos", "wvar": 1}, {}]), 1)
    assert is_right(nquad(lambda x, y: x * exp(-y), [(0, 2), (0, inf)], opts=[{}, {"weight": "cos", "wvar": 1}]), 1)


def test_a_limit_that_overflows_where_f_has_died():
    assert is_right(dblquad(lambda y, x: exp(-2 * x), 0, inf, 0, exp), 1)
    with pytest.raises(ValueError, match="math domain error|nonnegative"):
        dblquad(lambda y, x: 1, -2, 2, 0, lambda x: sqrt(1 - x * x))


@pytest.mark.parametrize("norm", ["2", "max", lambda v: 1e6 * np.max(np.abs(v))])
def test_quad_vec(norm):
    powers = np.arange(6).reshape(2, 3) / 3
    value, error, info = quad_vec(lambda x, c: c * x**powers, 0, 1, 1e-6, 0, norm, args=(1j,), full_output=True)
    assert value.shape == (2, 3)
    measure = norm if callable(norm) else lambda v: np.max(np.abs(v))
    assert measure(value - 1j / (powers + 1)) <= error <= 1e-6
    assert (info.success, info.status) == (True, 0)
    assert info.integrals.shape == (len(info.intervals), 2, 3)


def test_quad_vec_keeps_the_shape():
    assert quad_vec(exp, 0, 1)[0] == approx(e - 1)
    assert quad_vec(lambda x: np.ones(3), 1, 1)[0].tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (TypeError, lambda: quad(3, 0, 1)),
        (TypeError, lambda: quad(exp, "0", 1)),
        (TypeError, lambda: quad(exp, 0, 1j)),
        (TypeError, lambda: quad(lambda x: None, 0, 1)),
        (TypeError, lambda: quad(lambda x: "1", 0, 1)),
        (TypeError, lambda: quad(lambda x: [x, x], 0, 1)),
        (TypeError, lambda: quad(exp, 0, 1, weight="cos")),
        (TypeError, lambda: quad(exp, 0, 1, weight="alg", wvar=1)),
        (TypeError, lambda: nquad(exp, [(0, 1)], opts={"tolerance": 1})),
        (ValueError, lambda: quad(exp, nan, 1)),
        (ValueError, lambda: quad(exp, 0, 1, epsabs=0, epsrel=0)),
        (ValueError, lambda: quad(exp, 0, 1, limit=0)),
        (ValueError, lambda: quad(exp, 0, 1, points=[nan])),
        (ValueError, lambda: quad(exp, 0, 1, weight="tan", wvar=1)),
        (ValueError, lambda: quad(exp, 0, 1, weight="alg", wvar=(-1, 0))),
        (ValueError, lambda: quad(exp, 0, inf, weight="alg", wvar=(0, 0))),
        (ValueError, lambda: quad(exp, 0, 1, weight="cauchy", wvar=1)),
        (ValueError, lambda: quad_vec(exp, 0, 1, norm="1")),
        (ValueError, lambda: nquad(exp, [])),
        (ValueError, lambda: nquad(exp, [(0, 1, 2)])),
        (ValueError, lambda: dblquad(lambda y, x: 1, 0, 1, 0, lambda x: nan)),
    ],
)
def test_bad_arguments(error, call):
    with pytest.raises(error):
        call()
