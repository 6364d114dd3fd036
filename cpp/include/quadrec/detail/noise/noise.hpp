// Tells rounding noise in f from features that more samples would resolve: noise is as rough between
// points that are almost equal as it is across a panel.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/panel/panels.hpp"
#include "quadrec/detail/panel/roughness.hpp"

namespace quadrec::detail {

template <class Real>
struct Noise {
  Real size = 0;   ///< of f's third differences
  Real of = 0;     ///< |f| itself
  Real curve = 0;  ///< those differences, if they are a smooth f's and so no noise

  [[nodiscard]] Real relative() const { return size > 0 ? size / of : 0; }
};

/// Over a shorter one, the points would not all be different numbers.
template <class Real>
Real shortest_noise_step(Real x) {
  return 4 * spacing(x);
}

/// The roughness of f just beyond x, with a tiny step. Zero if it cannot be had. A `model` takes its powers
/// out first.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD Noise<Real> noise_near(Context& context, Real x, Real step,
                                    const typename Context::Panel* model = nullptr) {
  using Value = typename Context::Value;
  // Uneven steps, so that they cannot keep time with the stairs of a rounded function.
  constexpr int count = 6;
  constexpr std::array<Real, count> steps{
      0, Real(0.8660254), Real(2.2360680), Real(3.1415927), Real(4.4721360), Real(5.5677644)};
  if (math::abs(step) < shortest_noise_step(x)) return {};
  std::array<Real, count> t;
  std::array<Value, count> y;
  for (int i = 0; i < count; ++i) t[i] = x + steps[i] * step;
  context.probe(t.data(), y.data(), count);
  for (int i = 1; i < count && model != nullptr; ++i)
    y[i] = (regularising_factor(*model, t[i]) / regularising_factor(*model, x)) * y[i];
  const Real of = norm(y[0]);
  // The inner errors of a nested integral are known, and counted as such.
  constexpr Real over_carried = 8;  // three third differences of them
  Real carried = 0;
  for (const Value& sample : y) carried = math::max(carried, over_carried * carried_error<Real>(sample));

  const bool steep =
      2 * norm(y.back() - y[0]) > math::max(of, norm(y.back())) && count_turns(y.data(), count) == 0;
  if (steep) return {};
  for (int order = 1; order <= 3; ++order) {
    for (int i = 0; i + order < count; ++i) y[i] = (step / (t[i + order] - t[i])) * (y[i + 1] - y[i]);
  }
  const Real size = norm(y[0]) + norm(y[1]) + norm(y[2]);
  constexpr Real erratic = Real(1) / 3;  // the differences of a smooth f agree better
  if (!math::isfinite(size) || size <= carried) return {0, of};
  return norm(y[0] - y[1]) + norm(y[1] - y[2]) > erratic * size ? Noise<Real>{size, of}
                                                                : Noise<Real>{0, of, size};
}

/// The size of the noise in f around x, or zero if it is under `least`. A jump or a kink looks like noise at
/// one place, so a second place must agree.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD Real noise_around(Context& context, Real x, Real step, Real least,
                               const typename Context::Panel* model = nullptr) {
  constexpr Real beside = 6;  // steps
  const auto at = [&](Real place) { return noise_near(context, x + place * beside * step, step, model); };
  const Noise<Real> here = at(0);
  if (here.size > least) return at(1).size > least || at(2).size > least ? here.size : 0;
  // Noise can pass for a curve by chance.
  return here.curve > least && at(1).size > least && at(2).size > least ? here.curve : 0;
}

/// The worst error among noisy samples can be this many times the roughness that a few of them show.
template <class Real>
inline constexpr Real noise_extremes = 20;

/// Whether the roughness at node i is still there at a millionth of the panel's width.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD bool node_is_noise(Context& context, const typename Context::Panel& panel, int i,
                                Real roughness) {
  constexpr Real tiny_step =
      Real(1) / 65536;  // of the gap between nodes: no wave that a budget resolves is shorter
  constexpr Real longest_step = Real(1) / 256;  // beyond it, real curvature would show
  const auto map = panel.map();
  const Real node = map.node(panel.level, i);
  const Real gap = map.node(panel.level, 2 * i < points_at(panel.level) ? i + 1 : i - 1) - node;
  // Large roughness is more likely a very short wave, so it has to pass a harder test.
  const bool slight = panel.null_norm < faint<Real> * panel.l1_norm;
  // An f that works in float is flat over anything shorter than the second term.
  const Real step = math::max(math::abs(gap) * (slight ? tiny_step : tiny_step * tiny_step),
                              slight ? math::abs(node) * epsilon<float> : 0, 2 * shortest_noise_step(node));
  // Most of a faint panel's roughness may be mere curvature, which its null rules do not see.
  constexpr Real per_null_norm = 24;  // the roughest node of white noise
  return noise_around(context, node, math::copysign(math::min(step, math::abs(gap) * longest_step), gap),
                      math::min(roughness, per_null_norm * panel.null_norm / map.scale()) /
                          (noise_extremes<Real> * regularising_factor(panel, node))) > 0;
}

/// A correction of noisy samples must lower the error by this factor. A smaller gain may be chance.
template <class Real>
inline constexpr Real real_gain = Real(3.5);

/// From here on the panel's error is random, and averages out against that of other such panels.
template <class Context>
QUADREC_COLD typename Context::Patch settle_as_noise(Context& context, typename Context::Panel panel) {
  using Real = typename Context::Real;
  panel.noise = math::min(panel.error, math::max(noise_per_null_norm<Real> * panel.null_norm,
                                                 likely_abscissa_error(panel, abscissa_error_of(panel))));
  panel.error = rounding_floor<Real> * panel.l1_norm + panel.power_error;
  panel.settled = true;
  panel.audited = panel.audited || !(panel.has_powers() || panel.infinite());
  return context.make(panel);
}

/// How many panels as noisy as this one the range is taken to hold.
template <class Context, class Real = typename Context::Real>
Real likely_noisy_panels(const Context& context, const typename Context::Panel& panel) {
  constexpr Real most = 16;
  // A light panel lies in a tail, and says nothing of the noise elsewhere.
  const bool in_a_tail = panel.l1_norm < coarse<Real> * context.l1_norm;
  return in_a_tail ? 2 : math::clamp(context.l1_norm / panel.l1_norm, Real(1), most);
}

/// By how much a noisy panel's samples must multiply for its part of the tolerance to be met.
template <class Context, class Real = typename Context::Real>
Real averaging_factor(const Context& context, const typename Context::Panel& panel) {
  constexpr Real share = Real(0.75);  // of the tolerance, for all the noise together
  const Real excess = noise_per_null_norm<Real> * panel.null_norm / (share * context.tolerance);
  return excess * excess * likely_noisy_panels(context, panel);
}

/// Averaging gains one digit per hundredfold calls, so it is tried only where the tolerance is near.
template <class Real>
inline constexpr Real most_calls_on_noise = 4000;

/// `most_calls` is for the whole range.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD typename Context::Patch average_noise(Context& context, typename Context::Panel panel,
                                                   Real most_calls = most_calls_on_noise<Real>) {
  const Real factor = averaging_factor(context, panel);
  const Real calls = factor * static_cast<Real>(points_at(panel.level)) * likely_noisy_panels(context, panel);
  const bool can_raise = panel.can_be_raised();
  const bool worth_it = calls < most_calls || (can_raise && panel.null_norm > faint<Real> * context.l1_norm);
  if (factor <= 1 || !worth_it || panel.infinite() || panel.has_powers() || panel.near.noisy() ||
      panel.far.noisy())
    return settle_as_noise(context, panel);

  if (can_raise) return make_raised(context, panel);
  // Off centre: equal halves could both keep time with a table, and err alike.
  const auto cut = panel.sample(points_at(panel.level) / 2 + 1);
  const int grade = grade_of_half(panel.grade);
  return {make_panel(context, panel.near, cut, grade, 1), make_panel(context, cut, panel.far, grade, 1)};
}

/// For a panel at the level of rounding: removes the part that is due to its nodes, if that matters.
template <class Context>
QUADREC_COLD typename Context::Patch settle_at_rounding(Context& context,
                                                        const typename Context::Panel& panel) {
  constexpr int matters = 32;  // a few dozen such panels would use up the tolerance
  const auto floor =
      rounding_floor<typename Context::Real> * context.l1_norm;  // below it, the run fails in any case
  if (!panel.nodes_corrected && !panel.has_powers() && !panel.infinite() &&
      matters * panel.error > context.tolerance && (context.tolerance > floor || panel.error > 8 * floor)) {
    auto nodes_corrected = panel;
    nodes_corrected.nodes_corrected = true;
    assess(context, nodes_corrected);
    // No gain means that f does its own rounding of x, as sin(1000 x) does.
    if (nodes_corrected.nodes_corrected &&
        (real_gain<typename Context::Real> * nodes_corrected.error < panel.error ||
         nodes_corrected.resolved())) {
      return context.make(nodes_corrected);
    }
  }
  return settle_as_noise(context, panel);
}

}  // namespace quadrec::detail
