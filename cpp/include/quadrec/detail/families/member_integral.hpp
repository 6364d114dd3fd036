// One member of a family by its tailored rule, with an error estimate, and by the engine where that fails.
#pragma once

#include <array>
#include <span>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/families/stored_rule.hpp"

namespace quadrec::detail {

/// Where the integral changes sign inside the box, no rule meets a relative tolerance. A member that cancels
/// to less than this share of its L1 norm is held to the tolerance of that share.
inline constexpr double deepest_cancellation = 0x1p-16;

/// What a tailored rule is held to, on a member of this size.
inline double tolerance_of_member(const Goal<double>& goal, double size, double l1_norm) {
  constexpr double rounding =
      128 * epsilon<double>;  // so that a sixteenth of it is still above that of a sum
  return math::max(goal.tolerance(math::max(size, deepest_cancellation * l1_norm)),
                   math::min(rounding * l1_norm, goal.tolerance(l1_norm)));
}

/// A rule and its null rules, applied to one member.
template <class Value>
struct RuleSums {
  Value value{};
  double l1_norm = 0;  ///< the sum of the magnitudes of its terms
  std::array<Value, null_rule_count> nulls{};

  QUADREC_INLINE void add(double weight, const double* null_weights, const Value& y) {
    value += weight * y;
    l1_norm += math::abs(weight) * sum_of_magnitudes(y);
    QUADREC_UNROLL(3)
    for (std::size_t k = 0; k < null_rule_count; ++k) nulls[k] += null_weights[k] * y;
  }

  [[nodiscard]] double null_norm() const {
    double most = 0;
    for (const Value& null : nulls) most = math::max(most, norm(null));
    return most;
  }
};

inline bool is_in_the_box(const StoredRule& rule, std::span<const double> p) {
  for (std::size_t k = 0; k < p.size(); ++k) {
    if (!(rule.lower()[k] <= p[k] && p[k] <= rule.upper()[k])) return false;
  }
  return true;
}

/// `f(x)` is the member at p. The budget is fresh, and has the limit of the making.
template <class Value, class Member>
Result<Value, double> integrate_member(const StoredRule& rule, Member f, std::span<const double> p,
                                       Budget& budget) {
  if (rule.lower().empty()) return refusal<Value, double>(Status::invalid_argument);
  if (p.size() != rule.lower().size()) return refusal<Value, double>(Status::length_mismatch);
  const Request<double> request = request_from<double>(rule, budget, rule.break_points());
  const std::span<const double> nodes = rule.nodes();
  if (!nodes.empty() && is_in_the_box(rule, p) && budget.spend(static_cast<int>(nodes.size()))) {
    const double* weights = rule.weights().data();
    const double* null_weights = rule.null_rules().data();
    RuleSums<Value> sums;
    for (std::size_t i = 0; i < nodes.size(); ++i)
      sums.add(weights[i], null_weights + null_rule_count * i, f(nodes[i]));
    const double size = norm(sums.value);
    const double error = sums.null_norm() +
                         rule.bound.of_tolerance * tolerance_of_member(request, size, sums.l1_norm) +
                         (rule.bound.of_l1_norm + rounding_floor<double>)*sums.l1_norm;
    // Zeros at a few nodes say nothing of the rest, and a sum that underflows has lost its digits.
    if (sums.l1_norm >= may_underflow<double> && request.is_met(size, error, sums.l1_norm) &&
        !budget.halted())
      return {sums.value, error, budget.used};
  }
  PointByPoint<double, Value, Member> batch{f};
  return run_engine(Sampler<double, Value>(batch, budget), rule.a, rule.b, request.break_points, request);
}

}  // namespace quadrec::detail
