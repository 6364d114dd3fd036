// The remedies for one panel, and the questions that choose between them. remedies.hpp has their order.
#pragma once

#include <algorithm>

#include "quadrec/detail/engine/diagnosis.hpp"
#include "quadrec/detail/features/open_end.hpp"
#include "quadrec/detail/noise/noise.hpp"
#include "quadrec/detail/panel/wavelength.hpp"
#include "quadrec/detail/tables/table.hpp"

namespace quadrec::detail {

/// Whether a panel at the level of rounding should be halved for a weight's sake. Its interpolant spreads the
/// rounding of its large samples over the part where f is small, and the weight may be large there.
template <class Real, class Value>
bool rounds_unevenly(const Panel<Real, Value>& panel, const Policy& policy) {
  if (!policy.under_a_weight) return false;
  const bool is_uneven = panel.is_plain() ? policy.weight_is_calm && panel.halvings < vain_halvings &&
                                                panel.variation * panel.width() > panel.l1_norm
                                          : panel.grade > long_grading;
  return panel.defect == Defect::rounding && is_uneven && panel.noise == 0 && panel.l1_norm > 0;
}

template <class Context>
class PanelStep {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Panel = typename Context::Panel;
  using Patch = typename Context::Patch;

 public:
  PanelStep(Context& context, const Panel& panel)
      : context_(context), panel_(panel), count_(points_at(panel.level)) {}

  Diagnosis diagnose() { return detail::diagnose(panel_, examined_, context_.tolerance); }
  OpenEnd<Context> open_end(bool near) { return {context_, panel_, examined_.roughness(), near}; }
  HalfLine<Context> half_line() { return {context_, panel_}; }

  /// Gives the panel's successors what it knew of its ends, and keeps its odd samples as check samples.
  Patch hand_over(Patch patch) {
    if ((panel_.has_powers() || panel_.near.noisy() || panel_.far.noisy()) && !context_.sampler.halted())
      patch = the_better_of(patch);
    if (panel_.level > 0 && !panel_.resolved() && patch.size() > 1) doubt_coarser_parts(patch);
    examined_.leave_check_samples(context_, patch);
    return patch;
  }

  /// Empty unless the samples approach an open end as a power of the distance.
  Patch fit_power() {
    constexpr Real surely_analytic = Real(0.3);  // a decay that no power at an end allows
    if (panel_.defect == Defect::rounding || panel_.has_powers() ||
        (panel_.decay_ratio < surely_analytic && panel_.defect == Defect::truncation))
      return {};
    const auto model = PowerFit<Context>(context_, panel_).run();
    return model ? context_.make(*model) : Patch();
  }

  /// Whether the error is mostly the doubt in a fitted power, which only samples closer to the end can lower.
  [[nodiscard]] bool doubts_its_power() const {
    return 2 * panel_.power_error > panel_.error && 4 * panel_.power_error > context_.tolerance;
  }

  /// Empty unless the outermost sample at an open end is to blame, and f is noisy there.
  Patch mend_noisy_end() {
    for (const bool near : {true, false}) {
      if (is_faint() && !panel_.end(near).noisy() && outer_node_is_to_blame(panel_, near) &&
          outer_node_is_noise(context_, panel_, near))
        return with_noisy_end(context_, panel_, near);
    }
    return {};
  }

  /// Whether noise or a table is worth a test. Two raisings or halvings resolve most smooth integrands.
  [[nodiscard]] bool has_resisted() const {
    return panel_.level + panel_.halvings >= 2 || context_.texture.spacing > 0 || context_.texture.noisy ||
           context_.policy.is_block;
  }

  /// Empty unless f is as rough close to this node as it is across the panel.
  Patch average_if_noise(int node) {
    if (!panel_.resolved() && (is_faint() || context_.texture.noisy) &&
        (is_spread_around(node) || panel_.end(2 * node < count_).noisy()) &&
        node_is_noise(context_, panel_, node, examined_.roughness().at(node)))
      return context_.policy.is_block ? settle_as_noise(context_, panel_) : average_noise(context_, panel_);
    return {};
  }

  /// Empty unless f is a table, which this may be the first to find out.
  Patch cross_if_table(const Diagnosis& found) {
    const Roughness<Real>& roughness = examined_.roughness();
    if (!panel_.resolved() && is_spread_around(found.node) &&
        (context_.knots >= many_knots || is_faint() || !roughness.stands_out(found.node)))
      probe_texture(context_, panel_, roughness);
    return found.symptom == Symptom::rough_end ? Patch() : cross_table(context_, panel_, roughness);
  }

  QUADREC_COLD Patch explain_end(bool near) {
    if (panel_.end(near).noisy())
      return panel_.null_norm < very_faint<Real> * panel_.l1_norm ||
                     outer_node_is_noise(context_, panel_, near)
                 ? settle_as_noise(context_, panel_)
                 : open_end(near).approach();
    if (panel_.power(near) == 0) return open_end(near).explain_roughness();
    LawCheck<Context> law_check(context_, panel_, near);
    return open_end(near).act_on(law_check.run(), law_check);
  }

  /// Whether the next rule is a better buy than a division, for a panel whose samples turn so often.
  bool needs_more_nodes(int turns) {
    constexpr int enough_per_turn = 6;  // nodes: with more, waves are not the trouble
    if (panel_.can_be_raised() && turns > count_ / enough_per_turn && !is_rough_in_one_half()) return true;
    // The first rule's decay says little of a graded panel, unless it is far from resolving it.
    return panel_.grade > 0 && panel_.level == 0 && panel_.null_norm < coarse<Real> * panel_.l1_norm;
  }

  /// Waves that crowd towards an end, as those of sin(1/x) do, are never outrun by halving.
  bool finds_endless_waves() {
    return !panel_.can_be_raised() && panel_.halvings >= vain_halvings &&
           (panel_.near.open() || panel_.far.open()) && open_end(panel_.near.open()).finds_endless_waves();
  }

  bool has_even_waves(int turns) { return turns > count_ / nodes_to_see_a_turn && !is_rough_in_one_half(); }

  /// A mild singularity at a limit, such as x^2 log x, is no rougher than the curve around it. It shows only
  /// in that the half beside the limit is still unresolved.
  [[nodiscard]] bool leads_to_a_limit(int turns) const {
    const bool near = panel_.near.open();
    return panel_.halvings > 0 && !context_.policy.is_block && near != panel_.far.open() &&
           !panel_.has_powers() && !panel_.end(near).noisy() && turns <= 2;
  }

  Patch grade_to_limit() {
    constexpr int modest = grade_spanning(6);  // a longer grading would thin out the rest of the panel
    const bool near = panel_.near.open();
    return make_layer(context_, panel_.end(near), panel_.end(!near), modest);
  }

  /// Searches between a known end and the node that is so many places in from it.
  Patch search_from_end(bool near, int places) {
    const End node = panel_.sample(panel_.node_from(near, places));
    if (too_narrow_to_split(panel_.end(near).x, node.x) && panel_.grade == 0)
      return make_halves(context_, panel_);
    return divide_at(context_, panel_,
                     Locator<Context>(context_, panel_.has_non_finite).between(panel_.end(near), node));
  }

  QUADREC_COLD Patch cut_at_bad_sample() {
    const Value* f = panel_.samples;
    const auto i = static_cast<int>(std::find_if_not(f, f + count_, is_finite<Value>) - f);
    const End point = End::open_at(panel_.map().node(panel_.level, i));
    if (!strictly_between(point.x, panel_.near.x, panel_.far.x)) return settle();
    return Cut<Context>(
               context_, panel_,
               {.low = point, .middle = point, .high = point, .sort = Sort::point, .smooth_sides = true})
        .run();
  }

  QUADREC_COLD Patch settle(bool audited = true) {
    Panel settled = panel_;
    settled.settled = true;
    settled.audited = audited;
    return context_.make(settled);
  }

 private:
  [[nodiscard]] bool is_faint() const { return panel_.null_norm < faint<Real> * panel_.l1_norm; }

  bool is_spread_around(int node) {
    constexpr Real too_local_for_noise = Real(0.9);  // of all the roughness, in five nodes
    return examined_.roughness().share(node - 2, node + 2) < too_local_for_noise;
  }

  bool is_rough_in_one_half() {
    return is_lopsided(examined_.roughness(), context_.tolerance / panel_.null_norm);
  }

  // A half at the first rule has fewer nodes than its parent had there, so the kink that stalled the parent
  // can hide under the half's own null rules, however fast they fall. It keeps a share of the parent's doubt.
  void doubt_coarser_parts(const Patch& parts) {
    constexpr Real of_the_parent = 2;  // null norms: a kink errs by about one
    for (auto& piece : parts) {
      auto* part = piece.panel();
      if (part == nullptr || part->halvings <= panel_.halvings || part->level > 0 || part->settled) continue;
      part->error = math::max(
          part->error, math::min(of_the_parent * panel_.null_norm, unresolved_error<Real> * part->null_norm));
    }
  }

  // Gives the parts what is known of the panel's ends. This is the one step that is undone: closer to a noisy
  // end f is noisier, so if a part there is worse than a whole that was all but resolved, the whole stays.
  QUADREC_COLD Patch the_better_of(const Patch& parts) {
    constexpr Real by_chance = 8;
    for (auto& piece : parts) {
      auto* part = piece.panel();
      if (part == nullptr || part->samples == panel_.samples) continue;
      if (part->has_powers()) {
        part->powers = {};
        part->power_doubt = part->power_error = 0;
        assess(context_, *part);
      }
      if (panel_.has_powers()) *part = PowerFit<Context>(context_, *part).run().value_or(*part);
      mend_noisy_ends(context_, *part);
      if ((part->near.noisy() || part->far.noisy()) && panel_.null_norm < faint<Real> * panel_.l1_norm &&
          part->error > by_chance * panel_.error)
        return settle(false);
    }
    return parts;
  }

  Context& context_;
  const Panel& panel_;
  Examined<Real, Value> examined_{panel_};
  int count_;
};

}  // namespace quadrec::detail
