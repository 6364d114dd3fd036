// Second tries for weighted integrals that have failed. One mesh of f can fail a member of an array for the
// sake of the others, and any member where f is hard though its product with the weight is not. So a member
// is tried alone, and a single weight is tried as a plain integral of the product.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/support/sort.hpp"
#include "quadrec/detail/weights/envelope.hpp"

namespace quadrec::detail {

/// Runs `compute(sampler)` on f times `factor(x)`. The calls are counted in the budget of `f`.
template <class Real, class Value, class Factor, class Compute>
auto with_factor(const Sampler<Real, Value>& f, const Factor& factor, Compute compute) {
  const Budget& budget = f.budget();
  Budget own{budget.limit - budget.used};
  auto batch = [&](const Real* x, Value* y, int count) {
    f(x, y, count);
    for (int i = 0; i < count; ++i) {
      const Real by = factor(x[i]);
      // Where a factor underflows against a huge f, the product is unknown. A zero would pass for the end of
      // it.
      const bool is_lost =
          math::abs(by) < smallest<Real> && norm(y[i]) > math::sqrt(math::sqrt(largest<Real>));
      y[i] = (is_lost ? not_a_number<Real> : by) * y[i];
    }
    if (budget.halted()) own.stop(budget.halt);
  };
  return compute(Sampler<Real, Value>(batch, own));
}

/// The plain integral of f times a weight whose waves begin after `wavelength`.
template <class Real, class Value, class Weight>
Outcome<Value, Real> integrate_product(const Sampler<Real, Value>& f, const Weight& weight, Real wavelength,
                                       Real low, Real high, Request<Real> request) {
  request.unit = math::min(request.unit, unit_for_waves(wavelength, Real(0)));
  return with_factor(f, weight, [&](const Sampler<Real, Value>& product) {
    return run_engine<Real, Value>(product, low, high, request.break_points, request);
  });
}

/// Runs `compute(request)`, whose progress is told to the caller as `offset + factor * value`. A norm, which
/// is reported for values that are not one number, stays positive.
template <class Real, class Compute>
auto with_progress_scaled(const Request<Real>& given, bool is_a_norm, Real factor, Real offset,
                          Compute compute) {
  const auto scaled = [&](Real value, Real error) {
    return (*given.progress)(offset + (is_a_norm ? math::abs(factor) : factor) * value,
                             math::abs(factor) * error);
  };
  const Reporter<Real> reporter(scaled);
  Request<Real> request = given;
  if (given.progress != nullptr) request.progress = &reporter;
  return compute(request);
}

/// Runs `compute()` on at most so many calls of the budget. Reaching that limit ends `compute` alone.
template <class Compute>
auto within(Budget& budget, std::int64_t calls, Compute compute) {
  const std::int64_t limit = budget.limit;
  budget.limit = budget.used + math::min(calls, limit - budget.used);
  const auto result = compute();
  if (std::exchange(budget.limit, limit) < limit && budget.halt == Status::budget_spent)
    budget.halt = Status::converged;
  return result;
}

/// f may be dear to interpolate where its product with a weight is cheap to integrate: a long table, noise,
/// or faint waves that never end. So a long run pauses now and then, and tries the products.
template <class Real, class Sum>
class Shortcut {
 public:
  /// Gives one integral of the run by itself, as a product.
  using Product = FunctionRef<Outcome<Sum, Real>(std::size_t, const Request<Real>&)>;

  Shortcut(Product product, std::size_t count, const Request<Real>& request)
      : product_(product), count_(count), request_(request) {}

  /// True once all the products have converged.
  bool is_taken() {
    if (request_.budget.used - start_ >= next_pause_) [[unlikely]]
      try_the_products();
    return was_taken();
  }
  [[nodiscard]] bool was_taken() const { return results_.size() == count_; }
  [[nodiscard]] const Outcome<Sum, Real>& result(std::size_t i) const { return results_[i]; }

 private:
  // Tries that fail add at most 2/7 to the calls of the run.
  static constexpr std::int64_t first_pause = 16'384, growth = 8, share = 4;

  QUADREC_COLD void try_the_products() {
    Budget& budget = request_.budget;
    const std::int64_t last_call = budget.used + next_pause_ / share;
    next_pause_ = next_pause_ < INT64_MAX / growth ? next_pause_ * growth : INT64_MAX;
    Request<Real> own = request_;
    if (count_ > 1) own.ledger = nullptr, own.progress = nullptr;
    while (!was_taken() && !budget.halted()) {
      const auto calls = (last_call - budget.used) / static_cast<std::int64_t>(count_ - results_.size());
      const auto result = within(budget, calls, [&] { return product_(results_.size(), own); });
      if (!result.converged() || result.error == 0 || !results_.push(result)) return;
    }
    if (was_taken() && count_ > 1 && request_.ledger != nullptr) request_.ledger->clear();
  }

  Product product_;
  std::size_t count_;
  const Request<Real>& request_;
  std::int64_t start_ = request_.budget.used;
  std::int64_t next_pause_ = first_pause;
  SmallVector<Outcome<Sum, Real>, 1> results_;
};

/// Any other failure ends the whole call, or would be the same.
inline bool may_yield_to_another_try(Status status) {
  return status == Status::round_off || status == Status::divergent || status == Status::non_finite;
}

/// The members that are to be tried again.
template <class Real>
class Retries {
 public:
  /// `excess` is the error over the tolerance. A member that `needs_the_product` has no other way to a value.
  void add(std::size_t member, Real excess, bool needs_the_product, Budget& budget) {
    if (!list_.push({member, excess < infinity<Real> ? excess : infinity<Real>, needs_the_product}))
      budget.stop(Status::out_of_memory);
  }

  /// `attempt(member, as_product, request)` computes one result afresh, and `size` gives the norm of a value.
  template <class Answer, class Attempt, class Size>
  void run(const Request<Real>& request, std::span<Answer> results, const Attempt& attempt,
           const Size& size) {
    if (!list_.empty()) run_all(request, results, attempt, size);
  }

 private:
  struct Entry {
    std::size_t member;
    Real excess;
    bool needs_the_product;
  };

  /// A product that takes more calls than this, beyond twice those of f, holds too many waves to be a remedy.
  static constexpr std::int64_t cheap_product = 4'000;
  /// A large array may fail throughout. So the tries that do not succeed share a few such allowances.
  static constexpr std::int64_t vain_allowances = 8;

  template <class Answer, class Attempt, class Size>
  QUADREC_COLD void run_all(const Request<Real>& request, std::span<Answer> results, const Attempt& attempt,
                            const Size& size) {
    Budget& budget = request.budget;
    const std::int64_t allowance = cheap_product + 2 * budget.used;
    std::int64_t in_vain = 0;
    sort_by(list_.begin(), list_.end(), [](const Entry& entry) { return entry.excess; });
    for (const Entry& entry : list_) {
      Answer& result = results[entry.member];
      if (!budget.halted() && (entry.needs_the_product || in_vain < vain_allowances * allowance)) {
        const bool single = results.size() == 1;
        const std::int64_t before = budget.used;
        const std::int64_t left = budget.limit - budget.used;
        const std::int64_t share = &entry == &list_.back() ? left : left / 2;
        Ledger<Real> ledger;
        Request<Real> own = request;
        own.ledger = single && request.ledger != nullptr ? &ledger : nullptr;
        const std::int64_t most_calls = entry.needs_the_product ? share : single ? allowance : 3 * allowance;
        const Answer other = within(budget, math::min(most_calls, share), [&] {
          return attempt(entry.member, single || entry.needs_the_product, own);
        });
        if (entry.needs_the_product || is_better(other, result, size)) {
          result = other;
          if (own.ledger != nullptr) copy(ledger, *request.ledger);
        }
        if (!result.converged()) in_vain += budget.used - before;
      }
      const bool cut_short =
          budget.halted() && (entry.needs_the_product || budget.halt != Status::budget_spent);
      if (cut_short && !result.converged()) result.status = budget.halt;
    }
  }

  // If the two contradict each other, the first stays, and its error grows to cover the second.
  template <class Answer, class Size>
  static bool is_better(const Answer& second, Answer& first, const Size& size) {
    if (second.status == Status::jump_at_pole) return true;
    if (!second.converged() && second.status != Status::round_off)
      return (second.status == Status::divergent || second.status == Status::non_finite) &&
             first.status == Status::round_off && math::isinf(first.error);
    if (second.error == 0) return false;  // without exploring, a run that saw only zeros is a success
    constexpr Real leeway = 4;            // errors are estimates
    const Real apart = size(second.value - first.value);
    if (apart > leeway * (first.error + second.error)) return first.error = apart + second.error, false;
    // A verdict of divergence gives way only to a value that has some digits.
    return second.error < first.error && (second.converged() || first.status == Status::round_off ||
                                          second.error < faint<Real> * size(second.value));
  }

  static void copy(const Ledger<Real>& from, Ledger<Real>& to) {
    to.clear();
    to.pinched = from.pinched;
    to.incomplete = from.incomplete;
    for (const auto& entry : from.entries) to.incomplete = to.incomplete || !to.entries.push(entry);
  }

  SmallVector<Entry, 4> list_;
};

}  // namespace quadrec::detail
