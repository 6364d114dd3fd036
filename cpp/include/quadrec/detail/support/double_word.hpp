// Arithmetic at twice a type's precision, by the error-free transformations of Knuth and Dekker.
#pragma once

#include <cstdint>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// The unevaluated sum high + low, where high is that sum rounded.
template <class Real>
struct DoubleWord {
  Real high = 0;
  Real low = 0;

  static DoubleWord sum(Real a, Real b) {
    const Real rounded = a + b;
    const Real b_share = rounded - a;
    return {rounded, (a - (rounded - b_share)) + (b - b_share)};
  }

  static DoubleWord product(Real a, Real b) {
    const Real rounded = rounded_product(a, b);
    const DoubleWord x = halves(a);
    const DoubleWord y = halves(b);
    return {rounded, ((x.high * y.high - rounded) + x.high * y.low + x.low * y.high) + x.low * y.low};
  }

  friend DoubleWord operator+(DoubleWord a, DoubleWord b) {
    const DoubleWord leading = sum(a.high, b.high);
    return sum(leading.high, leading.low + (a.low + b.low));
  }

  friend DoubleWord operator-(DoubleWord a, DoubleWord b) { return a + DoubleWord{-b.high, -b.low}; }

  friend DoubleWord operator*(DoubleWord a, DoubleWord b) {
    const DoubleWord leading = product(a.high, b.high);
    return sum(leading.high, leading.low + (a.high * b.low + a.low * b.high));
  }

  friend DoubleWord operator/(DoubleWord a, DoubleWord b) {
    const Real leading = a.high / b.high;
    return sum(leading, (a - b * DoubleWord{leading}).high / b.high);
  }

 private:
  // Two parts so short that products of them are exact.
  static DoubleWord halves(Real a) {
    constexpr auto splitter = static_cast<Real>((std::int64_t{1} << ((digits<Real> + 1) / 2)) + 1);
    const Real scaled = rounded_product(splitter, a);
    const Real high = scaled - (scaled - a);
    return {high, a - high};
  }
};

}  // namespace quadrec::detail
