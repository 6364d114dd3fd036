// From one panel's samples to its value and its error.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/mesh/piece.hpp"
#include "quadrec/detail/support/twin.hpp"

namespace quadrec::detail {

/// The error that the rule's own sum, and a well-computed f, leave in each unit of the L1 norm.
template <class Real>
inline constexpr Real rounding_floor = 3 * epsilon<Real>;

/// Noise moves the integral as much as it moves one coefficient; this is the margin on that.
template <class Real>
inline constexpr Real noise_per_null_norm = 3;

/// The error of a panel whose null rules do not fall, in units of them.
template <class Real>
inline constexpr Real unresolved_error = 8;

/// An interpolant errs this much more at a point than on average.
template <class Real>
inline constexpr Real pointwise = 32;

/// A part of the tolerance that cannot change the verdict.
template <class Real>
inline constexpr Real negligible_share = Real(1) / 8;

/// The samples times the map's density: what the rule really integrates.
template <int Level, class Real, class Value>
const Value* weighted_samples(const Map<Real>& map, const Value* __restrict f, Value* __restrict buffer) {
  if (!map.graded() && !map.infinite()) return f;
  constexpr int last = points_at(Level) - 1;
  const Real* shape = map.infinite() ? infinite_densities<Real>.data() + first_of(Level) : map.heights(Level);
  const Real factor = map.infinite() ? 1 : map.distance(1);
  QUADREC_UNROLL(2)
  for (int i = 0; i < last; i += 2)
    store_twin(buffer + i, (Twin<Real>{factor, factor} * twin_of(shape + i)) * twin_of(f + i));
  buffer[last] = (factor * shape[last]) * f[last];
  return buffer;
}

template <class Real, class Value>
struct Sums {
  std::array<Value, 6> even, odd;  ///< by NestedRules::Column
  Real l1_norm;
};

/// Applies every tabulated rule at once, each mirrored pair of samples folded into a sum and a difference.
template <class Real, bool Unrolled = false, class Value>
QUADREC_INLINE inline Sums<Real, Value> apply_rules(int level, const Value* g) {
  const int last = points_at(level) - 1;
  const int pairs = NestedRules<Real>::pairs_at(level);
  std::array<Twin<Value>, 6> even{};
  std::array<Twin<Value>, 6> odd{};
  Twin<Real> l1_norm{};
  const auto add_pair = [&](int pair) QUADREC_INLINE_LAMBDA {
    const auto& row = rules<Real>.folded[NestedRules<Real>::first_pair(level) + pair];
    const Twin<Value> left = twin_of(g + 2 * pair);
    const Twin<Value> right{g[last - 2 * pair], g[last - 2 * pair - 1]};
    l1_norm += twin_of(row.even[0]) * (norms<Real>(left) + norms<Real>(right));
    const Twin<Value> sum = left + right;
    const Twin<Value> difference = left - right;
    QUADREC_UNROLL(6)
    for (int k = 0; k < 6; ++k) {
      even[k] += twin_of(row.even[k]) * sum;
      if (k > 0) odd[k] += twin_of(row.odd[k]) * difference;
    }
  };
  // Unrolling pays only where the caller's constants remove some columns; otherwise registers spill.
  if constexpr (Unrolled) {
    QUADREC_UNROLL(6)
    for (int pair = 0; pair < pairs; ++pair) add_pair(pair);
  } else {
    for (int pair = 0; pair < pairs; ++pair) add_pair(pair);
  }
  Sums<Real, Value> sums;
  QUADREC_UNROLL(6)
  for (int k = 0; k < 6; ++k) {
    sums.even[k] = even[k][0] + even[k][1];
    sums.odd[k] = odd[k][0] + odd[k][1];
  }
  sums.l1_norm = l1_norm[0] + l1_norm[1];
  return sums;
}

template <int Level, class Real, class Value>
QUADREC_INLINE inline Real total_variation(const Value* g) {
  constexpr int last = points_at(Level) - 1;
  Twin<Real> lanes{};
  // Pairs are read as they were stored. A read across two fresh stores waits for both to reach the cache.
  Twin<Value> pair = twin_of(g);
  QUADREC_UNROLL(4)
  for (int i = 2; i < last; i += 2) {
    const Twin<Value> next = twin_of(g + i);
    lanes += norms<Real>(straddling(pair, next) - pair);
    pair = next;
  }
  lanes += norms<Real>(Twin<Value>{pair[1], g[last]} - pair);
  return lanes[0] + lanes[1];
}

/// A bound on what the rounding of the nodes does to the integral: the sum of |df| times x's spacing.
template <class Real, class Value>
QUADREC_INLINE inline Real abscissa_error_of(const Panel<Real, Value>& panel) {
  if (panel.nodes_corrected && panel.resolved()) return 0;
  const Real near = epsilon<Real> * math::abs(panel.near.x);
  // A graded node is `near` plus an offset. The offset's own rounding is like a rounding of f.
  const Real bound = panel.grade == 0 && !panel.infinite()
                         ? math::max(near, epsilon<Real> * math::abs(panel.far.x)) * panel.variation
                         : near * panel.variation + 4 * epsilon<Real> * panel.l1_norm;
  constexpr Real left_by_correction = Real(1) / 1024;  // the correction is only as good as the interpolant
  return panel.nodes_corrected ? bound * left_by_correction : bound;
}

template <class Real, class Value>
Real likely_abscissa_error(const Panel<Real, Value>& panel, Real abscissa_error) {
  constexpr Real likely_share = Real(0.1);  // the shifts are random: twice their typical effect
  return panel.nodes_corrected ? 0 : abscissa_error * likely_share;
}

/// Truncation error from three pairs of null rules, highest degree first. Pairs, because one coefficient
/// can vanish by symmetry or by chance; three, because one ratio can be small by chance too.
template <class Real>
struct Truncation {
  Real error, decay, null_norm;

  QUADREC_INLINE Truncation(Real e1, Real e2, Real e3, Real miss, Real ceiling, bool graded) {
    constexpr Real safety = 4;  // the estimate should cover nearly every true error
    const bool falling = e1 < e2 && e2 < e3;
    const Real last_ratio = falling ? e1 / e2 : 1;
    const Real ratio_before = falling ? e2 / e3 : 1;
    decay = math::max(last_ratio, ratio_before);
    // Null rules above this part of the ceiling are too large for their fall to be believed.
    constexpr Real credible_share = Real(1) / 8;
    // Coefficients near the size of the function itself, or of what the last rule left unresolved, fall by
    // chance.
    if (e3 > credible_share * ceiling) decay = math::max(decay, resolved_decay<Real>);
    constexpr Real miss_over_null_norm = 16;  // a resolved panel misses its ends by a few times e1
    constexpr Real largest_rebound = 32;      // a larger miss is a feature in the gap, charged there
    // A fall from e3 to e1 by more than this is too deep to be a mere dip.
    constexpr Real modest_fall = 1024;
    // The miss at an end shows the coefficients beyond e1. If they are as large as e3 again after a modest
    // fall, e1 only lies in a dip, as it does for a kink among the first few nodes.
    const bool dip = miss > math::max(miss_over_null_norm * e1, e3 / 2) && miss < largest_rebound * e3 &&
                     modest_fall * e1 > e3;
    if (dip) decay = math::max(decay, resolved_decay<Real>);
    // If a kink is just emerging in the null rules, its error is about this many times e1.
    constexpr Real if_surfacing = Real(1.5);
    if (decay < resolved_decay<Real>) {
      // The rule is exact for six more such steps; three are trusted. Even so, a faint rough part may be
      // surfacing in e1: likely so if the decay slows, or where a map gives some nodes little weight.
      const Real steps = decay * (1 / resolved_decay<Real>);
      constexpr Real otherwise = Real(0.25);  // a kink that is still hidden is smaller than e1
      const Real least = graded || last_ratio > 2 * ratio_before ? if_surfacing : otherwise;
      null_norm = e1;
      error = e1 * math::max(safety * steps * steps * steps, least);
    } else {
      constexpr Real sunk = 64;  // more than pairs of noise differ by chance
      // A large third pair above two far smaller ones is signal that has sunk into a floor of noise.
      null_norm = sunk * math::max(e1, e2) < e3 ? math::max(e1, e2) : math::max(e1, e2, e3);
      error = unresolved_error<Real> * null_norm;
    }
  }
};

/// How far the interpolant, carried to an end, misses the value known there.
template <class Real, class Value>
QUADREC_INLINE inline Real miss_at(const End<Real, Value>& end, Real density, const Sums<Real, Value>& sums,
                                   Real side) {
  if (!end.sampled()) return 0;
  const int column = end.known() ? NestedRules<Real>::at_end : NestedRules<Real>::at_guard;
  const Real miss = norm(sums.even[column] + side * sums.odd[column] - density * end.f);
  return miss < infinity<Real> ? miss : infinity<Real>;  // also for NaN
}

/// Explains the six null rules by a fault in one sample, by least squares.
template <class Real, class Value>
struct FaultFit {
  Value change{};
  Real length = 0;  ///< squared, of that sample's weights

  QUADREC_INLINE FaultFit(int level, const Sums<Real, Value>& sums, int node) {
    const int row = math::min(node, points_at(level) - 1 - node);
    const auto& weights = rules<Real>.folded[NestedRules<Real>::first_pair(level) + row / 2];
    const Real centre = 2 * node + 1 == points_at(level) ? 2 : 1;  // the table halves its weights
    for (int k = NestedRules<Real>::first_null; k < NestedRules<Real>::at_end; ++k) {
      const Real even = centre * weights.even[k][row % 2];
      const Real odd = row == node ? weights.odd[k][row % 2] : -weights.odd[k][row % 2];
      change += even * sums.even[k] + odd * sums.odd[k];
      length += even * even + odd * odd;
    }
    change = (1 / length) * change;
  }
};

/// The part of the null rules that a fault in one sample would explain. `unit` is about their size.
template <class Real, class Value>
class FaultShares {
 public:
  FaultShares(int level, const Sums<Real, Value>& sums, Real unit)
      : level_(level), sums_(sums), per_unit_(1 / unit) {
    for (int k = NestedRules<Real>::first_null; k < NestedRules<Real>::at_end; ++k)
      all_ += square(sums.even[k]) + square(sums.odd[k]);
  }

  QUADREC_INLINE float operator()(int node) const {
    const FaultFit<Real, Value> fit(level_, sums_, node);
    return static_cast<float>(square(fit.change) * fit.length / all_);
  }

 private:
  [[nodiscard]] Real square(const Value& a) const { return (norm(a) * per_unit_) * (norm(a) * per_unit_); }

  int level_;
  const Sums<Real, Value>& sums_;
  Real per_unit_;
  Real all_ = 0;
};

template <class Real, class Value>
QUADREC_NOINLINE std::array<float, 2> outer_shares(int level, const Sums<Real, Value>& sums, Real unit) {
  const FaultShares<Real, Value> share_of_node(level, sums, unit);
  return {share_of_node(0), share_of_node(points_at(level) - 1)};
}

/// Sets the panel's value and error from its samples f, and g, the same with the density applied.
template <int Level, bool Unrolled = false, class Real, class Value>
QUADREC_INLINE inline void estimate(Panel<Real, Value>& panel, const Map<Real>& map, const Value* f,
                                    const Value* g) {
  using Column = typename NestedRules<Real>::Column;
  const Sums<Real, Value> sums = apply_rules<Real, Unrolled>(Level, g);
  const Real scale = map.scale();
  panel.value = scale * sums.even[Column::weight];
  panel.l1_norm = scale * sums.l1_norm;
  panel.variation = total_variation<Level, Real>(f);

  const auto pair = [&](int k) QUADREC_INLINE_LAMBDA {
    const Real a = norm(sums.even[Column::first_null + k]);
    const Real b = norm(sums.odd[Column::first_null + k]);
    return scale * (math::max(a, b) + Real(0.414) * math::min(a, b));  // hypot, to within 8%
  };
  const Grading<Real>& table = map.table();
  const Real near_density = map.density(panel.near.known() ? table.base : table.near_guard);
  const Real far_density = map.density(panel.far.known() ? 1 : table.far_guard);
  const Real near_miss = scale * miss_at(panel.near, near_density, sums, Real(1));
  const Real far_miss = scale * miss_at(panel.far, far_density, sums, Real(-1));
  const Real gaps = static_cast<Real>(2 * position_of(Level, 0)) * (near_miss + far_miss);
  panel.miss = math::max(near_miss, far_miss);
  // The higher rules have more samples to be fooled by, so their decay must start lower to be believed.
  constexpr std::array<Real, top_level + 1> credible{1, Real(1) / 32, Real(1) / 256};
  const Real third_pair = pair(2);
  const Real first_pair = pair(0), second_pair = pair(1);
  const Truncation<Real> truncation(first_pair, second_pair, third_pair, panel.miss,
                                    math::min(panel.l1_norm * credible[Level], panel.unresolved),
                                    map.graded() || map.infinite());
  panel.decay_ratio = truncation.decay;
  panel.null_norm = truncation.null_norm;
  constexpr Real end_gain = 8;  // an interpolant is about this much worse at its ends than on average
  // A fast wave can pass for a slow one at the nodes, but then the interpolant is far off at both ends.
  const Real both_miss = math::min(near_miss, far_miss) / end_gain;
  const Real aliasing = both_miss > third_pair ? both_miss : 0;

  const Real floor = rounding_floor<Real> * panel.l1_norm;
  const Real abscissa_error = abscissa_error_of(panel);
  // Noise does not fall as the coefficients do.
  const Real reducible = math::max(truncation.error, aliasing,
                                   math::min(noise_per_null_norm<Real> * panel.null_norm, abscissa_error / 2),
                                   likely_abscissa_error(panel, abscissa_error)) +
                         gaps;
  panel.error = reducible + floor;
  panel.scattered = false;
  // The factor on each of the three pairs that makes six standard deviations. So many are needed because six
  // null rules estimate a deviation poorly.
  constexpr Real deviations = Real(1.6);
  panel.scatter = math::max(deviations * (first_pair + second_pair + third_pair), aliasing) + gaps + floor;
  panel.settled = reducible <= floor;
  if (panel.null_norm + gaps <= abscissa_error / 2 + floor) {
    panel.defect = Defect::rounding;
  } else if (gaps > truncation.error + panel.null_norm) {
    panel.defect = near_miss > far_miss ? Defect::near_gap : Defect::far_gap;
  } else {
    panel.defect = Defect::truncation;
  }
  constexpr Real level = Real(0.6);  // a fault in one sample leaves the null rules more level than this
  const bool may_be_one_fault = panel.decay_ratio > level && panel.defect != Defect::rounding &&
                                (panel.near.open() || panel.far.open());
  panel.outer_share =
      may_be_one_fault ? outer_shares(Level, sums, panel.null_norm / scale) : std::array<float, 2>{};
}

template <class Real, class Value>
QUADREC_NOINLINE void estimate_at_any_level(Panel<Real, Value>& panel, const Map<Real>& map, const Value* f,
                                            const Value* g) {
  with_level(panel.level, [&](auto level) { estimate<level>(panel, map, f, g); });
}

}  // namespace quadrec::detail
