// The trapezoid rule, which for a smooth f over a whole period needs a third of the nodes that a panel does.
#pragma once

#include <array>
#include <optional>

#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/panel/estimate.hpp"

namespace quadrec::detail {

/// Doubles the nodes until the interpolant explains some samples off them. Empty if f is not that smooth, or
/// is all zeros. The first two of the goal's hints join those samples.
template <class Real, class Value>
QUADREC_COLD std::optional<Outcome<Value, Real>> integrate_periodic(const Sampler<Real, Value>& sampler,
                                                                    Real from, Real period,
                                                                    const Goal<Real>& goal) {
  constexpr int fewest = 16, most = 256;
  constexpr Real first_node = Real(0.0013);  // of the period: off the limit, and off every axis of symmetry
  constexpr std::size_t own_checks = 2, most_checks = 4;
  std::array<Real, most_checks> checks{Real(0.2360679774997897), Real(0.7320508075688772)};
  const std::size_t check_count = math::min(own_checks + goal.hints.size(), most_checks);
  for (std::size_t c = own_checks; c < check_count; ++c)
    checks[c] = (goal.hints[c - own_checks] - from) / period - first_node;
  std::array<Value, most> f;
  std::array<Value, most_checks> at_checks;
  Real size = 0, error = infinity<Real>;
  const auto sample = [&](int count, auto share_at, auto store) {
    for (int done = 0; done < count; done += fewest) {
      const int now = math::min(fewest, count - done);
      std::array<Real, fewest> x{};
      std::array<Value, fewest> y;
      for (int i = 0; i < now; ++i) x[i] = from + period * (first_node + share_at(done + i));
      sampler(x.data(), y.data(), now);
      for (int i = 0; i < now; ++i) store(done + i, y[i]);
      if (now == fewest && goal.progress != nullptr && !sampler.halted() && !(*goal.progress)(size, error))
        sampler.budget().stop(Status::stopped);
    }
  };
  sample(
      static_cast<int>(check_count), [&](int i) { return checks[i]; },
      [&](int i, const Value& y) { at_checks[i] = y; });
  Real before = infinity<Real>;
  for (int count = fewest; count <= most; count *= 2) {
    const int stride = most / count, step = count == fewest ? 1 : 2;
    sample(
        count / step,
        [&](int i) { return static_cast<Real>(step * i + step - 1) / static_cast<Real>(count); },
        [&](int i, const Value& y) { f[(step * i + step - 1) * stride] = y; });
    const Real width = math::abs(period) / static_cast<Real>(count);
    Outcome<Value, Real> result;
    Value alternating{};
    for (int i = 0; i < count; ++i) {
      result.value += (period / static_cast<Real>(count)) * f[i * stride];
      result.l1_norm += width * norm(f[i * stride]);
      alternating += (i % 2 == 0 ? width : -width) * f[i * stride];
    }
    Real miss = norm(alternating);
    for (std::size_t c = 0; c < check_count; ++c) {
      Value numerator{};
      Real denominator = 0;
      for (int i = 0; i < count; ++i) {
        const Real angle = pi<Real> * (checks[c] - static_cast<Real>(i) / static_cast<Real>(count));
        const Real weight = (i % 2 == 0 ? 1 : -1) * math::cos(angle) / math::sin(angle);
        numerator += weight * (f[i * stride] - at_checks[c]);
        denominator += weight;
      }
      miss = math::max(miss, norm(numerator) * math::abs(period / denominator));
    }
    if (sampler.halted() || !(result.l1_norm > 0) || !math::isfinite(result.l1_norm + miss)) break;
    constexpr Real safety = 2;
    const Real rounding = rounding_floor<Real> * result.l1_norm;
    error = result.error = safety * miss + rounding;
    size = norm(result.value);
    if (result.error <= goal.tolerance(size) || miss <= 8 * rounding) {
      result.status = goal.is_met(size, result.error, result.l1_norm) ? Status::converged : Status::round_off;
      if (goal.ledger != nullptr) {
        goal.ledger->clear();
        goal.ledger->incomplete =
            !goal.ledger->entries.push({from, from + period, first_part(result.value), error, count});
      }
      return result;
    }
    constexpr Real slow = Real(1) / 16;  // a kink gains a factor of two or four from a doubling
    if (count >= 4 * fewest && miss > slow * before) break;
    before = miss;
  }
  return std::nullopt;
}

}  // namespace quadrec::detail
