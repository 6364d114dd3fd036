// The one loop behind QUADPACK's adaptive routines (Piessens, de Doncker-Kapenga, Überhuber and Kahaner,
// 1983): halve the subinterval with the largest error, and extrapolate the sums level by level. It is as bold
// as the original, whose thresholds it has, since its job is to succeed wherever that does.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/classic/epsilon_table.hpp"
#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/rules/kronrod_pair.hpp"

namespace quadrec::detail {

/// What sets one of QUADPACK's routines apart from the others.
template <class Real>
struct Scheme {
  FunctionRef<PairSums<Real>(Real, Real)> rule;
  int first_level = 0;             ///< the depth of the first subintervals that are extrapolated; 0 for none
  Real pole = not_a_number<Real>;  ///< a point that no cut may come near
  /// A run that fails still counts, if its error once came within so many tolerances. The weighted rules
  /// round otherwise than the original's, whose estimate may just slip under the tolerance.
  Real leeway = 1;
  bool stalls = true;  ///< after some halvings that gained nothing, or else only at the rules' floor
};

template <class Real>
class ClassicBisection {
 public:
  struct Subinterval {
    Real low, high, value, error;
    int depth;
  };

  /// The scheme's rule spends `budget`.
  ClassicBisection(const Scheme<Real>& scheme, const Goal<Real>& goal, const Budget& budget)
      : scheme_(scheme), goal_(goal), budget_(budget), level_(scheme.first_level) {}

  /// `breaks` are the limits and the break points, ascending.
  Result<Real> run(std::span<const Real> breaks) {
    if (!lay_out(breaks)) return ending(trouble_);
    // QAGS counts the first halves as a term of their own, and QAGP does not.
    table_.push(sum_.value);
    for (bool first = level_ == 2;; first = false) {
      if (sum_.error < best_.error) best_ = sum_;
      if (!halve_worst()) return ending(trouble_);
      if (is_within_tolerance(sum_)) return ending(Status::converged);
      if (is_stalled()) return ending(Status::round_off);
      if (first) {
        table_.push(sum_.value);
      } else if (level_ > 0 && has_finished_level() && extrapolate()) {
        return extrapolated_ending();
      }
    }
  }

  [[nodiscard]] std::span<const Subinterval> subintervals() const { return {parts_.begin(), parts_.size()}; }

 private:
  static bool has_less_error(const Subinterval& x, const Subinterval& y) { return x.error < y.error; }

  [[nodiscard]] bool is_within_tolerance(const Approximation<Real>& x) const {
    return x.error <= goal_.tolerance(math::abs(x.value));
  }

  bool stop(Status why) { return trouble_ = why, false; }

  // Whether the rule's sums can be used. They are added up in any case, so that a NaN reaches the result.
  bool are_sound(const PairSums<Real>& sums) {
    if (budget_.halted()) return stop(budget_.halt);
    if (math::isfinite(sums.value) && !math::isnan(sums.error)) return true;
    not_finite_ += sums.value;
    return stop(Status::non_finite);
  }

  // False if the first rules end the run, for better or worse.
  bool lay_out(std::span<const Real> breaks) {
    if (!parts_.make_room(breaks.size())) return stop(Status::out_of_memory);
    Real error = 0;
    bool resolved = true;
    for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
      const PairSums<Real> sums = scheme_.rule(breaks[i], breaks[i + 1]);
      if (!are_sound(sums)) return false;
      // An unresolved segment is marked by its depth, until the whole error is known.
      *parts_.extend(1) = {breaks[i], breaks[i + 1], sums.value, sums.error, sums.is_resolved() ? 0 : 1};
      resolved = resolved && sums.is_resolved();
      sum_.value += sums.value;
      error += sums.error;
      l1_norm_ += sums.l1_norm;
    }
    if (is_within_tolerance({sum_.value, error}) && (resolved || parts_.size() > 1))
      return stop(Status::converged);
    // Under a weight the floor is that of some rules only, which halving may shrink.
    if (scheme_.leeway == 1 && !is_within_tolerance({sum_.value, error}) &&
        error <= 2 * least_pair_error<Real> * l1_norm_)
      return stop(Status::round_off);
    // An unresolved segment is charged the whole error, so that it is among the first to be halved.
    for (Subinterval& part : parts_) {
      if (std::exchange(part.depth, 0) > 0) part.error = error;
      sum_.error += part.error;
    }
    target_ = goal_.tolerance(math::abs(sum_.value));
    has_one_sign_ = math::abs(sum_.value) >= (1 - least_pair_error<Real>)*l1_norm_;
    queue_all();
    return true;
  }

  void queue_all() {
    queued_ = parts_.size();
    std::make_heap(parts_.begin(), parts_.end(), has_less_error);
    coarse_error_ = sum_.error;
    clearing_level_ = false;
  }

  void queue(const Subinterval& part) {
    *parts_.extend(1) = part;
    std::swap(parts_[queued_], parts_.back());
    std::push_heap(parts_.begin(), parts_.begin() + ++queued_, has_less_error);
    if (part.depth < level_) coarse_error_ += part.error;
  }

  void set_worst_aside() { std::pop_heap(parts_.begin(), parts_.begin() + queued_--, has_less_error); }

  [[nodiscard]] Real cut_in(const Subinterval& part) const {
    const Real middle = midpoint(part.low, part.high);
    if (!strictly_between(scheme_.pole, part.low, part.high)) return middle;
    return midpoint(scheme_.pole, scheme_.pole <= middle ? part.high : part.low);
  }

  bool halve_worst() {
    constexpr Real fewest_numbers = 100;  // in a half; QUADPACK then speaks of bad behaviour at a point
    if (is_pinched_) return stop(Status::round_off);
    if (!parts_.make_room(1)) return stop(Status::out_of_memory);
    const Subinterval worst = parts_[0];
    const Real cut = cut_in(worst);
    const PairSums<Real> left = scheme_.rule(worst.low, cut);
    const PairSums<Real> right = scheme_.rule(cut, worst.high);
    if (!are_sound(left) || !are_sound(right)) return false;
    set_worst_aside();
    parts_[queued_] = parts_.back();
    parts_.truncate(parts_.size() - 1);
    queue({worst.low, cut, left.value, left.error, worst.depth + 1});
    queue({cut, worst.high, right.value, right.error, worst.depth + 1});
    const Approximation<Real> both{left.value + right.value, left.error + right.error};
    sum_ = {sum_.value + both.value - worst.value, sum_.error + both.error - worst.error};
    coarse_error_ -= worst.error;
    if (left.tells_of_rounding() && right.tells_of_rounding()) note_signs_of_rounding(worst, both);
    is_pinched_ = math::min(cut - worst.low, worst.high - cut) <= fewest_numbers * spacing(cut);
    return true;
  }

  void note_signs_of_rounding(const Subinterval& whole, const Approximation<Real>& halves) {
    constexpr Real same_value = Real(1e-5), same_error = Real(0.99);
    constexpr std::size_t settling_in = 10;  // subintervals, among which an error may well grow
    if (math::abs(whole.value - halves.value) <= same_value * math::abs(halves.value) &&
        halves.error >= same_error * whole.error) {
      ++vain_halvings_;
      if (clearing_level_) ++vain_halvings_in_clearing_;
    }
    if (parts_.size() > settling_in && halves.error > whole.error) ++harmful_halvings_;
  }

  [[nodiscard]] bool is_stalled() const {
    if (!scheme_.stalls) return sum_.error <= 2 * least_pair_error<Real> * l1_norm_;
    const int most_vain = scheme_.first_level > 0 ? 10 : 6;
    constexpr int most_harmful = 20;
    return vain_halvings_ >= most_vain || harmful_halvings_ >= most_harmful;
  }

  // Whether rounding keeps the coarse subintervals from the tolerance, so that no limit can be believed.
  [[nodiscard]] bool has_rounded_terms() const {
    constexpr int most_vain = 5;
    return vain_halvings_in_clearing_ >= most_vain;
  }

  // Once the worst subinterval is at the present level, the coarser ones are halved until their errors are
  // within the tolerance. The sum's error is then that of the singular points alone, and makes a term.
  bool has_finished_level() {
    clearing_level_ = clearing_level_ || parts_[0].depth >= level_;
    if (!clearing_level_) return false;
    if (coarse_error_ <= target_ || has_rounded_terms()) return true;
    while (queued_ > 0 && parts_[0].depth >= level_) set_worst_aside();
    return queued_ == 0;
  }

  // True if the extrapolation has succeeded, or has stopped improving.
  bool extrapolate() {
    constexpr int most_without_gain = 5;
    constexpr Real far_better = Real(1e-3);  // than the plain sum, which therefore has no hope
    const Approximation<Real> limit = table_.push(sum_.value);
    if (++levels_without_gain_ > most_without_gain && limit_.error < far_better * sum_.error) {
      if (limit.error < limit_.error) limit_ = limit;
      return true;
    }
    if (limit.error < limit_.error) {
      limit_ = limit;
      levels_without_gain_ = 0;
      target_ = goal_.tolerance(math::abs(limit.value));
    }
    level_ = table_.has_collapsed() && level_ > 1 ? 0 : level_ + 1;
    queue_all();
    return is_within_tolerance(limit_);
  }

  // The epsilon algorithm gives a divergent integral its analytic continuation, which is far from the sums.
  Result<Real> extrapolated_ending() {
    constexpr Real far = 100;
    if (!is_within_tolerance(limit_) || has_rounded_terms()) return ending(Status::round_off);
    const Real ratio = limit_.value / sum_.value;
    const bool cancels =
        !has_one_sign_ && far * math::max(math::abs(limit_.value), math::abs(sum_.value)) <= l1_norm_;
    const bool is_plausible = far * ratio >= 1 && ratio <= far && sum_.error <= math::abs(sum_.value);
    return {limit_.value, limit_.error, budget_.used,
            cancels || is_plausible ? Status::converged : Status::divergent};
  }

  Result<Real> ending(Status status) {
    Result<Real> result{not_finite_, 0, budget_.used, status};
    for (const Subinterval& part : parts_) {
      result.value += part.value;
      result.error += part.error;
    }
    if (status == Status::round_off && limit_.error < result.error)
      result = {limit_.value, limit_.error, budget_.used, status};
    const bool came_close =
        scheme_.leeway > 1 && is_within_tolerance({best_.value, best_.error / scheme_.leeway});
    if (came_close && (status == Status::round_off || status == Status::budget_spent))
      return {best_.value, best_.error, budget_.used};
    return result;
  }

  Scheme<Real> scheme_;
  const Goal<Real>& goal_;
  const Budget& budget_;
  SmallVector<Subinterval, 32> parts_;  ///< first a heap of those that may be halved, then those set aside
  std::size_t queued_ = 0;              ///< the length of that heap
  Approximation<Real> sum_{0, 0}, best_, limit_;  ///< the sum now and at its best, and the best extrapolation
  EpsilonTable<Real> table_;
  Real l1_norm_ = 0;       ///< by the first rules
  Real not_finite_ = 0;    ///< the sum of the rules that were
  Real coarse_error_ = 0;  ///< of the subintervals above the present level
  Real target_ = 0;        ///< for that error
  int level_;
  int vain_halvings_ = 0, vain_halvings_in_clearing_ = 0, harmful_halvings_ = 0, levels_without_gain_ = 0;
  bool clearing_level_ = false, is_pinched_ = false, has_one_sign_ = false;
  Status trouble_ = Status::converged;
};

}  // namespace quadrec::detail
