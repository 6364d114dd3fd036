// The Kramers-Kronig relations between the parts of a refractive index n + ik, given as functions.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/poles/principal_values.hpp"

namespace quadrec::detail {

/// n(w) = n_infinity + (2/pi) PV of x k(x) / (x^2 - w^2) over x > 0.
template <class Real, class Extinction>
Result<Real> n_from_k(Extinction k, Real omega, Real n_infinity, const Request<Real>& request) {
  if (!(omega >= 0 && math::isfinite(n_infinity))) return refusal<Real, Real>(Status::invalid_argument);
  constexpr Real factor = 2 * (1 / pi<Real>);
  const auto excess = [&](const Request<Real>& own) -> Result<Real> {
    if (omega > 0) {
      const auto f = [&](Real x) { return k(x) * (x / (x + omega)); };
      return principal_value<Real>(f, Real(0), infinity<Real>, omega, own, factor);
    }
    auto batch = [&](const Real* x, Real* y, int count) {
      for (int i = 0; i < count; ++i) y[i] = factor * k(x[i]) / x[i];
    };
    return run_engine(Sampler<Real, Real>(batch, own.budget), Real(0), infinity<Real>, own.break_points, own);
  };
  const auto attempt = [&](Real abs_tol, Real rel_tol) {
    Result<Real> result =
        with_progress_scaled(request.with_tolerances(abs_tol, rel_tol), false, Real(1), n_infinity, excess);
    result.value += n_infinity;
    result.error += epsilon<Real> * math::abs(result.value) / 2;
    return result;
  };
  const auto tolerance = [&](Real n) { return request.tolerance(math::abs(n)); };

  // The tolerance is relative to n, which is seldom far below n_infinity. If it is, go again.
  if (!valid(request)) return refusal<Real, Real>(Status::invalid_argument);
  Result<Real> result = attempt(tolerance(n_infinity) / 4, request.rel_tol / 4);
  if (result.converged() && result.error > tolerance(result.value))
    result = attempt(tolerance(result.value) / 2, 0);
  if (result.converged() && result.error > tolerance(result.value)) result.status = Status::round_off;
  return result;
}

/// k(w) = -(2w/pi) PV of (n(x) - n_infinity) / (x^2 - w^2) over x > 0.
template <class Real, class Index>
Result<Real> k_from_n(Index n, Real omega, Real n_infinity, const Request<Real>& request) {
  if (!(omega >= 0 && math::isfinite(n_infinity))) return refusal<Real, Real>(Status::invalid_argument);
  if (omega == 0) return {};
  const auto f = [&](Real x) { return (n(x) - n_infinity) * (omega / (x + omega)); };
  // The subtraction leaves rounding noise of n's own size, which bounds how well a small k can be known.
  const Real noise = 4 * epsilon<Real> * math::abs(n_infinity);
  constexpr Real attainable = 16;  // asking for less would only chase that noise
  const Real abs_tol = request.abs_tol < 0 ? request.abs_tol : math::max(request.abs_tol, attainable * noise);
  Result<Real> result =
      principal_value<Real>(f, Real(0), infinity<Real>, omega,
                            request.with_tolerances(abs_tol, request.rel_tol / 2), -2 * (1 / pi<Real>));
  result.error += noise;
  const Real size = math::abs(result.value);
  if (result.converged() && !request.is_met(size, result.error, math::abs(n_infinity))) {
    result.status = Status::round_off;
    result.where = omega;
  }
  return result;
}

}  // namespace quadrec::detail
