// What a run reports when no method has met the tolerance. A method that was cut short has not made its last
// checks, so its own error counts for nothing. It may give the value, but the error is what another method
// bears out.
#pragma once

#include "quadrec/detail/engine/request.hpp"

namespace quadrec::detail {

template <class Real>
bool agree(const Result<Real>& a, const Result<Real>& b) {
  return !(math::abs(a.value - b.value) > a.error + b.error);
}

template <class Real>
struct Estimates {
  static constexpr Result<Real> none{0, infinity<Real>, 0, Status::budget_spent};

  Result<Real> mean = none;     ///< the latest average, whose error is its scatter
  Result<Real> checked = none;  ///< the best train that samples of its own have borne out
  Result<Real> train = none;    ///< the best, checked or not
  Result<Real> nested = none;

  static void keep_better(Result<Real>& kept, const Result<Real>& other) {
    if (other.error < kept.error) kept = other;
  }

  [[nodiscard]] Result<Real> verdict() const {
    const bool all_zeros = mean.status == Status::only_zeros && train.value == 0 && nested.value == 0;
    if (mean.status == Status::non_finite || (all_zeros && mean.error == 0)) return mean;
    if (mean.error == 0) return Estimates{none, checked, train, nested}.verdict();  // it missed all the mass
    const Result<Real>& witness = checked.error < mean.error && agree(checked, mean) ? checked : mean;
    if (math::isinf(witness.error)) {
      const Result<Real>& any = nested.error < train.error    ? nested
                                : math::isfinite(train.error) ? train
                                                              : mean;
      return {any.value, infinity<Real>, 0, all_zeros ? Status::only_zeros : Status::budget_spent,
              nested.where};
    }
    Result<Real> best = witness;
    for (const Result<Real>* other : {&train, &nested}) {
      if (other->error < best.error && agree(*other, witness)) best = *other;
    }
    best.error = witness.error + math::abs(best.value - witness.value);
    // Where two methods disagree, either may have missed some mass.
    for (const Result<Real>* other : {&mean, &checked, &train, &nested}) {
      if (!agree(*other, best)) best.error = math::abs(other->value - best.value) + other->error;
    }
    return {best.value, best.error, 0, Status::budget_spent, nested.where};
  }
};

}  // namespace quadrec::detail
