// Most integrals that a program gives to QAGS are plainly smooth, and cost the original one rule and little
// else. So the engine's first samples are taken, and glanced at, before anything is set up.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/panel/estimate.hpp"

namespace quadrec::detail {

template <class Real>
class FirstGlance {
 public:
  static constexpr int points = points_at(0);

  /// Samples f, which takes arrays. False, with no call, unless the nodes fit strictly inside a finite range.
  template <class Function>
  QUADREC_INLINE bool take(Function& f, Real a, Real b) {
    low_ = math::min(a, b);
    high_ = math::max(a, b);
    const Map<Real> map(low_, high_);
    map.template place<points + 1>(map.table().opening.data(), x_.data());
    if (!(low_ < x_[0] && x_[points - 1] < high_)) return false;
    f(x_.data(), y_.data(), points);
    return true;
  }

  /// The integral from the lower limit to the upper, and its error. That is infinite unless the highest null
  /// rules are mere rounding, or fall so steeply that the engine would suspect nothing.
  [[nodiscard]] QUADREC_INLINE std::array<Real, 2> integral() const {
    using Column = typename NestedRules<Real>::Column;
    const Sums<Real, Real> sums = apply_rules<Real, true>(0, y_.data());
    const auto pair = [&](int k) {
      return math::abs(sums.even[Column::first_null + k]) + math::abs(sums.odd[Column::first_null + k]);
    };
    constexpr Real steep = 4;      // the engine asks for less, and then looks more closely
    constexpr Real resolved = 64;  // times smaller than f, or else they may be those of aliased waves
    constexpr Real rounding_units =
        32;  // for the rule's sum, and for the rounding of the nodes where f varies
    const Real rounding = rounding_units * epsilon<Real> * sums.l1_norm;
    const bool is_smooth =
        pair(0) + pair(1) <= rounding ||
        (steep * pair(0) <= pair(1) && steep * pair(1) <= pair(2) && resolved * pair(2) <= sums.l1_norm);
    const Real error = (high_ - low_) * 2 * pair(0) + rounding * math::max(math::abs(low_), math::abs(high_));
    return {(high_ - low_) * sums.even[Column::weight], is_smooth ? error : infinity<Real>};
  }

  /// From the lower limit to the upper.
  [[nodiscard]] const Real* samples() const { return y_.data(); }

  /// Gives the samples again, if these are their nodes.
  bool recall(const Real* x, Real* y, int count) const {
    if (count != points || x[0] != x_[0] || x[points - 1] != x_[points - 1]) return false;
    std::copy_n(y_.begin(), points, y);
    return true;
  }

 private:
  Real low_, high_;
  std::array<Real, points + 1> x_, y_;  ///< of even length, for SIMD
};

}  // namespace quadrec::detail
