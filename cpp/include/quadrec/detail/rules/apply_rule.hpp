#pragma once

#include <array>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// Applies a rule given on [-1, 1] to [left, right], with the paper's QuadRule's arithmetic to the bit.
template <class Real, class Integrand>
QUADREC_INLINE inline Real apply_rule(Integrand& f, Real left, Real right, const Real* nodes,
                                      const Real* weights, int count) {
  const Real span = right - left;
  const Real ends = right + left;
  const auto node = [&](int i) { return Real(0.5) * (ends + rounded_product(span, nodes[i])); };
  Real sum = 0;
  int i = 0;
  // Two at a time, still added in order. An inlined f can use SIMD; a called one spills the sum half as
  // often.
  for (; i + 1 < count; i += 2) {
    const std::array<Real, 2> x{node(i), node(i + 1)};
    const std::array<Real, 2> y{static_cast<Real>(f(x[0])), static_cast<Real>(f(x[1]))};
    sum = sum + rounded_product(weights[i], y[0]) + rounded_product(weights[i + 1], y[1]);
  }
  if (i < count) sum += rounded_product(weights[i], static_cast<Real>(f(node(i))));
  return rounded_product(Real(0.5) * sum, span);
}

}  // namespace quadrec::detail
