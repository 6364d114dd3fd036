// Hands a problem to the engine, and if that fails, to the original's algorithm.
#pragma once

#include <algorithm>
#include <utility>

#include "linkage.hpp"
#include "quadpack/best_effort.hpp"
#include "quadpack/integrand.hpp"
#include "quadpack/kept_meshes.hpp"
#include "quadpack/solve.hpp"
#include "quadrec/detail/classic/routines.hpp"
#include "quadrec/detail/classic/second_opinion.hpp"
#include "quadrec/detail/classic/start.hpp"
#include "quadrec/detail/poles/principal_values.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"

namespace quadrec::quadpack {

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
  Result<Real> result = f.is_rough          ? detail::from_kronrod_rule(points, f, p.a, p.b, request, {})
                        : memory != nullptr ? detail::start_warm(points, f, p.a, p.b, request, *memory)
                                            : detail::start_cold(points, f, p.a, p.b, request);
  if (result.converged() && !p.points.empty() &&
      detail::has_a_one_sided_layer(*request.ledger, p.points, request.tolerance(math::abs(result.value)))) {
    detail::Goal<Real> closely = request;
    closely.policy.explore = true;
    result = detail::run_engine<Real, Real>({f, request.budget}, p.a, p.b, p.points, closely);
  }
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
  if (p.original.points == 0) return routines.dogged(p.a, p.b);
  if (p.weight == Weight::none) return routines.plain(p.a, p.b, p.original.points, p.original.extrapolates);
  if (p.weight == Weight::powers) return routines.end_powers(p.a, p.b, p.powers);
  if (p.weight == Weight::pole) return routines.principal_value(p.a, p.b, p.parameter);
  return routines.waves(p.a, p.b, {p.parameter, p.weight == Weight::sine}, !p.original.counts_calls);
}

template <class Real>
QUADREC_COLD Result<Real> after_failure(const Problem<Real>& p, Integrand<Real>& f,
                                        const detail::Request<Real>& request, const detail::Room& room,
                                        Result<Real> ours) {
  if (p.like_cquad) return best_effort(p, f, request, ours);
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

/// The engine's first samples were all zero. Under a weight and in cquad, the original's lie elsewhere.
template <class Real>
QUADREC_COLD Result<Real> after_zeros(const Problem<Real>& p, Integrand<Real>& f,
                                      const detail::Request<Real>& request, const detail::Room& room) {
  if (p.like_cquad) return from_cquads_first_nodes(p, f, request);
  if (!is_weighted(p) || !suits_the_original(p)) return {};
  request.budget.limit = room.calls;
  request.ledger->clear();
  return by_the_original(p, f, request);
}

/// The weighted originals and cquad sample the limits, and so notice a layer there.
template <class Real>
bool looks_at_the_ends(const Problem<Real>& p) {
  return p.like_cquad || (p.weight != Weight::none && math::isfinite(p.b));
}

/// In samples, each of which is two calls if the integrand is folded.
template <class Real>
detail::Room room_for(const Problem<Real>& p) {
  // QAWF's worst case is tens of millions of calls, which the engine would spend on noise. The original takes
  // about this many there.
  constexpr std::int64_t most_for_waves = 300'000;
  return {p.folded ? p.calls / 2 : p.calls,
          p.original.first_calls,
          p.original.points,
          p.original.counts_calls,
          p.weight != Weight::none,
          is_weighted(p) && math::isinf(p.b) ? most_for_waves : p.calls};
}

template <class Real>
QUADREC_NOINLINE Result<Real> by_both_opinions(const Problem<Real>& p, Integrand<Real>& f,
                                               detail::MeshMemory<Real>* memory, Solution<Real>& solution) {
  const detail::Room room = room_for(p);
  // The engine takes limits with no number between them as equal. The original samples the limits themselves.
  const bool has_no_inside =
      p.a != p.b && math::isfinite(p.b - p.a) && !detail::has_a_number_between(p.a, p.b);
  const bool original_alone = has_no_inside ? p.original.points == 0 || suits_the_original(p)
                                            : room.is_for_one() && suits_the_original(p);
  detail::Budget budget{room.for_the_engine()};
  const detail::Request<Real> request{{.abs_tol = math::max(Real(0), p.abs_tol),
                                       .rel_tol = math::max(Real(0), p.rel_tol),
                                       .search_calls = 0,
                                       .policy = {.explore = looks_at_the_ends(p), .minds_rounding = false},
                                       .sizes_up_faint_tails = true,
                                       .l1_tol = p.l1_tol,
                                       .ledger = &solution.ledger},
                                      budget,
                                      p.points};
  Result<Real> result =
      original_alone ? by_the_original(p, f, request) : by_the_engine(p, f, request, memory);
  if (const auto* unused = std::exchange(f.glance, nullptr)) budget.used += unused->points;
  const bool saw_only_zeros =
      result.status == Status::only_zeros || (result.converged() && result.value == 0 && result.error == 0);
  if (saw_only_zeros && !original_alone && p.a != p.b) result = after_zeros(p, f, request, room);
  if (!result.converged() && (!original_alone || p.like_cquad))
    result = after_failure(p, f, request, room, result);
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
    f.is_rough = detail::hints_at_a_hidden_peak(glance.samples(), p.a, p.b, p.abs_tol, p.rel_tol);
  }
  return by_both_opinions(p, f, kept.memory(), solution);
}

}  // namespace quadrec::quadpack
