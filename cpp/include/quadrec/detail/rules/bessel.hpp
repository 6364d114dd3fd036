// Bessel's function of the first kind, for a real order and argument that are not negative. The formulas are
// those of the NIST Digital Library of Mathematical Functions, chapter 10.
#pragma once

#include <utility>

#include "quadrec/detail/rules/debye.hpp"

namespace quadrec::detail {

/// From here on Hankel's expansion reaches full precision for orders under 2: its least term is exp(-2 z).
template <class Real>
inline constexpr Real hankel_reach = static_cast<Real>(digits<Real>) * Real(0.36) + 3;

/// Beyond this argument J is a slowly changing amplitude times a wave.
template <class Real>
Real first_wave(Real order) {
  constexpr Real past_the_turning_point = Real(1.5);
  return math::max(hankel_reach<Real>, past_the_turning_point * order);
}

template <class Real>
class Bessel {
 public:
  explicit Bessel(Real order)
      : order_(order),
        steps_(static_cast<int>(order)),
        fraction_(order - static_cast<Real>(steps_)),
        gamma_(math::tgamma(fraction_ + 1)),
        turn_(far_phase(fraction_)) {}

  /// For z from `first_wave` on, where the recurrence upwards is stable (10.6.1).
  [[nodiscard]] Amplitude<Real> amplitude(Real z) const {
    if (is_large()) return Debye<Real>(order_).amplitude(z);
    Amplitude<Real> now = hankel(fraction_, z);
    if (steps_ > 0) {
      const Amplitude<Real> above = hankel(fraction_ + 1, z);
      Amplitude<Real> before = std::exchange(now, {above.imaginary, -above.real});
      const Real per_order = 2 / z;
      for (int n = 1; n < steps_; ++n) {
        const Real factor = (fraction_ + static_cast<Real>(n)) * per_order;
        before =
            std::exchange(now, {factor * now.real - before.real, factor * now.imaginary - before.imaginary});
      }
    }
    const Real size = math::sqrt(2 / (pi<Real> * z));
    return now.turned({size * turn_.real, size * turn_.imaginary});
  }

  Real operator()(Real z) const {
    if (z * z <= 4 * (order_ + 1)) return by_series(z);
    if (is_large()) return Debye<Real>(order_)(z);
    return z < math::max(hankel_reach<Real>, order_) ? downwards(z) : amplitude(z).at(z);
  }

  /// The first term of the series.
  [[nodiscard]] Real leading_term(Real z) const {
    Real term = power_of_half(z) / gamma_;
    for (int n = 1; n <= steps_ && term > 0; ++n) term *= z / (2 * (fraction_ + static_cast<Real>(n)));
    return term;
  }

  /// A bound on |J| from zero up to z, which is within a small factor of it before the turning point.
  [[nodiscard]] Real rise(Real z) const {
    if (z >= order_) return 1;
    const Real w = math::sqrt((order_ - z) * (order_ + z));
    return math::exp(Debye<Real>::exponent(order_, z, w)) / math::sqrt(math::max(2 * pi<Real> * w, Real(1)));
  }

 private:
  [[nodiscard]] bool is_large() const { return order_ >= Debye<Real>::least_order; }
  [[nodiscard]] Real power_of_half(Real z) const {
    return fraction_ == 0 ? 1 : fraction_ == Real(0.5) ? math::sqrt(z / 2) : math::pow(z / 2, fraction_);
  }

  // 10.17.5, without its first factors.
  static Amplitude<Real> hankel(Real order, Real z) {
    Amplitude<Real> sum{1, 0};
    Real term = 1;
    for (int k = 1; math::abs(term) > epsilon<Real> / 4 && static_cast<Real>(k) < 2 * z; ++k) {
      const auto odd = static_cast<Real>(2 * k - 1);
      term *= (4 * order * order - odd * odd) / (static_cast<Real>(8 * k) * z);
      (k % 2 == 0 ? sum.real : sum.imaginary) += k % 4 < 2 ? term : -term;
    }
    return sum;
  }

  // 10.2.2
  [[nodiscard]] Real by_series(Real z) const {
    Real sum = 1;
    Real term = 1;
    for (Real k = 1; math::abs(term) > epsilon<Real> / 8; k += 1)
      sum += term *= -(z / 2) * (z / 2) / (k * (order_ + k));
    return leading_term(z) * sum;
  }

  // Miller's algorithm, scaled by Neumann's sum (10.23.15).
  [[nodiscard]] Real downwards(Real z) const {
    constexpr Real huge = Real(0x1p60);
    const Real highest = math::max(z, order_);
    const Real head_start = static_cast<Real>(digits<Real>) * (Real(0.25) + math::sqrt(highest) / 14);
    const Real per_order = 2 / z;
    Real above = 0, now = 1, wanted = 0, sum = 0;
    for (int n = 2 * static_cast<int>((highest + head_start) / 2) + 2; n > 0; --n) {
      const auto k = static_cast<Real>(n / 2);  // NOLINT(bugprone-integer-division)
      if (n % 2 == 0) sum = (fraction_ + 2 * k) * now + (fraction_ + k) / (k + 1) * sum;
      above = std::exchange(now, (fraction_ + static_cast<Real>(n)) * per_order * now - above);
      if (n - 1 == steps_) wanted = now;
      if (math::abs(now) > huge) above /= huge, now /= huge, wanted /= huge, sum /= huge;
    }
    return wanted / (now + sum) * power_of_half(z) / gamma_;
  }

  Real order_;
  int steps_;  ///< from the fraction up to the order
  Real fraction_;
  Real gamma_;            ///< of the fraction plus one
  Amplitude<Real> turn_;  ///< the phase of Hankel's expansion at that fraction
};

}  // namespace quadrec::detail
