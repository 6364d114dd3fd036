// Lets a run of the engine be repeated to a tighter tolerance, without paying twice for a sample.
#pragma once

#include <algorithm>

#include "quadrec/detail/engine/run.hpp"

namespace quadrec::detail {

template <class Real, class Value>
class Replay {
 public:
  struct Sample {
    Real x;
    Value f;
  };
  /// The samples of one run.
  struct Record {
    std::size_t first = 0, last = 0;
  };

  explicit Replay(Budget& budget) : budget_(budget) {}

  /// Runs `compute(sampler)` on `f(x)`. The samples in `record` are free, and it is replaced by this run's.
  template <class Function, class Compute>
  auto run(Function f, Record& record, Compute compute) {
    const Record earlier = record;
    std::sort(samples_.begin() + earlier.first, samples_.begin() + earlier.last,
              [](const Sample& p, const Sample& q) { return p.x < q.x; });
    record.first = samples_.size();
    Budget own{budget_.limit - budget_.used, -static_cast<std::int64_t>(earlier.last - earlier.first)};
    auto batch = [&](const Real* x, Value* y, int count) {
      for (int i = 0; i < count; ++i) {
        const Sample* last = samples_.begin() + earlier.last;
        const Sample* known = std::lower_bound(last - (earlier.last - earlier.first), last, x[i],
                                               [](const Sample& one, Real at) { return one.x < at; });
        y[i] = known != last && known->x == x[i] ? known->f : budget_.spend(1) ? f(x[i]) : Value{};
        if (!samples_.push({x[i], y[i]})) budget_.stop(Status::out_of_memory);
      }
      if (budget_.halted()) own.stop(budget_.halt);
    };
    const auto result = compute(Sampler<Real, Value>(batch, own));
    if (own.halted() && own.halt != Status::round_off) budget_.stop(own.halt);
    record.last = samples_.size();
    return result;
  }

  [[nodiscard]] std::span<const Sample> samples_of(const Record& record) const {
    return {samples_.begin() + record.first, samples_.begin() + record.last};
  }

 private:
  Budget& budget_;
  SmallVector<Sample, 64> samples_;
};

}  // namespace quadrec::detail
