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

/// The five that nine evenly spaced samples have.
template <class Real, class Value>
struct FourthDifferences {
  int sharpest = 0;
  Real size = 0;  ///< of the sharpest
  Real least = infinity<Real>;
  Real total = 0;
  bool even;

  explicit FourthDifferences(const std::array<End<Real, Value>, 9>& p) {
    std::array<Value, 5> all;
    for (int i = 0; i < 5; ++i) {
      all[i] = bend(bend(p[i].f, p[i + 1].f, p[i + 2].f), bend(p[i + 1].f, p[i + 2].f, p[i + 3].f),
                    bend(p[i + 2].f, p[i + 3].f, p[i + 4].f));
      if (norm(all[i]) > size) sharpest = i;
      size = math::max(size, norm(all[i]));
      least = math::min(least, norm(all[i]));
      total += norm(all[i]);
    }
    even = std::none_of(all.begin(), all.end(), [&](const Value& other) {
      return norm(other - all[sharpest]) > size * even_enough<Real>;
    });
  }
};

/// Five even samples, which close in on the largest fourth difference at four calls for each halving.
template <class Context>
class FivePoints {
  using Real = typename Context::Real;
  using End = typename Context::End;

 public:
  FivePoints(Context& context, const End& low, const End& high) : context_(context) {
    for (int i = 0; i < 5; ++i)
      p_[i] = i == 0 ? low : i == 4 ? high : sample(low.x + (high.x - low.x) * (static_cast<Real>(i) / 4));
  }

  const End& operator[](int i) const { return p_[i]; }
  [[nodiscard]] Real width() const { return p_[4].x - p_[0].x; }
  [[nodiscard]] bool can_go_on() const {
    return !too_narrow_to_split(p_[0].x, p_[4].x) && !context_.sampler.halted();
  }
  /// Differences below this may be the rounding of f, or of x inside f.
  [[nodiscard]] Real rounding() const { return rounding_; }

  QUADREC_COLD FourthDifferences<Real, typename Context::Value> halve() {
    constexpr Real gain = 16;  // of a fourth difference on rounding errors
    for (int i = 4; i > 0; --i) p_[2 * i] = p_[i];
    for (int i = 1; i < 9; i += 2) p_[i] = sample(midpoint(p_[i - 1].x, p_[i + 1].x));
    const FourthDifferences<Real, typename Context::Value> fourth(p_);
    const Real slope = math::min(norm(p_[1].f - p_[0].f), norm(p_[8].f - p_[7].f)) / (p_[1].x - p_[0].x);
    rounding_ = gain * (gain * epsilon<Real> * norm(p_[4].f) + 2 * slope * spacing(p_[4].x) +
                        carried_error<Real>(p_[4].f));
    std::rotate(p_.begin(), p_.begin() + fourth.sharpest, p_.end());
    return fourth;
  }

 private:
  End sample(Real x) { return {x, context_.probe(x), Boundary::known}; }

  Context& context_;
  std::array<End, 9> p_;
  Real rounding_ = 0;
};

template <class Real, class Value>
struct Knot {
  End<Real, Value> low, high;  ///< samples on either side
  Real clear;                  ///< about how far it is from the next one
  Real doubt;                  ///< the error of putting it midway between the samples

  [[nodiscard]] Real x() const { return midpoint(low.x, high.x); }
};

/// Any one knot between two known points. `slack` is the error in f that may be left over their distance.
template <class Context, class End = typename Context::End, class Real = typename Context::Real>
QUADREC_COLD std::optional<Knot<Real, typename Context::Value>> find_knot(Context& context, const End& low,
                                                                          const End& high, Real slack) {
  constexpr int most_blind_steps = 16;  // a table is seldom that much finer than the samples
  constexpr Real margin = 16;           // the knot's place also serves to predict others
  const Real allowed = slack * (high.x - low.x) / margin;
  FivePoints<Context> p(context, low, high);
  Real clear = 0;
  bool tried_bends = false;
  for (int step = 0, lopsided = 0; p.can_go_on(); ++step) {
    const auto fourth = p.halve();
    const Real rounding = p.rounding();
    lopsided = one_sided<Real> * fourth.least < fourth.size ? lopsided + 1 : 0;
    if (!math::isfinite(fourth.total) || fourth.even ||
        (clear == 0 && (fourth.size <= rounding || step > most_blind_steps)))
      return std::nullopt;
    if (clear == 0 && lopsided == 2) clear = 2 * p.width();
    if (clear == 0 && lopsided == 1 && fourth.least <= rounding) clear = p.width();
    if (clear == 0) continue;
    if (margin * fourth.size <= slack || fourth.size <= rounding) break;
    if (std::exchange(tried_bends, true)) continue;
    // A jump or a kink is pinned down for less by second differences.
    const auto found = Locator<Context>(context, false, allowed).pinning(p[0], p[2], p[4]);
    if (found.sort == Sort::smooth) continue;
    if (!found.smooth_sides || !found.low.known() || !found.high.known()) return std::nullopt;
    return Knot<Real, typename Context::Value>{found.low, found.high, clear, found.doubt};
  }
  if (clear == 0) return std::nullopt;
  return Knot<Real, typename Context::Value>{p[0], p[4], clear,
                                             math::min(slack, norm(p[4].f - p[0].f)) * (p[4].x - p[0].x)};
}

}  // namespace quadrec::detail
