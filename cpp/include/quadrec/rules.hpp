// Fixed rules that are made for the caller's own integrands: one for a whole family, or the Gauss rule of a
// weight.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <cstdlib>
#include <memory>
#include <span>
#include <vector>

#include "quadrec/detail/families/gauss.hpp"
#include "quadrec/detail/families/tailoring.hpp"
#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/options.hpp"

namespace quadrec {

/// Nodes and weights, and how their making ended. A rule never changes, is cheap to copy, and can be used
/// from threads.
class FixedRule {
 public:
  /// An empty rule, whose status is `invalid_argument`.
  FixedRule() = default;

  /// For `gauss_rule` and `tailored_rule` to call.
  /// @param made the rule to take over. Null means that memory ran out.
  explicit FixedRule(detail::StoredRule* made)
      : stored_(made, [](detail::StoredRule* block) { std::free(block); }),
        if_empty_(Status::out_of_memory) {}

  /// @return the status and the calls of the making. Each maker says what the value and the error are.
  [[nodiscard]] Result<double> result() const {
    return stored_ ? stored_->result : detail::refusal<double, double>(if_empty_);
  }
  /// @return whether the making succeeded.
  [[nodiscard]] bool converged() const { return result().converged(); }
  /// @return how the making ended.
  [[nodiscard]] Status status() const { return result().status; }
  /// @return a sentence about `status()`, in static storage.
  [[nodiscard]] const char* message() const { return result().message(); }

  /// @return the number of nodes, which is zero if the making has left no rule.
  [[nodiscard]] std::size_t size() const { return nodes().size(); }
  /// @return the nodes, ascending. The view is valid as long as this rule, or a copy of it, lives.
  [[nodiscard]] std::span<const double> nodes() const { return stored_ ? stored_->nodes() : Numbers(); }
  /// @return the weight of each node, in a view that is valid as long.
  [[nodiscard]] std::span<const double> weights() const { return stored_ ? stored_->weights() : Numbers(); }

  /// Applies the bare rule, with no error estimate.
  /// @param g takes a `double`, and returns what an integrand may.
  /// @return the sum of each weight times g(node); NaN if the making has left no rule.
  template <class Function, class Types = detail::Types<std::invoke_result_t<Function&, double>, double>>
  [[nodiscard]] typename Types::Public apply(Function&& g) const {
    return Types::unpack(detail::apply_stored<typename Types::Value>(
        stored_.get(), [&g](double x) { return Types::pack(g(x)); }));
  }

 protected:
  using Numbers = std::span<const double>;
  [[nodiscard]] const detail::StoredRule* stored() const { return stored_.get(); }

 private:
  std::shared_ptr<const detail::StoredRule> stored_;
  Status if_empty_ = Status::invalid_argument;
};

namespace detail {
template <class Family>
using TypesOfFamily = Types<std::invoke_result_t<Family&, double, std::span<const double>>, double>;
}

/// A rule for the family f(x, p), with p in a box, as `tailored_rule` makes it. Threads may share it.
class TailoredRule : public FixedRule {
 public:
  using FixedRule::FixedRule;

  /// @return the parameters of the member that made the making fail, or else of the one that the rule served
  ///   worst. They are NaN if there is none.
  [[nodiscard]] std::span<const double> worst_member() const {
    return stored() != nullptr ? stored()->worst_member() : Numbers();
  }

  /// Integrates f(x, p) by the rule. Outside the box, when the error estimate is too large, or if the making
  /// failed, it calls `integrate`, with the options of the making but for `progress`.
  /// @param f the family that the rule was made for.
  /// @param p the parameters of one member.
  /// @return the integral, with the statuses of `integrate`. A p of the wrong length gives `length_mismatch`.
  template <class Family, class Types = detail::TypesOfFamily<Family>>
  Result<typename Types::Public, double> operator()(Family&& f, std::span<const double> p) const {
    using Value = typename Types::Value;
    if (stored() == nullptr) return Types::publish(detail::refusal<Value, double>(status()));
    detail::Budget budget{stored()->max_evaluations};
    return Types::publish(detail::integrate_member<Value>(
        *stored(), [&f, p](double x) { return Types::pack(f(x, p)); }, p, budget));
  }

  /// Integrates a member whose parameters are in braces, as in `rule(f, {1.0, 2.0})`.
  /// @param f the family that the rule was made for.
  /// @param p the parameters of one member.
  /// @return the same as for a span.
  template <class Family>
  auto operator()(Family&& f, std::initializer_list<double> p) const {
    return (*this)(f, Numbers(p.begin(), p.size()));
  }
};

/// Makes a few nodes and weights that integrate f(x, p) from a to b to the tolerance, for every p in a box.
/// The same arguments give the same rule. Thread-safe.
/// @param f takes x and a `std::span<const double>` p, and returns what an integrand may.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param lower the finite lower bound of each parameter.
/// @param upper the finite upper bound of each.
/// @param options those of `integrate`. The budget is for the whole making.
/// @return the rule, which is `converged()` only after it has passed members that it was not made from.
///   Otherwise it has no nodes, and its status is `no_small_rule`, that of a member that failed,
///   `budget_spent`, `stopped`, or for a faulty box `invalid_argument` or `length_mismatch`. The value and
///   the error of `result()`, and those told to `progress`, are the integral of `worst_member()` and the
///   rule's error on it.
template <class Family, class Types = detail::TypesOfFamily<Family>>
TailoredRule tailored_rule(Family&& f, double a, double b, const std::vector<double>& lower,
                           const std::vector<double>& upper, const Options<double>& options = {}) {
  using Value = typename Types::Value;
  if (lower.size() != upper.size())
    return TailoredRule{
        detail::StoredRule::refused(detail::refusal<double, double>(Status::length_mismatch))};
  const auto sample = [&f, size = lower.size()](const double* x, Value* y, int count, const double* p) {
    for (int i = 0; i < count; ++i) y[i] = Types::pack(f(x[i], std::span<const double>(p, size)));
  };
  return TailoredRule(detail::with_request_for<Types>(options, [&](const detail::Request<double>& request) {
    return detail::tailor<Value>(sample, {a, b, lower, upper}, request);
  }));
}

/// Makes the n-point Gauss rule of a weight. The sum of its weights times g(nodes) is the integral of
/// weight(x) g(x) from a to b, if g is a polynomial of degree below 2n. Thread-safe.
/// @param weight a function that is nowhere negative.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param n the number of nodes, from 1 to 1000.
/// @param options those of `integrate`. The making aims at working precision, and the tolerance only decides
///   on success.
/// @return the rule. The value of its `result()` is the integral of the weight, and the error estimates the
///   rule's on a polynomial of unit size. The status may be any of `integrate`'s, `negative_weight` or
///   `too_few_moments`. Of the failures, only `round_off` may leave nodes.
template <class Weight>
FixedRule gauss_rule(Weight&& weight, double a, double b, int n, const Options<double>& options = {}) {
  auto sample = [&weight](const double* x, double* y, int count) {
    for (int i = 0; i < count; ++i) y[i] = static_cast<double>(weight(x[i]));
  };
  return FixedRule(detail::with_request(options, [&](const detail::Request<double>& request) {
    return detail::make_gauss_rule<double>({sample, request.budget}, a, b, n, request);
  }));
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
