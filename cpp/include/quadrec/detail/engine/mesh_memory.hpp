// What one run leaves for the next: the outline of its final mesh, and an account of whether starting from
// such outlines has paid.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "quadrec/detail/mesh/mesh.hpp"

namespace quadrec::detail {

/// A piece without its samples. It begins where the one before it ends.
template <class Real>
struct Outline {
  enum class Kind : std::uint8_t { panel, tail, bracket };

  Real high;
  Real unit;       ///< of an infinite panel
  Real anchor;     ///< of a tail
  Real variation;  ///< of f over a panel or a bracket
  std::int16_t travelled;
  Kind kind;
  std::uint8_t grade, level;
  bool descends;      ///< its near end is the high one
  bool ends_open;     ///< at `high`, f may not be sampled
  bool ends_segment;  ///< `high` is a limit or a break point
  bool ends_a_tail;
  bool has_powers;
  bool may_be_lowered;  ///< its error was so small that the rule below might do
  bool is_dead;         ///< an infinite tail that single samples showed to be negligible
};

/// Plain bytes, for any type of value. All zeros means that nothing is remembered.
template <class Real>
struct MeshMemory {
  static constexpr int most_pieces =
      48;  // more are mostly waves or a table, where a cold start wastes little

  std::array<Outline<Real>, most_pieces> pieces;  ///< ascending
  int count;
  int segments;
  Real low;        ///< the lower limit
  Real tolerance;  ///< the absolute one, that the mesh met
  bool fitted;     ///< the mesh grew from the one before

  std::int64_t cold_calls;   ///< of the last cold run
  std::int64_t least_calls;  ///< of any run since
  std::int64_t usual_calls;  ///< of the last few cold runs, as a running mean
  std::int64_t regret;       ///< calls that a fresh mesh might have saved since
  int pause;                 ///< cold runs to come, before a warm one is tried again
  int last_pause;
  bool is_in_use;  ///< by a run, whose integrand may ask for another

  void forget() { usual_calls = count = pause = last_pause = 0; }
};

template <class Real, class Value>
Real variation_over(const AnyPiece<Real, Value>& piece) {
  return piece.panel() != nullptr    ? piece.panel()->variation
         : piece.sliver() != nullptr ? norm(piece->far.f - piece->near.f)
                                     : 0;
}

/// Keeps the outline of a mesh, or nothing if a later run could not lay it out again.
template <class Real, class Value>
void remember(const Mesh<Real, Value>& mesh, std::span<const Real> breaks, Real tolerance,
              MeshMemory<Real>& memory) {
  constexpr Real lenience = 256;  // a try of the lower rule costs no call, and only a little time
  using Kind = typename Outline<Real>::Kind;
  memory.count = 0;
  if (mesh.pieces().size() > MeshMemory<Real>::most_pieces) return;
  int count = 0;
  for (const auto& piece : mesh.pieces()) {
    // The value of a table's segment, and the doubt at a jump between two numbers, come from a search.
    if (piece.sliver() != nullptr && (!piece.is_bracket() || piece->settled)) return;
    const bool descends = piece->far.x < piece->near.x;
    Outline<Real> outline{.high = piece->high(),
                          .unit = 0,
                          .anchor = 0,
                          .variation = variation_over(piece),
                          .travelled = 0,
                          .kind = Kind::bracket,
                          .grade = 0,
                          .level = 0,
                          .descends = descends,
                          .ends_open = piece->end(descends).open(),
                          .ends_segment = std::binary_search(breaks.begin(), breaks.end(), piece->high()),
                          .ends_a_tail = false,
                          .has_powers = false,
                          .may_be_lowered = false,
                          .is_dead = false};
    if (const auto* panel = piece.panel()) {
      outline.kind = Kind::panel;
      outline.unit = panel->unit;
      outline.grade = static_cast<std::uint8_t>(panel->grade);
      outline.level = static_cast<std::uint8_t>(panel->level);
      // Each rule about doubles the digits of the one below. A mild power often needs no fit at the second.
      outline.may_be_lowered =
          panel->level > (panel->has_powers() ? 1 : 0) &&
          math::sqrt(panel->null_norm) * math::sqrt(panel->l1_norm) < lenience * tolerance;
      outline.has_powers = panel->has_powers();
      outline.ends_a_tail = panel->ends_a_tail;
    } else if (const auto* tail = piece.tail()) {
      outline.kind = Kind::tail;
      outline.anchor = tail->anchor;
      outline.travelled = static_cast<std::int16_t>(tail->travelled);
      outline.grade = static_cast<std::uint8_t>(tail->grade);
      outline.is_dead = math::isinf(tail->far.x) && tail->l1_norm == 0 && tail->rate == 0;
    }
    // A warm mesh is nearly in order already.
    int place = count++;
    for (; place > 0 && memory.pieces[place - 1].high > outline.high; --place)
      memory.pieces[place] = memory.pieces[place - 1];
    memory.pieces[place] = outline;
  }
  memory.count = count;
  memory.tolerance = tolerance;
  memory.segments = static_cast<int>(breaks.size()) - 1;
  memory.low = breaks.front();
}

}  // namespace quadrec::detail
