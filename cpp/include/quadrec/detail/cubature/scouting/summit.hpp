// Follows |f| itself to its highest point nearby, with ever shorter steps. A climb stops within a fraction of
// a bell's width, which is too far off to see a spike on the mode, or to tell a peak from a pole.
#pragma once

#include "quadrec/detail/cubature/scouting/ellipsoid.hpp"

namespace quadrec::detail {

template <class Real>
class Summit {
 public:
  /// Starts at the centre of `around`, with steps of half its size.
  Summit(const Domain<Real>& domain, const Ellipsoid<Real>& around, Real f)
      : x(around.centre), domain_(domain), around_(around), top_(domain.log_size(f)) {}

  /// Stops where log |f| falls by less than `level` over a step. On a smooth top the fall is half the square
  /// of the step, so by default that is at a thousandth of a deviation.
  QUADREC_COLD void run(Real level = Real(0x1p-20)) {
    constexpr int most_rounds = 2 * digits<Real>;
    constexpr Real shrink = 4;
    level = math::max(level, 64 * epsilon<Real> * math::max(math::abs(top_), Real(1)));
    for (int round = 0, moves = 0; round < most_rounds && !domain_.budget.halted(); ++round) {
      const Look seen = look();
      if (top_ == infinity<Real>) return (void)(is_a_pole = true);
      if (seen.fall < level) return;
      if (!seen.is_enclosed) {
        if (++moves > 2) step *= 2;
        continue;
      }
      moves = 0;
      if (!seen.can_shrink) {
        // Beside a cusp or a jump, f has stopped rising long before.
        constexpr Real still_rising = Real(1) / 64;
        is_a_pole = top_ - top_long_ago_ > still_rising;
        return;
      }
      step /= shrink;
      if (step > math::sqrt(epsilon<Real>)) top_long_ago_ = top_;
    }
  }

  Point<Real> x;
  Real step = Real(0.5);   ///< the last, in units of `around`
  bool is_a_pole = false;  ///< f has no bound there

 private:
  struct Look {
    Real fall = 0;            ///< the most, in log |f| over a step
    bool is_enclosed = true;  ///< the summit is within about a step
    bool can_shrink = false;
  };

  // A step that would leave the box goes most of the way to the wall.
  [[nodiscard]] Point<Real> stepped(const Point<Real>& z) const {
    Point<Real> to = x;
    for (std::size_t i = 0; i < domain_.dimensions; ++i) {
      for (std::size_t j = 0; j <= i; ++j) to[i] += step * around_.lower[i][j] * z[j];
      const auto [low, high] = domain_.box[i];
      to[i] = math::clamp(to[i], math::isinf(low) ? low : low + (x[i] - low) / 16,
                          math::isinf(high) ? high : high - (high - x[i]) / 16);
    }
    return to;
  }

  // Samples a step each way along each axis, and then where their parabolas point. Moves to the highest of
  // all.
  Look look() {
    const std::size_t d = domain_.dimensions;
    const auto aside = [&](std::size_t i) {
      Point<Real> z{};
      z[i / 2] = i % 2 == 0 ? 1 : -1;
      return stepped(z);
    };
    std::array<Real, 2 * most_dimensions + 1> sizes;
    domain_.sample(2 * d, aside, sizes.data());
    const auto size_of = [this](Real y) { return math::isnan(y) ? -infinity<Real> : domain_.log_size(y); };
    Look seen;
    Point<Real> aim{};
    for (std::size_t k = 0; k < d; ++k) {
      const Real up = (sizes[2 * k] = size_of(sizes[2 * k])) - top_;
      const Real down = (sizes[2 * k + 1] = size_of(sizes[2 * k + 1])) - top_;
      aim[k] = up + down < 0 && math::isfinite(up + down)
                   ? math::clamp((down - up) / (2 * (up + down)), Real(-1), Real(1))
               : math::max(up, down) > 0 ? math::copysign(Real(1), up - down)
                                         : 0;
      for (const Real rise : {up, down}) seen.fall = math::max(seen.fall, math::abs(rise));
      const Real reach = step * around_.lower[k][k];
      seen.can_shrink =
          seen.can_shrink || (reach > 16 * epsilon<Real> * math::abs(x[k]) && step > epsilon<Real>);
    }
    const Point<Real> guess = stepped(aim);
    sizes[2 * d] = size_of(domain_(guess));
    const auto best =
        static_cast<std::size_t>(std::max_element(sizes.begin(), sizes.begin() + 2 * d + 1) - sizes.begin());
    if (!(sizes[best] > top_)) return seen;
    const Point<Real> to = best == 2 * d ? guess : aside(best);
    for (std::size_t k = 0; k < d; ++k)
      seen.is_enclosed = seen.is_enclosed && math::abs(to[k] - x[k]) < Real(0.99) * step * around_.reach(k);
    x = to;
    top_ = sizes[best];
    return seen;
  }

  const Domain<Real>& domain_;
  const Ellipsoid<Real>& around_;
  Real top_;                  ///< log |f| at x
  Real top_long_ago_ = top_;  ///< and when half the digits of x were known
};

}  // namespace quadrec::detail
