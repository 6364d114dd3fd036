#pragma once

#include "quadrec/detail/support/prologue.hpp"

namespace quadrec {

/// How a computation ended. The numbers are shared with C and Fortran and never change.
enum class Status {
  converged = 0,             ///< the tolerance was met, or the integral is zero to working precision
  budget_spent = 1,          ///< `max_evaluations` is too small for the tolerance or the resolution
  round_off = 2,             ///< noise or rounding keeps the error above the tolerance
  divergent = 3,             ///< f does not fall off fast enough at `where`
  non_finite = 4,            ///< f is NaN or infinite near `where`, or the sum overflows
  only_zeros = 5,            ///< every sample was zero: so is the integral, or its mass was missed
  invalid_argument = 6,      ///< such as a NaN limit or a negative tolerance
  depth_limit = 7,           ///< `recursive` reached `max_depth`
  stopped = 8,               ///< a callback asked to stop
  out_of_memory = 9,         ///< memory ran out before the tolerance was met
  pole_on_limit = 10,        ///< no principal value exists, since the pole is a limit
  jump_at_pole = 11,         ///< no principal value exists, since f jumps at the pole
  length_mismatch = 12,      ///< two arrays differ in length
  repeated_abscissa = 13,    ///< two rows of data have one abscissa
  unordered_abscissae = 14,  ///< the rows neither ascend nor descend
  non_finite_data = 15,      ///< a row holds NaN or infinity
  exception = 16,            ///< a callback threw through the C interface
  too_many_dimensions = 17,  ///< a box has more than 32
  no_small_rule = 18,        ///< no tailored rule of up to 200 nodes serves the family
  negative_weight = 19,      ///< the weight given to `gauss_rule` is negative at `where`
  too_few_moments = 20,      ///< a moment that the Gauss rule needs diverges or underflows
};

/// Explains a status. Thread-safe.
/// @param status how a computation ended.
/// @return one plain sentence, in static storage.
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
             "underflows, use integrate_log for one variable and integrate_box_log for several";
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
      return "a box may have at most 32 dimensions, and a simplex 33 vertices";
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
