// A cell against 1 / (x - c), as a principal value.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/weights/cell.hpp"

namespace quadrec::detail {

/// A pole on an edge gives the cells on both sides the same huge logarithm, which cancels.
template <class Real>
Real distance_to_pole(const Place<Real>& edge, Real c) {
  return edge.beyond(c) == 0 ? spacing(c) : math::abs(edge.beyond(c));
}

/// The moments are Legendre's functions of the second kind.
template <class Real, class Value>
Value against_pole(const Cell<Real, Value>& cell, Real c) {
  if (cell.kind != CellKind::series) return (1 / cell.low.beyond(c)) * cell.series[0];
  const Real width = cell.width();
  const Real z = -(cell.low.beyond(c) + cell.high.beyond(c)) / width;
  const Real below = distance_to_pole(cell.low, c);
  const Real above = distance_to_pole(cell.high, c);
  const Real growth =
      math::abs(z) > 1 ? math::acosh(math::abs(z)) : 0;  // per order, of an error made going up
  Series<Real> moments;
  moments[0] = math::abs(z) > 2 ? math::copysign(math::log1p(width / math::min(below, above)), -z)
                                : math::log(above) - math::log(below);
  if (growth * static_cast<Real>(cell.degree) < 2) {
    for (int i = 0; i < cell.degree; ++i) {
      const auto k = static_cast<Real>(i);
      moments[i + 1] =
          i == 0 ? z * moments[0] + 2 : ((2 * k + 1) * z * moments[i] - k * moments[i - 1]) / (k + 1);
    }
  } else {
    Real ratio = 0;
    for (int i = cell.degree + static_cast<int>(Real(digits<Real>) / (2 * growth)) + 1; i >= 1; --i) {
      const auto k = static_cast<Real>(i);
      ratio = k / ((2 * k + 1) * z - (k + 1) * ratio);
      if (i <= cell.degree) moments[i] = ratio;
    }
    for (int i = 1; i <= cell.degree; ++i) moments[i] *= moments[i - 1];
  }
  return contract(moments, cell.series, cell.degree);
}

/// By how much the pole magnifies a cell's error.
template <class Real>
Real magnification(const Extent<Real>& cell, Real c) {
  constexpr Real across = 6;  // the transform of a bounded swing, and more near an end, where it is larger
  const Real nearest = math::min(distance_to_pole(cell.low, c), distance_to_pole(cell.high, c));
  if (cell.kind != CellKind::series) return 1 / nearest;
  const Real close = (across + 2 * math::log1p(cell.width() / nearest)) / cell.width();
  return cell.low.beyond(c) < 0 && cell.high.beyond(c) > 0 ? close : math::min(close, 1 / nearest);
}

}  // namespace quadrec::detail
