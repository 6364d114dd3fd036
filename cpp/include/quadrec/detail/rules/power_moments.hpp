// Integrals of the Legendre polynomials against s^p (1 - s)^q over [0, 1].
#pragma once

#include <cmath>

#include "quadrec/detail/rules/series.hpp"

namespace quadrec::detail {

template <class Real>
Real beta_function(Real x, Real y) {
  if (x == 1 || y == 1) return 1 / (x * y);
  return std::tgamma(x) / std::tgamma(x + y) * std::tgamma(y);
}

/// The recurrence comes from integrating the weight's own differential equation by parts.
template <class Real>
void power_moments(Real p, Real q, int degree, Series<Real>& moments) {
  moments[0] = beta_function(p + 1, q + 1);
  const Real sum = (p + 1) + (q + 1);
  for (int i = 0; i < degree; ++i) {
    const auto k = static_cast<Real>(i);
    const Real before = i > 0 ? k * (k + 1 - sum) * moments[i - 1] : 0;
    moments[i + 1] = ((p - q) * (2 * k + 1) * moments[i] + before) * (1 / ((k + 1) * (k + sum)));
  }
}

}  // namespace quadrec::detail
