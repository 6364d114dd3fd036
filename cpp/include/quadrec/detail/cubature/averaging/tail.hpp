// The largest terms of an average. If their law is a power with no variance, the scatter of the copies
// understates the error: much of the mass lies in terms larger than any that was drawn.
#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "quadrec/detail/support/real.hpp"

namespace quadrec::detail {

template <class Real>
class LargestTerms {
 public:
  void add(Real size) {
    sum_ += size;
    if (!(size > heap_.front())) return;
    std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
    heap_.back() = size;
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
  }

  /// Of the sizes of all the terms.
  [[nodiscard]] Real sum() const { return sum_; }

  /// What the terms that were never drawn may add to that sum. The exponent is Hill's estimate.
  [[nodiscard]] Real undrawn() const {
    const Real least = heap_.front(), most = *std::max_element(heap_.begin(), heap_.end());
    if (least == 0) return 0;
    Real logarithms = 0;
    for (const Real size : heap_) logarithms += math::log(size / least);
    constexpr Real two_deviations = Real(0.82), barely_finite = Real(1) / 16;
    const Real exponent = two_deviations * static_cast<Real>(heap_.size()) / logarithms;
    return exponent < 2 ? 2 * most * (2 - exponent) / math::max(exponent - 1, barely_finite) : 0;
  }

 private:
  std::array<Real, 128> heap_{};  ///< the least is in front
  Real sum_ = 0;
};

}  // namespace quadrec::detail
