// Debye's expansions of Bessel's function of a large order, on either side of its turning point. Their cost
// does not grow with the order. The formulas are 10.19.3, 10.19.6 and 10.41.9 of the NIST Digital Library of
// Mathematical Functions.
#pragma once

#include <array>
#include <utility>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// J(z) = real cos z - imaginary sin z.
template <class Real>
struct Amplitude {
  Real real, imaginary;

  /// Times exp(i angle), given as an amplitude too.
  [[nodiscard]] Amplitude turned(const Amplitude& by) const {
    return {real * by.real - imaginary * by.imaginary, real * by.imaginary + imaginary * by.real};
  }
  [[nodiscard]] Real at(Real z) const { return real * math::cos(z) - imaginary * math::sin(z); }
};

/// The phase by which the far waves of J lag behind cos z.
template <class Real>
Amplitude<Real> far_phase(Real order) {
  const Real angle = (2 * math::fmod(order, Real(4)) + 1) * pi<Real> / 4;
  return {math::cos(angle), -math::sin(angle)};
}

inline constexpr int debye_terms = 16;

/// Row k holds the coefficients of U(k)(p) / p^k, as a polynomial in p^2.
template <class Real>
inline constexpr auto debye_polynomials = [] {
  std::array<std::array<Real, debye_terms>, debye_terms> all{};
  std::array<Wide, debye_terms + 1> row{1};
  for (int k = 0; k < debye_terms; ++k) {
    for (int j = k; j >= 0; --j) {
      all[k][j] = static_cast<Real>(row[j]);
      const Wide power = k + 2 * j;
      row[j + 1] -= row[j] * (power / 2 + 5 / (8 * (power + 3)));
      row[j] *= power / 2 + 1 / (8 * (power + 1));
    }
  }
  return all;
}();

template <class Real>
class Debye {
 public:
  /// Term k is about (k - 1)! / (2 pi (2 r)^k), where r counts the radians or e-folds from the turning point.
  /// So many of those bring the last term below the rounding.
  static constexpr Real reach = digits<Real> <= 53 ? 27 : digits<Real> <= 64 ? 44 : 370;
  /// From this order on, that reach lies within half of the order.
  static constexpr Real least_order = 4 * reach;

  explicit Debye(Real order) : order_(order) {}

  /// For z from 1.5 times the order on, or at least outside the turning zone.
  [[nodiscard]] Amplitude<Real> amplitude(Real z) const {
    const Real w = math::sqrt(z - order_) * math::sqrt(z + order_);
    Amplitude<Real> sum{0, 0};
    for_each_term(-(order_ / w) * (order_ / w), w, [&sum](int k, Real term) {
      (k % 2 == 0 ? sum.real : sum.imaginary) += (k + 1) % 4 < 2 ? term : -term;
    });
    const Real angle = order_ * (math::atan2(order_, w) - order_ / (w + z));
    const Real size = math::sqrt(2 / (pi<Real> * w));
    return sum.turned({size * math::cos(angle), size * math::sin(angle)}).turned(far_phase(order_));
  }

  Real operator()(Real z) const {
    // Near the turning point, r is the root of 8 distance^3 / (9 order). The factor allows for the next term.
    const Real zone = Real(0.625) * math::pow(9 * reach * reach * order_, Real(1) / 3);
    if (z >= order_ + zone) return amplitude(z).at(z);
    if (z <= order_ - zone) return before_turning(order_, z);
    // Downwards from a higher order, the recurrence is stable (10.6.1).
    const int steps = static_cast<int>(z + Real(1.25) * zone - order_) + 1;
    Real above = before_turning(order_ + static_cast<Real>(steps + 1), z);
    Real now = before_turning(order_ + static_cast<Real>(steps), z);
    for (int n = steps; n > 0; --n)
      above = std::exchange(now, 2 * (order_ + static_cast<Real>(n)) / z * now - above);
    return now;
  }

  /// The logarithm of a bound on J for z up to the order, where w is the root of order^2 - z^2 (10.14.5).
  static Real exponent(Real order, Real z, Real w) { return w - order * math::log1p(((order - z) + w) / z); }

 private:
  template <class Add>
  static void for_each_term(Real p_squared, Real w, Add add) {
    Real term = 1;
    Real scale = 1;
    for (int k = 0; k < debye_terms && math::abs(term) > epsilon<Real> / 4; ++k, scale /= w) {
      Real polynomial = 0;
      for (int j = k; j >= 0; --j) polynomial = polynomial * p_squared + debye_polynomials<Real>[k][j];
      add(k, term = scale * polynomial);
    }
  }

  static Real before_turning(Real order, Real z) {
    const Real w = math::sqrt((order - z) * (order + z));
    Real sum = 0;
    for_each_term((order / w) * (order / w), w, [&sum](int /*k*/, Real term) { sum += term; });
    return math::exp(exponent(order, z, w)) / math::sqrt(2 * pi<Real> * w) * sum;
  }

  Real order_;
};

}  // namespace quadrec::detail
