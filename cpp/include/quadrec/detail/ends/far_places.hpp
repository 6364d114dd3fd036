// The nodes of a half line are sparse far out, so single samples look between and beyond them. In the half
// line's unit, those looks are always at the same places.
#pragma once

#include <array>

#include "quadrec/detail/rules/grading.hpp"
#include "quadrec/detail/support/twin.hpp"

namespace quadrec::detail {

/// The node from which on a half line's gaps get looks.
constexpr int first_far_node(int level) { return points_at(level) * 3 / 4; }

/// In units from the limit.
constexpr double half_line_node(int level, int i) {
  return static_cast<double>(position_of(level, i) / (1 - position_of(level, i)));
}

inline constexpr int most_looks = 16;

/// In units: up to here, nodes and looks together leave no wide gap.
inline constexpr double looks_reach = 320;

/// Whether they leave none for two octaves beyond this distance.
constexpr bool has_looks_beyond(double distance) { return 4 * distance < looks_reach; }

struct FarLooks {
  struct Look {
    double distance;  ///< in units
    int after;        ///< the node before it
  };
  std::array<Look, most_looks> all{};
  int between = 0;  ///< so many lie between nodes. Those beyond the last node are only for an f that has died
  int count = 0;
};

constexpr FarLooks make_far_looks(int level) {
  constexpr double widest_gap = 1.5;  // as a ratio: a bell is seen from 25 times its width away
  constexpr double leeway = 1.052;    // a gap that is only just too wide is left
  const int last = points_at(level) - 1;
  FarLooks looks;
  for (int i = first_far_node(level); i < last; ++i) {
    double at = half_line_node(level, i);
    const double ratio = half_line_node(level, i + 1) / at;
    int parts = 1;
    for (double reached = widest_gap * leeway; reached < ratio; reached *= widest_gap) ++parts;
    double step = widest_gap;  // that root of the ratio, by Newton's method
    for (int round = 0; round < 8; ++round) {
      double power = 1;
      for (int k = 0; k < parts; ++k) power *= step;
      step -= step * (1 - ratio / power) / parts;
    }
    for (int k = 1; k < parts && (at *= step) < looks_reach; ++k) looks.all[looks.count++] = {at, i};
  }
  looks.between = looks.count;
  for (const double at : {1024, 4096}) {  // no further, because some integrands fail far out
    if (at > half_line_node(level, last)) looks.all[looks.count++] = {at, last};
  }
  return looks;
}

inline constexpr std::array far_looks{make_far_looks(0), make_far_looks(1), make_far_looks(2)};

/// For each look of a rule, the weights that carry values at the nodes there.
template <class Real, int Level>
inline constexpr auto weights_at_looks = [] {
  std::array<std::array<Real, points_at(Level)>, far_looks[Level].count> all{};
  for (int k = 0; k < far_looks[Level].count; ++k) {
    const auto distance = static_cast<Real>(far_looks[Level].all[k].distance);
    Real sum = 0;
    for (int i = 0, row = first_of(Level); i < points_at(Level); ++i)
      sum += all[k][i] =
          rules<Real>.barycentric[row + i] / (distance / (1 + distance) - rules<Real>.position[row + i]);
    for (Real& weight : all[k]) weight /= sum;
  }
  return all;
}();

/// The polynomial through the values g at a rule's nodes, at its look k.
template <class Real, class Value>
Value interpolate_at_look(int level, const Value* g, int k) {
  return with_level(level, [&](auto rule) {
    const Real* weights = weights_at_looks<Real, rule>[k].data();
    constexpr int last = points_at(rule) - 1;
    Twin<Value> sum{weights[last] * g[last], Value{}};
    QUADREC_UNROLL(4)
    for (int i = 0; i < last; i += 2) sum += twin_of(weights + i) * twin_of(g + i);
    return sum[0] + sum[1];
  });
}

/// Whether f times the distance has this size only where the rest of a tail cannot matter.
template <class Real>
bool is_dead(Real size, Real tolerance) {
  constexpr Real margin = 64;  // what follows the last living sample must be well under the tolerance
  return margin * size <= tolerance;
}

/// What an exponential through two sizes has at this share of the way between them.
template <class Real>
Real size_between(Real before, Real after, Real share) {
  return after == 0 ? 0 : before * math::pow(after / before, share);
}

}  // namespace quadrec::detail
