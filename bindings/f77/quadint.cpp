#include <cmath>

#include "f77/symbols.hpp"
#include "quadrec/detail/engine/front_end.hpp"
#include "quadrec/options.hpp"
#include "quiet_floating_point.hpp"

namespace quadrec::f77 {
namespace {

// Fortran 77 has no way to write an infinity.
double limit_from(double x) { return std::abs(x) >= 1e300 ? std::copysign(detail::infinity<double>, x) : x; }

}  // namespace

void F77_QUADINT(Function* fun, const Real* a, const Real* b, const Real* abstol, const Real* reltol,
                 Real* result, Real* errest, Integer* neval, Integer* ier) {
  const binding::QuietFloatingPoint quiet;
  const auto f = [fun](double x) { return fun(&x); };
  detail::PointByPoint<double, double, decltype(f)> batch{f};
  detail::Budget budget{detail::default_budget};
  const auto outcome = detail::integrate_points<double, double>(
      batch, limit_from(*a), limit_from(*b), {{.abs_tol = *abstol, .rel_tol = *reltol}, budget, {}});
  *result = outcome.value;
  *errest = outcome.error;
  *neval = static_cast<Integer>(outcome.evaluations);
  *ier = static_cast<Integer>(outcome.status);
}

}  // namespace quadrec::f77
