// The last look before success. An error estimate measures what the samples show; a sample on the far
// flank of a narrow peak shows almost nothing of it. So odd samples are followed up, however small.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "quadrec/detail/audit/masked_flank.hpp"
#include "quadrec/detail/features/open_end.hpp"
#include "quadrec/detail/panel/check_samples.hpp"

namespace quadrec::detail {

/// Samples that turn at random, far below the tolerance, are rounding noise around zero or ripple in a dead
/// tail. Nothing in them is worth a search.
template <class Real, class Value>
bool is_negligible_ripple(const Panel<Real, Value>& panel, Real tolerance) {
  const int count = points_at(panel.level);
  return panel.l1_norm < very_faint<Real> * tolerance &&
         count_turns(panel.samples, count) > count / nodes_to_see_a_turn;
}

/// A quick test that few panels pass. An outlier stands far above one of the two samples before it, so some
/// step from sample to sample must rise by the square root of that contrast.
template <class Real, class Value>
QUADREC_INLINE inline bool may_have_an_outlier(const Panel<Real, Value>& panel) {
  const int count = points_at(panel.level);
  constexpr Real per_step = Real(1) / 64;
  const Value* f = panel.samples;
  // No sample is lower than the variation allows, and none is higher.
  if (!panel.has_powers() && norm(f[0]) + norm(f[count - 1]) > (1 + 4 * per_step) * panel.variation)
    return false;
  Twin<Real> rise{}, fall{};
  for (int i = 0; i + 1 < count; i += 2) {
    const Twin<Real> here = norms<Real>(twin_of(f + i));
    const Twin<Real> next = norms<Real>(twin_of(f + i + 1));
    rise = greater(rise, Twin<Real>{per_step, per_step} * next - here);
    fall = greater(fall, Twin<Real>{per_step, per_step} * here - next);
  }
  const bool rises = math::max(rise[0], rise[1]) > 0;
  const bool falls = math::max(fall[0], fall[1]) > 0;
  // Beside an end, that end may be the low one.
  const auto tops_end = [&](bool near) {
    const auto size = [&](int places) { return norm(f[panel.node_from(near, places)]); };
    const Real foot = math::max(size(0), size(1)) / outlier_contrast;
    return norm(panel.end(near).f) < foot && math::min(size(1), size(2), size(3)) < foot;
  };
  return (rises && (falls || tops_end(false))) || (falls && tops_end(true));
}

/// Whether the audit would find nothing to follow up in a run's one and only panel, and take no sample.
template <class Real, class Value>
QUADREC_INLINE inline bool is_beyond_suspicion(const Panel<Real, Value>& panel, Real tolerance) {
  const bool is_calm =
      panel.resolved() || (panel.error < faint<Real> * tolerance &&
                           (panel.defect == Defect::rounding ||
                            (panel.defect == Defect::truncation && is_negligible_ripple(panel, tolerance) &&
                             !outer_node_is_to_blame(panel, true) && !outer_node_is_to_blame(panel, false))));
  return is_calm && !may_have_an_outlier(panel) && !guard_is_outlier(panel, true) &&
         !guard_is_outlier(panel, false);
}

template <class Context>
class Audit {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using Panel = typename Context::Panel;
  using CheckSample = typename Context::CheckSample;

 public:
  /// The first `sorted` check samples must be in order of x.
  Audit(Context& context, const Panel& panel, std::size_t sorted)
      : context_(context), panel_(panel), sorted_(sorted), count_(points_at(panel.level)) {}

  /// Empty unless the panel hid something.
  Patch run() {
    if (mends_something()) examined_.leave_check_samples(context_, patch_);
    return patch_;
  }

  /// Names the samples that check the laws of the panel's ends.
  QUADREC_COLD void expect_samples() {
    for (const bool near : {true, false}) {
      if (extrapolates(near)) LawCheck<Context>(context_, panel_, near).expect_samples();
    }
  }

 private:
  /// If the interpolant's miss grows by this factor on the way to an end, it is neither ordinary error nor an
  /// integrable singularity, but the flank of something.
  static constexpr Real steep = 8;

  bool mend(const Patch& patch) { return static_cast<bool>(patch_ = patch); }

  bool mends_something() {
    if (!panel_.infinite() && too_narrow_to_split(panel_.near.x, panel_.far.x)) return false;
    if (finds_the_law_broken(true) || finds_the_law_broken(false)) return true;
    if (panel_.infinite())
      return follows_a_missed_check_sample() ||
             (context_.policy.explore && !panel_.ends_a_tail &&
              mend(HalfLine<Context>(context_, panel_).unfold_if_it_hides_something())) ||
             (finds_a_suspect() && halve());
    for (const bool near : {true, false}) {
      if (panel_.end(near).noisy() && context_.policy.explore && finds_a_step_in_the_noise(near)) return true;
    }
    if (panel_.noise > 0) return false;
    return follows_a_missed_check_sample() || (may_have_an_outlier(panel_) && follows_an_outlier()) ||
           follows_an_outlying_guard() || finds_a_rise_at_end(true) || finds_a_rise_at_end(false) ||
           finds_a_tooth_in_a_gap() || follows_an_odd_sample() || follows_a_masked_flank() ||
           follows_a_steep_maximum() || raises_over_knots() || halves_a_rough_grading();
  }

  [[nodiscard]] bool extrapolates(bool near) const {
    return (panel_.power(near) != 0 || (panel_.infinite() && !near && context_.policy.explore)) &&
           !panel_.end(near).noisy();
  }

  bool finds_the_law_broken(bool near) {
    if (!extrapolates(near)) return false;
    LawCheck<Context> law_check(context_, panel_, near);
    const Finding finding = law_check.run();
    if (finding == Finding::holds) return false;
    const Roughness<Real>& roughness = examined_.roughness();
    return mend(OpenEnd<Context>(context_, panel_, roughness, near).act_on(finding, law_check));
  }

  // A noisy end has no guard. Single samples go towards it for as long as f has any digits left, and one that
  // is off by far more than the noise there has found something.
  QUADREC_COLD bool finds_a_step_in_the_noise(bool near) {
    constexpr Real sudden = 1024;  // noise grows less in an octave, even by chance
    constexpr int deepest = 12;    // octaves: a little past a guard
    const Route<Real> route = route_to_end(panel_, near);
    const Interpolant<Real, Value> law(panel_, panel_.samples);
    auto last = panel_.sample(panel_.node_from(near, 0));
    Real noise = math::max(norm(misfit_of_outer_node(panel_, near)), epsilon<Real> * norm(last.f));
    for (int depth = 1; depth <= deepest && noise < clear_departure<Real> * norm(last.f); ++depth) {
      const auto next = context_.end_at(route.at(static_cast<Real>(depth)));
      if (!next.known()) break;
      const Real miss = norm(next.f - law(next.x));
      if (miss > sudden * noise && miss * route.distance(last.x) > context_.tolerance &&
          !noise_explains(context_, panel_, near, next.x, norm(last.f), miss)) {
        const auto found = Locator<Context>(context_, false).between(next, last);
        if (found.smooth_sides) return mend(cut_off_noise(found, near, law));
      }
      noise = math::max(noise, miss);
      last = next;
    }
    return false;
  }

  // No panel could be sampled between the end and the jump, so f is taken to go on there as it does outside.
  QUADREC_COLD Patch cut_off_noise(const Feature<Real, Value>& jump, bool near,
                                   const Interpolant<Real, Value>& law) {
    constexpr Real safety = 8;  // one sample gives the height of the jump
    const auto& end = panel_.end(near);
    const auto& [inside, outside] =
        end.x < jump.middle.x ? std::pair{jump.low, jump.high} : std::pair{jump.high, jump.low};
    typename Context::Sliver rest{{end, outside}};
    rest.value = rest.width() * (law(rest.middle()) + (inside.f - law(inside.x)));
    rest.l1_norm = norm(rest.value);
    const Real noise = noise_near(context_, inside.x, (end.x - inside.x) / 64).size;
    rest.error = safety * noise * rest.width() + norm(inside.f - outside.f) * math::abs(inside.x - outside.x);
    rest.settled = rest.audited = true;
    return {context_.make(rest),
            make_panel(context_, {outside.x, {}, Boundary::unguarded}, panel_.end(!near))};
  }

  // Whether a half line has an odd sample, of a kind that would be followed up in a finite panel.
  bool finds_a_suspect() {
    if (!panel_.resolved() && panel_.defect != Defect::rounding && panel_.noise == 0) {
      const Roughness<Real>& roughness = examined_.roughness();
      const int last = panel_.far.noisy() ? count_ * 3 / 4 : roughness.last() - 1;
      for (int i = roughness.first() + 1; i <= last; ++i) {
        if (roughness.stands_out(i)) return true;
      }
    }
    return (may_have_an_outlier(panel_) && follows_an_outlier()) || guard_is_outlier(panel_, true);
  }

  bool follows_a_missed_check_sample() {
    const auto before = [](Real x, const CheckSample& check) { return x < check.x; };
    CheckSample* last = context_.check_samples.begin() + sorted_;
    CheckSample* check = std::upper_bound(context_.check_samples.begin(), last, panel_.low(), before);
    const auto map = panel_.map();
    Lazy<Interpolant<Real, Value>> law;
    for (; check != last && check->x < panel_.high(); ++check) {
      const Real gap = map.scale() * map.density(map.height_at(check->x)) / static_cast<Real>(count_);
      if (!is_finite(check->f) || (gap < check->outdone_at && panel_.resolved())) continue;
      const Real miss = unexplained(*check, law.get(panel_, panel_.samples));
      if (miss <= check->slack) continue;
      if (too_coarse_to_locate(panel_)) return halve();
      const typename Context::End point{check->x, check->f, Boundary::known};
      check->f = filled_with<Value>(not_a_number<Real>);  // each is followed up once
      const Real radius = search_radius(panel_, point.x, math::min(gap, check->reach));
      auto found = Locator<Context>(context_, panel_.has_non_finite)
                       .around(point, radius, {law.get(panel_, panel_.samples)});
      constexpr Real unseen_crest = 16;  // the check sample may stand well down the flank
      // Mere curvature is no reason for a cut.
      if (found.sort == Sort::smooth)
        found.weight = math::max(found.grew ? found.weight : 0, unseen_crest * miss * radius);
      if (cut_if_it_matters(found)) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_amid_noise(Real x, bool near) const {
    constexpr int spoilt_nodes = 2;  // noise falls fast with the distance from the end
    return panel_.end(near).noisy() &&
           strictly_between(x, panel_.end(near).x,
                            panel_.map().node(panel_.level, panel_.node_from(near, spoilt_nodes)));
  }

  // How far the interpolant misses the check sample; zero if the panel's own errors account for that.
  [[nodiscard]] Real unexplained(const CheckSample& check, const Interpolant<Real, Value>& law) const {
    const Real factor = regularising_factor(panel_, check.x);
    const Real miss = norm(check.f - (1 / factor) * law.regular_part(check.x));
    constexpr Real swings = 256;  // the top rule's interpolant magnifies rounding between its nodes
    const Real shift =
        (panel_.infinite() ? 0 : spacing(check.x) * panel_.variation) * (panel_.can_be_raised() ? 1 : swings);
    // A singularity may lie a few units of rounding from its limit.
    for (const bool near : {true, false}) {
      if (panel_.power(near) == 0 || math::isinf(panel_.end(near).x)) continue;
      constexpr Real safety = 4;  // f may round its distance from the singularity again
      if (miss <=
          safety * math::abs(panel_.power(near)) * route_to_end(panel_, near).leeway(check.x) * norm(check.f))
        return 0;
    }
    return miss * factor * panel_.map().scale() > pointwise<Real> * (panel_.null_norm + panel_.error + shift)
               ? miss
               : 0;
  }

  // A sample that is orders of magnitude above those on both sides.
  bool follows_an_outlier() {
    const Value* f = panel_.samples;
    const auto size = [&](int i) { return norm(i < 0 ? panel_.near.f : i < count_ ? f[i] : panel_.far.f); };
    Real before = size(-1);
    Real here = size(0);
    for (int i = 0; i < count_; ++i) {
      const Real next = i + 1 < count_ ? norm(f[i + 1]) : size(count_);
      if (here >= math::max(before, next, tiniest<Real>)) [[unlikely]] {
        const Real foot = here * (Real(1) / outlier_contrast);
        if (math::min(before, size(i - 2)) < foot && math::min(next, size(i + 2)) < foot && follow_up(i))
          return true;
      }
      before = std::exchange(here, next);
    }
    return false;
  }

  bool follows_an_outlying_guard() {
    const bool near = guard_is_outlier(panel_, true);
    const bool far = guard_is_outlier(panel_, false);
    if (!near && !far) return false;
    if (panel_.grade > 0 || (near && far)) return halve();
    return mend(make_approach(context_, panel_.end(!near), panel_.end(near).x, Real(0), Real(0)));
  }

  // With no guard, one sample halfway from the first node to the end shows whether a defect there is the
  // flank of something.
  bool finds_a_rise_at_end(bool near) {
    if (panel_.end(near).boundary != Boundary::unguarded || panel_.defect == Defect::rounding ||
        !outer_node_is_to_blame(panel_, near))
      return false;
    const Real x = route_to_end(panel_, near).at(1);
    const Real miss = norm(context_.probe(x) - Interpolant<Real, Value>(panel_, panel_.samples)(x));
    if (!(miss > steep * norm(misfit_of_outer_node(panel_, near))) ||
        outer_node_is_noise(context_, panel_, near))
      return false;
    const Roughness<Real>& roughness = examined_.roughness();
    return mend(OpenEnd<Context>(context_, panel_, roughness, near).approach());
  }

  // If the interpolant just misses a known end, a narrow tooth may stand between that end and the first node.
  // Two samples in that gap look for it.
  bool finds_a_tooth_in_a_gap() {
    constexpr Real halfway = Real(1.5);  // octaves from the node
    constexpr Real close = Real(5.5);
    const bool near = panel_.defect == Defect::near_gap;
    return (near || panel_.defect == Defect::far_gap) && panel_.end(near).known() && !panel_.has_powers() &&
           (cut_if_it_is_off(near, halfway) || cut_if_it_is_off(near, close));
  }

  QUADREC_COLD bool cut_if_it_is_off(bool near, Real octaves) {
    const auto point = context_.end_at(route_to_end(panel_, near).at(octaves));
    if (!point.known() || !strictly_between(point.x, panel_.near.x, panel_.far.x)) return false;
    const Real miss = norm(point.f - Interpolant<Real, Value>(panel_, panel_.samples)(point.x));
    if (!(miss * regularising_factor(panel_, point.x) * panel_.map().scale() > steep * panel_.miss))
      return false;
    return mend({make_panel(context_, panel_.near, point, near ? 0 : panel_.grade),
                 make_panel(context_, point, panel_.far, near ? panel_.grade : 0)});
  }

  // A graded panel resolves the flank of the peak that it was made for. If it is rough all the same, it holds
  // another feature, which its sparse nodes may understate.
  bool halves_a_rough_grading() {
    return context_.policy.explore && panel_.grade >= long_grading && !panel_.resolved() &&
           panel_.null_norm > faint<Real> * panel_.l1_norm &&
           panel_.error > faint<Real> * context_.tolerance && panel_.halvings < 2 && halve();
  }

  // If f has since turned out to be a table, a panel that spans its knots only looked resolved by chance. The
  // next rule shows that.
  bool raises_over_knots() {
    const Real spacing = context_.texture.spacing;
    if (!(0 < spacing && spacing < panel_.width()) || !panel_.resolved() || panel_.level > 0 ||
        panel_.defect == Defect::rounding || unresolved_error<Real> * panel_.null_norm < context_.tolerance)
      return false;
    return mend(make_raised(context_, panel_));
  }

  bool follows_an_odd_sample() {
    if (panel_.resolved() || panel_.defect == Defect::rounding ||
        is_negligible_ripple(panel_, context_.tolerance))
      return false;
    const Roughness<Real>& roughness = examined_.roughness();
    constexpr Real share_of_null_norm = Real(1) / 16;  // less does not explain why the coefficients stall
    const Real noticeable =
        math::max(share_of_null_norm * panel_.null_norm, rounding_in_a_residual<Real> * panel_.l1_norm) /
        panel_.map().scale();
    for (int i = roughness.first() + 1; i < roughness.last(); ++i) {
      const bool odd =
          roughness.stands_out(i) || (i == roughness.roughest() && !panel_.has_powers() &&
                                      count_turns(panel_.samples, count_) <= count_ / nodes_to_see_a_turn);
      if (odd && roughness.at(i) > noticeable && follow_up(i)) return true;
    }
    // Roughness at an end may come from a peak among the first few nodes.
    const bool near = roughness.roughest() == roughness.first();
    if (panel_.grade == 0 && !panel_.end(near).noisy() && panel_.power(near) == 0 &&
        (near || roughness.roughest() == roughness.last())) {
      const auto node = [&](int places) { return panel_.sample(panel_.node_from(near, places)); };
      const auto found = Locator<Context>(context_, panel_.has_non_finite).between(node(0), node(3));
      const bool further_in = found.low.x == node(3).x || found.high.x == node(3).x;
      return further_in ? follow_up(panel_.node_from(near, 3)) : cut_if_it_is_narrow(found);
    }
    return false;
  }

  bool follows_a_masked_flank() {
    if (!context_.policy.explore || panel_.has_powers() || panel_.has_non_finite ||
        too_coarse_to_locate(panel_) || context_.texture.spacing > 0 ||
        is_negligible_ripple(panel_, context_.tolerance))
      return false;
    const auto cuts = [this](const auto& found) { return found && cut_if_it_is_narrow(*found); };
    if (!panel_.resolved() && panel_.defect == Defect::truncation &&
        panel_.null_norm < faint<Real> * panel_.l1_norm &&
        panel_.null_norm > rounding_in_a_residual<Real> * panel_.l1_norm &&
        cuts(locate_by_null_rules(context_, panel_)))
      return true;
    const Real faint_size = FaintStretch<Real, Value>::faint_size(panel_);
    const auto cuts_in_faint_stretch = [&](bool near) {
      return norm(panel_.samples[panel_.node_from(near, 3)]) < faint_size &&
             cuts(FaintStretch<Real, Value>(panel_, near).locate_bump(context_));
    };
    return cuts_in_faint_stretch(true) || cuts_in_faint_stretch(false);
  }

  // In a row of narrow lines, or with one midway between two nodes, no single sample stands out.
  bool follows_a_steep_maximum() {
    if (panel_.resolved() || panel_.error < faint<Real> * context_.tolerance) return false;
    const Value* f = panel_.samples;
    false_alarms_ = 0;
    for (int i = 1; i + 1 < count_; ++i) {
      Real lower = norm(f[i - 1]), higher = norm(f[i + 1]);
      if (higher < lower) std::swap(lower, higher);
      constexpr Real steepness = 3;  // over the lower neighbour; a resolved crest is gentler
      if (!(norm(f[i]) > math::max(higher, steepness * lower))) continue;
      if (follow_up(i)) return true;
      // Waves that the nodes do not resolve are all maxima, and the estimate allows for them.
      if (!found_narrow_ && count_turns(f, count_) > count_ / nodes_to_see_a_turn) return false;
    }
    return false;
  }

  QUADREC_COLD bool follow_up(int node) {
    constexpr int most_false_alarms = 3;  // more than this, and the panel is mere rounding noise
    constexpr int steep_nodes = 4;        // beside a singular end, where a search would only follow the power
    const bool near = 2 * node < count_;
    if (false_alarms_ >= most_false_alarms ||
        (panel_.power(near) != 0 && math::min(node, count_ - 1 - node) < steep_nodes))
      return false;
    return too_coarse_to_locate(panel_) ? halve()
                                        : cut_if_it_is_narrow(locate_at_node(context_, panel_, node));
  }

  QUADREC_COLD bool halve() {
    return patch_ || mend(panel_.infinite() ? HalfLine<Context>(context_, panel_).unfold()
                                            : make_halves(context_, panel_));
  }

  // Cuts at a feature only if it is narrower than the gaps between nodes. A search that finds f smooth at
  // once has merely measured curvature that the rule resolves.
  bool cut_if_it_is_narrow(const Feature<Real, Value>& found) {
    found_narrow_ = found.sort != Sort::smooth || found.halvings > 2;
    return found_narrow_ && found.grew && cut_if_it_matters(found);
  }

  QUADREC_COLD bool cut_if_it_matters(const Feature<Real, Value>& found) {
    if (found.weight <= math::max(unresolved_error<Real> * panel_.null_norm,
                                  negligible_share<Real> * context_.tolerance) ||
        is_amid_noise(found.middle.x, true) || is_amid_noise(found.middle.x, false)) {
      ++false_alarms_;
      return false;
    }
    return mend(Cut<Context>(context_, panel_, found).run());
  }

  Context& context_;
  const Panel& panel_;
  Examined<Real, Value> examined_{panel_};
  std::size_t sorted_;
  int count_;
  int false_alarms_ = 0;
  bool found_narrow_ = false;  ///< in the last search
  Patch patch_;
};

/// A segment of a table has few samples, so it is cut at a check sample that lies off it.
template <class Context, class Real = typename Context::Real>
typename Context::Patch audit_sliver(Context& context, const typename Context::Sliver& sliver,
                                     std::size_t sorted) {
  const auto before = [](Real x, const auto& check) { return x < check.x; };
  const auto* last = context.check_samples.begin() + sorted;
  for (const auto* check = std::upper_bound(last - sorted, last, sliver.low(), before);
       check != last && check->x < sliver.high(); ++check) {
    const Real along = (check->x - sliver.near.x) / (sliver.far.x - sliver.near.x);
    if (norm(check->f - (sliver.near.f + along * (sliver.far.f - sliver.near.f))) > 2 * sliver.bow) {
      const typename Context::End odd{check->x, check->f, Boundary::known};
      return {make_panel(context, sliver.near, odd), make_panel(context, odd, sliver.far)};
    }
  }
  return {};
}

}  // namespace quadrec::detail
