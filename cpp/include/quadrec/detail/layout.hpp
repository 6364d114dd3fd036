// The first pieces. A range of ordinary size is one panel. A huge or infinite one gets a panel of unit
// size at each limit and at zero, where mass usually is, and graded panels from there on.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/tail.hpp"

namespace quadrec::detail {

/// Up to this many units, the guards of a single panel come within a unit of its ends.
template <class Real>
inline constexpr Real huge_range = 65536;

/// Beyond this many units, a single panel's nodes could step over something at zero.
template <class Real>
inline constexpr Real wide_range = 32;

template <class Work>
class Layout {
  using Real = typename Work::Real;
  using End = typename Work::End;

 public:
  Layout(Work& work, Real unit) : work_(work), unit_(unit) {}

  void add_segment(Real low, Real high) {
    const bool holds_zero = low < 0 && 0 < high;
    const Real half_length = high / 2 - low / 2;
    const Real inner = std::abs(low) < std::abs(high) ? low : high;
    const bool huge = holds_zero ? half_length > huge_range<Real> * unit_ / 2
                                 : half_length > std::max(huge_range<Real> * unit_ / 2, 8 * collar(inner));
    if (!huge) {
      add_panel(work_, End::open_at(low), End::open_at(high));
      if (holds_zero && 2 * half_length > wide_range<Real> * unit_) add_witness(0);
    } else if (holds_zero) {
      const End from = low > -8 * unit_ ? End::open_at(low) : work_.end_at(-unit_);
      const End to = high < 8 * unit_ ? End::open_at(high) : work_.end_at(unit_);
      add_panel(work_, from, to);
      if (from.x != low) reach_out(from, 0, low);
      if (to.x != high) reach_out(to, 0, high);
    } else {
      const Real outer = inner == low ? high : low;
      const End edge = add_collar(inner, outer);
      reach_out(edge, std::abs(inner) <= unit_ ? 0 : inner, outer);
    }
  }

  /// Samples x now, so that the final panels have to account for what is there.
  void add_witness(Real x) { work_.keep(work_.witnesses, typename Work::Witness{x, work_.sampler(x)}); }

 private:
  [[nodiscard]] Real collar(Real x) const { return std::max(unit_, std::abs(x) * std::sqrt(epsilon<Real>)); }

  End add_collar(Real limit, Real towards) {
    const Real room = std::min(largest<Real> / 2 - std::abs(limit) / 2, largest<Real>);
    const Real width = (towards > limit) == (limit > 0) ? std::min(collar(limit), room) : collar(limit);
    const End edge = work_.end_at(towards > limit ? limit + width : limit - width);
    add_panel(work_, End::open_at(limit), edge);
    return edge;
  }

  void reach_out(const End& from, Real anchor, Real limit) {
    if (std::isinf(limit)) return work_.add(unexplored_tail(from, limit, anchor));
    const Real finest = std::abs(from.x - anchor);
    if (std::abs(limit - anchor) <= huge_range<Real> / 16 * finest) {
      return add_graded(work_, from, End::open_at(limit), finest);
    }
    const End halfway = work_.end_at(midpoint(anchor, limit));
    add_graded(work_, from, halfway, finest);
    add_graded(work_, add_collar(limit, anchor), halfway, collar(limit));
  }

  Work& work_;
  Real unit_;
};

}  // namespace quadrec::detail
