// Integrals of the Legendre polynomials against s^p (1 - s)^q over [0, 1].
#pragma once

#include <cmath>

#include "quadrec/detail/rules/series.hpp"

namespace quadrec::detail {

template <class Real>
Real beta_function(Real x, Real y) {
  if (x == 1 || y == 1) return 1 / (x * y);
  return math::tgamma(x) / math::tgamma(x + y) * math::tgamma(y);
}

/// The recurrence comes from integrating the weight's own differential equation by parts.
template <class Real>
void power_moments(Real p, Real q, int degree, Series<Real>& moments) {
  Real moment = beta_function(p + 1, q + 1);
  moments[0] = moment;
  const Real sum = (p + 1) + (q + 1);
  Real before = 0;
  Real k = 0;
  for (int i = 0; i < degree; ++i, k += 1) {
    const Real scale = 1 / ((k + 1) * (k + sum));
    const Real next = ((p - q) * (2 * k + 1) * scale) * moment + (k * (k + 1 - sum) * scale) * before;
    before = moment;
    moments[i + 1] = moment = next;
  }
}

/// The same for s^(rate - 1) (constant + slope log s). The logarithm is the derivative by the rate.
template <class Real>
void end_moments(Real rate, Real constant, Real slope, int degree, Series<Real>& moments) {
  Real plain = 1 / rate;
  Real derivative = -plain * plain;
  for (int i = 0; i <= degree; ++i) {
    moments[i] = constant * plain + slope * derivative;
    const auto next = static_cast<Real>(i + 1);
    derivative = (derivative * (rate - next) + plain * 2 * next / (rate + next)) / (rate + next);
    plain *= (rate - next) / (rate + next);
  }
}

}  // namespace quadrec::detail
