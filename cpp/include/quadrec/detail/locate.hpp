// Follows the largest second difference down to a jump, kink, peak or singular point, at two calls
// per halving where bisecting a panel takes 42.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/panels.hpp"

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
  int halvings = 0;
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

  /// By fourth differences, at twice the price. They see what curvature hides from second differences:
  /// faint jumps and kinks, the knots of splines, |x|^2.5.
  Found around_faint(const End& middle, Real radius) {
    std::array<End, 9> p;
    for (int i = 0; i < 5; ++i)
      p[i] = i == 2 ? middle : sample(middle.x + static_cast<Real>(i - 2) * radius / 2);
    Found found{p[1], p[2], p[3]};
    while (!too_narrow_to_split(p[1].x, p[3].x) && !work_.sampler.halted()) {
      for (int i = 4; i > 0; --i) p[2 * i] = p[i];
      for (int i = 1; i < 9; i += 2) p[i] = sample(midpoint(p[i - 1].x, p[i + 1].x));
      if (!std::all_of(p.begin(), p.end(), [](const End& end) { return end.known(); })) break;
      std::array<Value, 5> fourth;
      int sharpest = 0;
      for (int i = 0; i < 5; ++i) {
        fourth[i] = bend(bend(p[i].f, p[i + 1].f, p[i + 2].f), bend(p[i + 1].f, p[i + 2].f, p[i + 3].f),
                         bend(p[i + 2].f, p[i + 3].f, p[i + 4].f));
        if (norm(fourth[i]) > norm(fourth[sharpest])) sharpest = i;
      }
      const Real size = norm(fourth[sharpest]);
      std::rotate(p.begin(), p.begin() + sharpest, p.end());
      found = {.low = p[1], .middle = p[2], .high = p[3], .halvings = found.halvings + 1};
      const auto differs = [&](const Value& other) {
        return norm(other - fourth[sharpest]) > size * even_enough;
      };
      if (std::none_of(fourth.begin(), fourth.end(), differs) ||
          size * (p[2].x - p[1].x) < share * work_.tolerance)
        break;
    }
    return found;
  }

 private:
  static constexpr Real safety = 8;                // a singularity's mass exceeds what three samples show
  static constexpr Real share = Real(1) / 32;      // of the tolerance, leaving room for many features
  static constexpr Real even_enough = Real(0.75);  // differences that agree this well are those of a smooth f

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
    constexpr int steps_to_blame_zero = 10;
    Found found{low, middle, high};
    for (const End& end : {low, middle, high}) {
      if (!end.known()) return point(found, end.x);
    }
    Real previous = norm(bend(low.f, middle.f, high.f));

    int one_sided_steps = 0;
    int power_like_steps = 0;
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
      found.halvings = step;
      found.doubt = safety * size * h;
      found.weight = std::max(found.weight, found.doubt);
      const Real spread = std::max(
          {norm(bend_left - bend_middle), norm(bend_right - bend_middle), norm(bend_left - bend_right)});
      if (spread <= size * even_enough) break;

      // Beside a jump or a kink, one of the outer differences sees only a smooth function.
      one_sided_steps = 64 * std::min(norm(bend_left), norm(bend_right)) < size ? one_sided_steps + 1 : 0;
      found.smooth_sides = one_sided_steps >= 2;
      const bool steady = std::abs(size - previous) < size / 16;
      // One sample that stays far from all the others may be on the flank of anything.
      const bool lone = steady && Real(1.5) * outer < size && step < digits<Real>;
      const bool fading = 32 * found.doubt < found.weight;
      if (!lone && fading && found.doubt < share * work_.tolerance) {
        found.sort = Sort::negligible;
        break;
      }
      // Numbers are so dense at zero that the last one is a thousand halvings away.
      power_like_steps = steady || found.smooth_sides ? 0 : power_like_steps + 1;
      if (power_like_steps >= steps_to_blame_zero && found.low.x <= 0 && 0 <= found.high.x)
        return point(found, 0);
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
