// Cancellation, as in (1 - cos x) / x^2, makes f the noisier the closer to an end it is sampled. Such an end
// is kept at a distance.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/noise/cancellation.hpp"
#include "quadrec/detail/panel/roughness.hpp"

namespace quadrec::detail {

/// From an open end, through the panel's outermost node.
template <class Real, class Value>
Route<Real> route_to_end(const Panel<Real, Value>& panel, bool near) {
  const bool outward = panel.infinite() && !near;
  const Real anchor = panel.end(outward || near).x;
  return {anchor, panel.map().node(panel.level, panel.node_from(near, 0)) - anchor, outward};
}

/// Whether noise accounts for a miss at x, close to an end, where f should be of this size.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD bool noise_explains(Context& context, const typename Context::Panel& panel, bool near, Real x,
                                 Real size, Real miss) {
  // Over the longer step that a larger miss asks for, waves that crowd towards the end would pass for noise.
  if (!(miss <= fine_step<Real> * size)) {
    const Real noise = cancellation_at(context, panel.end(near).x, x);
    return noise > 0 && !(miss > noise_scatter<Real> * noise);
  }
  constexpr Real stairs =
      32;  // a rounded f is flat over about that part of the distance which it is wrong by
  const Route<Real> route = route_to_end(panel, near);
  const Real step =
      math::max(math::max(stairs * miss / size, fine_step<Real>) * route.distance(x), shortest_noise_step(x));
  return noise_around(context, x, math::copysign(step, route.offset), miss / noise_extremes<Real>, &panel) >
         0;
}

/// Whether noise explains why the guard disagrees with the nodes. It is far closer to the end than they are,
/// so cancellation spoils it first.
template <class Context>
QUADREC_COLD bool guard_is_noise(Context& context, const typename Context::Panel& panel, bool near) {
  const auto x = panel.guard_x(near);
  return noise_explains(context, panel, near, x, norm(panel.samples[panel.node_from(near, 0)]),
                        panel.miss / (panel.map().scale() * regularising_factor(panel, x)));
}

/// The change to the outermost sample that leaves the null rules least.
template <class Real, class Value>
QUADREC_COLD Value misfit_of_outer_node(const Panel<Real, Value>& panel, bool near) {
  std::array<Value, most_points> buffer;
  const Value* g = regular_samples(panel, panel.samples, buffer.data());
  const auto sums = apply_rules<Real>(panel.level, g);
  const Real x = panel.map().node(panel.level, panel.node_from(near, 0));
  return (1 / regularising_factor(panel, x)) *
         FaultFit<Real, Value>(panel.level, sums, panel.node_from(near, 0)).change;
}

/// Whether a fault in the outermost sample alone explains the null rules. Unlike the roughness, this sees a
/// faint defect at an end on any smooth background.
template <class Real, class Value>
bool outer_node_is_to_blame(const Panel<Real, Value>& panel, bool near) {
  constexpr float most = 0.98F;  // of the null rules; chance seldom gives so much
  return panel.end(near).open() && !panel.resolved() && panel.outer_share[near ? 0 : 1] > most;
}

template <class Context>
QUADREC_COLD bool outer_node_is_noise(Context& context, const typename Context::Panel& panel, bool near) {
  using Real = typename Context::Real;
  if (panel.null_norm > coarse<Real> * panel.l1_norm && !outer_node_is_to_blame(panel, near)) return false;
  const auto node = panel.sample(panel.node_from(near, 0));
  return noise_explains(context, panel, near, node.x, norm(node.f), norm(misfit_of_outer_node(panel, near)));
}

/// At a noisy end the outermost sample is by far the worst, so the others are asked what it should be.
template <class Context>
QUADREC_COLD void mend_noisy_ends(Context& context, typename Context::Panel& panel) {
  for (const bool near : {true, false}) {
    if (!panel.end(near).noisy() || panel.defect == Defect::bad_sample) continue;
    if (panel.null_norm > faint<typename Context::Real> * panel.l1_norm &&
        !outer_node_is_noise(context, panel, near))
      continue;
    auto mended = panel;
    auto* f = context.copy_samples(mended);
    if (f == nullptr) return;
    f[panel.node_from(near, 0)] -= misfit_of_outer_node(panel, near);
    assess(context, mended);
    constexpr int absorbed = 6;  // the mended sample also takes up most of the noise of the next
    const bool gains = real_gain<typename Context::Real> * mended.null_norm < panel.null_norm;
    mended.null_norm *= absorbed;
    mended.error = math::max(mended.error, noise_per_null_norm<typename Context::Real> * mended.null_norm);
    if (gains && mended.error < panel.error) panel = mended;
  }
}

template <class Context>
QUADREC_COLD typename Context::Patch with_noisy_end(Context& context, typename Context::Panel panel,
                                                    bool near) {
  panel.end(near) = {panel.end(near).x, {}, Boundary::noisy};
  assess(context, panel);
  mend_noisy_ends(context, panel);
  return context.make(panel);
}

}  // namespace quadrec::detail
