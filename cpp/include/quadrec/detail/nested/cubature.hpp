// Chooses among the three ways to integrate in several dimensions: a train of lines, nesting, and averaging.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "quadrec/detail/nested/cross.hpp"
#include "quadrec/detail/nested/lattice.hpp"
#include "quadrec/detail/nested/nesting.hpp"

namespace quadrec::detail {

/// `nest(request)` integrates by nesting, if `can_nest`.
template <class Real, class Nesting>
Result<Real> integrate_over(const Domain<Real>& domain, const Request<Real>& request, bool can_nest,
                            Nesting nest) {
  constexpr std::int64_t calls_per_level = points_at(0) + 2;  // the least that nesting takes
  constexpr std::size_t nests_well = 3;                       // dimensions
  Budget& budget = request.budget;
  if (!domain.is_sound() || !valid(request) || request.resolution > 0) return nest(request);
  std::int64_t least = 1;
  for (std::size_t k = 0; k < domain.dimensions(); ++k) least *= calls_per_level;
  const auto left = [&budget] { return budget.limit - budget.used; };
  const bool many = domain.dimensions() > nests_well;
  const auto finish = [&](Result<Real> result) {
    result.evaluations = budget.used;
    if (result.status == Status::only_zeros && !request.explore) result = {0, 0, budget.used};
    if (budget.halt == Status::stopped) result.status = Status::stopped;
    return result;
  };

  constexpr std::int64_t over_least = 12;  // nesting takes about so many times its least on a hard f
  Result<Real> best = Cross<Real>(domain, request, math::min(left() / 2, over_least * least), many).run();
  if (best.converged() || budget.halted()) return finish(best);
  const auto average = [&](std::int64_t calls) {
    const Result<Real> mean = average_over_lattices(domain, calls, request.abs_tol, request.rel_tol);
    // The train was given up, so it is believed only as far as the average bears it out.
    if (mean.converged() || !(best.error < mean.error && math::abs(best.value - mean.value) <= mean.error))
      best = mean;
    return mean.converged();
  };
  if (!can_nest || (many && left() < 2 * least)) return average(left()), finish(best);
  constexpr std::int64_t reserve_share = 16;  // of the calls left, for an estimate in case nesting ends early
  constexpr std::int64_t largest_reserve = 1 << 16;
  if (many && average(math::min(left() / reserve_share, least))) return finish(best);

  const std::int64_t reserve = many ? 0 : math::min(left() / reserve_share, largest_reserve);
  budget.limit -= reserve;
  Result<Real> nested = nest(request);
  budget.limit += reserve;
  if (nested.status != Status::budget_spent) return finish(nested);
  budget.halt = Status::converged;
  if (!many) average(left());
  return finish(best.error < nested.error ? best : nested);
}

/// `f(point)` gives a Value, and `limits` is as for Nest.
template <class Value, std::size_t Dimensions, class Real, class Integrand, class Region>
Result<Value, Real> integrate_region(Integrand f, Region limits, const Request<Real>& request) {
  const auto nest = [&](const Request<Real>& asked) -> Result<Value, Real> {
    return Nest<Real, Value, Dimensions, Integrand, Region>(f, limits, asked).run();
  };
  if constexpr (std::is_same_v<Value, Real> && Dimensions > 1 && Dimensions <= most_dimensions) {
    const auto point_at = [](const Real* x) {
      std::array<Real, Dimensions> point;
      std::copy_n(x, Dimensions, point.begin());
      return point;
    };
    const auto at = [&](const Real* x) { return f(point_at(x)); };
    const auto range = [&](std::size_t depth, const Real* x) {
      std::pair<Real, Real> ends;
      [&]<std::size_t... Depth>(std::index_sequence<Depth...>) {
        ((void)(depth == Depth &&
                (ends = limits(std::integral_constant<std::size_t, Depth>{}, point_at(x)), true)),
         ...);
      }
      (std::make_index_sequence<Dimensions>{});
      return std::array{ends.first, ends.second};
    };
    return integrate_over(Domain<Real>(Dimensions, PointFunction<Real>(&at), range, request.budget), request,
                          true, nest);
  } else {
    return nest(request);
  }
}

/// Each depth of nesting is compiled once here, not once per integrand.
template <class Real>
QUADREC_NOINLINE Result<Real> integrate_box(PointFunction<Real> f, std::span<const Real> low,
                                            std::span<const Real> high, const Request<Real>& request) {
  constexpr std::size_t deepest_nesting = 4;
  const std::size_t dimensions = low.size();
  if (high.size() != dimensions) return refusal<Real, Real>(Status::length_mismatch);
  if (dimensions > most_dimensions) return refusal<Real, Real>(Status::too_many_dimensions);
  bool sound = dimensions > 0 && valid(request);
  bool empty = false;
  for (std::size_t k = 0; k < dimensions; ++k) {
    sound = sound && !math::isnan(low[k]) && !math::isnan(high[k]);
    empty = empty || low[k] == high[k];
  }
  if (!sound) return refusal<Real, Real>(Status::invalid_argument);
  if (empty) return {};
  const auto at = [&f](const auto& point) -> Real { return f(point.data()); };
  const auto limits = [&](auto depth, const auto& /*point*/) { return std::pair{low[depth], high[depth]}; };
  const auto nest_in = [&]<std::size_t Dimensions>(std::integral_constant<std::size_t, Dimensions>,
                                                   const Request<Real>& asked) -> Result<Real> {
    return Nest<Real, Real, Dimensions, decltype(at), decltype(limits)>(at, limits, asked).run();
  };
  const auto nest = [&](const Request<Real>& asked) -> Result<Real> {
    if (dimensions == 1) return nest_in(std::integral_constant<std::size_t, 1>{}, asked);
    if (dimensions == 2) return nest_in(std::integral_constant<std::size_t, 2>{}, asked);
    if (dimensions == 3) return nest_in(std::integral_constant<std::size_t, 3>{}, asked);
    if (dimensions == deepest_nesting)
      return nest_in(std::integral_constant<std::size_t, deepest_nesting>{}, asked);
    return refusal<Real, Real>(asked.resolution > 0 ? Status::budget_spent : Status::round_off);
  };
  if (dimensions == 1) return nest(request);
  const auto range = [&](std::size_t depth, const Real* /*x*/) {
    return std::array{low[depth], high[depth]};
  };
  return integrate_over(Domain<Real>(dimensions, f, range, request.budget), request,
                        dimensions <= deepest_nesting, nest);
}

}  // namespace quadrec::detail
