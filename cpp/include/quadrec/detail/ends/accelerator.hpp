// The limit of a sum of geometric sequences, by Wynn's epsilon algorithm.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/support/packet.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Accelerator {
 public:
  struct Limit {
    Value value{};
    Real error = infinity<Real>;
  };

  /// `noise` is the error in the terms, below which steps mean nothing.
  QUADREC_COLD Limit push(const Value& term, Real noise) {
    extend(term);
    const Real step = norm(term - history_[0][0]);
    const Real step_before = norm(history_[0][0] - history_[0][1]);
    // Steps that do not shrink have an antilimit, not a limit. Those that shrink slowly add up.
    const Real steps_to_come = step <= noise        ? 1
                               : step < step_before ? step_before / (step_before - step)
                                                    : infinity<Real>;
    Limit best{term};
    for (int order = 0; order < orders && 2 * order < terms_; ++order) {
      auto& [old, older] = history_[order];
      const Value& now = diagonal_[2 * order];
      if (terms_ > 2 * order + 2) {
        const Real change = norm(now - old);
        // The change before has a say, because one can be small by chance.
        const Real recent = math::max(2 * change, math::min(norm(old - older) / before_share,
                                                            luck * math::max(change - noise, Real(0))));
        const Real error =
            (order == 0 ? recent : math::max(recent, norm(now - older))) * steps_to_come + noise;
        if (error < best.error) best = {now, error};
      }
      older = old;
      old = now;
    }
    return best;
  }

 private:
  static constexpr int orders = 6;          // higher ones only amplify rounding
  static constexpr Real before_share = 16;  // a sequence seldom converges faster than this per term
  static constexpr Real luck = 256;         // unless it has just converged altogether

  void extend(Value entry) {
    Value two_back{};
    const int length = math::min(++terms_, 2 * orders - 1);
    for (int k = 0; k < length; ++k) {
      const Value replaced = diagonal_[k];
      diagonal_[k] = entry;
      // Where a column has converged, the next is infinite and the one after repeats it.
      entry = part_by_part(
          [](Real now, Real before, Real base) {
            return math::isinf(now) || math::isinf(before) ? base : base + 1 / (now - before);
          },
          entry, replaced, two_back);
      two_back = replaced;
    }
  }

  std::array<Value, 2 * orders - 1> diagonal_{};
  std::array<std::array<Value, 2>, orders> history_{};  ///< the two estimates before, of each order
  int terms_ = 0;
};

}  // namespace quadrec::detail
