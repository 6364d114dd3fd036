// The definitions for solve.hpp.
#pragma once

#include <algorithm>

#include "linkage.hpp"
#include "quadpack/solve.hpp"
#include "quadrec/detail/engine/first_rule.hpp"
#include "quadrec/detail/poles/principal_values.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"
#include "quiet_floating_point.hpp"

namespace quadrec::quadpack {

namespace math = detail::math;

template <class Real>
struct Integrand {
  Callback<Real> f;
  bool folded;

  Real operator()(Real x) const {
    const Real y = f(x);
    return folded ? y + f(-x) : y;
  }

  QUADREC_INLINE void operator()(const Real* x, Real* y, int count) const {
    if (folded) {
      for (int i = 0; i < count; ++i) y[i] = (*this)(x[i]);
    } else if (auto* const function = f.by_reference) {
      for (; count > 0; --count) {
        Real copy = *x++;
        *y++ = function(&copy);
      }
    } else {
      for (const Callback<Real> here = f; count > 0; --count) *y++ = here.with_data(*x++, here.data);
    }
  }
};

template <class Real>
Result<Real> weigh(const Problem<Real>& p, const detail::Sampler<Real, Real>& sampler,
                   const detail::Request<Real>& request) {
  Result<Real> result;
  if (p.weight == Weight::powers) return detail::integrate_end_powers(sampler, p.powers, p.a, p.b, request);
  if (p.weight == Weight::pole) {
    detail::principal_values<Real, Real>(sampler, p.a, p.b, {&p.parameter, 1}, request, {&result, 1});
    return result;
  }
  const bool sine = p.weight == Weight::sine;
  detail::Outcome<detail::Phasor<Real>, Real> r;
  detail::fourier_transforms<Real, Real>(sampler, sine ? detail::Harmonic::sine : detail::Harmonic::cosine,
                                         {&p.parameter, 1}, p.a, p.b, request, {&r, 1});
  return {sine ? r.value.sine : r.value.cosine, r.error, r.evaluations, r.status, r.where};
}

template <class Real>
Result<Real> after_first_rule(const Problem<Real>& p, Integrand<Real>& f,
                              const detail::Request<Real>& request) {
  detail::Budget& budget = request.budget;
  detail::FirstRule<Real> rule(p.first_rule, f, p.a, p.b);
  budget.used = p.first_rule;
  const bool settled = rule.settles(request.abs_tol, request.rel_tol);
  const Result<Real> first{rule.sums().value, rule.sums().error, 0,
                           settled ? Status::converged : Status::budget_spent};
  if (settled || budget.limit - budget.used < detail::points_at(0)) return first;
  const Result<Real> result =
      detail::run_engine<Real, Real>({f, budget}, p.a, p.b, {}, request, {.opening = rule.opening()});
  const bool first_is_better =
      first.error < result.error && math::abs(first.value - result.value) <= first.error;
  if (result.status != Status::budget_spent || !first_is_better) return result;
  request.ledger->clear();
  return first;
}

template <class Real>
Result<Real> run(const Problem<Real>& p, Solution<Real>& solution) {
  Integrand<Real> f{p.f, p.folded};
  const int per_sample = p.folded ? 2 : 1;
  detail::Budget budget{p.calls / per_sample};
  const detail::Request<Real> request{{.abs_tol = math::max(p.abs_tol, Real(0)),
                                       .rel_tol = math::max(p.rel_tol, Real(0)),
                                       .search_calls = 0,
                                       .policy = {.explore = p.guards_the_limits, .minds_rounding = false},
                                       .ledger = &solution.ledger},
                                      budget,
                                      p.points};
  Result<Real> result;
  if (p.first_rule > 0) {
    result = after_first_rule(p, f, request);
  } else if (p.weight != Weight::none && !(p.weight == Weight::cosine && p.parameter == 0)) {
    result = weigh<Real>(p, {f, budget}, request);
  } else if (p.l1_tol > 0) {
    detail::Goal<Real> goal = request;
    goal.l1_tol = p.l1_tol;
    result = detail::run_engine<Real, Real>({f, budget}, p.a, p.b, {}, goal);
  } else {
    result = detail::integrate_points<Real, Real>(f, p.a, p.b, request);
  }
  solution.calls = budget.used * per_sample;
  // The engine also calls an integral that cancels to rounding a success.
  if (result.converged() && p.l1_tol == 0 &&
      result.error > math::max(request.abs_tol, request.rel_tol * math::abs(result.value)))
    result.status = Status::round_off;
  return result;
}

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
    case Status::invalid_argument:
      return invalid;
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
void arrange(const Problem<Real>& p, std::int64_t limit, Solution<Real>& solution) {
  using Entry = typename detail::Ledger<Real>::Entry;
  auto& entries = solution.ledger.entries;
  if (entries.size() < 2 || solution.ledger.incomplete) {
    entries.truncate(0);
    *entries.extend(1) = p.b < p.a && p.lists_ascend ? Entry{p.b, p.a, -solution.value, solution.error}
                                                     : Entry{p.a, p.b, solution.value, solution.error};
    return;
  }
  std::sort(entries.begin(), entries.end(), [](const Entry& x, const Entry& y) {
    return x.low < y.low || (x.low == y.low && x.high < y.high);
  });
  const std::size_t group =
      (entries.size() - 1) / static_cast<std::size_t>(math::max<std::int64_t>(limit, 1)) + 1;
  std::size_t kept = 0;
  for (std::size_t i = 0, members = group; i < entries.size(); ++i) {
    const Entry next = entries[i];
    const bool has_no_width = next.low == next.high && kept > 0;
    if (members < group || has_no_width) {
      Entry& last = entries[kept - 1];
      last = {last.low, next.high, last.value + next.value, last.error + next.error};
      members += has_no_width ? 0 : 1;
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
  solution.non_finite = result.status == Status::non_finite;
  solution.diverges = result.status == Status::divergent;
  if (solution.code == invalid) return;
  solution.value = result.value;
  solution.error = bounded(result.error);
  arrange(problem, limit, solution);
}

template <class Real>
void climb(const Problem<Real>& p, Solution<Real>& solution) {
  const binding::QuietFloatingPoint quiet;
  const auto counted = [&](Real x) { return ++solution.calls, p.f(x); };
  const auto sums = detail::climb_nested_rules(counted, p.a, p.b, p.abs_tol, p.rel_tol);
  solution.value = sums.value;
  solution.error = bounded(sums.error);
  solution.code = sums.error <= math::max(p.abs_tol, p.rel_tol * math::abs(sums.value)) ? done : out_of_room;
}

}  // namespace quadrec::quadpack
