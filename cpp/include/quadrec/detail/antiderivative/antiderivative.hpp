// Samples f once, for its integral up to every x.
#pragma once

#include "quadrec/detail/antiderivative/table_run.hpp"

namespace quadrec::detail {

/// It refers to its maker's arrays.
template <class Real, class Value>
struct Antiderivative {
  RunningIntegral<Real, Value>
      table{};  ///< in x times `way`: it always runs upwards, so that it is most precise next to a
  Outcome<Value, Real> whole = refusal<Value, Real>(Status::invalid_argument);
  Real way = 1, a = 0;

  [[nodiscard]] bool has_values() const { return !table.stretches.empty(); }

  [[nodiscard]] Value at(Real x) const {
    if (table.covers(way * x)) return table.at(way * x);
    return x == a && whole.converged() ? Value{} : filled_with<Value>(not_a_number<Real>);
  }

  /// For an x that it covers.
  [[nodiscard]] Outcome<Value, Real> outcome_at(Real x) const {
    const Real l1_norm = table.l1_norm_at(way * x);
    return {{table.at(way * x), table.error_at(way * x) + rounding_floor<Real> * l1_norm}, l1_norm};
  }

  [[nodiscard]] Real inverse(Real y) const {
    if (!has_values()) return y == 0 && whole.converged() ? a : not_a_number<Real>;
    const Real sign = whole.value < 0 ? -1 : 1;
    const Real total = sign * whole.value;
    constexpr Real ripple = 32;  // where f is zero, its interpolant has either sign
    const bool of_one_sign = whole.l1_norm - total <= math::min(ripple * whole.error, total);
    if (!of_one_sign || !(sign * y >= 0 && sign * y <= total + whole.error)) return not_a_number<Real>;
    if (y == 0) return a;
    return way * (sign * y >= total ? table.stretches.back().high : table.inverse(sign * y, sign));
  }
};

/// `way` is -1 if the entries are in minus x.
template <class Real>
void append_entries(Ledger<Real>& to, const Ledger<Real>& from, Real way) {
  for (auto entry : from.entries) {
    if (way < 0) entry.low = -std::exchange(entry.high, -entry.low);
    to.incomplete = to.incomplete || from.incomplete || !to.entries.push(entry);
  }
}

template <class Real, class Value>
class AntiderivativeMaker {
 public:
  /// The relative tolerance is of the L1 norm. The pieces are appended to the ledger. A caller that minds
  /// the error at each x that it reads can do without a table that holds `everywhere`.
  QUADREC_COLD void build(const Sampler<Real, Value>& sampler, Real a, Real b, const Request<Real>& request,
                          bool everywhere = true) {
    stretches_.truncate(0);
    terms_.truncate(0);
    const Real way = b < a ? -1 : 1;
    made_ = {.way = way, .a = a};
    Outcome<Value, Real>& whole = made_.whole;
    SmallVector<Real, 16> points;  // the break points, and then the hints
    for (const auto given : {request.break_points, request.hints}) {
      for (const Real x : given) {
        if (!points.push(way * x)) return (void)(whole = refusal<Value, Real>(Status::out_of_memory));
      }
    }
    Budget& budget = request.budget;
    Budget own{budget.limit - budget.used};
    auto mirrored = [&](const Real* x, Value* y, int count) {
      std::array<Real, most_points> at{};
      for (int i = 0; i < count; ++i) at[i] = way * x[i];
      sampler(at.data(), y, count);
      for (int i = 0; i < count; ++i) y[i] = way * y[i];
      if (budget.halted()) own.stop(budget.halt);
    };
    Ledger<Real> pieces;
    Request<Real> upwards{request, own, {points.begin(), request.break_points.size()}};
    upwards.hints = {points.begin() + request.break_points.size(), points.end()};
    if (request.ledger != nullptr) upwards.ledger = &pieces;
    Tabulation<Real, Value> tabulation(stretches_, terms_);
    const Sampler<Real, Value> source(mirrored, own);
    whole = TableRun<Real, Value>(source, upwards, everywhere, tabulation).run(way * a, way * b);
    if (request.ledger != nullptr) append_entries(*request.ledger, pieces, way);
    const bool has_room = tabulation.has_room();
    whole.where *= way;
    whole.evaluations = budget.used;
    if (own.halted() && own.halt != Status::round_off) budget.stop(own.halt);
    if (!has_room) whole.status = Status::out_of_memory;
    if (!has_room || !math::isfinite(whole.error + tabulation.error())) stretches_.truncate(0);
    if (stretches_.empty()) return;
    made_.table = {{stretches_.begin(), stretches_.size()}, {terms_.begin(), terms_.size()}};
    whole.value = tabulation.value;
    whole.l1_norm = tabulation.l1_norm;
    whole.error = math::max(whole.error, tabulation.error() + (everywhere ? tabulation.doubt : 0));
    if (budget.halted()) {
      whole.status = budget.halt;
      // What has not been audited may hide any mass.
      if (whole.error <= request.tolerance(whole.l1_norm)) whole.error = infinity<Real>;
    }
    if (!whole.converged() && whole.status != Status::round_off) return;
    whole.status = request.is_met(whole.l1_norm, whole.error, 0) ? Status::converged : Status::round_off;
    if (whole.converged()) whole.where = not_a_number<Real>;
  }

  [[nodiscard]] const Antiderivative<Real, Value>& result() const { return made_; }

 private:
  Antiderivative<Real, Value> made_;
  SmallVector<typename RunningIntegral<Real, Value>::Stretch, 0> stretches_;
  SmallVector<Value, 0> terms_;
};

}  // namespace quadrec::detail
