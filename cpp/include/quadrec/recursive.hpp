// The recursive adaptive quadrature of Berlizov and Zhmudsky, with any rule.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>

#include "quadrec/detail/recursive/bisection.hpp"
#include "quadrec/result.hpp"

namespace quadrec {

/// What to ask of `recursive`. An interval is accepted when halving it changes the total by at most
/// max(abs_tol, rel_tol |total|).
template <class Real = double>
struct RecursiveOptions {
  Real abs_tol = 0;  ///< for each interval, not for their sum
  /// Off by default when the initialiser names abs_tol, so that `{.abs_tol = t}` is the absolute test.
  Real rel_tol = abs_tol > 0 ? 0 : detail::default_tolerance<Real>;
  int max_depth = detail::deepest_level;      ///< the paper's RecMax; the whole interval is level 1
  int min_depth = 1;                          ///< intervals at a lower level than this are always split
  std::int64_t max_evaluations = 50'000'000;  ///< four times the paper's costliest integral
};

/// What `recursive` returns. Its `error` is the sum of the last changes.
template <class Real = double>
struct RecursiveResult : Result<Real> {
  int depth = 0;                   ///< deepest level reached
  std::int64_t raw_intervals = 0;  ///< the paper's RawInt: intervals left unexamined for depth or budget
};

namespace detail {

/// Applies a rule to an integrand, and keeps count of the evaluations against a budget.
template <class Real, class Integrand, class Rule>
class CountedQuadrature {
 public:
  static constexpr bool rule_is_out_of_line = false;

  CountedQuadrature(Integrand& f, Rule& rule, std::int64_t budget) : f_(f), rule_(rule), budget_(budget) {}

  Real estimate(Real left, Real right) {
    std::int64_t calls = 0;
    auto counted = [&](Real x) {
      ++calls;
      return static_cast<Real>(f_(x));
    };
    const auto value = static_cast<Real>(rule_(counted, left, right));
    evaluations_ += calls;
    cost_ = std::max(cost_, calls);
    charged_ += std::max<std::int64_t>(calls, 1);  // so that a rule that ignores f also comes to an end
    return value;
  }

  Real estimate(Real left, Real right, int /*level*/, Tally<Real>& /*tally*/) {
    return estimate(left, right);
  }

  bool can_afford_two() {
    spent_ = 2 * cost_ > budget_ - charged_;
    return !spent_;
  }

  [[nodiscard]] bool spent() const { return spent_; }
  [[nodiscard]] std::int64_t evaluations() const { return evaluations_; }

 private:
  Integrand& f_;
  Rule& rule_;
  std::int64_t budget_;
  std::int64_t evaluations_ = 0;
  std::int64_t charged_ = 0;
  std::int64_t cost_ = 1;
  bool spent_ = false;
};

template <class Rule>
std::int64_t declared_size(const Rule& rule) {
  if constexpr (requires { rule.size(); }) {
    return static_cast<std::int64_t>(rule.size());
  } else {
    return 1;
  }
}

template <class Rule, class A, class B>
struct RuleReal {
  using type = RealFor<A, B>;
};

template <class Rule, class A, class B>
requires std::is_floating_point_v<typename Rule::value_type>
struct RuleReal<Rule, A, B> {
  using type = typename Rule::value_type;
};

/// A rule's value_type if it names one, else the type that suits the limits.
template <class Rule, class A, class B>
using RecursiveReal = typename RuleReal<std::remove_cvref_t<Rule>, A, B>::type;

}  // namespace detail

/// Integrates f from a to b by the recursive bisection of Berlizov and Zhmudsky. The tolerance applies to
/// each interval, so the errors can add up past it; for new work, prefer `integrate`. Thread-safe, and
/// allocates nothing.
/// @param f a real integrand.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param rule estimates the integral over one interval, as `rule(f, left, right)`: a `GaussLegendre`, a
///   `GaussKronrod` or your own.
/// @param options the tolerances, the depths and the budget.
/// @return the integral. Its status is `converged`, `depth_limit`, `budget_spent`, `non_finite` or
///   `invalid_argument`.
template <class Integrand, class A, class B, class Rule, class Real = detail::RecursiveReal<Rule, A, B>>
RecursiveResult<Real> recursive(Integrand&& f, A a, B b, Rule&& rule,
                                const RecursiveOptions<std::type_identity_t<Real>>& options = {}) {
  const auto left = static_cast<Real>(a);
  const auto right = static_cast<Real>(b);
  const auto refuse = [](Status status) {
    return RecursiveResult<Real>{{detail::not_a_number<Real>, detail::infinity<Real>, 0, status}};
  };
  const bool midpoints_fit =
      std::abs(left) <= detail::largest<Real> / 4 && std::abs(right) <= detail::largest<Real> / 4;
  if (!(midpoints_fit && options.abs_tol >= 0 && options.rel_tol >= 0) || options.max_depth < 0 ||
      options.min_depth > options.max_depth + std::int64_t{1} || options.max_evaluations < 0 ||
      detail::declared_size(rule) < 1) {
    return refuse(Status::invalid_argument);
  }
  if (left == right) return {};
  if (detail::declared_size(rule) > options.max_evaluations) return refuse(Status::budget_spent);

  detail::CountedQuadrature<Real, Integrand, Rule> quadrature(f, rule, options.max_evaluations);
  const Real first = quadrature.estimate(left, right);
  const detail::BisectionLimits<Real> limits{options.abs_tol, options.rel_tol, options.min_depth,
                                             options.max_depth};
  const auto tally = detail::Bisection(quadrature, limits, first).refine(left, right, first);

  RecursiveResult<Real> result{
      {tally.total, tally.error, quadrature.evaluations()}, tally.depth, tally.raw_intervals};
  if (!std::isfinite(tally.total)) {
    result.status = Status::non_finite;
    result.error = detail::infinity<Real>;
    result.where = std::isnan(tally.first_non_finite) ? (left + right) / 2 : tally.first_non_finite;
  } else if (tally.raw_intervals > 0) {
    result.status = quadrature.spent() ? Status::budget_spent : Status::depth_limit;
    result.where = tally.first_raw;
  }
  return result;
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
