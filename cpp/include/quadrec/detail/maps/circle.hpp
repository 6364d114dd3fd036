// The integral of a complex function round a circle.
#pragma once

#include <array>

#include "quadrec/detail/maps/periodic.hpp"
#include "quadrec/detail/maps/plane.hpp"
#include "quadrec/detail/maps/replay.hpp"

namespace quadrec::detail {

/// Once, anticlockwise. The parameter is the angle, from -pi to pi, so that the usual branch cut lies at its
/// limits. The trapezoid rule is tried first. If f is not smooth enough, the engine must explain its samples.
template <class Real, class Function>
Result<Planar<Real>, Real> integrate_circle(Function f, const Planar<Real>& centre, Real radius,
                                            const Request<Real>& request) {
  using Sampling = Sampler<Real, Planar<Real>>;
  if (!is_finite(centre) || !(radius >= 0 && radius < infinity<Real>) || !valid(request))
    return refusal<Planar<Real>, Real>(Status::invalid_argument);
  if (radius == 0) return {};
  const auto along = [&](Real angle) {
    const Real across = radius * math::cos(angle), up = radius * math::sin(angle);
    return times(f(centre + Planar<Real>{{across, up}}), Planar<Real>{{-up, across}});
  };
  Replay<Real, Planar<Real>> replay(request.budget);
  typename Replay<Real, Planar<Real>>::Record record;
  Goal<Real> goal = request;
  goal.resolution /= radius;
  // A circle has no ends, so f is checked as close to these limits as the tolerance asks.
  const Real usual_gap = 2 * gradings<Real>[0].near_guard;
  const Real least_gap = math::min(math::max(request.rel_tol / 4, 16 * epsilon<Real>), usual_gap);
  const std::array<Real, 2> beside_the_cut{-pi<Real> * (1 - least_gap), pi<Real> * (1 - least_gap)};
  if (request.break_points.empty() && request.resolution == 0) {
    if (goal.policy.explore) goal.hints = beside_the_cut;
    const auto smooth = replay.run(along, record, [&](const Sampling& sampler) {
      return integrate_periodic(sampler, -pi<Real>, 2 * pi<Real>, goal);
    });
    if (smooth) return allowing_for_zero(*smooth, request);
  }
  SmallVector<Real, 32> hints;
  for (const auto& sample : replay.samples_of(record)) {
    if (goal.policy.explore && !hints.push(sample.x)) request.budget.stop(Status::out_of_memory);
  }
  constexpr Real step = 16;  // the engine weighs what it finds by the distance from the limit
  for (Real gap = step * least_gap; gap < usual_gap && goal.policy.explore; gap *= step) {
    if (!hints.push(-pi<Real> * (1 - gap)) || !hints.push(pi<Real> * (1 - gap)))
      request.budget.stop(Status::out_of_memory);
  }
  goal.hints = {hints.begin(), hints.size()};
  return allowing_for_zero(replay.run(along, record,
                                      [&](const Sampling& sampler) {
                                        return run_engine(sampler, -pi<Real>, pi<Real>, request.break_points,
                                                          goal);
                                      }),
                           request);
}

}  // namespace quadrec::detail
