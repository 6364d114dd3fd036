// What all the engine's steps share.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <new>
#include <span>

#include "quadrec/detail/mesh/piece.hpp"
#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

/// Falls from one to zero between `from` and `to`.
template <class Real>
struct Fade {
  Real from, to, steepness;

  Real operator()(Real x) const { return math::erfc(steepness * ((x - from) / (to - from) - Real(0.5))) / 2; }
};

/// The integral over one finite stretch of an oscillating tail.
template <class Real, class Value>
struct Shell {
  Value value;
  Value faded;  ///< with f faded out smoothly across the stretch
  Real error, mass, variation;
  bool sound;  ///< met its tolerance, or came as near as rounding allows
};

/// What is known of roughness that is spread all over the range.
template <class Real>
struct Texture {
  std::int64_t next_probe = 0;  ///< the count of calls before which it is not looked into
  int knots_of_a_shape = 0;  ///< so many plain jumps are the outline of a shape, and are located one by one
  bool noisy = false;
  bool even = false;  ///< the knots lie at `origin` plus multiples of `spacing`
  Real spacing = 0;   ///< between the knots of a table; zero if there is none
  Real origin = 0;
  Real last = 0;  ///< the knot that was located last
};

template <class RealType, class ValueType>
struct Workspace {
  using Real = RealType;
  using Value = ValueType;
  using End = detail::End<Real, Value>;
  using Panel = detail::Panel<Real, Value>;
  using Tail = detail::Tail<Real, Value>;
  using Sliver = detail::Sliver<Real, Value>;
  using AnyPiece = detail::AnyPiece<Real, Value>;

  struct Witness {
    Real x;
    Value f;
    Real reach = infinity<Real>;  ///< how far around it a search should start
    Real slack = 0;               ///< a miss that is no evidence
    Real outdone_at = 0;          ///< nodes so close together have seen more than it has
  };

  explicit Workspace(const Sampler<Real, Value>& source) : sampler(source) {}

  Sampler<Real, Value> sampler;
  std::span<const Real> fences;  ///< the limits and the break points, ascending
  Value total{};                 ///< the integral so far
  Real mass = 0;                 ///< and that of |f|
  Real tolerance = 0;            ///< the absolute error aimed at, by that total
  Real unwitnessed = 0;          ///< what the witnesses of modelled ends leave in doubt; too little to matter
  Real abs_tol = 0;
  Real rel_tol = 0;
  bool explore = true;          ///< may take samples that the value does not need
  bool under_a_weight = false;  ///< every piece must say what f is, not only what its integral is
  int knots = 0;                ///< jumps and kinks found so far
  Texture<Real> texture;
  /// Runs a fresh engine on a finite interval, for the wave sum. The engine supplies it; null where waves
  /// are not to be summed.
  Shell<Real, Value> (*integrate_shell)(const Sampler<Real, Value>&, const Fade<Real>&,
                                        Real tolerance) = nullptr;

  SmallVector<Value, fitting<Value>(8192)> archive;        ///< every panel's samples
  SmallVector<AnyPiece, fitting<AnyPiece>(2048)> fresh;    ///< what the current step has made
  SmallVector<Witness, fitting<Witness>(2048)> witnesses;  ///< odd samples that the final panels must explain
  SmallVector<Real, 8> voids;                              ///< ends of the stretches where f is not finite

  template <class Vector, class Element>
  void keep(Vector& vector, const Element& element) {
    if (!vector.push(element)) sampler.budget().stop(Status::out_of_memory);
  }

  /// The level to start a panel at that is known to be hard.
  [[nodiscard]] int level_for_hard_panels() const {
    constexpr Real reach_of_first_rule = Real(0x1p-24);  // it seldom gives such a panel eight digits
    return tolerance < reach_of_first_rule * norm(total) ? 1 : 0;
  }

  template <class Kind>
  QUADREC_NOINLINE void add(const Kind& piece) {
    AnyPiece* slot = fresh.extend(1);
    if (slot == nullptr) return sampler.budget().stop(Status::out_of_memory);
    new (slot) AnyPiece(piece);
  }

  /// The piece that was added last, if it is a panel.
  Panel* newest_panel() { return fresh.empty() || sampler.halted() ? nullptr : fresh.back().panel(); }

  /// Marks the fresh panels as parts of an even division of `parent`.
  void count_halving(const Panel& parent) {
    for (AnyPiece& piece : fresh) {
      if (Panel* part = piece.panel()) part->halvings = parent.halvings + 1;
    }
  }

  [[nodiscard]] const Value* samples_of(const Panel& panel) const { return archive.begin() + panel.samples; }

  void add_witness(const End& sample, Real reach = infinity<Real>) {
    keep(witnesses, Witness{sample.x, sample.f, reach});
  }

  /// For a tail whose value is known without them.
  void forget_voids(const Tail& tail) {
    const auto is_covered = [&](Real x) { return strictly_between(x, tail.near.x, tail.far.x); };
    voids.truncate(
        static_cast<std::size_t>(std::remove_if(voids.begin(), voids.end(), is_covered) - voids.begin()));
  }

  [[nodiscard]] bool is_fence(Real x) const { return std::binary_search(fences.begin(), fences.end(), x); }

  /// For points that may lie beyond the piece at hand. All are NaN, at no cost, if one may not be sampled.
  QUADREC_NOINLINE void probe(const Real* x, Value* y, int count) {
    const auto is_barred = [this](Real at) {
      return !fences.empty() &&
             (!(fences.front() < at && at < fences.back()) || (fences.size() > 2 && is_fence(at)));
    };
    if (std::none_of(x, x + count, is_barred)) return sampler(x, y, count);
    std::fill_n(y, count, filled_with<Value>(not_a_number<Real>));
  }

  Value probe(Real x) {
    Value y;
    probe(&x, &y, 1);
    return y;
  }

  /// Makes x an end: a known one, unless f is not finite there.
  End end_at(Real x) {
    const Value f = probe(x);
    return is_finite(f) ? End{x, f, Boundary::known} : End::open_at(x);
  }

  [[nodiscard]] End end_at_node(const Panel& panel, int i) const {
    return {panel.map().node(panel.level, i), samples_of(panel)[i], Boundary::known};
  }
};

}  // namespace quadrec::detail
