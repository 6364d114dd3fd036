// Integrals of measured or tabulated rows.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <cstddef>
#include <span>
#include <vector>

#include "quadrec/detail/data/samples.hpp"

namespace quadrec {

struct SamplesResult : Result<double> {
  std::size_t index = 0;  ///< of the row at fault, whose x is `where`
};

/// From the first row to the last. x may be uneven, and ascend or descend. The error is that of joining the
/// rows.
inline SamplesResult integrate_samples(std::span<const double> x, std::span<const double> y) {
  const detail::Rows rows(x, y);
  const detail::RowFault fault = rows.fault();
  if (fault.status != Status::converged) return {rows.refusal(fault), fault.index};
  return {rows.integrate([](std::size_t /*row*/, const Result<double>& /*so_far*/) {})};
}

/// From the first row to each. After a fault, every result names it, and there is at least one.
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
