// The integral up to many limits, or up to any, from one sampling of f.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <algorithm>
#include <memory>
#include <vector>

#include "quadrec/detail/antiderivative/cumulative.hpp"
#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/options.hpp"

namespace quadrec {

/// F(x), the integral of f from a to x, as `antiderivative` makes it. It never calls f, is cheap to copy, and
/// can be read from threads.
template <class Value = double, class Real = double>
class Antiderivative {
  using Types = detail::Types<Value, Real>;

 public:
  /// What `antiderivative` builds. It is no part of the stable interface.
  using Table = detail::AntiderivativeMaker<Real, typename Types::Value>;

  /// An empty one. Its values are NaN, and its status is `invalid_argument`.
  Antiderivative() = default;

  /// For `antiderivative` to call.
  /// @param table the finished table, which copies will share.
  explicit Antiderivative(std::shared_ptr<const Table> table) : table_(std::move(table)) {}

  /// @return the integral from a to b, and the status of the making. Its error holds for F at every x.
  [[nodiscard]] Result<Value, Real> result() const {
    return Types::publish(table_ ? table_->result().whole
                                 : detail::refusal<typename Types::Value, Real>(Status::invalid_argument));
  }

  /// @param x a point from a to b.
  /// @return F(x). It is NaN outside the range, and after a failure that leaves no value.
  [[nodiscard]] Value operator()(Real x) const { return Types::unpack(at(x)); }

  /// @param from a point of the range.
  /// @param to another, on either side.
  /// @return F(to) - F(from).
  [[nodiscard]] Value between(Real from, Real to) const { return Types::unpack(at(to) - at(from)); }

  /// Gives a quantile of a real f.
  /// @param y a value of F, which is not scaled to end at 1.
  /// @return an x at which F is y; NaN if there is none, or if f changes sign.
  [[nodiscard]] Real inverse(Real y) const requires std::is_same_v<Value, Real> {
    return table_ ? table_->result().inverse(y) : detail::not_a_number<Real>;
  }

 private:
  [[nodiscard]] typename Types::Value at(Real x) const {
    return table_ ? table_->result().at(x)
                  : detail::filled_with<typename Types::Value>(detail::not_a_number<Real>);
  }

  std::shared_ptr<const Table> table_;
};

/// Samples f once, so that its integral from a to any x can be read off. Thread-safe.
/// @param f an integrand, as for `integrate`.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options those of `integrate`, but the relative tolerance is of the integral of |f| over the whole
///   range.
/// @return the function. Its `result()` has the statuses of `integrate`; a tail that oscillates for ever
///   gives `round_off`.
template <class Integrand, class A, class B, class Types = detail::TypesOf<Integrand, A, B>>
Antiderivative<typename Types::Public, typename Types::Real> antiderivative(
    Integrand&& f, A a, B b, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  using Value = typename Types::Value;
  const auto packed = [&f](Real x) { return Types::pack(f(x)); };
  detail::PointByPoint<Real, Value, decltype(packed)> batch{packed};
  auto table = std::make_shared<detail::AntiderivativeMaker<Real, Value>>();
  detail::with_request_for<Types>(options, [&](const detail::Request<Real>& request) {
    table->build({batch, request.budget}, static_cast<Real>(a), static_cast<Real>(b), request);
  });
  return Antiderivative<typename Types::Public, Real>(std::move(table));
}

/// Integrates f from a to each of many points, from one sampling. Each result meets the tolerance by itself.
/// Thread-safe.
/// @param f an integrand, as for `integrate`.
/// @param a the common limit, which may be infinite.
/// @param points a container of the other limits, in any order and on either side of a.
/// @param options those of `integrate`. The budget and each `evaluations` are for the whole call.
/// @return a result for each point, with the statuses of `integrate`.
template <class Integrand, class A, class Points = std::vector<double>,
          class B = std::remove_cvref_t<decltype(*std::begin(std::declval<Points&>()))>,
          class Types = detail::TypesOf<Integrand, A, B>>
std::vector<Result<typename Types::Public, typename Types::Real>> cumulative(
    Integrand&& f, A a, const Points& points, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  using Value = typename Types::Value;
  const auto packed = [&f](Real x) { return Types::pack(f(x)); };
  detail::PointByPoint<Real, Value, decltype(packed)> batch{packed};
  const std::vector<Real> limits(std::begin(points), std::end(points));
  std::vector<Result<Value, Real>> inner(limits.size());
  detail::with_request_for<Types>(options, [&](const detail::Request<Real>& request) {
    const detail::Sampler<Real, Value> sampler(batch, request.budget);
    detail::Cumulative<Real, Value>(sampler, static_cast<Real>(a), limits, request, inner).run();
  });
  std::vector<Result<typename Types::Public, Real>> results(inner.size());
  std::transform(inner.begin(), inner.end(), results.begin(), Types::publish);
  return results;
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
