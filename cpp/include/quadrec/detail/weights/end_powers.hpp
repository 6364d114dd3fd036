// The integral of f against powers and logarithms of the distances from the limits.
#pragma once

#include <cmath>

#include "quadrec/detail/weights/weighing.hpp"
#include "quadrec/weights.hpp"

namespace quadrec::detail {

/// The envelope holds the whole weight, so the kernel is one.
template <class Real, class Value>
struct UnitKernel {
  using Sum = Value;

  static Real size(const Sum& sum) { return norm(sum); }
  static Real number(const Sum& sum) { return as_one_number(sum); }
  static std::size_t count() { return 1; }
  static KernelScale<Real> kernel_scale() { return {}; }
  static auto gains(const Extent<Real>& /*cell*/) {
    return [](std::size_t /*i*/) { return Real(1); };
  }
  template <class Add>
  static void apply(const Cell<Real, Value>& cell, std::size_t /*count*/, Add add) {
    add(0, (cell.kind == CellKind::point ? 1 : cell.width()) * cell.series[0]);
  }
};

/// The weight at a number x. Near one limit, the distance from the other is not rounded before its logarithm
/// is taken, since that may be about to vanish.
template <class Real>
Real end_powers_at(const Envelope<Real>& weight, Real x) {
  const Real length = weight.limits[1].x - weight.limits[0].x;
  const std::array<Real, 2> distances{x - weight.limits[0].x, weight.limits[1].x - x};
  Real product = 1;
  for (const int side : {0, 1}) {
    product *= power_of(distances[side], weight.limits[side].power);
    if (!weight.limits[side].logarithm) continue;
    product *= distances[side] < distances[1 - side]
                   ? math::log(distances[side])
                   : math::log(length) + math::log1p(-distances[1 - side] / length);
  }
  return product;
}

/// From the lower limit of `weight` to the upper.
template <class Real, class Value>
Outcome<Value, Real> weigh_by_end_powers(const Sampler<Real, Value>& sampler, const Envelope<Real>& weight,
                                         const Request<Real>& request) {
  // A high power is smooth, and moves the mass to where f may be tiny. So its whole part goes into f.
  Envelope<Real> whole = weight, rest = weight;
  for (const int side : {0, 1}) {
    const Real power = weight.limits[side].power;
    whole.limits[side] = {weight.limits[side].x, power >= 2 ? math::floor(power) : 0};
    rest.limits[side].power -= whole.limits[side].power;
  }
  const UnitKernel<Real, Value> kernel;
  const auto product = [&](std::size_t /*member*/, const Request<Real>& own) {
    const auto factor = [&weight](Real x) { return end_powers_at(weight, x); };
    return integrate_product(sampler, factor, infinity<Real>, weight.limits[0].x, weight.limits[1].x, own);
  };
  Weighing<Real, Value, UnitKernel<Real, Value>> weighing(kernel, rest, request, product);
  with_factor(
      sampler, [&whole](Real x) { return whole.at({x}); },
      [&](const Sampler<Real, Value>& raised) { weighing.run(whole.is_one() ? sampler : raised); });
  Outcome<Value, Real> result = weighing.result(0);
  Retries<Real> retries;
  weighing.list_if_it_may_gain(0, 0, retries);
  const auto attempt = [&](std::size_t i, bool /*as_product*/, const Request<Real>& own) {
    return product(i, own);
  };
  retries.run(request, std::span(&result, 1), attempt, kernel.size);
  return result;
}

template <class Real, class Value>
Outcome<Value, Real> integrate_end_powers(const Sampler<Real, Value>& sampler, const EndPowers& weight,
                                          Real a, Real b, const Request<Real>& request) {
  using Limit = typename Envelope<Real>::Limit;
  const Limit from{a, static_cast<Real>(weight.alpha), weight.log_a};
  const Limit to{b, static_cast<Real>(weight.beta), weight.log_b};
  const auto is_sound = [](const Limit& limit) {
    return limit.power > -1 && math::isfinite(limit.power) && math::isfinite(limit.x);
  };
  if (!is_sound(from) || !is_sound(to) || !valid(request))
    return refusal<Value, Real>(Status::invalid_argument);
  if (a == b) return {};
  const Real sign = a < b ? 1 : -1;
  auto result = with_progress_scaled(request, !Floating<Value>, sign, Real(0), [&](const Request<Real>& own) {
    return weigh_by_end_powers(sampler, Envelope<Real>{{a < b ? from : to, a < b ? to : from}}, own);
  });
  result.value = sign * result.value;
  result.evaluations = request.budget.used;
  return result;
}

#define QUADREC_END_POWERS(Real)                                 \
  template Outcome<Real, Real> integrate_end_powers<Real, Real>( \
      const Sampler<Real, Real>&, const EndPowers&, Real, Real, const Request<Real>&)

#ifdef QUADREC_COMPILED
extern QUADREC_END_POWERS(double);
#endif

}  // namespace quadrec::detail
