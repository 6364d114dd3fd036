// The integral of a complex function along straight legs. Each leg is a plain integral over the real or the
// imaginary part of z, whichever changes more. One parameter for the whole path would have far fewer numbers
// near the origin than z has, and would hide the scale of f from the engine.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/maps/plane.hpp"
#include "quadrec/detail/maps/replay.hpp"

namespace quadrec::detail {

template <class Real>
class Leg {
 public:
  Leg(const Planar<Real>& from, const Planar<Real>& to) : from_(from), to_(to) {
    const Planar<Real> step = to - from;
    along_ = math::abs(step.parts[1]) > math::abs(step.parts[0]) ? 1 : 0;
    slope_ = step.parts[1 - along_] / step.parts[along_];
  }

  [[nodiscard]] Real first() const { return from_.parts[along_]; }
  [[nodiscard]] Real last() const { return to_.parts[along_]; }
  [[nodiscard]] Real at_share(Real share) const { return first() + share * (last() - first()); }
  [[nodiscard]] Real share_at(Real x) const { return (x - first()) / (last() - first()); }

  /// dz/dx
  [[nodiscard]] Planar<Real> direction() const { return point(1, slope_); }

  [[nodiscard]] Planar<Real> at(Real x) const {
    // From the nearer corner, where f may be singular.
    const Planar<Real>& corner = math::abs(x - first()) < math::abs(x - last()) ? from_ : to_;
    const Real offset = x - corner.parts[along_], across = corner.parts[1 - along_];
    // Adding zero would turn -0 into +0, and so cross a branch cut.
    if (slope_ == 0) return point(x, across);
    if (!(2 * math::abs(x) < math::abs(offset)) || (first() < 0) == (last() < 0))
      return point(x, across + slope_ * offset);
    // Far from both corners the sum would cancel, with other rounding at each x.
    return point(x, intercept() + slope_ * x);
  }

 private:
  [[nodiscard]] Planar<Real> point(Real along, Real across) const {
    return along_ == 0 ? Planar<Real>{{along, across}} : Planar<Real>{{across, along}};
  }
  // It is exactly zero for a leg through the origin.
  [[nodiscard]] Real intercept() const {
    const Real turn = from_.parts[1 - along_] / first() - to_.parts[1 - along_] / last();
    return turn * first() * (last() / (last() - first()));
  }

  Planar<Real> from_, to_;
  std::size_t along_;
  Real slope_;
};

/// Shares one tolerance among the legs. Break points, `where` and the ledger count corners.
template <class Real>
class PathIntegral {
  using Value = Planar<Real>;

 public:
  PathIntegral(FunctionRef<Value(const Value&)> f, FunctionRef<Value(std::size_t)> corner,
               std::size_t corners, const Request<Real>& request)
      : f_(f), corner_(corner), corners_(corners), request_(request), replay_(request.budget) {}

  QUADREC_COLD Result<Value, Real> run() {
    if (const Status fault = list_parts(); fault != Status::converged) return refusal<Value, Real>(fault);
    if (parts_.empty()) return {};
    if (parts_.size() == 1) {
      integrate(parts_[0], request_);
    } else {
      share_the_tolerance();
    }
    write_ledger();
    return allowing_for_zero(verdict(), request_);
  }

 private:
  struct Part {
    std::size_t corner;  ///< its first
    Outcome<Value, Real> outcome{{{}, infinity<Real>}};
    bool can_gain = true;  ///< from another run
    typename Replay<Real, Value>::Record record{};
    std::size_t first_entry = 0, last_entry = 0;
  };

  Status list_parts() {
    const auto given = request_.break_points;
    if (corners_ < 2 || !valid(request_) ||
        std::any_of(given.begin(), given.end(), [](Real t) { return math::isnan(t); }))
      return Status::invalid_argument;
    for (std::size_t i = 0; i + 1 < corners_; ++i) {
      const Value step = corner_(i + 1) - corner_(i);
      if (!is_finite(step)) return Status::invalid_argument;
      if (norm(step) > 0 && !parts_.push({i})) return Status::out_of_memory;
    }
    return Status::converged;
  }

  // A short run on each leg tells the size of the whole. Those that then err by more than their share go on.
  void share_the_tolerance() {
    constexpr std::int64_t short_run = 100;  // calls: three rules on one panel
    constexpr int shared_search = 300;  // calls, for legs where f seems to be zero while it lives on others
    constexpr int most_rounds = 4;      // each knows the size of the whole better
    const auto count = static_cast<Real>(parts_.size());
    Goal<Real> goal = request_.with_tolerances(request_.abs_tol / count, request_.rel_tol / 4);
    goal.most_calls = short_run;
    goal.search_calls = 0;
    integrate_each(goal, [](const Part& /*part*/) { return true; });

    goal.most_calls = request_.most_calls;
    const auto empty = static_cast<int>(std::count_if(parts_.begin(), parts_.end(), is_empty));
    goal.search_calls = (sum_.l1_norm > 0 ? shared_search : request_.search_calls) / math::max(empty, 1);
    integrate_each(goal, is_empty);
    for (int round = 0; round < most_rounds && !is_met() && is_finite(sum_.value); ++round) {
      goal.abs_tol = request_.tolerance(norm(sum_.value)) / (count + 1);
      // A short run may have missed most of its leg.
      goal.rel_tol = round == 0 ? request_.rel_tol / 16 : 0;
      integrate_each(goal,
                     [&](const Part& part) { return part.can_gain && part.outcome.error > goal.abs_tol; });
    }
  }

  template <class Choice>
  void integrate_each(const Goal<Real>& goal, Choice is_chosen) {
    for (Part& part : parts_) {
      if (is_chosen(part)) integrate(part, goal);
    }
    sum_up();
  }

  static bool is_empty(const Part& part) { return part.outcome.status == Status::only_zeros; }
  [[nodiscard]] bool is_met() const { return request_.is_met(norm(sum_.value), sum_.error, sum_.l1_norm); }

  void integrate(Part& part, Goal<Real> goal) {
    if (request_.budget.halted()) return;
    const Leg<Real> leg(corner_(part.corner), corner_(part.corner + 1));
    const auto start = static_cast<Real>(part.corner);
    SmallVector<Real, 16> breaks;
    for (const Real t : request_.break_points) {
      if (start < t && t < start + 1 && !breaks.push(leg.at_share(t - start)))
        request_.budget.stop(Status::out_of_memory);
    }
    goal.resolution /= norm(leg.direction());
    Ledger<Real> pieces;
    if (goal.ledger != nullptr) goal.ledger = &pieces;
    const auto tell_the_sum = [this](Real /*value*/, Real /*error*/) {
      return (*request_.progress)(norm(sum_.value), sum_.error);
    };
    const Reporter<Real> reporter(tell_the_sum);
    if (goal.progress != nullptr && parts_.size() > 1) goal.progress = &reporter;

    const auto along = [&](Real x) { return times(f_(leg.at(x)), leg.direction()); };
    const Outcome<Value, Real> before = part.outcome;
    const Outcome<Value, Real> found =
        replay_.run(along, part.record, [&](const Sampler<Real, Value>& sampler) {
          return run_engine(sampler, leg.first(), leg.last(), {breaks.begin(), breaks.size()}, goal);
        });
    if (request_.budget.halted() && before.error < found.error) return;
    part.outcome = found;
    part.outcome.where = start + math::abs(leg.share_at(found.where));
    part.can_gain = found.converged() || goal.most_calls < request_.most_calls;
    part.first_entry = entries_.size();
    for (auto entry : pieces.entries) {
      const Real from = math::abs(leg.share_at(entry.low)), to = math::abs(leg.share_at(entry.high));
      entry.low = start + math::min(from, to), entry.high = start + math::max(from, to);
      if (!entries_.push(entry)) request_.budget.stop(Status::out_of_memory);
    }
    part.last_entry = entries_.size();
  }

  void sum_up() {
    sum_ = {};
    Value lost{};
    for (const Part& part : parts_) {
      lost += part_by_part([](Real a, Real b) { return DoubleWord<Real>::sum(a, b).low; }, sum_.value,
                           part.outcome.value);
      sum_.value += part.outcome.value;
      sum_.error += part.outcome.error;
      sum_.l1_norm += part.outcome.l1_norm;
    }
    if (is_finite(lost)) sum_.value += lost;
  }

  Outcome<Value, Real> verdict() {
    sum_up();
    // Rounding may keep a leg from its share, while the others leave room. No other trouble is forgiven.
    const auto blame = [](const Part& part) {
      const Status status = part.outcome.status;
      return std::pair{status != Status::converged && status != Status::round_off && !is_empty(part),
                       part.outcome.error};
    };
    const Part& worst = *std::max_element(parts_.begin(), parts_.end(),
                                          [&](const Part& p, const Part& q) { return blame(p) < blame(q); });
    Outcome<Value, Real> result = sum_;
    if (request_.budget.halted() || blame(worst).first || !is_met()) {
      result.status = request_.budget.halted() ? request_.budget.halt
                      : blame(worst).first     ? worst.outcome.status
                      : is_finite(sum_.value)  ? Status::round_off
                                               : Status::non_finite;
      result.where = worst.outcome.where;
    } else if (std::all_of(parts_.begin(), parts_.end(), is_empty)) {
      result.status = Status::only_zeros;
    }
    return result;
  }

  void write_ledger() const {
    Ledger<Real>* ledger = request_.ledger;
    if (ledger == nullptr) return;
    ledger->clear();
    for (const Part& part : parts_) {
      for (std::size_t i = part.first_entry; i < part.last_entry; ++i)
        ledger->incomplete = ledger->incomplete || !ledger->entries.push(entries_[i]);
    }
  }

  FunctionRef<Value(const Value&)> f_;
  FunctionRef<Value(std::size_t)> corner_;
  std::size_t corners_;
  const Request<Real>& request_;
  Replay<Real, Value> replay_;
  SmallVector<Part, 4> parts_;  ///< the legs that have a length
  SmallVector<typename Ledger<Real>::Entry, 1> entries_;
  Outcome<Value, Real> sum_{{{}, infinity<Real>}};
};

/// `corner(i)` gives each of `count`.
template <class Real, class Function, class Corner>
Result<Planar<Real>, Real> integrate_legs(const Function& f, const Corner& corner, std::size_t count,
                                          const Request<Real>& request) {
  return PathIntegral<Real>(f, corner, count, request).run();
}

}  // namespace quadrec::detail
