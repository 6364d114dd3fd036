// A Kronrod rule beside its Gauss rule, with the error estimate that QUADPACK documents. Programs call these
// rules by themselves, and rely on their accuracy.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "quadrec/detail/rules/kronrod_tables.hpp"
#include "quadrec/detail/rules/nested_rules.hpp"
#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// Of the L1 norm: QUADPACK claims no smaller error for a rule.
template <class Real>
inline constexpr Real least_pair_error = 50 * epsilon<Real>;

template <class Real>
struct PairSums {
  Real value = 0;
  Real error = 0;
  Real l1_norm = 0;     ///< of |f|
  Real spread = 0;      ///< of |f - its mean|; zero for a rule that does not measure it
  Real difference = 0;  ///< from the lower rule

  /// Sets the error from the other fields.
  void judge() {
    constexpr Real pessimism = 200;
    constexpr Real rounding = least_pair_error<Real>;
    error = difference;
    if (error != 0 && spread != 0) {
      const Real ratio = pessimism * error / spread;
      error = spread * math::min(ratio * math::sqrt(ratio), Real(1));
    }
    if (l1_norm > smallest<Real> / rounding) error = math::max(error, rounding * l1_norm);
  }

  /// An error as large as the spread says only that f is unresolved.
  [[nodiscard]] bool is_resolved() const { return error == 0 || error != spread; }

  /// Whether an error that halving leaves as it was can be put down to rounding.
  [[nodiscard]] bool tells_of_rounding() const { return spread != 0 && error != spread; }

  [[nodiscard]] bool meets(Real abs_tol, Real rel_tol) const {
    return is_resolved() && error <= math::max(abs_tol, rel_tol * math::abs(value));
  }
};

constexpr std::span<const tables::KronrodRow> kronrod_rows(int points) {
  using namespace tables;
  using Rows = std::span<const KronrodRow>;
  return points == 15   ? Rows(kronrod15)
         : points == 21 ? Rows(kronrod21)
         : points == 31 ? Rows(kronrod31)
         : points == 41 ? Rows(kronrod41)
         : points == 51 ? Rows(kronrod51)
                        : Rows(kronrod61);
}

inline constexpr int most_kronrod_points = 61;

/// Leaves the samples in y, from a to b.
template <class Real, class Function>
PairSums<Real> kronrod_pair(int points, Function f, Real a, Real b, Real* y) {
  const auto rows = kronrod_rows(points);
  const Real centre = midpoint(a, b);
  const Real half = b / 2 - a / 2;
  const int middle = points / 2;
  y[middle] = f(centre);
  for (int i = middle; i-- > 0;) {
    const Real offset = half * static_cast<Real>(rows[i].node);
    y[i] = f(centre - offset);
    y[points - 1 - i] = f(centre + offset);
  }
  const auto weight = [&](int i) { return static_cast<Real>(rows[i].kronrod); };
  PairSums<Real> sums{weight(middle) * y[middle], 0, weight(middle) * math::abs(y[middle])};
  Real gauss = static_cast<Real>(rows[middle].gauss) * y[middle];
  for (int i = middle; i-- > 0;) {
    sums.value += weight(i) * (y[i] + y[points - 1 - i]);
    sums.l1_norm += weight(i) * (math::abs(y[i]) + math::abs(y[points - 1 - i]));
    gauss += static_cast<Real>(rows[i].gauss) * (y[i] + y[points - 1 - i]);
  }
  const Real mean = sums.value / 2;
  sums.spread = weight(middle) * math::abs(y[middle] - mean);
  for (int i = 0; i < middle; ++i)
    sums.spread += weight(i) * (math::abs(y[i] - mean) + math::abs(y[points - 1 - i] - mean));
  const Real difference = math::abs((sums.value - gauss) * half);
  sums = {sums.value * half, 0, sums.l1_norm * math::abs(half), sums.spread * math::abs(half), difference};
  sums.judge();
  return sums;
}

template <class Real, class Function>
PairSums<Real> kronrod_pair(int points, Function f, Real a, Real b) {
  std::array<Real, most_kronrod_points> y;
  return kronrod_pair(points, f, a, b, y.data());
}

/// QUADPACK's variable for the half line from `bound` to the sign of `way`: t falls from 1 to 0 along it.
template <class Real>
Real on_half_line(Real bound, Real way, Real t) {
  return bound + (way < 0 ? t - 1 : 1 - t) / t;
}

/// f times the length of x for each of t.
template <class Real, class Function>
auto mapped_to_unit_range(Function f, Real bound, Real way) {
  return [=](Real t) { return f(on_half_line(bound, way, t)) / t / t; };
}

/// The nested rules in turn, until two agree. Returns the last one's sums.
template <class Real, class Function>
PairSums<Real> climb_nested_rules(Function f, Real a, Real b, Real abs_tol, Real rel_tol) {
  std::array<Real, most_points> y;  // by the nodes of the top rule
  const auto index = [](int level, int i) { return ((i + 1) << (top_level - level)) - 1; };
  const auto sample = [&](int level, int i) {
    const Real offset = (b / 2 - a / 2) * static_cast<Real>(1 - 2 * row_of(level, i).position);
    return y[index(level, i)] = f(midpoint(a, b) + (2 * i < points_at(level) ? -offset : offset));
  };
  std::array<Real, most_kronrod_points> first;
  PairSums<Real> sums = kronrod_pair(points_at(0), f, a, b, first.data());
  for (int i = 0; i < points_at(0); ++i) y[index(0, i)] = first[i];
  for (int level = 1;
       level <= top_level && !(sums.error <= math::max(abs_tol, rel_tol * math::abs(sums.value))); ++level) {
    Real mean = 0;
    for (int i = 0; i < points_at(level); ++i)
      mean +=
          static_cast<Real>(row_of(level, i).even[0]) * (i % 2 == 0 ? sample(level, i) : y[index(level, i)]);
    const Real before = sums.value;
    sums.value = mean * (b - a);
    sums.difference = math::abs(sums.value - before);
    sums.judge();
  }
  return sums;
}

}  // namespace quadrec::detail
