// All that a remedy may touch: the sampler, the policy, storage for pieces, and what has been learnt of f.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <new>
#include <span>

#include "quadrec/detail/mesh/end_profile.hpp"
#include "quadrec/detail/mesh/lookahead.hpp"
#include "quadrec/detail/mesh/patch.hpp"
#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/support/arena.hpp"
#include "quadrec/detail/support/sort.hpp"

namespace quadrec::detail {

/// What a run may do. It is fixed before the first sample.
struct Policy {
  bool explore = true;          ///< may take samples that the value does not need
  bool under_a_weight = false;  ///< every piece must say what f is, not only what its integral is
  bool weight_is_calm = false;  ///< it has no waves or poles, which would feel the ends of more pieces
  /// The run covers one block of a wave sum, so it starts no wave sum itself and spends little on noise.
  bool is_block = false;
  bool minds_rounding = true;  ///< or, as QUADPACK, gives up on its stairs and ignores underflow
  int knots_of_a_shape = 0;    ///< so many plain jumps are the outline of a shape, and are located one by one
  /// Each segment of a table keeps its polynomial, for a caller that integrates up to any x.
  bool keeps_curves = false;

  /// Whether only integrals of f are wanted, and not its shape. Then a table may be crossed with small rules,
  /// and random errors may be left to cancel.
  [[nodiscard]] bool needs_only_sums() const { return !under_a_weight || keeps_curves; }
};

/// What is known of roughness that is spread all over the range.
template <class Real>
struct Texture {
  std::int64_t next_probe = 0;  ///< the count of calls before which it is not looked into
  bool noisy = false;
  bool even = false;     ///< the knots lie at `origin` plus multiples of `spacing`
  int faint_stairs = 0;  ///< uneven ones, passed so far
  Real spacing = 0;      ///< between the knots of a table; zero if there is none
  Real origin = 0;
  Real last = 0;  ///< the knot that was located last
};

/// A single sample that adds nothing to the value, but that the final pieces must explain.
template <class Real, class Value>
struct CheckSample {
  Real x;
  Value f;
  Real reach = infinity<Real>;  ///< how far around it a search should start
  /// An interpolant may miss the sample by this much without raising suspicion.
  Real slack = 0;
  /// A resolved panel whose nodes are closer than this has seen more than the sample did, and need not
  /// explain it.
  Real outdone_at = 0;
};

template <class RealType, class ValueType>
struct RunContext {
  using Real = RealType;
  using Value = ValueType;
  using End = detail::End<Real, Value>;
  using Panel = detail::Panel<Real, Value>;
  using Tail = detail::Tail<Real, Value>;
  using Sliver = detail::Sliver<Real, Value>;
  using AnyPiece = detail::AnyPiece<Real, Value>;
  using Patch = detail::Patch<Real, Value>;

  using CheckSample = detail::CheckSample<Real, Value>;

  RunContext(const Sampler<Real, Value>& source, const Policy& allowed, std::span<const Real> limits)
      : sampler(source), policy(allowed), breaks(limits) {}

  const Sampler<Real, Value> sampler;
  const Policy policy;
  const std::span<const Real> breaks;  ///< the limits and the break points, ascending

  // The loop sets these before each step.
  Real unit = 1;       ///< the scale to try first on a huge range
  Value total{};       ///< the integral so far
  Real l1_norm = 0;    ///< and that of |f|
  Real tolerance = 0;  ///< the absolute error aimed at, by that total

  // What the remedies have learnt of f.
  SmallVector<CheckSample, fitting<CheckSample>(2048)>
      check_samples;   ///< odd samples that the final panels must explain
  Real unchecked = 0;  ///< what the check samples of modelled ends leave in doubt; too little to matter
  SmallVector<Real, 8> non_finite_ends;  ///< ends of the stretches where f is not finite
  SmallVector<Real, 8> singular_points;  ///< the first few that were found inside the range
  int knots = 0;                         ///< jumps and kinks found so far
  Texture<Real> texture;
  SmallVector<EndProfile<Real, Value>, 4> profiles;  ///< of the ends that were last asked about

  /// Before the first sample. Each of the three takes the place of a buffer on the stack.
  void borrow(std::span<std::byte> for_pieces, std::span<std::byte> for_samples,
              std::span<std::byte> for_checks) {
    pieces_.borrow(for_pieces);
    samples_.borrow(for_samples);
    check_samples.borrow(for_checks);
  }

  template <class Vector, class Element>
  QUADREC_NOINLINE void keep(Vector& vector, const Element& element) {
    if (!vector.push(element)) sampler.budget().stop(Status::out_of_memory);
  }

  /// A patch of one piece, which is made from these arguments.
  template <class... Arguments>
  Patch make(const Arguments&... arguments) {
    void* room = spare_ != nullptr ? std::exchange(spare_, spare_->next) : pieces_.take(1);
    if (room == nullptr) return sampler.budget().stop(Status::out_of_memory), Patch();
    return Patch(*new (room) AnyPiece(arguments...));
  }
  void recycle(AnyPiece& piece) { piece.next = std::exchange(spare_, &piece); }

  /// Null, and the run halts, if there is no memory.
  Value* room_for_samples(int count) {
    Value* room = samples_.take(static_cast<std::size_t>(count));
    if (room == nullptr) sampler.budget().stop(Status::out_of_memory);
    return room;
  }
  /// Gives the panel a copy of its samples, to change.
  Value* copy_samples(Panel& panel) {
    Value* copy = room_for_samples(points_at(panel.level));
    panel.regular = nullptr;
    if (copy != nullptr) std::copy_n(std::exchange(panel.samples, copy), points_at(panel.level), copy);
    return copy;
  }

  void add_check_sample(const End& sample, Real reach = infinity<Real>) {
    keep(check_samples, CheckSample{sample.x, sample.f, reach});
  }

  /// Drops the non-finite stretches inside a tail whose value came from a fitted law, so that they are not
  /// judged.
  QUADREC_COLD void forget_non_finite(const Tail& tail) {
    const auto is_covered = [&](Real x) { return strictly_between(x, tail.near.x, tail.far.x); };
    non_finite_ends.truncate(
        static_cast<std::size_t>(std::remove_if(non_finite_ends.begin(), non_finite_ends.end(), is_covered) -
                                 non_finite_ends.begin()));
  }

  [[nodiscard]] bool is_break(Real x) const { return std::binary_search(breaks.begin(), breaks.end(), x); }

  /// For points that may lie beyond the piece at hand. All are NaN, at no cost, if one may not be sampled.
  QUADREC_NOINLINE void probe(const Real* x, Value* y, int count) {
    for (int i = 0; i < count && !breaks.empty(); ++i) {
      if (!(breaks.front() < x[i] && x[i] < breaks.back()) || (breaks.size() > 2 && is_break(x[i])))
        return (void)std::fill_n(y, count, filled_with<Value>(not_a_number<Real>));
    }
    sampler(x, y, count);
  }

  Value probe(Real x) {
    Value y;
    probe(&x, &y, 1);
    return y;
  }

  /// The patch of a step that makes several panels, whose samples may then share a batch. See `rehearse`.
  template <class Step>
  QUADREC_INLINE Patch in_one_batch(Step step) {
    if (sampler.ahead() != nullptr) [[unlikely]]
      sampler.ahead()->rehearse(step);
    return step();
  }

  /// Makes x an end: a known one, unless f is not finite there.
  QUADREC_NOINLINE End end_at(Real x) {
    const Value f = probe(x);
    return is_finite(f) ? End{x, f, Boundary::known} : End::open_at(x);
  }

 private:
  Arena<AnyPiece, fitting<AnyPiece>(8192)> pieces_;
  AnyPiece* spare_ = nullptr;  ///< a list of those that the mesh has given back
  Arena<Value, fitting<Value>(8192)> samples_;
};

}  // namespace quadrec::detail
