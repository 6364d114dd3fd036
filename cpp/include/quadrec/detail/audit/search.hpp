// Looks for any sign of life when every sample so far is zero.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>

#include "quadrec/detail/mesh/lookahead.hpp"
#include "quadrec/detail/support/packet.hpp"

namespace quadrec::detail {

template <class Real>
struct Sighting {
  Real x;
  Real scale;  ///< its distance from the limit, break point or zero that it was found from
};

/// The van der Corput sequence: however many terms are taken, they are spread evenly over (0, 1).
inline double spread_evenly(int index) {
  double fraction = 0;
  for (double bit = 0.5; index > 0; index /= 2, bit /= 2) fraction += (index % 2) * bit;
  return fraction;
}

/// A first sighting is often so faint that it would underflow in a sum, so go some way uphill from it.
/// False if it stays that faint.
template <class Real, class Value>
bool climb(const Sampler<Real, Value>& sampler, Sighting<Real>& best, Real size, Real low, Real high) {
  constexpr int attempts = 16;  // each good step on a Gaussian flank gains many decades
  Real step = best.scale / 4;
  for (int attempt = 0; attempt < attempts && size < math::sqrt(math::sqrt(smallest<Real>)); ++attempt) {
    const Real x = best.x + step;
    const Real there = low < x && x < high ? norm(sampler(x)) : 0;
    if (there > size && math::isfinite(there)) {
      best.x = x;
      size = there;
    } else {
      constexpr Real turn_back = Real(-0.6);  // shorter, and not onto a point already tried
      step *= turn_back;
    }
  }
  return size * math::min(best.scale, Real(1)) > smallest<Real>;
}

/// The points of one round of the search, in one segment. They go by scale from each finite end and from
/// zero, densest near unit distance and thinning out to 2^540 and 2^-540; and evenly over a finite segment.
/// Some may lie outside it.
template <class Real>
QUADREC_NOINLINE std::array<Sighting<Real>, 5> places_to_search(int round, Real low, Real high) {
  const double fraction = spread_evenly(round);
  constexpr double dense_octaves = 12;  // most scales in use are within a few thousand of 1
  constexpr double thinning = 9;        // takes the last points to 2^540, half the exponent range
  const double octaves = dense_octaves * math::sinh(thinning * (fraction - 0.5));
  const auto distance =
      static_cast<Real>(math::exp2(math::min(octaves, double{Limits<Real>::max_exponent - 1})));
  const Real half_length = high / 2 - low / 2;
  // Shifted off the dyadic points, where periodic integrands like to vanish.
  const Real along = static_cast<Real>(math::fmod(fraction + std::numbers::egamma, 1.0));
  const Real unused = not_a_number<Real>;
  const bool holds_zero = low < 0 && 0 < high;
  return {{{low + distance, distance},
           {high - distance, distance},
           {holds_zero ? distance : unused, distance},
           {holds_zero ? -distance : unused, distance},
           {math::isfinite(half_length) ? low + along * half_length + along * half_length : unused,
            half_length}}};
}

/// Fills the next batch from this round on, and returns the first round that is not in it.
template <class Real, class Value>
int expect_rounds(Lookahead<Real, Value>& ahead, std::span<const Real> breaks, int round, int last_round) {
  for (; ahead.room() > 0 && round <= last_round; ++round) {
    for (std::size_t i = 0; i + 1 < breaks.size() && ahead.room() > 0; ++i) {
      for (const Sighting<Real>& probe : places_to_search(round, breaks[i], breaks[i + 1])) {
        if (strictly_between(probe.x, breaks[i], breaks[i + 1])) ahead.expect(probe.x);
      }
    }
  }
  return round;
}

/// `breaks` are the limits and break points, ascending.
template <class Real, class Value>
QUADREC_COLD std::optional<Sighting<Real>> search_for_mass(const Sampler<Real, Value>& sampler,
                                                           std::span<const Real> breaks, int search_calls) {
  const Budget& budget = sampler.budget();
  const std::int64_t last_call = budget.used + search_calls;
  const auto searching = [&] { return budget.used < last_call && !budget.halted(); };
  for (int round = 1, unnamed = 1; round <= search_calls && searching(); ++round) {
    // The last round that was named may have been cut short.
    if (sampler.ahead() != nullptr && round + 1 >= unnamed)
      unnamed = expect_rounds(*sampler.ahead(), breaks, math::max(round, unnamed), search_calls);
    for (std::size_t i = 0; i + 1 < breaks.size() && searching(); ++i) {
      const Real low = breaks[i];
      const Real high = breaks[i + 1];
      for (Sighting<Real> probe : places_to_search(round, low, high)) {
        if (!(low < probe.x && probe.x < high) || !searching()) continue;
        const Real size = norm(sampler(probe.x));
        if (size > 0 && math::isfinite(size) && climb(sampler, probe, size, low, high)) return probe;
      }
    }
  }
  return std::nullopt;
}

}  // namespace quadrec::detail
