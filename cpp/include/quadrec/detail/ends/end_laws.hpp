// Laws that f may follow at distance d from an end, fitted to samples that are `step` e-folds apart, the
// first of them `lead` e-folds nearer than D. Each gives the mean of f over the distances [0, D].
#pragma once

#include <array>
#include <cmath>
#include <complex>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

template <class Real>
struct EndFit {
  Real mean = not_a_number<Real>;  ///< NaN if the law does not fit, infinite if it is not integrable
  Real at_boundary = 0;            ///< what the law says of f at D
  Real rate = 1;                   ///< the lowest power, plus one
};

/// A d^p + B. The logarithm is the case p = 0.
struct PowerAndConstant {
  static constexpr int samples = 3;

  template <class Real>
  static EndFit<Real> fit(const Real* f, Real step, Real lead) {
    const Real rise = f[1] - f[0];
    const Real next_rise = f[2] - f[1];
    if (std::max(std::abs(rise), std::abs(next_rise)) <= 1024 * epsilon<Real> * std::abs(f[0]))
      return {f[0], f[0]};
    if (rise == 0 || !(next_rise / rise > 0)) return {};
    const Real p = -std::log(next_rise / rise) / step;
    const Real rate = p + 1;
    if (rate <= 64 * epsilon<Real>) return {infinity<Real>};
    const auto power_log = [p](Real t) { return p == 0 ? t : std::expm1(p * t) / p; };
    const Real amplitude = rise / power_log(-step);
    return {f[0] + amplitude * (power_log(lead) - 1) / rate, f[0] + amplitude * power_log(lead), rate};
  }
};

/// A d^p + B d^q, by Prony's method. Equal powers give d^p (A + B log d); complex ones, d^p cos(w log d).
struct TwoPowers {
  static constexpr int samples = 4;

  template <class Real>
  static EndFit<Real> fit(const Real* f, Real step, Real lead) {
    using Complex = std::complex<Real>;
    if (f[0] == 0) return {};
    const std::array<Real, 3> r{f[1] / f[0], f[2] / f[0], f[3] / f[0]};
    const Real determinant = r[1] - r[0] * r[0];
    if (determinant == 0) return {};
    // From one sample to the next, the two terms grow by the factors centre + spread and centre - spread.
    const Real centre = (r[2] - r[0] * r[1]) / determinant / 2;
    Real discriminant = centre * centre - (r[0] * r[2] - r[1] * r[1]) / determinant;
    const Real least = 4096 * epsilon<Real> * centre * centre;  // keeps the divided difference below sound
    if (std::abs(discriminant) < least) discriminant = least;
    const Complex spread = std::sqrt(Complex(discriminant));
    if (!(centre > spread.real())) return {};
    const auto power = [step](Complex growth) { return -std::log(growth) / step; };
    const Real rate = 1 + power(centre + spread).real();
    if (!(rate > 0)) return {};
    // Any linear functional of the law, from its values for the two terms.
    const auto combine = [&](auto of_power) {
      const Complex one = of_power(power(centre + spread));
      const Complex other = of_power(power(centre - spread));
      return f[0] * ((one + other) + (r[0] - centre) * (one - other) / spread).real() / 2;
    };
    return {combine([lead](Complex p) { return std::exp(lead * p) / (Real(1) + p); }),
            combine([lead](Complex p) { return std::exp(lead * p); }), rate};
  }
};

}  // namespace quadrec::detail
