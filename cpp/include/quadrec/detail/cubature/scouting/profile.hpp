// The shape of a bell along its own axes, as a density to draw from. In many dimensions a small misfit on
// each axis multiplies into a large one, so a skewed mode needs more than a mean and a covariance.
//
// If f is a product in any coordinates, its curvatures at two points are diagonal in those. So the axes are
// the directions in which the curvature changes away from the mode. Along each, log f is sampled and joined
// by straight lines.
#pragma once

#include <algorithm>

#include "quadrec/detail/cubature/scouting/bell.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

/// A density on the line whose logarithm is straight between even knots, and beyond them. Its mean is zero
/// and its variance one.
template <class Real>
class Law {
 public:
  static constexpr std::size_t knots = 21;
  static constexpr Real spacing = Real(0.5);  // of the samples, in deviations
  static Real place(std::size_t knot) { return spacing * (static_cast<Real>(knot) - Real(knots - 1) / 2); }

  /// From the logarithm of any multiple of the density, at each `place`. False if that has no top.
  bool fit(const Real* heights) {
    const auto top = static_cast<std::size_t>(std::max_element(heights, heights + knots) - heights);
    if (top == 0 || top == knots - 1 || !math::isfinite(heights[top])) return false;
    // Other lines may have heavier tails than this one. So the density falls no faster than a logistic law
    // does.
    constexpr Real steepest = Real(2.5) * spacing, gentlest = spacing / 4;
    heights_[top] = 0;
    for (std::size_t i = top + 1; i < knots; ++i)
      heights_[i] = math::max(heights_[i - 1] - steepest, heights[i] - heights[top]);
    for (std::size_t i = top; i-- > 0;)
      heights_[i] = math::max(heights_[i + 1] - steepest, heights[i] - heights[top]);
    heights_[0] = math::min(heights_[0], heights_[1] - gentlest);
    heights_[knots - 1] = math::min(heights_[knots - 1], heights_[knots - 2] - gentlest);

    below_[0] = math::exp(heights_[0]) / slope(0);
    for (std::size_t i = 0; i + 1 < knots; ++i)
      below_[i + 1] = below_[i] + math::exp(heights_[i]) * growth(slope(i));
    total_ = below_[knots - 1] - math::exp(heights_[knots - 1]) / slope(knots - 2);
    constexpr int steps = 512;
    Real sum = 0, squares = 0;
    for (int i = 0; i < steps; ++i) {
      const Real t = in_knots((static_cast<Real>(i) + Real(0.5)) / steps);
      sum += t / steps, squares += t * t / steps;
    }
    mean_ = sum;
    deviation_ = math::sqrt(squares - sum * sum);
    log_scale_ = math::log(deviation_ / total_);
    return math::isfinite(log_scale_);
  }

  /// Those of the samples' own variable.
  [[nodiscard]] Real mean() const { return place(0) + spacing * mean_; }
  [[nodiscard]] Real deviation() const { return spacing * deviation_; }

  [[nodiscard]] Real quantile(Real share) const { return (in_knots(share) - mean_) / deviation_; }
  [[nodiscard]] Real log_density(Real y) const {
    const Real t = mean_ + deviation_ * y;
    const auto i = static_cast<std::size_t>(t > 0 ? math::min(t, Real(knots - 2)) : 0);
    return heights_[i] + slope(i) * (t - static_cast<Real>(i)) + log_scale_;
  }

 private:
  static constexpr Real level =
      Real(0x1p-10);  // a slope below which series replace the logarithm and the exponential

  [[nodiscard]] Real slope(std::size_t i) const { return heights_[i + 1] - heights_[i]; }
  static Real growth(Real rate) {
    return math::abs(rate) < level ? 1 + rate / 2 * (1 + rate / 3 * (1 + rate / 4))
                                   : (math::exp(rate) - 1) / rate;
  }

  [[nodiscard]] Real in_knots(Real share) const {
    const Real mass = share * total_;
    if (mass <= below_[0]) return math::log(mass / below_[0]) / slope(0);
    if (mass >= below_[knots - 1])
      return (knots - 1) + math::log((1 - share) * total_ / (total_ - below_[knots - 1])) / slope(knots - 2);
    const auto i =
        static_cast<std::size_t>(std::upper_bound(below_.begin(), below_.end(), mass) - below_.begin()) - 1;
    const Real flat = (mass - below_[i]) * math::exp(-heights_[i]);
    return static_cast<Real>(i) + (slope(i) == 0 ? flat : math::log1p(slope(i) * flat) / slope(i));
  }

  std::array<Real, knots> heights_, below_;
  Real total_, mean_, deviation_, log_scale_;  ///< with the knots at 0, 1, 2, ...
};

template <class Real>
class Profile {
 public:
  [[nodiscard]] bool empty() const { return axes_.empty(); }
  void clear() { axes_.truncate(0); }

  static std::size_t calls(std::size_t d) { return 4 * (d * (d + 1) + 1) + d * Law<Real>::knots; }

  /// Also gives the bell the mean and the covariance of the profile. False, with no change, unless the mode
  /// is smooth.
  QUADREC_COLD bool fit(const Unbounded<Real>& unbounded, Bell<Real>& bell) {
    d_ = bell.shape.dimensions;
    Ellipsoid<Real> shape = bell.shape;
    shape.centre = unbounded.from_box(bell.mode);
    clear();
    if (unbounded.domain.extend(axes_, d_) == nullptr || !find_axes(unbounded, shape) ||
        !fit_laws(unbounded, shape))
      return clear(), false;
    bell.shape = shape;
    return true;
  }

  /// In the bell's whitened coordinates.
  [[nodiscard]] Point<Real> draw(const Point<Real>& shares) const {
    Point<Real> z{};
    for (std::size_t k = 0; k < d_; ++k) {
      const Real along = axes_[k].law.quantile(shares[k]);
      for (std::size_t i = 0; i < d_; ++i) z[i] += along * axes_[k].direction[i];
    }
    return z;
  }

  [[nodiscard]] Real log_density(const Point<Real>& z) const {
    Real sum = 0;
    for (const Axis& axis : axes_) {
      Real along = 0;
      for (std::size_t i = 0; i < d_; ++i) along += z[i] * axis.direction[i];
      sum += axis.law.log_density(along);
    }
    return sum;
  }

 private:
  struct Axis {
    Point<Real> direction;  ///< a unit vector
    Law<Real> law;
  };

  bool look(const Unbounded<Real>& unbounded, const Ellipsoid<Real>& shape, std::size_t count,
            PointAt<Real> z_at) {
    heights_.truncate(0);
    if (unbounded.domain.extend(heights_, count) == nullptr) return false;
    const auto x_at = [&](std::size_t i) { return unbounded.to_box(shape.at(z_at(i))); };
    unbounded.domain.sample(count, x_at, heights_.begin());
    for (std::size_t i = 0; i < count; ++i) heights_[i] = unbounded.height(x_at(i), heights_[i]);
    return !unbounded.domain.budget.halted();
  }

  // Of the logarithm, at z, by differences along each axis and each pair of them.
  bool differentiate(const Unbounded<Real>& unbounded, const Ellipsoid<Real>& shape, const Point<Real>& z,
                     Point<Real>& slope, Triangle<Real>& curvature) {
    constexpr Real step = Real(1) / 8;
    const auto stepped = [&](std::size_t point) {
      Point<Real> aside = z;
      const auto [i, j] = pair_of(point / 2);
      if (i < d_) aside[i] += point % 2 == 0 ? step : -step;
      if (i < d_ && j != i) aside[j] += point % 2 == 0 ? step : -step;
      return aside;
    };
    if (!look(unbounded, shape, d_ * (d_ + 1) + 1, stepped)) return false;
    const auto bend = [&](std::size_t i, std::size_t j) {
      const Real* both = &heights_[i * (i + 1) + 2 * j];
      return (2 * heights_.back() - both[0] - both[1]) / (step * step);
    };
    for (std::size_t i = 0; i < d_; ++i) {
      slope[i] = (heights_[i * (i + 3)] - heights_[i * (i + 3) + 1]) / (2 * step);
      for (std::size_t j = 0; j <= i; ++j)
        curvature[i][j] = j == i ? bend(i, i) : (bend(i, j) - bend(i, i) - bend(j, j)) / 2;
    }
    return std::all_of(heights_.begin(), heights_.end(), [](Real height) { return math::isfinite(height); });
  }

  // Makes the curvature at the mode the unit matrix, and then diagonalises its change along a line at random.
  bool find_axes(const Unbounded<Real>& unbounded, Ellipsoid<Real>& shape) {
    Point<Real> slope{};
    Triangle<Real> curvature{}, opposite{};
    for (int round = 0; round < 2; ++round) {
      if (!differentiate(unbounded, shape, {}, slope, curvature) || !shape.reshape_as(slope, curvature))
        return false;
    }
    Point<Real> z = kronecker_point<Real>(3, d_), back{};
    for (std::size_t k = 0; k < d_; ++k) z[k] -= Real(0.5), back[k] = -z[k];
    if (!differentiate(unbounded, shape, z, slope, curvature) ||
        !differentiate(unbounded, shape, back, slope, opposite))
      return false;
    for (std::size_t i = 0; i < d_ * (d_ + 1) / 2; ++i) curvature.entries[i] -= opposite.entries[i];
    diagonalise(curvature);
    return true;
  }

  // By Jacobi's rotations.
  void diagonalise(Triangle<Real>& matrix) {
    const auto entry = [&](std::size_t i, std::size_t j) -> Real& {
      return matrix[math::max(i, j)][math::min(i, j)];
    };
    for (std::size_t k = 0; k < d_; ++k) (axes_[k].direction = {})[k] = 1;
    constexpr std::size_t sweeps = 8;
    for (std::size_t step = 0; step < sweeps * d_ * d_; ++step) {
      const std::size_t i = step / d_ % d_, j = step % d_;
      if (j >= i || entry(i, j) == 0) continue;
      const Real gap = (entry(j, j) - entry(i, i)) / 2;
      const Real tangent = entry(i, j) / (gap + math::copysign(math::hypot(gap, entry(i, j)), gap));
      const Real cosine = 1 / math::hypot(Real(1), tangent), sine = tangent * cosine;
      const auto rotate = [&](Real& a, Real& b) {
        b = sine * std::exchange(a, cosine * a - sine * b) + cosine * b;
      };
      entry(i, i) -= tangent * entry(i, j);
      entry(j, j) += tangent * std::exchange(entry(i, j), 0);
      for (std::size_t k = 0; k < d_; ++k) {
        if (k != i && k != j) rotate(entry(k, i), entry(k, j));
        rotate(axes_[i].direction[k], axes_[j].direction[k]);
      }
    }
  }

  bool fit_laws(const Unbounded<Real>& unbounded, Ellipsoid<Real>& shape) {
    constexpr std::size_t knots = Law<Real>::knots;
    const auto on_axis = [&](std::size_t i) {
      Point<Real> z = axes_[i / knots].direction;
      for (std::size_t k = 0; k < d_; ++k) z[k] *= Law<Real>::place(i % knots);
      return z;
    };
    if (!look(unbounded, shape, d_ * knots, on_axis)) return false;
    Point<Real> mean{};
    Triangle<Real> factor{};
    for (std::size_t k = 0; k < d_; ++k) {
      auto& [direction, law] = axes_[k];
      if (!law.fit(&heights_[k * knots])) return false;
      for (std::size_t i = 0; i < d_; ++i)
        mean[i] += law.mean() * direction[i], direction[i] *= law.deviation();
      for (std::size_t i = 0; i < d_; ++i) {
        for (std::size_t j = 0; j <= i; ++j) factor[i][j] += direction[i] * direction[j];
      }
    }
    if (!shape.reshape(mean, factor)) return false;
    // The same axes in the new coordinates, where they are unit vectors again.
    const Ellipsoid<Real> change{d_, {}, factor};
    for (Axis& axis : axes_) axis.direction = change.whitened(axis.direction);
    return true;
  }

  std::size_t d_ = 0;
  SmallVector<Axis, 0> axes_;
  SmallVector<Real, 1> heights_;
};

}  // namespace quadrec::detail
