// Keeps the values of a long vector at the points where it was sampled, as many as fit.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>

#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/support/function_ref.hpp"
#include "quadrec/detail/support/real.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

template <class Real>
class RowStore {
 public:
  /// `f(x, y)` fills the `size` numbers at y.
  RowStore(FunctionRef<void(Real, Real*)> f, std::size_t size, Budget& budget)
      : f_(f),
        size_(size),
        budget_(budget),
        rows_per_block_(fitting<Real>(block_bytes / (size + 1))),
        most_rows_(fitting<Real>(most_bytes / (size + 1))) {}
  RowStore(const RowStore&) = delete;
  RowStore& operator=(const RowStore&) = delete;
  ~RowStore() {
    for (Real* block : blocks_) std::free(block);
  }

  /// Valid until the next call. Null if x is new and the budget has halted.
  const Real* at(Real x) {
    if (2 * taken_ >= slots_.size() && !grow()) return budget_.stop(Status::out_of_memory), nullptr;
    Slot& slot = slot_of(x);
    if (slot.row != empty && row(slot.row)[0] == x) return row(slot.row) + 1;
    // The oldest rows go first: most belong to panels that have been divided since.
    const std::size_t index = taken_ % most_rows_;
    if (index / rows_per_block_ == blocks_.size() && !add_block()) budget_.stop(Status::out_of_memory);
    if (!budget_.spend(1)) return nullptr;
    ++taken_;
    slot = {x, index};
    row(index)[0] = x;
    f_(x, row(index) + 1);
    return row(index) + 1;
  }

  /// The rows that are held, in the order in which they were taken until the store is full.
  [[nodiscard]] std::size_t rows() const { return math::min(taken_, most_rows_); }
  Real place_of(std::size_t index) { return row(index)[0]; }

  /// Runs `compute(sampler, request)` on the number that `pick(row, x)` makes of each row.
  template <class Pick, class Compute>
  auto integrate(Pick pick, const Request<Real>& request, Compute compute) {
    // Stored samples cost nothing, so an earlier run's halt must not keep this one from them.
    if (budget_.halt == Status::budget_spent) budget_.halt = Status::converged;
    Budget own{budget_.limit};
    auto batch = [&](const Real* x, Real* y, int count) {
      for (int i = 0; i < count; ++i) {
        const Real* all = at(x[i]);
        y[i] = all != nullptr ? pick(all, x[i]) : 0;
      }
      if (budget_.halted()) own.stop(budget_.halt);
    };
    return compute(Sampler<Real, Real>(batch, own), request.for_a_part(own));
  }

 private:
  static constexpr std::size_t block_bytes = std::size_t{1} << 15U, most_bytes = std::size_t{320} << 20U;
  static constexpr std::size_t empty = ~std::size_t{0};

  struct Slot {
    Real x;
    std::size_t row;
  };

  /// It starts with x.
  Real* row(std::size_t index) {
    return blocks_[index / rows_per_block_] + index % rows_per_block_ * (size_ + 1);
  }

  bool add_block() {
    auto* block = blocks_.make_room(1)
                      ? static_cast<Real*>(std::calloc(rows_per_block_ * (size_ + 1), sizeof(Real)))
                      : nullptr;
    if (block != nullptr) *blocks_.extend(1) = block;
    return block != nullptr;
  }

  Slot& slot_of(Real x) {
    constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;  // Fibonacci hashing
    const std::size_t mask = slots_.size() - 1;
    auto i = static_cast<std::size_t>(std::bit_cast<std::uint64_t>(static_cast<double>(x)) * golden >>
                                      std::countl_zero(std::uint64_t{mask}));
    while (slots_[i].row != empty && slots_[i].x != x) i = (i + 1) & mask;
    return slots_[i];
  }

  bool grow() {
    if (slots_.extend(math::max(slots_.size(), std::size_t{128})) == nullptr) return false;
    std::fill(slots_.begin(), slots_.end(), Slot{0, empty});
    for (std::size_t i = 0; i < math::min(taken_, most_rows_); ++i) slot_of(row(i)[0]) = {row(i)[0], i};
    return true;
  }

  FunctionRef<void(Real, Real*)> f_;
  std::size_t size_;
  Budget& budget_;
  std::size_t rows_per_block_, most_rows_;
  std::size_t taken_ = 0;
  SmallVector<Real*, 8> blocks_;
  SmallVector<Slot, 128> slots_;  ///< a power of two of them
};

}  // namespace quadrec::detail
