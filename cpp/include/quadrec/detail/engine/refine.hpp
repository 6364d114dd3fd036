// Decides what to do with the worst piece.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/features/cut.hpp"
#include "quadrec/detail/features/open_end.hpp"
#include "quadrec/detail/features/table.hpp"
#include "quadrec/detail/panel/noise.hpp"
#include "quadrec/detail/panel/wavelength.hpp"
#include "quadrec/detail/panel/witnesses.hpp"

namespace quadrec::detail {

/// A long grading spreads the rounding of its heavy end over its light one, which a weight may magnify.
template <class Real, class Value>
bool rounds_unevenly(const Panel<Real, Value>& panel) {
  constexpr int long_grading = grade_spanning(8);
  return panel.defect == Defect::rounding && panel.grade > long_grading && panel.noise == 0 && panel.mass > 0;
}

/// Gives the parts of a panel what is known of its ends. Closer to such an end f is noisier, so if a part is
/// worse than the whole was, and for that reason, the whole stays.
template <class Work>
QUADREC_COLD void keep_the_better(Work& work, const typename Work::Panel& whole) {
  using Real = typename Work::Real;
  constexpr Real faint = Real(1) / 4096;  // of the mass: a whole that is this smooth holds no other trouble
  const Real by_chance = work.texture.spacing > 0 ? 8 : 1;  // the knots of a table make errors vary
  bool worse = false;
  for (auto& piece : work.fresh) {
    auto* part = piece.panel();
    if (part == nullptr || (part->samples == whole.samples && part->level == whole.level)) continue;
    if (part->modelled()) {
      part->powers = {};
      part->power_doubt = part->power_error = 0;
      assess(work, *part);
    }
    if (whole.modelled()) *part = PowerFit<Work>(work, *part).run().value_or(*part);
    mend_noisy_ends(work, *part);
    if (part->error <= whole.error) continue;
    for (const bool near : {true, false}) {
      if (!part->end(near).noisy()) continue;
      const Roughness<Real> roughness(*part, work.samples_of(*part));
      worse = worse || (whole.top < faint * whole.mass && part->error > by_chance * whole.error) ||
              part->defect == Defect::bad_sample ||
              (roughness.rises_to_end(near) && outer_node_is_noise(work, *part, near));
    }
  }
  if (!worse || !math::isfinite(whole.error)) return;
  work.fresh.truncate(0);
  auto kept = whole;
  kept.settled = true;
  work.add(kept);
}

template <class Work>
class PanelStep {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using End = typename Work::End;
  using Panel = typename Work::Panel;

 public:
  PanelStep(Work& work, const Panel& panel) : work_(work), panel_(panel), count_(points_at(panel.level)) {}

  void run() {
    apply_a_remedy();
    if ((panel_.modelled() || panel_.near.noisy() || panel_.far.noisy()) && !work_.sampler.halted())
      keep_the_better(work_, panel_);
    examined_.leave_witnesses();
  }

 private:
  void apply_a_remedy() {
    if (panel_.defect == Defect::rounding && 2 * panel_.power_error > panel_.error &&
        4 * panel_.power_error > work_.tolerance)
      return abandon_model();
    if (work_.under_a_weight && rounds_unevenly(panel_)) return add_halves(work_, panel_);
    if (panel_.defect == Defect::rounding && math::isfinite(panel_.error)) return add_polished(work_, panel_);
    if (!panel_.modelled() &&
        !(panel_.decay_ratio < surely_analytic && panel_.defect == Defect::truncation)) {
      if (const auto model = PowerFit<Work>(work_, panel_).run()) return work_.add(*model);
    }
    if (panel_.infinite()) return refine_infinite();
    if (too_narrow_to_split(panel_.near.x, panel_.far.x)) return give_up();
    if (panel_.defect == Defect::bad_sample) return cut_at_bad_sample();
    if (panel_.defect != Defect::truncation) return search_gap(panel_.defect == Defect::near_gap);

    const bool may_have_singular_end =
        panel_.grade == 0 && !panel_.modelled() && (panel_.near.open() || panel_.far.open());
    if (can_raise() && panel_.decay_ratio < (may_have_singular_end ? surely_analytic : worth_raising)) {
      return add_raised(work_, panel_);
    }

    // Waves need nodes, and little else is to be learnt from samples that do not resolve them.
    // Random samples turn at two nodes in three.
    const int turns = may_hold_waves() ? count_turns(work_.samples_of(panel_), count_) : 0;
    constexpr int few_per_turn = 4;      // nodes: too few to resolve the wave
    constexpr int too_few_per_turn = 3;  // nodes: the samples say nothing of its shape
    if (can_raise() && turns > count_ / few_per_turn)
      return add_raised(work_, panel_, turns > count_ / 2 ? 2 : 1);
    diagnose(examined_.roughness(), turns > count_ / too_few_per_turn);
  }

  // These thresholds choose between remedies, so they set the cost; the error estimate alone decides
  // success. They were tuned on the scoreboard, where none is critical.

  // Coefficients that fall by these ratios make the next rule a better buy than a cut. Between the two,
  // a mild singularity at an end is as likely a cause, and is looked for first.
  static constexpr Real surely_analytic = Real(0.25);
  static constexpr Real worth_raising = Real(0.6);
  // Top coefficients, as a part of the mass: large enough for aliased waves, small enough for noise.
  static constexpr Real large = Real(1) / 64;
  static constexpr Real faint = Real(1) / 4096;
  static constexpr Real very_faint = Real(0x1p-20);
  // The part of all roughness that five nodes must hold to point at one feature.
  static constexpr Real local = Real(0.4);
  static constexpr Real local_amid_waves = Real(0.8);
  static constexpr Real local_at_the_ends = Real(0.7);
  static constexpr Real too_local_for_noise = Real(0.9);
  static constexpr Real too_local_for_a_pole = Real(0.98);

  [[nodiscard]] bool can_raise() const { return panel_.level < highest_level(work_, panel_); }

  [[nodiscard]] bool may_hold_waves() const {
    constexpr Real detour = Real(2.5);  // a step or a slope goes straight from end to end
    const bool goes_up_and_down = panel_.variation > detour * norm(panel_.far.f - panel_.near.f);
    return !panel_.resolved() && panel_.top > large * panel_.mass && goes_up_and_down;
  }

  // The nodes are too close together to tell the power well enough.
  QUADREC_COLD void abandon_model() {
    if (panel_.infinite()) return HalfLine<Work>(work_, panel_).unfold();
    const Roughness<Real>& roughness = examined_.roughness();
    OpenEnd<Work>(work_, panel_, roughness, panel_.power(true) != 0).approach();
  }

  void refine_infinite() {
    const bool sound = panel_.defect == Defect::truncation && math::isfinite(panel_.error);
    if (sound && can_raise() && panel_.decay_ratio < surely_analytic) return add_raised(work_, panel_);
    HalfLine<Work> line(work_, panel_);

    if (panel_.defect == Defect::near_gap && panel_.near.guarded() && guard_is_noise(work_, panel_, true))
      return add_with_noisy_end(work_, panel_, true);
    if (sound && can_raise() && panel_.decay_ratio < worth_raising && !line.dies())
      return add_raised(work_, panel_);
    if (sound && panel_.top < very_faint * work_.mass && !line.dies()) {
      const auto blame = [this](bool side) {
        return panel_.end(side).noisy() ? infinity<Real> : misfit_of_outer_node(work_, panel_, side).share;
      };
      const bool near = blame(true) > blame(false);
      // Noise far out can be avoided by extrapolating from nearer, except under a weight.
      const bool avoid =
          !near && !work_.under_a_weight && 2 * noise_per_top<Real> * panel_.top > work_.tolerance;
      if (panel_.end(near).noisy()) return avoid ? line.unfold() : add_as_noise(work_, panel_);
      if (panel_.end(near).open() && outer_node_is_noise(work_, panel_, near))
        return add_with_noisy_end(work_, panel_, near);
    }
    line.unfold();
  }

  // The panel is rough at an end that may not be sampled.
  void explain_end(const Roughness<Real>& roughness, bool near) {
    OpenEnd<Work> end(work_, panel_, roughness, near);
    if (panel_.end(near).noisy())
      return panel_.top < very_faint * panel_.mass || outer_node_is_noise(work_, panel_, near)
                 ? add_as_noise(work_, panel_)
                 : end.approach();
    if (panel_.power(near) == 0) return end.explain_roughness();
    if (outer_node_is_noise(work_, panel_, near)) return add_with_noisy_end(work_, panel_, near);
    Testimony<Work> testimony(work_, panel_, near);
    end.act_on(testimony.hear(), testimony);
  }

  void diagnose(const Roughness<Real>& roughness, bool wavy) {
    const int i = roughness.roughest();
    const bool near = 2 * i < count_;
    const End& end = panel_.end(near);
    const bool at_end = i == roughness.first() || i == roughness.last();
    const Real share = roughness.share(i - 2, i + 2);
    const bool promising = can_raise() && panel_.decay_ratio < worth_raising;

    for (const bool side : {true, false}) {
      if (panel_.top < faint * panel_.mass && !panel_.end(side).noisy() &&
          outer_node_is_to_blame(work_, panel_, side) && outer_node_is_noise(work_, panel_, side))
        return add_with_noisy_end(work_, panel_, side);
    }
    const bool may_be_noise = !promising && !panel_.resolved() &&
                              (panel_.top < faint * panel_.mass || work_.texture.noisy) &&
                              (share < too_local_for_noise || end.noisy());
    if (may_be_noise && node_is_noise(work_, panel_, i, roughness.at(i))) return average_noise(work_, panel_);

    if (!promising && !panel_.resolved() && share < too_local_for_noise &&
        (work_.knots >= many_knots || panel_.top < faint * panel_.mass || !roughness.stands_out(i)))
      probe_texture(work_, panel_, roughness);
    const bool singular_end =
        at_end && end.open() && roughness.rises_to_end(near) && roughness.share_of_ends() > local_at_the_ends;
    if (!promising && !singular_end && cross_table(work_, panel_, roughness)) return;
    if (singular_end) return explain_end(roughness, near);
    constexpr int outer_nodes = 4;  // where such a pole is felt most
    // A pole just beyond an end spoils the first rule's decay, and not the second's.
    const bool pole_beyond_end = panel_.level == 0 && end.known() &&
                                 math::min(i, count_ - 1 - i) <= outer_nodes && share < too_local_for_a_pole;
    if (promising || pole_beyond_end) return add_raised(work_, panel_);

    if (share > (wavy ? local_amid_waves : local) && roughness.stands_out(i) &&
        !too_coarse_to_locate(panel_)) {
      if (!at_end) return search_at(roughness, i);
      if (end.known() && panel_.grade == 0) return search_from_end(near, 3);
    }
    divide_evenly(roughness, wavy);
  }

  // No one place is to blame.
  void divide_evenly(const Roughness<Real>& roughness, bool wavy) {
    constexpr int enough_per_turn = 6;  // nodes: with more, waves are not the trouble
    if (can_raise() && count_turns(work_.samples_of(panel_), count_) > count_ / enough_per_turn)
      return add_raised(work_, panel_);
    constexpr int vain_halvings = 3;  // ordinary waves have mostly given way by then
    // Waves that crowd towards an end, as those of sin(1/x) do, are never outrun by halving.
    if (panel_.grade == 0 && !can_raise() && panel_.halvings >= vain_halvings &&
        (panel_.near.open() || panel_.far.open())) {
      OpenEnd<Work> end(work_, panel_, roughness, panel_.near.open());
      if (end.has_endless_waves()) return end.approach();
    }
    if (wavy && panel_.grade == 0) return divide_by_wavelength(work_, panel_);
    if (!halving_leads_to_a_fence()) return add_halves(work_, panel_);
    constexpr int modest = grade_spanning(6);  // a longer grading would thin out the rest of the panel
    const bool near = panel_.near.open();
    add_panel(work_, panel_.end(near), panel_.end(!near), modest, work_.level_for_hard_panels());
  }

  // A mild singularity there, such as x^2 log x, is no rougher than the curve around it.
  [[nodiscard]] bool halving_leads_to_a_fence() const {
    constexpr int most_turns = 2;  // more are waves
    return panel_.halvings > 0 && panel_.grade == 0 && panel_.near.open() != panel_.far.open() &&
           !panel_.modelled() && !panel_.near.noisy() && !panel_.far.noisy() &&
           count_turns(work_.samples_of(panel_), count_) <= most_turns;
  }

  void search_at(const Roughness<Real>& roughness, int i) {
    auto found = locate_at_node(work_, panel_, i);
    const bool slight = roughness.at(i) < large * (norm(work_.samples_of(panel_)[i]) + panel_.variation);
    if (found.sort == Sort::smooth && panel_.grade == 0 && slight) {
      found = Locator<Work>(work_, panel_.has_voids)
                  .around_faint(work_.end_at_node(panel_, i), search_radius(panel_, i));
    }
    divide_at(work_, panel_, found);
  }

  void search_gap(bool near) {
    if (panel_.end(near).known()) return search_from_end(near, 0);
    OpenEnd<Work>(work_, panel_, examined_.roughness(), near).explain_guard();
  }

  // Searches between a known end and the node that is so many places in from it.
  void search_from_end(bool near, int places) {
    const End node = work_.end_at_node(panel_, panel_.node_from(near, places));
    if (too_narrow_to_split(panel_.end(near).x, node.x) && panel_.grade == 0)
      return add_halves(work_, panel_);
    divide_at(work_, panel_, Locator<Work>(work_, panel_.has_voids).between(panel_.end(near), node));
  }

  QUADREC_COLD void cut_at_bad_sample() {
    const Value* f = work_.samples_of(panel_);
    const auto i = static_cast<int>(std::find_if_not(f, f + count_, is_finite<Value>) - f);
    const End point = End::open_at(panel_.map().node(panel_.level, i));
    if (!strictly_between(point.x, panel_.near.x, panel_.far.x)) return give_up();
    Cut<Work>(work_, panel_,
              {.low = point, .middle = point, .high = point, .sort = Sort::point, .smooth_sides = true})
        .run();
  }

  void give_up() {
    Panel settled = panel_;
    settled.settled = settled.audited = true;
    work_.add(settled);
  }

  Work& work_;
  const Panel& panel_;
  Examined<Work> examined_{work_, panel_};
  int count_;
};

/// Fills work.fresh with better pieces for the same interval.
template <class Work>
void refine(Work& work, const typename Work::AnyPiece& piece) {
  if (const auto* panel = piece.panel()) return PanelStep<Work>(work, *panel).run();
  if (const auto* tail = piece.tail()) return TailStep<Work>(work, *tail).run();
  add_panel(work, piece->near, piece->far);
}

}  // namespace quadrec::detail
