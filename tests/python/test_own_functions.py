"""The functions with the names of C++, for every form of f."""

import importlib.metadata
import pickle
from math import e, exp, inf, log, nan, pi, sqrt

import numpy as np
import pytest
from pytest import approx

import quadrec
from quadrec import BesselJ, Cosine, EndPowers, Fourier, IntegrationWarning, Sine, SphericalBessel, Status, integrate


def close(expected):
    return approx(np.asarray(expected), rel=1e-9, abs=1e-12)


def decay(x):
    return np.exp(-x)


def lorentz(x):
    return 1 / (1 + x * x)


# Each takes the integrand and the options. With it go a real f, and the value for that.
LINEAR = {
    "integrate": (lambda f, **o: integrate(f, 0, inf, **o), decay, 1),
    "Integrator": (lambda f, **o: quadrec.Integrator(**o)(f, 0, inf), decay, 1),
    "Cosine": (lambda f, **o: quadrec.integrate_weighted(f, Cosine(2), 0, inf, **o), decay, 0.2),
    "Sine": (lambda f, **o: quadrec.integrate_weighted(f, [Sine(1), Sine(2)], 0, inf, **o)[1], decay, 0.4),
    "Fourier": (lambda f, **o: quadrec.integrate_weighted(f, Fourier(2), 0, inf, **o), decay, 0.2 + 0.4j),
    "BesselJ": (lambda f, **o: quadrec.integrate_weighted(f, BesselJ(0, 0.75), 0, inf, **o), decay, 0.8),
    "spherical": (lambda f, **o: quadrec.integrate_weighted(f, SphericalBessel(0, 1), 0, inf, **o), decay, pi / 4),
    "EndPowers": (lambda f, **o: quadrec.integrate_weighted(f, EndPowers(1, log_a=True), 0, 1, **o), np.sqrt, -0.16),
    "principal_value": (lambda f, **o: quadrec.principal_value(f, 0, 3, 1, **o), np.square, 7.5 + log(2)),
    "hilbert": (lambda f, **o: quadrec.hilbert(f, [1, 2], **o)[1], lorentz, 0.4),
    "cumulative": (lambda f, **o: quadrec.cumulative(f, 0, [1, -1], **o)[1], decay, 1 - e),
    "antiderivative": (lambda f, **o: quadrec.antiderivative(f, 0, inf, **o).result, decay, 1),
    "box": (lambda f, **o: quadrec.integrate_box(f, [0, 0], [1, 2], **o), lambda x: x[0] * x[1] ** 2, 4 / 3),
}
FACTORS = {"real": 2, "complex": 1 - 2j, "vector": [1, 0, -3], "complex matrix": [[1j, 2], [3, 4 - 1j]]}


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("form", FACTORS)
@pytest.mark.parametrize("name", LINEAR)
def test_every_form_of_f(name, form, vectorized):
    call, g, exact = LINEAR[name]
    points = []

    def f(x, factor):
        y = g(x)
        assert np.ndim(y) == vectorized
        points.append(np.size(y))
        return np.multiply.outer(factor, y)

    result = call(f, args=(FACTORS[form],), vectorized=vectorized)
    expected = np.multiply(FACTORS[form], exact)
    assert result.converged
    assert result.value == close(expected)
    assert np.shape(result.value) == expected.shape
    assert np.iscomplexobj(result.value) == np.iscomplexobj(expected)
    assert np.shape(result.errors) == expected.shape
    assert result.evaluations == sum(points)


@pytest.mark.parametrize("form", FACTORS)
@pytest.mark.parametrize("name", LINEAR)
def test_a_small_budget_is_kept_and_warns(name, form):
    call, g, _ = LINEAR[name]
    points = []
    with pytest.warns(IntegrationWarning, match="budget") as caught:
        result = call(lambda x: points.append(x) or np.multiply(FACTORS[form], g(x)), max_evaluations=22)
    assert [warning.filename for warning in caught] == [__file__]
    assert result.status is Status.budget_spent
    assert len(points) <= 22


@pytest.mark.parametrize("form", ["real", "vector"])
@pytest.mark.parametrize("name", LINEAR)
def test_progress_may_stop_a_run(name, form):
    call, g, _ = LINEAR[name]
    result = call(lambda x: np.multiply(FACTORS[form], g(x) + np.sum(x > 0.4)), progress=lambda *_: False)
    assert result.status is Status.stopped


def test_progress_that_returns_nothing_only_watches():
    seen = []
    assert integrate(lorentz, -50, 50, progress=lambda *report: seen.append(report)).converged
    assert seen[-1][1] == approx(2 * np.arctan(50), abs=seen[-1][2] + 1e-12)


def test_options_reach_the_engine():
    def spike(x):
        return 1 + 1e4 * exp(-1e8 * (x - 0.3) ** 2)

    assert integrate(spike, 0, 1, resolution=4e-4).value == approx(1 + sqrt(pi))
    assert integrate(spike, 0, 1, break_points=np.array([0.299, 0.301])).value == approx(1 + sqrt(pi))
    assert integrate(lambda x: 0, 0, 1, explore=False).evaluations == 21
    cost = [integrate(lorentz, -50, 50, **o).evaluations for o in ({"rel_tol": 1e-3}, {"abs_tol": 1e-3}, {})]
    assert max(cost[:2]) < cost[2]
    each = integrate(lambda x: [1, 1e-20 * sqrt(abs(x - 0.5))], 0, 1, norm="each")
    assert each.value[1] * 1e20 == close(sqrt(2) / 3)
    panels = [None]
    integrate(lambda x: x > 0.5, 0, 1, break_points=[0.5], panels=panels)
    assert [(panel.left, panel.right, panel.value) for panel in panels] == [(0, 0.5, 0), (0.5, 1, approx(0.5))]


def test_sampling_ahead_saves_batches_and_changes_no_result():
    def run(**options):
        batches = []
        result = integrate(lambda x: batches.append(x) or abs(x - 0.3), 0, 1, vectorized=True, **options)
        return result.value, len(batches)

    assert run()[0] == run(batch_size=0)[0] == close(0.29)
    assert run()[1] < run(batch_size=0)[1]


def test_many_results():
    results = quadrec.cumulative(np.exp, 0, np.arange(4))
    assert results.value == close(np.expm1(np.arange(4)))
    assert [result.value for result in results[1:3]] == close([e - 1, e * e - 1])
    assert len(quadrec.cumulative(exp, 0, [])) == 0
    with pytest.warns(IntegrationWarning, match="1 of 2 failed, first at index 1"):
        results = quadrec.principal_value(exp, 0, 1, [0.5, 1])
    assert (results.converged, results.status, results[0].converged) == (False, Status.pole_on_limit, True)


def test_antiderivative():
    F = quadrec.antiderivative(decay, 0, inf)
    x = np.array([[0.5, 1], [2, 3]]).T
    assert F(x) == close(1 - decay(x))
    assert F.inverse(F(x)) == approx(x)
    assert F.between(1, 2) == close(exp(-1) - exp(-2))
    assert isinstance(F(1), float) and np.isnan(F(-1))
    G = quadrec.antiderivative(lambda x: [2 * x, 1j], 0, 3)
    assert G([1, 2]) == close([[1, 1j], [4, 2j]])
    with pytest.raises(TypeError):
        G.inverse(1)


@pytest.mark.parametrize("vectorized", [False, True])
def test_logarithms(vectorized):
    result = quadrec.integrate_log(lambda x: -1e4 - (x - 300) ** 2, -inf, inf, vectorized=vectorized)
    assert result.value + 1e4 == approx(log(pi) / 2, abs=1e-9)
    result = quadrec.integrate_box_log(
        lambda x: -1e4 - (x[0] - 30) ** 2 - x[1], [-inf, 0], [inf, inf], vectorized=vectorized
    )
    assert result.value + 1e4 == approx(log(pi) / 2, abs=1e-9)


def test_an_integrator_remembers_and_forgets():
    def f(x, rate):
        return sqrt(x) * exp(-rate * x)

    integral = quadrec.Integrator(rel_tol=1e-9)
    cold, warm = (integral(f, 0, inf, args=(rate,)) for rate in (1, 1.01))
    assert warm.value == close(sqrt(pi) / 2 / 1.01**1.5)
    assert warm.evaluations < cold.evaluations
    assert pickle.loads(pickle.dumps(integral))(f, 0, inf, args=(1,)).evaluations == cold.evaluations
    integral.forget()
    assert integral(f, 0, inf, args=(1,)).evaluations == cold.evaluations
    assert integral(lambda y: integral(f, 0, inf, args=(y,)).value, 1, 4).value == approx(sqrt(pi) / 2)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("factor", [1, 1j])
def test_tailored_rule(factor, vectorized):
    calls = []

    def f(x, p, c):
        calls.append(x)
        return c * np.exp(-p[0] * x)

    rule = quadrec.tailored_rule(f, 0, inf, [1], [3], args=(factor,), vectorized=vectorized)
    assert rule.converged and 1 <= rule.worst_member[0] <= 3
    rule(f, [2])
    calls.clear()
    assert rule(f, [2]).value == close(factor / 2)
    assert len(calls) <= (2 if vectorized else rule.size + 1)
    assert rule(f, [50]).value == close(factor / 50)
    assert rule.weights @ f(rule.nodes, [1.25], factor) == close(0.8 * factor)
    with pytest.raises(ValueError, match="parameters"):
        rule(f, [1, 2])


def test_gauss_rule():
    rule = pickle.loads(pickle.dumps(quadrec.gauss_rule(lambda x: 1, -1, 1, 2)))
    assert rule.nodes == close([-1 / sqrt(3), 1 / sqrt(3)])
    assert rule.apply(lambda x: np.array([x * x, 1j * x**0]), vectorized=True) == close([2 / 3, 2j])
    with pytest.warns(IntegrationWarning, match="negative"):
        failed = quadrec.gauss_rule(lambda x: x, -1, 2, 2)
    assert (failed.status, failed.size) == (Status.negative_weight, 0)
    assert np.isnan(failed.apply(exp))


def test_a_result_prints_well():
    result = quadrec.Result(0.5, 2e-16, 23, Status.converged, nan)
    assert str(result) == "0.5 +- 2.0e-16 after 23 calls: converged"
    assert repr(result) == "Result(value=0.5, error=2.0e-16, evaluations=23, status=converged)"
    assert "diverge (near x = 3)" in str(quadrec.Result(9.0, inf, 99, Status.divergent, 3.0))


def test_the_statuses_and_the_version_are_the_librarys():
    assert len({status.message for status in Status}) == len(Status)
    assert quadrec._core.message(len(Status)) == "unknown status"
    assert quadrec.__version__ == importlib.metadata.version("quadrec")


@pytest.mark.parametrize(
    ("error", "name", "call"),
    [
        (TypeError, "tol", lambda: integrate(exp, 0, 1, tol=1)),
        (TypeError, "rel_tol", lambda: quadrec.Integrator(rel_tol="1")),
        (TypeError, "max_evaluations", lambda: integrate(exp, 0, 1, max_evaluations=1.5)),
        (TypeError, "progress", lambda: integrate(exp, 0, 1, progress=1)),
        (TypeError, "panels", lambda: integrate(exp, 0, 1, panels=())),
        (TypeError, "break_points", lambda: integrate(exp, 0, 1, break_points=["a"])),
        (TypeError, "weight", lambda: quadrec.integrate_weighted(exp, [Sine(1), Cosine(1)], 0, 1)),
        (TypeError, "weight", lambda: quadrec.integrate_weighted(exp, "cos", 0, 1)),
        (TypeError, "one number", lambda: quadrec.integrate_log(lambda x: [x, x], 0, 1)),
        (ValueError, "b is NaN", lambda: integrate(exp, 0, nan)),
        (ValueError, "abs_tol", lambda: integrate(exp, 0, 1, abs_tol=-1)),
        (ValueError, "norm", lambda: integrate(exp, 0, 1, norm="max")),
        (ValueError, "shape", lambda: integrate(lambda x: [x] * (2 + (x > 0.5)), 0, 1)),
        (ValueError, "last axis", lambda: integrate(lambda x: np.ones((len(x), 2)), 0, 1, vectorized=True)),
        (ValueError, "omega", lambda: quadrec.integrate_weighted(exp, Sine(inf), 0, 1)),
        (ValueError, "order", lambda: quadrec.integrate_weighted(exp, BesselJ(-1, 1), 0, 1)),
        (ValueError, "negative", lambda: quadrec.integrate_weighted(exp, BesselJ(0.5, 1), -1, 1)),
        (ValueError, "points", lambda: quadrec.cumulative(exp, 0, [[1]])),
        (ValueError, "exceed", lambda: quadrec.integrate_log(exp, 1, 0)),
        (ValueError, "exceed", lambda: quadrec.integrate_box_log(sum, [0, 1], [1, 0])),
        (ValueError, "length", lambda: quadrec.integrate_box(sum, [0], [1, 1])),
        (ValueError, "dimensions", lambda: quadrec.integrate_box(sum, [0] * 99, [1] * 99)),
        (ValueError, "norm", lambda: quadrec.integrate_box(sum, [0], [1], norm="each")),
        (ValueError, "lower", lambda: quadrec.tailored_rule(pow, 0, 1, [2], [1])),
        (ValueError, "points", lambda: quadrec.gauss_rule(exp, 0, 1, 2**40)),
    ],
)
def test_a_bad_argument_is_named(error, name, call):
    with pytest.raises(error, match=name):
        call()
