#pragma once

#include "quadrec/detail/rules/kronrod_pair.hpp"

namespace quadrec::quadpack {

/// The 15-point pair over t in [from, to], for x = bound +- (1 - t) / t.
template <class Real, class Function>
detail::PairSums<Real> mapped_rule(Function f, Real bound, bool upwards, Real from, Real to) {
  constexpr int points = 15;
  return detail::kronrod_pair(
      points, [&](Real t) { return f(bound + (upwards ? 1 - t : t - 1) / t) / t / t; }, from, to);
}

}  // namespace quadrec::quadpack
