// The engine's only way to the integrand: arrays of points, counted against a budget.
#pragma once

#include <algorithm>
#include <cstdint>

#include "quadrec/detail/support/compiler.hpp"
#include "quadrec/status.hpp"

namespace quadrec::detail {

struct Budget {
  std::int64_t limit;
  std::int64_t used = 0;
  Status halt = Status::converged;  ///< any other value ends the integration, with that status

  [[nodiscard]] bool halted() const { return halt != Status::converged; }

  void stop(Status why) {
    if (!halted()) halt = why;
  }

  bool spend(int count) {
    if (count > limit - used) stop(Status::budget_spent);
    if (halted()) return false;
    used += count;
    return true;
  }
};

template <class Real, class Value>
class Lookahead;

/// Refers to a callable (const Real* x, Value* y, int count). Erasing its type here costs one indirect
/// call per array, and means that the engine is compiled once, not once per integrand.
template <class Real, class Value>
class Sampler {
 public:
  template <class Batch>
  Sampler(Batch& batch, Budget& budget, Lookahead<Real, Value>* ahead = nullptr)
      : batch_(&batch),
        call_([](void* self, const Real* x, Value* y, int count) {
          (*static_cast<Batch*>(self))(x, y, count);
        }),
        budget_(&budget),
        ahead_(ahead) {}

  /// Once halted it yields zeros, so that callers need only check before they keep their work.
  void operator()(const Real* x, Value* y, int count) const {
    if (budget_->spend(count)) [[likely]] {
      call_(batch_, x, y, count);
    } else {
      std::fill_n(y, count, Value{});
    }
  }

  Value operator()(Real x) const {
    Value y;
    (*this)(&x, &y, 1);
    return y;
  }

  [[nodiscard]] Sampler spending(Budget& other) const {
    Sampler copy = *this;
    copy.budget_ = &other;
    return copy;
  }

  [[nodiscard]] Budget& budget() const { return *budget_; }
  [[nodiscard]] bool halted() const { return budget_->halted(); }
  /// Null unless the caller has asked for large batches.
  [[nodiscard]] Lookahead<Real, Value>* ahead() const { return ahead_; }

 private:
  void* batch_;
  void (*call_)(void*, const Real*, Value*, int);
  Budget* budget_;
  Lookahead<Real, Value>* ahead_;
};

/// Turns a function of one point into one of arrays.
template <class Real, class Value, class Function>
struct PointByPoint {
  Function f;

  QUADREC_INLINE void operator()(const Real* __restrict x, Value* __restrict y, int count) {
    constexpr int block = 4;  // at -O2, compilers vectorise only loops of known length
    int i = 0;
    for (; i + block <= count; i += block) {
      for (int k = 0; k < block; ++k) y[i + k] = f(x[i + k]);
    }
    if (i + 2 <= count) {
      for (int k = 0; k < 2; ++k) y[i + k] = f(x[i + k]);
      i += 2;
    }
    if (i < count) y[i] = f(x[i]);
  }
};

}  // namespace quadrec::detail
