// A real function on a box, which is all that the methods in several dimensions see.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/support/function_ref.hpp"
#include "quadrec/detail/support/real.hpp"
#include "quadrec/detail/support/scrambled.hpp"

namespace quadrec::detail {

/// Of the methods that do not nest.
inline constexpr std::size_t most_dimensions = 10;

/// The most points that are sampled at once. A list is divided evenly, into parts of at least half of this.
inline constexpr std::size_t most_at_once = 224;

template <class Real>
using Point = std::array<Real, most_dimensions>;

template <class Real>
using Range = std::array<Real, 2>;

template <class Real>
struct Domain {
  std::size_t dimensions;
  std::array<Range<Real>, most_dimensions> box;  ///< each ascending
  Budget& budget;
  FunctionRef<void(Point<Real>*, Real*, std::size_t)>
      f;                 ///< may overwrite the points; gives zeros once the budget has halted
  bool batched = false;  ///< a call of f is worth filling

  /// Fills y[i] with f at `point_at(i)`, for i in order.
  template <class PointAt>
  void sample(std::size_t count, PointAt point_at, Real* y) const {
    std::array<Point<Real>, most_at_once> points;
    points[0] = {};
    for (std::size_t done = 0, parts = math::max(2 * count / most_at_once, std::size_t{1}); done < count;
         --parts) {
      const std::size_t now = (count - done) / parts;
      for (std::size_t i = 0; i < now; ++i) points[i] = point_at(done + i);
      f(points.data(), y + done, now);
      done += now;
    }
  }

  Real operator()(Point<Real> point) const {
    Real y = 0;
    f(&point, &y, 1);
    return y;
  }

  [[nodiscard]] bool is_finite() const {
    bool all = true;
    for (std::size_t k = 0; k < dimensions; ++k) all = all && math::isfinite(box[k][1] - box[k][0]);
    return all;
  }

  [[nodiscard]] bool contains(const Point<Real>& x) const {
    bool all = true;
    for (std::size_t k = 0; k < dimensions; ++k) all = all && box[k][0] < x[k] && x[k] < box[k][1];
    return all;
  }
};

/// Maps a share in (0, 1) onto a range: evenly, or with heavy tails.
template <class Real>
Real spread(const Range<Real>& range, Real share) {
  const auto [low, high] = range;
  const Real rest = 1 - share;
  if (math::isfinite(low) && math::isfinite(high)) return low * rest + high * share;
  return math::isfinite(low)    ? low + share / rest
         : math::isfinite(high) ? high - rest / share
                                : 1 / rest - 1 / share;
}

/// The derivative of `spread`, where it gives x.
template <class Real>
Real stretch_at(const Range<Real>& range, Real x) {
  const auto [low, high] = range;
  if (math::isfinite(low) && math::isfinite(high)) return high - low;
  const bool whole_line = math::isinf(low) && math::isinf(high);
  const Real reach = whole_line ? 2 + math::hypot(Real(2), x) : 1 + math::min(x - low, high - x);
  return reach * (whole_line ? reach - 2 : reach);
}

/// Point `index` of Kronecker's sequence, which fills a cube evenly however many points are taken. Its steps
/// are the fractions of square roots of primes, in 64 bits.
template <class Real>
Point<Real> kronecker_point(std::uint64_t index) {
  constexpr std::array<std::uint64_t, most_dimensions> steps{
      0x6a09e667f3bcc909, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1, 0x510e527fade682d1,
      0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179, 0xcbbb9d5dc1059ed9, 0x629a292a367cd507};
  Point<Real> shares;
  for (std::size_t k = 0; k < most_dimensions; ++k) shares[k] = share_of<Real>(index * steps[k]);
  return shares;
}

}  // namespace quadrec::detail
