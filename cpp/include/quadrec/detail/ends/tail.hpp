// Approaches a singular or infinite end by graded panels, until the rest is negligible or the numbers
// run out.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "quadrec/detail/ends/cancellation.hpp"
#include "quadrec/detail/ends/tail_fit.hpp"
#include "quadrec/detail/ends/waves.hpp"
#include "quadrec/detail/panel/panels.hpp"

namespace quadrec::detail {

/// A tail from `from` to `limit`, about which nothing is known yet.
template <class Real, class Value>
Tail<Real, Value> unexplored_tail(const End<Real, Value>& from, Real limit, Real anchor) {
  return {{.near = from, .far = End<Real, Value>::open_at(limit), .error = infinity<Real>}, anchor};
}

template <class Work>
class TailStep {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using End = typename Work::End;
  using Panel = typename Work::Panel;
  using Tail = typename Work::Tail;

 public:
  TailStep(Work& work, const Tail& tail)
      : work_(work), tail_(tail), outward_(std::isinf(tail.far.x)), offset_(tail.near.x - tail.anchor) {}

  [[nodiscard]] bool has_room() const { return room() >= octaves_of[1]; }

  /// Replaces the tail by a panel and a shorter tail, or by its extrapolated value.
  void run() {
    int grade = wanted_grade();
    const int available = room();
    while (grade > 0 && octaves_of[grade] > available) --grade;
    if (grade == 0) return settle();
    for (; grade > 0; grade = grade_of_half(grade)) {
      const End boundary = work_.end_at(boundary_for(grade));
      if (usable(boundary, octaves_of[grade])) return take_panel(boundary, grade);
      blocked_by_void_ = !boundary.known();
      if (blocked_by_void_ && outward_ && !remote(octaves_of[grade])) work_.keep(work_.voids, boundary.x);
      tail_.meets_zeros = tail_.meets_zeros || (boundary.known() && remote(octaves_of[grade]));
    }
    if (blocked_by_void_ && outward_ && !remote(octaves_of[1]) && falls_towards(boundary_for(1)))
      return take_panel(End::open_at(boundary_for(1)), 1);
    settle();
  }

 private:
  static constexpr int first_grade = grade_spanning(8);
  /// Panels keep this many octaves above the spacing at a non-zero end, so that their nodes stay apart.
  static constexpr int margin = digits<Real> / 5;

  [[nodiscard]] Real boundary_for(int grade) const {
    return tail_.anchor +
           (outward_ ? offset_ / gradings<Real>[grade].base : offset_ * gradings<Real>[grade].base);
  }

  [[nodiscard]] Real at_octave(int octaves) const {
    return tail_.anchor + std::ldexp(offset_, outward_ ? octaves : -octaves);
  }

  [[nodiscard]] int octaves_above_spacing(Real x) const {
    if (tail_.anchor == 0) return 2 * std::numeric_limits<Real>::max_exponent;
    return exponent_of(x - tail_.anchor) - exponent_of(spacing(tail_.anchor));
  }

  [[nodiscard]] int room() const {
    using Limits = std::numeric_limits<Real>;
    if (outward_)
      return Limits::max_exponent - 4 - exponent_of(std::max(std::abs(offset_), std::abs(tail_.anchor)));
    return std::min(exponent_of(offset_) - Limits::min_exponent,
                    octaves_above_spacing(tail_.near.x) - margin);
  }

  // So far along that an infinity or a sudden zero is more likely overflow than the function.
  [[nodiscard]] bool remote(int further) const {
    return tail_.travelled + further > std::min(64, std::numeric_limits<Real>::max_exponent / 4);
  }

  // As many octaves as the law seen so far needs, but not many more than it has been seen for.
  [[nodiscard]] int wanted_grade() const {
    const int longest = tail_.travelled > 0 ? std::min(tail_.grade + (tail_.rate > 0 ? 4 : 2), top_grade)
                        : outward_          ? first_grade
                                            : grade_spanning(48);
    if (!(tail_.rate > 0 && work_.tolerance > 0 && std::isfinite(tail_.error))) return longest;
    const auto excess = static_cast<Real>(exponent_of(tail_.error) - exponent_of(work_.tolerance) + 2);
    // Go about as near to an end as its guard was; and unless f vanishes there, nearer, for a faint pole may
    // yet emerge.
    const int shortest =
        tail_.travelled > 0 ? first_grade : grade_spanning(tail_.rate < Real(1.25) ? 32 : 16);
    return std::clamp(grade_spanning(excess / tail_.rate), shortest, std::max(longest, shortest));
  }

  [[nodiscard]] bool usable(const End& boundary, int octaves) const {
    // Until f has been finite, there is nothing to fall back on.
    if (!boundary.known()) return outward_ && !tail_.near.known();
    const bool vanished = norm(boundary.f) < smallest<Real> && norm(tail_.near.f) >= smallest<Real>;
    const bool slow_power = std::abs(tail_.rate) < Real(0.95);  // a constant that is cut off has rate -1
    // The last values before an underflow are too coarse to show the law.
    return !(vanished && (slow_power || tail_.meets_zeros) && remote(octaves));
  }

  // Whether f is on its way down where it is last finite, so that it may be spent before a void at x.
  bool falls_towards(Real x) {
    constexpr Real ratio = Real(0.875);
    Real outer = not_a_number<Real>;
    for (Real offset = (x - tail_.anchor) * ratio; 2 * std::abs(offset) > std::abs(offset_);
         offset *= ratio) {
      const Real inner = norm(work_.sampler(tail_.anchor + offset));
      if (std::isfinite(outer)) return outer < inner * ratio || outer == 0;
      outer = inner;
    }
    return false;
  }

  // Where the law is known, so is whether the first rule can follow it down to the tolerance.
  [[nodiscard]] int level_for(int grade) const {
    constexpr Real octaves_within_first_rule = 16;
    constexpr Real reduction_by_first_rule = Real(0x1p22);
    const bool steep = tail_.rate * static_cast<Real>(octaves_of[grade]) > octaves_within_first_rule;
    return !outward_ && steep && tail_.error > reduction_by_first_rule * work_.tolerance ? 1 : 0;
  }

  void take_panel(const End& boundary, int grade) {
    add_panel(work_, outward_ ? tail_.near : boundary, outward_ ? boundary : tail_.near, grade,
              level_for(grade));
    if (work_.newest_panel() == nullptr) return settle();
    const Panel& panel = *work_.newest_panel();
    Tail rest = unexplored_tail(boundary, tail_.far.x, tail_.anchor);
    rest.travelled = tail_.travelled + octaves_of[grade];
    rest.grade = grade;
    rest.plain = tail_.plain;
    rest.meets_zeros = tail_.meets_zeros;
    const auto first_level = first_level_samples(panel, work_.samples_of(panel));
    if (panel.defect != Defect::bad_sample) bound_tail(rest, panel, first_level.data());

    if (work_.integrate_shell != nullptr && !tail_.plain && !panel.resolved() &&
        panel.top > 4 * work_.tolerance && looks_like_waves(panel, first_level.data(), outward_)) {
      return take_waves_instead(boundary, grade);
    }
    if (law_may_have_dissolved(rest) && panel.defect != Defect::bad_sample) {
      const auto clean = last_clean_point(work_, panel, first_level.data(), outward_);
      if (clean && stop_short_of(*clean, grade)) return;
    }
    const bool vanished_at_once =
        outward_ && tail_.travelled == 0 && rest.error <= epsilon<Real> * work_.tolerance;
    if (vanished_at_once) scout_past_zeros(boundary);
    if (rest.error > work_.tolerance / 4 && near_last_numbers(boundary.x))
      extrapolate_to_last_number(work_, rest);
    work_.add(rest);
  }

  void take_waves_instead(const End& boundary, int grade) {
    work_.fresh.truncate(work_.fresh.size() - 1);
    // A short panel shows whether the waves begin here or further on.
    if (grade > first_grade) return take_panel(work_.end_at(boundary_for(first_grade)), first_grade);
    constexpr std::int64_t worth_another_try = 20'000;  // calls; the waves may only have paused
    const std::int64_t used_before = work_.sampler.budget().used;
    if (WaveSum<Work>(work_, tail_).run()) return;
    const bool was_costly = work_.sampler.budget().used - used_before > worth_another_try;
    tail_.plain = true;
    take_panel(boundary, grade);
    if (Tail* rest = work_.fresh.empty() ? nullptr : work_.fresh.back().tail()) rest->plain = was_costly;
  }

  [[nodiscard]] bool law_may_have_dissolved(const Tail& rest) const {
    const bool changed = rest.settled || std::abs(rest.rate - tail_.rate) > Real(0.25);
    return changed && tail_.rate > 0 && (outward_ || tail_.anchor == 0);
  }

  // So near a non-zero end that any smooth factor in f is constant to half the digits.
  [[nodiscard]] bool near_last_numbers(Real x) const {
    return !outward_ && octaves_above_spacing(x) <= digits<Real> / 2;
  }

  // Zeros do not show that nothing follows. The scouts stay near, because some integrands fail far out.
  void scout_past_zeros(const End& boundary) {
    for (const Real factor : {Real(4), Real(16)}) {
      const Real x = tail_.anchor + factor * (boundary.x - tail_.anchor);
      if (std::isfinite(x)) work_.keep(work_.witnesses, typename Work::Witness{x, work_.sampler(x)});
    }
  }

  // Replaces the panel just made by the shorter one from whose end the law extrapolates best.
  bool stop_short_of(Real noisy, int grade) {
    constexpr int attempts = 3;
    Tail best = unexplored_tail(tail_.near, tail_.far.x, tail_.anchor);
    for (int tried = 0; grade > 0 && tried < attempts;) {
      const Real x = --grade > 0 ? boundary_for(grade) : tail_.near.x;
      if (grade > 0 && !strictly_between(x, tail_.near.x, noisy)) continue;
      ++tried;
      Tail rest = unexplored_tail(grade > 0 ? work_.end_at(x) : tail_.near, tail_.far.x, tail_.anchor);
      const Real ratio = outward_ ? 2 : Real(0.5);
      const Real offset = x - tail_.anchor;
      rest.grade = grade;
      if (rest.near.known() &&
          extrapolate_tail(work_, rest, tail_.anchor + offset * ratio,
                           tail_.anchor + offset * ratio * ratio) &&
          rest.error < best.error) {
        best = rest;
      }
    }
    if (!(1024 * best.error < best.mass)) return false;
    work_.fresh.truncate(work_.fresh.size() - 1);
    add_panel(work_, outward_ ? tail_.near : best.near, outward_ ? best.near : tail_.near, best.grade);
    best.settled = best.audited = true;
    work_.add(best);
    return true;
  }

  // No panel can be taken: extrapolate, or say why not.
  void settle() {
    Tail tail = tail_;
    tail.settled = tail.audited = true;
    const int step = std::min(tail.travelled / 8, std::numeric_limits<Real>::max_exponent / 8);
    bool fitted = false;
    if (!blocked_by_void_ && near_last_numbers(tail.near.x)) {
      fitted = tail.near.known() && (tail.mass > 0 || extrapolate_to_last_number(work_, tail));
    } else if (remote(0) && tail.near.known()) {
      fitted = extrapolate_tail(work_, tail, at_octave(-step), at_octave(-2 * step));
    }
    const Real g = norm(tail.near.f) * std::abs(offset_);
    if (outward_ && !tail.near.known()) {
      tail.error = 0;  // all void, which is judged with the other voids
    } else if (!std::isfinite(tail.error) && !remote(0) && !blocked_by_void_ &&
               g < 16 * epsilon<Real> * norm(work_.total)) {
      tail.error = digits<Real> * g;  // rounding noise, which need not fall
    } else if (!std::isfinite(tail.error) && tail.travelled > 0) {
      const bool grew_out_of_range = !blocked_by_void_ || remote(0) || tail.rate < -2;
      tail.trouble = grew_out_of_range ? Status::divergent : Status::non_finite;
    } else if (blocked_by_void_ && !fitted) {
      tail.trouble = Status::non_finite;
    }
    work_.add(tail);
  }

  Work& work_;
  Tail tail_;
  bool outward_;
  Real offset_;
  bool blocked_by_void_ = false;
};

/// Covers the interval from `from` to a singular point. `rate` is a guess at the law there, and `mass`
/// one at the interval's integral of |f|; zero if there is none.
template <class Work, class Real = typename Work::Real>
void add_approach(Work& work, typename Work::End from, Real point, Real rate, Real mass) {
  if (too_narrow_to_split(from.x, point)) return add_panel(work, from, Work::End::open_at(point));
  if (!from.known() && !TailStep<Work>(work, unexplored_tail(from, point, point)).has_room()) {
    const auto halfway = work.end_at(midpoint(from.x, point));
    add_panel(work, from, halfway);
    from = halfway;
  }
  auto tail = unexplored_tail(from, point, point);
  if (mass > 0 && rate > 0) {
    tail.rate = rate;
    tail.error = mass;
  }
  TailStep<Work>(work, tail).run();
}

}  // namespace quadrec::detail
