// How a relinked driver starts on a plain integral: with the original's first rule, or from an earlier mesh.
#pragma once

#include "quadrec/detail/engine/first_rule.hpp"
#include "quadrec/detail/engine/warm_start.hpp"

namespace quadrec::detail {

/// The rule of so many points, perhaps its first bisection, and then the engine. `f` takes single points and
/// arrays, and the budget must cover the rule.
template <class Real, class Function>
QUADREC_NOINLINE Result<Real> from_kronrod_rule(int points, Function& f, Real a, Real b,
                                                const Request<Real>& request, Extras<Real, Real> extras) {
  Budget& budget = request.budget;
  FirstRule<Real> rule(points, f, a, b);
  budget.used += points;
  const bool settled = rule.settles(request.abs_tol, request.rel_tol);
  const Result<Real> first{rule.sums().value, rule.sums().error, 0,
                           settled ? Status::converged : Status::budget_spent};
  if (settled || budget.limit - budget.used < 2 * shortest_kronrod) return first;
  if (rule.halves_are_promising(request.tolerance(math::abs(first.value)))) {
    budget.used += 2 * points;
    if (const auto result = rule.by_halves(f, request)) return *result;
  }
  extras.opening = rule.opening();
  const Result<Real> result = run_engine<Real, Real>({f, budget}, a, b, {}, request, extras);
  const bool first_is_better =
      first.error < result.error && math::abs(first.value - result.value) <= first.error;
  if (result.status != Status::budget_spent || !first_is_better) return result;
  if (request.ledger != nullptr) request.ledger->clear();
  return first;
}

/// Whether the engine's own first rule serves for an original that begins with so many points, or with none.
constexpr bool starts_like_the_engine(int points) { return points == 0 || points == points_at(0); }

template <class Real, class Function>
QUADREC_INLINE inline Result<Real> start_cold(int points, Function& f, Real a, Real b,
                                              const Request<Real>& request,
                                              const Extras<Real, Real>& extras = {}) {
  return starts_like_the_engine(points) ? integrate_points<Real, Real>(f, a, b, request, extras)
                                        : from_kronrod_rule(points, f, a, b, request, extras);
}

/// Where the old mesh does not suit f, the engine falls back on its own first rule. That may miss a peak
/// which the original's sees, so such a run is not believed.
template <class Real, class Function>
QUADREC_NOINLINE Result<Real> start_warm(int points, Function& f, Real a, Real b,
                                         const Request<Real>& request, MeshMemory<Real>& memory) {
  WarmStart<Real, Real> start(memory, {});
  for (bool was_cold = false;;) {
    const Result<Real> result =
        start.run({f, request.budget}, a, b, request, [&](const Extras<Real, Real>& extras) {
          was_cold = true;
          if (request.ledger != nullptr) request.ledger->clear();
          return start_cold(points, f, a, b, request, extras);
        });
    if (was_cold || !result.converged() || memory.fitted || starts_like_the_engine(points)) return result;
    memory.count = 0;
  }
}

}  // namespace quadrec::detail
