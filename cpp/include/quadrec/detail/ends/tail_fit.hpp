// What lies beyond the last sample, on the way to a singular or infinite end. With d the distance from
// the anchor, a power law makes g = |f| d fall as exp(-rate |ln d|), and the rest is g / rate.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/noise/noise.hpp"

namespace quadrec::detail {

/// Two rates that differ by less are those of one power.
template <class Real>
inline constexpr Real power_drift = Real(0.1);

/// Judges the rest by the outer samples of the panel just taken from the tail. Nothing shows that the
/// law goes on, so the whole of it counts as error.
template <class Real, class Value>
QUADREC_COLD void bound_tail(Tail<Real, Value>& tail, const Panel<Real, Value>& panel, const Value* f) {
  constexpr int outer = 2;  // g is compared between the nodes up to this one and those up to `inner`,
  constexpr int inner = 6;  // by its largest values, so that a zero of f cannot pass for decay
  const Map<Real> map = panel.map();
  const bool outward = math::isinf(tail.far.x);
  std::array<Real, inner + 1> g;
  for (int j = 0; j <= inner; ++j) {
    const int i = outward ? points_at(0) - 1 - j : j;
    g[j] = norm(f[i]) * map.distance(map.heights(0)[i]);
  }
  const Real distance = math::abs(tail.near.x - tail.anchor);
  const Real at_boundary = norm(tail.near.f) * distance;
  const Real outer_peak = math::max(at_boundary, g[0], g[1], g[outer]);
  tail.value = Value{};
  tail.error = 0;
  tail.settled = outer_peak == 0 && tail.near.known();
  if (tail.settled) return;

  const Real outer_span = map.table().growth * static_cast<Real>(position_of(0, outer));
  const Real inner_span = map.table().growth * static_cast<Real>(position_of(0, inner)) - outer_span;
  const Real inner_peak = *std::max_element(g.begin() + outer + 1, g.end());
  Real rate = outer_peak > 0 ? math::log(math::max(inner_peak / outer_peak, epsilon<Real>)) / inner_span : 0;
  // A slower law may be just emerging.
  const bool monotone = (at_boundary < g[0]) == (g[0] < g[1]) && (g[0] < g[1]) == (g[1] < g[outer]);
  if (monotone && at_boundary > 0) {
    rate = math::min(rate, math::log(math::max(g[outer] / at_boundary, epsilon<Real>)) / outer_span);
  }
  tail.rate = math::min(rate, 1 / epsilon<Real>);
  tail.steady = monotone && at_boundary > 0 &&
                math::abs(math::log(g[outer] / at_boundary) / outer_span -
                          math::log(g[inner] / g[outer]) / inner_span) < power_drift<Real>;
  constexpr Real least_rate = 16 * epsilon<Real>;  // less is rounding
  if (tail.rate > least_rate && tail.near.known()) {
    tail.value = (1 / tail.rate) * (distance * tail.near.f);  // the distance over the rate could overflow
    constexpr Real safety = 2;                                // the law may slow down
    constexpr Real safety_amid_waves = 6;                     // and the samples may have missed the crests
    tail.error = (monotone ? safety : safety_amid_waves) *
                 math::max(at_boundary, outer_peak * math::exp(-tail.rate * outer_span)) / tail.rate;
    // A short way in, a sudden fall may be a zero of f.
    constexpr int short_way = 16;  // octaves
    if (!outward && !tail.steady && tail.travelled < short_way)
      tail.error = math::max(tail.error, inner_peak);
  } else {
    tail.error = infinity<Real>;
  }
}

/// The integral beyond a sample g0, if g is a power of the distance, or of its logarithm as for
/// 1 / (x log^2 x). g1 and g2 lie t1 and t2 e-folds further back. Infinite if that law diverges.
template <class Real>
QUADREC_COLD Real rest_by_law(Real g0, Real g1, Real g2, Real t1, Real t2, Real& doubt) {
  constexpr Real rounding = 2 * epsilon<Real>;  // in the logarithm of a ratio of two samples
  constexpr int steps = 40;                     // each gains a digit or so
  if (g0 == 0) return 0;
  const Real fall1 = math::log(g1 / g0);
  const Real fall2 = math::log(g2 / g0);
  if (!(fall1 > rounding && fall2 > fall1)) return infinity<Real>;
  // g = g0 (1 + bend t)^-power, at t e-folds further on.
  Real bend = 0;
  const bool bent = math::abs(fall2 / t2 - fall1 / t1) > 4 * rounding * (1 + fall2) / t1;
  const auto stretch = [&bend](Real t) { return bend == 0 ? t : -math::log1p(-bend * t) / bend; };
  Real excess = 1;
  for (int i = 0; bent && i < steps && math::abs(excess) > 2 * rounding; ++i) {
    excess = fall2 / fall1 * stretch(t1) / stretch(t2) - 1;
    bend += 2 * excess / (t2 - t1) * (1 - bend * t2);
  }
  const Real rate = fall1 / stretch(t1) - bend;
  doubt = (bent ? 8 : 1) * rounding / (t1 * rate);
  return rate > 0 ? g0 / rate : infinity<Real>;
}

/// Where sampling cannot go on, a law is fitted twice to samples `step` octaves apart, back from the
/// boundary. Returns false, and leaves the tail alone, if f follows no integrable law there.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD bool fit_law(Context& context, typename Context::Tail& tail, Real step) {
  using Value = typename Context::Value;
  const Route<Real> route = tail.route();
  const std::array<Real, 3> x{route.at(-step), route.at(-2 * step), route.at(-4 * step)};
  std::array<Value, 3> g;
  std::array<Real, 3> t;
  context.probe(x.data(), g.data(), 3);
  for (int i = 0; i < 3; ++i) {
    g[i] = route.distance(x[i]) * g[i];
    t[i] = math::abs(math::log(route.distance(x[i]) / math::abs(route.offset)));
  }
  const Value g0 = math::abs(route.offset) * tail.near.f;
  Real most_doubt = 0;
  const auto fit = [&](int i) {
    const auto one_part = [&](Real a, Real b, Real c) {
      Real doubt = 0;
      const Real rest = rest_by_law(a, b, c, t[i], t[i + 1], doubt);
      most_doubt = math::max(most_doubt, doubt);
      return rest;
    };
    return part_by_part(one_part, with_carried_parts(g0, Value{}), g[i], g[i + 1]);
  };
  const Value value = fit(0);
  const Real size = norm(value);
  // The more of the rest lies far beyond the samples, the more a slow drift of the law counts.
  constexpr Real safety = 4;
  const Real reach = 1 + size / (math::max(norm(g0), smallest<Real>) * t[2]);
  const Real difference = norm(fit(1) - value);
  const Real disagreement = math::max(difference - most_doubt * size, Real(0));
  const Real error = safety * reach * disagreement + (most_doubt + rounding_floor<Real>)*size;
  if (!(error < size / 2)) return false;
  tail.value = with_carried_parts(value, (size / norm(g0)) * g0);
  tail.error = error;
  tail.l1_norm = size;
  return true;
}

}  // namespace quadrec::detail
