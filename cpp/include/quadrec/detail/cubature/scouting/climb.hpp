// Climbs from a point to a mode of the mass of f, by Newton's method on its logarithm, with a search along
// each step.
#pragma once

#include <algorithm>

#include "quadrec/detail/cubature/scouting/bells.hpp"

namespace quadrec::detail {

template <class Real>
class Climb {
 public:
  Climb(const Domain<Real>& domain, const Point<Real>& start, Real f)
      : domain_(domain),
        unbounded_{domain},
        best_{unbounded_.from_box(start), f, unbounded_.height(start, f)} {
    for (std::size_t k = 0; k < domain.dimensions; ++k)
      steps_[k] = math::max(Real(0.125), unbounded_.is_plain(k) ? math::abs(start[k]) / 64 : 0);
  }

  QUADREC_COLD Bell<Real> run() {
    constexpr int most_rounds = 24;        // a cusp or a heavy tail takes about ten
    constexpr Real arrived = Real(0.125);  // a gain in the logarithm
    Ellipsoid<Real> shape;
    for (int round = 0, idle = 0; round < most_rounds && idle < 4 && !domain_.budget.halted(); ++round) {
      const Spot from = best_;
      const bool steps_suit = fit(from, shape);
      search(from.u, shape.centre);
      const bool gained = best_.height - from.height > arrived;
      if (steps_suit && !gained) break;
      idle = gained ? 0 : idle + 1;
    }
    shape.centre = best_.u;
    return {unbounded_.to_box(best_.u), best_.f, shape};
  }

  /// Follows a ridge outwards, by pulling ever harder in one direction, until the logarithm has fallen by
  /// `depth`. Calls `visit(x, f, mass)` on the way. `pull` is in units of one over the deviation.
  template <class Visit>
  void trace(const Point<Real>& pull, Real depth, Visit visit) {
    constexpr int most_rounds = 32;
    constexpr Real longest_fall = 3;
    const Real top = best_.height;
    Ellipsoid<Real> shape;
    for (int round = 0; round < most_rounds && !domain_.budget.halted(); ++round) {
      const Real height = unbounded_.height(unbounded_.to_box(best_.u), best_.f);
      if (height < top - depth) return;
      for (std::size_t k = 0; k < domain_.dimensions; ++k)
        pull_[k] = pull[k] * (2 + Real(0.6) * static_cast<Real>(round));
      origin_ = best_.u;
      lowest_ = height - longest_fall;
      best_.height = height;
      const Spot from = best_;
      fit(from, shape);
      search(from.u, shape.centre);
      const Point<Real> x = unbounded_.to_box(best_.u);
      // A flat direction of the parabola says little, so the volume is that of the steps, which are half a
      // deviation.
      Real mass = math::exp(unbounded_.height(x, best_.f));
      for (std::size_t k = 0; k < domain_.dimensions; ++k) mass *= 2 * math::sqrt(2 * pi<Real>) * steps_[k];
      if (best_.u != from.u) visit(x, best_.f, mass);
    }
  }

 private:
  struct Spot {
    Point<Real> u;
    Real f, height;
  };
  static constexpr std::size_t most_points = most_dimensions * (most_dimensions + 1);
  using Heights = std::array<Real, most_points>;

  template <class PointAt>
  Heights look(std::size_t count, PointAt u_at) {
    Heights heights;
    domain_.sample(
        count, [&](std::size_t i) { return unbounded_.to_box(u_at(i)); }, heights.data());
    for (std::size_t i = 0; i < count; ++i) {
      Spot spot{u_at(i), heights[i], unbounded_.height(unbounded_.to_box(u_at(i)), heights[i])};
      const bool allowed = spot.height > lowest_;
      for (std::size_t k = 0; k < domain_.dimensions && lowest_ > -infinity<Real>; ++k)
        spot.height += pull_[k] * (spot.u[k] - origin_[k]);
      heights[i] = math::isnan(spot.height) ? -infinity<Real> : spot.height;
      if (allowed && spot.height > best_.height) best_ = spot;
    }
    return heights;
  }

  // A parabola through differences along each axis and each pair of them. False if the steps were far from
  // its size.
  bool fit(const Spot& from, Ellipsoid<Real>& shape) {
    const std::size_t d = domain_.dimensions;
    const Heights heights = look(d * (d + 1), [&](std::size_t point) {
      std::size_t i = 0, j = point / 2;
      while (j > i) j -= ++i;
      Point<Real> u = from.u;
      const Real sign = point % 2 == 0 ? 1 : -1;
      u[i] += sign * steps_[i];
      if (j != i) u[j] += sign * steps_[j];
      return u;
    });
    // Where f is zero, the fall is taken to be steep but finite.
    const auto rise = [&](std::size_t i, std::size_t j, std::size_t side) {
      const Real height = heights[i * (i + 1) + 2 * j + side];
      return math::isinf(height) ? -Real(2) : height - from.height;
    };
    const auto bend = [&](std::size_t i, std::size_t j) { return -(rise(i, j, 0) + rise(i, j, 1)); };
    Point<Real> slope{};
    Matrix<Real> curvature{};
    shape = {d, from.u};
    Real shift = epsilon<Real>;
    for (std::size_t i = 0; i < d; ++i) {
      shape.lower[i][i] = steps_[i];
      slope[i] = (rise(i, i, 0) - rise(i, i, 1)) / 2;
      for (std::size_t j = 0; j <= i; ++j)
        curvature[i][j] = j == i ? bend(i, i) : (bend(i, j) - bend(i, i) - bend(j, j)) / 2;
      shift = math::max(shift, math::abs(curvature[i][i]) / 1024);
    }
    // Far out in a heavy tail the logarithm is not concave.
    for (; !shape.reshape_as(slope, curvature) && shift < largest<Real> / 8; shift *= 4) {
      for (std::size_t i = 0; i < d; ++i) curvature[i][i] += shift;
    }
    bool suit = true;
    for (std::size_t k = 0; k < d; ++k) {
      constexpr Real wanted = Real(0.25);  // half a deviation each way
      const Real factor = math::clamp(math::sqrt(wanted / math::abs(bend(k, k))), Real(1) / 64, Real(8));
      const Real step = math::min(steps_[k] * factor, unbounded_.is_plain(k) ? largest<Real> : 1);
      suit = suit && step < 4 * steps_[k] && steps_[k] < 3 * step;
      steps_[k] = step;
    }
    return suit;
  }

  void search(const Point<Real>& from, const Point<Real>& aim) {
    constexpr std::array<Real, 10> lengths{0x1p-12, 0x1p-9, 0x1p-6, 0x1p-4, 0x1p-3, 0x1p-2, 0x1p-1, 1, 2, 8};
    look(lengths.size(), [&](std::size_t i) {
      Point<Real> u = from;
      for (std::size_t k = 0; k < domain_.dimensions; ++k) u[k] += lengths[i] * (aim[k] - from[k]);
      return u;
    });
  }

  const Domain<Real>& domain_;
  Unbounded<Real> unbounded_;
  Spot best_;
  Point<Real> steps_{};
  // While tracing.
  Point<Real> pull_{}, origin_{};
  Real lowest_ = -infinity<Real>;
};

}  // namespace quadrec::detail
