// The small linear algebra of bells.
#pragma once

#include <span>
#include <utility>

#include "quadrec/detail/cubature/domain.hpp"

namespace quadrec::detail {

/// The lower triangle of a matrix, row after row, so that few dimensions touch little of it.
template <class Real>
struct Triangle {
  std::array<Real, most_dimensions*(most_dimensions + 1) / 2> entries;

  std::span<Real> operator[](std::size_t row) { return {&entries[row * (row + 1) / 2], row + 1}; }
  std::span<const Real> operator[](std::size_t row) const { return {&entries[row * (row + 1) / 2], row + 1}; }
};

/// The row and the column of an entry of a Triangle.
inline std::pair<std::size_t, std::size_t> pair_of(std::size_t entry) {
  std::size_t row = 0;
  while (entry > row) entry -= ++row;
  return {row, entry};
}

/// The image of the unit ball under centre + L z, with L a lower triangle.
template <class Real>
struct Ellipsoid {
  std::size_t dimensions = 0;
  Point<Real> centre{};
  Triangle<Real> lower{};

  [[nodiscard]] QUADREC_NOINLINE Point<Real> at(const Point<Real>& z, Real radius = 1) const {
    Point<Real> x = centre;
    for (std::size_t i = 0; i < dimensions; ++i) {
      Real offset = 0;
      for (std::size_t j = 0; j <= i; ++j) offset += lower[i][j] * z[j];
      x[i] += radius * offset;
    }
    return x;
  }

  [[nodiscard]] QUADREC_NOINLINE Point<Real> whitened(Point<Real> x) const {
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

  [[nodiscard]] Point<Real> row(std::size_t axis) const {
    Point<Real> entries{};
    std::copy_n(lower[axis].begin(), axis + 1, entries.begin());
    return entries;
  }
  /// How far it extends along an axis.
  [[nodiscard]] Real reach(std::size_t axis) const {
    Real sum = 0;
    for (const Real entry : lower[axis]) sum = math::hypot(sum, entry);
    return sum;
  }

  /// Removes the tilt, and keeps the reach along each axis.
  void set_upright() {
    for (std::size_t i = 0; i < dimensions; ++i) {
      const Real size = reach(i);
      std::ranges::fill(lower[i], Real(0));
      lower[i][i] = size;
    }
  }

  void scale(Real factor) {
    for (std::size_t i = 0; i < dimensions; ++i) {
      for (Real& entry : lower[i]) entry *= factor;
    }
  }

  [[nodiscard]] Real log_determinant() const {
    Real sum = 0;
    for (std::size_t i = 0; i < dimensions; ++i) sum += math::log(lower[i][i]);
    return sum;
  }
  [[nodiscard]] Real determinant() const {
    Real product = 1;
    for (std::size_t i = 0; i < dimensions; ++i) product *= lower[i][i];
    return product;
  }

  /// The largest multiple correlation of an axis with those before it.
  [[nodiscard]] Real tilt() const {
    Real least = 1;
    for (std::size_t i = 0; i < dimensions; ++i) least = math::min(least, lower[i][i] / reach(i));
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
      for (std::size_t i = 0; i < dimensions; ++i) form[i] = (x[i] - centre[i]) / reach(i) / reach(i);
    }
  }

  /// Makes this the ellipsoid that has the given moments in its own coordinates. False, with no change,
  /// unless the covariance is positive definite. It is left as its Cholesky factor.
  bool reshape(const Point<Real>& mean, Triangle<Real>& covariance) {
    if (!factorise(covariance)) return false;
    centre = at(mean);
    for (std::size_t i = 0; i < dimensions; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        lower[i][j] *= covariance[j][j];
        for (std::size_t k = j + 1; k <= i; ++k) lower[i][j] += lower[i][k] * covariance[k][j];
      }
    }
    return true;
  }

  /// The same for the bell exp(slope . z - z . curvature z / 2).
  bool reshape_as(const Point<Real>& slope, Triangle<Real> curvature) {
    if (!factorise(curvature)) return false;
    // In place, the factor becomes its inverse W, and then the covariance W' W.
    Triangle<Real>& w = curvature;
    for (std::size_t i = 0; i < dimensions; ++i) {
      w[i][i] = 1 / w[i][i];
      for (std::size_t j = 0; j < i; ++j) {
        Real sum = 0;
        for (std::size_t k = j; k < i; ++k) sum += w[i][k] * w[k][j];
        w[i][j] = -sum * w[i][i];
      }
    }
    Point<Real> mean{};
    for (std::size_t i = 0; i < dimensions; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        Real sum = 0;
        for (std::size_t k = i; k < dimensions; ++k) sum += w[k][i] * w[k][j];
        w[i][j] = sum;
        mean[i] += sum * slope[j];
        if (j < i) mean[j] += sum * slope[i];
      }
    }
    return reshape(mean, w);
  }

 private:
  // Cholesky's, in place.
  bool factorise(Triangle<Real>& matrix) const {
    for (std::size_t i = 0; i < dimensions; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        Real& entry = matrix[i][j];
        for (std::size_t k = 0; k < j; ++k) entry -= matrix[i][k] * matrix[j][k];
        if (!math::isfinite(entry) || (i == j && entry <= 0)) return false;
        entry = i == j ? math::sqrt(entry) : entry / matrix[j][j];
      }
    }
    return true;
  }
};

}  // namespace quadrec::detail
