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

/// f(x, y) fills y, a std::span of `size` numbers.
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

/// The same with each component times one weight, as in `integrate_weighted`. With Fourier the values are
/// complex.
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
