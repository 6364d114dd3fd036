// Integrands that give a vector whose length is known only at run time.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <complex>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/detail/vectors/vector.hpp"
#include "quadrec/detail/vectors/weighted_vector.hpp"
#include "quadrec/options.hpp"
#include "quadrec/weights.hpp"

namespace quadrec {

/// Integrates a vector whose length is known only at run time, on one mesh. Thread-safe.
/// @param f is called as `f(Real x, std::span<Real> y)`, and fills y.
/// @param size the number of components.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options those of `integrate`. `norm` says what the tolerance applies to.
/// @return the components and their `errors`, with the statuses of `integrate`.
template <class Real = double, class Integrand>
Result<std::vector<Real>, Real> integrate_vector(Integrand&& f, std::size_t size,
                                                 std::type_identity_t<Real> a, std::type_identity_t<Real> b,
                                                 const Options<std::type_identity_t<Real>>& options = {}) {
  std::vector<Real> values(size), errors(size, detail::infinity<Real>);
  const Result<Real> rest = detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::integrate_components<Real>([&](Real x, Real* y) { f(x, std::span(y, size)); }, a, b,
                                              request, {values, errors.data(), options.norm == Norm::each});
  });
  return {std::move(values), rest.error, rest.evaluations, rest.status, rest.where, std::move(errors)};
}

/// `integrate_vector` with each component times one weight. Thread-safe.
/// @param f is called as `f(Real x, std::span<Real> y)`, and fills y.
/// @param size the number of components.
/// @param weight a `Cosine`, a `Sine`, a `Fourier` or an `EndPowers`.
/// @param a the limit to start from, as `integrate_weighted` takes it for that weight.
/// @param b the limit to end at, likewise.
/// @param options those of `integrate`. `norm` says what the tolerance applies to.
/// @return a `Result` of a `std::vector`, complex for `Fourier`, with the statuses of `integrate_weighted`.
template <class Real = double, class Integrand, class Weight>
requires detail::Wave<Weight> || std::same_as<Weight, EndPowers>
auto integrate_weighted_vector(Integrand&& f, std::size_t size, const Weight& weight,
                               std::type_identity_t<Real> a, std::type_identity_t<Real> b,
                               const Options<std::type_identity_t<Real>>& options = {}) {
  using Method = detail::Weighted<Real, Weight>;
  using Number = std::conditional_t<Method::width == 2, std::complex<Real>, Real>;
  std::vector<Number> values(size);
  std::vector<Real> parts(Method::width * size), errors(size, detail::infinity<Real>);
  const Result<Real> rest = detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::weigh_components<Real>([&](Real x, Real* y) { f(x, std::span(y, size)); }, a, b, request,
                                          {parts, errors.data(), options.norm == Norm::each}, Method{weight});
  });
  for (std::size_t i = 0; i < size; ++i)
    values[i] = detail::Shape<Number>::rebuild(&parts[Method::width * i]);
  return Result<std::vector<Number>, Real>{std::move(values), rest.error, rest.evaluations,
                                           rest.status,       rest.where, {errors.begin(), errors.end()}};
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
