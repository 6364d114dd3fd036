// Says what is wrong with a panel, from its own samples alone. The thresholds here choose between remedies,
// so they set the cost; the error estimate alone decides success.
#pragma once

#include "quadrec/detail/ends/half_line.hpp"
#include "quadrec/detail/features/cut.hpp"
#include "quadrec/detail/noise/noisy_end.hpp"
#include "quadrec/detail/panel/check_samples.hpp"

namespace quadrec::detail {

enum class Symptom {
  exhausted,    ///< too few numbers lie between the ends
  bad_sample,   ///< one sample is NaN or infinite
  gap,          ///< something lies between an end and the first node
  converging,   ///< the null rules fall, so the next rule is the best buy
  waves,        ///< more of them than the nodes resolve
  rough_end,    ///< at an end that may not be sampled
  rough_point,  ///< one node stands out: a jump, a kink or a peak
  rough_edge,   ///< the same, among the first nodes from a known end
  one_half,     ///< a halving cuts at a kink, or leaves nearly all the waves on one side
  spread,       ///< no one place is to blame
};

struct Diagnosis {
  Symptom symptom;
  int node = 0;          ///< the roughest, or the one beside the gap
  int turns = 0;         ///< of the samples, if they may be waves
  bool stalled = false;  ///< the null rules do not fall, as for noise or the knots of a table
};

/// The ratio of successive pairs of null rules above which they have stalled, and a higher rule is unlikely
/// to help.
template <class Real>
inline constexpr Real worth_raising = Real(0.6);

/// Halvings after which a panel that still oscillates is taken to hold endless waves, as sin(1/x) has.
inline constexpr int vain_halvings = 3;

/// Whether the null rules, falling on as they do, would come near the tolerance by the top rule. If not, its
/// samples would only be thrown away.
template <class Real, class Value>
bool is_worth_raising(const Panel<Real, Value>& panel, Real tolerance) {
  // The null rules of a singular end fall by about this ratio, and no raising resolves that.
  constexpr Real slowest = Real(0.75);
  // The null rules of a smooth f fall ever faster, so the top rule may do this much better than predicted.
  constexpr Real decay_speedup = 64;
  if (!panel.can_be_raised()) return false;
  Real fall = panel.decay_ratio < slowest ? panel.decay_ratio : 1;
  for (int i = 0; i < 3; ++i) fall *= fall;  // over the eight steps from the second rule to the top one
  if (panel.level == 0) return fall < 1 && panel.null_norm * fall * fall * fall < decay_speedup * tolerance;
  // The gain of the last raising predicts the next one better than the null rules do. It spanned two thirds
  // as many degrees, hence the power 1.5.
  const Real gained = panel.null_norm / panel.null_norm_before;
  if (gained < coarse<Real>) fall = math::min(fall, gained * math::sqrt(gained));
  return fall < 1 && panel.null_norm * fall < decay_speedup * tolerance;
}

template <class Real, class Value>
int turns_of_waves(const Panel<Real, Value>& panel) {
  // The variation of waves is over this many times the change from end to end. That of a step or a slope
  // equals it.
  constexpr Real detour = Real(2.5);
  const bool goes_up_and_down = panel.variation > detour * norm(panel.far.f - panel.near.f);
  const bool may_be_aliased =
      !panel.resolved() && panel.null_norm > coarse<Real> * panel.l1_norm && goes_up_and_down;
  return may_be_aliased ? count_turns(panel.samples, points_at(panel.level)) : 0;
}

/// A long grading leaves most of its range to its last few nodes, so any f looks rough there until it is
/// raised.
template <class Real, class Value>
bool is_crowded_at_a_limit(const Panel<Real, Value>& panel, const Roughness<Real>& roughness) {
  constexpr int octaves = 24;  // for the first rule
  constexpr int last_few = 3;
  return panel.far.open() && panel.can_be_raised() && octaves_of[panel.grade] >= octaves << panel.level &&
         roughness.roughest() >= roughness.last() - last_few;
}

template <class Real, class Value>
Symptom place_of_roughness(const Panel<Real, Value>& panel, const Roughness<Real>& roughness, int turns,
                           bool promising) {
  // The part of all roughness that five nodes must hold to point at one feature.
  constexpr Real local = Real(0.4);
  constexpr Real local_amid_waves = Real(0.8);
  constexpr Real local_at_the_ends = Real(0.7);
  constexpr Real too_local_for_a_pole = Real(0.98);
  constexpr int outer_nodes = 6;  // where a pole just beyond an end is felt most
  const int count = points_at(panel.level);
  const int i = roughness.roughest();
  const bool near = 2 * i < count;
  const bool known = panel.end(near).known();
  const bool at_end = i == roughness.first() || i == roughness.last();
  const Real share = roughness.share(i - 2, i + 2);
  if (at_end && !known && roughness.rises_to_end(near) && roughness.share_of_ends() > local_at_the_ends)
    return Symptom::rough_end;
  // A pole just beyond an end spoils the decay of the first rule, but the second rule mostly resolves it.
  const bool pole_beyond_end = panel.level == 0 && known && !too_coarse_to_locate(panel) &&
                               math::min(i, count - 1 - i) <= outer_nodes && share < too_local_for_a_pole;
  if (pole_beyond_end || promising) return Symptom::converging;
  if (share > (turns > count / nodes_to_see_a_turn ? local_amid_waves : local) && roughness.stands_out(i) &&
      !too_coarse_to_locate(panel)) {
    if (!at_end) return Symptom::rough_point;
    if (known && panel.grade == 0) return Symptom::rough_edge;
  }
  return Symptom::spread;
}

/// For a finite panel above the level of rounding. The cheap signs come first, so that most panels are never
/// examined closely.
template <class Real, class Value>
Diagnosis diagnose(const Panel<Real, Value>& panel, Examined<Real, Value>& examined, Real tolerance) {
  constexpr int nodes_to_resolve_a_turn = 4;
  const int count = points_at(panel.level);
  if (too_narrow_to_split(panel.near.x, panel.far.x)) return {Symptom::exhausted};
  if (panel.defect == Defect::bad_sample) return {Symptom::bad_sample};
  if (panel.defect != Defect::truncation)
    return {Symptom::gap, panel.node_from(panel.defect == Defect::near_gap, 0)};

  // Short of a resolved panel, a mild singularity at an end is as likely a cause, and is looked for first.
  const bool may_have_singular_end =
      panel.grade == 0 && !panel.has_powers() && (panel.near.open() || panel.far.open());
  const bool promising = is_worth_raising(panel, tolerance);
  if (promising && (panel.resolved() || !may_have_singular_end)) return {Symptom::converging};
  const int turns = turns_of_waves(panel);
  const Roughness<Real>& roughness = examined.roughness();
  if (turns > count / nodes_to_resolve_a_turn) {
    if (panel.halvings < vain_halvings && is_lopsided(roughness, tolerance / panel.null_norm))
      return {Symptom::one_half};
    if (panel.can_be_raised()) return {Symptom::waves, 0, turns};
  }
  if (roughness.roughest() == count / 2 && roughness.is_a_kink_on(count / 2)) return {Symptom::one_half};
  if (is_crowded_at_a_limit(panel, roughness)) return {Symptom::converging};
  const bool stalled = !(panel.can_be_raised() && panel.decay_ratio < worth_raising<Real>);
  for (const bool near : {true, false}) {
    if (!promising && outer_node_is_to_blame(panel, near))
      return {Symptom::rough_end, panel.node_from(near, 2), turns, stalled};
  }
  return {place_of_roughness(panel, roughness, turns, promising), roughness.roughest(), turns, stalled};
}

/// Whether the next rule is likely to resolve a half line. If not, a tail that dies is cheaper on a finite
/// panel.
template <class Real, class Value>
bool half_line_falls_briskly(const Panel<Real, Value>& panel, Real tolerance) {
  const Real brisk_decay = panel.level == 0 ? Real(0.45) : Real(0.25);
  return panel.defect == Defect::truncation && math::isfinite(panel.error) && panel.can_be_raised() &&
         (panel.decay_ratio < brisk_decay || (panel.level > 0 && is_worth_raising(panel, tolerance)));
}

enum class HalfLineSymptom {
  converging,  ///< the tail is algebraic, and the null rules fall
  rough_bulk,  ///< the tail is algebraic, but what comes before it is not resolved
  other_tail,  ///< f dies away, waves or follows no power
};

template <class Real, class Value, class Context>
HalfLineSymptom diagnose_half_line(const Panel<Real, Value>& panel, const HalfLine<Context>& line) {
  if (panel.defect != Defect::truncation || !math::isfinite(panel.error)) return HalfLineSymptom::other_tail;
  if (panel.can_be_raised() && panel.decay_ratio < worth_raising<Real> && !line.dies())
    return HalfLineSymptom::converging;
  if (panel.halvings >= vain_halvings || panel.ends_a_tail || !line.ends_as_a_power())
    return HalfLineSymptom::other_tail;
  const bool is_close = panel.level == 0 && panel.null_norm < coarse<Real> * panel.l1_norm;
  return is_close ? HalfLineSymptom::converging : HalfLineSymptom::rough_bulk;
}

}  // namespace quadrec::detail
