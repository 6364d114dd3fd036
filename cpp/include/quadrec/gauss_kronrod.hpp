#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "quadrec/detail/rules/apply_rule.hpp"
#include "quadrec/detail/rules/rule_tables.hpp"

namespace quadrec {

/// Kronrod's 21-point extension of the 10-point Gauss rule, exact to degree 31. Threads may share it.
template <std::floating_point Real = double>
class GaussKronrod {
 public:
  using value_type = Real;  ///< the precision that `recursive` takes from this rule

  /// @return the number of nodes, 21.
  [[nodiscard]] constexpr int size() const { return points; }
  /// @return the nodes on [-1, 1], ascending, in static storage.
  [[nodiscard]] std::span<const Real> nodes() const { return table.nodes; }
  /// @return their weights, which add up to 2.
  [[nodiscard]] std::span<const Real> weights() const { return table.weights; }

  /// Applies the rule once.
  /// @param f a function of one `Real`, which is called once at each node.
  /// @param left the finite start of the interval to which the rule is scaled.
  /// @param right its finite end.
  /// @return the weighted sum, with no error estimate.
  template <class Integrand>
  Real operator()(Integrand&& f, Real left, Real right) const {
    return detail::apply_rule(f, left, right, table.nodes.data(), table.weights.data(), points);
  }

 private:
  static constexpr int points = 21;

  struct Table {
    std::array<Real, points> nodes;
    std::array<Real, points> weights;
  };

  static constexpr Table table = [] {
    Table unfolded{};
    for (std::size_t i = 0; i < detail::tables::rule21.size(); ++i) {
      const detail::tables::Row& row = detail::tables::rule21[i];
      unfolded.nodes[i] = static_cast<Real>(2 * row.position - 1);
      unfolded.nodes[points - 1 - i] = static_cast<Real>(1 - 2 * row.position);
      unfolded.weights[i] = unfolded.weights[points - 1 - i] = static_cast<Real>(2 * row.even[0]);
    }
    return unfolded;
  }();
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
