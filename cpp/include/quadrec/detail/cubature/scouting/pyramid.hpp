// A box with a pole in it is a set of pyramids, from the pole to each face. Each becomes a cube by Duffy's
// map, whose Jacobian cancels the pole, so that no sample need come close to it.
#pragma once

#include "quadrec/detail/cubature/scouting/summit.hpp"

namespace quadrec::detail {

template <class Real>
class Pyramid {
 public:
  /// Face 2k is the low one of axis k, and face 2k + 1 the high one.
  Pyramid(const Domain<Real>& box, const Point<Real>& apex, std::size_t face)
      : box_(box), apex_(apex), axis_(face / 2), base_(box.box[face / 2][face % 2]) {
    for (std::size_t k = 0; k < box.dimensions; ++k)
      volume_ *= k == axis_ ? math::abs(base_ - apex[k]) : box.box[k][1] - box.box[k][0];
  }

  [[nodiscard]] bool is_flat() const { return volume_ == 0; }

  /// It refers to this pyramid. The face's own axis is the way from the apex.
  [[nodiscard]] Domain<Real> domain() const {
    Domain<Real> cube{box_.dimensions, {}, box_.budget, *this, box_.room, box_.batched};
    cube.box.fill({0, 1});
    return cube;
  }

  void operator()(Real* points, Real* y, std::size_t count) const {
    const std::size_t d = box_.dimensions;
    std::array<Real, most_at_once> jacobians;
    for (std::size_t i = 0; i < count; ++i) {
      Real* x = points + i * d;
      const Real way = x[axis_];
      jacobians[i] = volume_;
      for (std::size_t k = 0; k < d; ++k) {
        x[k] = apex_[k] + way * ((k == axis_ ? base_ : spread(box_.box[k], x[k])) - apex_[k]);
        if (k > 0) jacobians[i] *= way;
      }
    }
    box_.f(points, y, count);
    for (std::size_t i = 0; i < count; ++i) y[i] *= jacobians[i];
  }

 private:
  const Domain<Real>& box_;
  const Point<Real>& apex_;
  std::size_t axis_;
  Real base_;
  Real volume_ = 1;
};

/// Moves a pole that was found next to a limit onto it. False if f does not fall along every axis, or if the
/// ways up from two other places nearby lead elsewhere, as they do on a singular edge or face.
template <class Real>
QUADREC_COLD bool is_a_lone_pole(const Domain<Real>& box, Point<Real>& pole) {
  const Real same =
      16 * math::sqrt(epsilon<Real>);    // of a width; a formula that cancels overflows this far out
  constexpr Real nearby = Real(1) / 64;  // of a width; from further off, the way may lead to a second pole
  const Real top = math::abs(box(pole));
  for (std::size_t k = 0; k < box.dimensions; ++k) {
    const auto [low, high] = box.box[k];
    Point<Real> aside = pole;
    aside[k] += math::copysign(nearby * (high - low), (high - pole[k]) - (pole[k] - low));
    if (2 * math::abs(box(aside)) >= top) return false;
  }
  Ellipsoid<Real> around{box.dimensions};
  for (std::uint64_t start = 1; start <= 2; ++start) {
    const Point<Real> shares = kronecker_point<Real>(start, box.dimensions);
    for (std::size_t k = 0; k < box.dimensions; ++k) {
      around.lower[k][k] = nearby * (box.box[k][1] - box.box[k][0]);
      around.centre[k] = pole[k] + nearby * (spread(box.box[k], shares[k]) - pole[k]);
    }
    Summit<Real> summit(box, around, box(around.centre));
    summit.run();
    if (!(Ellipsoid<Real>{box.dimensions, pole, around.lower}.distance_to(summit.x) < same / nearby))
      return false;
  }
  for (std::size_t k = 0; k < box.dimensions; ++k) {
    for (const Real limit : box.box[k]) {
      if (math::abs(pole[k] - limit) < same * (box.box[k][1] - box.box[k][0])) pole[k] = limit;
    }
  }
  return true;
}

/// Noise blurs the top of a pole. Its centre is then where f is the same on both sides, further out.
template <class Real>
QUADREC_COLD void centre_the_pole(const Domain<Real>& box, Point<Real>& pole, Real power) {
  constexpr int sweeps = 4;
  for (std::size_t i = 0; i < sweeps * box.dimensions; ++i) {
    const std::size_t k = i % box.dimensions;
    const Real step = Real(0x1p-18) * (box.box[k][1] - box.box[k][0]);
    std::array<Point<Real>, 2> x{pole, pole};
    x[0][k] += step, x[1][k] -= step;
    if (!box.contains(x[0]) || !box.contains(x[1])) continue;
    const Real lean = math::log(box(x[0]) / box(x[1])) / (2 * power);
    if (math::abs(lean) < Real(0.25)) pole[k] += lean * step;
  }
}

/// How f behaves on the way to a pole from a point at random.
template <class Real>
struct Approach {
  Real power;      ///< of one over the distance
  Real noise = 0;  ///< relative to f, where a panel's guard would lie

  QUADREC_COLD Approach(const Domain<Real>& box, const Point<Real>& pole, const Point<Real>& from) {
    constexpr Real guard = Real(0x1p-18), step = guard * Real(0x1p-15), further = 256;
    constexpr std::size_t row = 8;  // samples in a row; one third difference of rounding errors is often zero
    const auto on_the_way = [&](std::size_t i) {
      Point<Real> x = pole;
      for (std::size_t k = 0; k < box.dimensions; ++k)
        x[k] += (i < row ? guard + static_cast<Real>(i) * step : further * guard) * (from[k] - pole[k]);
      return x;
    };
    std::array<Real, row + 1> f{};
    box.sample(f.size(), on_the_way, f.data());
    power = math::log(math::abs(f[0] / f[row])) / math::log(further);
    for (std::size_t i = 0; i + 3 < row; ++i)
      noise = math::max(noise, math::abs((f[i + 3] - f[i] + 3 * (f[i + 1] - f[i + 2])) / f[0]));
  }

  /// Noise has kept the climb from the very centre.
  [[nodiscard]] bool is_blurred() const { return noise > math::sqrt(epsilon<Real>); }
};

}  // namespace quadrec::detail
