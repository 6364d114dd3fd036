// One mode of f, and the unbounded coordinates in which its shape is kept, so that no limit cuts it.
#pragma once

#include "quadrec/detail/cubature/scouting/ellipsoid.hpp"

namespace quadrec::detail {

template <class Real>
struct Bell {
  Point<Real> mode;         ///< in the box
  Real f;                   ///< there
  Ellipsoid<Real> shape;    ///< one standard deviation of the mass, in unbounded coordinates
  bool is_a_spike = false;  ///< it stands on a wider bell or a floor, whose mass would swamp its moments

  [[nodiscard]] bool lies_apart_from(const Bell& other) const {
    constexpr Real margin = 4;  // deviations, beyond the radius at which a normal bell has its mass
    return other.shape.distance_to(shape.centre) > margin + math::sqrt(static_cast<Real>(shape.dimensions));
  }
};

/// The logit on a finite range, the logarithm on a half line, and x itself on the whole line.
template <class Real>
struct Unbounded {
  const Domain<Real>& domain;

  [[nodiscard]] bool is_plain(std::size_t k) const {
    return domain.has_remote_limits[k] || (math::isinf(domain.box[k][0]) && math::isinf(domain.box[k][1]));
  }

  [[nodiscard]] QUADREC_NOINLINE Point<Real> from_box(Point<Real> x) const {
    for (std::size_t k = 0; k < domain.dimensions; ++k) {
      const auto [low, high] = domain.box[k];
      if (!is_plain(k))
        x[k] = math::log((math::isinf(low) ? 1 : x[k] - low) / (math::isinf(high) ? 1 : high - x[k]));
    }
    return x;
  }

  [[nodiscard]] QUADREC_NOINLINE Point<Real> to_box(Point<Real> u) const {
    for (std::size_t k = 0; k < domain.dimensions; ++k) {
      if (is_plain(k)) continue;
      const auto [low, high] = domain.box[k];
      const Real odds = math::exp(u[k]);
      u[k] = math::isinf(high)  ? low + odds
             : math::isinf(low) ? high - 1 / odds
             : odds < 1         ? low + (high - low) * (odds / (1 + odds))
                                : high - (high - low) / (1 + odds);
    }
    return u;
  }

  /// dx/du along one axis.
  [[nodiscard]] Real slope(std::size_t k, Real x) const {
    const auto [low, high] = domain.box[k];
    if (is_plain(k)) return 1;
    return math::isinf(high)  ? x - low
           : math::isinf(low) ? high - x
                              : (x - low) * ((high - x) / (high - low));
  }

  [[nodiscard]] Real jacobian(const Point<Real>& x) const {
    Real product = 1;
    for (std::size_t k = 0; k < domain.dimensions; ++k) product *= slope(k, x[k]);
    return product;
  }

  [[nodiscard]] Real log_jacobian(const Point<Real>& x) const {
    const Real product = jacobian(x);
    if (smallest<Real> < product && product < largest<Real>) return math::log(product);
    Real sum = 0;
    for (std::size_t k = 0; k < domain.dimensions; ++k) sum += math::log(slope(k, x[k]));
    return sum;
  }

  /// Linearised at the mode.
  [[nodiscard]] Ellipsoid<Real> in_box(const Bell<Real>& bell) const {
    Ellipsoid<Real> shape = bell.shape;
    shape.centre = bell.mode;
    for (std::size_t k = 0; k < domain.dimensions; ++k) {
      for (Real& entry : shape.lower[k]) entry *= slope(k, bell.mode[k]);
    }
    return shape;
  }

  /// The reverse, at the ellipsoid's centre.
  [[nodiscard]] Bell<Real> bell_of(const Ellipsoid<Real>& shape, Real f) const {
    Bell<Real> bell{shape.centre, f, shape};
    bell.shape.centre = from_box(bell.mode);
    for (std::size_t k = 0; k < domain.dimensions; ++k) {
      for (Real& entry : bell.shape.lower[k]) entry /= slope(k, bell.mode[k]);
    }
    return bell;
  }

  /// In deviations of that ellipsoid.
  [[nodiscard]] Real distance_in_box(const Bell<Real>& bell, Point<Real> x) const {
    for (std::size_t k = 0; k < domain.dimensions; ++k)
      x[k] = bell.shape.centre[k] + (x[k] - bell.mode[k]) / slope(k, bell.mode[k]);
    return bell.shape.distance_to(x);
  }

  /// The logarithm of the density of |f| in these coordinates. A sample that is not finite leads nowhere.
  [[nodiscard]] QUADREC_NOINLINE Real height(const Point<Real>& x, Real f) const {
    const Real size = domain.log_size(f) + log_jacobian(x);
    return size < infinity<Real> ? size : -infinity<Real>;
  }
};

}  // namespace quadrec::detail
