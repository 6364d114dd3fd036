// What lies beyond the last sample, on the way to a singular or infinite end. With d the distance from
// the anchor, a power law makes g = |f| d fall as exp(-rate |ln d|), and the rest is g / rate.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <tuple>

#include "quadrec/detail/ends/end_laws.hpp"
#include "quadrec/detail/mesh/workspace.hpp"

namespace quadrec::detail {

/// Judges the rest by the outer samples of the panel just taken from the tail. Nothing shows that the
/// law goes on, so the whole of it counts as error.
template <class Real, class Value>
void bound_tail(Tail<Real, Value>& tail, const Panel<Real, Value>& panel, const Value* f) {
  constexpr int outer = 2;  // g is compared between the nodes up to this one and those up to `inner`,
  constexpr int inner = 6;  // by its largest values, so that a zero of f cannot pass for decay
  const Map<Real> map = panel.map();
  const bool outward = std::isinf(tail.far.x);
  std::array<Real, inner + 1> g;
  for (int j = 0; j <= inner; ++j) {
    const int i = outward ? points_at(0) - 1 - j : j;
    g[j] = norm(f[i]) * map.distance(map.heights(0)[i]);
  }
  const Real distance = std::abs(tail.near.x - tail.anchor);
  const Real at_boundary = norm(tail.near.f) * distance;
  const Real outer_peak = std::max({at_boundary, g[0], g[1], g[outer]});
  tail.value = Value{};
  tail.error = 0;
  tail.settled = outer_peak == 0 && tail.near.known();
  if (tail.settled) return;

  const Real outer_span = map.table().growth * static_cast<Real>(position_of(0, outer));
  const Real inner_span = map.table().growth * static_cast<Real>(position_of(0, inner)) - outer_span;
  const Real inner_peak = *std::max_element(g.begin() + outer + 1, g.end());
  Real rate = outer_peak > 0 ? std::log(std::max(inner_peak / outer_peak, epsilon<Real>)) / inner_span : 0;
  // A slower law may be just emerging.
  const bool monotone = (at_boundary < g[0]) == (g[0] < g[1]) && (g[0] < g[1]) == (g[1] < g[outer]);
  if (monotone && at_boundary > 0) {
    rate = std::min(rate, std::log(std::max(g[outer] / at_boundary, epsilon<Real>)) / outer_span);
  }
  tail.rate = std::min(rate, 1 / epsilon<Real>);
  if (tail.rate > 16 * epsilon<Real> && tail.near.known()) {
    tail.value = (distance / tail.rate) * tail.near.f;
    tail.error = (monotone ? 2 : 6) * std::max(at_boundary, outer_peak * std::exp(-tail.rate * outer_span)) /
                 tail.rate;
  } else {
    tail.error = infinity<Real>;
  }
}

/// Where the exponent range or the accuracy of f runs out, a pure power is fitted through the boundary, x1
/// and x2. The change in its rate gives the error. Returns false if f is no decaying power there.
template <class Work, class Real = typename Work::Real>
bool extrapolate_tail(Work& work, typename Work::Tail& tail, Real x1, Real x2) {
  using Value = typename Work::Value;
  const std::array<Real, 2> x{x1, x2};
  std::array<Value, 2> f;
  work.sampler(x.data(), f.data(), 2);
  const std::array<Real, 3> d{std::abs(tail.near.x - tail.anchor), std::abs(x1 - tail.anchor),
                              std::abs(x2 - tail.anchor)};
  const Real onward = std::isinf(tail.far.x) ? 1 : -1;
  const Real first_span = onward * std::log(d[1] / d[0]);
  const Real second_span = onward * std::log(d[2] / d[1]);
  const Real span = std::abs(first_span);
  const Real rate_noise = 2 * epsilon<Real> / span;
  const auto rate = [](Real from, Real to, Real over) { return std::log(from / to) / over; };
  const Value g0 = d[0] * tail.near.f;
  const Value g1 = d[1] * f[0];
  const Value g2 = d[2] * f[1];

  const Value error = part_by_part(
      [&](Real a, Real b, Real c) {
        if (a == 0 && b == 0 && c == 0) return Real(0);
        const Real r = rate(a, b, first_span);
        const Real drift = std::max(std::abs(r - rate(b, c, second_span)) - 2 * rate_noise, Real(0));
        // The rate may be wrong by its drift, and may go on drifting.
        const Real relative = rate_noise / r + 2 * drift * (1 / r + 1 / (r * r * span));
        return r > rate_noise ? std::abs(a) / r * (relative + 4 * epsilon<Real>) : infinity<Real>;
      },
      g0, g1, g2);
  if (!is_finite(error)) return false;
  tail.value = part_by_part(
      [&](Real a, Real b) {
        const Real r = rate(a, b, first_span);
        return r > 0 ? a / r : 0;
      },
      g0, g1);
  tail.value = with_carried_parts(tail.value, (norm(tail.value) / std::max(norm(g0), smallest<Real>)) * g0);
  tail.error = norm(error);
  tail.mass = norm(tail.value);
  return true;
}

/// Near a non-zero end there are too few numbers for panels, but enough to check a law all the way to the
/// last one. Two fits, without the innermost sample and without the outermost, give value and error.
/// Returns the error, and changes the tail only if that is below `to_beat`.
template <class Law, class Work, class Real = typename Work::Real>
Real fit_to_last_number(Work& work, typename Work::Tail& tail, Real to_beat) {
  using Value = typename Work::Value;
  constexpr int count = Law::samples + 1;
  const Real offset = tail.near.x - tail.anchor;
  const Real last = std::copysign(std::ldexp(Real(1), exponent_of(spacing(tail.anchor))), offset);
  const int octaves = (exponent_of(offset) - exponent_of(last)) / Law::samples;
  if (octaves < 1) return infinity<Real>;
  std::array<Real, count> x;
  std::array<Value, count + 1> f;
  f[count] = tail.near.f;
  for (int i = 0; i < count; ++i) x[i] = tail.anchor + std::ldexp(last, (Law::samples - i) * octaves);
  work.sampler(x.data(), f.data(), count);

  const Real step = static_cast<Real>(octaves) * std::numbers::ln2_v<Real>;
  const Real lead = std::log(offset / (x[0] - tail.anchor));
  const auto by_part = [&](auto function) {
    return std::apply(
        [&](const auto&... values) {
          return part_by_part([&](auto... parts) { return function(std::array{parts...}); }, values...);
        },
        f);
  };
  const Value mean = by_part([&](const auto& y) { return Law::fit(y.data(), step, lead).mean; });
  const Value doubt = by_part([&](const auto& y) {
    const EndFit<Real> outer = Law::fit(y.data(), step, lead);
    const EndFit<Real> inner = Law::fit(y.data() + 1, step, lead + step);
    // Where the rate is small, most of the mass lies beyond the samples, and any drift counts for more.
    const Real reach = 1 + 1 / (outer.rate * step);
    return (2 * std::abs(outer.mean - inner.mean) + std::abs(outer.at_boundary - y[count]) +
            4 * epsilon<Real> * std::abs(outer.mean)) *
           reach;
  });
  if (std::isinf(norm(mean))) tail.error = infinity<Real>;
  const Real error = is_finite(doubt) ? std::abs(offset) * norm(doubt) : infinity<Real>;
  if (error < to_beat) {
    const Real gain = norm(mean) / std::max(norm(f[0]), smallest<Real>);
    tail.value = std::abs(offset) * with_carried_parts(mean, gain * f[0]);
    tail.error = error;
    tail.mass = norm(tail.value);
  }
  return error;
}

/// Tries the simpler law first. False if neither fits.
template <class Work, class Real = typename Work::Real>
bool extrapolate_to_last_number(Work& work, typename Work::Tail& tail) {
  const Real error = fit_to_last_number<PowerAndConstant>(work, tail, infinity<Real>);
  if (4 * error <= work.tolerance) return true;
  // Two powers can fit almost anything roughly, so they must fit well.
  const Real bar = std::min(error, norm(tail.near.f) * std::abs(tail.near.x - tail.anchor) / 1024);
  return fit_to_last_number<TwoPowers>(work, tail, bar) < bar || std::isfinite(error);
}

}  // namespace quadrec::detail
