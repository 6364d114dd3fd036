// Integrals up to many limits, each to its own tolerance. One antiderivative serves most. Those that are too
// small beside the whole get another, on a shorter range or to a tighter tolerance.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/antiderivative/antiderivative.hpp"
#include "quadrec/detail/weights/weighing.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Cumulative {
 public:
  Cumulative(const Sampler<Real, Value>& sampler, Real a, std::span<const Real> limits,
             const Request<Real>& request, std::span<Result<Value, Real>> results)
      : sampler_(sampler), a_(a), limits_(limits), request_(request), results_(results) {}

  /// A limit that is NaN spoils its own result only.
  QUADREC_COLD void run() {
    const bool has_room = open_.make_room(limits_.size());
    refuse_all(results_, has_room ? Status::invalid_argument : Status::out_of_memory,
               filled_with<Value>(not_a_number<Real>));
    if (math::isnan(a_) || !valid(request_) || !has_room) return;
    for (const Real way : {Real(1), Real(-1)}) {
      for (std::size_t i = 0; i < limits_.size(); ++i) {
        if (limits_[i] == a_) results_[i] = {};
        if (way * limits_[i] > way * a_) *open_.extend(1) = i;
      }
      std::sort(open_.begin(), open_.end(),
                [&](std::size_t i, std::size_t j) { return way * limits_[i] < way * limits_[j]; });
      take_infinite_limits();
      for (Real tighter = not_a_number<Real>; !open_.empty();) tighter = pass(way, tighter);
    }
    for (auto& result : results_) result.evaluations = request_.budget.used;
  }

 private:
  // A tail of waves has a sum, but no table.
  void take_infinite_limits() {
    if (open_.empty() || !math::isinf(limits_[open_.back()])) return;
    const Real limit = limits_[open_.back()];
    const Result<Value, Real> whole = run_engine(sampler_, a_, limit, request_.break_points, request_);
    for (; !open_.empty() && limits_[open_.back()] == limit; open_.truncate(open_.size() - 1))
      results_[open_.back()] = whole;
    saw_life_ = saw_life_ || whole.status != Status::only_zeros;
  }

  // Settles the furthest limit, unless it returns an absolute tolerance for another try.
  Real pass(Real way, Real tighter) {
    constexpr Real share = Real(1) / 32;  // most integrals are smaller than the whole
    const bool is_retry = !math::isnan(tighter);
    Request<Real> request = is_retry
                                ? request_.with_tolerances(tighter, 0)
                                : request_.with_tolerances(request_.abs_tol / 2, share * request_.rel_tol);
    if (saw_life_) request.search_calls = 0;
    const Real furthest = limits_[open_.back()];
    maker_.build(sampler_, a_, furthest, request);
    const Antiderivative<Real, Value>& table = maker_.result();
    Outcome<Value, Real> whole = table.whole;
    if (whole.status == Status::only_zeros && saw_life_) whole.status = Status::converged;
    saw_life_ = saw_life_ || whole.l1_norm > 0;
    const bool cut_short = request_.budget.halted() || whole.status == Status::invalid_argument ||
                           whole.status == Status::only_zeros;

    std::size_t kept = 0;
    tighter = not_a_number<Real>;
    for (const std::size_t i : open_) {
      Result<Value, Real>& result = results_[i];
      const bool is_furthest = limits_[i] == furthest;
      bool settled = cut_short || is_furthest || !(way * limits_[i] < way * whole.where);
      if (table.has_values()) {
        const Outcome<Value, Real> found = table.outcome_at(limits_[i]);
        if (!(result.error < found.error)) result = found;
        const Real tolerance = request_.tolerance(norm(result.value));
        const bool met = request_.is_met(norm(result.value), result.error, found.l1_norm);
        // A halted run was never audited.
        if (met && !cut_short) continue;
        const bool is_heavy = is_furthest || 8 * found.l1_norm > whole.l1_norm;
        const bool retries = is_heavy && !is_retry && whole.converged() && !cut_short;
        if (retries && !(tighter < share * tolerance)) tighter = share * tolerance;
        settled = cut_short || (is_heavy && !retries);
      } else if (!math::isfinite(result.error)) {
        result.value = is_furthest ? whole.value : result.value;
      }
      if (!settled) open_[kept++] = i;
      if (settled) result.status = whole.converged() ? Status::round_off : whole.status;
      if (settled) result.where = whole.where;
    }
    open_.truncate(kept);
    return tighter;
  }

  const Sampler<Real, Value>& sampler_;
  Real a_;
  std::span<const Real> limits_;
  const Request<Real>& request_;
  std::span<Result<Value, Real>> results_;
  SmallVector<std::size_t, 16> open_;  ///< the limits on one side that are yet to be met, the furthest last
  AntiderivativeMaker<Real, Value> maker_;
  bool saw_life_ = false;
};

}  // namespace quadrec::detail
