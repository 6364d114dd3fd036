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

template <class Real, class Value>
class FourierTransform {
  using Answer = Outcome<Phasor<Value>, Real>;

 public:
  FourierTransform(const Sampler<Real, Value>& sampler, Harmonic harmonic, std::span<const Real> omegas,
                   const Request<Real>& request, std::span<Answer> results)
      : sampler_(sampler), harmonic_(harmonic), omegas_(omegas), request_(request), results_(results) {}

  /// A frequency that is not finite spoils its own result only.
  void run(Real a, Real b) {
    const auto nothing = filled_with<Value>(not_a_number<Real>);
    refuse_all(results_, Status::invalid_argument, Phasor<Value>{nothing, nothing});
    if (math::isnan(a) || math::isnan(b) || !valid(request_)) return;
    envelope_.limits = {{{math::min(a, b)}, {math::max(a, b)}}};
    const bool endless = math::isinf(a) || math::isinf(b);
    if (!shared_.make_room(omegas_.size()))
      return refuse_all(results_, Status::out_of_memory, Phasor<Value>{nothing, nothing});
    for (std::size_t i = 0; i < omegas_.size(); ++i) {
      if (!math::isfinite(omegas_[i])) continue;
      results_[i] = {};
      if (a == b || (omegas_[i] == 0 && harmonic_ == Harmonic::sine)) continue;
      if (endless && math::abs(omegas_[i]) < slowest) {
        results_[i].error = infinity<Real>;
      } else {
        *shared_.extend(1) = i;
      }
    }
    if (!shared_.empty()) weigh(endless);
    for (std::size_t i = 0; i < omegas_.size(); ++i) {
      Answer& result = results_[i];
      // Waves of f's own cannot be interpolated to infinity. Those of the product can be summed.
      if (endless && math::isinf(result.error) && (result.converged() || result.status == Status::round_off))
        integrate_product(omegas_[i], result);
      if (b < a) result.value = rotated(Phasor<Real>{-1, 0}, result.value);
    }
    for (Answer& result : results_) result.evaluations = request_.budget.used;
  }

  // As a family of kernels.
  [[nodiscard]] std::size_t count() const { return shared_.size(); }
  [[nodiscard]] Real size(std::size_t i) const {
    return size_of<Real>(results_[shared_[i]].value, harmonic_);
  }
  [[nodiscard]] Real first() const {
    const Phasor<Value>& z = results_[shared_[0]].value;
    return first_part(harmonic_ == Harmonic::sine ? z.sine : z.cosine);
  }
  void clear(std::size_t i) { results_[shared_[i]].value = {}; }

  [[nodiscard]] KernelScale<Real> kernel_scale() const {
    KernelScale<Real> kernel_scale{.constant = false};
    for (std::size_t i = 0; i < count(); ++i) {
      kernel_scale.shortest = math::min(kernel_scale.shortest, 2 / speed(i));
      kernel_scale.longest = math::max(kernel_scale.longest, 1 / speed(i));
    }
    return kernel_scale;
  }

  [[nodiscard]] Real gain(std::size_t i, const Extent<Real>& cell) const {
    const Real furthest =
        math::max(math::abs(cell.low.beyond(Real(0))), math::abs(cell.high.beyond(Real(0))));
    return math::min(damping(cell, speed(i)), harmonic_ == Harmonic::sine ? speed(i) * furthest : 1);
  }

  void add(std::size_t i, const Cell<Real, Value>& cell) {
    Phasor<Value> part = against_waves(cell, speed(i));
    if (omegas_[shared_[i]] < 0) part.sine = Real(-1) * part.sine;
    results_[shared_[i]].value += part;
  }

 private:
  /// The cells of an infinite panel could not reach the waves of a lower frequency.
  static constexpr Real slowest =
      static_cast<Real>(halvings<Real>((Limits<Real>::max_exponent >> 1) - digits<Real> - 4));

  [[nodiscard]] Real speed(std::size_t i) const { return math::abs(omegas_[shared_[i]]); }

  void weigh(bool endless) {
    SmallVector<Real, 16> breaks;
    if (!breaks.make_room(request_.break_points.size() + 1)) request_.budget.stop(Status::out_of_memory);
    for (std::size_t i = 0; i < request_.break_points.size() && !sampler_.halted(); ++i)
      *breaks.extend(1) = request_.break_points[i];
    const Real low = envelope_.limits[0].x;
    const Real high = envelope_.limits[1].x;
    if (endless) {
      const Real limit = math::isinf(low) ? high : low;
      const bool two_sided = low < 0 && 0 < high;
      if (two_sided && !sampler_.halted()) *breaks.extend(1) = 0;
      envelope_.origin = two_sided ? 0 : limit;
      envelope_.unit = math::max(least_unit(envelope_.origin), Real(1));
      envelope_.growth = 1;
    }
    if (harmonic_ == Harmonic::sine && (low == 0 || high == 0) && request_.break_points.empty())
      allow_for_a_pole(low == 0 ? 0 : 1);

    // The engine's first samples may be known already. The budget is kept by the inner sampler.
    Budget unlimited{std::numeric_limits<std::int64_t>::max()};
    auto batch = [&](const Real* x, Value* y, int count) {
      for (int i = 0, from = 0; i <= count; ++i) {
        if (i < count && x[i] != early_x_[0] && x[i] != early_x_[1]) continue;
        if (i > from) sampler_(x + from, y + from, i - from);
        if (i < count) y[i] = early_f_[x[i] == early_x_[0] ? 0 : 1];
        from = i + 1;
      }
      for (int i = 0; i < count && !envelope_.is_one(); ++i) y[i] = (1 / envelope_.at({x[i]})) * y[i];
      if (sampler_.halted()) unlimited.stop(request_.budget.halt);
    };
    if (calls_to_resolve<Real>(std::array{low, high}, request_.resolution) >
        static_cast<Real>(request_.budget.limit))
      unlimited.stop(Status::budget_spent);
    Weighing<Real, Value, FourierTransform> weighing(*this, envelope_, request_);
    const bool as_it_is = envelope_.is_one() && math::isnan(early_x_[0]) && !unlimited.halted();
    weighing.run(as_it_is ? sampler_ : Sampler<Real, Value>(batch, unlimited),
                 {breaks.begin(), breaks.size()});
    for (std::size_t i = 0; i < count(); ++i)
      results_[shared_[i]] = weighing.result(i, results_[shared_[i]].value);
  }

  // A sine from zero lets f grow there almost as 1 / x^2. Two of the first panel's nodes tell whether it
  // does.
  void allow_for_a_pole(int side) {
    constexpr Real strong = Real(-0.9);  // a weaker power can be integrated as it is
    const Real other = envelope_.limits[1 - side].x;
    const Map<Real> map = math::isinf(other) ? Map<Real>(0, other, 0, math::copysign(Real(1), other))
                                             : Map<Real>(envelope_.limits[0].x, envelope_.limits[1].x, 0);
    const bool from_near = side == 0 || math::isinf(other);
    const std::array<Real, 2> x{map.node(0, from_near ? 0 : points_at(0) - 1),
                                map.node(0, from_near ? 1 : points_at(0) - 2)};
    if (!strictly_between(x[0], Real(0), x[1]) || !strictly_between(x[1], Real(0), other)) return;
    early_x_ = x;
    sampler_(early_x_.data(), early_f_.data(), 2);
    const Real power = power_between(norm(early_f_[1]), norm(early_f_[0]), x[1], x[0]);
    constexpr Real steepest = -3;  // a steeper fall is that of a narrow, smooth f
    if (!(power < strong && power > steepest)) return;
    envelope_.limits[side].power = -1;
    envelope_.growth *= 2;
  }

  void integrate_product(Real omega, Answer& result) {
    result = {};
    const bool both = harmonic_ != Harmonic::cosine && harmonic_ != Harmonic::sine && omega != 0;
    for (const bool sine : {false, true}) {
      if (!both && sine != (harmonic_ == Harmonic::sine)) continue;
      auto batch = [&](const Real* x, Value* y, int count) {
        sampler_(x, y, count);
        for (int i = 0; i < count; ++i) {
          const Phasor<Real> turn = phase_at(omega, Place<Real>{x[i]});
          y[i] = (sine ? turn.sine : turn.cosine) * y[i];
        }
        if (sampler_.halted()) own_budget_.stop(request_.budget.halt);
      };
      Goal<Real> goal = request_;
      if (both) {
        constexpr Real share = Real(0.25);  // of the tolerance, for each part
        goal.abs_tol = share * math::max(goal.abs_tol, goal.rel_tol * norm(result.value.cosine));
        goal.rel_tol *= share;
      }
      own_budget_ = {std::numeric_limits<std::int64_t>::max()};
      const auto part = run_engine(Sampler<Real, Value>(batch, own_budget_), envelope_.limits[0].x,
                                   envelope_.limits[1].x, request_.break_points, goal);
      (sine ? result.value.sine : result.value.cosine) = part.value;
      result.error += part.error;
      result.l1_norm += part.l1_norm;
      if (part.converged()) continue;
      result.status = part.status;
      result.where = part.where;
    }
    if (!both || !(result.converged() || result.status == Status::round_off)) return;
    const bool met = result.error <=
                     math::max(request_.abs_tol, request_.rel_tol * size_of<Real>(result.value, harmonic_));
    result.status = met ? Status::converged : Status::round_off;
  }

  const Sampler<Real, Value>& sampler_;
  Harmonic harmonic_;
  std::span<const Real> omegas_;
  const Request<Real>& request_;
  std::span<Answer> results_;
  Envelope<Real> envelope_{};
  SmallVector<std::size_t, 4> shared_;  ///< the frequencies that one mesh serves
  std::array<Real, 2> early_x_{not_a_number<Real>, not_a_number<Real>};
  std::array<Value, 2> early_f_{};
  Budget own_budget_{0};
};

template <class Real, class Value>
void fourier_transforms(const Sampler<Real, Value>& sampler, Harmonic harmonic, std::span<const Real> omegas,
                        Real a, Real b, const Request<Real>& request,
                        std::span<Outcome<Phasor<Value>, Real>> results) {
  FourierTransform<Real, Value>(sampler, harmonic, omegas, request, results).run(a, b);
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
