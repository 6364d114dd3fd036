// A layer at a limit or a break point may be thinner in some members than the engine's guard can see. Others
// show that it is there, so every member is also sampled as close to that point as any mesh has come.
#pragma once

#include <algorithm>
#include <span>

#include "quadrec/detail/families/stored_rule.hpp"
#include "quadrec/detail/mesh/mesh.hpp"

namespace quadrec::detail {

class LayerHints {
 public:
  LayerHints(const RuleDomain& domain, std::span<const double> break_points)
      : domain_(domain), break_points_(break_points) {}

  /// The list only grows.
  [[nodiscard]] std::span<const double> points() const { return {points_.begin(), points_.size()}; }

  /// False if memory runs out.
  template <class Value>
  [[nodiscard]] bool learn_from(const Mesh<double, Value>& mesh) {
    if (ladders_.size() == 0 && !assign(ladders_, 2 * (break_points_.size() + 1))) return false;
    for (const auto& piece : mesh.pieces()) {
      const auto* panel = piece.panel();
      for (const bool near : {true, false}) {
        const double end = piece->end(near).x;
        if (panel == nullptr || !piece->end(near).open() || math::isinf(end) || panel->power(near) != 0)
          continue;
        if (!reach(end, panel->map().node(panel->level, panel->node_from(near, 0)) - end)) return false;
      }
    }
    return true;
  }

 private:
  /// Of distance between two hints. The engine weighs a hint by its distance, so one deep hint is not enough.
  static constexpr int octaves = 4;
  static constexpr int most_rungs = 12;  ///< which span about the digits of a double

  /// The hints on one side of a point. Rung k is at a distance of 2^(k octaves).
  struct Ladder {
    int lowest = 0, rungs = 0;
  };

  bool reach(double end, double offset) {
    const auto named = static_cast<std::size_t>(std::find(break_points_.begin(), break_points_.end(), end) -
                                                break_points_.begin());
    if (offset == 0 || (named == break_points_.size() && end != domain_.a && end != domain_.b)) return true;
    Ladder& ladder = ladders_[2 * named + (offset > 0 ? 1 : 0)];
    const int wanted = static_cast<int>(math::floor(math::log2(math::abs(offset)) / octaves));
    if (ladder.rungs == 0) ladder.lowest = wanted;
    while (ladder.rungs < most_rungs && (wanted < ladder.lowest || wanted >= ladder.lowest + ladder.rungs)) {
      const int rung = wanted < ladder.lowest ? --ladder.lowest : ladder.lowest + ladder.rungs;
      ++ladder.rungs;
      if (!points_.push(end + math::copysign(math::ldexp(1.0, rung * octaves), offset))) return false;
    }
    return true;
  }

  const RuleDomain& domain_;
  std::span<const double> break_points_;
  SmallVector<Ladder, 2> ladders_;  ///< below and above each break point, and then at the limits
  SmallVector<double, 0> points_;
};

}  // namespace quadrec::detail
