// Facts about the floating-point types, and small helpers built on them.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "quadrec/detail/support/math.hpp"

namespace quadrec::detail {

template <class Real>
inline constexpr Real epsilon = Limits<Real>::epsilon();
#ifdef QUADREC_ARGUMENTS_TAKEN_AS_FINITE
// Variables, since the compiler would delete a call that passes either as a constant.
template <class Real>
inline constinit Real infinity = Limits<Real>::infinity();
template <class Real>
inline constinit Real not_a_number = Limits<Real>::quiet_NaN();
#else
template <class Real>
inline constexpr Real infinity = Limits<Real>::infinity();
template <class Real>
inline constexpr Real not_a_number = Limits<Real>::quiet_NaN();
#endif
template <class Real>
inline constexpr Real largest = Limits<Real>::max();
template <class Real>
inline constexpr Real smallest = Limits<Real>::min();
template <class Real>
inline constexpr int digits = Limits<Real>::digits;

template <class Real>
inline constexpr auto pi = static_cast<Real>(wide(0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53,
                                                  -0x1.f1976b7ed8fbcp-109));
template <class Real>
inline constexpr auto ln2 = static_cast<Real>(wide(0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56,
                                                   0x1.7b57a079a1934p-111));

inline constexpr double quad_tolerance = 1e-22;

/// About two thirds of the type's digits, which leaves room for an integrand's own rounding.
template <class Real>
inline constexpr Real default_tolerance = static_cast<Real>(digits<Real> < 53    ? 1e-5
                                                            : digits<Real> == 53 ? 1e-10
                                                            : std::is_same_v<Real, long double>
                                                                ? 1e-13
                                                                : quad_tolerance);

/// The least positive number. Fast-math programs run with those below `smallest` flushed to zero.
template <class Real>
#ifdef QUADREC_AMID_FAST_MATH
inline constexpr Real tiniest = smallest<Real>;
#else
inline constexpr Real tiniest = Limits<Real>::denorm_min();
#endif

/// The type to compute in, given the limits' types: the widest floating one, or double if all are
/// integers. INFINITY is a float, so an integer beside a float also means double.
template <class... Ends>
using RealFor =
    std::conditional_t<(std::is_same_v<Ends, float> && ...), float, std::common_type_t<double, Ends...>>;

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
  return math::max(epsilon<Real> * math::abs(x), tiniest<Real>);
}

/// std::ilogb, without a call in the usual case, and with no extreme values for zero and infinity.
template <class Real>
int exponent_of(Real x) {
  if constexpr (std::is_same_v<Real, double> && std::numeric_limits<double>::is_iec559) {
    const auto field = static_cast<int>(std::bit_cast<std::uint64_t>(x) >> 52U & 0x7FFU);
    if (field != 0) return field - 1023;
  }
  return math::ilogb(math::clamp(math::abs(x), tiniest<Real>, largest<Real>));
}

/// std::exp2, without a call for a whole power.
template <class Real>
Real two_to_the(Real power) {
  if constexpr (std::is_same_v<Real, double> && std::numeric_limits<double>::is_iec559) {
    const int whole = math::abs(power) < 1023 ? static_cast<int>(power) : 0;
    if (whole == power) return std::bit_cast<double>(static_cast<std::uint64_t>(whole + 1023) << 52U);
  }
  return math::exp2(power);
}

/// The p for which sizes `from` and `to`, at those distances, lie on one power of the distance.
template <class Real>
Real power_between(Real from, Real to, Real from_distance, Real to_distance) {
  return math::log(to / from) / math::log(to_distance / from_distance);
}

/// Halves first, so that it cannot overflow.
template <class Real>
constexpr Real midpoint(Real a, Real b) {
  return a / 2 + b / 2;
}

template <class Real>
bool strictly_between(Real x, Real a, Real b) {
  return math::min(a, b) < x && x < math::max(a, b);
}

template <class Real>
bool has_a_number_between(Real a, Real b) {
  return strictly_between(midpoint(a, b), a, b) || (a != b && (math::isinf(a) || math::isinf(b)));
}

/// Whether halves of [a, b] would have too few numbers in them to tell the outer nodes from the ends.
template <class Real>
inline bool too_narrow_to_split(Real a, Real b) {
  // The first node lies 1/460 of a panel from its end. Float cannot spare that many numbers.
  constexpr Real fewest_numbers = digits<Real> < 53 ? 64 : 512;
  return math::abs(b - a) < fewest_numbers * spacing(math::max(math::abs(a), math::abs(b)));
}

}  // namespace quadrec::detail
