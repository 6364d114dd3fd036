// The logarithm of an integral over a box, from that of its integrand. Unlike f, log f shows the way to a
// mode from anywhere. So scouting climbs log f itself, and the methods then get f scaled to its heaviest
// mode.
#pragma once

#include "quadrec/detail/cubature/box.hpp"
#include "quadrec/detail/maps/log_integral.hpp"

namespace quadrec::detail {

template <class Real>
class LogBox {
 public:
  /// The field gives log f, and its limits are ignored.
  LogBox(const Field<Real>& log_f, std::span<const Real> low, std::span<const Real> high,
         const Request<Real>& request)
      : log_f_(log_f), low_(low), high_(high), request_(request) {}

  QUADREC_COLD Result<Real> run() {
    if (high_.size() != low_.size()) return refusal<Real, Real>(Status::length_mismatch);
    if (low_.size() > most_dimensions) return refusal<Real, Real>(Status::too_many_dimensions);
    if (!valid(request_) ||
        !std::equal(low_.begin(), low_.end(), high_.begin(), [](Real a, Real b) { return a <= b; }))
      return refusal<Real, Real>(Status::invalid_argument);
    if (low_.size() == 1) {
      auto line = [this](const Real* x, Real* y, int count) {
        log_f_.f(x, y, static_cast<std::size_t>(count));
      };
      const Sampler<Real, Real> sampler(line, request_.budget);
      return LogIntegral<Real>(sampler, low_[0], high_[0], request_).run();
    }
    // A method may come upon a far higher mode. If that goes on happening, f has no bound.
    constexpr int most_attempts = 4;
    Result<Real> result = integrate();
    for (int attempt = 1; is_surprised_ && !request_.budget.halted(); ++attempt) {
      logarithm_.start = &surprise_;
      result = attempt < most_attempts ? integrate() : refusal<Real, Real>(Status::divergent, surprise_[0]);
      is_surprised_ = is_surprised_ && attempt < most_attempts;
    }
    if (request_.budget.halted()) result.status = request_.budget.halt;
    result.evaluations = request_.budget.used;
    return result;
  }

 private:
  /// How far log f may rise above the offset, with room left for the sums.
  static constexpr Real headroom = ln2<Real> * Limits<Real>::max_exponent * 3 / 4;

  Result<Real> integrate() {
    Budget& budget = request_.budget;
    Budget own{budget.limit - budget.used};
    is_surprised_ = false;
    const auto scaled = [&](const Real* x, Real* y, std::size_t count) {
      budget.used += static_cast<std::int64_t>(count);
      log_f_.f(x, y, count);
      for (std::size_t i = 0; i < count && !logarithm_.is_raw; ++i)
        y[i] = exponential(x + i * low_.size(), y[i]);
      if (budget.halted() || is_surprised_) own.stop(Status::stopped);
    };
    Request<Real> request = request_.for_a_part(own);
    // As the value may be too low by that share, the error of the logarithm is a little larger.
    const Real tolerance = math::max(request_.abs_tol, request_.rel_tol);
    request.abs_tol = 0;
    request.rel_tol = tolerance < 1 ? tolerance / (1 + tolerance) : Real(0.5);
    const auto as_logs = [&](Real value, Real error) {
      const Result<Real> so_far = logarithm_of({value, error});
      if (!(*request_.progress)(so_far.value, so_far.error)) own.stop(Status::stopped);
      return !own.halted();
    };
    const Reporter<Real> reporter(as_logs);
    if (request_.progress != nullptr) request.progress = &reporter;

    Real value = 0;
    Result<Real> plain = integrate_box<Real>({low_.size(), 1, scaled, {}, log_f_.batched, true, &logarithm_},
                                             low_, high_, request, {{&value, 1}}, Advice::none);
    plain.value = value;
    Result<Real> result = logarithm_of(plain);
    if (result.status == Status::non_finite) result.value = not_a_number<Real>;
    // Some sample was finite, so the methods have only lost the mass.
    if (result.status == Status::only_zeros && !math::isnan(logarithm_.offset))
      result.status = Status::budget_spent, result.error = infinity<Real>;
    if (is_surprised_) result.error = infinity<Real>;
    if (math::isinf(result.error) && result.converged()) result.status = Status::round_off;
    return result;
  }

  // The logarithm of the share of the box that lies between x and the nearest limits. An integrable
  // singularity at a limit is high, but has no room for mass.
  [[nodiscard]] Real log_room_at(const Real* x) const {
    Real sum = 0;
    for (std::size_t k = 0; k < low_.size(); ++k) {
      const Real width = high_[k] - low_[k], distance = math::min(x[k] - low_[k], high_[k] - x[k]);
      sum += math::log(math::min(math::isfinite(width) ? distance / width : distance, Real(1)));
    }
    return sum;
  }

  Real exponential(const Real* x, Real log_f) {
    if (log_f == -infinity<Real>) return 0;
    if (!math::isfinite(log_f)) return log_f;
    if (math::isnan(logarithm_.offset)) logarithm_.offset = log_f;
    if (log_f - logarithm_.offset > headroom && log_f + log_room_at(x) - logarithm_.offset > headroom / 2) {
      std::copy_n(x, low_.size(), surprise_.begin());
      logarithm_.offset = log_f;
      is_surprised_ = true;
    }
    return math::exp(log_f - logarithm_.offset);
  }

  [[nodiscard]] Result<Real> logarithm_of(const Result<Real>& plain) const {
    const Real offset = math::isnan(logarithm_.offset) ? 0 : logarithm_.offset;
    Result<Real> result = plain;
    result.value = offset + (static_cast<Real>(logarithm_.octaves) * ln2<Real> +
                             math::log(math::max(plain.value, Real(0))));
    if (plain.error > 0 || plain.status == Status::budget_spent)
      result.error = plain.error < plain.value
                         ? logarithm_.rounding() + epsilon<Real> * math::abs(result.value) -
                               math::log1p(-plain.error / plain.value)
                         : infinity<Real>;
    return result;
  }

  const Field<Real>& log_f_;
  std::span<const Real> low_, high_;
  const Request<Real>& request_;
  Logarithm<Real> logarithm_;
  Point<Real> surprise_{};
  bool is_surprised_ = false;
};

}  // namespace quadrec::detail
