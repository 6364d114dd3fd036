// Hands a problem to the engine, and if that fails, to the original's algorithm.
#pragma once

#include <algorithm>
#include <utility>

#include "linkage.hpp"
#include "quadpack/kept_meshes.hpp"
#include "quadpack/solve.hpp"
#include "quadrec/detail/classic/routines.hpp"
#include "quadrec/detail/classic/second_opinion.hpp"
#include "quadrec/detail/classic/start.hpp"
#include "quadrec/detail/engine/first_glance.hpp"
#include "quadrec/detail/poles/principal_values.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"

namespace quadrec::quadpack {

namespace math = detail::math;

template <class Real>
struct Integrand {
  Callback<Real> f;
  bool folded;
  mutable const detail::FirstGlance<Real>* glance = nullptr;  ///< whose samples are not yet paid for

  QUADREC_INLINE void operator()(const Real* x, Real* y, int count) const {
    if (glance != nullptr && glance->recall(x, y, count)) {
      glance = nullptr;
    } else if (auto* const function = f.by_reference) {
      sample([function](Real copy) { return function(&copy); }, x, y, count);
    } else {
      sample([here = f](Real at) { return here.with_data(at, here.data); }, x, y, count);
    }
  }

 private:
  template <class Function>
  QUADREC_INLINE void sample(Function at, const Real* x, Real* y, int count) const {
    if (folded) {
      for (int i = 0; i < count; ++i) {
        const Real ahead = at(x[i]);
        y[i] = ahead + at(-x[i]);
      }
    } else {
      for (int i = 0; i < count; ++i) y[i] = at(x[i]);
    }
  }
};

template <class Real>
bool is_weighted(const Problem<Real>& p) {
  return p.weight != Weight::none && !(p.weight == Weight::cosine && p.parameter == 0);
}

template <class Real>
QUADREC_NOINLINE Result<Real> weigh(const Problem<Real>& p, const detail::Sampler<Real, Real>& sampler,
                                    const detail::Request<Real>& request) {
  Result<Real> result;
  if (p.weight == Weight::powers) return detail::integrate_end_powers(sampler, p.powers, p.a, p.b, request);
  if (p.weight == Weight::pole) {
    detail::principal_values<Real, Real>(sampler, p.a, p.b, {&p.parameter, 1}, request, {&result, 1});
    return result;
  }
  const bool sine = p.weight == Weight::sine;
  if (detail::is_a_slow_wave(p.parameter, p.a, p.b)) {
    const auto sums = detail::WaveWeight<Real>{p.parameter, sine}.slow_rule(p.f, p.a, p.b);
    request.budget.used += detail::points_under_a_smooth_weight;
    if (sums.meets(request.abs_tol, request.rel_tol)) return {sums.value, sums.error};
  }
  detail::Outcome<detail::Phasor<Real>, Real> r;
  detail::fourier_transforms<Real, Real>(sampler, sine ? detail::Harmonic::sine : detail::Harmonic::cosine,
                                         {&p.parameter, 1}, p.a, p.b, request, {&r, 1});
  return {sine ? r.value.sine : r.value.cosine, r.error, r.evaluations, r.status, r.where};
}

template <class Real>
QUADREC_INLINE inline Result<Real> by_the_engine(const Problem<Real>& p, Integrand<Real>& f,
                                                 const detail::Request<Real>& request,
                                                 detail::MeshMemory<Real>* memory) {
  if (is_weighted(p)) return weigh<Real>(p, {f, request.budget}, request);
  if (p.l1_tol > 0) return detail::run_engine<Real, Real>({f, request.budget}, p.a, p.b, {}, request);
  const int points = p.weight == Weight::none ? p.original.points : 0;
  Result<Real> result = memory != nullptr ? detail::start_warm(points, f, p.a, p.b, request, *memory)
                                          : detail::start_cold(points, f, p.a, p.b, request);
  // The engine also calls an integral that cancels to rounding a success. The originals do so only under a
  // weight, where their estimate has no floor.
  if (result.converged() && p.weight == Weight::none &&
      result.error > request.tolerance(math::abs(result.value)))
    result.status = Status::round_off;
  return result;
}

/// Whether the original has an algorithm for these arguments. The engine takes infinite limits everywhere.
template <class Real>
bool suits_the_original(const Problem<Real>& p) {
  const bool may_be_endless =
      p.weight == Weight::none ||
      (p.weight != Weight::pole && p.weight != Weight::powers && p.parameter != 0 && p.b > 0);
  return p.original.points != 0 && math::isfinite(p.a) && math::isfinite(p.parameter) &&
         (math::isfinite(p.b) || (may_be_endless && math::isinf(p.b))) &&
         std::all_of(p.points.begin(), p.points.end(), [](Real x) { return math::isfinite(x); });
}

template <class Real>
QUADREC_COLD Result<Real> by_the_original(const Problem<Real>& p, Integrand<Real>& f,
                                          const detail::Request<Real>& request) {
  if (p.a == p.b) return {};
  const detail::ClassicRoutines<Real> routines({f, request.budget}, request);
  if (p.weight == Weight::none) return routines.plain(p.a, p.b, p.original.points, p.original.extrapolates);
  if (p.weight == Weight::powers) return routines.end_powers(p.a, p.b, p.powers);
  if (p.weight == Weight::pole) return routines.principal_value(p.a, p.b, p.parameter);
  return routines.waves(p.a, p.b, {p.parameter, p.weight == Weight::sine});
}

/// cquad's way with a stretch where f is not finite. The error is that of a result with a hole in it.
template <class Real>
Result<Real> without_non_finite(const Problem<Real>& p, const detail::Request<Real>& request) {
  const auto finite_part = [&](Real x) {
    const Real y = p.f(x);
    return math::isfinite(y) ? y : 0;
  };
  detail::PointByPoint<Real, Real, decltype(finite_part)> batch{finite_part};
  Result<Real> result = detail::run_engine<Real, Real>({batch, request.budget}, p.a, p.b, {}, request);
  result.error = detail::infinity<Real>;
  return result;
}

/// cquad's value for a divergent integral. It has the sign of f where that is largest, which a slowly growing
/// sum may not have reached.
template <class Real>
Real infinity_of(const detail::Ledger<Real>& ledger, bool backwards) {
  Real peak = 0;
  for (const auto& entry : ledger.entries) {
    const Real mean = entry.value / (entry.high - entry.low);
    if (math::abs(mean) > math::abs(peak)) peak = mean;
  }
  return math::copysign(detail::infinity<Real>, backwards ? -peak : peak);
}

template <class Real>
QUADREC_COLD Result<Real> after_failure(const Problem<Real>& p, Integrand<Real>& f,
                                        const detail::Request<Real>& request, const detail::Room& room,
                                        Result<Real> ours) {
  if (p.like_cquad) {
    if (ours.status == Status::non_finite) ours = without_non_finite(p, request);
    if (ours.status == Status::divergent) ours.value = infinity_of(*request.ledger, p.b < p.a);
    return ours;
  }
  const std::int64_t calls =
      suits_the_original(p) ? detail::calls_for_second_opinion(request, ours, room) : 0;
  if (calls > 0) {
    return detail::second_opinion(
        request, ours, calls, room.is_weighted,
        [&](const detail::Request<Real>& again) { return by_the_original(p, f, again); });
  }
  if (ours.status == Status::non_finite) ours.value = detail::not_a_number<Real>;
  return ours;
}

/// In samples, each of which is two calls if the integrand is folded.
template <class Real>
detail::Room room_for(const Problem<Real>& p) {
  return {p.folded ? p.calls / 2 : p.calls, p.original.first_calls, p.original.points,
          p.original.counts_calls, p.weight != Weight::none};
}

template <class Real>
QUADREC_NOINLINE Result<Real> by_both_opinions(const Problem<Real>& p, Integrand<Real>& f,
                                               detail::MeshMemory<Real>* memory, Solution<Real>& solution) {
  const detail::Room room = room_for(p);
  const bool original_alone = room.is_for_one() && suits_the_original(p);
  detail::Budget budget{room.for_the_engine()};
  const detail::Request<Real> request{{.abs_tol = math::max(Real(0), p.abs_tol),
                                       .rel_tol = math::max(Real(0), p.rel_tol),
                                       .search_calls = 0,
                                       .policy = {.explore = p.like_cquad, .minds_rounding = false},
                                       .sizes_up_faint_tails = true,
                                       .l1_tol = p.l1_tol,
                                       .ledger = &solution.ledger},
                                      budget,
                                      p.points};
  Result<Real> result =
      original_alone ? by_the_original(p, f, request) : by_the_engine(p, f, request, memory);
  if (const auto* unused = std::exchange(f.glance, nullptr)) budget.used += unused->points;
  if (!result.converged() && !original_alone) result = after_failure(p, f, request, room, result);
  solution.calls = budget.used * (p.folded ? 2 : 1);
  return result;
}

/// Sets the solution's calls, and leaves the pieces in its ledger in any order.
template <class Real>
QUADREC_INLINE inline Result<Real> run(const Problem<Real>& p, Solution<Real>& solution) {
  Integrand<Real> f{p.f, p.folded};
  const KeptMesh<Real> kept(p);
  const bool has_a_mesh = kept.memory() != nullptr && kept.memory()->count > 0;
  detail::FirstGlance<Real> glance;
  if (!has_a_mesh && p.weight == Weight::none && p.original.points == glance.points && p.points.empty() &&
      !room_for(p).is_for_one() && glance.take(f, p.a, p.b)) {
    const auto [value, error] = glance.integral();
    solution.calls = glance.points;
    if (error < detail::infinity<Real> && (error <= p.abs_tol || error <= p.rel_tol * math::abs(value)))
      return {p.b < p.a ? 0 - value : value, error};
    f.glance = &glance;
  }
  return by_both_opinions(p, f, kept.memory(), solution);
}

}  // namespace quadrec::quadpack
