// A panel that is modelled by a power takes its value from nodes that keep away from the end. Single samples
// closer in add nothing to that value: they check that the power goes on to the end.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/ends/exponent.hpp"
#include "quadrec/detail/noise/noisy_end.hpp"

namespace quadrec::detail {

enum class Finding {
  holds,      ///< as far as matters, or as far as f can be computed
  dissolves,  ///< into rounding noise, which is no evidence against the model
  breaks,     ///< at a near-pole, a cut-off or another power
  drifts,     ///< it is not quite this power
};

template <class Context>
class LawCheck {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  using Panel = typename Context::Panel;

 public:
  LawCheck(Context& context, const Panel& panel, bool near)
      : context_(context), panel_(panel), near_(near), law_(panel, panel.samples) {}

  /// Of the point at which the law broke, from the end.
  [[nodiscard]] Real distance() const { return route_.distance(route_.at(depth_)); }

  /// Names the points that `run` samples while the law holds.
  QUADREC_COLD void expect_samples() const {
    auto& ahead = *context_.sampler.ahead();
    const Real deepest = deepest_check();
    for (Real depth = 0; depth < math::min(deepest, Real(remote_octaves<Real>));) {
      depth = next_depth(depth, deepest);
      if (!ahead.has(route_.at(depth))) ahead.expect(route_.at(depth));
    }
  }

  Finding run() {
    const Real deepest = deepest_check();
    Real x = route_.at(0);
    Value f = panel_.samples[panel_.node_from(near_, 0)];
    // Where f vanishes at the end, the guard may be far above the first node.
    if (rate_ > 1 && panel_.end(near_).guarded() && norm(panel_.end(near_).f) > norm(f))
      f = panel_.end(near_).f;
    bool drifts = false;
    while (depth_ < deepest && !context_.sampler.halted()) {
      const Real before = route_.distance(x);
      const Real rest = norm(f) * before / math::min(rate_, Real(1));
      if (!drifts && !matters(rest)) {
        context_.unchecked += rest;
        break;
      }
      const Real depth = next_depth(depth_, deepest);
      x = route_.at(depth);
      f = context_.probe(x);
      const Real excess = excess_at(x, f);
      if (!(excess < clear_departure<Real>)) return judge_break(depth, f, drifts);
      // What the model lacks may be a constant, which counts over the whole stride.
      const Real lacking = math::max(excess, Real(0)) * norm(f) * math::max(before, route_.distance(x));
      if (!matters(lacking)) {
        context_.unchecked += lacking;
      } else if (!drifts) {
        if (noise_explains(context_, panel_, near_, x, norm(f), excess * norm(f))) return Finding::dissolves;
        drifts = true;
      }
      if (drifts && depth > remote_octaves<Real>) break;
      depth_ = depth;
    }
    return drifts ? Finding::drifts : Finding::holds;
  }

 private:
  static Real next_depth(Real depth, Real deepest) {
    constexpr Real stride = 8;  // octaves; a change of law lasts, so it cannot be stepped over
    return math::min(depth + math::max(stride, depth), deepest);
  }

  [[nodiscard]] Real deepest_check() const {
    return math::min(static_cast<Real>(route_.floor()) - above_the_floor<Real>, furthest());
  }

  /// Whether a near-pole that the nodes could have overlooked would matter.
  [[nodiscard]] bool is_needed() const {
    constexpr Real rounding = 64 * epsilon<Real>;  // the fit of an exact power leaves so much doubt
    const Exponent<Real> p = exponent_at(panel_, near_);
    const Real unseen =
        math::abs(math::remainder(p.value - panel_.power(near_), Real(1))) + p.doubt - rounding;
    const Real first = norm(panel_.samples[panel_.node_from(near_, 0)]);
    return unseen > 0 &&
           matters(first * math::abs(route_.offset) * math::pow(unseen, math::min(rate_, Real(1))) / rate_);
  }

  [[nodiscard]] Real furthest() const {
    constexpr Real calm_reach = Real(0x1p19);  // in units: about where QUADPACK's extrapolation ends
    constexpr Real calm_depth = 10;            // octaves: likewise
    if (!context_.policy.explore && !route_.outward && !is_needed()) return calm_depth;
    const bool goes_all_the_way = !route_.outward || (context_.policy.explore && panel_.power(false) != 0);
    return goes_all_the_way ? infinity<Real> : route_.depth_of(route_.anchor + calm_reach * panel_.unit);
  }

  [[nodiscard]] bool matters(Real error) const { return error > negligible_share<Real> * context_.tolerance; }

  // The relative miss, beyond what the model's own uncertainty accounts for.
  [[nodiscard]] Real excess_at(Real x, const Value& f) const {
    constexpr Real at_the_end = 16;  // an interpolant errs this much more there than on average
    const Real factor = regularising_factor(panel_, x);
    const Value expected = (1 / factor) * law_.regular_part(x);
    const Real miss = norm(f - expected);
    const Real doubt = (panel_.power_doubt > 0 ? panel_.power_doubt * route_.depth_of(x) : 0) +
                       at_the_end * epsilon<Real> + math::abs(panel_.power(near_)) * route_.leeway(x);
    const Real truncation =
        at_the_end * panel_.error / (panel_.map().scale() * factor) * math::min(rate_, Real(1));
    return miss == 0 ? 0 : (miss - truncation) / norm(expected) - doubt;
  }

  QUADREC_COLD Finding judge_break(Real depth, const Value& f, bool drifts) {
    const Finding so_far = drifts ? Finding::drifts : Finding::holds;
    const bool out_of_range = !is_finite(f) || norm(f) < smallest<Real>;
    if (out_of_range && depth > remote_octaves<Real>) return so_far;
    Real last_excess = 0;
    while (depth - depth_ > 1 && !context_.sampler.halted()) {
      const Real between = midpoint(depth_, depth);
      const Real excess = excess_at(route_.at(between), context_.probe(route_.at(between)));
      if (excess < clear_departure<Real>) last_excess = excess;
      (excess < clear_departure<Real> ? depth_ : depth) = between;
    }
    // f follows its power right up to an overflow, but bends away before the edge of its domain.
    if (route_.outward && !is_finite(f) && last_excess <= 0) return so_far;

    constexpr Real back = 2;  // octaves, to where the stairs of a rounded f are finer
    const Real x = route_.at(depth_ - back);
    const Real size = norm(law_(x));
    if (!noise_explains(context_, panel_, near_, x, size, clear_departure<Real> / (2 * back) * size))
      return Finding::breaks;
    return drifts ? Finding::drifts : Finding::dissolves;
  }

  Context& context_;
  const Panel& panel_;
  bool near_;
  Interpolant<Real, Value> law_;
  Route<Real> route_ = route_to_end(panel_, near_);
  Real rate_ = panel_.power(near_) + 1;
  Real depth_ = 0;  ///< of the last check sample that agreed
};

}  // namespace quadrec::detail
