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

/// The cost of the cells before the waves settle grows with the order.
inline constexpr double highest_bessel_order = 10'000;

/// The Bessel functions that one mesh serves, as a family of kernels.
template <class Real, class Value>
struct BesselKernels {
  using Sum = Value;

  struct Member {
    BesselKernel<Real> kernel;
    std::size_t index;  ///< in the caller's array
  };

  bool spherical;
  SmallVector<Member, 4> members{};
  BesselDivisor<Real> divisor{};

  static Real size(const Sum& sum) { return norm(sum); }
  static Real number(const Sum& sum) { return as_one_number(sum); }
  [[nodiscard]] std::size_t count() const { return members.size(); }

  [[nodiscard]] KernelScale<Real> kernel_scale() const {
    KernelScale<Real> scale{.shortest = divisor.growth > 0 ? divisor.unit / 4 : infinity<Real>,
                            .constant = false};
    for (const Member& member : members) {
      scale.shortest = math::min(scale.shortest, 2 / member.kernel.speed());
      scale.longest = math::max(scale.longest, member.kernel.longest());
      scale.order_at_zero = math::max(scale.order_at_zero, member.kernel.order());
    }
    return scale;
  }

  [[nodiscard]] auto gains(const Extent<Real>& cell) const {
    return [this, extent = BesselExtent<Real>(cell, divisor)](std::size_t i) {
      return members[i].kernel.gain(extent, divisor);
    };
  }

  template <class Add>
  void apply(const Cell<Real, Value>& cell, std::size_t wanted, Add add) const {
    for (std::size_t i = 0; i < wanted && cell.kind == CellKind::point; ++i)
      add(i, members[i].kernel.against(cell, divisor));
    if (cell.kind == CellKind::point) return;
    const auto apply_between = [&](Real from, Real to) {
      const BesselStretch<Real, Value> stretch(cell, from, to, divisor);
      BesselPowers<Real, Value> powers(stretch, spherical);
      for (std::size_t i = 0; i < wanted; ++i) add(i, members[i].kernel.against(stretch, powers));
    };
    // Each side of zero is taken from there outwards.
    const Place<Real> origin = nearest_to_zero(cell);
    for (const Real end : {cell.low.beyond(origin), cell.high.beyond(origin)}) {
      for (Real from = 0; from != end;) {
        const Real step = cell.kind == CellKind::series
                              ? longest_step(origin.beyond(Real(0)) + from, math::abs(end))
                              : infinity<Real>;
        const Real to = math::abs(end - from) <= step ? end : from + math::copysign(step, end - from);
        apply_between(from, to);
        from = to;
      }
    }
  }

 private:
  // From x outwards, over which one rule follows the divisor and the powers of x in each kernel.
  [[nodiscard]] Real longest_step(Real x, Real width) const {
    constexpr Real reach = Real(1.001) * reach_of_a_rule<Real>;  // leaves no crumb of a cell of that reach
    const Real for_divisor =
        divisor.growth > 0 ? reach * (divisor.unit + math::abs(x - divisor.origin)) : infinity<Real>;
    const Real for_powers = reach * math::abs(x);
    if (for_powers >= math::min(width, for_divisor)) return for_divisor;
    Real first = math::min(width, for_divisor);
    Real weakest = infinity<Real>;  // of the powers at zero that are not smooth
    for (const Member& member : members) {
      const Real order = member.kernel.order();
      first = math::min(first, 2 / member.kernel.speed());
      if (order != math::floor(order) || divisor.lift > 0) weakest = math::min(weakest, order - divisor.lift);
    }
    return math::max(for_powers, first * math::pow(epsilon<Real>, 1 / (1 + weakest)), smallest<Real>);
  }
};

/// From a lower limit to a higher one.
template <class Real, class Value>
class HankelTransform {
  using Answer = Outcome<Value, Real>;
  using Kernels = BesselKernels<Real, Value>;

 public:
  /// The orders of spherical functions are whole numbers.
  HankelTransform(const Sampler<Real, Value>& sampler, bool spherical, Real low, Real high,
                  const Request<Real>& request)
      : sampler_(sampler), low_(low), high_(high), request_(request), kernels_{spherical} {}

  /// A weight that is ill-formed keeps the result that it has.
  void run(FunctionRef<BesselJ(std::size_t)> weight, std::span<Answer> results) {
    Retries<Real> retries;
    for (std::size_t i = 0; i < results.size(); ++i) {
      const BesselJ given = weight(i);
      if (!is_sound(given)) continue;
      results[i] = {};
      if (!has_a_number_between(low_, high_) || (given.k == 0 && given.nu > 0)) continue;
      results[i].error = infinity<Real>;
      results[i].status = Status::out_of_memory;
      const BesselKernel<Real> kernel = kernel_of(given);
      // The cells of an infinite panel could not reach waves that begin further out.
      if (kernel.speed() == 0 ||
          (is_endless() && !(kernel.longest() < math::sqrt(math::sqrt(largest<Real>))))) {
        retries.add(i, 0, true, request_.budget);
      } else if (!kernels_.members.push({kernel, i})) {
        request_.budget.stop(Status::out_of_memory);
      }
    }
    if (kernels_.count() > 0) weigh_all(results, retries);
    const auto attempt = [&](std::size_t i, bool as_product, const Request<Real>& own) {
      if (as_product) return integrate_as_product(kernel_of(weight(i)), own);
      Answer alone;
      const auto only = [&](std::size_t /*first*/) { return weight(i); };
      HankelTransform(sampler_, kernels_.spherical, low_, high_, own).run(only, {&alone, 1});
      return alone;
    };
    retries.run(request_, results, attempt, Kernels::size);
  }

 private:
  [[nodiscard]] bool is_endless() const { return math::isinf(low_) || math::isinf(high_); }

  [[nodiscard]] BesselKernel<Real> kernel_of(const BesselJ& weight) const {
    return {static_cast<Real>(weight.nu), static_cast<Real>(weight.k), kernels_.spherical};
  }

  [[nodiscard]] Answer integrate_as_product(const BesselKernel<Real>& kernel,
                                            const Request<Real>& request) const {
    return integrate_product(sampler_, kernel, kernel.turning_point(), low_, high_, request);
  }

  [[nodiscard]] bool is_sound(const BesselJ& weight) const {
    const bool negative = (weight.k > 0 && low_ < 0) || (weight.k < 0 && high_ > 0);
    return weight.nu >= 0 && weight.nu <= highest_bessel_order &&
           math::isfinite(static_cast<Real>(weight.k)) &&
           (weight.nu == math::floor(weight.nu) || !(negative || kernels_.spherical));
  }

  void weigh_all(std::span<Answer> results, Retries<Real>& retries) {
    BesselDivisor<Real>& divisor = kernels_.divisor;
    Real first_turn = infinity<Real>, last_turn = 0;
    for (const auto& member : kernels_.members) {
      first_turn = math::min(first_turn, member.kernel.turning_point());
      last_turn = math::max(last_turn, member.kernel.turning_point());
    }
    if (is_endless()) {
      divisor.origin = math::clamp(Real(0), low_, high_);
      divisor.unit = unit_for_waves(last_turn, divisor.origin);
      divisor.growth = kernels_.spherical ? 2 : Real(1.5);
    }
    if (weigh(results, retries)) return;
    // The weights that vanish at zero go again, with their zero in the function that the engine sees.
    auto& members = kernels_.members;
    const auto* kept = std::remove_if(members.begin(), members.end(),
                                      [](const auto& member) { return member.kernel.order() == 0; });
    members.truncate(static_cast<std::size_t>(kept - members.begin()));
    constexpr Real strongest_pole = 8;  // f would soon overflow on the way to a stronger one
    divisor.lift = strongest_pole;
    for (const auto& member : members) divisor.lift = math::min(divisor.lift, member.kernel.order());
    divisor.lift_unit = math::sqrt(first_turn) * math::sqrt(last_turn);
    weigh(results, retries);
  }

  // False if f has a pole at zero that is too strong for the engine, though not perhaps for some weights.
  bool weigh(std::span<Answer> results, Retries<Real>& retries) {
    const BesselDivisor<Real>& divisor = kernels_.divisor;
    const Envelope<Real> envelope{{{{low_}, {high_}}}, divisor.origin, divisor.unit};
    const auto product = [this](std::size_t i, const Request<Real>& own) {
      return integrate_as_product(kernels_.members[i].kernel, own);
    };
    Weighing<Real, Value, Kernels> weighing(kernels_, envelope, request_, product);
    const Real zero = 0;
    with_factor(
        sampler_, [&divisor](Real x) { return 1 / divisor(x); },
        [&](const Sampler<Real, Value>& divided) {
          weighing.run(divided, {&zero, divisor.growth + divisor.lift > 0 ? 1U : 0U});
        });
    bool needs_a_lift = false;
    for (std::size_t i = 0; i < kernels_.count(); ++i) {
      const Answer& result = results[kernels_.members[i].index] = weighing.result(i);
      needs_a_lift = needs_a_lift || (kernels_.members[i].kernel.order() > 0 && result.where == 0 &&
                                      math::isinf(result.error) && divisor.lift == 0 && !sampler_.halted());
    }
    for (std::size_t i = 0; i < kernels_.count(); ++i) {
      if (!needs_a_lift || kernels_.members[i].kernel.order() == 0)
        weighing.list_if_it_may_gain(i, kernels_.members[i].index, retries);
    }
    return !needs_a_lift;
  }

  const Sampler<Real, Value>& sampler_;
  Real low_, high_;
  const Request<Real>& request_;
  Kernels kernels_;
};

/// `weight(i)` gives the order and the factor of x for each result. One that is ill-formed spoils its own
/// result only.
template <class Real, class Value>
void hankel_transforms(const Sampler<Real, Value>& sampler, bool spherical,
                       FunctionRef<BesselJ(std::size_t)> weight, Real a, Real b, const Request<Real>& request,
                       std::span<Outcome<Value, Real>> results) {
  refuse_all(results, Status::invalid_argument, filled_with<Value>(not_a_number<Real>));
  if (math::isnan(a) || math::isnan(b) || !valid(request)) return;
  with_progress_scaled(
      request, !Floating<Value>, Real(b < a ? -1 : 1), Real(0), [&](const Request<Real>& own) {
        HankelTransform<Real, Value>(sampler, spherical, math::min(a, b), math::max(a, b), own)
            .run(weight, results);
      });
  for (auto& result : results) {
    if (b < a) result.value = Value{} - result.value;
    result.evaluations = request.budget.used;
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define QUADREC_BESSEL(Real, Value)                                                           \
  template void hankel_transforms<Real, Value>(const Sampler<Real, Value>&, bool,             \
                                               FunctionRef<BesselJ(std::size_t)>, Real, Real, \
                                               const Request<Real>&, std::span<Outcome<Value, Real>>)
// NOLINTEND(bugprone-macro-parentheses)

#ifdef QUADREC_COMPILED
extern QUADREC_BESSEL(double, double);
extern QUADREC_BESSEL(double, ComplexValue);
#endif

}  // namespace quadrec::detail
