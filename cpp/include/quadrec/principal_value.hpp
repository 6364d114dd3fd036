// Cauchy principal values and the Hilbert transform.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <type_traits>
#include <utility>
#include <vector>

#include "quadrec/detail/poles/principal_values.hpp"
#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/options.hpp"
#include "quadrec/sweep.hpp"

namespace quadrec {

/// The Cauchy principal value of f(x) / (x - c) from a to b. Thread-safe.
/// @param f the numerator, as for `integrate`. It may be evaluated at the pole, and may return NaN there.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param c the pole. Outside the range, it gives an ordinary integral.
/// @param options the tolerances, the budget, break points and so on.
/// @return the principal value, with the statuses of `integrate`, `pole_on_limit` or `jump_at_pole`.
template <
    class Integrand, class A, class B, class C,
    class Types = detail::TypesOf<Integrand, A, B, std::enable_if_t<std::is_convertible_v<C, double>, C>>>
Result<typename Types::Public, typename Types::Real> principal_value(
    Integrand&& f, A a, B b, C c, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  return Types::publish(detail::with_request_for<Types>(options, [&](const detail::Request<Real>& request) {
    return detail::principal_value<typename Types::Value>([&f](Real x) { return Types::pack(f(x)); },
                                                          static_cast<Real>(a), static_cast<Real>(b),
                                                          static_cast<Real>(c), request);
  }));
}

/// The principal value of f(x) / (x - c) for each of several poles c. On a finite range, one set of samples
/// serves them all. Thread-safe.
/// @param f the numerator, as for `integrate`.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param poles an array or a vector of them.
/// @param options those of `integrate`. The budget and each `evaluations` are for the whole call.
/// @return a result for each pole, with the statuses of `integrate`, `pole_on_limit` or `jump_at_pole`.
template <class Integrand, class A, class B, class Poles,
          class C = std::remove_cvref_t<decltype(*std::data(std::declval<Poles&>()))>,
          class Types = detail::TypesOf<Integrand, A, B, C>>
std::vector<Result<typename Types::Public, typename Types::Real>> principal_value(
    Integrand&& f, A a, B b, const Poles& poles, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  using Value = typename Types::Value;
  const auto packed = [&f](Real x) { return Types::pack(f(x)); };
  detail::PointByPoint<Real, Value, decltype(packed)> batch{packed};
  const std::vector<Real> at(std::data(poles), std::data(poles) + std::size(poles));
  std::vector<Result<Value, Real>> inner(at.size());
  detail::with_request_for<Types>(options, [&](const detail::Request<Real>& request) {
    detail::principal_values<Real, Value>({batch, request.budget}, static_cast<Real>(a), static_cast<Real>(b),
                                          at, request, inner);
  });
  std::vector<Result<typename Types::Public, Real>> results(at.size());
  std::transform(inner.begin(), inner.end(), results.begin(), Types::publish);
  return results;
}

/// The Hilbert transform: 1/pi times the principal value of f(x) / (y - x) over the real line. Thread-safe.
/// @param f the function to transform, as for `integrate`.
/// @param y the point at which the transform is wanted.
/// @param options the tolerances, the budget, break points and so on.
/// @return a `Result`, with the statuses of `principal_value`.
template <class Integrand, class Y>
requires std::is_arithmetic_v<Y> || detail::Floating<Y>
auto hilbert(Integrand&& f, Y y, const Options<detail::RealOf<Integrand, Y>>& options = {}) {
  using Types = detail::TypesOf<Integrand, Y>;
  using Real = typename Types::Real;
  return Types::publish(detail::with_request_for<Types>(options, [&](const detail::Request<Real>& request) {
    return detail::hilbert<typename Types::Value>([&f](Real x) { return Types::pack(f(x)); },
                                                  static_cast<Real>(y), request);
  }));
}

/// The Hilbert transform at each of many points, as a `sweep`. With OpenMP, f and `options.progress` are
/// called from several threads at once. Thread-safe.
/// @param f the function to transform, as for `integrate`.
/// @param points an array or a vector of them.
/// @param options for each point by itself. `panels` is left empty.
/// @param progress is told of each point done, and may cancel the rest.
/// @return a `std::vector` with a `Result` for each point, with the statuses of `principal_value`.
template <class Integrand, class Points,
          class Y = std::remove_cvref_t<decltype(*std::data(std::declval<Points&>()))>>
auto hilbert(Integrand&& f, const Points& points, const Options<detail::RealOf<Integrand, Y>>& options = {},
             const Progress& progress = {}) {
  // The points share no mesh, and may run on several threads at once.
  auto each = options;
  if (each.panels != nullptr) std::exchange(each.panels, nullptr)->clear();
  return sweep(
      std::size(points), [&](std::size_t i) { return hilbert(f, std::data(points)[i], each); }, progress);
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
