// Tells rounding noise in f from features that more samples would resolve: noise is as rough between
// points that are almost equal as it is across a panel.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/panel/panels.hpp"

namespace quadrec::detail {

/// The size of f's third differences just beyond x, with a tiny step. Zero if they cannot be had.
template <class Work, class Real = typename Work::Real>
Real noise_near(Work& work, Real x, Real step) {
  using Value = typename Work::Value;
  // Uneven steps, so that they cannot keep time with the stairs of a rounded function.
  constexpr std::array<Real, 5> steps{0, Real(0.875), Real(2.3125), Real(3.0625), Real(4.4375)};
  if (std::abs(step) < 4 * spacing(x)) return 0;
  std::array<Real, 5> t;
  std::array<Value, 5> y;
  for (int i = 0; i < 5; ++i) t[i] = x + steps[i] * step;
  work.sampler(t.data(), y.data(), 5);
  for (int order = 1; order <= 3; ++order) {
    for (int i = 0; i + order < 5; ++i) y[i] = (step / (t[i + order] - t[i])) * (y[i + 1] - y[i]);
  }
  const Real size = norm(y[0]) + norm(y[1]);
  return std::isfinite(size) ? size : 0;
}

template <class Real, class Value>
Real guard_x(const Piece<Real, Value>& panel, bool near) {
  const Map<Real> map = panel.map();
  return map.x(near ? map.table().near_guard : map.table().far_guard);
}

/// Cancellation, as in (1 - cos x) / x^2, spoils a guard sample long before it spoils the nodes.
template <class Work, class Real = typename Work::Real>
bool guard_is_noise(Work& work, const typename Work::Piece& panel, bool near) {
  const auto map = panel.map();
  const Real height = near ? map.table().near_guard : map.table().far_guard;
  const Real x = guard_x(panel, near);
  const Real miss = panel.miss / (map.scale() * map.density(height));
  return 32 * noise_near(work, x, (x - panel.end(near).x) / 128) > miss;
}

/// Whether the roughness at node i is still there at a millionth of the panel's width.
template <class Work, class Real = typename Work::Real>
bool node_is_noise(Work& work, const typename Work::Piece& panel, int i, Real roughness) {
  const auto map = panel.map();
  const Real x = map.node(panel.level, i);
  const Real gap = map.node(panel.level, i + 1) - x;
  // An f that works in float is flat over anything shorter than the second term.
  const Real step = std::max({std::abs(gap) / 65536, std::abs(x) * epsilon<float>, 8 * spacing(x)});
  const Real kept_short = std::copysign(std::min(step, std::abs(gap) / 256), gap);
  return 16 * noise_near(work, x, kept_short) * map.density(map.heights(panel.level)[i]) > roughness;
}

/// From here on the panel's error is random, and averages out against that of other such panels.
template <class Work>
void add_as_noise(Work& work, typename Work::Piece panel) {
  panel.noise = std::min(panel.error, std::max(3 * panel.top, likely_slip(panel, jitter_of(panel))));
  panel.error = rounding_floor<typename Work::Real> * panel.mass;
  panel.settled = panel.audited = true;
  work.add(panel);
}

/// For a panel at the level of rounding: removes the part that is due to its nodes, if that matters.
template <class Work>
void add_polished(Work& work, const typename Work::Piece& panel) {
  if (!panel.polished && 32 * panel.error > work.tolerance) {
    auto polished = panel;
    polished.polished = true;
    assess(work, polished);
    // No gain means that f does its own rounding of x, as sin(1000 x) does.
    if (polished.polished &&
        (3 * polished.error < panel.error || polished.decay < resolved_decay<typename Work::Real>)) {
      return work.add(polished);
    }
  }
  add_as_noise(work, panel);
}

}  // namespace quadrec::detail
