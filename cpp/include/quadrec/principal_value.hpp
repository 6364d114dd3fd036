// Cauchy principal values and the Hilbert transform.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <iterator>
#include <type_traits>

#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/detail/transforms/pole.hpp"
#include "quadrec/options.hpp"
#include "quadrec/sweep.hpp"

namespace quadrec {

/// The principal value of f(x) / (x - c) from a to b. Either limit may be infinite.
template <class Integrand, class A, class B, class C, class Types = detail::TypesOf<Integrand, A, B, C>>
Result<typename Types::Public, typename Types::Real> principal_value(
    Integrand&& f, A a, B b, C c, const Options<typename Types::Real>& options = {}) {
  using Real = typename Types::Real;
  return Types::publish(detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::principal_value<typename Types::Value>([&f](Real x) { return Types::pack(f(x)); },
                                                          static_cast<Real>(a), static_cast<Real>(b),
                                                          static_cast<Real>(c), request);
  }));
}

/// (1/pi) times the principal value of f(x) / (y - x) over the real line.
template <class Integrand, class Y>
requires std::is_arithmetic_v<Y>
auto hilbert(Integrand&& f, Y y, const Options<detail::RealOf<Integrand, Y>>& options = {}) {
  using Types = detail::TypesOf<Integrand, Y>;
  using Real = typename Types::Real;
  return Types::publish(detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::hilbert<typename Types::Value>([&f](Real x) { return Types::pack(f(x)); },
                                                  static_cast<Real>(y), request);
  }));
}

/// The same at each of many points, as a `sweep`.
template <class Integrand, class Points,
          class Y = std::remove_cvref_t<decltype(*std::data(std::declval<Points&>()))>>
auto hilbert(Integrand&& f, const Points& points, const Options<detail::RealOf<Integrand, Y>>& options = {},
             const Progress& progress = {}) {
  return sweep(
      std::size(points), [&](std::size_t i) { return hilbert(f, std::data(points)[i], options); }, progress);
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
