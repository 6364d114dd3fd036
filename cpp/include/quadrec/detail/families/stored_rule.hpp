// A finished rule, as every language keeps it: one block of memory with no pointers in it, so that Fortran
// can hold a copy in an array of its own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <span>

#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

/// The null rules of a tailored rule. One alone vanishes by chance on too many members.
inline constexpr std::size_t null_rule_count = 3;

/// Gives a vector so many elements, all alike. False if memory runs out.
template <class T, std::size_t Inline>
[[nodiscard]] bool assign(SmallVector<T, Inline>& vector, std::size_t count, const T& element = {}) {
  vector.truncate(0);
  if (vector.extend(count) == nullptr) return false;
  std::fill(vector.begin(), vector.end(), element);
  return true;
}

/// The limits, and for a tailored rule the box of its parameters.
struct RuleDomain {
  double a = 0, b = 0;
  std::span<const double> lower{}, upper{};
};

/// The largest errors that a tailored rule made on the members that it was tried on.
struct ErrorBound {
  double of_tolerance = 0;  ///< as a share of a member's tolerance
  double of_l1_norm = 0;    ///< and on members that cancel down to their noise, as a share of the L1 norm
};

/// What the making of a rule yields. Only a tailored rule has the last three.
struct RuleParts {
  Result<double> result;
  std::span<const double> nodes{}, weights{};
  std::span<const double> null_rules{};  ///< their weights, node by node
  std::span<const double> worst_member{};
  ErrorBound bound{};
};

class StoredRule {
 public:
  /// To be given to std::free. Null if memory runs out.
  QUADREC_COLD static StoredRule* make(const RuleParts& parts, const RuleDomain& domain,
                                       const Request<double>& request) {
    const StoredRule head(parts, domain, request);
    void* block = std::malloc(head.bytes());
    if (block == nullptr) return nullptr;
    auto* rule = new (block) StoredRule(head);
    auto* next = reinterpret_cast<double*>(rule + 1);
    for (const auto& array :
         {parts.nodes, parts.weights, parts.null_rules, domain.lower, domain.upper, request.break_points})
      next = std::copy(array.begin(), array.end(), next);
    std::fill_n(next, domain.lower.size(), not_a_number<double>);
    std::copy(parts.worst_member.begin(), parts.worst_member.end(), next);
    return rule;
  }

  /// A rule with no nodes, for arguments that were turned down.
  QUADREC_COLD static StoredRule* refused(const Result<double>& result) {
    Budget none{0};
    return make({result}, {}, {{}, none, {}});
  }

  [[nodiscard]] std::span<const double> nodes() const {
    return {reinterpret_cast<const double*>(this + 1), size_};
  }
  [[nodiscard]] std::span<const double> weights() const { return after(nodes(), size_); }
  [[nodiscard]] std::span<const double> null_rules() const { return after(weights(), null_weights_); }
  [[nodiscard]] std::span<const double> lower() const { return after(null_rules(), parameters_); }
  [[nodiscard]] std::span<const double> upper() const { return after(lower(), parameters_); }
  [[nodiscard]] std::span<const double> break_points() const { return after(upper(), break_points_); }
  [[nodiscard]] std::span<const double> worst_member() const { return after(break_points(), parameters_); }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(StoredRule) +
           sizeof(double) * (2 * size_ + null_weights_ + 3 * parameters_ + break_points_);
  }

  Result<double> result;
  ErrorBound bound;
  double a, b;
  // The options of the making, under the names that request_from reads.
  double abs_tol, rel_tol, resolution;
  std::int64_t max_evaluations;
  bool explore;

 private:
  StoredRule(const RuleParts& parts, const RuleDomain& domain, const Request<double>& request)
      : result(parts.result),
        bound(parts.bound),
        a(domain.a),
        b(domain.b),
        abs_tol(request.abs_tol),
        rel_tol(request.rel_tol),
        resolution(request.resolution),
        max_evaluations(request.budget.limit),
        explore(request.policy.explore),
        size_(parts.nodes.size()),
        null_weights_(parts.null_rules.size()),
        parameters_(domain.lower.size()),
        break_points_(request.break_points.size()) {}

  static std::span<const double> after(std::span<const double> array, std::size_t count) {
    return {array.data() + array.size(), count};
  }

  std::size_t size_, null_weights_, parameters_, break_points_;
};

/// The bare sum of the weights times g at the nodes. NaN if the making left no rule.
template <class Value, class Function>
Value apply_stored(const StoredRule* rule, Function g) {
  if (rule == nullptr || (rule->nodes().empty() && !rule->result.converged()))
    return filled_with<Value>(not_a_number<double>);
  Value sum{};
  for (std::size_t i = 0; i < rule->nodes().size(); ++i) sum += rule->weights()[i] * g(rule->nodes()[i]);
  return sum;
}

}  // namespace quadrec::detail
