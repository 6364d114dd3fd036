// What each of QUADPACK's adaptive routines asks of the engine, whichever language it is called from.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "quadpack/solve.hpp"
#include "quiet_floating_point.hpp"

namespace quadrec::quadpack {

inline constexpr int plain_points = 21;     // of the original's rule on a finite range,
inline constexpr int mapped_points = 15;    // on an infinite one,
inline constexpr int weighted_points = 25;  // and under a weight

inline constexpr std::int64_t calls_without_a_limit = 1'000'000;

template <class Real>
bool is_attainable(Real abs_tol, Real rel_tol) {
  constexpr Real least =
      std::max(50 * std::numeric_limits<Real>::epsilon(), sizeof(Real) == 4 ? Real(5e-15) : Real(5e-29));
  return abs_tol > 0 || rel_tol >= least;
}

/// One rule, and two more for each bisection.
inline std::int64_t worst_case(int points, std::int64_t limit, std::int64_t first_pieces = 1) {
  constexpr std::int64_t most = std::numeric_limits<std::int32_t>::max();  // NEVAL must hold it
  return std::min(points * (2 * std::clamp(limit, first_pieces, most) - first_pieces), most);
}

/// The arguments that they all have.
template <class Real>
struct Call {
  Callback<Real> f;
  Real abs_tol, rel_tol;
  std::int64_t limit;
  bool counts_calls = true;

  [[nodiscard]] Problem<Real> qags(Real a, Real b, int points = plain_points,
                                   std::int64_t first_pieces = 1) const {
    return {f,
            a,
            b,
            abs_tol,
            rel_tol,
            worst_case(points, limit, first_pieces),
            {points, true, counts_calls, points * first_pieces}};
  }

  [[nodiscard]] Problem<Real> qag(Real a, Real b, std::int64_t key) const {
    constexpr std::array<int, 6> rules{15, 21, 31, 41, 51, 61};
    Problem<Real> problem =
        qags(a, b, rules[static_cast<std::size_t>(std::clamp<std::int64_t>(key, 1, 6) - 1)]);
    problem.original.extrapolates = false;
    return problem;
  }

  [[nodiscard]] Problem<Real> qagp(Real a, Real b, std::span<const Real> inner) const {
    Problem<Real> problem = qags(a, b, plain_points, static_cast<std::int64_t>(inner.size()) + 1);
    problem.points = inner;
    problem.lists_ascend = true;
    return problem;
  }

  [[nodiscard]] Problem<Real> qawo(Real a, Real b, Real omega, bool sine) const {
    Problem<Real> problem = qags(a, b, weighted_points);
    problem.weight = sine ? Weight::sine : Weight::cosine;
    problem.parameter = omega;
    return problem;
  }

  [[nodiscard]] Problem<Real> qawf(Real a, Real omega, bool sine, std::int64_t cycles) const {
    constexpr std::int64_t most_cycles = 1000;  // their calls are more than any use
    if (omega == 0 && !sine) return qags(a, detail::infinity<Real>, mapped_points);
    Problem<Real> problem = qawo(a, detail::infinity<Real>, omega, sine);
    problem.calls = std::min(std::min(cycles, most_cycles) * problem.calls, worst_case(1, INT32_MAX));
    return problem;
  }

  [[nodiscard]] Problem<Real> qaws(Real a, Real b, const EndPowers& powers) const {
    Problem<Real> problem = qags(a, b, weighted_points, 2);
    problem.weight = Weight::powers;
    problem.powers = powers;
    problem.original.extrapolates = false;
    return problem;
  }

  [[nodiscard]] Problem<Real> qawc(Real a, Real b, Real c) const {
    Problem<Real> problem = qags(a, b, weighted_points);
    problem.weight = Weight::pole;
    problem.parameter = c;
    problem.original.extrapolates = false;
    problem.lists_ascend = true;
    return problem;
  }

  /// `way` is 1 or -1 for a half line, and 2 for the whole. The lists are in the original's variable, from 0
  /// to 1.
  void solve_qagi(Real bound, std::int64_t way, Solution<Real>& solution) const {
    const binding::QuietFloatingPoint quiet;
    const bool folded = way == 2;
    const Real origin = folded ? 0 : bound;
    const Real sign = way < 0 ? -1 : 1;
    Problem<Real> problem = qags(origin, sign * detail::infinity<Real>, mapped_points);
    problem.folded = folded;
    if (folded) problem.calls = worst_case(2 * mapped_points, limit);
    solve(problem, limit, solution);
    solution.value *= sign;
    const auto t = [origin](Real x) { return 1 / (1 + std::abs(x - origin)); };
    for (auto& entry : solution.ledger.entries)
      entry = {t(entry.high), t(entry.low), sign * entry.value, entry.error};
  }
};

template <class Real>
Real half_length(const Solution<Real>& solution) {
  Real sum = 0;
  for (const auto& entry : solution.ledger.entries) sum += std::abs(entry.high / 2 - entry.low / 2);
  return sum;
}

/// As many as would have made a piece so short.
template <class Entry, class Real>
int halvings_to(const Entry& piece, Real half_length) {
  return detail::exponent_of(half_length) - detail::exponent_of(piece.high / 2 - piece.low / 2);
}

}  // namespace quadrec::quadpack
