// Integrals up to many limits, each to its own tolerance. One antiderivative serves most. Those that are too
// small beside the whole get another, on a shorter range or to a tighter tolerance. Any that no table serves
// get a plain integral, from the limit before or else from a.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/antiderivative/antiderivative.hpp"
#include "quadrec/detail/maps/replay.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Cumulative {
 public:
  Cumulative(const Sampler<Real, Value>& sampler, Real a, std::span<const Real> limits,
             const Request<Real>& request, std::span<Result<Value, Real>> results)
      : sampler_(sampler),
        a_(a),
        limits_(limits),
        request_(request),
        results_(results),
        replay_(request.budget) {}

  /// A limit that is NaN spoils its own result only.
  QUADREC_COLD void run() {
    const bool has_room = side_.make_room(limits_.size()) && open_.make_room(limits_.size());
    std::fill(results_.begin(), results_.end(),
              refusal<Value, Real>(has_room ? Status::invalid_argument : Status::out_of_memory));
    if (math::isnan(a_) || !valid(request_) || !has_room) return;
    if (request_.ledger != nullptr) request_.ledger->clear();
    for (const Real way : {Real(1), Real(-1)}) {
      way_ = way;
      side_.truncate(0);
      for (std::size_t i = 0; i < limits_.size(); ++i) {
        if (limits_[i] == a_) results_[i] = {};
        if (way * limits_[i] > way * a_) *side_.extend(1) = i;
      }
      std::sort(side_.begin(), side_.end(),
                [&](std::size_t i, std::size_t j) { return way * limits_[i] < way * limits_[j]; });
      constexpr std::int64_t ample = 30'000;  // calls, for the limits that are easier than the furthest
      holding_back(math::min(calls_left() / 8, ample), [this] { read_from_tables(); });
      mend();
    }
    for (auto& result : results_) result.evaluations = request_.budget.used;
  }

 private:
  static constexpr int short_search = 300;  // calls, where f seems to be zero while it lives elsewhere

  [[nodiscard]] std::int64_t calls_left() const { return request_.budget.limit - request_.budget.used; }

  // One limit that is out of reach must not take all the calls from the others.
  template <class Work>
  void holding_back(std::int64_t calls, Work work) {
    Budget& budget = request_.budget;
    if (limits_.size() == 1 || budget.halted()) return work();
    budget.limit -= calls;
    work();
    budget.limit += calls;
    if (budget.halt == Status::budget_spent) budget.halt = Status::converged;
  }

  static bool has_mass(const Result<Value, Real>& result) { return norm(result.value) > result.error; }

  void read_from_tables() {
    // A tail of waves has a sum, but no table.
    for (const std::size_t i : side_) {
      if (math::isfinite(limits_[i])) *open_.extend(1) = i;
    }
    least_tolerance_ = infinity<Real>;
    Ledger<Real>* ledger = request_.ledger;
    for (Real tighter = not_a_number<Real>; !open_.empty(); ledger = nullptr) tighter = pass(tighter, ledger);
  }

  // A wide table must see what each limit would see alone. So it is checked at samples that lie as closely,
  // beside their distance from a, as the first nodes of such a limit's own panel.
  void list_checks(SmallVector<Real, 64>& checks) {
    const auto distance = [this](std::size_t i) { return math::abs(limits_[i] - a_); };
    const Real nearest = distance(open_[0]), reach = distance(open_.back()) / 2;
    if (!request_.policy.explore || !(nearest < reach && reach < infinity<Real>)) return;
    constexpr int per_octave = 5;
    constexpr int dense_octaves = 3, sparse_octaves = 14;  // the last is about where a guard lies
    const std::size_t* next = open_.begin();
    const int dense_from = per_octave * (exponent_of(nearest) - dense_octaves);
    // Fixed places, so that a later pass has them for nothing.
    for (int k = dense_from - per_octave * sparse_octaves;; k += k < dense_from ? 2 * per_octave : 1) {
      const Real along = math::exp2(static_cast<Real>(k) / per_octave);
      if (!(along < reach)) return;
      while (distance(*next) < along) ++next;
      const bool is_wanted = k < dense_from || distance(*next) < (2 << dense_octaves) * along;
      if (is_wanted && distance(*next) < reach && !checks.push(a_ + way_ * along))
        return request_.budget.stop(Status::out_of_memory);
    }
  }

  void build(Request<Real> request, Ledger<Real>* ledger) {
    SmallVector<Real, 64> checks;
    list_checks(checks);
    const auto f = [this](Real x) {
      Budget paid{1};
      return sampler_.spending(paid)(x);
    };
    replay_.run(f, record_, [&](const Sampler<Real, Value>& sampler) {
      Request<Real> own = request.for_a_part(sampler.budget());
      own.progress = request.progress;
      own.ledger = ledger;
      own.hints = {checks.begin(), checks.size()};
      if (saw_life_ && !has_mass(results_[open_.back()])) own.search_calls = short_search;
      maker_.build(sampler, a_, limits_[open_.back()], own, false);
      return 0;
    });
  }

  // Settles the furthest limit, unless it returns an absolute tolerance for another try.
  Real pass(Real tighter, Ledger<Real>* ledger) {
    constexpr Real share = Real(1) / 32;  // most integrals are smaller than the whole
    const bool is_retry = !math::isnan(tighter);
    const Request<Real> request =
        is_retry ? request_.with_tolerances(tighter, 0)
                 : request_.with_tolerances(request_.abs_tol / 2, share * request_.rel_tol);
    build(request, ledger);
    const Antiderivative<Real, Value>& table = maker_.result();
    Outcome<Value, Real> whole = table.whole;
    if (whole.status == Status::only_zeros && saw_life_) whole.status = Status::converged;
    saw_life_ = saw_life_ || whole.l1_norm > 0;
    if (request_.budget.halted()) whole.status = request_.budget.halt;
    const bool cut_short = request_.budget.halted() || whole.status == Status::invalid_argument ||
                           whole.status == Status::only_zeros;
    const Real furthest = limits_[open_.back()];
    if (table.has_values() && !cut_short)
      doubt_those_beyond(furthest, results_[open_.back()], table.outcome_at(furthest));

    std::size_t kept = 0;
    tighter = not_a_number<Real>;
    for (const std::size_t i : open_) {
      Result<Value, Real>& result = results_[i];
      const bool is_furthest = limits_[i] == furthest;
      bool settled = cut_short || is_furthest || !(way_ * limits_[i] < way_ * whole.where);
      if (table.has_values()) {
        const Outcome<Value, Real> found = table.outcome_at(limits_[i]);
        if (!request_.budget.halted() || !(result.error < found.error)) result = found;
        const Real tolerance = request_.tolerance(norm(result.value));
        // The audit passes over what is faint beside the table's tolerance, and the error knows nothing of
        // it.
        constexpr Real faintest = Real(1) / 64;
        const bool was_audited =
            request_.tolerance(found.l1_norm) >= faintest * request.tolerance(whole.l1_norm);
        if (!was_audited) result.error = math::max(result.error, request.tolerance(whole.l1_norm));
        if (request_.budget.halted() && result.error <= tolerance) result.error = infinity<Real>;
        if (request_.is_met(norm(result.value), result.error, found.l1_norm) && was_audited && !cut_short) {
          least_tolerance_ = math::min(least_tolerance_, math::max(tolerance, result.error));
          continue;
        }
        const bool is_heavy = is_furthest || 8 * found.l1_norm > whole.l1_norm;
        const bool retries = is_heavy && !is_retry && whole.converged() && !cut_short;
        if (retries && !(tighter < share * tolerance)) tighter = share * tolerance;
        // A shorter table would end in the same rest.
        const bool is_in_a_rest = table.table.stretch_at(way_ * limits_[i]).doubt > tolerance;
        settled = cut_short || is_in_a_rest || (is_heavy && !retries);
      } else if (!math::isfinite(result.error)) {
        result.value = is_furthest ? whole.value : result.value;
      }
      if (!settled) open_[kept++] = i;
      result.status = whole.converged() ? Status::round_off : whole.status;
      result.where = whole.where;
    }
    open_.truncate(kept);
    return tighter;
  }

  // A shorter table may find mass that a longer one missed, and that the further limits then lack.
  void doubt_those_beyond(Real limit, const Result<Value, Real>& before, const Result<Value, Real>& now) {
    const Real change = norm(now.value - before.value);
    if (!(change > least_tolerance_ + now.error)) return;
    for (const std::size_t i : side_) {
      Result<Value, Real>& result = results_[i];
      if (way_ * limits_[i] <= way_ * limit || !result.converged() ||
          change <= request_.tolerance(norm(result.value)) / 2)
        continue;
      result.error += change;
      result.status = Status::round_off;
    }
  }

  void mend() {
    // Limits beyond a failure mostly fail for the same reason, but not beyond one that was too near to a.
    constexpr int free_failures = 2;
    constexpr std::int64_t most_in_vain = 10'000;  // calls, for any more
    int failures = 0;
    std::int64_t in_vain = 0;
    const Result<Value, Real>* before = nullptr;
    Real from = a_;
    for (const std::size_t i : side_) {
      Result<Value, Real>& result = results_[i];
      const bool is_new = math::isinf(limits_[i]);
      if (before != nullptr && limits_[i] == from) {
        result = *before;
      } else if (!result.converged() &&
                 (is_new || (result.status != Status::only_zeros && !request_.budget.halted()))) {
        if (before != nullptr && before->converged())
          keep_the_better(result, step(*before, from, limits_[i]));
        if (!result.converged() && (failures < free_failures || in_vain < most_in_vain || is_new)) {
          const std::int64_t calls_before = request_.budget.used;
          keep_the_better(result, integrate(a_, limits_[i], request_, before == nullptr));
          failures = result.converged() ? 0 : failures + 1;
          in_vain += result.converged() ? 0 : request_.budget.used - calls_before;
        }
      }
      before = &result;
      from = limits_[i];
    }
  }

  static void keep_the_better(Result<Value, Real>& result, const Result<Value, Real>& other) {
    constexpr Real clearly = 16;  // times the errors
    const bool has_lost_mass =
        norm(result.value) - norm(other.value) > clearly * (result.error + other.error);
    // A run that was cut short has not been audited, so its error says little.
    const bool is_better = other.status != Status::budget_spent && !(result.error < other.error);
    if (result.status == Status::invalid_argument || (!has_lost_mass && (other.converged() || is_better)))
      result = other;
  }

  Result<Value, Real> step(const Result<Value, Real>& before, Real from, Real to) {
    const auto count = static_cast<Real>(side_.size());
    const Real share = request_.tolerance(norm(before.value)) / (4 * count);
    Outcome<Value, Real> sum =
        integrate(from, to, request_.with_tolerances(share, request_.rel_tol / 4), true);
    sum.value += before.value;
    sum.error += before.error + epsilon<Real> * norm(sum.value);
    if (sum.converged() || sum.status == Status::round_off)
      sum.status =
          request_.is_met(norm(sum.value), sum.error, sum.l1_norm) ? Status::converged : Status::round_off;
    if (sum.converged()) sum.where = not_a_number<Real>;
    return sum;
  }

  // The pieces towards an infinite limit are in no table, so the ledger may get them from here.
  Outcome<Value, Real> integrate(Real from, Real to, Goal<Real> goal, bool extends_the_mesh) {
    Ledger<Real> pieces;
    goal.ledger = goal.ledger != nullptr && extends_the_mesh && math::isinf(to) ? &pieces : nullptr;
    if (saw_life_) goal.search_calls = math::isinf(to) || from == a_ ? short_search : 0;
    Outcome<Value, Real> result;
    holding_back(calls_left() / (math::isinf(to) ? 8 : 2),
                 [&] { result = run_engine(sampler_, from, to, request_.break_points, goal); });
    if (goal.ledger != nullptr) append_entries(*request_.ledger, pieces, Real(1));
    if (result.status == Status::only_zeros && saw_life_) result.status = Status::converged;
    saw_life_ = saw_life_ || result.l1_norm > 0;
    return result;
  }

  const Sampler<Real, Value>& sampler_;
  Real a_;
  std::span<const Real> limits_;
  const Request<Real>& request_;
  std::span<Result<Value, Real>> results_;
  Real way_ = 1;
  SmallVector<std::size_t, 16> side_;  ///< the limits on one side, the furthest last
  SmallVector<std::size_t, 16> open_;  ///< those that a table may yet serve
  Real least_tolerance_ = 0;           ///< of those that one has
  AntiderivativeMaker<Real, Value> maker_;
  Replay<Real, Value> replay_;
  typename Replay<Real, Value>::Record record_;
  bool saw_life_ = false;
};

}  // namespace quadrec::detail
