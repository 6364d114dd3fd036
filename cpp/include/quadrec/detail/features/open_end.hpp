// What to do with a panel that is rough at an end where f may not be sampled.
#pragma once

#include <array>
#include <cmath>

#include "quadrec/detail/ends/half_line.hpp"
#include "quadrec/detail/ends/law_check.hpp"
#include "quadrec/detail/features/cut.hpp"

namespace quadrec::detail {

template <class Context>
class OpenEnd {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Panel = typename Context::Panel;

 public:
  OpenEnd(Context& context, const Panel& panel, const Roughness<Real>& roughness, bool near)
      : context_(context), panel_(panel), roughness_(roughness), near_(near) {}

  /// The guard disagrees with the nodes.
  QUADREC_COLD Patch explain_guard() {
    if (!nodes_are_rough() && guard_is_noise(context_, panel_, near_))
      return with_noisy_end(context_, panel_, near_);
    return explain_roughness();
  }

  /// Acts on what the check samples say of a modelled end that is in doubt.
  QUADREC_COLD Patch act_on(Finding finding, const LawCheck<Context>& law_check) {
    if (finding == Finding::dissolves) return with_noisy_end(context_, panel_, near_);
    if (panel_.infinite()) return HalfLine<Context>(context_, panel_).unfold();
    if (finding != Finding::breaks || panel_.grade > 0 ||
        law_check.distance() <= least_unit(panel_.end(near_).x))
      return approach();
    constexpr Real depth_of_the_cause = Real(1) / 16;  // the law is felt to break well before a near-pole
    const End other = leave_other_end();
    return {beyond_,
            make_graded(context_, panel_.end(near_), other, depth_of_the_cause * law_check.distance())};
  }

  /// The cause is the end itself, or a feature among the first few nodes.
  Patch explain_roughness() {
    if (panel_.defect == Defect::truncation && (levels_off() || straightens())) {
      if (const Patch patch = grade_to_layer()) return patch;
    }
    const bool guarded = panel_.end(near_).guarded();
    const End guard =
        guarded ? End{panel_.guard_x(near_), panel_.end(near_).f, Boundary::known} : panel_.sample(inward(0));
    const bool searchable =
        panel_.grade == 0 && is_finite(guard.f) && strictly_between(guard.x, panel_.near.x, panel_.far.x);
    if (!searchable || looks_like_a_power()) return approach();
    const auto found =
        Locator<Context>(context_, panel_.has_non_finite).between(guard, panel_.sample(inward(3)));
    constexpr Real beside = 4;  // brackets
    const bool led_to_the_end = math::abs(found.middle.x - guard.x) < beside * (found.high.x - found.low.x);
    if (led_to_the_end) return approach();
    return divide_at(context_, panel_, found);
  }

  /// Whether f still oscillates over a small step beside the guard. Any wave that a budget could resolve is
  /// smooth on that scale, so these crowd towards the end for ever.
  QUADREC_COLD bool finds_endless_waves() {
    constexpr Real step = Real(1) / 16;   // of that distance
    constexpr Real rough = Real(1) / 32;  // a power is smoother over such a step
    const Real x = panel_.guard_x(near_);
    return noise_near(context_, x, (x - panel_.end(near_).x) * step).relative() > rough;
  }

  /// Makes the panel a tail towards this end, and towards the other too if that needs it.
  QUADREC_COLD Patch approach() {
    if (panel_.grade > 0) {
      const End from = near_ ? leave_other_end() : cover_near_half(context_, panel_, panel_.far.x, beyond_);
      const Real rate = near_ ? rate_at(true) : 1;
      return {beyond_, make_approach(context_, from, panel_.end(near_).x, rate, panel_.l1_norm)};
    }
    const End& other = panel_.end(!near_);
    const bool both = (other.open() && roughness_.rises_to_end(!near_)) || panel_.power(!near_) != 0 ||
                      guard_is_outlier(panel_, !near_);
    const End from = both ? panel_.sample(points_at(panel_.level) / 2) : other;
    return {make_approach(context_, from, panel_.end(near_).x, rate_at(near_), panel_.l1_norm),
            both ? make_approach(context_, from, other.x, rate_at(!near_), panel_.l1_norm) : Patch()};
  }

 private:
  [[nodiscard]] int inward(int places) const { return panel_.node_from(near_, places); }

  [[nodiscard]] bool nodes_are_rough() const {
    constexpr Real clearly = Real(1) / 65536;  // of the L1 norm
    return roughness_.rises_to_end(near_) && panel_.null_norm >= clearly * panel_.l1_norm;
  }

  // Where a grading towards this end may reach. A singular other end keeps half of the panel.
  QUADREC_COLD End leave_other_end() {
    if (panel_.power(!near_) == 0) return panel_.end(!near_);
    const End centre = panel_.sample(points_at(panel_.level) / 2);
    beyond_ = make_panel(context_, centre, panel_.end(!near_));
    return centre;
  }

  [[nodiscard]] bool levels_off() const {
    constexpr Real flat = Real(0.75);  // the ratio of the two steps is 0.5 for a line, and 0.9 for a root
    const Value* f = panel_.samples;
    return norm(f[inward(1)] - f[inward(0)]) < flat * norm(f[inward(2)] - f[inward(1)]);
  }

  // A power steepens ever faster on the way to the end. The flank of a pole beyond it does not.
  [[nodiscard]] bool straightens() const {
    const Value* f = panel_.samples;
    const Real* at = rules<Real>.position.data() + first_of(panel_.level);
    const auto slope_before = [&](int k) {
      return k == 0 ? norm(f[inward(0)] - panel_.end(near_).f) / at[0]
                    : norm(f[inward(k)] - f[inward(k - 1)]) / (at[k] - at[k - 1]);
    };
    const int outermost = panel_.end(near_).guarded() ? 0 : 1;
    const Real steepening = slope_before(outermost) / slope_before(outermost + 1);
    return 1 < steepening && steepening < slope_before(outermost + 1) / slope_before(outermost + 2);
  }

  // f is smooth at the end, so the roughness is that of a peak or a layer there, as wide as f takes to
  // change.
  Patch grade_to_layer() {
    constexpr Real change = Real(1) / 3;    // of all that f does over the half of the panel
    constexpr Real thickest = Real(1) / 8;  // a linear panel resolves a thicker layer
    const Value* f = panel_.samples;
    const int half = points_at(panel_.level) / 2;
    if (panel_.grade > 0 || count_turns(f + (near_ ? 0 : half), half + 1) > 0) return {};
    int places = 1;
    while (places < half && norm(f[inward(places)] - f[inward(0)]) < change * norm(f[half] - f[inward(0)]))
      ++places;
    const Real thickness = math::abs(panel_.map().node(panel_.level, inward(places)) - panel_.end(near_).x);
    if (thickness > thickest * panel_.width()) return {};
    const End other = leave_other_end();
    return {beyond_, make_layer(context_, panel_.end(near_), other,
                                grade_spanning(math::log2(panel_.width() / thickness)))};
  }

  // A power's roughness fades gradually, and its samples are monotone.
  [[nodiscard]] bool looks_like_a_power() const {
    constexpr Real steepest_fade = 4096;  // over two nodes
    const Value* f = panel_.samples;
    const std::array<Value, 5> outer{panel_.end(near_).guarded() ? panel_.end(near_).f : f[inward(0)],
                                     f[inward(0)], f[inward(1)], f[inward(2)], f[inward(3)]};
    return steepest_fade * roughness_.at(inward(4)) > roughness_.at(inward(2)) &&
           count_turns(outer.data(), 5) == 0;
  }

  // The law between a linear panel's first node and its guard.
  [[nodiscard]] Real rate_at(bool near) const {
    if (panel_.power(near) != 0) return 1 + panel_.power(near);
    if (!panel_.end(near).guarded()) {
      const Real power = exponent_at(panel_, near).value;
      return math::isfinite(power) ? 1 + power : 0;
    }
    const Real at_node = norm(panel_.samples[panel_.node_from(near, 0)]);
    const Real at_guard = norm(panel_.end(near).f);
    if (!(at_node > 0 && at_guard > 0 && math::isfinite(at_guard))) return 1;
    return 1 + power_between(at_guard, at_node, gradings<Real>[0].near_guard,
                             rules<Real>.position[first_of(panel_.level)]);
  }

  Context& context_;
  const Panel& panel_;
  const Roughness<Real>& roughness_;
  bool near_;
  Patch beyond_;  ///< the part of the panel that the remedy leaves aside
};

}  // namespace quadrec::detail
