// QUADPACK's drivers begin with one Kronrod rule over the whole range. Whatever that rule sees, a program
// relies on. So it is applied as the original does, and if it does not settle the integral, the engine
// starts from what it has seen. The shortest rule is first tried on the two halves too, where they are likely
// to settle it, since the engine's longer rule and its setting up would cost more.
#pragma once

#include <array>
#include <optional>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/panel/check_samples.hpp"
#include "quadrec/detail/rules/kronrod_pair.hpp"

namespace quadrec::detail {

/// On [-1, 1], ascending.
constexpr double kronrod_node(int points, int i) {
  return 2 * i < points ? -kronrod_rows(points)[i].node : kronrod_rows(points)[points - 1 - i].node;
}

/// As NestedRules::neighbours. Each rule has a stretch of the longest one's length.
constexpr int first_cubic(int points) { return (points / 10 - 1) * most_kronrod_points; }
template <class Real>
inline constexpr auto kronrod_cubics = [] {
  std::array<std::array<Real, first_cubic(most_kronrod_points) + most_kronrod_points>, 4> all{};
  for (const int points : {15, 21, 31, 41, 51, 61}) {
    for (int i = 2; i < points - 2; ++i) {
      for (int k = 0; k < 4; ++k) {
        all[k][first_cubic(points) + i] = static_cast<Real>(
            neighbour_weight([points](int j) { return kronrod_node(points, j); }, i, neighbour_offsets[k]));
      }
    }
  }
  return all;
}();

inline constexpr int shortest_kronrod = 15;

/// Weights on the lower half's samples that foretell the lower half of the whole range's sum, by
/// interpolation. The centre counts half.
template <class Real>
inline constexpr auto foretelling_weights = [] {
  constexpr int n = shortest_kronrod;
  std::array<Real, n> all{};
  for (int j = 0; j < n; ++j) {
    double sum = 0;
    for (int i = 0; i <= n / 2; ++i) {
      double term = kronrod_rows(n)[i].kronrod / (i == n / 2 ? 2 : 1);
      for (int k = 0; k < n; ++k) {
        if (k != j)
          term *=
              (2 * kronrod_node(n, i) + 1 - kronrod_node(n, k)) / (kronrod_node(n, j) - kronrod_node(n, k));
      }
      sum += term;
    }
    all[j] = static_cast<Real>(sum);
  }
  return all;
}();

template <class Real>
class FirstRule {
 public:
  /// If b is infinite, the rule is over QUADPACK's variable for a half line.
  template <class Function>
  FirstRule(int points, Function f, Real a, Real b)
      : points_(points), a_(a), b_(b), sums_(apply(f, start(), finish(), g_.data())) {}

  [[nodiscard]] const PairSums<Real>& sums() const { return sums_; }

  /// Zeros beside a far limit say nothing of the mass around zero, for which such a limit is often chosen.
  [[nodiscard]] bool settles(Real abs_tol, Real rel_tol) const {
    const bool is_blind = sums_.l1_norm == 0 && math::isinf(b_) &&
                          Layout<RunContext<Real, Real>>::passes_zero_far_out(a_, b_, 1);
    return !is_blind && sums_.meets(abs_tol, rel_tol);
  }

  /// Whether one bisection by the shortest rule is likely to settle the integral.
  [[nodiscard]] bool halves_are_promising(Real tolerance) const {
    if (points_ != shortest_kronrod) return false;
    const Real part = sums_.error / sums_.spread;
    // A kink at the centre goes with the cut, so there the halves may serve even if f seems unresolved.
    if (!math::isinf(b_)) return part < 1 || roughness().roughest() == points_ / 2;
    // Few half lines are done so soon. Halving raises their difference, as a part of the spread, to about the
    // power 7/4. The same holds for the error, with this factor from QUADPACK's formula.
    constexpr Real gain = 388;
    const Real root = math::sqrt(part);
    return part < 1 && sums_.error * root * math::sqrt(root) < gain * tolerance;
  }

  /// Makes that bisection. It counts only if the halves meet the goal, and explain what this rule has seen.
  /// They then go into the goal's ledger.
  template <class Function>
  [[nodiscard]] std::optional<Result<Real>> by_halves(Function f, const Goal<Real>& goal) const {
    constexpr int n = shortest_kronrod;
    const Real middle = midpoint(start(), finish());
    std::array<Real, n> lower, upper;
    const std::array halves{apply(f, start(), middle, lower.data()),
                            apply(f, middle, finish(), upper.data())};
    const Result<Real> sum{halves[0].value + halves[1].value, halves[0].error + halves[1].error};
    Real foretold = 0;
    for (int j = 0; j < n; ++j) foretold += foretelling_weights<Real>[j] * (lower[j] + upper[n - 1 - j]);
    const Real unexplained = math::abs(math::abs(foretold * (middle - start())) - math::abs(sums_.value));
    constexpr Real little = Real(1) / 32;  // of the difference, nearly all of which a narrow peak would leave
    const Real tolerance = goal.tolerance(math::abs(sum.value));
    const Real explained = math::max(little * sums_.difference, least_pair_error<Real> * sums_.l1_norm);
    if (!(sum.error <= tolerance && unexplained <= math::min(tolerance, explained))) return {};
    for (int i = 0; i < 2 && goal.ledger != nullptr; ++i) {
      const Real limit = (i == 0) != math::isinf(b_) ? a_ : b_, centre = node(n / 2);
      *goal.ledger->entries.extend(1) = {math::min(limit, centre), math::max(limit, centre),
                                         b_ < a_ ? -halves[i].value : halves[i].value, halves[i].error};
    }
    return sum;
  }

  /// The distance along a half line within which half of the mass lies.
  [[nodiscard]] Real median_distance() const {
    Real beyond = 0;
    int i = 0;
    for (; i + 1 < points_; ++i) {
      beyond += static_cast<Real>(rows_[math::min(i, points_ - 1 - i)].kronrod) * math::abs(g_[i]);
      if (beyond >= sums_.l1_norm) break;  // the weights add up to 2
    }
    return math::abs(node(i) - a_);
  }

  /// Whether f is next to nothing at one of a half line's two furthest nodes, so that the engine will hardly
  /// go there.
  [[nodiscard]] bool dies_early() const {
    constexpr Real nothing =
        Real(0x1p-20);  // of the mass; only a power below -4.5 falls so far from 1 to 233
    return math::min(math::abs(g_[0]), math::abs(g_[1])) < nothing * sums_.l1_norm;
  }

  /// Refers to this object.
  Opening<Real, Real> opening() {
    const bool endless = math::isinf(b_);
    const Roughness<Real> roughness = this->roughness();
    const Real width = endless ? 1 : math::abs(b_ - a_);
    std::size_t count = 0;
    const auto keep = [&](CheckSample<Real, Real> check) {
      if (endless) check.f /= (1 + math::abs(check.x - a_)) * (1 + math::abs(check.x - a_));
      check.outdone_at = 0;  // programs rely on these, however dense the later nodes are
      seen_[count++] = check;
    };
    pick_check_samples(
        roughness, rounding_in_a_residual<Real> * sums_.l1_norm / width, Real(0), g_.data(),
        [this](int i) { return node(i); }, keep);
    // The roughness does not tell which of the outer samples is odd. Far out on a half line, any rise is.
    const bool comes_back =
        endless && (math::abs(g_[0]) > math::abs(g_[1]) || math::abs(g_[1]) > math::abs(g_[2]));
    for (const bool near : {true, false}) {
      const bool is_odd = roughness.rises_to_end(near) || (near && comes_back);
      for (int places = 0; places < 2 && is_odd; ++places) {
        const int i = near ? places : points_ - 1 - places;
        keep({node(i), g_[i]});
      }
    }
    Opening<Real, Real> opening{.seen = {seen_.data(), count}};
    const int middle = points_ / 2;
    if (!endless && math::isfinite(g_[middle]) && !too_narrow_to_split(a_, b_))
      opening.centre = End<Real, Real>{node(middle), g_[middle], Boundary::known};
    return opening;
  }

 private:
  // Of the rule's own variable.
  [[nodiscard]] Real start() const { return math::isinf(b_) ? 0 : a_; }
  [[nodiscard]] Real finish() const { return math::isinf(b_) ? 1 : b_; }

  [[nodiscard]] Roughness<Real> roughness() const {
    return {kronrod_cubics<Real>, first_cubic(points_), points_, g_.data()};
  }

  template <class Function>
  PairSums<Real> apply(Function f, Real from, Real to, Real* g) const {
    if (!math::isinf(b_)) return kronrod_pair(points_, f, from, to, g);
    PairSums<Real> sums = kronrod_pair(points_, mapped_to_unit_range(f, a_, b_), from, to, g);
    if (b_ < 0) sums.value = -sums.value;
    return sums;
  }

  [[nodiscard]] Real node(int i) const {
    const auto place = static_cast<Real>(2 * i < points_ ? -rows_[i].node : rows_[points_ - 1 - i].node);
    if (!math::isinf(b_)) return midpoint(a_, b_) + (b_ / 2 - a_ / 2) * place;
    return on_half_line(a_, b_, Real(0.5) + Real(0.5) * place);
  }

  int points_;
  const tables::KronrodRow* rows_ = kronrod_rows(points_).data();
  Real a_, b_;
  std::array<Real, most_kronrod_points> g_;  ///< what the rule integrates
  PairSums<Real> sums_;
  union {
    std::array<CheckSample<Real, Real>, 2 * most_kronrod_points>
        seen_;  // in a union, to be left uninitialised
  };
};

}  // namespace quadrec::detail
