// The last look at a tail that was dismissed as negligible.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "quadrec/detail/ends/tail.hpp"

namespace quadrec::detail {

template <class Context>
class TailAudit {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using Tail = typename Context::Tail;
  using CheckSample = typename Context::CheckSample;

 public:
  /// Only the first `sorted` check samples are heard.
  TailAudit(Context& context, const Tail& tail, std::size_t sorted)
      : context_(context), tail_(tail), sorted_(sorted) {}

  /// Empty unless the tail hid something.
  Patch run() {
    return tail_.l1_norm == 0 && (writes_off_a_check_sample() || revives()) ? reopen() : Patch();
  }

 private:
  // A tail that was dismissed as negligible, though something larger than its boundary was seen in it.
  bool writes_off_a_check_sample() {
    const auto size = [&](Real x, const Value& f) { return norm(f) * math::abs(x - tail_.anchor); };
    for (std::size_t i = 0; i < sorted_; ++i) {
      const CheckSample& check = context_.check_samples[i];
      if (strictly_between(check.x, tail_.near.x, tail_.far.x) && is_finite(check.f) &&
          size(check.x, check.f) > clear_rise<Real> * size(tail_.near.x, tail_.near.f))
        return true;
    }
    return false;
  }

  // The approach to a flat zero of f, as of sin(x)^4, passes for decay. A little further on, f is back.
  bool revives() {
    // A tail whose error is under this part of the tolerance has really decayed: a sample that lands near a
    // zero by chance is not so small.
    constexpr Real deepest_dip = Real(0x1p-20);
    if (!context_.policy.explore || !math::isinf(tail_.far.x) || tail_.settled || tail_.was_surveyed ||
        tail_.error < deepest_dip * context_.tolerance)
      return false;
    const Real offset = tail_.near.x - tail_.anchor;
    constexpr std::array looks{Real(1.4),
                               Real(2.1)};  // off the multiples of the distance, where more zeros lie
    const std::array x{tail_.anchor + looks[0] * offset, tail_.anchor + looks[1] * offset};
    std::array<Value, 2> f;
    context_.sampler(x.data(), f.data(), 2);
    const auto is_back_at = [&](int look) {
      const Real size = norm(f[look]) * math::abs(looks[look] * offset);
      constexpr Real matters = Real(1) / 16;  // one sample may be far from a crest
      return math::isfinite(size) && size > math::max(tail_.error, context_.tolerance * matters);
    };
    return is_back_at(0) || is_back_at(1);
  }

  QUADREC_COLD Patch reopen() {
    Tail reopened = unexplored_tail(tail_.near, tail_.far.x, tail_.anchor);
    reopened.travelled = tail_.travelled;
    reopened.grade = tail_.grade;
    return TailStep<Context>(context_, reopened).run();
  }

  Context& context_;
  const Tail& tail_;
  std::size_t sorted_;
};

}  // namespace quadrec::detail
