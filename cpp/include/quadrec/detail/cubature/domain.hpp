// A real function on a box, which is all that the methods in several dimensions see.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/support/function_ref.hpp"
#include "quadrec/detail/support/real.hpp"
#include "quadrec/detail/support/scrambled.hpp"

namespace quadrec::detail {

/// Of the methods that do not nest.
inline constexpr std::size_t most_dimensions = 32;

/// The most points that are sampled at once. A list is divided evenly, into parts of at least half of this.
inline constexpr std::size_t most_at_once = 224;

template <class Real>
using Point = std::array<Real, most_dimensions>;

template <class Real>
using Range = std::array<Real, 2>;

/// Gives point i of a list.
template <class Real>
using PointAt = FunctionRef<Point<Real>(std::size_t)>;

template <class Real>
struct Domain {
  std::size_t dimensions;
  std::array<Range<Real>, most_dimensions> box;  ///< each ascending
  Budget& budget;
  /// Takes so many points, one after another, and may overwrite them. It gives f = 0 once the budget has
  /// halted.
  FunctionRef<void(Real*, Real*, std::size_t)> f;
  Real* room;                ///< for `most_at_once` points, which would strain the stack
  bool batched = false;      ///< a call of f is worth filling
  bool logarithmic = false;  ///< the samples are those of log f, as only scouting may see them

  std::array<bool, most_dimensions> has_remote_limits{};  ///< the axis is as good as the whole line
  Real noise = 0;          ///< relative to f, if it is known to be more than the rounding of f itself
  Real noise_at_apex = 0;  ///< relative to f, at a guard beside the limit that Duffy's map makes of a pole

  /// Fills y[i] with f at `point_at(i)`, for i in order.
  QUADREC_NOINLINE void sample(std::size_t count, PointAt<Real> point_at, Real* y) const {
    for (std::size_t done = 0, parts = math::max(2 * count / most_at_once, std::size_t{1}); done < count;
         --parts) {
      const std::size_t now = (count - done) / parts;
      for (std::size_t i = 0; i < now; ++i) {
        const Point<Real> x = point_at(done + i);
        for (std::size_t k = 0; k < dimensions; ++k) room[i * dimensions + k] = x[k];
      }
      f(room, y + done, now);
      done += now;
    }
  }

  QUADREC_NOINLINE Real operator()(Point<Real> point) const {
    Real y = 0;
    f(point.data(), &y, 1);
    return y;
  }

  /// log |f|, from a sample.
  [[nodiscard]] Real log_size(Real y) const { return logarithmic ? y : math::log(math::abs(y)); }

  /// Makes room in a SmallVector, or else halts the budget.
  template <class Vector>
  [[nodiscard]] auto* extend(Vector& vector, std::size_t count) const {
    auto* first = vector.extend(count);
    if (first == nullptr) budget.stop(Status::out_of_memory);
    return first;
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
QUADREC_NOINLINE Point<Real> kronecker_point(std::uint64_t index, std::size_t dimensions) {
  static constexpr std::array<std::uint64_t, most_dimensions> steps{
      0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1, 0x510e527fade682d1,
      0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179, 0xcbbb9d5dc1059ed8, 0x629a292a367cd507,
      0x9159015a3070dd17, 0x152fecd8f70e5939, 0x67332667ffc00b31, 0x8eb44a8768581511, 0xdb0c2e0d64f98fa7,
      0x47b5481dbefa4fa4, 0xae5f9156e7b6d99b, 0xcf6c85d39d1a1e15, 0x2f73477d6a4563ca, 0x6d1826cafd82e1ed,
      0x8b43d4570a51b936, 0xe360b596dc380c3f, 0x1c456002ce13e9f8, 0x6f19633143a0af0e, 0xd94ebeb1ab313933,
      0x0cc4a61194f81760, 0x261dc1f2b8a998c8, 0x5815a7be0543c11c, 0x70b7ed67fc9b5c42, 0xa1513c69681ad6d4,
      0x44f9363580e83d02, 0x720dcdfd9dba5b44};
  Point<Real> shares{};
  for (std::size_t k = 0; k < dimensions; ++k) shares[k] = share_of<Real>(index * steps[k]);
  return shares;
}

}  // namespace quadrec::detail
