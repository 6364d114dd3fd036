// The remedy for each diagnosis of a panel.
#pragma once

#include <algorithm>

#include "quadrec/detail/engine/diagnosis.hpp"
#include "quadrec/detail/features/open_end.hpp"
#include "quadrec/detail/noise/noise.hpp"
#include "quadrec/detail/panel/wavelength.hpp"
#include "quadrec/detail/tables/table.hpp"

namespace quadrec::detail {

/// A panel spreads the rounding of its heavy part over its light one, which a weight may magnify.
template <class Real, class Value>
bool rounds_unevenly(const Panel<Real, Value>& panel, const Policy& policy) {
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

  Patch run() {
    Patch patch = treat();
    if ((panel_.has_powers() || panel_.near.noisy() || panel_.far.noisy()) && !context_.sampler.halted())
      patch = the_better_of(patch);
    examined_.leave_check_samples(context_, patch);
    return patch;
  }

 private:
  Patch treat() {
    constexpr Real surely_analytic = Real(0.3);  // a decay that no power at an end allows
    if (panel_.defect != Defect::rounding && !panel_.has_powers() &&
        !(panel_.decay_ratio < surely_analytic && panel_.defect == Defect::truncation)) {
      if (const auto model = PowerFit<Context>(context_, panel_).run()) return context_.make(*model);
    }
    if (panel_.infinite()) return treat_half_line();

    const auto [symptom, node, turns, stalled] = diagnose(panel_, examined_, context_.tolerance);
    if (const Patch patch =
            stalled || symptom == Symptom::rough_end ? treat_texture(symptom, node, stalled) : Patch())
      return patch;
    const bool near = 2 * node < count_;
    switch (symptom) {
      case Symptom::rounding:
        return treat_rounding();
      case Symptom::exhausted:
        return give_up();
      case Symptom::bad_sample:
        return cut_at_bad_sample();
      case Symptom::gap:
        return panel_.end(near).known() ? search_from_end(near, 0) : open_end(near).explain_guard();
      case Symptom::converging:
      case Symptom::waves:
        return make_raised(context_, panel_);
      case Symptom::one_half:
        return make_halves(context_, panel_);
      case Symptom::rough_end:
        return explain_end(near);
      case Symptom::rough_point:
        return divide_at(context_, panel_, locate_at_node(context_, panel_, node));
      case Symptom::rough_edge:
        return search_from_end(near, 3);
      default:
        return divide_evenly(turns > count_ / nodes_to_see_a_turn);
    }
  }

  OpenEnd<Context> open_end(bool near) { return {context_, panel_, examined_.roughness(), near}; }

  QUADREC_COLD Patch treat_rounding() {
    // The nodes are too close together to tell the power well enough.
    if (2 * panel_.power_error > panel_.error && 4 * panel_.power_error > context_.tolerance)
      return panel_.infinite() ? HalfLine<Context>(context_, panel_).unfold()
                               : open_end(panel_.power(true) != 0).approach();
    return context_.policy.under_a_weight && rounds_unevenly(panel_, context_.policy)
               ? make_halves(context_, panel_)
               : settle_at_rounding(context_, panel_);
  }

  Patch treat_half_line() {
    if (panel_.defect == Defect::rounding && math::isfinite(panel_.error)) return treat_rounding();
    const bool sound = panel_.defect == Defect::truncation && math::isfinite(panel_.error);
    const Real brisk = panel_.level == 0 ? Real(0.45) : Real(0.25);  // a decay
    // A tail that dies is cheaper on a finite panel, unless the next rule is likely to do.
    if (sound && panel_.can_be_raised() &&
        (panel_.decay_ratio < brisk || (panel_.level > 0 && is_worth_raising(panel_, context_.tolerance))))
      return make_raised(context_, panel_);
    HalfLine<Context> line(context_, panel_);
    if (sound && panel_.can_be_raised() && panel_.decay_ratio < worth_raising<Real> && !line.dies())
      return make_raised(context_, panel_);
    if (sound && panel_.halvings < vain_halvings && !panel_.ends_a_tail && line.ends_as_a_power())
      return panel_.level == 0 && panel_.null_norm < coarse<Real> * panel_.l1_norm
                 ? make_raised(context_, panel_)
                 : line.halve();
    return line.unfold();
  }

  // Empty unless a few more samples show noise, or the knots of a table.
  Patch treat_texture(Symptom symptom, int i, bool stalled) {
    constexpr Real too_local_for_noise = Real(0.9);  // of all the roughness, in five nodes
    const Roughness<Real>& roughness = examined_.roughness();
    const bool is_faint = panel_.null_norm < faint<Real> * panel_.l1_norm;
    for (const bool near : {true, false}) {
      if (is_faint && !panel_.end(near).noisy() && outer_node_is_to_blame(panel_, near) &&
          outer_node_is_noise(context_, panel_, near))
        return with_noisy_end(context_, panel_, near);
    }
    // A smooth f mostly gives way to two more steps.
    const bool has_failed = panel_.level + panel_.halvings >= 2 || context_.texture.spacing > 0 ||
                            context_.texture.noisy || context_.policy.is_block;
    if (!stalled || !has_failed) return {};
    const bool is_spread = roughness.share(i - 2, i + 2) < too_local_for_noise;
    if (!panel_.resolved() && (is_faint || context_.texture.noisy) &&
        (is_spread || panel_.end(2 * i < count_).noisy()) &&
        node_is_noise(context_, panel_, i, roughness.at(i)))
      return context_.policy.is_block ? settle_as_noise(context_, panel_) : average_noise(context_, panel_);
    if (!panel_.resolved() && is_spread &&
        (context_.knots >= many_knots || is_faint || !roughness.stands_out(i)))
      probe_texture(context_, panel_, roughness);
    return symptom == Symptom::rough_end ? Patch() : cross_table(context_, panel_, roughness);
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

  Patch divide_evenly(bool wavy) {
    constexpr int enough_per_turn = 6;  // nodes: with more, waves are not the trouble
    const int turns = count_turns(panel_.samples, count_);
    if (panel_.can_be_raised() && turns > count_ / enough_per_turn &&
        !is_lopsided(examined_.roughness(), context_.tolerance / panel_.null_norm))
      return make_raised(context_, panel_);
    // The first rule's decay says little of a graded panel, unless it is far from resolving it.
    const bool is_close = panel_.level == 0 && panel_.null_norm < coarse<Real> * panel_.l1_norm;
    if (panel_.grade > 0) return is_close ? make_raised(context_, panel_) : make_halves(context_, panel_);
    const bool near = panel_.near.open();
    // Waves that crowd towards an end, as those of sin(1/x) do, are never outrun by halving.
    if (!panel_.can_be_raised() && panel_.halvings >= vain_halvings && (near || panel_.far.open()) &&
        open_end(near).has_endless_waves())
      return open_end(near).approach();
    if (wavy && !is_lopsided(examined_.roughness(), context_.tolerance / panel_.null_norm))
      return divide_by_wavelength(context_, panel_);
    // A mild singularity at a limit, such as x^2 log x, is no rougher than the curve around it.
    const bool leads_to_a_limit = panel_.halvings > 0 && !context_.policy.is_block &&
                                  near != panel_.far.open() && !panel_.has_powers() &&
                                  !panel_.end(near).noisy() && turns <= 2;
    if (!leads_to_a_limit) return make_halves(context_, panel_);
    constexpr int modest = grade_spanning(6);  // a longer grading would thin out the rest of the panel
    return make_layer(context_, panel_.end(near), panel_.end(!near), modest);
  }

  // Searches between a known end and the node that is so many places in from it.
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
    if (!strictly_between(point.x, panel_.near.x, panel_.far.x)) return give_up();
    return Cut<Context>(
               context_, panel_,
               {.low = point, .middle = point, .high = point, .sort = Sort::point, .smooth_sides = true})
        .run();
  }

  QUADREC_COLD Patch give_up(bool audited = true) {
    Panel settled = panel_;
    settled.settled = true;
    settled.audited = audited;
    return context_.make(settled);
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
        return give_up(false);
    }
    return parts;
  }

  Context& context_;
  const Panel& panel_;
  Examined<Real, Value> examined_{panel_};
  int count_;
};

}  // namespace quadrec::detail
