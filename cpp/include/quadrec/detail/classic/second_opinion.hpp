// A program that has left QUADPACK must gain no failure. So where the engine fails, the original's algorithm
// is asked too. These are the rules for when to ask, and for what to make of its answer.
#pragma once

#include <algorithm>

#include "quadrec/detail/classic/epsilon_table.hpp"
#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/rules/kronrod_pair.hpp"

namespace quadrec::detail {

/// The calls that the two opinions may take.
struct Room {
  std::int64_t calls;        ///< the original's worst case
  std::int64_t first_calls;  ///< the original's before its first bisection
  int points;                ///< of its rule
  bool is_shared;            ///< or else each opinion has `calls` to itself
  bool is_weighted;
  std::int64_t most_for_the_engine = INT64_MAX;

  /// Whether there is too little to share, so that only the original's algorithm is sure of its success.
  [[nodiscard]] bool is_for_one() const {
    // With fewer, sharing lost up to 6 in 100 of the original's successes on a half line.
    constexpr int fewest_rules = 62;
    return is_shared && calls < 2 * first_calls + fewest_rules * points;
  }

  /// The engine takes about two thirds of the original's calls, so with that share it finishes what the
  /// original could. Under a weight the worst case counts 25 calls for each rule, and most take 15: the rest
  /// is spare.
  [[nodiscard]] std::int64_t for_the_engine() const {
    if (is_for_one()) return calls;
    return math::min(most_for_the_engine, !is_shared ? calls : is_weighted ? calls * 2 / 5 : calls * 2 / 3);
  }
};

/// The calls that are worth spending on the original's algorithm, after the engine has failed with `ours`.
template <class Real>
std::int64_t calls_for_second_opinion(const Request<Real>& request, const Result<Real>& ours,
                                      const Room& room) {
  const std::int64_t left = room.is_shared ? room.calls - request.budget.used : room.calls;
  if (ours.status == Status::divergent || ours.status == Status::invalid_argument) return 0;
  const Real size = math::abs(ours.value);
  // Of the value. Clenshaw-Curtis has no floor under its error, and even gives zero for a polynomial.
  const Real finest = room.is_weighted ? epsilon<Real> / 4 : EpsilonTable<Real>::least_error;
  if (request.tolerance(size + ours.error) < finest * (size - ours.error))
    return room.is_weighted ? math::min(left, room.first_calls) : 0;
  // The engine halts for round-off on stairs. The original passes high ones only if its first nodes miss
  // them, but the error at a halt may also be that of kinks which were not reached. Under GSL a failure
  // aborts, so no guess is made there.
  constexpr Real high_stairs = 256;  // tolerances; its estimate of noise is at most about so much too low
  constexpr int lucky_rules = 64;
  if (room.is_shared && request.budget.halt == Status::round_off &&
      ours.error > high_stairs * request.tolerance(size))
    return math::min(left, room.first_calls + lucky_rules * room.points);
  return left;
}

/// Close to the limit that rounding sets, the original passes or fails by the luck of its own rounding, which
/// no other writing of it shares. There two methods that come within half the tolerance of each other, at
/// this `distance`, are better evidence.
template <class Real>
bool is_a_near_miss(const Goal<Real>& goal, const Result<Real>& ours, Real distance) {
  constexpr Real near = 4;  // tolerances; the engine's bound on rounding is mostly over so much too high
  const Real tolerance = goal.tolerance(math::abs(ours.value));
  return ours.status == Status::round_off && ours.error <= near * tolerance && 2 * distance <= tolerance;
}

/// The engine has failed on `request` with `ours`. `original(request)` runs the original's algorithm, on so
/// many `calls`. Its success stands if the engine's value bears it out, with an error that covers the
/// engine's doubt and so may be above the tolerance.
template <class Real, class Original>
Result<Real> second_opinion(const Request<Real>& request, Result<Real> ours, std::int64_t calls,
                            bool weighted, Original original) {
  Budget budget{calls};
  Ledger<Real> ledger;
  Request<Real> again = request.for_a_part(budget);
  again.ledger = &ledger;
  const Result<Real> theirs = original(again);
  request.budget.used += budget.used;
  const Real distance = math::abs(ours.value - theirs.value);
  // An error that is due to noise is only a likely one, so it is given some margin. Under a weight it is no
  // bound at all, since the weight may magnify a bias in f close to one point.
  if (theirs.converged() && (weighted || !(distance > 2 * ours.error + theirs.error))) {
    const Real doubt = distance + ours.error;
    ours = {theirs.value, math::isfinite(doubt) ? math::max(theirs.error, doubt) : theirs.error};
  } else if (is_a_near_miss(request, ours, distance)) {
    return {ours.value, ours.error};
  } else if (ours.status == Status::non_finite) {
    // The engine's value leaves out what is not finite. A caller who ignores the status relies on a NaN.
    ours.value = budget.halted() ? not_a_number<Real> : theirs.value;
  } else {
    return ours;
  }
  if (request.ledger != nullptr) {
    request.ledger->clear();
    for (const auto& entry : ledger.entries) {
      if (!request.ledger->entries.push(entry)) request.ledger->incomplete = true;
    }
  }
  return ours;
}

/// For a caller who takes any value. The engine has failed with `ours`, and `bisect(request)` may spend the
/// rest of the budget. Its value is taken if its error is the smaller one.
template <class Real, class Bisect>
Result<Real> bisected_further(const Request<Real>& request, const Result<Real>& ours, Bisect bisect) {
  if (ours.error <= 2 * least_pair_error<Real> * math::abs(ours.value)) return ours;
  Budget budget{request.budget.limit - request.budget.used};
  Ledger<Real> ledger;
  Request<Real> again = request.for_a_part(budget);
  again.ledger = &ledger;
  const Result<Real> theirs = bisect(again);
  request.budget.used += budget.used;
  if (ledger.entries.empty() || !math::isfinite(theirs.value) || !(theirs.error < ours.error)) return ours;
  if (ours.status == Status::divergent) {
    // Noise that grows towards an end can pass for a pole. But bisection leaves most of a pole's error in one
    // subinterval, and spreads that of noise over hundreds.
    constexpr Real few = 16;
    const auto stands_out = [&](const auto& entry) { return few * entry.error > theirs.error; };
    if (std::any_of(ledger.entries.begin(), ledger.entries.end(), stands_out)) return ours;
    return {theirs.value, theirs.error, 0, Status::round_off};
  }
  const Real distance = math::abs(ours.value - theirs.value);
  if (distance > 2 * ours.error + theirs.error) return ours;
  return {theirs.value, math::isfinite(ours.error) ? distance + ours.error : theirs.error, 0, ours.status};
}

}  // namespace quadrec::detail
