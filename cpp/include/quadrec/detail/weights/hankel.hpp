// The integrals of f against any number of Bessel functions.
#pragma once

#include <algorithm>
#include <concepts>
#include <span>

#include "quadrec/detail/weights/bessel_kernel.hpp"
#include "quadrec/detail/weights/weighing.hpp"
#include "quadrec/weights.hpp"

namespace quadrec::detail {

template <class Weight>
concept BesselWeight = std::same_as<Weight, BesselJ> || std::same_as<Weight, SphericalBessel>;

/// The cost of one value of J grows with its order.
inline constexpr double highest_bessel_order = 10'000;

template <class Real, class Value>
class HankelTransform {
  using Answer = Outcome<Value, Real>;

 public:
  /// The orders of spherical functions are whole numbers.
  HankelTransform(const Sampler<Real, Value>& sampler, bool spherical, const Request<Real>& request,
                  std::span<Answer> results)
      : sampler_(sampler), spherical_(spherical), request_(request), results_(results) {}

  /// `weight(i)` gives a BesselJ. One that is ill-formed spoils its own result only.
  template <class Weights>
  void run(Weights weight, Real a, Real b) {
    const bool has_room = shared_.make_room(results_.size());
    refuse_all(results_, has_room ? Status::invalid_argument : Status::out_of_memory,
               filled_with<Value>(not_a_number<Real>));
    if (math::isnan(a) || math::isnan(b) || !valid(request_) || !has_room) return;
    envelope_.limits = {{{math::min(a, b)}, {math::max(a, b)}}};
    const bool endless = math::isinf(a) || math::isinf(b);
    for (std::size_t i = 0; i < results_.size(); ++i) {
      const BesselJ given = weight(i);
      if (!is_sound(given)) continue;
      results_[i] = {};
      if (a == b || (given.k == 0 && given.nu > 0)) continue;
      const BesselKernel<Real> kernel(static_cast<Real>(given.nu), static_cast<Real>(given.k), spherical_);
      if (given.k == 0 || (endless && !(kernel.longest() < math::sqrt(math::sqrt(largest<Real>))))) {
        integrate_product(kernel, results_[i]);
      } else {
        new (shared_.extend(1)) Entry{kernel, static_cast<Real>(given.nu), &results_[i]};
      }
    }
    if (!shared_.empty()) weigh_all(endless);
    for (Answer& result : results_) {
      if (b < a) result.value = Value{} - result.value;
      result.evaluations = request_.budget.used;
    }
  }

  // As a family of kernels.

  [[nodiscard]] std::size_t count() const { return shared_.size(); }
  [[nodiscard]] Real size(std::size_t i) const { return norm(shared_[i].result->value); }
  [[nodiscard]] Real first() const { return first_part(shared_[0].result->value); }
  void clear(std::size_t i) { shared_[i].result->value = {}; }
  [[nodiscard]] Real gain(std::size_t i, const Extent<Real>& cell) const {
    return shared_[i].kernel.gain(cell, divisor_);
  }
  void add(std::size_t i, const Cell<Real, Value>& cell) {
    shared_[i].result->value += shared_[i].kernel.against(cell, divisor_);
  }

  [[nodiscard]] KernelScale<Real> kernel_scale() const {
    KernelScale<Real> scale{.shortest = divisor_.growth > 0 ? Real(0.25) : infinity<Real>,
                            .constant = false,
                            .rough_at_zero = divisor_.lift > 0};
    for (const Entry& entry : shared_) {
      scale.shortest = math::min(scale.shortest, entry.kernel.shortest());
      scale.longest = math::max(scale.longest, entry.kernel.longest());
      scale.rough_at_zero = scale.rough_at_zero || entry.order > 0;
    }
    return scale;
  }

 private:
  struct Entry {
    BesselKernel<Real> kernel;
    Real order;
    Answer* result;
  };

  [[nodiscard]] bool is_sound(const BesselJ& weight) const {
    const bool negative =
        (weight.k > 0 && envelope_.limits[0].x < 0) || (weight.k < 0 && envelope_.limits[1].x > 0);
    return weight.nu >= 0 && weight.nu <= highest_bessel_order &&
           math::isfinite(static_cast<Real>(weight.k)) &&
           (weight.nu == math::floor(weight.nu) || !(negative || spherical_));
  }

  void weigh_all(bool endless) {
    const Real low = envelope_.limits[0].x;
    const Real high = envelope_.limits[1].x;
    if (endless) divisor_ = {math::clamp(Real(0), low, high), spherical_ ? 2 : Real(1.5)};
    weigh();
    constexpr Real strongest_pole = 8;  // f would soon overflow on the way to a stronger one
    const Answer& outcome = *shared_[0].result;
    if (!outcome.converged() && outcome.where == 0 && !sampler_.halted()) {
      // The weights of order zero keep their verdict.
      const auto* kept =
          std::remove_if(shared_.begin(), shared_.end(), [](const Entry& entry) { return entry.order == 0; });
      shared_.truncate(static_cast<std::size_t>(kept - shared_.begin()));
      divisor_.lift = strongest_pole;
      for (const Entry& entry : shared_) divisor_.lift = math::min(divisor_.lift, entry.order);
      if (!shared_.empty()) weigh();
    }
    // Waves of f's own cannot be interpolated to infinity. Those of the product can be summed.
    for (const Entry& entry : shared_) {
      const Answer& result = *entry.result;
      if (endless && math::isinf(result.error) && (result.converged() || result.status == Status::round_off))
        integrate_product(entry.kernel, *entry.result);
    }
  }

  // Runs `compute(sampler)` on f times a factor. The budget is kept by the inner sampler.
  template <class Factor, class Compute>
  void with_factor(Factor factor, Compute compute) {
    Budget own{request_.budget.limit - request_.budget.used};
    auto batch = [&](const Real* x, Value* y, int count) {
      sampler_(x, y, count);
      for (int i = 0; i < count; ++i) y[i] = factor(x[i]) * y[i];
      if (sampler_.halted()) own.stop(request_.budget.halt);
    };
    compute(Sampler<Real, Value>(batch, own));
  }

  void weigh() {
    SmallVector<Real, 16> breaks;
    bool has_room = divisor_.growth + divisor_.lift == 0 || breaks.push(0);
    for (const Real x : request_.break_points) has_room = has_room && breaks.push(x);
    if (!has_room) request_.budget.stop(Status::out_of_memory);
    Weighing<Real, Value, HankelTransform> weighing(*this, envelope_, request_);
    with_factor([this](Real x) { return 1 / divisor_(x); },
                [&](const Sampler<Real, Value>& divided) {
                  weighing.run(divided, {breaks.begin(), breaks.size()});
                });
    for (std::size_t i = 0; i < count(); ++i)
      *shared_[i].result = weighing.result(i, shared_[i].result->value);
  }

  void integrate_product(const BesselKernel<Real>& kernel, Answer& result) {
    with_factor(kernel, [&](const Sampler<Real, Value>& product) {
      result =
          run_engine(product, envelope_.limits[0].x, envelope_.limits[1].x, request_.break_points, request_);
    });
  }

  const Sampler<Real, Value>& sampler_;
  bool spherical_;
  const Request<Real>& request_;
  std::span<Answer> results_;
  Envelope<Real> envelope_{};
  BesselDivisor<Real> divisor_;
  SmallVector<Entry, 4> shared_;  ///< the weights that one mesh serves
};

}  // namespace quadrec::detail
