// The unit sphere as a box, in height and longitude, which keeps areas.
#pragma once

#include "quadrec/detail/cubature/box.hpp"

namespace quadrec::detail {

/// The field takes points (x, y, z). Break points are in z.
template <class Real>
Result<Real> integrate_sphere(const Field<Real>& field, const Request<Real>& request,
                              const Components<Real>& out) {
  const auto on_box = [&field](const Real* at, Real* y, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i, at += 2) {
      const Real radius = math::sqrt((1 - at[0]) * (1 + at[0]));
      const std::array<Real, 3> point{radius * math::cos(at[1]), radius * math::sin(at[1]), at[0]};
      field.f(point.data(), y + i * field.components, 1);
    }
  };
  const std::array<Real, 2> low{-1, 0}, high{1, 2 * pi<Real>};
  return integrate_box<Real>({2, field.components, on_box, {}}, low, high, request, out, Advice::periodic);
}

}  // namespace quadrec::detail
