// Integrals that overflow or underflow, by their logarithms.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include "quadrec/detail/maps/log_integral.hpp"
#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/options.hpp"

namespace quadrec {

/// The logarithm of the integral of exp(log_f(x)), for an integrand that would overflow or underflow.
/// Thread-safe.
/// @param log_f the logarithm of the integrand. It may be minus infinity.
/// @param a the lower limit, which may be infinite.
/// @param b the upper limit, likewise; not below a.
/// @param options those of `integrate`. Both tolerances bound the error of the logarithm, which is the
///   relative error of the integral. The logarithm's own rounding is forgiven.
/// @return the logarithm and its error, with the statuses of `integrate`. Reversed limits give
///   `invalid_argument`.
template <class Integrand, class A, class B, class Real = detail::RealOf<Integrand, A, B>>
Result<Real> integrate_log(Integrand&& log_f, A a, B b,
                           const Options<std::type_identity_t<Real>>& options = {}) {
  const auto plain = [&log_f](Real x) { return static_cast<Real>(log_f(x)); };
  detail::PointByPoint<Real, Real, decltype(plain)> batch{plain};
  return detail::with_request(options, [&](const detail::Request<Real>& request) {
    const detail::Sampler<Real, Real> sampler(batch, request.budget);
    return detail::LogIntegral<Real>(sampler, static_cast<Real>(a), static_cast<Real>(b), request).run();
  });
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
