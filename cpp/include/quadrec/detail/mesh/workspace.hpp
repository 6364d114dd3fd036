// What all the engine's steps share.
#pragma once

#include <algorithm>
#include <cstddef>

#include "quadrec/detail/mesh/piece.hpp"
#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

/// The integral over one finite stretch of an oscillating tail.
template <class Real, class Value>
struct Shell {
  Value value;
  Real error, mass, variation;
  bool sound;  ///< met its tolerance, or came as near as rounding allows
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
  };

  explicit Workspace(const Sampler<Real, Value>& source) : sampler(source) {}

  Sampler<Real, Value> sampler;
  Value total{};       ///< the integral so far
  Real tolerance = 0;  ///< the absolute error aimed at, by that total
  Real abs_tol = 0;
  Real rel_tol = 0;
  /// Runs a fresh engine on a finite interval, for the wave sum. The engine supplies it; null where waves
  /// are not to be summed.
  Shell<Real, Value> (*integrate_shell)(const Sampler<Real, Value>&, Real a, Real b,
                                        Real tolerance) = nullptr;

  SmallVector<Value, fitting<Value>(8192)> archive;      ///< every panel's samples
  SmallVector<AnyPiece, fitting<AnyPiece>(2048)> fresh;  ///< what the current step has made
  SmallVector<Witness, 16> witnesses;                    ///< odd samples that the final panels must explain
  SmallVector<Real, 8> voids;                            ///< ends of the stretches where f is not finite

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
  void add(const Kind& piece) {
    keep(fresh, AnyPiece(piece));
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

  /// Makes x an end: a known one, unless f is not finite there.
  End end_at(Real x) {
    const Value f = sampler(x);
    return is_finite(f) ? End{x, f, Boundary::known} : End::open_at(x);
  }

  [[nodiscard]] End end_at_node(const Panel& panel, int i) const {
    return {panel.map().node(panel.level, i), samples_of(panel)[i], Boundary::known};
  }
};

}  // namespace quadrec::detail
