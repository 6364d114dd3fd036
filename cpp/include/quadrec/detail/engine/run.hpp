// Checks and orders the arguments for the engine, and runs it. It is compiled once for each type of value.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <type_traits>

#include "quadrec/detail/engine/engine.hpp"

namespace quadrec::detail {

/// Refers to a callable that is shown the final mesh.
template <class Real, class Value>
using Inspector = FunctionRef<void(const Mesh<Real, Value>&)>;

template <class Real, class Value>
struct Extras {
  Inspector<Real, Value> inspect{};
  Opening<Real, Value> opening{};
  const Weighting<Real, Value>* weighting = nullptr;
  MeshMemory<Real>* remember_in = nullptr;  ///< receives the outline of a mesh that has succeeded
  std::span<std::byte> scratch{};           ///< aligned as by malloc; used before the heap
};

/// Reports progress between arrays of samples, since one step of the engine may take many.
template <class Real, class Value>
struct Watch {
  const Sampler<Real, Value>& sampler;
  const Reporter<Real>* progress;
  bool backwards;
  const Mesh<Real, Value>* mesh = nullptr;
  int unreported = 0;

  QUADREC_COLD void operator()(const Real* x, Value* y, int count) {
    Budget paid{count};
    sampler.spending(paid)(x, y, count);
    if ((unreported += count) < points_at(0) || sampler.halted()) return;
    unreported = 0;
    const Value& value = mesh->totals().value;
    if (!(*progress)(as_one_number(backwards ? Value{} - value : value),
                     mesh->pieces().size() > 0 ? mesh->totals().error() : infinity<Real>))
      sampler.budget().stop(Status::stopped);
  }
};

template <class Real, class Value>
Outcome<Value, Real> run_between_breaks(const Sampler<Real, Value>& sampler, std::span<const Real> breaks,
                                        bool backwards, const Goal<Real>& goal,
                                        const Extras<Real, Value>& extras) {
  Watch<Real, Value> watch{sampler, goal.progress, backwards};
  Engine<Real, Value> engine(
      goal.progress != nullptr ? Sampler<Real, Value>(watch, sampler.budget(), sampler.ahead()) : sampler,
      breaks, goal, extras.weighting);
  watch.mesh = &engine.mesh();
  if (!extras.scratch.empty()) engine.borrow(extras.scratch);
  Outcome<Value, Real> result = engine.run(extras.opening);
  if (extras.remember_in != nullptr && result.converged()) {
    remember(engine.mesh(), breaks, goal.tolerance(norm(result.value)), *extras.remember_in);
    extras.remember_in->fitted = engine.has_kept_the_outline();
  }
  if (extras.inspect) extras.inspect(engine.mesh());
  if (goal.ledger != nullptr && extras.weighting == nullptr) {
    goal.ledger->clear();
    for (const auto& piece : engine.mesh().pieces())
      enter(*goal.ledger, piece, first_part(piece->value), piece->error + piece->noise, breaks);
    if (!result.converged())
      goal.ledger->add_to_worst(first_part(result.value - engine.mesh().totals().value));
  }
  result.evaluations = sampler.budget().used;
  if (backwards) result.value = Value{} - result.value;
  return result;
}

template <class Real, class Value>
QUADREC_COLD Outcome<Value, Real> run_looking_ahead(const Sampler<Real, Value>& sampler,
                                                    std::span<const Real> breaks, bool backwards,
                                                    const Goal<Real>& goal,
                                                    const Extras<Real, Value>& extras) {
  Lookahead<Real, Value> ahead(sampler, breaks, goal.batch_size);
  const Sampler<Real, Value> stored = ahead.sampler();
  Outcome<Value, Real> result = run_between_breaks(stored, breaks, backwards, goal, extras);
  sampler.budget().stop(stored.budget().halt);
  result.evaluations = sampler.budget().used;
  return result;
}

/// Break points may come in any order; those outside the range are ignored.
template <class Real, class Value>
QUADREC_NOINLINE Outcome<Value, Real> run_engine(const Sampler<Real, Value>& sampler, Real a, Real b,
                                                 std::span<const Real> break_points, const Goal<Real>& goal,
                                                 const Extras<Real, Value>& extras = {}) {
  const auto is_nan = [](Real x) { return math::isnan(x); };
  if (is_nan(a) || is_nan(b) || !valid(goal, sampler.budget()) ||
      std::any_of(break_points.begin(), break_points.end(), is_nan)) {
    return refusal<Value, Real>(Status::invalid_argument);
  }
  // Limits or break points with no number between them, such as 0.3 and 0.1 + 0.2, count as one point.
  if (!has_a_number_between(a, b)) return {};

  SmallVector<Real, 32> breaks;
  if (!breaks.make_room(break_points.size() + 2)) return refusal<Value, Real>(Status::out_of_memory);
  *breaks.extend(1) = math::min(a, b);
  for (const Real x : break_points) {
    if (strictly_between(x, a, b)) *breaks.extend(1) = x;
  }
  *breaks.extend(1) = math::max(a, b);
  if (breaks.size() > 2) {
    sort_numbers(breaks.begin(), breaks.end());
    std::size_t last = 0;
    for (const Real x : breaks) {
      if (has_a_number_between(breaks[last], x)) breaks[++last] = x;
    }
    breaks[last] = math::max(a, b);
    breaks.truncate(last + 1);
  }
  if (goal.batch_size > 1)
    return run_looking_ahead<Real>(sampler, {breaks.begin(), breaks.size()}, b < a, goal, extras);
  return run_between_breaks<Real>(sampler, {breaks.begin(), breaks.size()}, b < a, goal, extras);
}

/// The values of the integrands that libquadrec has an engine for. The second is that of the outer levels of
/// nested integrals.
using ComplexValue = Packet<double, 2>;
using CarriedValue = Packet<double, 3, 1>;

#define QUADREC_ENGINE(Real, Value)                                                               \
  template Outcome<Value, Real> run_engine<Real, Value>(const Sampler<Real, Value>&, Real, Real,  \
                                                        std::span<const Real>, const Goal<Real>&, \
                                                        const Extras<Real, Value>&)

#ifdef QUADREC_COMPILED
extern QUADREC_ENGINE(float, float);
extern QUADREC_ENGINE(double, double);
extern QUADREC_ENGINE(double, ComplexValue);
extern QUADREC_ENGINE(double, CarriedValue);
#ifdef QUADREC_FLOAT128
extern QUADREC_ENGINE(Float128, Float128);
#endif
#endif

}  // namespace quadrec::detail
