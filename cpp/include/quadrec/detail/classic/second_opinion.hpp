// A program that has left QUADPACK must gain no failure. So where the engine fails, the original's algorithm
// is asked too. These are the rules for when to ask, and for what to make of its answer.
#pragma once

#include "quadrec/detail/classic/epsilon_table.hpp"
#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

/// The calls that the two opinions may take.
struct Room {
  std::int64_t calls;        ///< the original's worst case
  std::int64_t first_calls;  ///< the original's before its first bisection
  int points;                ///< of its rule
  bool is_shared;            ///< or else each opinion has `calls` to itself
  bool is_weighted;

  /// Whether there is too little to share, so that only the original's algorithm is sure of its success.
  [[nodiscard]] bool is_for_one() const {
    constexpr int fewest_rules = 6;  // the engine seldom needs fewer where one rule will not do
    return is_shared && calls < 2 * first_calls + fewest_rules * points;
  }

  /// The engine takes about two thirds of the original's calls, so with that share it finishes what the
  /// original could. Under a weight the worst case counts 25 calls for each rule, and most take 15: the rest
  /// is spare.
  [[nodiscard]] std::int64_t for_the_engine() const {
    if (!is_shared || is_for_one()) return calls;
    return is_weighted ? calls * 2 / 5 : calls * 2 / 3;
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
  // them.
  constexpr Real high_stairs = 256;  // tolerances; its estimate of noise is at most about so much too low
  constexpr int lucky_rules = 64;
  if (request.budget.halt == Status::round_off && ours.error > high_stairs * request.tolerance(size))
    return math::min(left, room.first_calls + lucky_rules * room.points);
  return left;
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

}  // namespace quadrec::detail
