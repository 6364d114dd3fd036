// GSL's cquad, which returns a value whatever it meets.
#pragma once

#include <algorithm>
#include <array>

#include "linkage.hpp"
#include "quadpack/integrand.hpp"
#include "quadrec/detail/classic/routines.hpp"
#include "quadrec/detail/classic/second_opinion.hpp"
#include "quadrec/detail/engine/run.hpp"

namespace quadrec::quadpack {

/// After the engine has seen only zeros: runs it again if f is not zero at the original's first nodes.
template <class Real>
Result<Real> from_cquads_first_nodes(const Problem<Real>& p, Integrand<Real>& f,
                                     const detail::Request<Real>& request) {
  if (!math::isfinite(p.b - p.a)) return {};
  std::array<Real, 31> nodes;  // the inner ones of Clenshaw and Curtis's 33
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Real angle = detail::pi<Real> * static_cast<Real>(i + 1) / static_cast<Real>(nodes.size() + 1);
    nodes[i] = detail::midpoint(p.a, p.b) + (p.b / 2 - p.a / 2) * math::cos(angle);
  }
  const Real* const first = nodes.data();
  const Real* const last = first + nodes.size();
  const Real* const seen =
      std::find_if(first, last, [&](Real x) { return ++request.budget.used, p.f(x) != 0; });
  if (seen == last) return {};
  detail::Goal<Real> goal = request;
  goal.hints = {seen, last};
  return detail::run_engine<Real, Real>({f, request.budget}, p.a, p.b, {}, goal);
}

/// cquad's way with a stretch where f is not finite. The error is that of a result with a hole in it.
template <class Real>
Result<Real> without_non_finite(const Problem<Real>& p, const detail::Request<Real>& request) {
  const auto finite_part = [&](Real x) {
    const Real y = p.f(x);
    return math::isfinite(y) ? y : 0;
  };
  detail::PointByPoint<Real, Real, decltype(finite_part)> batch{finite_part};
  Result<Real> result = detail::run_engine<Real, Real>({batch, request.budget}, p.a, p.b, {}, request);
  result.error = detail::infinity<Real>;
  return result;
}

/// cquad's value for a divergent integral. It has the sign of f where that is largest, which a slowly growing
/// sum may not have reached.
template <class Real>
Real infinity_of(const detail::Ledger<Real>& ledger, bool backwards) {
  Real peak = 0;
  for (const auto& entry : ledger.entries) {
    const Real mean = entry.value / (entry.high - entry.low);
    if (math::abs(mean) > math::abs(peak)) peak = mean;
  }
  return math::copysign(detail::infinity<Real>, backwards ? -peak : peak);
}

/// cquad has no failure but divergence, and programs use whatever value it gives. So what calls are left go
/// to plain bisection, which keeps on through noise and a table's knots where the engine stops.
template <class Real>
Result<Real> best_effort(const Problem<Real>& p, Integrand<Real>& f, const detail::Request<Real>& request,
                         Result<Real> ours) {
  if (ours.status == Status::non_finite) {
    ours = without_non_finite(p, request);
  } else if (math::isfinite(p.b - p.a)) {
    ours = detail::bisected_further(request, ours, [&](const detail::Request<Real>& again) {
      return detail::ClassicRoutines<Real>({f, again.budget}, again).dogged(p.a, p.b);
    });
  }
  if (ours.status == Status::divergent) ours.value = infinity_of(*request.ledger, p.b < p.a);
  return ours;
}

}  // namespace quadrec::quadpack
