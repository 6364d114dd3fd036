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
  std::span<const Real> poles;
  std::span<Result<Value, Real>> results;
  std::span<const std::size_t> chosen;

  [[nodiscard]] std::size_t count() const { return chosen.size(); }
  [[nodiscard]] Real size(std::size_t i) const { return norm(results[chosen[i]].value); }
  [[nodiscard]] Real gain(std::size_t i, const Extent<Real>& cell) const {
    return magnification(cell, poles[chosen[i]]);
  }
  [[nodiscard]] Real first() const { return first_part(results[chosen[0]].value); }
  void clear(std::size_t i) { results[chosen[i]].value = Value{}; }
  void add(std::size_t i, const Cell<Real, Value>& cell) {
    results[chosen[i]].value += against_pole(cell, poles[chosen[i]]);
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

/// `factor` times the principal values. The tolerances are those of these products.
template <class Real, class Value>
void principal_values(const Sampler<Real, Value>& sampler, Real a, Real b, std::span<const Real> poles,
                      const Request<Real>& given, std::span<Result<Value, Real>> results, Real factor = 1) {
  Request<Real> request = given.with_tolerances(given.abs_tol / math::abs(factor), given.rel_tol);
  const auto scaled = [&](Real value, Real error) {
    return (*given.progress)(math::abs(factor * value), math::abs(factor) * error);
  };
  const Reporter<Real> reporter(scaled);
  if (given.progress != nullptr) request.progress = &reporter;
  SmallVector<std::size_t, 4> chosen;
  SmallVector<bool, 4> rough;
  const bool has_room = chosen.make_room(poles.size()) && rough.make_room(poles.size());
  refuse_all(results, has_room ? Status::invalid_argument : Status::out_of_memory,
             filled_with<Value>(not_a_number<Real>));
  if (math::isnan(a) || math::isnan(b) || !valid(request) || !has_room) return;
  for (std::size_t i = 0; i < poles.size(); ++i) {
    if (!math::isfinite(poles[i])) continue;
    if (a == b) {
      results[i] = {};
    } else if (poles[i] == a || poles[i] == b) {
      results[i] = refusal<Value, Real>(Status::pole_on_limit, poles[i]);
    } else {
      *chosen.extend(1) = i;
      *rough.extend(1) = false;
    }
  }
  const Real low = math::min(a, b);
  const Real high = math::max(a, b);
  const bool shared = math::isfinite(high - low) && !chosen.empty();
  Real typical = infinity<Real>;  // |f|
  if (shared) {
    PoleKernels<Real, Value> kernels{poles, results, {chosen.begin(), chosen.size()}};
    const Envelope<Real> envelope{{{{low}, {high}}}};
    Weighing<Real, Value, PoleKernels<Real, Value>> weighing(kernels, envelope, request);
    const auto look = [&](const Mesh<Real, Value>& mesh) {
      for (const auto& piece : mesh.pieces()) {
        for (std::size_t k = 0; k < chosen.size(); ++k)
          rough[k] = rough[k] || is_rough_at(piece, poles[chosen[k]]);
      }
    };
    weighing.run(sampler, request.break_points, Inspector<Real, Value>(look));
    typical = weighing.l1_norm_of_f() / (high - low);
    for (std::size_t k = 0; k < chosen.size(); ++k)
      results[chosen[k]] = weighing.result(k, results[chosen[k]].value);
  }
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    Result<Value, Real>& result = results[chosen[k]];
    const bool in_doubt = rough[k] || result.status == Status::round_off ||
                          result.status == Status::non_finite || result.status == Status::divergent;
    if (!shared || (in_doubt && !sampler.halted())) {
      const Result<Value, Real> alone =
          Pole<Real, Value>(sampler, request.break_points, low, high, poles[chosen[k]]).run(request);
      if (!shared || rough[k] || alone.converged() || alone.status == Status::jump_at_pole ||
          !(result.error < alone.error))
        result = alone;
      if (request.ledger != nullptr)
        request.ledger->entries.truncate(0);  // folded pieces are not those of the range
    }
    // Beside a singular end the two sides of a pole can be so large that their rounding swamps a value which
    // is not zero.
    constexpr Real usual_gain = 64;  // of a pole on the size of f
    if (result.converged() && !request.is_met(norm(result.value), result.error, usual_gain * typical))
      result.status = Status::round_off, result.where = poles[chosen[k]];
    result.value = (b < a ? -factor : factor) * result.value;
    result.error *= math::abs(factor);
  }
  for (auto& result : results) result.evaluations = request.budget.used;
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
