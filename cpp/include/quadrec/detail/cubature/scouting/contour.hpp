// Fits an ellipsoid to a contour of |f|, from where rays cross it. That is exact for any elliptical f,
// whatever its profile.
#pragma once

#include <algorithm>
#include <optional>

#include "quadrec/detail/cubature/scouting/ellipsoid.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class Contour {
 public:
  /// The centre of `guess` lies inside, where log |f| is about `depth` above its `level` on the contour.
  Contour(const Domain<Real>& domain, const Ellipsoid<Real>& guess, Real level, Real depth)
      : domain_(domain), guess_(guess), level_(level), depth_(depth) {}

  /// Empty if the contour leaves the box, or is nothing like an ellipsoid.
  QUADREC_COLD std::optional<Ellipsoid<Real>> fit(Real precision) {
    const std::size_t d = domain_.dimensions;
    if (domain_.extend(rays_, d * (d + 3) / 2) == nullptr) return std::nullopt;
    for (std::size_t i = 0, next = 0; i < d; ++i) {
      for (std::size_t j = 0; j <= i + 1; ++j) {
        Ray& ray = rays_[next++];
        ray = {{}, {0, depth_}, {infinity<Real>, 0}};
        ray.direction[i] = j > i ? -1 : 1;
        if (j < i) ray.direction[j] = 1;
      }
    }
    if (!find_crossings(precision)) return std::nullopt;
    // The contour is z . curvature z - 2 slope . z = 1.
    Point<Real> slope{};
    Triangle<Real> curvature{};
    for (std::size_t i = 0, first = 0; i < d; first += i++ + 2) {
      const Real up = rays_[first + i].crossing, down = rays_[first + i + 1].crossing;
      curvature[i][i] = 1 / (up * down);
      slope[i] = (up - down) / 2 * curvature[i][i];
      for (std::size_t j = 0; j < i; ++j) {
        const Real t = rays_[first + j].crossing;
        curvature[i][j] = ((1 / t + 2 * (slope[i] + slope[j])) / t - curvature[i][i] - curvature[j][j]) / 2;
      }
    }
    Ellipsoid<Real> shape = guess_;
    if (!shape.reshape_as(slope, curvature)) return std::nullopt;
    const Real radius = math::hypot(Real(1), shape.distance_to(guess_.centre));
    for (std::size_t i = 0; i < d; ++i) {
      for (Real& entry : shape.lower[i]) entry *= radius;
      const Real reach = shape.reach(i);
      if (!(domain_.box[i][0] < shape.centre[i] - reach && shape.centre[i] + reach < domain_.box[i][1]))
        return std::nullopt;
    }
    return shape;
  }

 private:
  struct Mark {
    Real square;  ///< of the distance, in which a normal bell is straight
    Real excess;  ///< of log |f| over the level
  };
  struct Ray {
    Point<Real> direction;
    Mark inside, outside;
    Real crossing = 0;
    int last_side = 0;

    [[nodiscard]] Real next(Real depth) const {
      if (math::isinf(outside.square)) return inside.square == 0 ? 2 * depth : 9 * inside.square;
      const Real share =
          math::isinf(outside.excess) ? Real(0.5) : inside.excess / (inside.excess - outside.excess);
      return inside.square + share * (outside.square - inside.square);
    }

    // False position, with the far end's weight reduced whenever it is kept twice.
    void take(const Mark& mark) {
      const int side = mark.excess > 0 ? 1 : -1;
      Mark& replaced = side > 0 ? inside : outside;
      const Real gain = 1 - mark.excess / replaced.excess;
      if (std::exchange(last_side, side) == side)
        (side > 0 ? outside : inside).excess *= gain > 0 ? gain : Real(0.5);
      replaced = mark;
    }
  };

  bool find_crossings(Real precision) {
    constexpr int most_rounds = 64;  // a jump takes one for each bit
    std::size_t count = rays_.size();
    SmallVector<Ray*, 16> open;
    SmallVector<Real, 16> f;
    if (domain_.extend(open, count) == nullptr || domain_.extend(f, count) == nullptr) return false;
    for (std::size_t i = 0; i < count; ++i) open[i] = &rays_[i];
    for (int round = 0; count > 0 && round < most_rounds && !domain_.budget.halted(); ++round) {
      const auto point_at = [&](std::size_t i) {
        return guess_.at(open[i]->direction, math::sqrt(open[i]->next(depth_)));
      };
      domain_.sample(count, point_at, f.begin());
      std::size_t left = 0;
      for (std::size_t i = 0; i < count; ++i) {
        Ray& ray = *open[i];
        const Mark mark{ray.next(depth_),
                        math::isfinite(f[i]) ? domain_.log_size(f[i]) - level_ : -infinity<Real>};
        ray.crossing = math::sqrt(mark.square);
        ray.take(mark);
        constexpr Real at_the_wall = Real(1.02);
        if (mark.excess > 0 && !domain_.contains(guess_.at(ray.direction, at_the_wall * ray.crossing)))
          return false;
        if (math::abs(mark.excess) > precision && ray.outside.square > (1 + precision) * ray.inside.square)
          open[left++] = &ray;
      }
      count = left;
    }
    return count == 0;
  }

  const Domain<Real>& domain_;
  const Ellipsoid<Real>& guess_;
  Real level_, depth_;
  SmallVector<Ray, 0> rays_;
};

}  // namespace quadrec::detail
