#include "c/boundary.hpp"
#include "quadrec/detail/data/samples.hpp"

using namespace quadrec;

namespace {

/// `results` may be null.
quadrec_result over_rows(const double* x, const double* y, size_t count, size_t* index,
                         quadrec_result* results) {
  const bool is_a_count = binding::is_a_count_of<quadrec_result>(count);
  const size_t readable = x != nullptr && y != nullptr && is_a_count ? count : 0;
  const binding::QuietFloatingPoint quiet;
  const detail::Rows rows({x, readable}, {y, readable});
  const detail::RowFault fault = rows.fault();
  if (index != nullptr) *index = fault.index;
  if (fault.status == Status::converged) {
    return binding::to_c(rows.integrate([results](std::size_t row, const Result<double>& so_far) {
      if (results != nullptr) results[row] = binding::to_c(so_far);
    }));
  }
  if (results != nullptr && is_a_count) std::fill_n(results, count, binding::to_c(rows.refusal(fault)));
  return binding::to_c(rows.refusal(fault));
}

}  // namespace

quadrec_result quadrec_integrate_samples(const double* x, const double* y, size_t count, size_t* index) {
  return over_rows(x, y, count, index, nullptr);
}

int quadrec_cumulative_samples(const double* x, const double* y, size_t count, size_t* index,
                               quadrec_result* results) {
  return over_rows(results != nullptr ? x : nullptr, y, count, index, results).status;
}
