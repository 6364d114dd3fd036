// The integral from a lower limit up to any x, as short polynomials, with power laws at singular and infinite
// ends.
#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "quadrec/detail/support/packet.hpp"

namespace quadrec::detail {

template <class Real, class Value>
struct RunningIntegral {
  struct Stretch {
    Real low, high;
    Value before{}, own{};              ///< the integrals up to `low`, and from there to `high`
    Real l1_before = 0, cancelled = 0;  ///< the latter is its own L1 norm, less the size of `own`
    Real error_before = 0, error_rise = 0, error_cap = 0;
    Real doubt = 0;  ///< a further error inside it, which does not carry on beyond
    /// With s the share of the width, the part up to x is s (own + (s - 1) R(2 s - 1)), and these are R's
    /// terms.
    std::size_t first_term = 0;
    int terms = 0;
    /// Unless it is zero, the part between x and the open end goes as this power of the distance from the
    /// anchor.
    Real power = 0, anchor = 0;
    Real bend = 0;  ///< if positive, t e-folds of the distance count as log(1 + bend t) / bend

    [[nodiscard]] bool opens_upwards() const { return (power > 0) == (anchor >= high); }

    [[nodiscard]] Real share_up_to(Real x) const {
      if (power == 0) return (x - low) / (high - low);
      const Real ratio = (x - anchor) / ((opens_upwards() ? low : high) - anchor);
      const Real part = bend > 0 ? math::pow(1 + bend * math::abs(math::log(ratio)), -math::abs(power) / bend)
                                 : math::pow(ratio, power);
      return opens_upwards() ? 1 - part : part;
    }

    /// The inverse of that, if there is a power.
    [[nodiscard]] Real place_of(Real share) const {
      const Real part = opens_upwards() ? 1 - share : share;
      const Real ratio =
          bend > 0 ? math::exp(math::copysign((math::pow(part, -bend / math::abs(power)) - 1) / bend, -power))
                   : math::pow(part, 1 / power);
      return anchor + ((opens_upwards() ? low : high) - anchor) * ratio;
    }
  };

  std::span<const Stretch> stretches;  ///< from left to right; none if there is no value
  std::span<const Value> terms;

  [[nodiscard]] bool covers(Real x) const {
    return !stretches.empty() && stretches[0].low <= x && x <= stretches.back().high;
  }

  /// This and the next three need a range that covers x.
  [[nodiscard]] const Stretch& stretch_at(Real x) const {
    const Stretch* found = stretches.data();
    for (std::size_t count = stretches.size(); count > 1; count -= count / 2)
      found += found[count / 2].low < x ? count / 2 : 0;
    return *found;
  }

  [[nodiscard]] Value at(Real x) const {
    const Stretch& stretch = stretch_at(x);
    if (x == stretch.low) return stretch.before;
    const Real s = stretch.share_up_to(x);
    return stretch.before + s * (stretch.own + (s - 1) * remainder(stretch, 2 * s - 1));
  }

  [[nodiscard]] Real error_at(Real x) const {
    const Stretch& stretch = stretch_at(x);
    const Real doubt = x == stretch.low || x == stretch.high ? 0 : stretch.doubt;
    return doubt +
           math::min(stretch.error_before + stretch.share_up_to(x) * stretch.error_rise, stretch.error_cap);
  }

  [[nodiscard]] Real l1_norm_at(Real x) const {
    const Stretch& stretch = stretch_at(x);
    return stretch.l1_before + norm(at(x) - stretch.before) + stretch.share_up_to(x) * stretch.cancelled;
  }

  /// Where `sign` times the integral, which must not fall, reaches y. Beyond its range, the nearer limit.
  [[nodiscard]] Real inverse(Real y, Real sign) const {
    const Stretch* stretch = stretches.data();
    for (std::size_t count = stretches.size(); count > 1; count -= count / 2)
      stretch += sign * stretch[count / 2].before < y ? count / 2 : 0;
    const Real wanted = sign * y - stretch->before;
    const Real share = wanted / stretch->own;
    if (share >= 1) return stretch->high;
    if (!(share > 0)) return stretch->low;
    if (stretch->power != 0) return stretch->place_of(share);
    return math::min(stretch->low + solve(*stretch, wanted, share) * (stretch->high - stretch->low),
                     stretch->high);
  }

 private:
  // The even and the odd terms are summed side by side.
  [[nodiscard]] Value remainder(const Stretch& stretch, Real t) const {
    const Value* term = terms.data() + stretch.first_term;
    Value even{}, odd{};
    for (int k = stretch.terms - 2; k >= 0; k -= 2) {
      even = (t * t) * even + term[k];
      odd = (t * t) * odd + term[k + 1];
    }
    return even + t * odd;
  }

  // Newton's method, kept within a bracket.
  [[nodiscard]] Real solve(const Stretch& stretch, Real wanted, Real s) const {
    const Value* term = terms.data() + stretch.first_term;
    Real low = 0, high = 1;
    for (int step = 0; step < 2 * digits<Real>; ++step) {
      const Real t = 2 * s - 1;
      Real rest = 0, slope = 0;
      for (int k = stretch.terms - 1; k >= 0; --k)
        slope = slope * t + std::exchange(rest, rest * t + term[k]);
      const Real miss = s * (stretch.own + (s - 1) * rest) - wanted;
      ((miss > 0) == (stretch.own > 0) ? high : low) = s;
      const Real next = s - miss / (stretch.own + t * rest + 2 * s * (s - 1) * slope);
      if (miss == 0 || high - low <= epsilon<Real> * high) break;
      const bool inside = low <= next && next <= high;
      if (inside && (next - s) * (next - s) <= epsilon<Real> / 1024 * s * s) return next;
      s = inside && next != low && next != high ? next : midpoint(low, high);
    }
    return s;
  }
};

}  // namespace quadrec::detail
