// A fast wave takes its whole integral from within a wavelength of the limits, and so does a strong power or
// a close pole. A thin layer of f there can hide between a limit and its guard, and still decide the result.
// So where the weight gathers in that gap, one more sample goes closer.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/panel/interpolate.hpp"
#include "quadrec/detail/weights/cell.hpp"

namespace quadrec::detail {

/// By how much f may differ from a panel's interpolant at x, for no more reason than the panel's own errors.
template <class Real, class Value>
Real allowed_miss(const Panel<Real, Value>& panel, Real x) {
  constexpr Real rounding_gain = 256;  // the top rule's interpolant magnifies rounding between its nodes
  const Real rounding = spacing(x) * panel.variation + epsilon<Real> * panel.l1_norm;
  return (pointwise<Real> * (panel.null_norm + panel.error + panel.noise) + rounding_gain * rounding) /
         (regularising_factor(panel, x) * panel.map().scale());
}

/// Looks at one end of a panel.
template <class Real, class Value>
class EndLayer {
 public:
  EndLayer(const Sampler<Real, Value>& f, const Panel<Real, Value>& panel, bool near)
      : f_(f), panel_(panel), near_(near) {}

  /// A point just outside a layer that the panel has missed, if there is one. A layer that holds less than
  /// `share` of the weight does not matter.
  [[nodiscard]] std::optional<Real> find(const Envelope<Real>& envelope,
                                         const KernelScale<Real>& kernel_scale, Real share) const {
    const Real depth = depth_to_look(envelope, kernel_scale, share);
    if (!(depth < math::abs(gap_) / stride)) return {};
    const Interpolant<Real, Value> law(panel_, panel_.samples);
    const Real deepest = math::copysign(depth, gap_);
    if (!stands_out(law, miss(law, deepest), deepest) || f_.halted()) return {};
    // Rounding noise grows towards an end too. Where it first shows, it is rough, and a layer is smooth.
    Real offset = gap_;
    Value here;
    do {
      offset = math::abs(offset) / stride > depth ? offset / stride : deepest;
      here = miss(law, offset);
    } while (offset != deepest && !stands_out(law, here, offset));
    if (is_rough(law, offset, here) && !f_.halted()) return {};
    return end_ + math::copysign(math::min(stride * stride * math::abs(offset), math::abs(gap_)), gap_);
  }

 private:
  static constexpr Real stride = 8;                  // between the distances of two samples
  static constexpr Real fine_step = Real(1) / 1024;  // of the distance: a layer is straight over it

  [[nodiscard]] Real depth_to_look(const Envelope<Real>& envelope, const KernelScale<Real>& scale,
                                   Real share) const {
    // Of a radian: a plain integral's guard comes about as close. Its first panel on a half line is soon
    // divided.
    const Real usual_gap = envelope.growth > 0 ? Real(0x1p-16) : Real(0x1p-10);
    const Real gap = math::abs(gap_);
    const Real radian = scale.shortest_at(end_);
    const Real own = panel_.power(near_);
    // Within a distance, the share grows as this power of it.
    const auto closer = [share](Real rate) { return rate > 0 ? math::pow(share, 1 / rate) : 0; };
    Real depth = gap > usual_gap * radian ? radian * closer(1 + math::min(own, Real(0))) : infinity<Real>;
    for (const auto& limit : envelope.limits) {
      if (!scale.constant || !limit.singular() || !(math::abs(limit.x - end_) < gap)) continue;
      const Real length = envelope.limits[1].x - envelope.limits[0].x;
      constexpr Real of_a_logarithm = 32;  // by so much one may raise the share
      const Real rate = 1 + own + limit.power;
      depth = math::min(depth, length * closer(rate) / (limit.logarithm ? of_a_logarithm : 1));
    }
    // Closer than the cube root of the least number, a product of a few x's underflows inside f.
    const Real closest = math::max(4 * spacing(end_) / fine_step,
                                   math::ldexp(math::min(gap, Real(1)), Limits<Real>::min_exponent / 3));
    return math::max(depth, closest);
  }

  [[nodiscard]] Value miss(const Interpolant<Real, Value>& law, Real offset) const {
    const Value f = f_(end_ + offset);
    // So far along, a zero is more likely overflow or underflow than the function.
    const bool is_remote = exponent_of(gap_) - exponent_of(offset) > remote_octaves<Real>;
    return is_remote && norm(f) < smallest<Real> ? Value{} : f - law(end_ + offset);
  }

  [[nodiscard]] bool stands_out(const Interpolant<Real, Value>& law, const Value& miss, Real offset) const {
    // A fitted power is a little in doubt, and so is the number at which its singularity lies.
    const Real of_the_power = panel_.power_doubt * math::log2(gap_ / offset) +
                              4 * math::abs(panel_.power(near_) * spacing(end_) / offset);
    const Real expected = norm(law(end_ + offset));
    Real allowed = allowed_miss(panel_, end_ + offset) + of_the_power * expected;
    // No doubt excuses an f that levels off below its pole.
    if (panel_.power(near_) < 0) allowed = math::min(allowed, expected / 2);
    return is_finite(miss) && norm(miss) > allowed;
  }

  // Uneven steps keep a sawtooth from passing for a line.
  [[nodiscard]] bool is_rough(const Interpolant<Real, Value>& law, Real offset, const Value& here) const {
    constexpr Real most_bend = Real(1) / 64;  // exp(-40 x) bends a tenth as much
    constexpr std::array<Real, 2> steps{1, Real(0.618)};
    const Real rounding =
        32 * epsilon<Real> * norm(law(end_ + offset));  // of f and of the law, at three places
    return std::any_of(steps.begin(), steps.end(), [&](Real step) {
      const Real apart = step * fine_step * offset;
      const Value bend = (miss(law, offset + apart) - here) + (miss(law, offset - apart) - here);
      return !(norm(bend) <= most_bend * norm(here) + rounding);
    });
  }

  const Sampler<Real, Value>& f_;
  const Panel<Real, Value>& panel_;
  bool near_;
  Real end_ = panel_.end(near_).x;
  /// From there to the closest sample. An end with a power has no guard.
  Real gap_ = (panel_.end(near_).guarded() && panel_.power(near_) == 0
                   ? panel_.guard_x(near_)
                   : panel_.sample(panel_.node_from(near_, 0)).x) -
              end_;
};

}  // namespace quadrec::detail
