// The algorithm of Berlizov and Zhmudsky, shared by quadrec::recursive and the QUADREC symbol.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

/// No descent goes deeper, whatever is asked, which keeps the stack under half a megabyte. It takes
/// 2098 halvings to bring the widest interval of doubles down to the narrowest.
inline constexpr int deepest_level = 2200;

template <class Real>
struct BisectionLimits {
  Real abs_tol;
  Real rel_tol;
  int min_depth;
  int max_depth;
};

/// What the paper keeps in COMMON /IP/, and what else is learnt on the way.
template <class Real>
struct Tally {
  Real total = 0;
  Real error = 0;
  std::int64_t raw_intervals = 0;
  int depth = 0;
  Real first_raw = not_a_number<Real>;
  Real first_non_finite = not_a_number<Real>;
};

/// A Quadrature has `estimate(left, right, level, tally)`, one application of the rule, and
/// `can_afford_two()`, which is asked before each pair of them. `rule_is_out_of_line` says that it has a
/// frame of its own.
template <class Real, class Quadrature>
class Bisection {
 public:
  Bisection(Quadrature& quadrature, BisectionLimits<Real> limits, Real total)
      : quadrature_(quadrature), limits_(limits), tally_{.total = total} {
    limits_.max_depth = std::min(limits_.max_depth, deepest_level);
  }

  /// Improves `estimate`, the part of the total that stands for [left, right].
  Tally<Real> refine(Real left, Real right, Real estimate) {
    descend(left, right, estimate, infinity<Real>, 1);
    return tally_;
  }

 private:
  struct Halves {
    Real left;
    Real right;
  };

  // Arguments are values, so an estimate that aliases the total cannot change under us.
  void descend(Real left, Real right, Real estimate, Real doubt, int level) {
    const Real section = rounded_product(Real(0.5), left + right);
    if (level > limits_.max_depth || !quadrature_.can_afford_two()) {
      if (tally_.raw_intervals++ == 0) tally_.first_raw = section;
      tally_.error += doubt;
      return;
    }
    const Halves halves = Quadrature::rule_is_out_of_line
                              ? estimate_halves(left, section, right, level)
                              : estimate_halves_apart(left, section, right, level);
    tally_.total = tally_.total + halves.left + halves.right - estimate;
    const Real change = std::abs(halves.left + halves.right - estimate);
    if (must_split(change, level)) {
      descend(left, section, halves.left, change, level + 1);
      descend(section, right, halves.right, change, level + 1);
    } else {
      tally_.error += change;
    }
  }

  // Never inlined, so that the integrand's locals are not repeated in every frame of the recursion.
  QUADREC_NOINLINE Halves estimate_halves_apart(Real left, Real section, Real right, int level) {
    return estimate_halves(left, section, right, level);
  }

  QUADREC_INLINE Halves estimate_halves(Real left, Real section, Real right, int level) {
    tally_.depth = std::max(tally_.depth, level);
    const Halves halves{quadrature_.estimate(left, section, level, tally_),
                        quadrature_.estimate(section, right, level, tally_)};
    if (!std::isfinite(halves.left + halves.right) && std::isnan(tally_.first_non_finite)) {
      tally_.first_non_finite = section;
    }
    return halves;
  }

  // As in the paper, a NaN fails the comparison and so ends the descent.
  [[nodiscard]] bool must_split(Real change, int level) const {
    const bool too_large = change > limits_.abs_tol &&
                           (limits_.rel_tol == 0 || change > limits_.rel_tol * std::abs(tally_.total));
    return too_large || (level < limits_.min_depth && std::isfinite(change));
  }

  Quadrature& quadrature_;
  BisectionLimits<Real> limits_;
  Tally<Real> tally_;
};

}  // namespace quadrec::detail
