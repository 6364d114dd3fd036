// The integrals of f against cosines, sines or both, at any number of frequencies.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <span>

#include "quadrec/detail/weights/waves_kernel.hpp"
#include "quadrec/detail/weights/weighing.hpp"
#include "quadrec/weights.hpp"

namespace quadrec::detail {

/// Which part of the transform the tolerance is for.
enum class Harmonic { cosine, sine, both, both_of_complex_f };

template <class Weight>
concept Wave = std::same_as<Weight, Cosine> || std::same_as<Weight, Sine> || std::same_as<Weight, Fourier>;

/// For a real f.
template <Wave Weight>
inline constexpr Harmonic harmonic_of = std::same_as<Weight, Cosine> ? Harmonic::cosine
                                        : std::same_as<Weight, Sine> ? Harmonic::sine
                                                                     : Harmonic::both;

template <class Real, class Value>
Real size_of(Phasor<Value> z, Harmonic harmonic) {
  if (harmonic == Harmonic::cosine) return norm(z.cosine);
  if (harmonic == Harmonic::sine) return norm(z.sine);
  if (harmonic == Harmonic::both) return math::hypot(norm(z.cosine), norm(z.sine));
  const auto cosine = parts_of(z.cosine);
  const auto sine = parts_of(z.sine);
  Real size = 0;
  for (std::size_t i = 0; i + 1 < cosine.size(); i += 2)
    size = math::hypot(size, cosine[i] - sine[i + 1], cosine[i + 1] + sine[i]);
  return size;
}

/// The waves that one mesh serves, as a family of kernels.
template <class Real, class Value>
struct WaveKernels {
  using Sum = Phasor<Value>;

  Harmonic harmonic;
  std::span<const Real> omegas;
  std::span<const std::size_t> chosen;

  [[nodiscard]] Real size(const Sum& sum) const { return size_of<Real>(sum, harmonic); }
  [[nodiscard]] Real number(const Sum& sum) const {
    return harmonic == Harmonic::cosine ? as_one_number(sum.cosine)
           : harmonic == Harmonic::sine ? as_one_number(sum.sine)
                                        : size(sum);
  }
  [[nodiscard]] std::size_t count() const { return chosen.size(); }
  [[nodiscard]] Real speed(std::size_t i) const { return math::abs(omegas[chosen[i]]); }

  [[nodiscard]] KernelScale<Real> kernel_scale() const {
    KernelScale<Real> scale{.constant = false};
    for (std::size_t i = 0; i < count(); ++i) {
      scale.shortest = math::min(scale.shortest, 2 / speed(i));
      scale.longest = math::max(scale.longest, 1 / speed(i));
    }
    return scale;
  }

  [[nodiscard]] auto gains(const Extent<Real>& cell) const {
    const Real furthest =
        math::max(math::abs(cell.low.beyond(Real(0))), math::abs(cell.high.beyond(Real(0))));
    return [this, &cell, furthest](std::size_t i) {
      return math::min(damping(cell, speed(i)), harmonic == Harmonic::sine ? speed(i) * furthest : 1);
    };
  }

  template <class Add>
  void apply(const Cell<Real, Value>& cell, std::size_t members, Add add) const {
    for (std::size_t i = 0; i < members; ++i) {
      Sum part = against_waves(cell, speed(i));
      if (omegas[chosen[i]] < 0) part.sine = Real(-1) * part.sine;
      add(i, part);
    }
  }
};

/// From a lower limit to a higher one.
template <class Real, class Value>
class FourierTransform {
  using Answer = Outcome<Phasor<Value>, Real>;

 public:
  FourierTransform(const Sampler<Real, Value>& sampler, Harmonic harmonic, Real low, Real high,
                   const Request<Real>& request)
      : sampler_(sampler), harmonic_(harmonic), low_(low), high_(high), request_(request) {}

  /// A frequency that is not finite keeps the result that it has.
  void run(std::span<const Real> omegas, std::span<Answer> results) {
    SmallVector<std::size_t, 4> shared;
    Retries<Real> retries;
    for (std::size_t i = 0; i < omegas.size(); ++i) {
      if (!math::isfinite(omegas[i])) continue;
      results[i] = {};
      if (!has_a_number_between(low_, high_) || (omegas[i] == 0 && harmonic_ == Harmonic::sine)) continue;
      results[i].error = infinity<Real>;
      results[i].status = Status::out_of_memory;
      if (is_endless() && math::abs(omegas[i]) < slowest) {
        retries.add(i, 0, true, request_.budget);
      } else if (!shared.push(i)) {
        request_.budget.stop(Status::out_of_memory);
      }
    }
    const WaveKernels<Real, Value> kernels{harmonic_, omegas, {shared.begin(), shared.size()}};
    if (!shared.empty()) weigh(kernels, results, retries);
    const auto attempt = [&](std::size_t i, bool as_product, const Request<Real>& own) {
      if (as_product) return integrate_as_product(omegas[i], own);
      Answer alone;
      FourierTransform(sampler_, harmonic_, low_, high_, own).run({&omegas[i], 1}, {&alone, 1});
      return alone;
    };
    retries.run(request_, results, attempt, [&](const Phasor<Value>& sum) { return kernels.size(sum); });
  }

 private:
  /// The cells of an infinite panel could not reach the waves of a lower frequency.
  static constexpr Real slowest =
      static_cast<Real>(halvings<Real>((Limits<Real>::max_exponent >> 1) - digits<Real> - 4));

  [[nodiscard]] bool is_endless() const { return math::isinf(low_) || math::isinf(high_); }

  void weigh(const WaveKernels<Real, Value>& kernels, std::span<Answer> results, Retries<Real>& retries) {
    Envelope<Real> envelope{{{{low_}, {high_}}}};
    if (is_endless()) {
      envelope.origin = low_ < 0 && 0 < high_ ? 0 : math::isinf(low_) ? high_ : low_;
      envelope.unit = unit_for_waves(kernels.kernel_scale().longest, envelope.origin);
      envelope.growth = 1;
    }
    const bool sine_from_zero = harmonic_ == Harmonic::sine && (low_ == 0 || high_ == 0);
    bool with_a_pole = sine_from_zero && request_.break_points.empty() && shows_a_pole(envelope.unit);
    const auto product = [&](std::size_t i, const Request<Real>& own) {
      return integrate_as_product(kernels.omegas[kernels.chosen[i]], own);
    };
    for (;; with_a_pole = true) {
      if (with_a_pole) envelope.limits[low_ == 0 ? 0 : 1].power = -1, envelope.growth *= 2;
      Weighing<Real, Value, WaveKernels<Real, Value>> weighing(kernels, envelope, request_, product);
      sample_over(envelope, [&](const Sampler<Real, Value>& divided) {
        weighing.run(divided, {&envelope.origin, is_endless() ? 1U : 0U});
      });
      const Answer first = weighing.result(0);
      if (sine_from_zero && !with_a_pole && first.status == Status::divergent && first.where == 0) continue;
      for (std::size_t i = 0; i < kernels.count(); ++i) {
        results[kernels.chosen[i]] = weighing.result(i);
        weighing.list_if_it_may_gain(i, kernels.chosen[i], retries);
      }
      return;
    }
  }

  // Runs `compute(sampler)` on f over the envelope. The engine's first samples may be known already, so the
  // budget is kept by the inner sampler.
  template <class Compute>
  void sample_over(const Envelope<Real>& envelope, Compute compute) {
    if (envelope.is_one() && math::isnan(early_x_[0])) return compute(sampler_);
    Budget unlimited{std::numeric_limits<std::int64_t>::max()};
    auto batch = [&](const Real* x, Value* y, int count) {
      for (int i = 0, from = 0; i <= count; ++i) {
        if (i < count && x[i] != early_x_[0] && x[i] != early_x_[1]) continue;
        if (i > from) sampler_(x + from, y + from, i - from);
        if (i < count) y[i] = early_f_[x[i] == early_x_[0] ? 0 : 1];
        from = i + 1;
      }
      for (int i = 0; i < count && !envelope.is_one(); ++i) y[i] = (1 / envelope.at({x[i]})) * y[i];
      if (sampler_.halted()) unlimited.stop(request_.budget.halt);
    };
    if (calls_to_resolve<Real>(std::array{low_, high_}, request_.resolution) >
        static_cast<Real>(request_.budget.limit))
      unlimited.stop(Status::budget_spent);
    compute(Sampler<Real, Value>(batch, unlimited));
  }

  // A sine from zero lets f grow there almost as 1 / x^2. Two of the first panel's nodes mostly tell whether
  // it does, which spares a run that ends in divergence.
  bool shows_a_pole(Real unit) {
    constexpr Real strong = Real(-0.9);  // a weaker power can be integrated as it is
    const Real other = low_ == 0 ? high_ : low_;
    const Map<Real> map = math::isinf(other)
                              ? Map<Real>(0, other, 0, math::copysign(math::min(unit, Real(1)), other))
                              : Map<Real>(low_, high_, 0);
    const bool from_near = low_ == 0 || math::isinf(other);
    const std::array<Real, 2> x{map.node(0, from_near ? 0 : points_at(0) - 1),
                                map.node(0, from_near ? 1 : points_at(0) - 2)};
    if (!strictly_between(x[0], Real(0), x[1]) || !strictly_between(x[1], Real(0), other)) return false;
    early_x_ = x;
    sampler_(early_x_.data(), early_f_.data(), 2);
    const Real power = power_between(norm(early_f_[1]), norm(early_f_[0]), x[1], x[0]);
    constexpr Real steepest = -3;  // a steeper fall is that of a narrow, smooth f
    return power < strong && power > steepest;
  }

  [[nodiscard]] Answer integrate_as_product(Real omega, const Request<Real>& request) const {
    Answer result;
    const bool both = harmonic_ != Harmonic::cosine && harmonic_ != Harmonic::sine && omega != 0;
    for (const bool sine : {false, true}) {
      if (!both && sine != (harmonic_ == Harmonic::sine)) continue;
      const auto wave = [=](Real x) {
        const Phasor<Real> turn = phase_at(omega, Place<Real>{x});
        return sine ? turn.sine : turn.cosine;
      };
      constexpr Real share = Real(0.25);  // of the tolerance, for each of two parts
      const Real size = norm(result.value.cosine);
      const auto part = integrate_product(
          sampler_, wave, 1 / math::abs(omega), low_, high_,
          both ? request.with_tolerances(share * request.tolerance(size), share * request.rel_tol) : request);
      (sine ? result.value.sine : result.value.cosine) = part.value;
      result.error += part.error;
      result.l1_norm += part.l1_norm;
      // A part that cannot go on says more than one that is only short of digits.
      if (part.converged() || !(result.converged() || result.status == Status::round_off)) continue;
      result.status = part.status;
      result.where = part.where;
    }
    if (!both || !(result.converged() || result.status == Status::round_off)) return result;
    const bool met = request.is_met(size_of<Real>(result.value, harmonic_), result.error, result.l1_norm);
    result.status = met ? Status::converged : Status::round_off;
    if (met) result.where = not_a_number<Real>;
    return result;
  }

  const Sampler<Real, Value>& sampler_;
  Harmonic harmonic_;
  Real low_, high_;
  const Request<Real>& request_;
  std::array<Real, 2> early_x_{not_a_number<Real>, not_a_number<Real>};
  std::array<Value, 2> early_f_{};
};

/// A frequency that is not finite spoils its own result only.
template <class Real, class Value>
void fourier_transforms(const Sampler<Real, Value>& sampler, Harmonic harmonic, std::span<const Real> omegas,
                        Real a, Real b, const Request<Real>& request,
                        std::span<Outcome<Phasor<Value>, Real>> results) {
  const auto nothing = filled_with<Value>(not_a_number<Real>);
  refuse_all(results, Status::invalid_argument, Phasor<Value>{nothing, nothing});
  if (math::isnan(a) || math::isnan(b) || !valid(request)) return;
  const bool is_a_norm = !Floating<Value> || (harmonic != Harmonic::cosine && harmonic != Harmonic::sine);
  with_progress_scaled(request, is_a_norm, Real(b < a ? -1 : 1), Real(0), [&](const Request<Real>& own) {
    FourierTransform<Real, Value>(sampler, harmonic, math::min(a, b), math::max(a, b), own)
        .run(omegas, results);
  });
  for (auto& result : results) {
    if (b < a) result.value = Phasor<Value>{} - result.value;
    result.evaluations = request.budget.used;
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define QUADREC_WAVES(Real)                                                                                 \
  template void fourier_transforms<Real, Real>(const Sampler<Real, Real>&, Harmonic, std::span<const Real>, \
                                               Real, Real, const Request<Real>&,                            \
                                               std::span<Outcome<Phasor<Real>, Real>>)
// NOLINTEND(bugprone-macro-parentheses)

#ifdef QUADREC_COMPILED
extern QUADREC_WAVES(double);
#endif

}  // namespace quadrec::detail
