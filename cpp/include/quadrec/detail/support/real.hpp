// Facts about the floating-point types, and small helpers built on them.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace quadrec::detail {

template <class Real>
inline constexpr Real epsilon = std::numeric_limits<Real>::epsilon();
template <class Real>
inline constexpr Real infinity = std::numeric_limits<Real>::infinity();
template <class Real>
inline constexpr Real not_a_number = std::numeric_limits<Real>::quiet_NaN();
template <class Real>
inline constexpr Real largest = std::numeric_limits<Real>::max();
template <class Real>
inline constexpr Real smallest = std::numeric_limits<Real>::min();
template <class Real>
inline constexpr int digits = std::numeric_limits<Real>::digits;

/// About two thirds of the type's digits, which leaves room for an integrand's own rounding.
template <class Real>
inline constexpr Real default_tolerance = static_cast<Real>(digits<Real> < 53    ? 1e-5L
                                                            : digits<Real> == 53 ? 1e-10L
                                                                                 : 1e-13L);

/// The type to compute in, given the limits' types: the widest floating one, or double if all are
/// integers. INFINITY is a float, so an integer beside a float also means double.
template <class... Limits>
using RealFor =
    std::conditional_t<(std::is_same_v<Limits, float> && ...), float, std::common_type_t<double, Limits...>>;

/// a * b, rounded even where the compiler would fuse it into a following sum. It may fuse the product
/// with this zero instead, which changes nothing; signed zeros forbid it to drop the zero.
template <class Real>
constexpr Real rounded_product(Real a, Real b) {
#if defined(__x86_64__) && !defined(__FMA__) && !defined(__FMA4__)
  return a * b;  // there is nothing to fuse with
#else
  return a * b + Real(0);
#endif
}

/// The spacing of the numbers near x, to within a factor of two, and never zero.
template <class Real>
Real spacing(Real x) {
  return std::max(epsilon<Real> * std::abs(x), std::numeric_limits<Real>::denorm_min());
}

/// std::ilogb, without a call in the usual case, and with no extreme values for zero and infinity.
template <class Real>
int exponent_of(Real x) {
  if constexpr (std::is_same_v<Real, double> && std::numeric_limits<double>::is_iec559) {
    const auto field = static_cast<int>(std::bit_cast<std::uint64_t>(x) >> 52U & 0x7FFU);
    if (field != 0) return field - 1023;
  }
  return std::ilogb(std::clamp(std::abs(x), std::numeric_limits<Real>::denorm_min(), largest<Real>));
}

/// Halves first, so that it cannot overflow.
template <class Real>
constexpr Real midpoint(Real a, Real b) {
  return a / 2 + b / 2;
}

template <class Real>
bool strictly_between(Real x, Real a, Real b) {
  return std::min(a, b) < x && x < std::max(a, b);
}

/// Whether halves of [a, b] would have too few numbers in them to tell the outer nodes from the ends.
template <class Real>
bool too_narrow_to_split(Real a, Real b) {
  // The first node lies 1/460 of a panel from its end. Float cannot spare that many numbers.
  constexpr Real fewest_numbers = digits<Real> < 53 ? 64 : 512;
  return std::abs(b - a) < fewest_numbers * spacing(std::max(std::abs(a), std::abs(b)));
}

}  // namespace quadrec::detail
