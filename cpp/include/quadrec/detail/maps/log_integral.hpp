// The logarithm of an integral, from that of its integrand. Unlike f, log f shows the way to a mode from
// afar. So the modes are found first, and the engine gets f scaled to them, with break points on their
// flanks. Its own samples may show further modes, and then it runs again.
#pragma once

#include <algorithm>

#include "quadrec/detail/engine/run.hpp"
#include "quadrec/detail/maps/log_scan.hpp"
#include "quadrec/detail/maps/modes.hpp"

namespace quadrec::detail {

template <class Real>
class LogIntegral {
 public:
  LogIntegral(const Sampler<Real, Real>& log_f, Real a, Real b, const Request<Real>& request)
      : request_(request),
        samples_(log_f, a, b, request),
        modes_(samples_, tolerance(), request.policy.explore) {}

  QUADREC_COLD Result<Real> run() {
    const auto given = request_.break_points;
    if (!(samples_.a <= samples_.b) || !valid(request_) ||
        std::any_of(given.begin(), given.end(), [](Real x) { return math::isnan(x); }))
      return refusal<Real, Real>(Status::invalid_argument);
    if (samples_.a == samples_.b) return {-infinity<Real>};
    LogScan<Real> scan(samples_);
    const auto divergence = scan.run();
    modes_.survey();
    if (request_.policy.explore) {
      scan.run_around(modes_.centre);
      modes_.survey();
    }
    Result<Real> result = modes_.matters(divergence.height)
                              ? refusal<Real, Real>(Status::divergent, divergence.where)
                              : integrate_until_no_mode_is_new();
    // Whatever has not been looked into may hold any mass.
    if (samples_.halted()) result.status = request_.budget.halt, result.error = infinity<Real>;
    result.evaluations = request_.budget.used;
    return result;
  }

 private:
  [[nodiscard]] Real tolerance() const { return math::max(request_.abs_tol, request_.rel_tol); }

  Result<Real> integrate_until_no_mode_is_new() {
    Result<Real> result{samples_.log_mass, infinity<Real>};
    // A run that repeats samples costs time but no calls, so the budget alone would not end this.
    constexpr int most_runs = 32;
    for (int run = 0; run < most_runs && !samples_.halted(); ++run) {
      const Result<Real> latest = integrate();
      if (samples_.halted() && !math::isfinite(latest.value)) return result;
      result = latest;
      if (!modes_.survey() && result.status != Status::stopped) return result;
    }
    return {result.value, infinity<Real>, 0, Status::round_off, result.where};
  }

  // Stops, with that status, at a sample that is far too high for the modes that are known.
  Result<Real> integrate() {
    const Budget& budget = request_.budget;
    const Real level = modes_.level();
    Budget own{budget.limit - budget.used};
    own.used = -static_cast<std::int64_t>(samples_.all.size());  // those are free
    auto scaled = [&](const Real* x, Real* y, int count) {
      for (int i = 0; i < count; ++i) {
        const std::size_t known = samples_.all.size();
        const LogSample<Real> seen = samples_.at_node(x[i]);
        y[i] = math::exp(seen.log_f - level);
        constexpr Real far_too_high = ln2<Real> * Limits<Real>::max_exponent / 8;
        if (samples_.all.size() > known && seen.height > samples_.log_mass + far_too_high)
          own.stop(Status::stopped);
      }
      if (budget.halted()) own.stop(budget.halt);
    };
    // The rounding of log f is a relative error of f, and the result is rounded as much.
    const Real rounding = 4 * epsilon<Real> * math::abs(level);
    Goal<Real> goal =
        request_.with_tolerances(0, math::min(math::max(tolerance(), 4 * rounding), Real(1)) / 2);
    goal.unit = modes_.unit;
    goal.hints = {modes_.hints.begin(), modes_.hints.size()};
    const auto as_logs = [&](Real value, Real error) {
      return (*request_.progress)(level + math::log(math::max(value, Real(0))),
                                  error < value ? error / value : infinity<Real>);
    };
    const Reporter<Real> reporter(as_logs);
    if (goal.progress != nullptr) goal.progress = &reporter;
    SmallVector<Real, 16> breaks;
    for (const Real x : request_.break_points) samples_.keep(breaks, x);
    modes_.add_breaks_to(breaks);
    samples_.reports = false;
    const Result<Real> plain =
        run_engine<Real, Real>({scaled, own}, samples_.a, samples_.b, {breaks.begin(), breaks.size()}, goal);
    samples_.reports = true;
    if (goal.ledger != nullptr && plain.value > 0) {
      for (auto& entry : goal.ledger->entries) entry.value /= plain.value, entry.error /= plain.value;
    }
    return in_log_space(plain, level, rounding);
  }

  [[nodiscard]] Result<Real> in_log_space(const Result<Real>& plain, Real level, Real rounding) const {
    Result<Real> result{level + math::log(math::max(plain.value, Real(0))), 0, 0, plain.status, plain.where};
    if (plain.error > 0)
      result.error =
          plain.error < plain.value ? rounding - math::log1p(-plain.error / plain.value) : infinity<Real>;
    if (math::isfinite(result.value)) {
      const Real of_a_jump = math::exp(modes_.mass_in_a_jump - result.value);
      result.error += of_a_jump;
      if (result.converged() && 2 * of_a_jump > math::max(tolerance(), 4 * rounding))
        result.status = Status::round_off, result.where = modes_.jump_at;
    }
    constexpr Real leeway = 4;  // a mode's mass is only known to a few e-folds
    if (result.value + rounding < samples_.log_mass - leeway) result.error = infinity<Real>;
    if (modes_.matters(modes_.unresolved_mass))
      result.error = infinity<Real>, result.where = modes_.unresolved_at;
    if (math::isinf(result.error) && (result.converged() || result.status == Status::only_zeros))
      result.status = Status::round_off;
    return result;
  }

  const Request<Real>& request_;
  LogSamples<Real> samples_;
  Modes<Real> modes_;
};

}  // namespace quadrec::detail
