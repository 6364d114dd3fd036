// The first samples of log f: evenly over a finite range, and at every scale from the limits and from zero.
#pragma once

#include "quadrec/detail/maps/log_samples.hpp"
#include "quadrec/detail/mesh/route.hpp"

namespace quadrec::detail {

template <class Real>
class LogScan {
  using Sample = LogSample<Real>;

 public:
  explicit LogScan(LogSamples<Real>& samples) : samples_(samples) {}

  /// An end at which f times the distance does not fall, and the logarithm of that product there.
  struct Divergence {
    Real where = not_a_number<Real>;
    Real height = -infinity<Real>;
  };

  Divergence run() {
    constexpr int even_steps = 32;
    const Real a = samples_.a, b = samples_.b;
    const bool finite = math::isfinite(a) && math::isfinite(b);
    unit_ = finite ? b / even_steps - a / even_steps : 1;
    for (int i = 1; i < even_steps && finite; ++i) {
      const Real share = static_cast<Real>(i) / even_steps;
      samples_.scout(samples_.at(a * (1 - share) + b * share));
    }
    for (const Real origin : {a, b, a < 0 && 0 < b ? 0 : infinity<Real>}) {
      for (const Real side : {Real(-1), Real(1)}) {
        if (!math::isfinite(origin)) continue;
        walk({origin, side * unit_, false});
        if (!finite) walk({origin, side * unit_, true});
      }
    }
    return divergence_;
  }

  /// The scan is thin far from unit distance, so a mode that lies there gets one of its own.
  void run_around(Real x) {
    Real origin = infinity<Real>;
    for (const Real one : {samples_.a, samples_.b, samples_.is_inside(0) ? 0 : infinity<Real>})
      origin = math::abs(x - one) < math::abs(x - origin) ? one : origin;
    constexpr int dense_octaves = 12;
    if (!math::isfinite(x - origin) || std::abs(exponent_of((x - origin) / unit_)) < dense_octaves) return;
    walk({origin, x - origin, false});
    walk({origin, x - origin, true});
  }

 private:
  struct Ray {
    Real origin, offset;
    bool outward;

    [[nodiscard]] Real at(Real octaves) const {
      return origin + offset * math::exp2(outward ? octaves : -octaves - Real(0.5));
    }
  };
  struct Step {
    Real octaves = 0;
    Real height = -infinity<Real>;
  };

  // Every half octave at first, and then ever more thinly.
  void walk(const Ray& ray) {
    constexpr Real furthest = Limits<Real>::max_exponent - 8;
    const std::size_t first = samples_.all.size();
    Step before, last;  // the last two at which log f was finite
    Real lost_at = not_a_number<Real>;
    for (Real octaves = 0; octaves < furthest; octaves += math::max(Real(0.5), octaves / 5)) {
      const Real x = ray.at(octaves);
      if (x == ray.origin || !samples_.is_inside(x)) continue;
      const Real height = samples_.scout(samples_.at(x)).height;
      if (math::isfinite(height)) {
        before = std::exchange(last, {octaves, height});
        lost_at = not_a_number<Real>;
      } else if (math::isfinite(last.height)) {
        if (math::isnan(lost_at)) lost_at = octaves;
        // Whatever follows so far on is the work of an overflow inside log f.
        if (octaves > remote_octaves<Real>) break;
      }
    }
    const Real end = ray.outward ? math::copysign(infinity<Real>, ray.offset) : ray.origin;
    const bool ends_in_nan = !math::isnan(lost_at) && math::isnan(samples_.all.back().log_f);
    const bool reaches_the_end = ray.outward ? end == samples_.a || end == samples_.b : end == 0;
    if (!math::isfinite(before.height) || last.height < before.height - level) return;
    if (reaches_the_end && last.octaves > remote_octaves<Real> &&
        (math::isnan(lost_at) || overflows(ray, before, last, lost_at))) {
      if (last.height > divergence_.height) divergence_ = {end, last.height};
      dismiss_last_rise(first);
    } else if (ends_in_nan && !ray.outward) {
      // Terms of f cancel at this end, and their rounding outgrows it. The engine knows such ends.
      dismiss_last_rise(first);
    }
  }

  // Whether log f follows one power of the distance right up to where it is lost. A true cut-off looks the
  // same, so like the engine this takes only a slow power for an overflow, unless the place suggests one.
  bool overflows(const Ray& ray, const Step& before, const Step& last, Real lost_at) {
    const Real slope = (last.height - before.height) / (last.octaves - before.octaves);
    constexpr Real close = Real(1) / 64;  // octaves: a mode that ends in an overflow has bent by then
    Real reached = last.octaves;
    while (lost_at - reached > close) {
      const Real middle = midpoint(reached, lost_at);
      const Real height = samples_.at(ray.at(middle)).height;
      if (!math::isfinite(height)) {
        lost_at = middle;
      } else if (height < last.height + slope * (middle - last.octaves) - 1) {
        return false;
      } else {
        reached = middle;
      }
    }
    constexpr Real slow = Real(0.95) * ln2<Real>;  // a constant gains ln 2 in each octave
    constexpr Real eighth_power_overflows = Real(Limits<Real>::max_exponent) / 8 - 8;
    return slope < slow || reached > eighth_power_overflows;
  }

  // The samples from `first` on are those of one ray. Its final rise leads to no mode.
  void dismiss_last_rise(std::size_t first) {
    Real next = infinity<Real>;
    for (Sample* one = samples_.all.end(); one-- > samples_.all.begin() + first;) {
      if (math::isfinite(one->height) && one->height > next + level) return;
      one->examined = true;
      if (math::isfinite(one->height)) next = one->height;
    }
  }

  /// Heights that differ by less are level: 1/x gives no more than the rounding of a logarithm.
  static constexpr Real level = 64 * epsilon<Real> * Limits<Real>::max_exponent;

  LogSamples<Real>& samples_;
  Real unit_ = 1;
  Divergence divergence_;
};

}  // namespace quadrec::detail
