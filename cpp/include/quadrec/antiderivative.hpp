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

/// F(x), the integral of f from a to x. It never calls f, is cheap to copy, and can be read from threads.
template <class Value = double, class Real = double>
class Antiderivative {
  using Types = detail::Types<Value, Real>;

 public:
  using Table = detail::AntiderivativeMaker<Real, typename Types::Value>;

  /// Every value of an empty one is NaN.
  Antiderivative() = default;
  explicit Antiderivative(std::shared_ptr<const Table> table) : table_(std::move(table)) {}

  /// The integral from a to b. Its error holds for F at every x.
  [[nodiscard]] Result<Value, Real> result() const {
    return Types::publish(table_ ? table_->result().whole
                                 : detail::refusal<typename Types::Value, Real>(Status::invalid_argument));
  }

  /// NaN outside the range, and after a failure that leaves no value.
  [[nodiscard]] Value operator()(Real x) const { return Types::unpack(at(x)); }
  [[nodiscard]] Value between(Real from, Real to) const { return Types::unpack(at(to) - at(from)); }

  /// An x at which F is y. NaN if there is none, or if f changes sign.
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

/// Takes what `integrate` takes. The relative tolerance is of the integral of |f| over the whole range.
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

/// The integral from a to each of `points`, which may come in any order and lie on both sides. Each meets the
/// tolerance by itself. The budget and each `evaluations` are for the whole call.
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
