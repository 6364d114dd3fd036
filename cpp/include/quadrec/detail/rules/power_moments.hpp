// Integrals of the Legendre polynomials against s^p (1 - s)^q over [0, 1].
#pragma once

#include <array>
#include <cmath>
#include <utility>

#include "quadrec/detail/rules/series.hpp"

namespace quadrec::detail {

template <class Real>
Real beta_function(Real x, Real y) {
  if (x == 1 || y == 1) return 1 / (x * y);
  return math::tgamma(x) / math::tgamma(x + y) * math::tgamma(y);
}

/// The recurrence comes from integrating the weight's own differential equation by parts.
template <class Real>
void power_moments(Real p, Real q, int degree, Series<Real>& moments) {
  Real moment = beta_function(p + 1, q + 1);
  moments[0] = moment;
  const Real sum = (p + 1) + (q + 1);
  Real before = 0;
  Real k = 0;
  for (int i = 0; i < degree; ++i, k += 1) {
    const Real scale = 1 / ((k + 1) * (k + sum));
    const Real next = ((p - q) * (2 * k + 1) * scale) * moment + (k * (k + 1 - sum) * scale) * before;
    before = moment;
    moments[i + 1] = moment = next;
  }
}

/// digamma(x) - digamma(x + step), and trigamma(x + step), by Stirling's series. x and the step are positive.
template <class Real>
std::array<Real, 2> polygammas(Real x, Real step) {
  constexpr int far_enough = digits<Real> * digits<Real> / 100 + 2;  // for these terms to give all the digits
  constexpr std::array<std::array<int, 2>, 7> bernoulli{
      {{1, 6}, {-1, 30}, {1, 42}, {-1, 30}, {5, 66}, {-691, 2730}, {7, 6}}};
  const Real low = x + far_enough, high = low + step;
  Real difference = -math::log1p(step / low) - step / (2 * low * high);
  Real trigamma = (1 + 1 / (2 * high)) / high;
  Real low_power = 1, high_power = 1, order = 0;
  for (const auto& [numerator, denominator] : bernoulli) {
    const Real number = static_cast<Real>(numerator) / static_cast<Real>(denominator);
    difference += number * ((high_power /= high * high) - (low_power /= low * low)) / (order += 2);
    trigamma += number * high_power / high;
  }
  for (int i = far_enough - 1; i >= 0; --i) {
    const Real from = x + static_cast<Real>(i), inverse = 1 / (from + step);
    difference -= step * inverse / from;
    trigamma += inverse * inverse;
  }
  return {difference, trigamma};
}

/// The same weight times log(width s), log(width (1 - s)) or both. Each logarithm is a derivative by its
/// power.
template <class Real>
class LogarithmicMoments {
 public:
  LogarithmicMoments(Real p, Real q, std::array<bool, 2> logarithms, Real width)
      : p_(p),
        q_(q),
        which_((logarithms[0] ? 1 : 0) + (logarithms[1] ? 2 : 0)),
        log_width_(math::log(width)) {
    const auto [mean_log, trigamma] = polygammas(p + 1, q + 1);
    mean_logs_ = {mean_log, logarithms[1] ? polygammas(q + 1, p + 1)[0] : 0};
    covariance_ = -trigamma;
  }

  /// A bound on the integral of the weight's size.
  [[nodiscard]] Real size() const { return math::abs(first(-math::abs(log_width_))[which_]); }

  /// What rounding leaves in a moment. One logarithm vanishes where the other end's power gathers the weight,
  /// so the terms can be far larger than their sum.
  [[nodiscard]] Real rounding() const {
    constexpr Real steps = 8;  // of the recurrence, before the series of f has fallen
    Real largest_term = plain_;
    for (const int side : {0, 1}) {
      if ((which_ & (1 << side)) != 0)
        largest_term *= math::max(math::abs(log_width_) + math::abs(mean_logs_[side]), Real(1));
    }
    return steps * epsilon<Real> * math::max(largest_term - size(), Real(0)) /
           math::min((p_ + 1) + (q_ + 1), Real(1));
  }

  void fill(int degree, Series<Real>& moments) const {
    const Real sum = (p_ + 1) + (q_ + 1);
    Four before{}, now = first(log_width_), next;
    for (int i = 0; i <= degree; ++i, before = std::exchange(now, next)) {
      moments[i] = now[which_];
      const auto k = static_cast<Real>(i);
      for (int j = 0; j < 4; ++j) {
        Real terms = (2 * k + 1) * (p_ - q_) * now[j] + k * (k + 1 - sum) * before[j];
        for (const int bit : {1, 2}) {
          if ((j & bit) == 0) continue;
          terms += (bit == 1 ? 1 : -1) * (2 * k + 1) * now[j - bit] - k * before[j - bit] -
                   (k + 1) * next[j - bit];
        }
        next[j] = terms / ((k + 1) * (k + sum));
      }
    }
  }

 private:
  using Four = std::array<Real, 4>;  ///< with no logarithm, the first, the second and both

  [[nodiscard]] Four first(Real shift) const {
    const Real a = shift + mean_logs_[0], b = shift + mean_logs_[1];
    return {plain_, plain_ * a, plain_ * b, plain_ * (a * b + covariance_)};
  }

  Real p_, q_;
  int which_;
  Real log_width_;
  Real plain_ = beta_function(p_ + 1, q_ + 1);
  std::array<Real, 2> mean_logs_;  ///< of s and of 1 - s, under the powers
  Real covariance_;                ///< of those logarithms
};

/// The moments of s^(rate - 1) (constant + slope log s). The logarithm is the derivative by the rate.
template <class Real>
void end_moments(Real rate, Real constant, Real slope, int degree, Series<Real>& moments) {
  Real plain = 1 / rate;
  Real derivative = -plain * plain;
  for (int i = 0; i <= degree; ++i) {
    moments[i] = constant * plain + slope * derivative;
    const auto next = static_cast<Real>(i + 1);
    derivative = (derivative * (rate - next) + plain * 2 * next / (rate + next)) / (rate + next);
    plain *= (rate - next) / (rate + next);
  }
}

}  // namespace quadrec::detail
