// A cell is a Filon subinterval: a plain interval on which the integrand, but for its kernel, is a short
// Legendre series. Any kernel with known moments can be applied to it.
#pragma once

#include <cstdint>
#include <span>

#include "quadrec/detail/rules/grading.hpp"
#include "quadrec/detail/rules/series.hpp"
#include "quadrec/detail/weights/envelope.hpp"

namespace quadrec::detail {

enum class CellKind : std::uint8_t {
  series,
  point,       ///< so short that the kernel is constant; its integral is series[0], and sits at `low`
  rest_above,  ///< so far out that all beyond `low` follows from the derivatives there, by parts
  rest_below,  ///< likewise, beyond `high`
};

/// Where a cell is, and how well f is known there.
template <class Real>
struct Extent {
  CellKind kind;
  Place<Real> low, high;
  Real error;   ///< the integral of the error's size
  Real swings;  ///< the error's total variation, in units of its size

  [[nodiscard]] Real width() const { return high.beyond(low); }
};

template <class Real, class Value>
struct Cell : Extent<Real> {
  int degree = 0;
  Real truncation = 0;  ///< the size of the terms that were left out
  Real rate = 0;        ///< for a point beside zero: its mass within a distance grows as this power of it
  Series<Value> series;
};

/// What the kernel asks of the cells.
template <class Real>
struct KernelScale {
  Real shortest = infinity<Real>;  ///< over this length, the kernel is a polynomial of low degree
  Real longest = 0;                ///< it has settled into waves after a few hundred of these
  bool constant = true;
  Real order_at_zero = 0;  ///< it may vanish there as any power up to this one
  std::span<const Real> poles{};

  [[nodiscard]] bool is_rough_at(Real x) const { return x == 0 && order_at_zero > 0; }

  [[nodiscard]] Real shortest_at(Real x) const {
    Real length = shortest;
    if (order_at_zero > 0 && x != 0) length = math::min(length, math::abs(x) / (4 + order_at_zero));
    for (const Real pole : poles) length = pole == x ? length : math::min(length, math::abs(pole - x) / 4);
    return length;
  }
};

/// Calls `sample(s, g, count)`, for s in [0, 1], on one rule after another, until the last terms are within
/// `slack`.
template <class Real, class Value, class Function>
void expand(Function sample, int highest_level, Real slack, Cell<Real, Value>& cell) {
  std::array<Value, most_points> g;
  std::array<Value, largest_batch> added;
  sample(rules<Real>.position.data(), g.data(), points_at(0));
  for (int level = 0;; ++level) {
    if (level > 0) {
      const int count = points_at(level - 1) + 1;
      sample(linear_grading<Real>.added.data() + (level == 1 ? 0 : points_at(0) + 1), added.data(), count);
      for (int i = count - 2; i >= 0; --i) g[2 * i + 1] = g[i];
      for (int i = 0; i < count; ++i) g[2 * i] = added[i];
    }
    cell.degree = series_degree(level);
    legendre_series<Real>(level, g.data(), cell.series);
    if (level == highest_level) return;
    const Real last_terms = norm(cell.series[cell.degree]) + norm(cell.series[cell.degree - 1]);
    if (last_terms <= slack) return void(cell.truncation = last_terms);
  }
}

}  // namespace quadrec::detail
