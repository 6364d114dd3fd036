// Finds a knot of a table: a point where f, or one of its first three derivatives, jumps. Fourth differences
// see it from one side only, which tells it from a wave, a peak or noise.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "quadrec/detail/features/locate.hpp"

namespace quadrec::detail {

template <class Real, class Value>
struct Knot {
  End<Real, Value> low, high;  ///< samples on either side
  Real clear;                  ///< about how far it is from the next one
  Real doubt;                  ///< the error of putting it midway between the samples

  [[nodiscard]] Real x() const { return midpoint(low.x, high.x); }
};

/// Any one knot between two known points. `slack` is the error in f that may be left over their distance.
template <class Work, class End = typename Work::End, class Real = typename Work::Real>
QUADREC_COLD std::optional<Knot<Real, typename Work::Value>> find_knot(Work& work, const End& low,
                                                                       const End& high, Real slack) {
  constexpr Real one_sided = 64;        // a smooth f is more even than this, twice in a row
  constexpr int most_blind_steps = 16;  // a table is seldom that much finer than the samples
  constexpr Real margin = 16;           // the knot's place also serves to predict others
  const auto sample = [&work](Real x) { return End{x, work.probe(x), Boundary::known}; };
  const Real allowed = slack * (high.x - low.x) / margin;
  std::array<End, 9> p;
  for (int i = 0; i < 5; ++i)
    p[i] = i == 0 ? low : i == 4 ? high : sample(low.x + (high.x - low.x) * (static_cast<Real>(i) / 4));
  Real clear = 0;
  bool tried_bends = false;
  for (int step = 0, lopsided = 0; !too_narrow_to_split(p[0].x, p[4].x) && !work.sampler.halted(); ++step) {
    for (int i = 4; i > 0; --i) p[2 * i] = p[i];
    for (int i = 1; i < 9; i += 2) p[i] = sample(midpoint(p[i - 1].x, p[i + 1].x));
    const FourthDifferences<Real, typename Work::Value> fourth(p);
    if (!math::isfinite(fourth.total)) return std::nullopt;
    const Real slope = math::min(norm(p[1].f - p[0].f), norm(p[8].f - p[7].f)) / (p[1].x - p[0].x);
    const Real rounding = margin * (margin * epsilon<Real> * norm(p[4].f) + 2 * slope * spacing(p[4].x) +
                                    carried_error<Real>(p[4].f));
    lopsided = one_sided * fourth.least < fourth.size ? lopsided + 1 : 0;
    if (fourth.even || (clear == 0 && (fourth.size <= rounding || step > most_blind_steps)))
      return std::nullopt;
    if (clear == 0 && lopsided == 2) clear = p[8].x - p[0].x;
    if (clear == 0 && lopsided == 1 && fourth.least <= rounding) clear = (p[8].x - p[0].x) / 2;
    std::rotate(p.begin(), p.begin() + fourth.sharpest, p.end());
    if (clear == 0) continue;
    if (margin * fourth.size <= slack || fourth.size <= rounding) break;
    if (std::exchange(tried_bends, true)) continue;
    // A jump or a kink is pinned down for less by second differences.
    const auto found = Locator<Work>(work, false, allowed).pinning(p[0], p[2], p[4]);
    if (found.sort == Sort::smooth) continue;
    if (!found.smooth_sides || !found.low.known() || !found.high.known()) return std::nullopt;
    return Knot<Real, typename Work::Value>{found.low, found.high, clear, found.doubt};
  }
  if (clear == 0) return std::nullopt;
  return Knot<Real, typename Work::Value>{p[0], p[4], clear,
                                          math::min(slack, norm(p[4].f - p[0].f)) * (p[4].x - p[0].x)};
}

}  // namespace quadrec::detail
