// A pole magnifies what f does around it, so a feature there counts in full however narrow it is. From afar,
// such an f is the same on both sides to all its digits, or zero, and a fold finds nothing. So two samples
// look closer.
#pragma once

#include <optional>

#include "quadrec/detail/support/packet.hpp"

namespace quadrec::detail {

/// The width of a feature around c, if a window of `widest` would miss it. `f` takes the distance from c.
template <class Real, class Function>
std::optional<Real> scale_at_pole(const Function& f, Real c, Real widest) {
  constexpr int seen = 16;               // octaves below the window, where its guard still sees a feature
  constexpr int deepest = 100;           // octaves below the window, which covers any physical unit
  constexpr int apart = 8;               // octaves between two samples that show f to be level
  constexpr Real level = Real(1) / 256;  // of f: a smaller change is its slope
  constexpr Real grown = 64;             // then f vanishes at the pole, and its mass lies further out
  const int top = exponent_of(widest);
  const int closest = math::max(math::min(top - deepest, c == 0 ? top : exponent_of(c) - 3 * apart),
                                exponent_of(spacing(c)) + apart, Limits<Real>::min_exponent + apart);
  int calm = closest + apart;
  int rough = top - seen;
  if (calm >= rough) return {};
  const auto at = [&f](int exponent) { return f(math::ldexp(Real(1), exponent)); };
  const auto at_pole = at(closest);
  const auto further = at(rough);
  const auto is_calm = [&at_pole](const auto& other) {
    return norm(other - at_pole) <= level * norm(at_pole);
  };
  // An f that is never calm has a singularity at the pole, and no scale.
  if (is_calm(further) || norm(further) > grown * norm(at_pole) || !is_calm(at(calm))) return {};
  while (rough - calm > 2) {
    const int between = (rough + calm) / 2;
    (is_calm(at(between)) ? calm : rough) = between;
  }
  return math::ldexp(Real(1), calm + apart);
}

}  // namespace quadrec::detail
