// QUADPACK's adaptive routines, each as a rule and a layout for the one loop.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/classic/bisection.hpp"
#include "quadrec/detail/classic/weighted_rules.hpp"
#include "quadrec/detail/support/sort.hpp"

namespace quadrec::detail {

/// The limits may come in either order. The request's ledger gets the subintervals, ascending.
template <class Real>
class ClassicRoutines {
 public:
  ClassicRoutines(const Sampler<Real, Real>& f, const Request<Real>& request) : f_(f), request_(request) {}

  /// QAG, or QAGS if it `extrapolates`. With break points it is QAGP, and with an infinite b QAGI.
  [[nodiscard]] Result<Real> plain(Real a, Real b, int points, bool extrapolates) const {
    if (math::isinf(b)) return half_line(a, b, points);
    const auto& inner = request_.break_points;
    SmallVector<Real, 32> breaks;
    if (!breaks.make_room(inner.size() + 2)) return refusal<Real, Real>(Status::out_of_memory);
    *breaks.extend(1) = a;
    *breaks.extend(1) = b;
    std::copy(inner.begin(), inner.end(), breaks.extend(inner.size()));
    sort_numbers(breaks.begin(), breaks.end());
    breaks.truncate(static_cast<std::size_t>(std::unique(breaks.begin(), breaks.end()) - breaks.begin()));
    const auto rule = [&](Real low, Real high) { return kronrod_pair(points, f_, low, high); };
    const int first_level = !extrapolates ? 0 : inner.empty() ? 2 : 1;
    return oriented(a, b, bisect({rule, first_level}, {breaks.begin(), breaks.size()}, request_));
  }

  /// QAG on a finite range, but as dogged as GSL's cquad: noise does not stop it before the budget does.
  [[nodiscard]] Result<Real> dogged(Real a, Real b) const {
    const auto rule = [&](Real low, Real high) { return kronrod_pair(points_at(0), f_, low, high); };
    return oriented(
        a, b,
        bisect({.rule = rule, .stalls = false}, std::array{math::min(a, b), math::max(a, b)}, request_));
  }

  /// QAWO, or QAWF if b is infinite. There only the absolute tolerance counts, and GSL's `forgives` the
  /// cycles
  /// that noise defeats, if their sum converges.
  [[nodiscard]] Result<Real> waves(Real a, Real b, const WaveWeight<Real>& weight,
                                   bool forgives = false) const {
    return math::isinf(b) ? sum_cycles(a, weight, forgives)
                          : oriented(a, b, finite_waves(a, b, weight, request_));
  }

  /// QAWS, for a < b.
  [[nodiscard]] Result<Real> end_powers(Real a, Real b, const EndPowers& powers) const {
    // A range far from zero has few numbers, so the weight is taken from distances. These are then exact.
    const Real origin = b - a < math::abs(a) / 2 ? a : 0;
    const PowersWeight<Real> weight{a - origin, b - origin, powers};
    const auto rule = [&](Real low, Real high) {
      return weight.rule([&](Real x) { return f_(origin + x); }, low, high);
    };
    const Result<Real> result =
        bisect({.rule = rule, .leeway = leeway}, std::array{weight.a, midpoint(weight.a, weight.b), weight.b},
               request_);
    if (request_.ledger != nullptr) {
      for (auto& entry : request_.ledger->entries)
        entry = {origin + entry.low, origin + entry.high, entry.value, entry.error};
    }
    return result;
  }

  /// QAWC.
  [[nodiscard]] Result<Real> principal_value(Real a, Real b, Real pole) const {
    const auto rule = [&](Real low, Real high) { return PoleWeight<Real>{pole}.rule(f_, low, high); };
    return oriented(a, b,
                    bisect({rule, 0, pole, leeway}, std::array{math::min(a, b), math::max(a, b)}, request_));
  }

 private:
  static constexpr Real leeway =
      2;  // by so much two orders of summation differ in their estimate of rounding

  static Result<Real> oriented(Real a, Real b, Result<Real> result) {
    if (b < a) result.value = -result.value;
    return result;
  }

  [[nodiscard]] QUADREC_NOINLINE Result<Real> bisect(const Scheme<Real>& scheme, std::span<const Real> breaks,
                                                     const Goal<Real>& goal) const {
    ClassicBisection<Real> loop(scheme, goal, f_.budget());
    const Result<Real> result = loop.run(breaks);
    if (Ledger<Real>* ledger = goal.ledger) {
      ledger->clear();
      Real extrapolated = result.value;
      for (const auto& part : loop.subintervals()) {
        extrapolated -= part.value;
        if (!ledger->entries.push({part.low, part.high, part.value, part.error})) ledger->incomplete = true;
      }
      ledger->add_to_worst(extrapolated);
    }
    return result;
  }

  [[nodiscard]] Result<Real> half_line(Real a, Real b, int points) const {
    const auto mapped = mapped_to_unit_range(f_, a, b);
    const auto rule = [&](Real from, Real to) { return kronrod_pair(points, mapped, from, to); };
    const Result<Real> result = bisect({rule, 2}, std::array<Real, 2>{0, 1}, request_);
    if (request_.ledger != nullptr) {
      for (auto& entry : request_.ledger->entries) {
        const Real far = on_half_line(a, b, entry.low), near = on_half_line(a, b, entry.high);
        entry = {math::min(near, far), math::max(near, far), entry.value, entry.error};
      }
    }
    return oriented(a, b, result);
  }

  // Only subintervals that the Kronrod pair serves are extrapolated.
  [[nodiscard]] Result<Real> finite_waves(Real a, Real b, const WaveWeight<Real>& weight,
                                          const Goal<Real>& goal) const {
    const auto rule = [&](Real low, Real high) { return weight.rule(f_, low, high); };
    int first_level = 2;
    for (Real omega = weight.omega / 2; !is_a_slow_wave(omega, a, b) && first_level < digits<Real>;
         omega /= 2)
      ++first_level;
    return bisect({.rule = rule, .first_level = first_level, .leeway = leeway},
                  std::array{math::min(a, b), math::max(a, b)}, goal);
  }

  // A cycle is an odd number of half periods, so that the integrals alternate if f falls steadily.
  [[nodiscard]] Result<Real> sum_cycles(Real a, const WaveWeight<Real>& weight, bool forgives) const {
    constexpr Real shrinking = Real(0.9);  // of each cycle's tolerance, so that they add up to the whole
    constexpr Real rest_over_last = 50;    // QUADPACK's bound on all that follows a cycle
    constexpr Real most_forgiven =
        1024;  // tolerances; the rule's estimate of noise is far too high, but not more
    constexpr int fewest_to_bound_the_rest = 6, most_cycles = 1000;
    const Real speed = math::abs(weight.omega);
    const Real length = (2 * math::floor(speed) + 1) * pi<Real> / speed;
    const Real tolerance = request_.abs_tol;
    Goal<Real> goal{.abs_tol = (1 - shrinking) * tolerance, .rel_tol = 0};
    EpsilonTable<Real> table;
    Result<Real> sum;
    for (int cycles = 1; cycles <= most_cycles; ++cycles, goal.abs_tol *= shrinking) {
      const Real from = std::exchange(a, a + length);
      const Result<Real> cycle = finite_waves(from, a, weight, goal);
      if (f_.budget().halted()) break;
      sum = {sum.value + cycle.value, sum.error + cycle.error, cycle.evaluations, cycle.status};
      // A cycle may miss its own small share of the tolerance, if the sum does not miss the whole.
      const bool is_noisy = cycle.status == Status::round_off;
      if (is_noisy ? !(sum.error <= (forgives ? most_forgiven : 1) * tolerance) : !cycle.converged())
        return sum;
      if (is_noisy) goal.abs_tol = math::max(goal.abs_tol, (1 - shrinking) * cycle.error);
      const Real error = sum.error + rest_over_last * math::abs(cycle.value);
      if (error <= tolerance && cycles >= fewest_to_bound_the_rest)
        return {sum.value, error, sum.evaluations};
      const Approximation<Real> limit = table.push(sum.value);
      if (limit.error <= tolerance) return {limit.value, limit.error + sum.error, sum.evaluations};
    }
    sum.status = Status::budget_spent;
    return sum;
  }

  Sampler<Real, Real> f_;
  const Request<Real>& request_;
};

}  // namespace quadrec::detail
