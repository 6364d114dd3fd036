// Integrals of a complex function along a path.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <complex>
#include <concepts>
#include <vector>

#include "quadrec/detail/maps/circle.hpp"
#include "quadrec/detail/maps/path.hpp"
#include "quadrec/detail/support/value_traits.hpp"
#include "quadrec/options.hpp"

namespace quadrec {

/// A closed path for `integrate_path`.
struct Circle {
  std::complex<double> centre{};  ///< in the complex plane
  double radius = 1;              ///< finite, and not negative
};

namespace detail {
template <class Real, class Integrand>
auto on_the_plane(Integrand& f) {
  return [&f](const Planar<Real>& z) {
    using Plane = Types<std::complex<Real>, Real>;
    return Plane::pack(std::complex<Real>(f(Plane::unpack(z))));
  };
}
}  // namespace detail

/// Integrates f(z) dz along straight legs from corner to corner, to one tolerance. Thread-safe.
/// @param f takes and returns a `std::complex`. It is not evaluated at a corner.
/// @param corners two or more finite points. To close the path, repeat the first.
/// @param options those of `integrate`. Break points and `where` count corners: 1.5 is halfway along the
///   second leg.
/// @return the integral, with the statuses of `integrate`.
template <class Real = double, class Integrand>
Result<std::complex<Real>, Real> integrate_path(
    Integrand&& f, const std::vector<std::complex<std::type_identity_t<Real>>>& corners,
    const Options<std::type_identity_t<Real>>& options = {}) {
  using Plane = detail::Types<std::complex<Real>, Real>;
  return Plane::publish(detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::integrate_legs(
        detail::on_the_plane<Real>(f), [&](std::size_t i) { return Plane::pack(corners[i]); }, corners.size(),
        request);
  }));
}

/// Integrates f(z) dz once round a circle, anticlockwise. Thread-safe.
/// @param f takes and returns a `std::complex`.
/// @param circle a `Circle`.
/// @param options those of `integrate`. Break points and `where` are angles, from -pi to pi.
/// @return the integral, with the statuses of `integrate`.
template <class Real = double, class Integrand, std::same_as<Circle> Path>
Result<std::complex<Real>, Real> integrate_path(Integrand&& f, const Path& circle,
                                                const Options<std::type_identity_t<Real>>& options = {}) {
  using Plane = detail::Types<std::complex<Real>, Real>;
  return Plane::publish(detail::with_request(options, [&](const detail::Request<Real>& request) {
    return detail::integrate_circle(detail::on_the_plane<Real>(f),
                                    Plane::pack(std::complex<Real>(circle.centre)),
                                    static_cast<Real>(circle.radius), request);
  }));
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
