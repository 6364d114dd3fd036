// Cancellation, as in (1 - cos x) / x^2, makes f the noisier the closer to an end it is sampled. Such an end
// is kept at a distance.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/ends/departure.hpp"
#include "quadrec/detail/panel/roughness.hpp"

namespace quadrec::detail {

/// The depth of the centre node, about, on the route through the outermost one.
template <class Real>
inline constexpr Real inside_the_panel = -7;

/// From an open end, through the panel's outermost node.
template <class Real, class Value>
Route<Real> route_to_end(const Panel<Real, Value>& panel, bool near) {
  const bool outward = panel.infinite() && !near;
  const Real anchor = panel.end(outward || near).x;
  return {anchor, panel.map().node(panel.level, panel.node_from(near, 0)) - anchor, outward};
}

/// Whether noise accounts for a miss at x, close to an end, where f should be of this size.
template <class Work, class Real = typename Work::Real>
QUADREC_COLD bool noise_explains(Work& work, const typename Work::Panel& panel, const Route<Real>& route,
                                 Real x, Real size, Real miss) {
  constexpr Real luck = 24;  // a few samples of noise can be this much smoother than one is wrong
  constexpr Real longest_step = Real(1) / 32;  // of the distance
  constexpr Real stairs =
      32;  // a rounded f is flat over about the same part of the distance as it is wrong by
  constexpr Real beside = 6;  // steps

  const Real share = math::clamp(stairs * miss / size, fine_step<Real>, longest_step);
  const Real step =
      math::copysign(math::max(share * route.distance(x), shortest_noise_step(x)), route.offset);
  int noisy = 0;
  // One place could hold a jump.
  for (int place = 0; place < 3 && noisy < 2 && place - noisy < 2; ++place) {
    noisy += luck * noise_near(work, x + static_cast<Real>(place) * beside * step, step, &panel).size > miss
                 ? 1
                 : 0;
  }
  return noisy == 2;
}

/// The guard is spoilt long before the nodes are. Beyond the noise, f is often smooth garbage.
template <class Work, class Real = typename Work::Real>
QUADREC_COLD bool guard_is_noise(Work& work, const typename Work::Panel& panel, bool near, Real x,
                                 Real miss) {
  const Route<Real> route = route_to_end(panel, near);
  const Real size = norm(work.samples_of(panel)[panel.node_from(near, 0)]);
  if (noise_explains(work, panel, route, x, size, miss)) return true;
  const bool wild = !(miss < clear_departure<Real> * size);
  return wild && dissolves_at(work, route, route.depth_of(x), inside_the_panel<Real>);
}

template <class Work>
bool guard_is_noise(Work& work, const typename Work::Panel& panel, bool near) {
  const auto x = panel.guard_x(near);
  return guard_is_noise(work, panel, near, x,
                        panel.miss / (panel.map().scale() * regularising_factor(panel, x)));
}

template <class Real, class Value>
struct Misfit {
  Value size;  ///< the change to the outermost sample that leaves the top coefficients least
  Real share;  ///< of their squares that it removes
};

/// This sees a faint defect at an end on any smooth background, which the roughness does not.
template <class Work, class Value = typename Work::Value>
Misfit<typename Work::Real, Value> misfit_of_outer_node(const Work& work, const typename Work::Panel& panel,
                                                        bool near) {
  using Real = typename Work::Real;
  std::array<Value, most_points> buffer;
  const Value* g = regular_samples(panel, work.samples_of(panel), buffer.data());
  const auto sums = with_level(panel.level, [&](auto level) { return apply_rules<level, false, Real>(g); });
  const auto& outer = rules<Real>.folded[NestedRules<Real>::first_pair(panel.level)];
  Value projection{};
  Real length = 0;
  Real all = 0;
  for (int k = NestedRules<Real>::first_null; k < NestedRules<Real>::at_end; ++k) {
    const Real odd = near ? outer.odd[k][0] : -outer.odd[k][0];
    projection += outer.even[k][0] * sums.even[k] + odd * sums.odd[k];
    all = math::hypot(all, norm(sums.even[k]), norm(sums.odd[k]));
    length += outer.even[k][0] * outer.even[k][0] + odd * odd;
  }
  const Real x = panel.map().node(panel.level, panel.node_from(near, 0));
  const Real cosine = norm(projection) / all;
  return {(1 / (length * regularising_factor(panel, x))) * projection, cosine * cosine / length};
}

template <class Work>
bool outer_node_is_to_blame(const Work& work, const typename Work::Panel& panel, bool near) {
  constexpr auto most = typename Work::Real(0.98);  // of the top coefficients; chance seldom gives so much
  return panel.end(near).open() && !panel.resolved() && misfit_of_outer_node(work, panel, near).share > most;
}

template <class Work>
bool outer_node_is_noise(Work& work, const typename Work::Panel& panel, bool near) {
  using Real = typename Work::Real;
  constexpr Real stride = 3;           // octaves
  constexpr Real wild = Real(1) / 64;  // of the mass: waves leave such coefficients, spread over many nodes
  if (panel.top > wild * panel.mass && !outer_node_is_to_blame(work, panel, near)) return false;
  const auto route = route_to_end(panel, near);
  const Real misfit = norm(misfit_of_outer_node(work, panel, near).size);
  const Real size = norm(work.samples_of(panel)[panel.node_from(near, 0)]);
  // Over a longer step, waves that crowd towards the end would pass for noise.
  if (misfit > fine_step<Real> * size)
    return cancels_at(work, route, Real(0), inside_the_panel<Real>, stride);
  return noise_explains(work, panel, route, route.at(0), size, misfit);
}

/// At a noisy end the outermost sample is by far the worst, so the others are asked what it should be.
template <class Work>
QUADREC_COLD void mend_noisy_ends(Work& work, typename Work::Panel& panel) {
  constexpr auto faint = typename Work::Real(1) / 4096;  // of the mass; more may be a singular end
  constexpr int least_gain = 4;                          // less comes from the fit alone
  for (const bool near : {true, false}) {
    if (!panel.end(near).noisy() || panel.defect == Defect::bad_sample) continue;
    if (panel.top > faint * panel.mass && !outer_node_is_noise(work, panel, near)) continue;
    auto& sample = work.archive[panel.samples + static_cast<std::size_t>(panel.node_from(near, 0))];
    const auto original = sample;
    auto mended = panel;
    sample -= misfit_of_outer_node(work, panel, near).size;
    assess(work, mended);
    constexpr int absorbed = 6;  // the mended sample also takes up most of the noise of the next
    const bool gains = least_gain * mended.top < panel.top;
    mended.top *= absorbed;
    mended.error = math::max(mended.error, noise_per_top<typename Work::Real> * mended.top);
    if (gains && mended.error < panel.error) {
      panel = mended;
    } else {
      sample = original;
    }
  }
}

template <class Work>
QUADREC_COLD void add_with_noisy_end(Work& work, typename Work::Panel panel, bool near) {
  panel.end(near) = {panel.end(near).x, {}, Boundary::noisy};
  assess(work, panel);
  mend_noisy_ends(work, panel);
  work.add(panel);
}

}  // namespace quadrec::detail
