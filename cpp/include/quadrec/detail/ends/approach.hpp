// Chooses the way to a finite singular point: a model of its power close by, or else a tail.
#pragma once

#include <cmath>

#include "quadrec/detail/ends/exponent.hpp"
#include "quadrec/detail/ends/tail.hpp"

namespace quadrec::detail {

/// A tail goes so close to a non-zero end that the rounding of x spoils f. A power whose factor varies too
/// much for one model may yet be modelled over a shorter way, which keeps its distance. True if it is.
template <class Work, class Real = typename Work::Real>
QUADREC_COLD bool add_short_model(Work& work, const typename Work::End& from, Real point) {
  constexpr Real shorter = 16;         // any shorter, and its own nodes would come too close
  constexpr Real share = Real(1) / 4;  // of the tolerance, for the doubt about the power
  // A factor such as 1 / sqrt(x + point) varies on the scale of the point itself.
  const Real length = math::min(math::abs(from.x - point) / shorter, math::abs(point));
  const Real x = point + math::copysign(length, from.x - point);
  if (too_narrow_to_split(point, x)) return false;
  const auto edge = work.end_at(x);
  if (!edge.known()) return false;
  add_panel(work, Work::End::open_at(point), edge);
  auto* panel = work.newest_panel();
  if (panel == nullptr) return false;
  const auto model = PowerFit<Work>(work, *panel).run();
  const bool fits = model && model->power_error <= share * work.tolerance &&
                    (model->resolved() || model->defect == Defect::rounding || model->error < work.tolerance);
  if (fits) {
    *panel = *model;
    add_graded(work, edge, from, length);
  } else {
    work.fresh.truncate(work.fresh.size() - 1);
  }
  return fits;
}

/// Covers the interval from `from` to a singular point. `rate` is a guess at the law there, and `mass`
/// one at the interval's integral of |f|; zero if there is none.
template <class Work, class Real = typename Work::Real>
void add_approach(Work& work, typename Work::End from, Real point, Real rate, Real mass) {
  if (too_narrow_to_split(from.x, point)) return add_panel(work, from, Work::End::open_at(point));
  constexpr Real unbounded = Real(0.8);  // a logarithm has a higher rate
  const bool rounding_matters =
      rate > 0 && rate < unbounded &&
      mass * math::pow(spacing(point) / math::abs(from.x - point), rate) > work.tolerance;
  if (rounding_matters && add_short_model(work, from, point)) return;
  if (!from.known() && !TailStep<Work>(work, unexplored_tail(from, point, point)).has_room()) {
    const auto halfway = work.end_at(midpoint(from.x, point));
    add_panel(work, from, halfway);
    from = halfway;
  }
  auto tail = unexplored_tail(from, point, point);
  if (mass > 0 && rate > 0) {
    tail.rate = rate;
    tail.error = mass;
    if (from.known()) tail.value = (tail.width() / rate) * from.f;
  }
  TailStep<Work>(work, tail).run();
}

}  // namespace quadrec::detail
