// A Kronrod rule beside its Gauss rule, with the error estimate that QUADPACK documents. Programs call these
// rules by themselves, and rely on their accuracy.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <type_traits>

#include "quadrec/detail/rules/kronrod_tables.hpp"
#include "quadrec/detail/rules/nested_rules.hpp"
#include "quadrec/detail/support/real.hpp"
#include "quadrec/detail/support/twin.hpp"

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

/// Two neighbouring nodes of a rule and their weights, side by side for SIMD. Each stands for its mirror
/// image too, so the centre has half its weight, and a node beyond the centre has none.
template <class Real>
struct alignas(2 * sizeof(Real)) FoldedNodes {
  std::array<Real, 2> node, kronrod, gauss;
};

constexpr int folded_pairs(int points) { return points / 4 + 1; }

/// By the rule's KEY less one.
template <class Real>
inline constexpr auto folded_kronrod = [] {
  std::array<std::array<FoldedNodes<Real>, folded_pairs(most_kronrod_points)>, 6> all{};
  for (const int points : {15, 21, 31, 41, 51, 61}) {
    const auto rows = kronrod_rows(points);
    for (int i = 0; i <= points / 2; ++i) {
      FoldedNodes<Real>& folded = all[points / 10 - 1][i / 2];
      const double share = i == points / 2 ? 0.5 : 1;
      folded.node[i % 2] = static_cast<Real>(rows[i].node);
      folded.kronrod[i % 2] = static_cast<Real>(share * rows[i].kronrod);
      folded.gauss[i % 2] = static_cast<Real>(share * rows[i].gauss);
    }
  }
  return all;
}();

/// `f` takes single points, or else arrays as a Sampler does.
template <class Real, class Function>
QUADREC_INLINE inline void sample_all(Function& f, const Real* x, Real* y, int count) {
  if constexpr (std::is_invocable_v<Function&, const Real*, Real*, int>) {
    f(x, y, count);
  } else {
    for (int i = 0; i < count; ++i) y[i] = f(x[i]);
  }
}

/// From the samples y, in order, on a range of half-length `half`.
template <class Real>
PairSums<Real> pair_sums(int points, const Real* y, Real half) {
  const FoldedNodes<Real>* rows = folded_kronrod<Real>[points / 10 - 1].data();
  const auto total = [](const Twin<Real>& lanes) { return lanes[0] + lanes[1]; };
  const auto mirrored = [&](int k) { return Twin<Real>{y[points - 1 - 2 * k], y[points - 2 - 2 * k]}; };
  Twin<Real> kronrod{}, gauss{}, l1_norm{}, spread{};
  for (int k = 0; k < folded_pairs(points); ++k) {
    const Twin<Real> left = twin_of(y + 2 * k), right = mirrored(k);
    kronrod += twin_of(rows[k].kronrod) * (left + right);
    gauss += twin_of(rows[k].gauss) * (left + right);
    l1_norm += twin_of(rows[k].kronrod) * (norms<Real>(left) + norms<Real>(right));
  }
  const Twin<Real> mean{total(kronrod) / 2, total(kronrod) / 2};
  for (int k = 0; k < folded_pairs(points); ++k)
    spread +=
        twin_of(rows[k].kronrod) * (norms<Real>(twin_of(y + 2 * k) - mean) + norms<Real>(mirrored(k) - mean));
  PairSums<Real> sums{total(kronrod) * half, 0, total(l1_norm) * math::abs(half),
                      total(spread) * math::abs(half), math::abs((total(kronrod) - total(gauss)) * half)};
  sums.judge();
  return sums;
}

/// Leaves the samples in y, from a to b.
template <class Real, class Function>
PairSums<Real> kronrod_pair(int points, Function f, Real a, Real b, Real* y) {
  const FoldedNodes<Real>* rows = folded_kronrod<Real>[points / 10 - 1].data();
  const Real centre = midpoint(a, b);
  const Real half = b / 2 - a / 2;
  std::array<Real, most_kronrod_points> x;
  for (int k = 0; k < (points + 1) / 4; ++k) {
    const Twin<Real> offsets = Twin<Real>{half, half} * twin_of(rows[k].node);
    store_twin(&x[2 * k], Twin<Real>{centre, centre} - offsets);
    store_twin(&x[points - 2 - 2 * k], Twin<Real>{centre, centre} + Twin<Real>{offsets[1], offsets[0]});
  }
  x[points / 2] = centre;
  sample_all(f, x.data(), y, points);
  return pair_sums(points, y, half);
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

/// f times the length of x for each of t, as a function of arrays.
template <class Real, class Function>
auto mapped_to_unit_range(Function f, Real bound, Real way) {
  return [=](const Real* t, Real* y, int count) {
    std::array<Real, most_kronrod_points> x;
    const Real sign = way < 0 ? -1 : 1;
    for (int i = 0; i + 1 < count; i += 2) {
      const Twin<Real> distances = (Twin<Real>{1, 1} - twin_of(t + i)) / twin_of(t + i);
      store_twin(&x[i], Twin<Real>{bound, bound} + Twin<Real>{sign, sign} * distances);
    }
    x[count - 1] = on_half_line(bound, way, t[count - 1]);  // a rule's count is odd
    sample_all(f, x.data(), y, count);
    for (int i = 0; i + 1 < count; i += 2)
      store_twin(y + i, twin_of(y + i) / twin_of(t + i) / twin_of(t + i));
    y[count - 1] = y[count - 1] / t[count - 1] / t[count - 1];
  };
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
