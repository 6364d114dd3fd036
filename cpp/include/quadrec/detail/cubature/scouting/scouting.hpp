// The first look at a box. Scattered samples tell whether the mass of f is spread out. If it is not, its
// modes are found by climbing: from the best sample, and then from each that a valley parts from the modes
// known.
#pragma once

#include <algorithm>

#include "quadrec/detail/cubature/scouting/climb.hpp"
#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class Scouting {
 public:
  Scouting(const Domain<Real>& domain, Bells<Real>& bells, const Request<Real>& request, std::int64_t calls)
      : domain_(domain),
        unbounded_{domain},
        bells_(bells),
        request_(request),
        last_call_(domain.budget.used + calls) {}

  /// False if f was zero wherever it looked, which was at up to `search` points.
  QUADREC_COLD bool run(std::size_t search) {
    const std::size_t d = domain_.dimensions;
    constexpr std::size_t first_per_axis = 16, per_axis = 96;
    scatter(domain_.batched ? math::max(first_per_axis * d, most_at_once / 2) : first_per_axis * d, false);
    bells_.has_floor = !scouts_.empty() && is_spread();
    if (bells_.has_floor) return true;
    if (request_.policy.explore) scatter(per_axis * d, true);
    while (scouts_.empty() && drawn_ < search && scatter(math::max(drawn_, per_axis), true)) {
    }
    if (scouts_.empty()) return false;
    std::sort(scouts_.begin(), scouts_.end(),
              [](const Scout& a, const Scout& b) { return a.height > b.height; });
    constexpr int most_in_vain = 3;  // on a curved ridge, many samples seem to lie beyond a valley
    int in_vain = 0;
    while (in_vain < most_in_vain && !bells_.full() && may_take(d * d * per_axis / 4)) {
      Scout* scout =
          std::find_if(scouts_.begin(), scouts_.end(), [](const Scout& one) { return one.parted; });
      if (scout == scouts_.end()) break;
      scout->parted = false;
      scout->distance = 0;
      if (!climb_from(scout->x, scout->f)) {
        ++in_vain;
      } else if (!request_.policy.explore || !look_for_valleys()) {
        break;
      }
    }
    // In many dimensions few samples lie between two modes. But one that is nearer to an unknown mode is too
    // high for the known.
    for (in_vain = 0; in_vain < most_in_vain / 2 + 1 && request_.policy.explore && !bells_.empty() &&
                      may_take(d * d * per_axis / 4);) {
      Scout* scout = most_surprising();
      if (scout == nullptr) break;
      scout->distance = 0;
      in_vain += climb_from(scout->x, scout->f) ? 0 : 1;
    }
    return true;
  }

  /// True if it leads to a new mode that matters, within so many deviations.
  bool climb_from(const Point<Real>& x, Real f, Real nearby = infinity<Real>) {
    if (bells_.full()) return false;
    const Bell<Real> bell = Climb<Real>(domain_, x, f).run();
    const Real mass = unbounded_.height(bell.mode, bell.f) + math::log(bell.shape.determinant());
    if (!math::isfinite(mass) || mass < heaviest_mass_ + math::log(epsilon<Real>)) return false;
    if (bell.shape.distance_to(unbounded_.from_box(x)) > nearby) return false;
    for (const Bell<Real>& known : bells_.all()) {
      if (bell.shape.distance_to(unbounded_.from_box(known.mode)) < Real(1.5)) return false;
    }
    heaviest_mass_ = math::max(heaviest_mass_, mass);
    bells_.add(bell);
    return true;
  }

  [[nodiscard]] const Point<Real>& heaviest() const { return heaviest_; }
  /// Rough.
  [[nodiscard]] Real l1_norm() const { return bells_.empty() ? mean_ : math::exp(heaviest_mass_); }

 private:
  struct Scout {
    Point<Real> x;
    Real f, height;
    Real distance = infinity<Real>;  ///< to the nearest mode
    bool parted = true;              ///< from that, by a valley
  };

  [[nodiscard]] bool may_take(std::size_t count) const {
    return domain_.budget.used + static_cast<std::int64_t>(count) <= last_call_ && !domain_.budget.halted();
  }

  // At all scales, every other point goes near the origin, or near a corner, in turn.
  [[nodiscard]] Point<Real> point(std::uint64_t index, bool all_scales) const {
    const bool even = !all_scales || index % 2 == 0;
    Point<Real> x = kronecker_point<Real>(index);
    const Real scale = math::exp2(20 * share_of<Real>(scrambled(index)) - 8);
    for (std::size_t k = 0; k < domain_.dimensions; ++k) {
      const auto [low, high] = domain_.box[k];
      constexpr Real wide = 32;
      const Real near_origin = math::clamp(Real(0), low, high) + scale * (low < 0 && 0 < high ? 2 * x[k] - 1
                                                                          : low >= 0          ? x[k]
                                                                                              : -x[k]);
      const Real cube = x[k] * x[k] * x[k];
      const Real towards_a_corner = cube / (cube + (1 - x[k]) * (1 - x[k]) * (1 - x[k]));
      x[k] = even ? spread(domain_.box[k], x[k])
             : high - low > wide && low < near_origin && near_origin < high
                 ? near_origin
                 : spread(domain_.box[k], towards_a_corner);
    }
    return x;
  }

  // Keeps the samples that are not zero.
  bool scatter(std::size_t count, bool all_scales) {
    SmallVector<Real, most_at_once> f;
    if (!may_take(count) || f.extend(count) == nullptr) return false;
    domain_.sample(
        count, [&](std::size_t i) { return point(drawn_ + i + 1, all_scales); }, f.begin());
    return std::all_of(f.begin(), f.end(), [&](Real value) {
      const Point<Real> x = point(++drawn_, all_scales);
      const Real height = unbounded_.height(x, value);
      return !math::isfinite(height) || scouts_.push({x, value, height});
    });
  }

  bool is_spread() {
    constexpr Real least_share = Real(1) / 6;  // of the samples, in effective number
    const Scout& top = *std::max_element(scouts_.begin(), scouts_.end(), [](const Scout& a, const Scout& b) {
      return math::abs(a.f) < math::abs(b.f);
    });
    Real sum = 0, squares = 0;
    for (const Scout& scout : scouts_)
      sum += math::abs(scout.f / top.f), squares += (scout.f / top.f) * (scout.f / top.f);
    heaviest_ = top.x;
    mean_ = math::abs(top.f) * sum / static_cast<Real>(drawn_) / bells_.density(top.x);
    return domain_.is_finite() && sum * sum > least_share * squares * static_cast<Real>(drawn_);
  }

  // Null if normal bells explain them all.
  Scout* most_surprising() {
    constexpr Real far_off = 8;  // a fall in the logarithm
    Scout* found = nullptr;
    Real least = Real(0.8);  // of the fall that is expected
    std::array<Ellipsoid<Real>, Bells<Real>::most> shapes;
    const auto bells = bells_.all();
    for (std::size_t b = 0; b < bells.size(); ++b) shapes[b] = unbounded_.in_box(bells[b]);
    for (Scout& scout : scouts_) {
      Real share = 0;
      for (std::size_t b = 0; b < bells.size() && scout.distance > 0; ++b) {
        const Real expected = math::pow(shapes[b].distance_to(scout.x), Real(2)) / 2;
        share =
            math::max(share, (math::log(math::abs(bells[b].f)) - math::log(math::abs(scout.f)) + far_off) /
                                 (expected + far_off));
      }
      if (scout.distance > 0 && share < least) least = share, found = &scout;
    }
    return found;
  }

  // On the slopes of a mode, a short step towards it leads upwards.
  bool look_for_valleys() {
    const Bell<Real>& bell = bells_.all().back();
    SmallVector<Scout*, 1> asked;
    for (Scout& scout : scouts_) {
      const Real distance = bell.shape.distance_to(unbounded_.from_box(scout.x));
      if (distance >= scout.distance && !scout.parted) continue;
      scout.distance = math::min(scout.distance, distance);
      constexpr Real on_top = 2;
      if (distance < on_top) {
        scout.parted = false;
      } else if (distance == scout.distance && !asked.push(&scout)) {
        return false;
      }
    }
    SmallVector<Real, 1> f;
    if (!may_take(asked.size()) || f.extend(asked.size()) == nullptr) return false;
    const auto closer = [&](std::size_t i) {
      Point<Real> x = asked[i]->x;
      for (std::size_t k = 0; k < domain_.dimensions; ++k) x[k] += (bell.mode[k] - x[k]) / 8;
      return x;
    };
    domain_.sample(asked.size(), closer, f.begin());
    for (std::size_t i = 0; i < asked.size(); ++i)
      asked[i]->parted =
          math::abs(f[i]) < math::abs(asked[i]->f) && unbounded_.height(closer(i), f[i]) < asked[i]->height;
    return true;
  }

  const Domain<Real>& domain_;
  Unbounded<Real> unbounded_;
  Bells<Real>& bells_;
  const Request<Real>& request_;
  std::int64_t last_call_;
  SmallVector<Scout, 1> scouts_;
  std::size_t drawn_ = 0;
  Point<Real> heaviest_{};
  Real mean_ = 0;
  Real heaviest_mass_ = -infinity<Real>;  ///< its logarithm
};

}  // namespace quadrec::detail
