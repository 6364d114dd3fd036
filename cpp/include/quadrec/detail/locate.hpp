// Follows the largest second difference down to a jump, kink, peak or singular point, at two calls
// per halving where bisecting a panel takes 42.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/workspace.hpp"

namespace quadrec::detail {

template <class Real, class Value>
struct Feature {
  enum class Sort {
    smooth,      ///< a peak or front, about as wide as the bracket
    negligible,  ///< still rough, in a bracket too small to matter
    point,       ///< pinned down to the one number `middle.x`
  };

  End<Real, Value> low, middle, high;  ///< the last bracket, evenly spaced
  Sort sort = Sort::smooth;
  Real doubt = 0;             ///< error of taking f as straight across the bracket
  Real weight = 0;            ///< the largest such error met on the way
  bool smooth_sides = false;  ///< a jump or a kink, not a power or a logarithm
};

template <class Work>
class Locator {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using End = typename Work::End;
  using Found = Feature<Real, Value>;
  using Sort = typename Found::Sort;

 public:
  Locator(Work& work, bool amid_voids) : work_(work), amid_voids_(amid_voids) {}

  Found between(const End& a, const End& b) {
    return follow(a.x < b.x ? a : b, sample(midpoint(a.x, b.x)), a.x < b.x ? b : a);
  }

  Found around(const End& middle, Real radius) {
    const End low = sample(middle.x - radius);
    return follow(low, middle, sample(middle.x + radius));
  }

 private:
  End sample(Real x) { return end_of(x, work_.sampler(x)); }

  [[nodiscard]] End end_of(Real x, const Value& f) const {
    if (is_finite(f)) return {x, f, Boundary::known};
    return amid_voids_ ? End{x, Value{}, Boundary::known} : End::open_at(x);
  }

  static Value bend(const Value& a, const Value& b, const Value& c) { return (a - b) + (c - b); }

  static Found point(Found found, Real x, Real doubt = 0) {
    found.sort = Sort::point;
    found.doubt = doubt;
    found.middle = End::open_at(x);
    return found;
  }

  Found follow(const End& low, const End& middle, const End& high) {
    constexpr Real safety = 8;            // a singularity's mass exceeds what three samples show
    constexpr Real share = Real(1) / 32;  // of the tolerance, leaving room for many features
    constexpr int steps_to_blame_zero = 10;
    Found found{low, middle, high};
    for (const End& end : {low, middle, high}) {
      if (!end.known()) return point(found, end.x);
    }
    Real previous = norm(bend(low.f, middle.f, high.f));
    std::array<Real, 2> earlier_doubts{};
    int one_sided_steps = 0;
    for (int step = 1; !work_.sampler.halted(); ++step) {
      const Real h = (found.high.x - found.low.x) / 4;
      if (h < 2 * spacing(found.middle.x)) return last_numbers(found);
      const std::array<Real, 2> x{midpoint(found.low.x, found.middle.x),
                                  midpoint(found.middle.x, found.high.x)};
      std::array<Value, 2> y;
      work_.sampler(x.data(), y.data(), 2);
      const End left = end_of(x[0], y[0]);
      const End right = end_of(x[1], y[1]);
      if (!left.known() || !right.known()) return point(found, left.known() ? right.x : left.x);

      const Value bend_left = bend(found.low.f, left.f, found.middle.f);
      const Value bend_middle = bend(left.f, found.middle.f, right.f);
      const Value bend_right = bend(found.middle.f, right.f, found.high.f);
      const Real outer = std::max(norm(bend_left), norm(bend_right));
      const Real size = std::max(outer, norm(bend_middle));
      if (norm(bend_middle) >= outer) {
        found.low = left;
        found.high = right;
      } else if (norm(bend_left) >= outer) {
        found.high = found.middle;
        found.middle = left;
      } else {
        found.low = found.middle;
        found.middle = right;
      }
      found.doubt = safety * size * h;
      found.weight = std::max(found.weight, found.doubt);
      if (std::max(norm(bend_left - bend_middle), norm(bend_right - bend_middle)) <= size * Real(0.75)) break;

      // Beside a jump or a kink, one of the outer differences sees only a smooth function.
      one_sided_steps = 64 * std::min(norm(bend_left), norm(bend_right)) < size ? one_sided_steps + 1 : 0;
      found.smooth_sides = one_sided_steps >= 2;
      // One sample that stays far from all the others may be on the flank of anything.
      const bool lone =
          Real(1.5) * outer < size && std::abs(size - previous) < size / 16 && step < digits<Real>;
      const bool fading = found.doubt < Real(0.6) * earlier_doubts[0];
      if (!lone && fading && found.doubt < share * work_.tolerance) {
        found.sort = Sort::negligible;
        break;
      }
      // Numbers are so dense at zero that the last one is a thousand halvings away.
      if (step >= steps_to_blame_zero && !lone && size != previous && found.low.x <= 0 && 0 <= found.high.x &&
          !found.smooth_sides) {
        return point(found, 0);
      }
      earlier_doubts = {earlier_doubts[1], found.doubt};
      previous = size;
    }
    return found;
  }

  // The bracket holds few enough numbers to try them all.
  Found last_numbers(Found found) {
    std::array<End, 3> window{found.low, found.low, found.low};
    std::array<End, 3> best{found.low, found.middle, found.high};
    Real sharpest = -1;
    for (int seen = 1; window[2].x < found.high.x; ++seen) {
      const Real x = std::nextafter(window[2].x, found.high.x);
      window = {window[1], window[2], x < found.high.x ? sample(x) : found.high};
      if (!window[2].known()) return point(found, x);
      const Real size = norm(bend(window[0].f, window[1].f, window[2].f));
      if (seen >= 2 && size > sharpest) {
        sharpest = size;
        best = window;
      }
    }
    // A one-sided singularity is largest at the first number past its origin.
    const Real below = norm(best[1].f - best[0].f);
    const Real above = norm(best[1].f - best[2].f);
    const Real lopsided = Real(1.25);
    const Real doubt = found.smooth_sides ? std::max(below, above) * (best[2].x - best[1].x) : 0;
    return point(found,
                 below > lopsided * above   ? best[0].x
                 : above > lopsided * below ? best[2].x
                                            : best[1].x,
                 doubt);
  }

  Work& work_;
  bool amid_voids_;
};

}  // namespace quadrec::detail
