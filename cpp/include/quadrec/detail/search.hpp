// Looks for any sign of life when every sample so far is zero.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>

#include "quadrec/detail/packet.hpp"
#include "quadrec/detail/sampler.hpp"

namespace quadrec::detail {

inline constexpr int search_calls = 10'000;

template <class Real>
struct Sighting {
  Real x;
  Real scale;  ///< its distance from the limit, break point or zero that it was found from
};

/// The van der Corput sequence: however many terms are taken, they are spread evenly over (0, 1).
inline double spread_evenly(unsigned index) {
  double fraction = 0;
  for (double bit = 0.5; index > 0; index /= 2, bit /= 2) fraction += (index % 2) * bit;
  return fraction;
}

/// `fences` are the limits and break points, ascending. Points go by scale from each finite one and from
/// zero, densest near unit distance and thinning out to 2^540 and 2^-540; and evenly over finite segments.
template <class Real, class Value>
std::optional<Sighting<Real>> search_for_mass(const Sampler<Real, Value>& sampler,
                                              std::span<const Real> fences) {
  const Budget& budget = sampler.budget();
  const std::int64_t last_call = std::min(budget.limit, budget.used + search_calls);
  const auto searching = [&] { return budget.used < last_call && !budget.halted(); };
  for (unsigned round = 1; round <= search_calls && searching(); ++round) {
    const double fraction = spread_evenly(round);
    const long double octaves = 12 * std::sinh(9 * (fraction - 0.5));
    const auto distance = static_cast<Real>(std::min<long double>(std::exp2(octaves), largest<Real>));
    for (std::size_t i = 0; i + 1 < fences.size() && searching(); ++i) {
      const Real low = fences[i];
      const Real high = fences[i + 1];
      const Real half_length = high / 2 - low / 2;
      // Shifted off the dyadic points, where periodic integrands like to vanish.
      const Real along = static_cast<Real>(std::fmod(fraction + std::numbers::egamma, 1.0));
      const Real unused = not_a_number<Real>;
      const bool holds_zero = low < 0 && 0 < high;
      for (const Sighting<Real> probe :
           {Sighting<Real>{low + distance, distance},
            {high - distance, distance},
            {holds_zero ? distance : unused, distance},
            {holds_zero ? -distance : unused, distance},
            {std::isfinite(half_length) ? low + along * half_length + along * half_length : unused,
             half_length}}) {
        if (!(low < probe.x && probe.x < high) || !searching()) continue;
        const Real size = norm(sampler(probe.x));
        if (size > 0 && std::isfinite(size)) return probe;
      }
    }
  }
  return std::nullopt;
}

}  // namespace quadrec::detail
