// When to stop refining.
#pragma once

#include <utility>

#include "quadrec/detail/mesh/mesh.hpp"

namespace quadrec::detail {

/// The tolerance is met, or what can still be reduced is small beside what cannot.
template <class Real, class Value>
bool nothing_left_to_gain(const Mesh<Real, Value>& mesh, Real tolerance) {
  constexpr Real not_worth_it = Real(0.25);  // the error could fall by a fifth at most
  const auto& totals = mesh.totals();
  return totals.error() <= tolerance || !mesh.can_refine() ||
         (totals.irreducible() >= tolerance && totals.reducible() <= totals.irreducible() * not_worth_it);
}

/// The one rule for giving up: once the error has stopped falling for a reason that more samples will not
/// remove, the calls may only grow so much more.
template <class Real>
class Patience {
 public:
  /// `calls` are those of this run. A block of a wave sum is one of many, so it gives up on faint roughness
  /// sooner.
  template <class Totals>
  bool is_spent(const Totals& totals, Real tolerance, std::int64_t calls, const Policy& policy) {
    const bool is_block = policy.is_block;
    // A run is hopeless once the error that it can still reduce is within this factor of the error that it
    // cannot.
    constexpr Real near_the_floor = 1024;
    // Roughness under this part of the L1 norm that refinement does not lower is taken for f's own error.
    constexpr Real own_error = Real(0x1p-26);
    const std::int64_t growth = is_block ? 2 : 3;
    constexpr std::int64_t short_grace = 300;  // calls
    constexpr std::int64_t long_grace = 40'000;
    const bool is_faint = totals.error() < own_error * totals.l1_norm;
    const bool hopeless =
        (is_faint && is_block) ||
        (totals.irreducible() > tolerance && totals.reducible() < near_the_floor * totals.irreducible());
    // A relinked run that noise has defeated goes to the original's algorithm, so it need not linger.
    if (hopeless && !policy.minds_rounding &&
        totals.noise.value() > math::max(tolerance, very_faint<Real> * very_faint<Real> * totals.l1_norm))
      return true;
    if (!hopeless && (!is_faint || 2 * totals.error() < error_then_)) {
      error_then_ = totals.error();
      calls_then_ = calls;
    }
    if (hopeless && !std::exchange(was_hopeless_, true)) calls_then_ = calls;
    return calls > growth * calls_then_ + (hopeless ? short_grace : long_grace);
  }

 private:
  /// The error and the calls when the run last made progress.
  Real error_then_ = infinity<Real>;
  std::int64_t calls_then_ = 0;
  bool was_hopeless_ = false;
};

}  // namespace quadrec::detail
