// Approaches a singular or infinite end by graded panels, until the rest is negligible or the numbers
// run out.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "quadrec/detail/ends/extrapolation.hpp"
#include "quadrec/detail/ends/tail_fit.hpp"
#include "quadrec/detail/ends/waves.hpp"
#include "quadrec/detail/noise/cancellation.hpp"
#include "quadrec/detail/panel/panels.hpp"

namespace quadrec::detail {

template <class Context>
class TailStep {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Panel = typename Context::Panel;
  using Tail = typename Context::Tail;

 public:
  TailStep(Context& context, const Tail& tail)
      : context_(context),
        tail_(tail),
        outward_(math::isinf(tail.far.x)),
        offset_(tail.near.x - tail.anchor) {}

  [[nodiscard]] bool has_room() const { return room() >= octaves_of[1]; }

  /// Replaces the tail by a panel and a shorter tail, or by its extrapolated value.
  QUADREC_COLD Patch run() {
    if (outward_ && tail_.steady && tail_.rate > least_modelled_rate && !tail_.defies_model &&
        room() > remote_octaves<Real>)
      return take_infinite_panel();
    if (!outward_ && is_flat(tail_) && (!context_.policy.explore || near_last_numbers(tail_.near.x)))
      return make_panel(context_, tail_.far, tail_.near);
    int grade = wanted_grade();
    const int available = room();
    while (grade > 0 && octaves_of[grade] > available) --grade;
    if (grade == 0) return settle();
    for (; grade > 0; grade = grade_of_half(grade)) {
      if (context_.sampler.ahead() != nullptr) expect_next_panel(grade);
      if (finds_range_ending_near(octaves_of[grade])) continue;
      const End boundary = context_.end_at(boundary_for(grade));
      if (boundary.known() || (outward_ && !tail_.near.known())) return take_panel(boundary, grade);
      // A NaN at the boundary asks for a shorter panel, unless f has not been finite yet.
      blocked_by_non_finite_ = true;
      if (outward_ && !remote(octaves_of[grade])) context_.keep(context_.non_finite_ends, boundary.x);
    }
    if (blocked_by_non_finite_ && outward_ && !remote(octaves_of[1]) && !outlasts_overflow() &&
        falls_towards(boundary_for(1))) {
      return take_panel(End::open_at(boundary_for(1)), 1);
    }
    return settle();
  }

  /// For a tail that has shown waves. `sum()` gives their sum, if they have one.
  template <class Sum>
  QUADREC_COLD Patch sum_waves_or_go_on(Sum sum) {
    constexpr std::int64_t worth_another_try = 20'000;  // calls; the waves may only have paused
    const std::int64_t used_before = context_.sampler.budget().used;
    if (const Patch summed = sum()) return summed;
    const bool was_costly = context_.sampler.budget().used - used_before > worth_another_try;
    tail_.plain = true;
    const int grade = std::exchange(tail_.wavy_grade, 0);
    const Patch patch = take_panel(context_.end_at(boundary_for(grade)), grade);
    if (Tail* rest = patch.tail()) rest->plain = was_costly;
    return patch;
  }

 private:
  static constexpr int first_grade = grade_spanning(8);
  /// Panels keep this many octaves above the spacing at a non-zero end, so that their nodes stay apart.
  static constexpr int margin = digits<Real> / 5;
  static constexpr Real least_modelled_rate = Real(1) / 64;  // slower tails may as well diverge

  static bool is_flat(const Tail& tail) {
    constexpr Real slack = Real(1) / 64;  // a logarithm is further from a constant
    return tail.travelled > 0 && math::abs(tail.rate - 1) < slack;
  }

  // A sum of two powers turns once, and keeps its sign.
  static bool goes_up_and_down(const std::array<Value, points_at(0)>& f) {
    return count_turns(f.data(), points_at(0)) >
           (std::adjacent_find(f.begin(), f.end(), are_opposed<Value>) != f.end() ? 0 : 1);
  }

  QUADREC_COLD void expect_next_panel(int grade) {
    context_.sampler.ahead()->rehearse(
        [&] { return panel_up_to(context_.end_at(boundary_for(grade)), grade); });
  }

  Patch panel_up_to(const End& boundary, int grade) {
    return make_panel(context_, outward_ ? tail_.near : boundary, outward_ ? boundary : tail_.near, grade);
  }

  Patch take_infinite_panel() {
    const Patch patch = make_panel(context_, tail_.near, tail_.far, 0, 0, offset_);
    if (Panel* panel = patch.panel()) panel->ends_a_tail = true;
    return patch;
  }

  // Whether a NaN ahead is likely an overflow inside f, as in sinh(x) / cosh(x): f has followed one power for
  // a long way, with no warning.
  [[nodiscard]] bool outlasts_overflow() const {
    constexpr int long_way = 8;  // octaves
    return outward_ && tail_.steady && tail_.travelled >= long_way;
  }

  [[nodiscard]] Real boundary_for(int grade) const {
    return tail_.anchor +
           (outward_ ? offset_ / gradings<Real>[grade].base : offset_ * gradings<Real>[grade].base);
  }

  [[nodiscard]] int octaves_above_spacing(Real x) const {
    if (tail_.anchor == 0) return 2 * Limits<Real>::max_exponent;
    return exponent_of(x - tail_.anchor) - exponent_of(spacing(tail_.anchor));
  }

  [[nodiscard]] int room() const {
    return outward_ ? tail_.route().floor()
                    : math::min(tail_.route().floor(), octaves_above_spacing(tail_.near.x) - margin);
  }

  [[nodiscard]] bool remote(int further) const { return tail_.travelled + further > remote_octaves<Real>; }

  // The grade of the next panel: as many octaves as the decay seen so far needs to reach the tolerance, but
  // not many more than it has been seen to hold for.
  [[nodiscard]] int wanted_grade() const {
    constexpr int first_inward = grade_spanning(48);  // twelve digits of a logarithm
    // What does not fall yet may be the flank of a smooth peak, which needs no sample close to the end.
    if (!context_.policy.explore && tail_.rate <= 0 && tail_.travelled < digits<Real> / 2)
      return outward_ || tail_.travelled > 0 ? first_grade : grade_spanning(6);
    const int longest = tail_.travelled > 0 ? math::min(tail_.grade + (tail_.rate > 0 ? 4 : 2), top_grade)
                        : outward_          ? first_grade
                                            : first_inward;
    if (!(tail_.rate > 0 && context_.tolerance > 0 && math::isfinite(tail_.error))) return longest;
    const auto excess = static_cast<Real>(exponent_of(tail_.error) - exponent_of(context_.tolerance) + 2);
    // Go about as near to an end as its guard was; and unless f vanishes there, nearer, for a faint pole may
    // yet emerge.
    constexpr Real vanishes = Real(1.25);
    constexpr int past_the_guard = grade_spanning(32);
    constexpr int to_the_guard = grade_spanning(16);
    const int shortest = tail_.travelled > 0 || !context_.policy.explore ? first_grade
                         : tail_.rate < vanishes                         ? past_the_guard
                                                                         : to_the_guard;
    return math::clamp(grade_spanning(excess / tail_.rate), shortest, math::max(longest, shortest));
  }

  // A factor of a slow power can overflow or underflow long before f does, as in x (1 + x)^-2.01, and on the
  // way to an underflow it loses its digits. So a sample looks some way past the next panel. True if the
  // numbers give out there, and the panel must be shorter.
  QUADREC_COLD bool finds_range_ending_near(int octaves) {
    constexpr Real slow = Real(0.95);  // a constant that is cut off has rate -1
    // The subnormal numbers are the last twentieth of the exponents in double, and a sixth in float.
    constexpr Real beyond = 2 * Real(digits<Real>) / -Limits<Real>::min_exponent;
    // So far out, a growing f that is no whole power has been given up by the numbers too.
    const bool outgrows = tail_.rate < 0 && tail_.travelled > Limits<Real>::max_exponent / 4 &&
                          math::abs(math::remainder(tail_.rate, Real(1))) > math::sqrt(epsilon<Real>);
    if (!(math::abs(tail_.rate) < slow || outgrows) || tail_.travelled == 0 || !tail_.near.known() ||
        norm(tail_.near.f) < smallest<Real>)
      return false;
    const Route<Real> route = tail_.route();
    const Real depth =
        math::min(static_cast<Real>(octaves) + beyond * static_cast<Real>(tail_.travelled + octaves),
                  static_cast<Real>(room()));
    const Real size = norm(context_.probe(route.at(depth)));
    if (smallest<Real> <= size && size < infinity<Real>) return false;
    if (tail_.leaves_range) return true;
    if (!math::isfinite(size))
      return tail_.leaves_range = remote(static_cast<int>(depth)) || outlasts_overflow();
    return tail_.leaves_range = finds_no_true_cut_off(route, depth);
  }

  // For a power that is zero at this depth. If a divisor has overflowed, the other factor soon does too, and
  // f turns NaN. If a factor has underflowed, its last value was rounded up from a half, and f is twice its
  // law.
  QUADREC_COLD bool finds_no_true_cut_off(const Route<Real>& route, Real depth) {
    constexpr Real closely = Real(1) / 256;  // octaves: a factor as steep as x^-100 is level over more
    const auto g = [&](Real at) { return norm(context_.probe(route.at(at))) * route.distance_at(at); };
    const auto travelled = static_cast<Real>(tail_.travelled);
    Real edge = 0;
    while (depth - edge > closely && !context_.sampler.halted()) {
      const Real between = midpoint(edge, depth);
      (g(between) > 0 ? edge : depth) = between;
    }
    // Rounding changes the last values by a small factor. An f that dies away by itself falls by a huge one.
    constexpr Real plunge = 1024;  // in the last octave
    if (plunge * g(edge) < g(edge - 1)) return false;
    if (remote(static_cast<int>(edge))) return true;
    const Real back = (travelled + edge) / 4;
    const Real before = g(edge - back);
    const Real over_its_law = (g(edge) / before) * (g(edge - 2 * back) / before);
    return math::abs(over_its_law - 2) < Real(0.5) || (tail_.steady && math::isnan(g(edge + 2 * back)));
  }

  // Whether f is on its way down where it is last finite, so that it may be spent before a non-finite
  // interval at x.
  QUADREC_COLD bool falls_towards(Real x) {
    Real outer = not_a_number<Real>;
    for (Real offset = (x - tail_.anchor) * small_step_back<Real>; 2 * math::abs(offset) > math::abs(offset_);
         offset *= small_step_back<Real>) {
      const Real inner = norm(context_.probe(tail_.anchor + offset));
      if (math::isfinite(outer)) return outer < inner * small_step_back<Real> || outer == 0;
      outer = inner;
    }
    return false;
  }

  QUADREC_COLD Patch take_panel(const End& boundary, int grade) {
    const Patch taken = panel_up_to(boundary, grade);
    if (taken.panel() == nullptr) return settle();
    Panel& panel = *taken.panel();
    Tail rest = unexplored_tail(boundary, tail_.far.x, tail_.anchor);
    rest.travelled = tail_.travelled + octaves_of[grade];
    rest.grade = grade;
    rest.plain = tail_.plain;
    rest.leaves_range = tail_.leaves_range;
    rest.defies_model = tail_.defies_model;
    const auto first_level = first_level_samples(panel, panel.samples);
    if (panel.defect != Defect::bad_sample) bound_tail(rest, panel, first_level.data());
    // The last panel before the numbers run out may be short. If f winds, its fall towards a zero then passes
    // for decay.
    if (!outward_ && grade < first_grade && tail_.travelled > 0 && !tail_.steady)
      rest.error = math::max(rest.error, rest_safety<Real> * panel.l1_norm);

    // f overflows beyond here, so the rest must come from the fitted power.
    if (blocked_by_non_finite_ && TailStep(context_, rest).outlasts_overflow()) {
      rest.error = infinity<Real>;
      rest.defies_model = true;
    }
    // A weight needs the shape of f, and a wave sum gives only its integral. So under a weight an infinite
    // tail is just marked as waves, and towards a finite end more panels are taken.
    const bool wavy = !context_.policy.is_block && (outward_ || !context_.policy.under_a_weight) &&
                      !tail_.plain && !panel.resolved() &&
                      rest_share<Real> * panel.null_norm > context_.tolerance &&
                      looks_like_waves(panel, first_level.data(), outward_);
    const bool left_its_law = !panel.resolved() && !rest.steady && rest.travelled > octaves_of[first_grade];
    if ((wavy || left_its_law) && !(outward_ && context_.policy.under_a_weight) &&
        is_swamped_at(boundary.x)) {
      rest.value = Value{};
      rest.error = infinity<Real>;
      rest.settled = false;
      rest.swamped = true;
      return {taken, context_.make(rest)};
    }
    if (wavy) return mark_as_waves(grade);
    const bool vanished_at_once =
        outward_ && tail_.travelled == 0 && rest.error <= epsilon<Real> * context_.tolerance;
    if (vanished_at_once && context_.policy.explore) look_past_zeros(boundary);
    if (rest.error > rest_share<Real> * context_.tolerance && math::isfinite(rest.error) &&
        panel.defect != Defect::bad_sample && near_last_numbers(boundary.x)) {
      const bool winds = !rest.steady && goes_up_and_down(first_level);
      if ((winds || goes_on_as_a_mixture(rest)) && is_smooth_when_raised(panel)) {
        if (const Patch patch = extrapolate_if_it_agrees(panel, rest, winds)) return patch;
      }
    }
    return {taken, context_.make(rest)};
  }

  QUADREC_COLD Patch mark_as_waves(int grade) {
    // A short panel shows whether the waves begin here or further on.
    if (grade > first_grade && !context_.policy.under_a_weight)
      return take_panel(context_.end_at(boundary_for(first_grade)), first_grade);
    tail_.error = infinity<Real>;
    tail_.wavy_grade = grade;
    tail_.settled = context_.policy.under_a_weight;
    return context_.make(tail_);
  }

  // Whether f has cancelled to garbage by x, which may look like waves, or like a rest of zero.
  QUADREC_COLD bool is_swamped_at(Real x) {
    const Route<Real> route = route_to(context_, tail_.far.x, x);
    const Real depth = route.depth_of(x);
    const Cancellation<Real> noise =
        profile_of(context_, tail_.far.x, route, math::min(depth, deepest_look<Real>)).noise;
    return noise.accumulates() && noise.has_swamped(depth);
  }

  // So near a non-zero end that any smooth factor in f is constant to half the digits.
  [[nodiscard]] bool near_last_numbers(Real x) const {
    return !outward_ && octaves_above_spacing(x) <= digits<Real> / 2;
  }

  // A tail that vanishes at once may still hide mass further out, so two check samples look. They stay near,
  // because some integrands fail far out.
  QUADREC_COLD void look_past_zeros(const End& boundary) {
    for (const Real factor : {Real(4), Real(16)}) {
      const Real x = tail_.anchor + factor * (boundary.x - tail_.anchor);
      if (math::isfinite(x))
        context_.keep(context_.check_samples, typename Context::CheckSample{x, context_.probe(x)});
    }
  }

  // Close to a non-zero end the numbers run out. If f is an exact power there, this fits the rest at once.
  // True if f keeps its rough law up to the end, but is not one exact power.
  QUADREC_COLD bool goes_on_as_a_mixture(Tail& rest) {
    constexpr Real step = 2;  // octaves between the samples of the fit
    if (is_flat(rest)) return false;
    const Route<Real> route = rest.route();
    const Real x = route.at(static_cast<Real>(route.floor()) - above_the_floor<Real>);
    const Real expected =
        norm(rest.near.f) * math::pow(route.distance(x) / math::abs(route.offset), rest.rate - 1);
    const Real miss =
        math::abs(norm(context_.probe(x)) / expected - 1) - route.leeway(x) * math::abs(rest.rate - 1);
    return miss < clear_departure<Real> &&
           !(fit_law(context_, rest, step) && rest.error <= rest_share<Real> * context_.tolerance);
  }

  // By so much an extrapolation may differ from the panel that went close, whatever their errors.
  static Real leeway_of(const Panel& close) { return close.l1_norm * math::sqrt(epsilon<Real>); }

  // The panel that went close to the end is the only check on an extrapolation from afar. So it is raised
  // until it is accurate, and this says whether that worked.
  QUADREC_COLD bool is_smooth_when_raised(Panel& panel) {
    for (; !context_.sampler.halted(); sample_next_level(context_, panel), assess(context_, panel)) {
      if (panel.defect == Defect::rounding || (panel.resolved() && panel.error < context_.tolerance))
        return true;
      // Roughness at the close end is f's own rounding.
      const bool rough_at_end = 4 * Roughness<Real>(panel, panel.samples).roughest() < points_at(panel.level);
      if (!panel.can_be_raised() || (rough_at_end && panel.level > 0))
        return panel.resolved() || rough_at_end || panel.error < leeway_of(panel);
    }
    return false;
  }

  // One sample has shown that a mixture goes on to the end. For an f that `winds`, the sums must show it.
  QUADREC_COLD Patch extrapolate_if_it_agrees(const Panel& close, const Tail& rest, bool winds) {
    // While panels can still be taken, the extrapolation must beat their present error by this factor.
    constexpr Real least_gain = 1024;
    const bool can_go_on = rest.l1_norm == 0 && TailStep(context_, rest).room() >= octaves_of[first_grade];
    constexpr Real lead = 3;      // octaves, for a smooth factor to fade
    constexpr Real deepest = 40;  // octaves: sums that have not settled by then never will
    const Route<Real> route = tail_.route();
    const Real depth = route.depth_of(rest.near.x);
    const Tail from_afar = StretchSums<Context>(context_, route)
                               .run(tail_.far.x, tail_.travelled > 0 ? 0 : math::min(lead, depth / 4),
                                    math::min(depth, deepest), winds);
    const Real wanted = math::max(rest.error / least_gain, rest_share<Real> * context_.tolerance);
    if (!(from_afar.error < (can_go_on ? wanted : rest.error))) return {};
    const Patch patch{
        make_panel(context_, from_afar.near, tail_.near, grade_spanning(route.depth_of(from_afar.near.x))),
        context_.make(from_afar)};
    // From afar, a change of law on the way would go unseen.
    Value difference = close.value + rest.value;
    Real allowed = close.error + rest.error + leeway_of(close);
    for (const auto& piece : patch) {
      difference -= piece->value;
      allowed += piece->error;
    }
    return norm(difference) <= allowed ? patch : Patch();
  }

  // Whether |f| d, at the distance d, falls no faster than 1 / log d. It then has no integral over log d.
  [[nodiscard]] bool falls_too_slowly() const {
    constexpr Real about_one = Real(1.01);  // the rate is measured a little before the tail
    const Real logarithm =
        math::max(static_cast<Real>(tail_.travelled) * ln2<Real>, math::abs(math::log(math::abs(offset_))));
    return tail_.steady && tail_.rate > 0 && tail_.rate * logarithm < about_one;
  }

  // No panel can be taken: extrapolate, or say why not.
  QUADREC_COLD Patch settle() {
    Tail tail = tail_;
    tail.settled = tail.audited = true;

    const bool overflowed = tail.leaves_range || (blocked_by_non_finite_ && outlasts_overflow());
    const int step = remote(0) ? math::min(tail.travelled / 8, Limits<Real>::max_exponent / 8) : 1;
    const bool fitted =
        (remote(0) || overflowed) && tail.near.known() && fit_law(context_, tail, static_cast<Real>(step));
    if (fitted && overflowed) context_.forget_non_finite(tail);
    constexpr Real rounding = 16 * epsilon<Real>;  // of the total
    constexpr Real soaring = -2;                   // a rate at which f may well overflow soon
    const Real g = norm(tail.near.f) * math::abs(offset_);
    if (outward_ && !tail.near.known()) {
      tail.error = 0;  // all non-finite, which is judged with the other non-finite intervals
    } else if (!math::isfinite(tail.error) && !remote(0) && !blocked_by_non_finite_ &&
               g < rounding * norm(context_.total)) {
      tail.error = digits<Real> * g;  // rounding noise, which need not fall
    } else if (!math::isfinite(tail.error) && tail.travelled > 0) {
      const bool grew_out_of_range =
          !(blocked_by_non_finite_ || tail.leaves_range) || remote(0) || tail.rate < soaring;
      tail.trouble = grew_out_of_range ? Status::divergent : Status::non_finite;
    } else if (!fitted && remote(0) && falls_too_slowly()) {
      tail.error = infinity<Real>;
      tail.trouble = Status::divergent;
    } else if (blocked_by_non_finite_ && !fitted) {
      tail.trouble = Status::non_finite;
    }
    return context_.make(tail);
  }

  Context& context_;
  Tail tail_;
  bool outward_;
  Real offset_;
  bool blocked_by_non_finite_ = false;
};

}  // namespace quadrec::detail
