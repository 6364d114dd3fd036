// Measures the noise towards an end at which f cancels, as (1 - cos x) / x^2 does at zero. Every question
// about that noise is answered from the one profile of the end.
#pragma once

#include <algorithm>

#include "quadrec/detail/noise/noise.hpp"

namespace quadrec::detail {

/// Octaves over which faint noise cannot come to swamp f.
template <class Real>
inline constexpr Real noise_stride = 6;

/// Octaves; by then any cancellation shows.
template <class Real>
inline constexpr Real deepest_look = 30;

/// Two measurements of the same noise seldom differ by more.
template <class Real>
inline constexpr Real noise_scatter = 64;

/// Of the distance to an end: a power is smooth over such a step to twelve digits.
template <class Real>
inline constexpr Real fine_step = Real(0x1p-13);

/// Measures noise that is present at this depth and grows towards the end until nothing is left of f. Empty
/// if f does not cancel in that way.
template <class Context, class Real>
QUADREC_COLD Cancellation<Real> measure_cancellation(Context& context, const Route<Real>& route, Real depth) {
  constexpr Real least = 64 * epsilon<Real>;  // clear of plain rounding
  constexpr Real most = Real(1) / 1024;       // little is left of f soon after
  constexpr Real stride = Cancellation<Real>::stride;
  constexpr Real drop = 16;  // from one probe to the next: what is left is only the rounding of the rest of f
  constexpr Real sudden = 22;  // octaves in a stride: waves that crowd together turn rough all at once
  constexpr Real longer = 64;  // from one step to the next, where f is flat between its stairs
  constexpr Real longest = Real(1) / 256;  // of the distance
  constexpr int most_probes = 20;
  Real share = math::ldexp(Real(1), -digits<Real> / 3 - 2);  // of the distance: no curve shows over it
  const auto noise_at = [&](Real at) {
    const Real x = route.at(at);
    const Real step = math::max(math::min(share, longest) * route.distance(x), 2 * shortest_noise_step(x));
    return noise_near(context, x, math::copysign(step, route.offset));
  };
  Noise<Real> noise = noise_at(depth);
  const Real faintest = noise.relative();
  // A curve can look erratic by chance at one place, but not at the next as well.
  constexpr Real beside = Real(1) / 64;  // octaves
  if (!(least < faintest && faintest < most) ||
      (noise_at(depth + beside).size == 0 && noise_at(depth + 2 * beside).size == 0))
    return {};
  std::array<Real, most_probes> octaves;  // of the weight
  Real relative = 0, flat = 0, sum = 0, moment = 0;
  int count = 0;
  const auto is_rough = [&] { return noise.relative() > least && noise.size > flat; };
  for (Real at = depth; is_rough();) {
    if (count > 0 && noise.relative() > math::exp2(sudden) * relative) return {};
    relative = noise.relative();
    flat = noise.size / drop;
    const Real now = octaves[count] = math::log2(noise.size * route.distance(route.at(at)));
    // Noise that levels off is that of a peak, and harmless.
    if ((count > 1 && now < octaves[count - 2] - stride) || (count > 0 && now > octaves[count - 1] + sudden))
      return {};
    sum += now;
    moment += static_cast<Real>(count) * now;
    if (++count == most_probes || relative > most) break;
    // If f works in float, the rounding of its other parts is all that a short step shows.
    const auto is_level = [&] { return relative > epsilon<float> / 8 && noise.relative() < 4 * relative; };
    for (noise = noise_at(at += stride); (!is_rough() || is_level()) && share < longest;) {
      share *= longer;
      noise = noise_at(at);
      // Waves that already show as a curve would pass for noise over the next step.
      if (longer * longer * noise.curve > most * noise.of) break;
    }
  }
  // An f that merely grows takes its rounding along.
  if (!(relative > noise_scatter<Real> * faintest)) return {};
  const auto n = static_cast<Real>(count);
  const Real slope = (12 * moment - 6 * (n - 1) * sum) / (n * (n * n - 1));  // by least squares
  const Real last = depth + (n - 1) * stride;
  // The stairs may be too wide for any step some strides before the end.
  const Real well_beyond = math::min(last + 4 * stride, static_cast<Real>(route.floor()));
  const Real left = relative <= most && count < most_probes ? norm(context.probe(route.at(well_beyond))) : 0;
  return {depth, last, math::exp2(sum / n - slope * (n - 1) / 2), slope / stride,
          0 < left && left < infinity<Real>};
}

/// To an end from the side of x: from the middle of its segment, or from where the mass is likely to be.
template <class Context, class Real>
QUADREC_NOINLINE Route<Real> route_to(const Context& context, Real end, Real x) {
  constexpr Real core = 16;  // units
  const auto& breaks = context.breaks;
  const Real other = x > end ? *std::upper_bound(breaks.begin(), breaks.end() - 1, end)
                             : *(std::lower_bound(breaks.begin() + 1, breaks.end(), end) - 1);
  if (math::isfinite(end))
    return {end, math::isfinite(other) ? other / 2 - end / 2 : math::copysign(core * context.unit, other),
            false};
  const Real anchor = math::isinf(other) || (other < 0) != (end < 0) ? 0 : other;
  return {anchor, math::copysign(math::max(context.unit, least_unit(anchor)), end), true};
}

/// The profile of an end, with its noise sought as far as this depth. It lasts until the next is asked for.
template <class Context, class Real>
QUADREC_COLD auto& profile_of(Context& context, Real end, const Route<Real>& route, Real depth) {
  constexpr std::size_t most_profiles = 4;
  constexpr Real room = 20;  // octaves, in which to see the noise grow
  auto& profiles = context.profiles;
  auto* profile = std::find_if(profiles.begin(), profiles.end(), [&](const auto& known) {
    return known.remainder.far.x == end && known.route.offset == route.offset;
  });
  if (profile == profiles.end()) {
    profile = profiles.size() < most_profiles ? profiles.extend(1) : &profiles.back();
    *profile = {route, unexplored_tail(Context::End::open_at(route.at(0)), end, route.anchor)};
  }
  const Real last = math::min(depth, static_cast<Real>(route.floor()) - room);
  Real& look = profile->next_look;
  for (look = math::max(look, last - 5 * noise_stride<Real>); !profile->noise && look <= last;
       look += noise_stride<Real>)
    profile->noise = measure_cancellation(context, route, look);
  return *profile;
}

/// The size of that noise at x. Infinite where it has left nothing of f, and zero if f does not cancel.
template <class Context, class Real>
QUADREC_COLD Real cancellation_at(Context& context, Real end, Real x) {
  const Route<Real> route = route_to(context, end, x);
  const Real depth = route.depth_of(x);
  const Cancellation<Real> noise = profile_of(context, end, route, depth).noise;
  return !noise ? 0 : depth > noise.last ? infinity<Real> : noise.weight_at(depth) / route.distance(x);
}

}  // namespace quadrec::detail
