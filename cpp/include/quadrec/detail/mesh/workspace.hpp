// What all the engine's steps share.
#pragma once

#include <algorithm>
#include <cstddef>

#include "quadrec/detail/mesh/piece.hpp"
#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

/// How many elements fit a stack buffer of so many bytes.
template <class T>
constexpr std::size_t fitting(std::size_t bytes) {
  return std::max<std::size_t>(bytes / sizeof(T), 1);
}

template <class RealType, class ValueType>
struct Workspace {
  using Real = RealType;
  using Value = ValueType;
  using End = detail::End<Real, Value>;
  using Piece = detail::Piece<Real, Value>;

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
  bool may_sum_waves = true;

  SmallVector<Value, fitting<Value>(8192)> archive;  ///< every panel's samples
  SmallVector<Piece, fitting<Piece>(2048)> fresh;    ///< what the current step has made
  SmallVector<Witness, 16> witnesses;                ///< odd samples that the final panels must explain
  SmallVector<Real, 8> voids;                        ///< ends of the stretches where f is not finite

  template <class Vector, class Element>
  void keep(Vector& vector, const Element& element) {
    if (!vector.push(element)) sampler.budget().stop(Status::out_of_memory);
  }

  /// The level to start a panel at that is known to be hard: the first rule seldom gives it eight digits.
  [[nodiscard]] int level_for_hard_panels() const { return tolerance < Real(0x1p-24) * norm(total) ? 1 : 0; }

  void add(const Piece& piece) { keep(fresh, piece); }

  [[nodiscard]] const Value* samples_of(const Piece& panel) const { return archive.begin() + panel.samples; }

  /// Makes x an end: a known one, unless f is not finite there.
  End end_at(Real x) {
    const Value f = sampler(x);
    return is_finite(f) ? End{x, f, Boundary::known} : End::open_at(x);
  }

  [[nodiscard]] End end_at_node(const Piece& panel, int i) const {
    return {panel.map().node(panel.level, i), samples_of(panel)[i], Boundary::known};
  }
};

}  // namespace quadrec::detail
