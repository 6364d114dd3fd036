// How a relinked driver starts on a plain integral: with the original's first rule, or from an earlier mesh.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "quadrec/detail/engine/first_rule.hpp"
#include "quadrec/detail/engine/warm_start.hpp"

namespace quadrec::detail {

/// The original samples a half line on the scale of 1. With a unit further from that than this factor, the
/// engine missed more of the narrow peaks that the original finds.
inline constexpr int unit_leeway = 4;

/// The scale on which the engine lays out a half line from `limit`: that of the mass which the first rule
/// saw.
template <class Real>
Real unit_for_half_line(const FirstRule<Real>& rule, Real limit, Real abs_tol) {
  const Real mass = rule.sums().l1_norm;
  if (!(0 < mass && mass < infinity<Real>)) return 1;
  // The original hardly looks into a tail below the tolerance, so that may take its limit's scale.
  const Real longest = math::max(Real(unit_leeway), mass < abs_tol ? math::abs(limit) : 0);
  return math::clamp(2 * rule.median_distance(), Real(1) / unit_leeway, longest);
}

/// From the limit of a half line. The original's bisections pass through here even where f has died, and meet
/// a second peak. With its first nodes at 14, 38 and 233, these leave gaps of a factor 1.5 at most.
inline constexpr std::array far_distances{19, 27, 54, 76, 108, 156};

/// The rule of so many points, perhaps its first bisection, and then the engine. `f` takes
/// arrays, and the budget must cover the rule.
template <class Real, class Function>
QUADREC_NOINLINE Result<Real> from_kronrod_rule(int points, Function& f, Real a, Real b,
                                                const Request<Real>& request, Extras<Real, Real> extras) {
  Budget& budget = request.budget;
  // Not a copy of f, which may have samples to hand over once.
  const auto sample = [&f](const Real* x, Real* y, int count) QUADREC_INLINE_LAMBDA { f(x, y, count); };
  FirstRule<Real> rule(points, sample, a, b);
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
  Goal<Real> goal = request;
  std::array<Real, far_distances.size()> far_places;
  if (math::isinf(b) && !Layout<RunContext<Real, Real>>::passes_zero_far_out(a, b, 1)) {
    goal.unit = unit_for_half_line(rule, a, request.abs_tol);
    if (rule.dies_early()) {
      for (std::size_t i = 0; i < far_places.size(); ++i)
        far_places[i] = a + math::copysign(static_cast<Real>(far_distances[i]), b);
      goal.hints = far_places;
    }
  }
  const Result<Real> result = run_engine<Real, Real>({f, budget}, a, b, {}, goal, extras);
  const bool first_is_better =
      first.error < result.error && math::abs(first.value - result.value) <= first.error;
  if (result.status != Status::budget_spent || !first_is_better) return result;
  if (request.ledger != nullptr) request.ledger->clear();
  return first;
}

/// Whether these 21 ascending samples are rough, though by too little to matter. That may be the foot of a
/// peak between them. The original then bisects whatever the tolerance, where the engine might be content
/// with one panel.
template <class Real>
QUADREC_NOINLINE bool hints_at_a_hidden_peak(const Real* samples, Real a, Real b, Real abs_tol,
                                             Real rel_tol) {
  const PairSums<Real> sums = pair_sums(points_at(0), samples, b / 2 - a / 2);
  return !sums.is_resolved() && sums.difference <= math::max(abs_tol, rel_tol * math::abs(sums.value));
}

/// Whether the final pieces close in on a break point from one side only, and find a mass that matters. A
/// Fermi edge there shows on the side where f is nearly zero, and hides in the rounding of the other. The
/// original misses both halves, which cancel.
template <class Real>
bool has_a_one_sided_layer(const Ledger<Real>& ledger, std::span<const Real> points, Real tolerance) {
  constexpr Real lopsided = 64;  // an approach to an end begins with a piece 256 times shorter
  // With no more pieces than segments, nothing has closed in.
  if (ledger.entries.size() <= points.size() + 1) return false;
  SmallVector<typename Ledger<Real>::Entry, 32> pieces;
  for (const auto& entry : ledger.entries) {
    if (entry.low < entry.high && !pieces.push(entry)) return false;
  }
  std::sort(pieces.begin(), pieces.end(), [](const auto& x, const auto& y) { return x.low < y.low; });
  return std::any_of(points.begin(), points.end(), [&](Real point) {
    const auto* above =
        std::partition_point(pieces.begin(), pieces.end(), [=](const auto& x) { return x.low < point; });
    if (above == pieces.begin() || above == pieces.end()) return false;
    const Real reach = math::max(above->high - point, point - (above - 1)->low) / lopsided;
    Real mass = 0;
    for (const auto* x = above; x != pieces.end() && x->high - point < reach; ++x)
      mass += math::abs(x->value);
    for (const auto* x = above; x != pieces.begin() && point - (x - 1)->low < reach; --x)
      mass += math::abs((x - 1)->value);
    return 2 * mass > tolerance;
  });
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
