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
    // A cusp or a heavy tail takes about ten. A logarithm may start from far further down.
    const int most_rounds = domain_.logarithmic ? 192 : 24;
    constexpr Real arrived = Real(0.125);  // a gain in the logarithm
    Ellipsoid<Real> shape{domain_.dimensions};
    find_scales();
    for (int round = 0, idle = 0;
         round < most_rounds && idle < 4 && !has_run_away() && !domain_.budget.halted(); ++round) {
      const Spot from = best_;
      const bool steps_suit = fit(from, shape);
      search(from.u, shape.centre);
      last_gain_ = best_.height - from.height;
      const bool gained = last_gain_ > arrived;
      has_arrived_ = steps_suit && !gained;
      if (has_arrived_) break;
      idle = gained ? 0 : idle + 1;
    }
    shape.centre = best_.u;
    return {unbounded_.to_box(best_.u), best_.f, shape};
  }

  /// If not, the mode may be a pole, and the bell is then a needle that points to it.
  [[nodiscard]] bool has_arrived() const { return has_arrived_; }

  /// The mass of f has not begun to fall where the numbers end.
  [[nodiscard]] bool has_run_away() const {
    const Point<Real> x = unbounded_.to_box(best_.u);
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      const Real limit = domain_.box[k][x[k] > 0 ? 1 : 0];
      if (math::isinf(limit) && math::max(math::abs(x[k]), steps_[k]) > last_numbers) return true;
    }
    return best_.height > last_numbers;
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
  static constexpr Real last_numbers = largest<Real> * Real(0x1p-24);  // within a few steps of overflow

  struct Spot {
    Point<Real> u;
    Real f, height;
  };

  // Fills `heights_`. False if there is no memory for them.
  QUADREC_NOINLINE bool look(std::size_t count, PointAt<Real> u_at) {
    heights_.truncate(0);
    Real* heights = domain_.extend(heights_, count);
    if (heights == nullptr) return false;
    domain_.sample(
        count, [&](std::size_t i) { return unbounded_.to_box(u_at(i)); }, heights);
    for (std::size_t i = 0; i < count; ++i) {
      Spot spot{u_at(i), heights[i], unbounded_.height(unbounded_.to_box(u_at(i)), heights[i])};
      const bool allowed = spot.height > lowest_;
      for (std::size_t k = 0; k < domain_.dimensions && lowest_ > -infinity<Real>; ++k)
        spot.height += pull_[k] * (spot.u[k] - origin_[k]);
      heights[i] = math::isnan(spot.height) ? -infinity<Real> : spot.height;
      if (allowed && spot.height > best_.height) best_ = spot;
    }
    return true;
  }

  // The whole line has no scale of its own. So a step along it grows until f changes, or shrinks until f is
  // not zero.
  void find_scales() {
    constexpr Real factor = 256, level = Real(0x1p-16);
    constexpr int most_rounds = Limits<Real>::max_exponent / 8;
    std::array<int, most_dimensions> way{};
    std::array<std::size_t, most_dimensions> open{};
    std::size_t count = 0;
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      if (unbounded_.is_plain(k)) open[count++] = k;
    }
    const Spot from = best_;
    const auto aside = [&](std::size_t i) {
      Point<Real> u = from.u;
      u[open[i / 2]] += (i % 2 == 0 ? 1 : -1) * steps_[open[i / 2]];
      return u;
    };
    for (int round = 0; round < most_rounds && count > 0 && look(2 * count, aside); ++round) {
      std::size_t left = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t k = open[i];
        const Real up = heights_[2 * i] - from.height, down = heights_[2 * i + 1] - from.height;
        const int wanted = math::isinf(up) && math::isinf(down)      ? -1
                           : math::abs(up) + math::abs(down) < level ? 1
                                                                     : 0;
        if (wanted == 0 || wanted == -way[k] || steps_[k] > last_numbers) continue;
        way[k] = wanted;
        steps_[k] *= wanted > 0 ? factor : 1 / factor;
        open[left++] = k;
      }
      count = left;
    }
  }

  // A parabola through differences along each axis and each pair of them. False if the steps were far from
  // its size.
  bool fit(const Spot& from, Ellipsoid<Real>& shape) {
    const std::size_t d = domain_.dimensions;
    const bool seen = look(d * (d + 1), [&](std::size_t point) {
      const auto [i, j] = pair_of(point / 2);
      Point<Real> u = from.u;
      const Real sign = point % 2 == 0 ? 1 : -1;
      u[i] += sign * steps_[i];
      if (j != i) u[j] += sign * steps_[j];
      return u;
    });
    if (!seen) return false;
    // Where f is zero, the fall is taken to be steep but finite.
    const auto rise = [&](std::size_t i, std::size_t j, std::size_t side) {
      const Real height = heights_[i * (i + 1) + 2 * j + side];
      return math::isinf(height) ? -Real(2) : height - from.height;
    };
    const auto bend = [&](std::size_t i, std::size_t j) { return -(rise(i, j, 0) + rise(i, j, 1)); };
    Point<Real> slope{};
    Triangle<Real> curvature{};
    shape = {d, from.u};
    Real shift = epsilon<Real>;
    for (std::size_t i = 0; i < d; ++i) {
      shape.lower[i][i] = steps_[i];
      slope[i] = (rise(i, i, 0) - rise(i, i, 1)) / 2;
      for (std::size_t j = 0; j <= i; ++j)
        curvature[i][j] = j == i ? bend(i, i) : (bend(i, j) - bend(i, i) - bend(j, j)) / 2;
      shift = math::max(shift, math::abs(curvature[i][i]) / 1024);
    }
    constexpr Real far_down = 64;  // a gain in the logarithm
    const bool is_far_down = domain_.logarithmic && last_gain_ > far_down;
    if (is_far_down) shift *= Real(0x1p-10);
    // Far out in a heavy tail the logarithm is not concave.
    for (; !shape.reshape_as(slope, curvature) && shift < largest<Real> / 8; shift *= 4) {
      for (std::size_t i = 0; i < d; ++i) curvature[i][i] += shift;
    }
    bool suit = !is_far_down;
    for (std::size_t k = 0; k < d; ++k) {
      // Half a deviation each way, or what it takes to stand clear of the rounding of a huge logarithm. Far
      // down a slope that is enough, and a longer step might run into a wall.
      const Real clear = 4096 * epsilon<Real> * math::abs(from.height), size = math::abs(bend(k, k));
      const Real wanted = math::max(is_far_down ? math::min(size, Real(1) / 256) : Real(0.25),
                                    is_far_down ? 256 * clear : clear);
      const Real factor = math::clamp(math::sqrt(wanted / size), Real(1) / 64, Real(is_far_down ? 2 : 8));
      const Real step = math::min(steps_[k] * factor, unbounded_.is_plain(k) ? largest<Real> : 1);
      suit = suit && step < 4 * steps_[k] && steps_[k] < 3 * step;
      steps_[k] = step;
    }
    return suit;
  }

  void search(const Point<Real>& from, const Point<Real>& aim) {
    constexpr std::array<Real, 10> lengths{0x1p-12, 0x1p-9, 0x1p-6, 0x1p-4, 0x1p-3, 0x1p-2, 0x1p-1, 1, 2, 8};
    // Where f is level, the parabola aims beyond every number on an axis that is a logarithm.
    constexpr Real longest = 16;
    Real share = 1;
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      if (!unbounded_.is_plain(k)) share = math::min(share, longest / math::abs(aim[k] - from[k]));
    }
    const auto at = [&](Real length) {
      Point<Real> u = from;
      for (std::size_t k = 0; k < domain_.dimensions; ++k) u[k] += share * length * (aim[k] - from[k]);
      return u;
    };
    look(lengths.size(), [&](std::size_t i) { return at(lengths[i]); });
    // Up a wall such as -exp(x), Newton's step is far too short.
    for (Real length = lengths.back();
         domain_.logarithmic && best_.u == at(length) && best_.u != from && math::isfinite(length);)
      look(1, [u = at(length *= 2)](std::size_t /*i*/) { return u; });
  }

  const Domain<Real>& domain_;
  Unbounded<Real> unbounded_;
  Spot best_;
  Point<Real> steps_{};
  Real last_gain_ = 0;
  bool has_arrived_ = false;
  SmallVector<Real, 32> heights_;
  // While tracing.
  Point<Real> pull_{}, origin_{};
  Real lowest_ = -infinity<Real>;
};

}  // namespace quadrec::detail
