// The small linear algebra of bells.
#pragma once

#include "quadrec/detail/cubature/domain.hpp"

namespace quadrec::detail {

template <class Real>
using Matrix = std::array<Point<Real>, most_dimensions>;

/// The image of the unit ball under centre + L z, with L a lower triangle.
template <class Real>
struct Ellipsoid {
  std::size_t dimensions = 0;
  Point<Real> centre{};
  Matrix<Real> lower{};

  [[nodiscard]] Point<Real> at(const Point<Real>& z, Real radius = 1) const {
    Point<Real> x = centre;
    for (std::size_t i = 0; i < dimensions; ++i) {
      Real offset = 0;
      for (std::size_t j = 0; j <= i; ++j) offset += lower[i][j] * z[j];
      x[i] += radius * offset;
    }
    return x;
  }

  [[nodiscard]] Point<Real> whitened(Point<Real> x) const {
    for (std::size_t i = 0; i < dimensions; ++i) {
      x[i] -= centre[i];
      for (std::size_t j = 0; j < i; ++j) x[i] -= lower[i][j] * x[j];
      x[i] /= lower[i][i];
    }
    return x;
  }

  [[nodiscard]] Real length(const Point<Real>& z) const {
    Real squares = 0;
    for (std::size_t i = 0; i < dimensions; ++i) squares += z[i] * z[i];
    return math::sqrt(squares);
  }
  [[nodiscard]] Real distance_to(const Point<Real>& x) const { return length(whitened(x)); }

  [[nodiscard]] Real determinant() const {
    Real product = 1;
    for (std::size_t i = 0; i < dimensions; ++i) product *= lower[i][i];
    return product;
  }

  /// The largest multiple correlation of an axis with those before it.
  [[nodiscard]] Real tilt() const {
    Real least = 1;
    for (std::size_t i = 0; i < dimensions; ++i) least = math::min(least, lower[i][i] / length(lower[i]));
    return math::sqrt(1 - least * least);
  }

  /// The linear form that grows by one for each deviation: along one axis, or with none given, along the
  /// longest diagonal.
  [[nodiscard]] Point<Real> gauge(std::size_t axis) const {
    Point<Real> form{};
    form[math::min(axis, dimensions - 1)] = 1;
    constexpr int power_iterations = 8;
    for (int round = 0;; ++round) {
      Point<Real> z{};
      for (std::size_t i = 0; i < dimensions; ++i) {
        for (std::size_t j = 0; j <= i; ++j) z[j] += form[i] * lower[i][j];
      }
      const Real size = length(z);
      for (Real& part : form) part /= size;
      if (axis < dimensions || round == power_iterations) return form;
      const Point<Real> x = at(z, 1 / size);
      for (std::size_t i = 0; i < dimensions; ++i)
        form[i] = (x[i] - centre[i]) / length(lower[i]) / length(lower[i]);
    }
  }

  /// Makes this the ellipsoid that has the given moments in its own coordinates. False, with no change,
  /// unless the covariance is positive definite.
  bool reshape(const Point<Real>& mean, Matrix<Real> covariance) {
    for (std::size_t i = 0; i < dimensions; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        Real& entry = covariance[i][j];
        for (std::size_t k = 0; k < j; ++k) entry -= covariance[i][k] * covariance[j][k];
        if (!math::isfinite(entry) || (i == j && entry <= 0)) return false;
        entry = i == j ? math::sqrt(entry) : entry / covariance[j][j];
      }
    }
    centre = at(mean);
    for (std::size_t i = 0; i < dimensions; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        lower[i][j] *= covariance[j][j];
        for (std::size_t k = j + 1; k <= i; ++k) lower[i][j] += lower[i][k] * covariance[k][j];
      }
    }
    return true;
  }

  /// The same for the bell exp(slope . z - z . curvature z / 2). Only the lower triangle is read.
  bool reshape_as(const Point<Real>& slope, const Matrix<Real>& curvature) {
    Ellipsoid factor{dimensions};
    for (std::size_t i = 0; i < dimensions; ++i) factor.lower[i][i] = 1;
    if (!factor.reshape({}, curvature)) return false;
    Matrix<Real> inverse{};  // of the factor, by columns
    for (std::size_t i = 0; i < dimensions; ++i) {
      inverse[i][i] = 1;
      inverse[i] = factor.whitened(inverse[i]);
    }
    Matrix<Real> covariance{};
    Point<Real> mean{};
    for (std::size_t i = 0; i < dimensions; ++i) {
      for (std::size_t j = 0; j < dimensions; ++j) {
        for (std::size_t k = 0; k < dimensions; ++k) covariance[i][j] += inverse[i][k] * inverse[j][k];
        mean[i] += covariance[i][j] * slope[j];
      }
    }
    return reshape(mean, covariance);
  }
};

}  // namespace quadrec::detail
