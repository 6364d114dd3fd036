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

/// The Gauss-Legendre rule of any order. Construction allocates and takes O(order^2) time; use does
/// neither. An order below 1 gives an empty rule, which `recursive` reports as an invalid argument.
template <std::floating_point Real = double>
class GaussLegendre {
 public:
  using value_type = Real;

  explicit GaussLegendre(int order) : nodes_(static_cast<std::size_t>(std::max(order, 0))), weights_(nodes_) {
    detail::gauss_legendre(size(), nodes_.data(), weights_.data());
  }

  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
  /// Ascending, on [-1, 1].
  [[nodiscard]] std::span<const Real> nodes() const { return nodes_; }
  [[nodiscard]] std::span<const Real> weights() const { return weights_; }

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
