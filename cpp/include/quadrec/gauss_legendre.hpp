#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "quadrec/detail/rules/apply_rule.hpp"
#include "quadrec/detail/rules/legendre.hpp"

namespace quadrec {

/// The Gauss-Legendre rule of any order. It never changes, so threads may share it.
template <std::floating_point Real = double>
class GaussLegendre {
 public:
  using value_type = Real;  ///< the precision that `recursive` takes from this rule

  /// Computes the rule. That allocates and takes O(order^2) time; using it does neither.
  /// @param order the number of nodes. Below 1 the rule is empty, which `recursive` reports as
  ///   `invalid_argument`.
  explicit GaussLegendre(int order) : nodes_(static_cast<std::size_t>(std::max(order, 0))), weights_(nodes_) {
    detail::gauss_legendre(size(), nodes_.data(), weights_.data());
  }

  /// @return the number of nodes.
  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
  /// @return the nodes on [-1, 1], ascending. The view is valid while this rule lives.
  [[nodiscard]] std::span<const Real> nodes() const { return nodes_; }
  /// @return their weights, which add up to 2.
  [[nodiscard]] std::span<const Real> weights() const { return weights_; }

  /// Applies the rule once.
  /// @param f a function of one `Real`, which is called once at each node.
  /// @param left the finite start of the interval to which the rule is scaled.
  /// @param right its finite end.
  /// @return the weighted sum, with no error estimate.
  template <class Integrand>
  Real operator()(Integrand&& f, Real left, Real right) const {
    return detail::apply_rule(f, left, right, nodes_.data(), weights_.data(), size());
  }

 private:
  std::vector<Real> nodes_;
  std::vector<Real> weights_;
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
