#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/support/packet.hpp"

namespace quadrec::detail {

/// The limit of a sequence whose steps shrink, by up to two rounds of Aitken's process.
template <class Real, class Value>
class Accelerator {
 public:
  struct Limit {
    Value value{};
    Real error = infinity<Real>;
  };

  /// `noise` is the error in the terms, below which steps mean nothing.
  Limit push(Value term, Real noise) {
    Limit best{term};
    for (int round = 0; round < rounds; ++round, noise *= noise_gain) {
      auto& [oldest, older, old] = history_[round];
      const int earlier_terms = terms_ - 2 * round;
      const Real step = norm(term - old);
      const Real step_before = norm(old - older);
      if (earlier_terms >= 2 && (step <= noise || step < slowest_ratio * step_before)) {
        // The step before has a say, because one step can be small by chance.
        const Real rest = step <= noise ? step : 2 * step * std::max(Real(1), step / (step_before - step));
        const Real error = std::max(rest, std::min(step_before / 16, 256 * step)) + noise;
        if (error < best.error) best = {term, error};
      }
      oldest = older;
      older = old;
      old = term;
      if (earlier_terms < 2) break;
      term = part_by_part(aitken, oldest, older, old);
      // Steps that do not shrink have an antilimit, not a limit.
      if (!(step < slowest_ratio * step_before)) noise = infinity<Real>;
    }
    ++terms_;
    return best;
  }

 private:
  static constexpr int rounds = 3;
  static constexpr Real slowest_ratio = Real(0.9);
  static constexpr Real noise_gain = 4;

  static Real aitken(Real a, Real b, Real c) {
    const Real second = (c - b) - (b - a);
    return second == 0 ? c : c - (c - b) * ((c - b) / second);
  }

  std::array<std::array<Value, 3>, rounds> history_{};
  int terms_ = 0;
};

}  // namespace quadrec::detail
