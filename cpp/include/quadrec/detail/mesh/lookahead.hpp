// For an integrand that charges by the batch, as NumPy, threads and a GPU do. The engine names the points
// that it may soon want, and those are sampled along with the next batch. It then asks for its samples as
// always, and takes the same steps, but finds most of them here.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/rules/nested_rules.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Lookahead {
 public:
  /// `breaks` are ascending. No point is sampled ahead at one of them, or outside them.
  Lookahead(const Sampler<Real, Value>& source, std::span<const Real> breaks, std::int64_t batch_size)
      : source_(source),
        breaks_(breaks),
        batch_size_(static_cast<std::size_t>(math::min(batch_size, largest_useful))),
        asked_(source.budget()) {}

  /// For the engine. Its budget counts only what the engine asks for, so that no decision of its changes.
  Sampler<Real, Value> sampler() { return {*this, asked_, this}; }

  /// How many more points the next batch can take. Guesses never use the second half of the budget.
  [[nodiscard]] std::size_t room() const {
    const Budget& budget = source_.budget();
    const std::size_t taken = x_.size() - f_.size() + guesses_.size();
    const bool can_pay = budget.used + static_cast<std::int64_t>(batch_size_) <= budget.limit / 2;
    return can_pay && taken < batch_size_ ? batch_size_ - taken : 0;
  }

  /// Whether f is known at x, or will be after the next batch.
  [[nodiscard]] bool has(Real x) const { return place_of(x) < x_.size(); }

  /// A point that the engine is all but sure to ask for. It takes the place of a guess, if it must.
  QUADREC_NOINLINE void expect(Real x) {
    if (room() == 0 && !guesses_.empty()) guesses_.truncate(guesses_.size() - 1);
    if (room() > 0 && may_be_sampled(x)) (void)x_.push(x);
  }

  /// A point that it may ask for. The likeliest come first.
  QUADREC_NOINLINE void guess(Real x) {
    if (room() > 0 && may_be_sampled(x)) (void)guesses_.push(x);
  }

  /// Runs `step` once only to learn its points. It must choose them without regard to the values of f.
  template <class Step>
  void rehearse(Step step) {
    if (is_rehearsal_ || room() == 0) return;
    const std::int64_t used = asked_.used;
    const Status halt = asked_.halt;
    is_rehearsal_ = true;
    (void)step();
    is_rehearsal_ = false;
    asked_.used = used;
    asked_.halt = halt;
  }
  [[nodiscard]] bool is_rehearsal() const { return is_rehearsal_; }

  QUADREC_COLD void operator()(const Real* x, Value* y, int count) {
    std::fill_n(y, count, Value{});
    if (is_rehearsal_) {
      for (int i = 0; i < count; ++i) {
        if (!has(x[i])) expect(x[i]);
      }
      return;
    }
    forget_the_oldest();
    std::array<std::size_t, largest_batch> places;
    bool is_new = false;  // after one point that is, the search for the others is not worth its time
    for (int i = 0; i < count; ++i) {
      const std::size_t next = i > 0 ? places[i - 1] + 1 : x_.size();
      places[i] = is_new ? x_.size() : next < x_.size() && x_[next] == x[i] ? next : place_of(x[i]);
      is_new = places[i] == x_.size();
      if (is_new && !x_.push(x[i])) return asked_.stop(Status::out_of_memory);
    }
    if (count > 0 && *std::max_element(places.begin(), places.begin() + count) >= f_.size())
      sample_the_rest();
    for (int i = 0; i < count && !asked_.halted(); ++i) y[i] = f_[places[i]];
  }

 private:
  static constexpr std::int64_t largest_useful = 512;  // each doubling saves a search only one more step
  static constexpr std::size_t most_kept = 4096;       // points; a search of them takes about a microsecond

  [[nodiscard]] bool may_be_sampled(Real x) const {
    return breaks_.front() < x && x < breaks_.back() &&
           (breaks_.size() == 2 || !std::binary_search(breaks_.begin(), breaks_.end(), x));
  }

  // The size of the store if x is not in it.
  [[nodiscard]] std::size_t place_of(Real x) const {
    for (std::size_t i = x_.size(); i > 0; --i) {
      if (x_[i - 1] == x) return i - 1;
    }
    return x_.size();
  }

  void sample_the_rest() {
    const std::size_t known = f_.size();
    if (!x_.make_room(guesses_.size()) || !f_.make_room(x_.size() + guesses_.size() - known))
      return asked_.stop(Status::out_of_memory);
    std::copy(guesses_.begin(), guesses_.end(), x_.extend(guesses_.size()));
    guesses_.truncate(0);
    source_(x_.begin() + known, f_.extend(x_.size() - known), static_cast<int>(x_.size() - known));
    if (source_.halted()) asked_.stop(source_.budget().halt);
  }

  void forget_the_oldest() {
    if (f_.size() < most_kept) return;
    const auto drop_half = [](auto& all) {
      std::copy(all.begin() + most_kept / 2, all.end(), all.begin());
      all.truncate(all.size() - most_kept / 2);
    };
    drop_half(x_);
    drop_half(f_);
  }

  const Sampler<Real, Value>& source_;
  std::span<const Real> breaks_;
  std::size_t batch_size_;
  Budget asked_;
  SmallVector<Real, 0> x_;   ///< the points that have been sampled, and then those that are expected
  SmallVector<Value, 0> f_;  ///< at the first of those
  SmallVector<Real, 0> guesses_;
  bool is_rehearsal_ = false;
};

}  // namespace quadrec::detail
