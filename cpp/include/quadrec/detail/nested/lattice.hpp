// The last resort: averages over shifted copies of an even sequence of points. It is slow, but it needs no
// smoothness, its cost does not grow with the dimension, and the copies' scatter is an honest error.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/nested/domain.hpp"

namespace quadrec::detail {

/// Doubles the points until the tolerance is met or `calls` are spent.
template <class Real>
QUADREC_COLD Result<Real> average_over_lattices(const Domain<Real>& domain, std::int64_t calls, Real abs_tol,
                                                Real rel_tol) {
  constexpr std::size_t copies = 16;
  constexpr Real deviations = 5;                     // of the mean; Student's t exceeds that once in 6000
  constexpr std::int64_t fewest_for_success = 1024;  // points in a copy; fewer miss too much
  constexpr std::int64_t most_for_zeros = 1 << 16;
  constexpr std::uint64_t scramble = 0x9E3779B97F4A7C15;
  const auto shift = [](std::size_t copy, std::size_t axis) {
    std::uint64_t bits = (copy * most_dimensions + axis + 1) * scramble;
    for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 31U) * scramble;
    return bits;
  };
  const std::int64_t most = calls / static_cast<std::int64_t>(copies);
  std::array<Real, copies> sums{};
  Result<Real> result{0, infinity<Real>, 0, Status::budget_spent};
  for (std::int64_t done = 0, count = 1; done < most; done = count, count = math::min(2 * count, most)) {
    for (std::size_t copy = 0; copy < copies; ++copy) {
      Real sum = 0;
      for (std::int64_t i = done; i < count && !domain.budget().halted(); ++i) {
        typename Domain<Real>::Point point{};
        Real stretch = 1;
        for (std::size_t k = 0; k < domain.dimensions(); ++k) {
          // Folding makes the function periodic, which the sequence needs to converge fast.
          const Real share = kronecker_share<Real>(static_cast<std::uint64_t>(i), k, shift(copy, k));
          point[k] = domain.spread(k, 2 * math::min(share, 1 - share), stretch);
        }
        sum += stretch * domain(point);
      }
      sums[copy] += sum;
    }
    if (domain.budget().halted()) return result.status = domain.budget().halt, result;
    Real mean = 0;
    Real scatter = 0;
    for (const Real sum : sums) mean += sum / static_cast<Real>(count) / copies;
    for (const Real sum : sums) scatter = math::hypot(scatter, sum / static_cast<Real>(count) - mean);
    if (!math::isfinite(mean + scatter)) return refusal<Real, Real>(Status::non_finite);
    const Real error = deviations * scatter / (copies - 1) +
                       math::sqrt(static_cast<Real>(count)) * epsilon<Real> * math::abs(mean);
    // An error that has just grown shows rare, heavy samples.
    const bool steady = error < result.error && math::abs(mean - result.value) <= result.error;
    result = {mean, error > 0 ? error : infinity<Real>, 0,
              error > 0 ? Status::budget_spent : Status::only_zeros};
    if (error == 0 && count >= most_for_zeros) return {0, 0, 0, Status::only_zeros};
    if (steady && count >= fewest_for_success &&
        result.error <= math::max(abs_tol, rel_tol * math::abs(mean)))
      return result.status = Status::converged, result;
  }
  return result;
}

}  // namespace quadrec::detail
