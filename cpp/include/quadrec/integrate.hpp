// The integrator to use: no method to choose, and success only when it is earned.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "quadrec/detail/engine/front_end.hpp"
#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/detail/vectors/vector.hpp"
#include "quadrec/options.hpp"
#include "quadrec/result.hpp"

namespace quadrec {
namespace detail {

template <class Types, class Batch, class Real = typename Types::Real>
QUADREC_COLD Result<typename Types::Public, Real> integrate_each(Batch& batch, Real a, Real b,
                                                                 const Options<Real>& options) {
  typename Types::Value value, errors = filled_with<typename Types::Value>(infinity<Real>);
  const auto fill = [&batch](Real x, Real* y) {
    typename Types::Value one;
    batch(&x, &one, 1);
    std::copy(one.parts.begin(), one.parts.end(), y);
  };
  const Result<Real> rest = with_request(options, [&](const Request<Real>& request) {
    return integrate_components<Real>(fill, a, b, request, {value.parts, errors.parts.data(), true});
  });
  auto result = Types::publish({value, rest.error, rest.evaluations, rest.status, rest.where});
  if constexpr (has_components<typename Types::Public>) result.errors = Types::unpack(errors);
  return result;
}

template <class Types, class Batch, class Real = typename Types::Real, class Value = typename Types::Value>
Result<typename Types::Public, Real> integrate_with(Batch& batch, Real a, Real b,
                                                    const Options<Real>& options,
                                                    std::int64_t batch_size = 0) {
  if constexpr (Types::is_a_list) {
    if (options.norm == Norm::each) return integrate_each<Types>(batch, a, b, options);
  }
  return Types::publish(with_request(options, [&](Request<Real>& request) QUADREC_INLINE_LAMBDA {
    request.batch_size = batch_size;
    return integrate_points<Value, Real>(batch, a, b, request);
  }));
}

}  // namespace detail

/// Integrates f from a to b. Singularities, jumps, peaks and tails are found without being named.
///
/// Thread-safe and re-entrant. f is called on the caller's thread, and an exception from it passes through.
/// @param f takes a real x, and returns a number, a `std::complex`, a `std::array` of either, or a type with
///   `ValueTraits`. It is not evaluated at a limit or a break point.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options the tolerances, the budget, break points and so on.
/// @return the integral, in the widest precision of f's and the limits'. Check `converged()` before use. The
///   other statuses are `budget_spent`, `round_off`, `divergent`, `non_finite`, `only_zeros`,
///   `invalid_argument`, `stopped` and `out_of_memory`.
template <class Integrand, class A, class B, class Types = detail::TypesOf<Integrand, A, B>>
Result<typename Types::Public, typename Types::Real> integrate(
    Integrand&& f, A a, B b, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  using Value = typename Types::Value;
  const auto packed = [&f](Real x) { return Types::pack(f(x)); };
  detail::PointByPoint<Real, Value, decltype(packed)> batch{packed};
  return detail::integrate_with<Types>(batch, static_cast<Real>(a), static_cast<Real>(b), options);
}

/// `integrate` for an integrand that takes many points per call, and so can bring SIMD or threads to them.
/// Name any value but `double`, as in `integrate_batch<float>`. Thread-safe.
/// @param f is called as `f(std::span<const Real> x, std::span<Value> y)`, and fills y.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options those of `integrate`. The budget counts points, not calls.
/// @return the same result as `integrate` gives.
template <class Value = double, class Batch, class Real = typename detail::Shape<Value>::Scalar>
Result<Value, Real> integrate_batch(Batch&& f, std::type_identity_t<Real> a, std::type_identity_t<Real> b,
                                    const Options<std::type_identity_t<Real>>& options = {}) {
  using Types = detail::Types<Value, Real>;
  std::vector<Value> values;
  auto batch = [&](const Real* x, typename Types::Value* y, int count) {
    const auto size = static_cast<std::size_t>(count);
    if constexpr (std::is_same_v<Value, Real>) {
      f(std::span(x, size), std::span(y, size));
    } else {
      values.resize(std::max(values.size(), size));
      f(std::span(x, size), std::span(values.data(), size));
      std::transform(values.begin(), values.begin() + count, y, Types::pack);
    }
  };
  return detail::integrate_with<Types>(batch, a, b, options, options.batch_size);
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
