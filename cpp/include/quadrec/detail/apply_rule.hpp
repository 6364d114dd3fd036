#pragma once

#include "quadrec/detail/real.hpp"

namespace quadrec::detail {

/// Applies a rule given on [-1, 1] to [left, right], with the paper's QuadRule's arithmetic to the bit.
template <class Real, class Integrand>
Real apply_rule(Integrand& f, Real left, Real right, const Real* nodes, const Real* weights, int count) {
  const Real span = right - left;
  Real sum = 0;
  for (int i = 0; i < count; ++i) {
    const Real x = Real(0.5) * (right + left + rounded_product(span, nodes[i]));
    sum += rounded_product(weights[i], static_cast<Real>(f(x)));
  }
  return rounded_product(Real(0.5) * sum, span);
}

}  // namespace quadrec::detail
