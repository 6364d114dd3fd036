// Checks and orders the arguments for the engine. Every language's `integrate` comes through here.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "quadrec/detail/engine.hpp"

namespace quadrec::detail {

template <class Value, class Real>
Result<Value, Real> refusal(Status status, Real where = not_a_number<Real>) {
  return {filled_with<Value>(not_a_number<Real>), infinity<Real>, 0, status, where};
}

struct IgnoreMesh {
  template <class Mesh>
  void operator()(const Mesh& /*mesh*/) const {}
};

template <class Real>
bool valid(const Goal<Real>& goal, const Budget& budget) {
  return goal.abs_tol >= 0 && goal.rel_tol >= 0 && budget.limit >= 0;
}

/// Break points may come in any order; those outside the range are ignored. `inspect` sees the final mesh.
template <class Real, class Value, class Inspect = IgnoreMesh>
Result<Value, Real> integrate_sampler(const Sampler<Real, Value>& sampler, Real a, Real b,
                                      std::span<const Real> break_points, const Goal<Real>& goal,
                                      Inspect inspect = {}) {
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

  Engine<Real, Value> engine(sampler, {fences.begin(), fences.size()}, goal);
  Result<Value, Real> result = engine.run();
  inspect(engine.mesh());
  result.evaluations = sampler.budget().used;
  if (b < a) result.value = Value{} - result.value;
  return result;
}

}  // namespace quadrec::detail
