// The limit of a sum of geometric sequences, by Wynn's epsilon algorithm and Richardson's elimination.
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

  /// If the ratios are powers of `likely_ratio`, Richardson's elimination finds the limit from half as many
  /// terms.
  explicit Accelerator(Real likely_ratio = 0) : likely_ratio_(likely_ratio) {}

  /// For terms that may grow for a while before they settle.
  static Accelerator distrusting_growth() {
    Accelerator accelerator;
    accelerator.distrusts_growth_ = true;
    return accelerator;
  }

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
    // A column has had `entries` estimates so far.
    const auto consider = [&](const Value& now, History& history, int entries, bool is_plain) {
      auto& [old, older] = history;
      if (entries > 2) {
        const Real change = norm(now - old);
        // The change before has a say, because one can be small by chance.
        const Real recent = math::max(2 * change, math::min(norm(old - older) / before_share,
                                                            sudden * math::max(change - noise, Real(0))));
        const Real error = (is_plain ? recent : math::max(recent, norm(now - older))) * steps_to_come + noise;
        if (error < best.error) best = {now, error};
      }
      older = old;
      old = now;
    };
    for (int order = 0; order < orders && 2 * order < terms_; ++order) {
      const int entries = terms_ - 2 * order;
      if (entries > 2 && distrusts_growth_) watch_for_growth(order, noise);
      consider(diagonal_[2 * order], history_[order], terms_ < trusted_from_[order] ? 0 : entries,
               order == 0);
    }
    Value entry = term;  // with the first `order` powers of the ratio eliminated
    Real ratio = likely_ratio_;
    for (int order = 0; order < likely_orders && order < terms_ && ratio > 0;
         ++order, ratio *= likely_ratio_) {
      const Value before = likely_history_[order][0];
      consider(entry, likely_history_[order], terms_ - order, false);
      entry += (ratio / (1 - ratio)) * (entry - before);
    }
    return best;
  }

 private:
  using History = std::array<Value, 2>;  ///< a column's two estimates before

  static constexpr int likely_orders = 10;  // as many terms as Wynn's columns use
  static constexpr int orders = 6;          // higher ones only amplify rounding
  static constexpr Real before_share = 16;  // a sequence seldom converges faster than this per term
  // A change that is this many times smaller than the one before shows a sequence that has converged exactly.
  static constexpr Real sudden = 256;

  // Wynn's algorithm removes a growing geometric sequence as readily as a shrinking one. But the growth may
  // level off later, as in a slow beat, and then it was part of the limit. So a column whose changes grow is
  // not believed, and nor are the higher ones for as long as they rest on those terms.
  void watch_for_growth(int order, Real noise) {
    constexpr Real growth = Real(1.25);  // more than a column jitters by
    const auto& [old, older] = history_[order];
    if (!(norm(diagonal_[2 * order] - old) > math::max(growth * norm(old - older), noise))) return;
    for (int higher = order; higher < orders; ++higher)
      trusted_from_[higher] = math::max(trusted_from_[higher], terms_ + 2 * (higher - order) + 1);
  }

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
  std::array<History, orders> history_{};
  std::array<History, likely_orders> likely_history_{};
  std::array<int, orders> trusted_from_{};  ///< for each of Wynn's columns, a count of terms
  Real likely_ratio_;
  int terms_ = 0;
  bool distrusts_growth_ = false;
};

}  // namespace quadrec::detail
