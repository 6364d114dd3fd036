// The engine's one decision: what to do about the piece with the largest error.
#pragma once

#include "quadrec/detail/ends/noisy_remainder.hpp"
#include "quadrec/detail/engine/panel_step.hpp"
#include "quadrec/detail/engine/remedy.hpp"

namespace quadrec::detail {

/// What a remedy proposes. An empty patch says that it does not apply, or that the run has halted.
template <class Real, class Value>
struct Step {
  Remedy remedy;
  Patch<Real, Value> patch;
  bool overlays = false;  ///< the patch replaces all the pieces that it overlaps, not only the one treated
};

/// The remedies for a piece that lies in the noise of an end where f cancels. A run that is `failing` also
/// asks about a piece that only reaches into that noise.
template <class Context, class Real, class Value>
QUADREC_COLD Step<Real, Value> escape_noise(Context& context, const Mesh<Real, Value>& mesh,
                                            const AnyPiece<Real, Value>& piece, bool failing) {
  if (context.policy.is_block) return {};
  NoisyRemainder<Context> noise(context, mesh, piece);
  if (const auto patch = noise.cut_at_zero()) return {Remedy::cut_at_zero, patch, true};
  const auto patch = noise.replace_or_retire(failing);
  return {patch.tail() != nullptr ? Remedy::skip_noisy_end : Remedy::settle, patch, true};
}

/// Every remedy, in the order in which it is tried. `step` is null unless the piece is a panel.
/// `sum_waves(tail)` runs an engine of its own on each block of an oscillating tail.
template <class Context, class Real, class Value, class SumWaves>
QUADREC_INLINE inline Step<Real, Value> choose_remedy(Context& context, const Mesh<Real, Value>& mesh,
                                                      const AnyPiece<Real, Value>& piece,
                                                      PanelStep<Context>* step, SumWaves sum_waves) {
  // Any piece in the noise of an end.
  if (NoisyRemainder<Context>::looks_noisy(piece)) {
    if (const auto escape = escape_noise(context, mesh, piece, false); escape.patch) return escape;
  }

  // Slivers and tails.
  if (piece.sliver() != nullptr) return {Remedy::resample, make_panel(context, piece->near, piece->far)};
  if (const auto* tail = piece.tail()) {
    if (tail->wavy_grade > 0) return {Remedy::sum_waves, sum_waves(*tail)};
    return {Remedy::extend_tail, TailStep<Context>(context, *tail).run()};
  }

  // A power at an end costs no sample to find.
  const auto& panel = *piece.panel();
  if (const auto patch = step->fit_power()) return {Remedy::fit_power, patch};

  // Samples that are level with their own rounding.
  if (panel.defect == Defect::rounding && math::isfinite(panel.error)) {
    if (step->doubts_its_power() && panel.infinite())
      return {Remedy::unfold_half_line, step->half_line().unfold()};
    if (step->doubts_its_power())
      return {Remedy::approach_end, step->open_end(panel.power(true) != 0).approach()};
    if (rounds_unevenly(panel, context.policy)) return {Remedy::halve, make_halves(context, panel)};
    return {Remedy::settle, settle_at_rounding(context, panel)};
  }

  // Half lines.
  if (panel.infinite()) {
    if (half_line_falls_briskly(panel, context.tolerance))
      return {Remedy::raise, make_raised(context, panel)};
    HalfLine<Context> line = step->half_line();
    const HalfLineSymptom symptom = diagnose_half_line(panel, line);
    if (symptom == HalfLineSymptom::converging) return {Remedy::raise, make_raised(context, panel)};
    if (symptom == HalfLineSymptom::rough_bulk) return {Remedy::split_half_line, line.halve()};
    return {Remedy::unfold_half_line, line.unfold()};
  }

  // Noise and tables, which stall the null rules. A few more samples tell them from features.
  const Diagnosis found = step->diagnose();
  if (found.stalled || found.symptom == Symptom::rough_end) {
    if (const auto patch = step->mend_noisy_end()) return {Remedy::mend_noisy_end, patch};
    if (found.stalled && step->has_resisted()) {
      if (const auto patch = step->average_if_noise(found.node)) return {Remedy::average_noise, patch};
      if (const auto patch = step->cross_if_table(found)) return {Remedy::cross_table, patch};
    }
  }

  // Whatever the panel's own samples point at.
  const bool near = 2 * found.node < points_at(panel.level);
  switch (found.symptom) {
    case Symptom::exhausted:
      return {Remedy::settle, step->settle()};
    case Symptom::bad_sample:
      return {Remedy::cut_at_bad_sample, step->cut_at_bad_sample()};
    case Symptom::converging:
    case Symptom::waves:
      return {Remedy::raise, make_raised(context, panel)};
    case Symptom::gap:
      if (panel.end(near).open()) return {Remedy::explain_end, step->open_end(near).explain_guard()};
      return {Remedy::locate, step->search_from_end(near, 0)};
    case Symptom::rough_end:
      return {Remedy::explain_end, step->explain_end(near)};
    case Symptom::rough_point:
      return {Remedy::locate, divide_at(context, panel, locate_at_node(context, panel, found.node))};
    case Symptom::rough_edge:
      return {Remedy::locate, step->search_from_end(near, 3)};
    case Symptom::one_half:
      return {Remedy::halve, make_halves(context, panel)};
    case Symptom::spread:
      break;
  }

  // Roughness with no one place to blame.
  const int turns = count_turns(panel.samples, points_at(panel.level));
  if (step->needs_more_nodes(turns)) return {Remedy::raise, make_raised(context, panel)};
  if (panel.grade == 0) {
    if (step->finds_endless_waves())
      return {Remedy::approach_end, step->open_end(panel.near.open()).approach()};
    if (step->has_even_waves(found.turns))
      return {Remedy::divide_waves, divide_by_wavelength(context, panel)};
    if (step->leads_to_a_limit(turns)) return {Remedy::grade_to_limit, step->grade_to_limit()};
  }
  return {Remedy::halve, make_halves(context, panel)};
}

/// The chosen step, with what a replaced panel knew handed on to its parts.
template <class Context, class Real, class Value, class SumWaves>
Step<Real, Value> treat(Context& context, const Mesh<Real, Value>& mesh, const AnyPiece<Real, Value>& piece,
                        SumWaves sum_waves) {
  Lazy<PanelStep<Context>> room;
  PanelStep<Context>* panel_step = piece.panel() != nullptr ? &room.get(context, *piece.panel()) : nullptr;
  Step<Real, Value> step = choose_remedy(context, mesh, piece, panel_step, sum_waves);
  if (panel_step != nullptr && !step.overlays) step.patch = panel_step->hand_over(step.patch);
  return step;
}

}  // namespace quadrec::detail
