// The definitions for solve.hpp: from a result to QUADPACK's code and lists.
#pragma once

#include <algorithm>
#include <utility>

#include "quadpack/opinions.hpp"
#include "quiet_floating_point.hpp"

namespace quadrec::quadpack {

inline Code code_of(Status status, bool pinched) {
  switch (status) {
    case Status::converged:
    case Status::only_zeros:
      return done;
    case Status::budget_spent:
    case Status::out_of_memory:
      return out_of_room;
    case Status::round_off:
      return pinched ? bad_point : rounding;
    case Status::divergent:
      return pinched ? bad_point : divergent;
    case Status::jump_at_pole:
      return bad_point;
    default:
      return rounding;
  }
}

/// A caller with traps on could not even compare or print an infinity.
template <class Real>
Real bounded(Real error) {
  return math::isfinite(error) ? error : detail::largest<Real>;
}

template <class Real>
QUADREC_NOINLINE void arrange(const Problem<Real>& p, std::int64_t limit, Solution<Real>& solution) {
  using Entry = typename detail::Ledger<Real>::Entry;
  auto& entries = solution.ledger.entries;
  const auto has_no_width = [](const Entry& x) { return x.low == x.high; };
  // Only pieces that are to be merged need be neighbours.
  if (std::cmp_greater(entries.size(), limit) || std::any_of(entries.begin(), entries.end(), has_no_width)) {
    std::sort(entries.begin(), entries.end(), [](const Entry& x, const Entry& y) {
      return x.low < y.low || (x.low == y.low && x.high < y.high);
    });
  }
  const std::size_t group =
      (entries.size() - 1) / static_cast<std::size_t>(math::max<std::int64_t>(limit, 1)) + 1;
  std::size_t kept = 0;
  for (std::size_t i = 0, members = group; i < entries.size(); ++i) {
    const Entry next = entries[i];
    const bool is_empty = has_no_width(next) && kept > 0;
    if (members < group || is_empty) {
      Entry& last = entries[kept - 1];
      last = {last.low, next.high, last.value + next.value, last.error + next.error};
      members += is_empty ? 0 : 1;
    } else {
      entries[kept++] = next;
      members = 1;
    }
  }
  entries.truncate(kept);
  for (Entry& entry : entries) {
    entry.error = bounded(entry.error);
    if (p.b < p.a && !p.lists_ascend) entry = {entry.high, entry.low, -entry.value, entry.error};
  }
  std::sort(entries.begin(), entries.end(), [](const Entry& x, const Entry& y) { return x.error > y.error; });
}

template <class Real>
void solve(const Problem<Real>& problem, std::int64_t limit, Solution<Real>& solution) {
  const binding::QuietFloatingPoint quiet;
  const Result<Real> result = run(problem, solution);
  solution.code = code_of(result.status, solution.ledger.pinched);
  // The drivers have made the original's checks, so the engine refuses only what is not finite.
  solution.non_finite = result.status == Status::non_finite || result.status == Status::invalid_argument;
  solution.diverges = result.status == Status::divergent;
  solution.value = result.value;
  solution.error = bounded(result.error);
  auto& entries = solution.ledger.entries;
  if (entries.size() > 1 && !solution.ledger.incomplete) return arrange(problem, limit, solution);
  const bool turned = problem.b < problem.a && problem.lists_ascend;
  entries.truncate(0);
  *entries.extend(1) = {turned ? problem.b : problem.a, turned ? problem.a : problem.b,
                        turned ? -solution.value : solution.value, solution.error};
}

template <class Real>
void climb(const Problem<Real>& p, Solution<Real>& solution) {
  const binding::QuietFloatingPoint quiet;
  const auto counted = [&](Real x) { return ++solution.calls, p.f(x); };
  const auto sums = detail::climb_nested_rules(counted, p.a, p.b, p.abs_tol, p.rel_tol);
  solution.value = sums.value;
  solution.error = bounded(sums.error);
  solution.non_finite = !math::isfinite(sums.value);
  solution.code = sums.error <= math::max(p.abs_tol, p.rel_tol * math::abs(sums.value)) ? done : out_of_room;
}

}  // namespace quadrec::quadpack
