// The order of the axes in a train. A joint must carry every coupling between the axes before it and those
// after, so its rank is the product of theirs. Axes that are coupled therefore go side by side, however the
// caller lists them.
#pragma once

#include <algorithm>
#include <numeric>

#include "quadrec/detail/cubature/scouting/ellipsoid.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

using AxisOrder = std::array<std::uint8_t, most_dimensions>;

/// For each pair of axes, how far f is from both a product and a sum in them, by steps from an anchor of a
/// part of each width. The diagonal is not set.
template <class Real>
bool measure_couplings(const Domain<Real>& f, const Point<Real>& anchor, Real at_anchor,
                       const Point<Real>& widths, Triangle<Real>& couplings) {
  Point<Real> aside = anchor;
  for (std::size_t k = 0; k < f.dimensions; ++k) {
    const Real below = anchor[k] - f.box[k][0], above = f.box[k][1] - anchor[k];
    aside[k] += math::copysign(math::min(widths[k], math::max(below, above)) / 3,
                               above >= below ? Real(1) : Real(-1));
  }
  const auto stepped = [&](std::size_t entry) {
    const auto [i, j] = pair_of(entry);
    Point<Real> x = anchor;
    x[i] = aside[i], x[j] = aside[j];
    return x;
  };
  f.sample(f.dimensions * (f.dimensions + 1) / 2, stepped, couplings.entries.data());
  for (std::size_t i = 0; i < f.dimensions; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Real both = couplings[i][j] / at_anchor, one = couplings[i][i] / at_anchor,
                 other = couplings[j][j] / at_anchor;
      const Real miss = math::min(math::abs(both - one * other), math::abs(both - one - other + 1));
      if (!math::isfinite(miss)) return false;
      // A rank grows with the logarithm of the coupling.
      couplings[i][j] = math::log1p(miss / math::sqrt(epsilon<Real>));
    }
  }
  return true;
}

/// The caller's order, unless another is clearly better.
template <class Real>
QUADREC_COLD AxisOrder order_by_coupling(const Domain<Real>& f, const Point<Real>& anchor, Real at_anchor,
                                         const Point<Real>& widths) {
  const std::size_t d = f.dimensions;
  AxisOrder given;
  std::iota(given.begin(), given.end(), std::uint8_t{0});
  Triangle<Real> couplings{};
  if (d < 3 || !measure_couplings(f, anchor, at_anchor, widths, couplings)) return given;
  const auto between = [&](std::size_t a, std::size_t b) {
    return couplings[math::max(a, b)][math::min(a, b)];
  };
  const auto load_on_joints = [&](const AxisOrder& order) {
    Real sum = 0;
    for (std::size_t i = 0; i < d; ++i) {
      for (std::size_t j = 0; j < i; ++j) sum += static_cast<Real>(i - j) * between(order[i], order[j]);
    }
    return sum;
  };
  constexpr Real clearly = Real(0.8), faint = 12;  // the load of a coupling of 0.002 on one joint
  AxisOrder best = given;
  Real least = clearly * load_on_joints(given) - faint;
  // From each first axis, the next is always the one that is most tied to those before it, and least to the
  // rest.
  for (std::size_t first = 0; first < d; ++first) {
    AxisOrder order = given;
    std::swap(order[0], order[first]);
    for (std::size_t i = 1; i + 1 < d; ++i) {
      const auto pull = [&](std::size_t axis) {
        Real sum = 0;
        for (std::size_t j = 0; j < d; ++j)
          sum += order[j] == axis ? 0 : (j < i ? 1 : -1) * between(axis, order[j]);
        return sum;
      };
      std::iter_swap(order.begin() + i,
                     std::max_element(order.begin() + i, order.begin() + d,
                                      [&](std::size_t a, std::size_t b) { return pull(a) < pull(b); }));
    }
    if (load_on_joints(order) < least) least = load_on_joints(order), best = order;
  }
  return best;
}

}  // namespace quadrec::detail
