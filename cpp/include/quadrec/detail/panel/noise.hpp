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

/// Cancellation, as in (1 - cos x) / x^2, spoils a guard sample long before it spoils the nodes.
template <class Work, class Real = typename Work::Real>
bool guard_is_noise(Work& work, const typename Work::Panel& panel, bool near) {
  const auto map = panel.map();
  const Real height = near ? map.table().near_guard : map.table().far_guard;
  const Real x = panel.guard_x(near);
  const Real miss = panel.miss / (map.scale() * map.density(height));
  constexpr Real luck = 32;             // five samples of noise can be this much smoother than one is wrong
  constexpr Real step = Real(1) / 128;  // of the distance to the end: a power looks smooth over it
  return luck * noise_near(work, x, (x - panel.end(near).x) * step) > miss;
}

/// Whether the roughness at node i is still there at a millionth of the panel's width.
template <class Work, class Real = typename Work::Real>
bool node_is_noise(Work& work, const typename Work::Panel& panel, int i, Real roughness) {
  const auto map = panel.map();
  const Real x = map.node(panel.level, i);
  const Real gap = map.node(panel.level, i + 1) - x;
  // Of the gap between nodes: no wave that a budget resolves is shorter.
  constexpr Real tiny_step = Real(1) / 65536;
  // An f that works in float is flat over anything shorter than the second term.
  const Real step = std::max({std::abs(gap) * tiny_step, std::abs(x) * epsilon<float>, 8 * spacing(x)});
  constexpr Real longest_step = Real(1) / 256;  // beyond it, real curvature would show
  const Real kept_short = std::copysign(std::min(step, std::abs(gap) * longest_step), gap);
  constexpr Real luck = 16;  // the roughest node is an extreme of the noise
  return luck * noise_near(work, x, kept_short) * map.density(map.heights(panel.level)[i]) > roughness;
}

/// From here on the panel's error is random, and averages out against that of other such panels.
template <class Work>
void add_as_noise(Work& work, typename Work::Panel panel) {
  panel.noise = std::min(panel.error, std::max(noise_per_top<typename Work::Real> * panel.top,
                                               likely_slip(panel, jitter_of(panel))));
  panel.error = rounding_floor<typename Work::Real> * panel.mass;
  panel.settled = panel.audited = true;
  work.add(panel);
}

/// For a panel at the level of rounding: removes the part that is due to its nodes, if that matters.
template <class Work>
void add_polished(Work& work, const typename Work::Panel& panel) {
  constexpr int matters = 32;  // a few dozen such panels would use up the tolerance
  if (!panel.polished && matters * panel.error > work.tolerance) {
    auto polished = panel;
    polished.polished = true;
    assess(work, polished);
    constexpr int least_gain = 3;  // less can be chance
    // No gain means that f does its own rounding of x, as sin(1000 x) does.
    if (polished.polished && (least_gain * polished.error < panel.error || polished.resolved())) {
      return work.add(polished);
    }
  }
  add_as_noise(work, panel);
}

}  // namespace quadrec::detail
