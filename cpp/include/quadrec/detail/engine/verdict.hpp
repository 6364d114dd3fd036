// From the final mesh to the result and its status.
#pragma once

#include <algorithm>

#include "quadrec/detail/audit/non_finite.hpp"
#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

template <class Real, class Value>
QUADREC_COLD const AnyPiece<Real, Value>& most_to_blame(const Mesh<Real, Value>& mesh) {
  const auto blame = [](const AnyPiece<Real, Value>& piece) {
    return piece->weighed_error() + piece->importance * piece->noise;
  };
  const auto* worst = &*mesh.pieces().begin();
  for (const auto& piece : mesh.pieces()) {
    if (blame(*worst) < blame(piece) || (piece->settled && math::isinf(piece->error))) worst = &piece;
  }
  return *worst;
}

template <class Context, class Real, class Value>
bool saw_only_zeros(const Context& context, const Mesh<Real, Value>& mesh) {
  return mesh.totals().l1_norm == 0 && mesh.totals().error() == 0 && !context.sampler.halted();
}

/// Below the normal numbers, each sample and each sum is rounded to a multiple of the tiniest.
template <class Real, class Value>
QUADREC_COLD Real lost_to_underflow(const Mesh<Real, Value>& mesh) {
  Real units = 0;
  for (const auto& piece : mesh.pieces()) {
    const auto* panel = piece.panel();
    if (panel != nullptr && panel->variation + panel->l1_norm > 0)
      units += 1 + points_at(0) * math::abs(panel->infinite() ? panel->unit : piece->width());
  }
  return units * tiniest<Real>;
}

template <class Context, class Real, class Value>
Outcome<Value, Real> verdict(Context& context, const Mesh<Real, Value>& mesh, Real tolerance) {
  const Budget& budget = context.sampler.budget();
  const auto& totals = mesh.totals();
  Outcome<Value, Real> result{{totals.value, totals.error()}, totals.l1_norm};
  const bool has_non_finite =
      !context.non_finite_ends.empty() && math::isfinite(result.error) && !budget.halted();
  const auto harmful =
      has_non_finite ? NonFiniteJudge<Context>(context, mesh, context.breaks).harmful_point() : std::nullopt;
  if (harmful && !budget.halted())
    return {{totals.value, infinity<Real>, 0, Status::non_finite, *harmful}, totals.l1_norm};
  if (!is_finite(totals.value))
    return {{totals.value, infinity<Real>, 0, Status::non_finite}, totals.l1_norm};
  if (totals.l1_norm < may_underflow<Real> && context.policy.minds_rounding)
    result.error += lost_to_underflow(mesh);
  // Under a weight, it is the weighted integrals that may cancel, and the caller judges those.
  const bool met = is_success(norm(totals.value), result.error, tolerance,
                              context.policy.under_a_weight ? 0 : totals.l1_norm);
  if (saw_only_zeros(context, mesh)) {
    if (context.policy.explore) result.status = Status::only_zeros;
  } else if (met && !budget.halted()) {
    result.error = math::max(result.error, math::min(context.unchecked, tolerance));
  } else {
    const auto& worst = most_to_blame(mesh);
    result.status = budget.halted() ? budget.halt : worst->trouble;
    result.where = worst.location();
  }
  return result;
}

/// For a budget that did not even cover the first pieces. What is left of it goes on a midpoint rule.
template <class Context, class Real, class Value>
QUADREC_COLD Outcome<Value, Real> unfinished(Context& context, const Mesh<Real, Value>& mesh) {
  Budget& budget = context.sampler.budget();
  Outcome<Value, Real> result{{mesh.totals().value, infinity<Real>, 0, budget.halt}, mesh.totals().l1_norm};
  const Real low = context.breaks.front();
  const Real high = context.breaks.back();
  const auto spare = static_cast<int>(math::min<std::int64_t>(budget.limit - budget.used, points_at(0)));
  if (result.status != Status::budget_spent || context.breaks.size() > 2 || !math::isfinite(high - low) ||
      spare == 0)
    return result;
  const Real step = (high - low) / static_cast<Real>(spare);
  budget.halt = Status::converged;
  for (int i = 0; i < spare; ++i) {
    const Real x = low + (static_cast<Real>(i) + Real(0.5)) * step;
    if (strictly_between(x, low, high)) result.value += step * context.sampler(x);
  }
  budget.stop(Status::budget_spent);
  return result;
}

}  // namespace quadrec::detail
