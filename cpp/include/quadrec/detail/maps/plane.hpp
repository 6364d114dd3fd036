// What paths of any shape share.
#pragma once

#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

/// A complex number.
template <class Real>
using Planar = Packet<Real, 2>;

template <class Real>
Planar<Real> times(const Planar<Real>& a, const Planar<Real>& b) {
  return {
      {a.parts[0] * b.parts[0] - a.parts[1] * b.parts[1], a.parts[0] * b.parts[1] + a.parts[1] * b.parts[0]}};
}

/// Round a closed path the integral is often zero. Once rounding has stopped a run that cannot tell it from
/// zero, only the size of f can measure the error.
template <class Real>
Result<Planar<Real>, Real> allowing_for_zero(Outcome<Planar<Real>, Real> result,
                                             const Request<Real>& request) {
  const Real size = norm(result.value);
  if (result.status == Status::round_off && size <= result.error &&
      request.is_met(result.l1_norm, result.error, result.l1_norm))
    result.status = Status::converged, result.where = not_a_number<Real>;
  result.evaluations = request.budget.used;
  return result;
}

}  // namespace quadrec::detail
