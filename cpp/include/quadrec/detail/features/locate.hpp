// Follows the largest second difference down to a jump, kink, peak or singular point, at two calls
// per halving where bisecting a panel takes 42.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/panel/panels.hpp"
#include "quadrec/detail/support/function_ref.hpp"

namespace quadrec::detail {

enum class Sort {
  smooth,      ///< a peak or front, about as wide as the bracket
  negligible,  ///< still rough, in a bracket too small to matter
  point,       ///< pinned down to the one number `middle.x`
};

template <class Real, class Value>
struct Feature {
  End<Real, Value> low, middle, high;  ///< the last bracket, evenly spaced
  Sort sort = Sort::smooth;
  Real doubt = 0;                      ///< error of taking f as straight across the bracket
  Real weight = 0;                     ///< the largest such error met on the way
  bool smooth_sides = false;           ///< a jump or a kink, not a power or a logarithm
  bool grew = false;                   ///< f bends more up close than the first bracket showed
  Real smooth_reach = infinity<Real>;  ///< of those sides, if f looked like a power further off
  bool power = false;                  ///< grows without bound, and faster than a logarithm
  int halvings = 0;
  int drift = 0;  ///< how many of the last steps went the same way: negative if downwards
};

/// Second differences that differ by less than this part of the largest are those of a smooth f.
template <class Real>
inline constexpr Real even_enough = Real(0.75);

/// Second differences on the two sides of a jump or a kink differ by over this factor. Those of a smooth f, a
/// power or a logarithm do not.
template <class Real>
inline constexpr Real one_sided = 64;

template <class Value>
Value bend(const Value& a, const Value& b, const Value& c) {
  return (a - b) + (c - b);
}

/// What a search may leave in doubt: a share of the tolerance that leaves room for many features.
template <class Context, class Real = typename Context::Real>
Real doubt_allowed(const Context& context) {
  constexpr int first_share = 32;
  return context.tolerance / static_cast<Real>(first_share + context.knots);
}

template <class Context>
class Locator {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Found = Feature<Real, Value>;

 public:
  Locator(Context& context, bool amid_non_finite, Real allowed)
      : context_(context), amid_non_finite_(amid_non_finite), allowed_(allowed) {}
  Locator(Context& context, bool amid_non_finite)
      : Locator(context, amid_non_finite, doubt_allowed(context)) {}

  /// For a feature that is known to be a knot, between three evenly spaced samples.
  Found pinning(const End& low, const End& middle, const End& high) { return follow(low, middle, high); }

  Found between(const End& a, const End& b) {
    const Real middle = midpoint(a.x, b.x);
    if (context_.sampler.ahead() != nullptr) guess_next_steps({a.x, middle, b.x}, 0);
    return follow(a.x < b.x ? a : b, sample(middle), a.x < b.x ? b : a);
  }

  Found around(const End& middle, Real radius) {
    const std::array<Real, 3> x{middle.x - radius, middle.x, middle.x + radius};
    if (context_.sampler.ahead() != nullptr) guess_next_steps(x, 0);
    const std::array<Real, 2> ends{x[0], x[2]};
    std::array<Value, 2> f;
    fetch(ends.data(), f.data(), 2);
    return follow(end_of(x[0], f[0]), middle, end_of(x[2], f[1]));
  }

  /// A smooth curve under f, whose curvature would mask a faint feature.
  struct Background {
    FunctionRef<Value(Real)> at;
    bool is_steep = false;  ///< it has no zero, and falls so fast that f is best measured relative to it
  };

  /// The same search, in what is left of f without its background.
  QUADREC_COLD Found around(const End& middle, Real radius, const Background& background) {
    background_ = background;
    level_ = norm(middle.f);
    Found found = around({middle.x, without_background(middle.x, middle.f), Boundary::known}, radius);
    for (End* end : {&found.low, &found.middle, &found.high}) {
      if (!end->known()) continue;
      const Value under = background.at(end->x);
      end->f = under + (background.is_steep ? norm(under) / level_ : 1) * end->f;
    }
    // f is then taken as straight across the bracket, background and all.
    if (found.sort != Sort::point)
      found.doubt += norm(bend(found.low.f, found.middle.f, found.high.f)) * (found.high.x - found.middle.x);
    return found;
  }

 private:
  static constexpr Real safety = 8;  // a singularity's mass exceeds what three samples show

  static constexpr Real numbers_for_last_steps = 16;  ///< which look at both sides

  struct Bracket {
    std::array<Real, 3> x;
    std::array<Value, 3> f;

    Found& into(Found& found) const {
      found.low = {x[0], f[0], Boundary::known};
      found.middle = {x[1], f[1], Boundary::known};
      found.high = {x[2], f[2], Boundary::known};
      return found;
    }
  };

  [[nodiscard]] QUADREC_COLD Value without_background(Real x, const Value& f) const {
    const Value under = background_.at(x);
    return (background_.is_steep ? level_ / norm(under) : 1) * (f - under);
  }

  void fetch(const Real* x, Value* y, int count) {
    context_.sampler(x, y, count);
    for (int i = 0; background_.at && i < count; ++i) y[i] = without_background(x[i], y[i]);
  }

  Value fetch(Real x) {
    Value y;
    fetch(&x, &y, 1);
    return y;
  }

  // A search only ever samples the midpoints of its bracket's two halves. So whichever way it goes, its next
  // steps lie on one grid. The caller itself asks for the first `asked` halvings of it, or else for a part of
  // x.
  QUADREC_COLD void guess_next_steps(const std::array<Real, 3>& x, int asked) {
    auto& ahead = *context_.sampler.ahead();
    if (asked > 0 ? ahead.has(midpoint(x[0], x[1])) : ahead.has(x[0]) && ahead.has(x[1]) && ahead.has(x[2]))
      return;
    for (int depth = asked; std::size_t{2} << depth <= ahead.room(); ++depth) {
      guess_midpoints(x[0], x[1], depth);
      guess_midpoints(x[1], x[2], depth);
      if (math::ldexp(math::abs(x[1] - x[0]), -depth) < numbers_for_last_steps * spacing(x[1])) break;
    }
  }

  void guess_midpoints(Real from, Real to, int depth) {
    const Real middle = midpoint(from, to);
    if (depth == 0) return context_.sampler.ahead()->guess(middle);
    guess_midpoints(from, middle, depth - 1);
    guess_midpoints(middle, to, depth - 1);
  }

  End sample(Real x) { return end_of(x, fetch(x)); }

  [[nodiscard]] End end_of(Real x, const Value& f) const {
    if (is_finite(f)) return {x, f, Boundary::known};
    return amid_non_finite_ ? End{x, Value{}, Boundary::known} : End::open_at(x);
  }

  static void point(Found& found, Real x, Real doubt = 0) {
    found.sort = Sort::point;
    found.doubt = doubt;
    found.middle = End::open_at(x);
  }

  static void non_finite_at(Found& found, Real x) {
    found.weight = infinity<Real>;
    found.grew = true;
    point(found, x);
  }

  Found follow(const End& low, const End& middle, const End& high) {
    Found found{low, middle, high};
    close_in(found);
    return found;
  }

  void close_in(Found& found) {
    constexpr int steps_of_a_power = 10;  // the curvature around a jump or a kink fades sooner
    const End &low = found.low, &middle = found.middle, &high = found.high;
    for (const End* end : {&low, &middle, &high}) {
      if (!end->known()) return non_finite_at(found, end->x);
    }
    Bracket b{{low.x, middle.x, high.x}, {low.f, middle.f, high.f}};
    Real previous = norm(bend(low.f, middle.f, high.f));
    const Real first_size = previous;
    int one_sided_steps = 0;
    int power_like_steps = 0;
    for (int step = 1; !context_.sampler.halted(); ++step) {
      const Real h = (b.x[2] - b.x[0]) / 4;
      if (h < 2 * spacing(b.x[1])) return last_numbers(b.into(found));
      std::array<Real, 2> x{midpoint(b.x[0], b.x[1]), midpoint(b.x[1], b.x[2])};
      if (context_.sampler.ahead() != nullptr) guess_next_steps(b.x, 1);
      std::array<Value, 2> y;
      fetch(x.data(), y.data(), 2);
      if (!is_finite(y[0] + y[1])) {
        const std::array<End, 2> ends{end_of(x[0], y[0]), end_of(x[1], y[1])};
        if (!ends[0].known() || !ends[1].known())
          return non_finite_at(b.into(found), ends[0].known() ? x[1] : x[0]);
        y = {ends[0].f, ends[1].f};
      }

      const Bracket outer_bracket = b;
      const Value left = bend(b.f[0], y[0], b.f[1]);
      const Value centre = bend(y[0], b.f[1], y[1]);
      const Value right = bend(b.f[1], y[1], b.f[2]);
      const Real outer = math::max(norm(left), norm(right));
      const Real size = math::max(outer, norm(centre));
      if (norm(centre) >= outer) {
        b = {{x[0], b.x[1], x[1]}, {y[0], b.f[1], y[1]}};
        found.drift = 0;
      } else if (norm(left) >= outer) {
        b = {{b.x[0], x[0], b.x[1]}, {b.f[0], y[0], b.f[1]}};
        found.drift = math::min(found.drift, 0) - 1;
      } else {
        b = {{b.x[1], x[1], b.x[2]}, {b.f[1], y[1], b.f[2]}};
        found.drift = math::max(found.drift, 0) + 1;
      }
      found.halvings = step;
      constexpr Real growth = 8;  // the differences of a logarithm vary less from step to step
      found.power = size > growth * first_size;
      found.grew = found.grew || size > 2 * first_size;
      found.doubt = safety * size * h;
      found.weight = math::max(found.weight, found.doubt);
      // Taking the background out leaves its rounding behind.
      const Real even = math::max(size * even_enough<Real>, rounding_in_a_residual<Real> * level_);
      if (norm(left - centre) <= even && norm(right - centre) <= even && norm(left - right) <= even) break;

      // Beside a jump or a kink, one of the outer differences sees only a smooth function.
      if (one_sided<Real> * math::min(norm(left), norm(right)) < size) {
        // The stairs of f's own rounding are jumps too, on the flank of anything.
        if (++one_sided_steps == 1 && step >= steps_of_a_power) found.smooth_reach = 4 * h;
      } else if (one_sided_steps > 0 && math::min(norm(left), norm(right)) > blur_of(outer_bracket)) {
        one_sided_steps = 0;
      }

      found.smooth_sides = one_sided_steps >= 2;
      constexpr Real steady_change = Real(1) / 16;  // the height of a jump does not shrink with the bracket
      const bool steady = math::abs(size - previous) < steady_change * size;
      previous = size;
      constexpr Real past_the_worst = 32;  // on the flank of a peak, the doubt would still be growing
      if (found.doubt < allowed_ && past_the_worst * found.doubt < found.weight) {
        constexpr Real lone_contrast = Real(1.5);  // a lone sample bends twice as much as its neighbours
        // One sample that stays far from all the others may be on the flank of anything.
        const bool lone = steady && lone_contrast * outer < size && step < digits<Real>;
        if (!lone) {
          found.sort = Sort::negligible;
          break;
        }
      }
      if (steady && one_sided_steps == 3) halve_jump(b, size);
      if (!steady && found.smooth_sides && found.drift == 0) previous = pin_kink(b, outer_bracket, previous);
      // Numbers are so dense at zero that the last one is a thousand halvings away.
      power_like_steps = steady || found.smooth_sides ? 0 : power_like_steps + 1;
      if (power_like_steps >= steps_of_a_power && b.x[0] <= 0 && 0 <= b.x[2]) return point(b.into(found), 0);
    }
    b.into(found);
  }

  // A second difference below this may be all rounding, of f or of x inside f.
  static Real blur_of(const Bracket& b) {
    const Real slope = math::min(norm(b.f[1] - b.f[0]), norm(b.f[2] - b.f[1])) / (b.x[1] - b.x[0]);
    return 4 * (epsilon<Real> * math::min(norm(b.f[0]), norm(b.f[2])) + slope * spacing(b.x[1]));
  }

  // A plain jump takes one call per halving, for as long as each new value is near that of one side.
  void halve_jump(Bracket& b, Real height) {
    const Real narrow_enough =
        math::max(allowed_ / (safety * height), numbers_for_last_steps * spacing(b.x[1]));
    constexpr Real near_a_side = Real(1) / 16;  // further off, the sample lies on a ramp
    const Real slack = height * near_a_side;
    while (b.x[2] - b.x[0] > 4 * narrow_enough && !context_.sampler.halted()) {
      const bool in_lower_half = norm(b.f[2] - b.f[1]) < slack;
      if (!in_lower_half && !(norm(b.f[0] - b.f[1]) < slack)) return;
      const Real x = midpoint(b.x[1], in_lower_half ? b.x[0] : b.x[2]);
      if (context_.sampler.ahead() != nullptr) guess_next_steps({b.x[1], x, b.x[in_lower_half ? 0 : 2]}, 0);
      const Value f = fetch(x);
      if (!is_finite(f)) return;
      b = in_lower_half ? Bracket{{b.x[0], x, b.x[1]}, {b.f[0], f, b.f[1]}}
                        : Bracket{{b.x[1], x, b.x[2]}, {b.f[1], f, b.f[2]}};
    }
  }

  // A kink is where the lines through its two sides meet. `b` is the middle half of `outer`. Returns the bend
  // of the bracket that is left.
  Real pin_kink(Bracket& b, const Bracket& outer, Real size) {
    constexpr Real least_gain = 4;  // three samples would buy so much anyway
    const Real h = b.x[2] - b.x[1];
    const Value low_rise = b.f[0] - outer.f[0];
    const Value high_rise = outer.f[2] - b.f[2];
    const Real turn = norm(high_rise - low_rise);
    const Real low_miss = norm(b.f[1] - (b.f[0] + low_rise));
    const Real high_miss = norm(b.f[1] - (b.f[2] - high_rise));
    // The middle sample lies on one of the lines, but for the curvature of that side.
    const Real shift = h * (high_miss - low_miss) / turn;
    const Real radius = math::max(safety * h * math::min(low_miss, high_miss) / turn,
                                  numbers_for_last_steps * spacing(b.x[1]),
                                  math::min(allowed_ / (safety * turn), h / safety));
    if (!(least_gain * radius < h && math::abs(shift) + radius < h)) return size;
    const Real x = b.x[1] + shift;
    Bracket next{{x - radius, x, x + radius}, {}};
    fetch(next.x.data(), next.f.data(), 3);
    const Real there = norm(bend(next.f[0], next.f[1], next.f[2]));
    const Real expected = turn * radius / h;
    if (!(2 * there > expected && there < 2 * expected)) return size;
    b = next;
    return there;
  }

  // The bracket holds few enough numbers to try them all.
  QUADREC_COLD void last_numbers(Found& found) {
    std::array<End, 3> window{found.low, found.low, found.low};
    std::array<End, 3> best{found.low, found.middle, found.high};
    Real sharpest = -1;
    for (int seen = 1; window[2].x < found.high.x; ++seen) {
      const Real x = math::nextafter(window[2].x, found.high.x);
      window = {window[1], window[2], x < found.high.x ? sample(x) : found.high};
      if (!window[2].known()) return non_finite_at(found, x);
      const Real size = norm(bend(window[0].f, window[1].f, window[2].f));
      if (seen >= 2 && size > sharpest) {
        sharpest = size;
        best = window;
      }
    }
    // A one-sided singularity is largest at the first number past its origin.
    const Real below = norm(best[1].f - best[0].f);
    const Real above = norm(best[1].f - best[2].f);
    constexpr Real lopsided = Real(1.25);  // rounding does not make two sides differ so much
    const Real doubt = found.smooth_sides ? math::max(below, above) * (best[2].x - best[1].x) : 0;
    point(found,
          below > lopsided * above   ? best[0].x
          : above > lopsided * below ? best[2].x
                                     : best[1].x,
          doubt);
  }

  Context& context_;
  bool amid_non_finite_;
  Real allowed_;
  Background background_;
  Real level_ = 0;  ///< of f where the search began
};

}  // namespace quadrec::detail
