// Integrals of a complex function along a path, as one integral over a real parameter.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/maps/periodic.hpp"

namespace quadrec::detail {

/// A complex number.
template <class Real>
using Planar = Packet<Real, 2>;

template <class Real>
Planar<Real> times(const Planar<Real>& a, const Planar<Real>& b) {
  return {
      {a.parts[0] * b.parts[0] - a.parts[1] * b.parts[1], a.parts[0] * b.parts[1] + a.parts[1] * b.parts[0]}};
}

/// Round a closed path the integral is often zero, and then only the size of f can measure the error.
template <class Real>
Result<Planar<Real>, Real> allowing_for_zero(Outcome<Planar<Real>, Real> result,
                                             const Request<Real>& request) {
  if (result.status == Status::round_off && norm(result.value) <= result.error &&
      result.error <= request.rel_tol * result.l1_norm)
    result.status = Status::converged, result.where = not_a_number<Real>;
  result.evaluations = request.budget.used;
  return result;
}

/// `corner(i)` gives each of `count`. The parameter is i there.
template <class Real, class Function, class Corner>
Result<Planar<Real>, Real> integrate_legs(Function f, Corner corner, std::size_t count,
                                          const Request<Real>& request) {
  SmallVector<Real, 16> breaks;
  if (!breaks.make_room(count + request.break_points.size()))
    return refusal<Planar<Real>, Real>(Status::out_of_memory);
  Real longest = 0;
  bool finite = true;
  for (std::size_t i = 1; i < count; ++i) {
    *breaks.extend(1) = static_cast<Real>(i);
    longest = math::max(longest, norm(corner(i) - corner(i - 1)));
    finite = finite && is_finite(corner(i) - corner(i - 1));
  }
  if (count < 2 || !finite || !valid(request)) return refusal<Planar<Real>, Real>(Status::invalid_argument);
  if (longest == 0) return {};
  for (const Real t : request.break_points) *breaks.extend(1) = t;
  auto along = [&](const Real* t, Planar<Real>* y, int points) {
    for (int i = 0; i < points; ++i) {
      const auto leg = math::min(static_cast<std::size_t>(t[i]), count - 2);
      const Planar<Real> step = corner(leg + 1) - corner(leg);
      // From the nearer corner, where f may be singular.
      const std::size_t nearer = t[i] - static_cast<Real>(leg) < Real(0.5) ? leg : leg + 1;
      const bool idle = norm(step) == 0;
      y[i] =
          idle ? Planar<Real>{} : times(f(corner(nearer) + (t[i] - static_cast<Real>(nearer)) * step), step);
      request.budget.used -= idle ? 1 : 0;
    }
  };
  Goal<Real> goal = request;
  goal.resolution /= longest;
  return allowing_for_zero(
      run_engine<Real, Planar<Real>>({along, request.budget}, 0, static_cast<Real>(count - 1),
                                     {breaks.begin(), breaks.size()}, goal),
      request);
}

/// Once, anticlockwise. The parameter is the angle, from -pi to pi, so that the usual branch cut lies at its
/// limits.
template <class Real, class Function>
Result<Planar<Real>, Real> integrate_circle(Function f, const Planar<Real>& centre, Real radius,
                                            const Request<Real>& request) {
  if (!is_finite(centre) || !(radius >= 0 && radius < infinity<Real>) || !valid(request))
    return refusal<Planar<Real>, Real>(Status::invalid_argument);
  if (radius == 0) return {};
  auto along = [&](const Real* angle, Planar<Real>* y, int count) {
    for (int i = 0; i < count; ++i) {
      const Real across = radius * math::cos(angle[i]), up = radius * math::sin(angle[i]);
      y[i] = times(f(centre + Planar<Real>{{across, up}}), Planar<Real>{{-up, across}});
    }
  };
  const Sampler<Real, Planar<Real>> sampler(along, request.budget);
  Goal<Real> goal = request;
  goal.resolution /= radius;
  if (request.break_points.empty() && request.resolution == 0) {
    if (const auto smooth = integrate_periodic(sampler, -pi<Real>, 2 * pi<Real>, goal))
      return allowing_for_zero(*smooth, request);
  }
  return allowing_for_zero(run_engine(sampler, -pi<Real>, pi<Real>, request.break_points, goal), request);
}

}  // namespace quadrec::detail
