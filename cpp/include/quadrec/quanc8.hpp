// QUANC8 of Forsythe, Malcolm and Moler, matched call for call. It is here for old programs and for
// comparison: it evaluates both limits, and its flag can be zero on a wrong answer.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/support/real.hpp"

namespace quadrec {

/// What `quanc8` returns. The names in capitals are the original's.
template <class Real>
struct Quanc8Result {
  Real value = 0;       ///< RESULT, the integral
  Real error = 0;       ///< ERREST, an estimate of its error
  int evaluations = 0;  ///< NOFUN, the calls of f
  /// Zero if all went well. The whole part counts intervals accepted without converging; the fraction
  /// is the share of the range that was left when the budget ran low.
  Real flag = 0;
};

namespace detail {

template <class Real, class Integrand>
class Quanc8 {
 public:
  Quanc8(Integrand& f, Real a, Real b, Real abs_tol, Real rel_tol)
      : f_(f), a_(a), b_(b), abs_tol_(abs_tol), rel_tol_(rel_tol) {}

  Quanc8Result<Real> run() {
    if (a_ == b_) return {};
    Interval whole{};
    whole.x[0] = a_;
    whole.x[8] = b_;
    for (int gap = 4; gap > 0; gap /= 2) {
      for (int i = gap; i < 8; i += 2 * gap) whole.x[i] = midpoint(whole.x[i - gap], whole.x[i + gap]);
    }
    for (int i = 0; i <= 8; ++i) whole.y[i] = evaluate(whole.x[i]);
    visit(whole, 0);
    result_.value += correction_;
    if (std::isfinite(result_.value)) {
      // Report no error smaller than the result's own rounding.
      const Real size = std::abs(result_.value);
      while (result_.error != 0 && size + result_.error == size) result_.error *= 2;
    } else if (result_.flag == 0) {
      result_.flag = 1;
    }
    return result_;
  }

 private:
  // The original's constants: LEVMAX, LEVOUT, NOMAX, and NOFIN, which leaves enough calls to finish.
  static constexpr int normal_depth_cap = 30;
  static constexpr int emergency_depth_cap = 6;
  static constexpr int nominal_budget = 5000;
  static constexpr int first_alarm =
      nominal_budget - 8 * (normal_depth_cap - emergency_depth_cap + (2 << emergency_depth_cap));
  static constexpr Real richardson_divisor = 1023;  // the rule's error falls 2^10 times per halving

  struct Interval {
    std::array<Real, 9> x;
    std::array<Real, 9> y;
    Real estimate;
  };

  static Real midpoint(Real left, Real right) { return rounded_product(left + right, Real(0.5)); }

  Real evaluate(Real x) {
    ++result_.evaluations;
    return static_cast<Real>(f_(x));
  }

  // The closed nine-point Newton-Cotes rule.
  static Real newton_cotes(const std::array<Real, 9>& y, Real step) {
    constexpr std::array<Real, 5> weights{Real(3956) / 14175, Real(23552) / 14175, Real(-3712) / 14175,
                                          Real(41984) / 14175, Real(-18160) / 14175};
    Real sum = 0;
    for (int i = 0; i < 4; ++i) sum += rounded_product(weights[i], y[i] + y[8 - i]);
    return rounded_product(sum + rounded_product(weights[4], y[4]), step);
  }

  Interval half_of(const Interval& parent, int first, Real step) {
    Interval half{};
    for (int i = 0; i <= 8; i += 2) {
      half.x[i] = parent.x[first + i / 2];
      half.y[i] = parent.y[first + i / 2];
    }
    for (int i = 1; i < 8; i += 2) {
      half.x[i] = midpoint(half.x[i - 1], half.x[i + 1]);
      half.y[i] = evaluate(half.x[i]);
    }
    half.estimate = newton_cotes(half.y, step);
    return half;
  }

  void visit(const Interval& interval, int depth) {
    const Real step = (interval.x[8] - interval.x[0]) / 16;
    const Interval near = half_of(interval, 0, step);
    const Interval far = half_of(interval, 4, step);
    const Real both = near.estimate + far.estimate;
    const Real change = both - interval.estimate;
    area_ += change;
    const Real error = std::abs(change) / richardson_divisor;
    const Real tolerance = std::max(abs_tol_, rel_tol_ * std::abs(area_)) * (step / ((b_ - a_) / 16));
    if (depth > 0 && (gives_up(interval.x[0], depth) || error <= tolerance)) {
      result_.value += both;
      result_.error += error;
      correction_ += change / richardson_divisor;
    } else {
      visit(near, depth + 1);
      visit(far, depth + 1);
    }
  }

  bool gives_up(Real near_end, int depth) {
    if (depth >= depth_cap_) {
      result_.flag += 1;
      return true;
    }
    if (result_.evaluations <= alarm_) return false;
    alarm_ *= 2;
    depth_cap_ = emergency_depth_cap;
    result_.flag += (b_ - near_end) / (b_ - a_);
    return true;
  }

  Integrand& f_;
  Real a_, b_, abs_tol_, rel_tol_;
  Real area_ = 0;
  Real correction_ = 0;
  int depth_cap_ = normal_depth_cap;
  int alarm_ = first_alarm;
  Quanc8Result<Real> result_;
};

}  // namespace detail

/// QUANC8 of Forsythe, Malcolm and Moler, matched call for call. It is for old programs and for comparison:
/// its flag can be zero on a wrong answer, so prefer `integrate`. Thread-safe.
/// @param f a real integrand, which is evaluated at both limits too.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param abs_tol the absolute tolerance.
/// @param rel_tol the relative tolerance. The looser of the two holds.
/// @return the integral, with a `flag` in place of a status.
template <class Integrand, class A, class B, class Real = detail::RealFor<A, B>>
Quanc8Result<Real> quanc8(Integrand&& f, A a, B b, std::type_identity_t<Real> abs_tol,
                          std::type_identity_t<Real> rel_tol) {
  return detail::Quanc8<Real, Integrand>(f, static_cast<Real>(a), static_cast<Real>(b), abs_tol, rel_tol)
      .run();
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
