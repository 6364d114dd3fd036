// Checks and orders the arguments for the engine. Every language's `integrate` comes through here.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "quadrec/detail/engine/engine.hpp"

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#warning "quadrec::integrate relies on NaN and infinity: do not compile it with -ffast-math"
#endif

namespace quadrec::detail {

struct IgnoreMesh {
  template <class Mesh>
  void operator()(const Mesh& /*mesh*/) const {}
};

/// Break points may come in any order; those outside the range are ignored. `inspect` sees the final mesh.
template <class Real, class Value, class Inspect = IgnoreMesh>
[[gnu::noinline]] Outcome<Value, Real> run_engine(const Sampler<Real, Value>& sampler, Real a, Real b,
                                                  std::span<const Real> break_points, const Goal<Real>& goal,
                                                  Inspect inspect = {},
                                                  const FirstPanel<Real, Value>* first = nullptr,
                                                  const Lens<Real, Value>* lens = nullptr) {
  const auto is_nan = [](Real x) { return std::isnan(x); };
  if (is_nan(a) || is_nan(b) || !valid(goal, sampler.budget()) ||
      std::any_of(break_points.begin(), break_points.end(), is_nan)) {
    return refusal<Value, Real>(Status::invalid_argument);
  }
  if (a == b) return {};

  SmallVector<Real, 32> fences;
  if (!fences.make_room(break_points.size() + 2)) return refusal<Value, Real>(Status::out_of_memory);
  *fences.extend(1) = std::min(a, b);
  for (const Real x : break_points) {
    if (strictly_between(x, a, b)) *fences.extend(1) = x;
  }
  *fences.extend(1) = std::max(a, b);
  if (fences.size() > 3) {
    std::sort(fences.begin(), fences.end());
    fences.truncate(static_cast<std::size_t>(std::unique(fences.begin(), fences.end()) - fences.begin()));
  }

  Engine<Real, Value> engine(sampler, {fences.begin(), fences.size()}, goal, lens);
  Outcome<Value, Real> result{engine.run(first)};
  result.mass = engine.mesh().totals().mass;
  inspect(engine.mesh());
  result.evaluations = sampler.budget().used;
  if (b < a) result.value = Value{} - result.value;
  return result;
}

/// Most integrals need only one panel, so that one is tried here, with the integrand inlined and nothing
/// else set up. The engine goes on from it if need be.
template <class Value, class Real, class Batch>
[[gnu::always_inline]] inline Outcome<Value, Real> integrate_points(Batch& batch, Real a, Real b,
                                                                    const Request<Real>& request) {
  constexpr int most_calls = points_at(0) + 2;
  Budget& budget = request.budget;
  const int cost = request.explore ? most_calls : points_at(0);
  const Real low = std::min(a, b);
  const Real high = std::max(a, b);
  const bool one_panel = request.break_points.empty() && request.resolution == 0 && !std::isnan(b) &&
                         Layout<Workspace<Real, Value>>::is_ordinary(low, high, 1) &&
                         !too_narrow_to_split(a, b);
  if (!(one_panel && request.abs_tol >= 0 && request.rel_tol >= 0 && budget.limit - budget.used >= cost)) {
    return run_engine(Sampler<Real, Value>(batch, budget), a, b, request.break_points, request.goal());
  }
  FirstPanel<Real, Value> first;
  auto& panel = first.panel;
  panel.near = End<Real, Value>::open_at(low);
  panel.far = End<Real, Value>::open_at(high);
  if (!request.explore) panel.near.boundary = panel.far.boundary = Boundary::unguarded;
  std::array<Value, most_calls> f;
  const Map<Real> map(low, high, 0);
  budget.used += cost;
  sample_first_level(panel, map, f.data(), batch);
  estimate<0, true>(panel, map, f.data(), f.data());
  const bool resolved = panel.resolved() || panel.defect == Defect::rounding;
  if (resolved && panel.error <= std::max(request.abs_tol, request.rel_tol * norm(panel.value)) &&
      panel.mass > 0 && panel.mass <= largest<Real> && !budget.halted()) {
    return {{b < a ? Value{} - panel.value : panel.value, panel.error, budget.used}, panel.mass};
  }
  first.samples = f.data();
  return run_engine(Sampler<Real, Value>(batch, budget), a, b, {}, request.goal(), IgnoreMesh{}, &first);
}

}  // namespace quadrec::detail
