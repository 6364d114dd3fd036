// Chooses the Gauss-Legendre order with which `recursive` needs the fewest calls.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "quadrec/gauss_legendre.hpp"
#include "quadrec/recursive.hpp"

namespace quadrec {

/// One run of `recursive` in an `OrderScan`.
template <class Real>
struct OrderTrial {
  int order = 0;                 ///< of the Gauss-Legendre rule
  RecursiveResult<Real> result;  ///< what that rule gave, and at what cost
};

/// What `optimal_order` found.
template <class Real>
struct OrderScan {
  int best_order = 0;                    ///< 0 if no order converged
  std::vector<OrderTrial<Real>> trials;  ///< by ascending order
};

/// Finds the Gauss-Legendre order with which `recursive` needs the fewest calls. The best is the cheapest
/// that converges and agrees with the others, since an order that overlooks a feature is cheap too.
/// Thread-safe.
/// @param f a real integrand that is typical of those to come.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param options for each trial.
/// @param lowest the first order to try.
/// @param highest the last.
/// @return the best order, and every trial with its status.
template <class Integrand, class A, class B, class Real = detail::RealFor<A, B>>
OrderScan<Real> optimal_order(Integrand&& f, A a, B b,
                              const RecursiveOptions<std::type_identity_t<Real>>& options = {},
                              int lowest = 2, int highest = 40) {
  OrderScan<Real> scan;
  std::vector<Real> values;
  for (int below = std::max(lowest, 1) - 1; below < highest; ++below) {
    const auto result = recursive(f, a, b, GaussLegendre<Real>(below + 1), options);
    scan.trials.push_back({below + 1, result});
    if (result.converged()) values.push_back(result.value);
  }
  if (values.empty()) return scan;

  std::sort(values.begin(), values.end());
  const Real median = values[values.size() / 2];
  // The tolerance holds for each interval, so even a sound total strays by a few times as much.
  constexpr Real slack = 10;
  const Real relative = std::max(options.rel_tol, detail::epsilon<Real>);
  const Real allowed = slack * std::max(options.abs_tol, relative * std::abs(median));
  std::int64_t fewest = std::numeric_limits<std::int64_t>::max();
  for (const auto& [order, result] : scan.trials) {
    if (result.converged() && std::abs(result.value - median) <= allowed && result.evaluations < fewest) {
      fewest = result.evaluations;
      scan.best_order = order;
    }
  }
  return scan;
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
