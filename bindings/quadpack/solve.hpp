// The one translation between QUADPACK's problems and the engine's. It is compiled once for each precision.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "quadrec/detail/support/ledger.hpp"
#include "quadrec/detail/support/real.hpp"
#include "quadrec/weights.hpp"

namespace quadrec::quadpack {

/// QUADPACK's IER.
enum Code {
  done = 0,
  out_of_room = 1,
  rounding = 2,
  bad_point = 3,
  divergent = 5,
  invalid = 6,
  bad_cycle = 7
};

enum class Weight { none, cosine, sine, powers, pole };

/// As Fortran passes it, or else as C does.
template <class Real>
struct Callback {
  Callback(Real (*f)(Real*)) : by_reference(f) {}
  Callback(Real (*f)(Real, void*), void* parameters) : with_data(f), data(parameters) {}

  /// Fortran may change its argument, so it gets a copy.
  Real operator()(Real x) const { return by_reference != nullptr ? by_reference(&x) : with_data(x, data); }

  Real (*by_reference)(Real*) = nullptr;
  Real (*with_data)(Real, void*) = nullptr;
  void* data = nullptr;
};

/// One of QUADPACK's adaptive routines. By default it is none of them, and there is no second opinion.
struct Original {
  int points = 0;                ///< of its rule
  bool extrapolates = false;     ///< or else it has no code for divergence
  bool counts_calls = false;     ///< it returns NEVAL, which both opinions together must keep within `calls`
  std::int64_t first_calls = 0;  ///< before its first bisection
};

template <class Real>
struct Problem {
  Callback<Real> f;
  Real a, b;
  Real abs_tol, rel_tol;
  std::int64_t calls;   ///< the most that the original could take
  Original original{};  ///< the routine that was called
  bool folded = false;  ///< the integrand is f(x) + f(-x)
  Weight weight = Weight::none;
  Real parameter = 0;  ///< the frequency or the pole
  EndPowers powers{};
  std::span<const Real> points{};
  Real l1_tol = 0;
  bool like_cquad = false;    ///< the limits are looked at, and what is not finite counts as zero
  bool lists_ascend = false;  ///< whatever the order of the limits
};

template <class Real>
struct Solution {
  Real value = 0;
  Real error = 0;
  std::int64_t calls = 0;
  Code code = done;
  bool non_finite = false, diverges = false;  ///< which the code does not always tell
  detail::Ledger<Real> ledger;                ///< by falling error; the values add up to `value`
};

/// Merges the pieces down to `limit`. Traps are off meanwhile.
template <class Real>
void solve(const Problem<Real>& problem, std::int64_t limit, Solution<Real>& solution);

/// QNG's way, which needs no lists.
template <class Real>
void climb(const Problem<Real>& problem, Solution<Real>& solution);

}  // namespace quadrec::quadpack
