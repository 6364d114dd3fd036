// Every language's `integrate` comes through here.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <type_traits>

#include "quadrec/detail/engine/run.hpp"

namespace quadrec::detail {

template <class Real, class Value>
QUADREC_NOINLINE void estimate_first_panel(Panel<Real, Value>& panel, const Value* f) {
  estimate<0, true>(panel, Map<Real>(panel.near.x, panel.far.x), f, f);
}

// Its tables and its unrolled sums are most of what a user of the compiled engine would wait for.
#if defined(QUADREC_COMPILED) && !defined(QUADREC_IN_LIBRARY)
extern template void estimate_first_panel(Panel<double, double>&, const double*);
constexpr bool estimate_is_compiled = true;
#else
constexpr bool estimate_is_compiled = false;
#endif

/// Serves the options that watch a run. False if the caller then asks to stop.
template <class Real, class Value>
QUADREC_NOINLINE bool show_first_panel(const Request<Real>& request, const Panel<Real, Value>& panel,
                                       const Value& value) {
  if (request.budget.halted() || !math::isfinite(norm(value) + panel.error)) return true;
  if (request.ledger != nullptr) {
    request.ledger->clear();
    *request.ledger->entries.extend(1) = {panel.low(), panel.high(), first_part(panel.value), panel.error,
                                          points_at(0)};
  }
  request.report(as_one_number(value), panel.error);
  return !request.budget.halted();
}

/// Most integrals need only one panel, so that one is tried here, with the integrand inlined and nothing
/// else set up. It is the answer only if the engine would add nothing to it, so that is merely a short cut.
template <class Value, class Real, class Batch>
QUADREC_INLINE inline Result<Value, Real> integrate_points(Batch& batch, Real a, Real b,
                                                           const Request<Real>& request,
                                                           Extras<Real, Value> extras = {}) {
  constexpr int most_calls = points_at(0) + 2;
  Budget& budget = request.budget;
  const int cost = request.policy.explore ? most_calls : points_at(0);
  const Real low = math::min(a, b);
  const Real high = math::max(a, b);
  const bool one_panel = request.break_points.empty() && request.resolution == 0 && request.batch_size == 0 &&
                         !math::isnan(b) && Layout<RunContext<Real, Value>>::is_ordinary(low, high, 1) &&
                         !too_narrow_to_split(a, b);
  if (!(one_panel && request.abs_tol >= 0 && request.rel_tol >= 0 && budget.limit - budget.used >= cost)) {
    return run_engine(Sampler<Real, Value>(batch, budget), a, b, request.break_points, request, extras);
  }
  const Boundary boundary = request.policy.explore ? Boundary::guarded : Boundary::unguarded;
  std::array<Value, most_calls> f;
  Panel<Real, Value> panel({low, {}, boundary}, {high, {}, boundary});
  panel.samples = f.data();
  const Map<Real> map(low, high);
  budget.used += cost;
  sample_first_level(panel, map, f.data(), batch);
  if constexpr (estimate_is_compiled && std::is_same_v<Value, double>) {
    estimate_first_panel(panel, f.data());
  } else {
    estimate<0, true>(panel, map, f.data(), f.data());
  }
  const Real size = norm(panel.value);
  const Real tolerance = request.tolerance(size);
  const bool is_done = panel.l1_norm == 0
                           ? !request.policy.explore
                           : may_underflow<Real> <= panel.l1_norm && panel.l1_norm <= largest<Real> &&
                                 panel.error <= tolerance && is_beyond_suspicion(panel, tolerance);
  const Value value = b < a ? Value{} - panel.value : panel.value;
  if ((request.progress != nullptr || request.ledger != nullptr) && !show_first_panel(request, panel, value))
    return {value, panel.error, budget.used, Status::stopped, panel.middle()};
  if (is_done && !budget.halted() && request.trace == nullptr) return {value, panel.error, budget.used};
  extras.opening.panel = &panel;
  return run_engine(Sampler<Real, Value>(batch, budget), a, b, {}, request, extras);
}

}  // namespace quadrec::detail
