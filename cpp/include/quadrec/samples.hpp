// Integrals of measured or tabulated rows.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <cstddef>
#include <span>
#include <vector>

#include "quadrec/detail/data/samples.hpp"

namespace quadrec {

/// The integral of rows of data.
struct SamplesResult : Result<double> {
  std::size_t index = 0;  ///< of the row at fault, whose x is `where`
};

/// Integrates tabulated rows from the first to the last. Thread-safe.
/// @param x two or more abscissae: even or uneven, ascending or descending.
/// @param y the value at each.
/// @return the integral. Its error is that of joining the rows, not of measuring them. Faulty rows give
///   `length_mismatch`, `repeated_abscissa`, `unordered_abscissae` or `non_finite_data`, and too few
///   `invalid_argument`.
inline SamplesResult integrate_samples(std::span<const double> x, std::span<const double> y) {
  const detail::Rows rows(x, y);
  const detail::RowFault fault = rows.fault();
  if (fault.status != Status::converged) return {rows.refusal(fault), fault.index};
  return {rows.integrate([](std::size_t /*row*/, const Result<double>& /*so_far*/) {})};
}

/// Integrates tabulated rows from the first to each. Thread-safe.
/// @param x the abscissae, as for `integrate_samples`.
/// @param y the value at each.
/// @return a result for each row. After a fault, every result names it, and there is at least one.
inline std::vector<SamplesResult> cumulative_samples(std::span<const double> x, std::span<const double> y) {
  const detail::Rows rows(x, y);
  const detail::RowFault fault = rows.fault();
  std::vector<SamplesResult> results(x.empty() ? 1 : x.size(), {rows.refusal(fault), fault.index});
  if (fault.status == Status::converged)
    (void)rows.integrate([&](std::size_t row, const Result<double>& so_far) { results[row] = {so_far}; });
  return results;
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
