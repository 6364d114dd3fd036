// Principal values at one pole or many. On a finite range one mesh of f serves them all. A pole that it
// leaves in doubt is then taken by itself.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "quadrec/detail/poles/pole.hpp"
#include "quadrec/detail/poles/pole_kernel.hpp"
#include "quadrec/detail/weights/weighing.hpp"

namespace quadrec::detail {

template <class Real, class Value>
struct PoleKernels {
  using Sum = Value;

  std::span<const Real> poles;
  std::span<const std::size_t> chosen;

  static Real size(const Sum& sum) { return norm(sum); }
  static Real number(const Sum& sum) { return as_one_number(sum); }
  [[nodiscard]] std::size_t count() const { return chosen.size(); }
  [[nodiscard]] auto gains(const Extent<Real>& cell) const {
    return [this, &cell](std::size_t i) { return magnification(cell, poles[chosen[i]]); };
  }
  template <class Add>
  void apply(const Cell<Real, Value>& cell, std::size_t members, Add add) const {
    for (std::size_t i = 0; i < members; ++i) add(i, against_pole(cell, poles[chosen[i]]));
  }
  [[nodiscard]] KernelScale<Real> kernel_scale() const { return {.constant = false, .poles = poles}; }
};

/// Whether the piece leaves f unknown right at the pole, where no interpolant may stand in for it.
template <class Real, class Value>
bool is_rough_at(const AnyPiece<Real, Value>& piece, Real c) {
  const bool at_open_end =
      (piece->near.x == c && piece->near.open()) || (piece->far.x == c && piece->far.open());
  return at_open_end || (piece.panel() == nullptr && piece->low() - piece->width() <= c &&
                         c <= piece->high() + piece->width());
}

/// A peak at the pole counts in full, however narrow. So f is sampled there.
template <class Real, class Value>
bool hides_a_peak_at(const Sampler<Real, Value>& f, const AnyPiece<Real, Value>& piece, Real c) {
  const auto* panel = piece.panel();
  if (panel == nullptr || !strictly_between(c, piece->near.x, piece->far.x)) return false;
  const Value miss = f(c) - Interpolant<Real, Value>(*panel, panel->samples)(c);
  return !f.halted() && is_finite(miss) && norm(miss) > allowed_miss(*panel, c);
}

/// From a lower limit to a higher one. A pole that is not finite keeps the result that it has.
template <class Real, class Value>
void principal_values_upwards(const Sampler<Real, Value>& sampler, Real low, Real high,
                              std::span<const Real> poles, const Request<Real>& request,
                              std::span<Result<Value, Real>> results) {
  SmallVector<std::size_t, 4> chosen;
  Retries<Real> retries;
  for (std::size_t i = 0; i < poles.size(); ++i) {
    if (!math::isfinite(poles[i])) continue;
    results[i] = {};
    if (!has_a_number_between(low, high)) continue;
    if (poles[i] == low || poles[i] == high) {
      results[i] = refusal<Value, Real>(Status::pole_on_limit, poles[i]);
      continue;
    }
    results[i] = refusal<Value, Real>(Status::out_of_memory);
    if (!math::isfinite(high - low)) {
      retries.add(i, 0, true, request.budget);
    } else if (!chosen.push(i)) {
      request.budget.stop(Status::out_of_memory);
    }
  }
  Real typical = infinity<Real>;  // |f|
  // Beside a singular end the two sides of a pole can be so large that their rounding swamps a value which
  // is not zero.
  const auto refuse_a_false_zero = [&](Result<Value, Real>& result, Real pole) {
    constexpr Real usual_gain = 64;  // of a pole on the size of f
    if (result.converged() && !request.is_met(norm(result.value), result.error, usual_gain * typical))
      result.status = Status::round_off, result.where = pole;
  };
  SmallVector<bool, 4> rough;
  if (!chosen.empty() && rough.extend(chosen.size()) != nullptr) {
    const PoleKernels<Real, Value> kernels{poles, {chosen.begin(), chosen.size()}};
    const Envelope<Real> envelope{{{{low}, {high}}}};
    const auto folded = [&](std::size_t k, const Request<Real>& own) {
      return Pole<Real, Value>(sampler, request.break_points, low, high, poles[chosen[k]]).run(own);
    };
    Weighing<Real, Value, PoleKernels<Real, Value>> weighing(kernels, envelope, request, folded);
    std::fill(rough.begin(), rough.end(), false);
    const auto look = [&](const Mesh<Real, Value>& mesh) {
      // A long array is for the sake of sharing samples, so one for each pole may add only half to them.
      const bool looks =
          request.policy.explore && 2 * static_cast<std::int64_t>(chosen.size()) <= request.budget.used;
      for (const auto& piece : mesh.pieces()) {
        for (std::size_t k = 0; k < chosen.size(); ++k) {
          const Real c = poles[chosen[k]];
          rough[k] = rough[k] || is_rough_at(piece, c) || (looks && hides_a_peak_at(sampler, piece, c));
        }
      }
    };
    weighing.run(sampler, {}, Inspector<Real, Value>(look));
    typical = weighing.l1_norm_of_f() / (high - low);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      Result<Value, Real>& result = results[chosen[k]] = weighing.result(k);
      refuse_a_false_zero(result, poles[chosen[k]]);
      if (rough[k] && result.converged()) result.status = Status::round_off, result.error = infinity<Real>;
      if (rough[k] || may_yield_to_another_try(result.status))
        retries.add(chosen[k], result.error / request.tolerance(norm(result.value)), rough[k],
                    request.budget);
    }
  }
  const auto attempt = [&](std::size_t i, bool folded, const Request<Real>& own) {
    Result<Value, Real> alone;
    if (folded) {
      alone = Pole<Real, Value>(sampler, request.break_points, low, high, poles[i]).run(own);
      refuse_a_false_zero(alone, poles[i]);
    } else {
      principal_values_upwards<Real, Value>(sampler, low, high, {&poles[i], 1}, own, {&alone, 1});
    }
    return alone;
  };
  retries.run(request, results, attempt, PoleKernels<Real, Value>::size);
}

/// `factor` times the principal values. The tolerances are those of these products.
template <class Real, class Value>
void principal_values(const Sampler<Real, Value>& sampler, Real a, Real b, std::span<const Real> poles,
                      const Request<Real>& request, std::span<Result<Value, Real>> results, Real factor = 1) {
  refuse_all(results, Status::invalid_argument, filled_with<Value>(not_a_number<Real>));
  if (math::isnan(a) || math::isnan(b) || !valid(request)) return;
  if (b < a) factor = -factor;
  with_progress_scaled(request.with_tolerances(request.abs_tol / math::abs(factor), request.rel_tol),
                       !Floating<Value>, factor, Real(0), [&](const Request<Real>& own) {
                         principal_values_upwards(sampler, math::min(a, b), math::max(a, b), poles, own,
                                                  results);
                       });
  for (auto& result : results) {
    result.value = factor * result.value;
    result.error *= math::abs(factor);
    result.evaluations = request.budget.used;
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define QUADREC_POLES(Real)                                                                                 \
  template void principal_values<Real, Real>(const Sampler<Real, Real>&, Real, Real, std::span<const Real>, \
                                             const Request<Real>&, std::span<Result<Real, Real>>, Real)
// NOLINTEND(bugprone-macro-parentheses)

#ifdef QUADREC_COMPILED
extern QUADREC_POLES(double);
#endif

template <class Value, class Real, class Integrand>
Result<Value, Real> principal_value(Integrand f, Real a, Real b, Real c, const Request<Real>& request,
                                    Real factor = 1) {
  PointByPoint<Real, Value, Integrand> batch{f};
  Result<Value, Real> result;
  principal_values<Real, Value>(Sampler<Real, Value>(batch, request.budget), a, b, {&c, 1}, request,
                                {&result, 1}, factor);
  return result;
}

template <class Value, class Real, class Integrand>
Result<Value, Real> hilbert(Integrand f, Real y, const Request<Real>& request) {
  return principal_value<Value>(f, -infinity<Real>, infinity<Real>, y, request, -(1 / pi<Real>));
}

}  // namespace quadrec::detail
