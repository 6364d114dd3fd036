// Integrates all the components of a field: together on one grid if it is periodic, and else one by one.
#pragma once

#include <algorithm>
#include <optional>

#include "quadrec/detail/cubature/cubature.hpp"
#include "quadrec/detail/cubature/nesting/periods.hpp"
#include "quadrec/detail/vectors/components.hpp"

namespace quadrec::detail {

/// The status of a request that no method need start on, or else `converged`.
template <class Real>
Status fault_in(const Field<Real>& field, const Request<Real>& request, const Domain<Real>* box,
                bool can_nest) {
  const auto points = request.break_points;
  if (!valid(request) || std::any_of(points.begin(), points.end(), [](Real x) { return math::isnan(x); }))
    return Status::invalid_argument;
  if (box == nullptr) return can_nest ? Status::converged : Status::round_off;
  const auto inside = std::count_if(points.begin(), points.end(), [&](Real x) {
    return strictly_between(x, box->box[0][0], box->box[0][1]);
  });
  constexpr Real fewest_lines = 4;  // through the break points, for any method
  Real to_resolve = 1;
  for (std::size_t k = 0; k < field.dimensions; ++k)
    to_resolve *= calls_to_resolve<Real>(box->box[k], request.resolution);
  const bool hopeless = math::max(to_resolve, fewest_lines * points_at(0) * static_cast<Real>(inside)) >
                        static_cast<Real>(request.budget.limit);
  return hopeless || (request.resolution > 0 && !can_nest) ? Status::budget_spent : Status::converged;
}

/// Each component takes the same path, and they have `calls` between them for all but nesting.
template <class Real>
Result<Real> integrate_components(Region<Real>& region, const Request<Real>& request, Nester<Real> nester,
                                  std::int64_t calls, const Components<Real>& out) {
  Budget& budget = request.budget;
  const std::size_t count = out.values.size();
  const std::int64_t last_call = budget.used + calls;
  ComponentSum<Real> tally(request, count, out.each);
  for (std::size_t c = 0; c < count; ++c) {
    if (budget.halt == Status::budget_spent) budget.halt = Status::converged;
    const Request<Real> share = tally.share();
    const std::size_t search = region.field().dimensions <= 3 || tally.saw_life() ? 1 << 11 : 1 << 16;
    Result<Real> part = nester.only || (nester.first && c > 0 && region.units().are_the_callers())
                            ? nester.nest(share, c, {})
                            : Cubature<Real>(region, c, share,
                                             (last_call - budget.used) / static_cast<std::int64_t>(count - c))
                                  .run(nester, search);
    if (part.status == Status::only_zeros && !request.policy.explore) part = {};
    out.values[c] = part.value;
    if (out.errors != nullptr) out.errors[c] = part.error;
    tally.add(part, 0);
    if (nester.train_only && !part.converged()) break;
  }
  return tally.result();
}

/// Empty unless f is smooth and periodic along every axis of a finite box.
template <class Real>
QUADREC_COLD std::optional<Result<Real>> integrate_periods(Region<Real>& region, const Request<Real>& request,
                                                           const Components<Real>& out) {
  const Field<Real>& field = region.field();
  const Domain<Real> box = region.component(0);
  constexpr std::int64_t least_budget = 4096;  // for the pilots and the smallest grid
  if (!field.is_a_box || field.logarithm != nullptr || !box.is_finite() ||
      field.dimensions > Periods<Real>::most_axes || !request.break_points.empty() ||
      request.resolution > 0 || out.each || request.budget.limit < least_budget)
    return std::nullopt;
  Budget& budget = request.budget;
  // The pilots may not starve the other methods.
  const std::int64_t withheld = (budget.limit - budget.used) / 2;
  budget.limit -= withheld;
  Periods<Real> periods(field, box, request);
  const std::optional<Real> grid = periods.plan();
  budget.limit += withheld;
  if (budget.halt == Status::budget_spent) budget.halt = Status::converged;
  if (!grid) return std::nullopt;
  // A product costs a train far less than a large grid.
  constexpr Real share_for_train = Real(1) / 16;
  const Real for_train = share_for_train * *grid;
  if (!(*grid < static_cast<Real>(budget.limit - budget.used))) return std::nullopt;
  if (for_train > static_cast<Real>(least_budget) * static_cast<Real>(field.components)) {
    const Result<Real> result = integrate_components(region, request, {.train_only = true},
                                                     static_cast<std::int64_t>(for_train), out);
    if (result.converged() || result.status == Status::stopped) return result;
  }
  auto result = periods.run(out.values, region.sign());
  if (result) result->evaluations = budget.used;
  if (result && out.errors != nullptr) std::fill_n(out.errors, field.components, result->error);
  return result;
}

/// The value returned is the norm of the components.
template <class Real>
QUADREC_NOINLINE Result<Real> integrate_field(const Field<Real>& field, const Request<Real>& request,
                                              Nester<Real> nester, const Components<Real>& out) {
  Budget& budget = request.budget;
  const bool is_in_reach = 1 < field.dimensions && field.dimensions <= most_dimensions;
  const Field<Real> none{};
  Region<Real> region(is_in_reach ? field : none, budget);
  const Domain<Real> box = region.component(0);
  nester.only = !is_in_reach || !region.is_sound();
  std::fill(out.values.begin(), out.values.end(), not_a_number<Real>);
  if (const Status fault = fault_in(field, request, nester.only ? nullptr : &box, bool(nester.nest));
      fault != Status::converged)
    return refusal<Real, Real>(budget.halted() ? budget.halt : fault);
  if (const auto periodic = nester.only ? std::nullopt : integrate_periods(region, request, out))
    return *periodic;
  return integrate_components(region, request, nester, budget.limit - budget.used, out);
}

#define QUADREC_CUBATURE(Real)                                                                        \
  template Result<Real> integrate_field<Real>(const Field<Real>&, const Request<Real>&, Nester<Real>, \
                                              const Components<Real>&)

#ifdef QUADREC_COMPILED
extern QUADREC_CUBATURE(double);
#endif

}  // namespace quadrec::detail
