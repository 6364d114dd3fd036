// A region and its integrand, seen as a function on a box. Where a limit depends on the outer variables, the
// box has the limits at the region's middle, and each line is stretched onto them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// Of the methods that do not nest.
inline constexpr std::size_t most_dimensions = 10;

/// Refers to a callable that takes a pointer to the coordinates.
template <class Real>
class PointFunction {
 public:
  template <class Integrand>
  explicit PointFunction(const Integrand* f)
      : f_(f), call_([](const void* self, const Real* x) -> Real {
          return (*static_cast<const Integrand*>(self))(x);
        }) {}

  Real operator()(const Real* x) const { return call_(f_, x); }

 private:
  const void* f_;
  Real (*call_)(const void*, const Real*);
};

template <class Real>
class Domain {
 public:
  using Point = std::array<Real, most_dimensions>;
  using Range = std::array<Real, 2>;

  /// `limits(depth, x)` gives the Range of one variable from those before it.
  template <class Region>
  Domain(std::size_t dimensions, PointFunction<Real> f, const Region& limits, Budget& budget)
      : dimensions_(dimensions),
        f_(f),
        limits_(&limits),
        budget_(budget),

        call_limits_([](const void* self, std::size_t depth, const Real* x) -> Range {
          return (*static_cast<const Region*>(self))(depth, x);
        }) {
    Point middle{};
    for (std::size_t k = 0; k < dimensions_ && is_sound_; ++k) {
      const Range range = call_limits_(limits_, k, middle.data());
      box_[k] = {math::min(range[0], range[1]), math::max(range[0], range[1])};
      is_sound_ = !math::isnan(range[1]) && box_[k][0] < box_[k][1] &&
                  (math::isinf(box_[k][1] - box_[k][0]) ? math::isinf(box_[k][0]) || math::isinf(box_[k][1])
                                                        : !too_narrow_to_split(box_[k][0], box_[k][1]));
      Real ignored = 1;
      middle[k] = spread(k, Real(0.5), ignored);
    }
  }

  [[nodiscard]] std::size_t dimensions() const { return dimensions_; }
  [[nodiscard]] bool is_sound() const { return is_sound_; }
  [[nodiscard]] const Range& range(std::size_t axis) const { return box_[axis]; }
  [[nodiscard]] Budget& budget() const { return budget_; }

  /// Maps a share in (0, 1) onto an axis, and multiplies `stretch` by the derivative.
  Real spread(std::size_t axis, Real share, Real& stretch) const {
    const auto [low, high] = box_[axis];
    const Real rest = 1 - share;
    if (math::isfinite(low) && math::isfinite(high)) return stretch *= high - low, low * rest + high * share;
    stretch *= (math::isinf(low) ? 1 / (share * share) : 0) + (math::isinf(high) ? 1 / (rest * rest) : 0);
    return math::isfinite(low)    ? low + share / rest
           : math::isfinite(high) ? high - rest / share
                                  : 1 / rest - 1 / share;
  }

  /// Zero once the budget has halted. NaN where a line cannot be stretched onto the box.
  Real operator()(const Point& point) const {
    Point x{};
    Real stretch = 1;
    for (std::size_t k = 0; k < dimensions_; ++k) {
      const Range range = call_limits_(limits_, k, x.data());
      const Real low = math::min(range[0], range[1]);
      const Real high = math::max(range[0], range[1]);
      const auto [from, to] = box_[k];
      if (math::isnan(range[1]) || math::isnan(low) || math::isinf(low) != math::isinf(from) ||
          math::isinf(high) != math::isinf(to))
        return not_a_number<Real>;
      const Real ratio = math::isfinite(to - from) ? (high - low) / (to - from) : 1;
      const bool from_low = math::isinf(to) || point[k] - from < to - point[k];
      x[k] = low == from && high == to ? point[k]
             : from_low                ? low + (point[k] - from) * ratio
                                       : high - (to - point[k]) * ratio;
      if (!(low < x[k] && x[k] < high)) return 0;
      stretch *= range[1] < range[0] ? -ratio : ratio;
    }
    return budget_.spend(1) ? stretch * f_(x.data()) : 0;
  }

 private:
  std::size_t dimensions_;
  PointFunction<Real> f_;
  const void* limits_;
  Budget& budget_;
  Range (*call_limits_)(const void*, std::size_t, const Real*);
  std::array<Range, most_dimensions> box_{};
  bool is_sound_ = true;
};

/// Point `index` of Kronecker's sequence, which fills a cube evenly however many points are taken. Its steps
/// are the fractions of square roots of primes, in 64 bits.
template <class Real>
Real kronecker_share(std::uint64_t index, std::size_t axis, std::uint64_t shift = 0) {
  constexpr std::array<std::uint64_t, most_dimensions> steps{
      0x6a09e667f3bcc909, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1, 0x510e527fade682d1,
      0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179, 0xcbbb9d5dc1059ed9, 0x629a292a367cd507};
  constexpr int bits = math::min(digits<Real> - 1, 52);
  const std::uint64_t fraction = (index * steps[axis] + shift) >> (64 - bits);
  return (static_cast<Real>(fraction) + Real(0.5)) / static_cast<Real>(std::uint64_t{1} << bits);
}

}  // namespace quadrec::detail
