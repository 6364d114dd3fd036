// One search for all the components that have been zero at every sample. Most such components are zero, so it
// is far shorter than the search that one of them would get alone, and it looks where the others live.
#pragma once

#include <array>
#include <numbers>

#include "quadrec/detail/audit/search.hpp"

namespace quadrec::detail {

template <class Real>
class ZeroSearch {
 public:
  ZeroSearch(Real low, Real high) : low_(low), high_(high) {}

  /// Where distances are measured from.
  [[nodiscard]] Real origin() const {
    return low_ < 0 && 0 < high_ ? 0 : math::abs(low_) < math::abs(high_) ? low_ : high_;
  }
  [[nodiscard]] int calls() const { return calls_; }

  /// Goes on with `look(x)` for about so many calls. The other components live within `reach` of the origin.
  template <class Look>
  QUADREC_COLD void run(Look look, int calls, Real reach) {
    const int last_call = calls_ + calls;
    const auto look_inside = [&](Real x) {
      if (low_ < x && x < high_) ++calls_, look(x);
    };
    if (calls_ == 0) by_scale(look_inside, calls / 4);
    // Evenly within a unit of the origin, and beyond that at a fixed share of the distance.
    constexpr Real usual_unit = 8, units = 64;
    const Real unit = math::clamp(usual_unit, reach / 4, units * reach);
    for (int rounds = 0; calls_ < last_call && rounds < calls; ++rounds) {
      // Shifted off the dyadic points, where periodic integrands like to vanish.
      const auto share = static_cast<Real>(math::fmod(spread_evenly(++round_) + std::numbers::egamma, 1.0));
      look_inside(low_ * (1 - share) + high_ * share);
      if (high_ / 2 - low_ / 2 < units * unit) continue;
      const Real distance = unit * (math::pow(units + 1, share) - 1);
      look_inside(origin() - distance);
      look_inside(origin() + distance);
    }
  }

 private:
  template <class Look>
  void by_scale(Look look, int calls) const {
    Budget budget{calls};
    auto nothing = [&look](const Real* x, Real* y, int /*one*/) { look(*x), *y = 0; };
    (void)search_for_mass<Real, Real>({nothing, budget}, std::array{low_, high_}, calls);
  }

  Real low_, high_;
  int calls_ = 0, round_ = 0;
};

}  // namespace quadrec::detail
