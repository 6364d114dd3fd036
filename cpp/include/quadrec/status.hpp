#pragma once

#include "quadrec/detail/support/prologue.hpp"

namespace quadrec {

/// How a computation ended. The numbers are shared with C and Fortran and never change.
enum class Status {
  converged = 0,
  budget_spent = 1,
  round_off = 2,
  divergent = 3,
  non_finite = 4,
  only_zeros = 5,
  invalid_argument = 6,
  depth_limit = 7,
  stopped = 8,
  out_of_memory = 9,
  pole_on_limit = 10,
  jump_at_pole = 11,
  length_mismatch = 12,
  repeated_abscissa = 13,
  unordered_abscissae = 14,
  non_finite_data = 15,
  exception = 16,
  too_many_dimensions = 17,
  no_small_rule = 18,
  negative_weight = 19,
  too_few_moments = 20,
};

/// One plain sentence about a status, in static storage.
constexpr const char* message(Status status) {
  switch (status) {
    case Status::converged:
      return "converged";
    case Status::budget_spent:
      return "the evaluation budget is too small for the tolerance, or for the resolution";
    case Status::round_off:
      return "round-off error prevents the tolerance from being met";
    case Status::divergent:
      return "the integral appears to diverge";
    case Status::non_finite:
      return "the integrand is NaN or infinite where it matters";
    case Status::only_zeros:
      return "every sample was zero; if the integrand is not, put a break point where its mass is, or if it "
             "underflows, use integrate_log";
    case Status::invalid_argument:
      return "an argument is invalid, such as a NaN limit, a negative tolerance or a null function";
    case Status::depth_limit:
      return "the maximum depth was reached before the tolerance was met";
    case Status::stopped:
      return "stopped at the caller's request";
    case Status::out_of_memory:
      return "memory ran out before the tolerance was met";
    case Status::pole_on_limit:
      return "the pole lies on a limit, where no principal value exists";
    case Status::jump_at_pole:
      return "the function jumps at the pole, so no principal value exists";
    case Status::length_mismatch:
      return "the arrays differ in length";
    case Status::repeated_abscissa:
      return "an abscissa is repeated; merge those rows, or drop one";
    case Status::unordered_abscissae:
      return "the abscissae are neither ascending nor descending; sort the rows";
    case Status::non_finite_data:
      return "the data contain NaN or infinity";
    case Status::exception:
      return "a callback threw an exception, which cannot pass through C";
    case Status::too_many_dimensions:
      return "a box may have at most 10 dimensions";
    case Status::no_small_rule:
      return "no rule of up to 200 nodes serves the whole family; narrow the box, loosen the tolerance, or "
             "change the variable so that its features stay in place";
    case Status::negative_weight:
      return "the weight is negative somewhere, so it has no Gauss rule";
    case Status::too_few_moments:
      return "a moment of the weight below degree 2n diverges, or the weight underflows where that moment "
             "still has mass; ask for fewer points";
  }
  return "unknown status";
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
