// Chooses, for each of many similar integrals, between the last mesh and a cold start.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "quadrec/detail/engine/front_end.hpp"

namespace quadrec::detail {

/// Holds the pieces and samples of any mesh that is remembered, for an f of one `double`.
inline constexpr std::size_t usual_scratch_bytes = std::size_t{120} << 10U;

template <class Real, class Value>
class WarmStart {
 public:
  /// `scratch` may be empty.
  WarmStart(MeshMemory<Real>& memory, std::span<std::byte> scratch)
      : memory_(memory), scratch_(scratch), is_nested_(std::exchange(memory.is_in_use, true)) {}
  WarmStart(const WarmStart&) = delete;
  WarmStart& operator=(const WarmStart&) = delete;
  ~WarmStart() { memory_.is_in_use = is_nested_; }

  /// `start_cold(extras)` integrates as if nothing were remembered, and hands `extras` on if it runs the
  /// engine.
  template <class Cold>
  QUADREC_INLINE Result<Value, Real> run(const Sampler<Real, Value>& sampler, Real a, Real b,
                                         const Request<Real>& request, Cold start_cold) {
    // A resolution promises where the samples are, which an old mesh does not.
    const bool may_remember = !is_nested_ && request.resolution == 0 && a != b;
    if (may_remember && memory_.count > 0) {
      Result<Value, Real> result;
      if (succeeds_warm(sampler, a, b, request, result)) return result;
    }
    Extras<Real, Value> extras;
    if (may_remember) {
      memory_.count = 0;
      memory_.pause -= memory_.pause > 0 ? 1 : 0;
      extras.remember_in = memory_.pause == 0 ? &memory_ : nullptr;
      extras.scratch = scratch_;
    }
    const std::int64_t used = request.budget.used;
    const Result<Value, Real> result = start_cold(extras);
    if (may_remember) {
      memory_.cold_calls = memory_.least_calls = request.budget.used - used;
      // One hard integral must not make its large mesh look cheap for all the easy ones after it.
      const std::int64_t before = memory_.usual_calls > 0 ? memory_.usual_calls : memory_.cold_calls;
      memory_.usual_calls = (3 * before + memory_.cold_calls + 2) / 4;
      memory_.regret = 0;
    }
    return result;
  }

 private:
  // Also true if the run has been halted, so that a cold one could do nothing.
  QUADREC_NOINLINE bool succeeds_warm(const Sampler<Real, Value>& sampler, Real a, Real b,
                                      const Request<Real>& request, Result<Value, Real>& result) {
    Budget& budget = request.budget;
    // A failed try must leave the cold run most of the budget.
    const std::int64_t most_calls = 2 * (memory_.cold_calls + most_points);
    if (memory_.regret > memory_.cold_calls || budget.halted() || budget.limit - budget.used < 2 * most_calls)
      return false;
    const std::int64_t used = budget.used;
    const std::int64_t limit = std::exchange(budget.limit, used + most_calls);
    result = run_engine(sampler, a, b, request.break_points, request,
                        {.opening = {.memory = &memory_}, .remember_in = &memory_, .scratch = scratch_});
    budget.limit = limit;
    if (budget.halt == Status::budget_spent) budget.halt = Status::converged;
    account_for(budget.used - used, result.converged() && memory_.fitted);
    return result.converged() || budget.halted();
  }

  // A mesh only grows, and f may have become simpler. So it is renewed once the calls that a fresh one might
  // have saved would pay for a cold run.
  void account_for(std::int64_t calls, bool has_succeeded) {
    constexpr int longest_life = 64;  // runs, of a mesh that does not grow
    constexpr int longest_pause = 32;
    memory_.least_calls = math::min(memory_.least_calls, calls);
    memory_.regret += calls - memory_.least_calls + memory_.cold_calls / longest_life + 1;
    const bool has_lost = !has_succeeded || calls > memory_.usual_calls + points_at(0) / 4;
    memory_.last_pause =
        math::clamp(has_lost ? 2 * memory_.last_pause + 1 : memory_.last_pause - 1, 0, longest_pause);
    if (!has_lost) return;
    memory_.pause = memory_.last_pause;
    memory_.count = 0;
  }

  MeshMemory<Real>& memory_;
  std::span<std::byte> scratch_;
  bool is_nested_;  ///< in the integrand of a run that uses this memory, which must not be disturbed
};

/// `integrate_points`, starting from what is remembered where that pays.
template <class Value, class Real, class Batch>
QUADREC_INLINE inline Result<Value, Real> integrate_warm(Batch& batch, Real a, Real b,
                                                         const Request<Real>& request,
                                                         MeshMemory<Real>& memory,
                                                         std::span<std::byte> scratch = {}) {
  return WarmStart<Real, Value>(memory, scratch)
      .run(Sampler<Real, Value>(batch, request.budget), a, b, request,
           [&](const Extras<Real, Value>& extras)
               QUADREC_INLINE_LAMBDA { return integrate_points<Value, Real>(batch, a, b, request, extras); });
}

}  // namespace quadrec::detail
