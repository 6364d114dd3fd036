// The mesh that the engine made for one line, kept as a rule for all the lines parallel to it. It has that
// line's cuts, gradings and powers, and it tells how well it suits each of the others.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "quadrec/detail/mesh/mesh.hpp"
#include "quadrec/detail/panel/panels.hpp"

namespace quadrec::detail {

template <class Real>
class AxisRule {
  using AnyPiece = detail::AnyPiece<Real, Real>;
  using Panel = detail::Panel<Real, Real>;

 public:
  struct Node {
    Real x;
    Real weight;          ///< roughly; zero for the samples that only check the ends
    Real chance = 0;      ///< of being drawn
    Real chances = 0;     ///< of this one and those before it
    Real importance = 0;  ///< the width that it stands for, were it the only draw
  };
  struct Judged {
    Real value, l1_norm, error;
    bool promising = false;
  };

  [[nodiscard]] const auto& nodes() const { return nodes_; }
  [[nodiscard]] bool is_divided() const { return parts_.size() > 1; }

  /// These return false if the mesh cannot serve, or if memory runs out.
  bool adopt(const Mesh<Real, Real>& mesh) {
    for (const AnyPiece& piece : mesh.pieces()) {
      if (piece.sliver() != nullptr && !piece.is_bracket()) return false;
      if (piece.panel() != nullptr && piece.panel()->has_non_finite) return false;
      const bool has_samples = piece.panel() != nullptr || piece->near.known();
      if (has_samples ? !parts_.push({piece}) : piece->l1_norm > 0) return false;
      // The engine's samples go with it.
      if (piece.panel() != nullptr) parts_.back().piece.panel()->regular = nullptr;
    }
    return place_nodes();
  }

  /// Whether `refine` will succeed without being persistent.
  [[nodiscard]] bool can_refine(Real allowed) const {
    return std::all_of(parts_.begin(), parts_.end(), [&](const Part& part) {
      const Panel* panel = part.piece.panel();
      return part.worst * static_cast<Real>(parts()) <= allowed ||
             (panel != nullptr && part.promising && (panel->can_be_raised() || can_be_halved(*panel)));
    });
  }

  /// Improves the panels that erred by more than their share of `allowed`. Unless `persistent`, only if their
  /// coefficients promise that it will help.
  bool refine(Real allowed, bool persistent) {
    const std::size_t count = parts_.size();
    for (std::size_t i = 0; i < count; ++i) {
      if (parts_[i].worst * static_cast<Real>(count) <= allowed) continue;
      if (persistent && math::isinf(parts_[i].piece->far.x) && parts_[i].piece.tail() != nullptr) {
        // Other lines reach further than those that the rule was made from.
        const Tail<Real, Real> tail = *parts_[i].piece.tail();
        parts_[i] = {AnyPiece(half_line(tail.near, tail.far.x, (tail.near.x - tail.anchor) / 2))};
        continue;
      }
      Panel* panel = parts_[i].piece.panel();
      if (panel == nullptr || !(persistent || parts_[i].promising)) return false;
      if (panel->level < top_level) {
        ++panel->level;
        continue;
      }
      if (!can_be_halved(*panel)) return false;
      const End<Real, Real> centre{panel->centre(), 0, Boundary::known};
      panel->grade = grade_of_half(panel->grade);
      panel->level = 1;
      Panel other =
          panel->infinite() ? half_line(centre, panel->far.x, 2 * std::exchange(panel->unit, 0)) : *panel;
      panel->far = other.near = centre;
      if (!parts_.push({AnyPiece(other)})) return false;
    }
    return place_nodes();
  }

  /// Half the draws follow the line `f`, and the rest go evenly to the parts, so that narrow ones are
  /// checked.
  void set_chances(const Real* f) {
    Real l1_norm = 0;
    for (std::size_t i = 0; i < nodes_.size(); ++i) l1_norm += nodes_[i].weight * math::abs(f[i]);
    Real sum = 0;
    for (const Part& part : parts_) {
      const Panel* panel = part.piece.panel();
      for (int i = 0; panel != nullptr && i < points_at(panel->level); ++i) {
        Node& node = nodes_[part.start + static_cast<std::size_t>(i)];
        node.chance = node.weight * math::abs(f[part.start + static_cast<std::size_t>(i)]) / l1_norm +
                      plain_weight(panel->level, i) / static_cast<Real>(parts_.size());
        sum += node.chance;
      }
    }
    Real so_far = 0;
    Real importance = 0;  // a sample that is never drawn has that of the last node before it
    for (Node& node : nodes_) {
      node.chances = so_far += node.chance /= sum;
      node.importance = importance = node.chance > 0 ? node.weight / node.chance : importance;
    }
  }

  [[nodiscard]] std::size_t draw(Real share) const {
    const Real target = share * nodes_[nodes_.size() - 1].chances;
    return static_cast<std::size_t>(
        std::lower_bound(nodes_.begin(), nodes_.end(), target,
                         [](const Node& node, Real at) { return node.chances < at; }) -
        nodes_.begin());
  }

  /// Among those with a weight.
  [[nodiscard]] std::uint32_t nearest(Real x) const {
    const auto* above = std::lower_bound(order_.begin(), order_.end() - 1, x,
                                         [this](std::uint32_t i, Real at) { return nodes_[i].x < at; });
    return above > order_.begin() && x - nodes_[above[-1]].x < nodes_[*above].x - x ? above[-1] : *above;
  }

  [[nodiscard]] std::size_t parts() const { return parts_.size(); }
  [[nodiscard]] std::span<const Node> nodes_of(std::size_t part) const {
    return {nodes_.begin() + parts_[part].start,
            nodes_.begin() + (part + 1 < parts() ? parts_[part + 1].start : nodes_.size())};
  }

  [[nodiscard]] const AnyPiece& piece(std::size_t part) const { return parts_[part].piece; }

  /// The piece as the engine would have it for this line. It refers to `f`.
  [[nodiscard]] AnyPiece piece_for(std::size_t part, const Real* f) const {
    AnyPiece own = piece(part);
    if (Panel* panel = own.panel()) {
      take_samples(*panel, f);
    } else {
      const Judged judged = judge(own, f);
      own->near.f = f[0];
      own->value = judged.value, own->l1_norm = judged.l1_norm, own->error = judged.error;
    }
    return own;
  }

  /// Integrates one part of a line. Its error, times `importance`, is remembered.
  Judged apply_part(std::size_t index, const Real* f, Real importance) {
    Part& part = parts_[index];
    Judged judged = judge(part.piece, f);
    if (part.piece.tail() != nullptr) judged.error += doubt_of_law(part, f);
    if (importance * judged.error <= part.worst) return judged;
    part.worst = judged.error < infinity<Real> ? importance * judged.error : infinity<Real>;
    part.promising = judged.promising;
    return judged;
  }

  /// The same for a whole line.
  Real apply(const Real* f, Real importance) {
    Real value = 0, l1_norm = 0;
    for (std::size_t i = 0; i < parts(); ++i) {
      const Judged judged = apply_part(i, f + parts_[i].start, importance);
      value += judged.value;
      l1_norm += judged.l1_norm;
    }
    heaviest_ = math::max(heaviest_, importance * l1_norm);
    return value;
  }

  /// The worst errors seen, and the mass of the heaviest line to measure them by.
  [[nodiscard]] Real error() const {
    Real sum = 0;
    for (const Part& part : parts_) sum += part.worst;
    return sum;
  }
  [[nodiscard]] Real heaviest() const { return heaviest_; }

 private:
  struct Part {
    AnyPiece piece;
    std::size_t start = 0;  ///< of its nodes
    Real worst = 0;
    bool promising = false;
    std::array<Real, 2> law{};  ///< a tail's two samples on the first line
    bool has_law = false;
  };
  static Real plain_weight(int level, int i) { return static_cast<Real>(row_of(level, i).even[0]); }
  static Panel half_line(const End<Real, Real>& from, Real limit, Real unit) {
    Panel panel(from, {limit, 0, Boundary::unguarded});
    panel.unit = unit != 0 ? unit : math::copysign(Real(1), limit);
    return panel;
  }
  static bool can_be_halved(const Panel& panel) {
    return !panel.has_powers() && (panel.infinite() || !too_narrow_to_split(panel.near.x, panel.far.x));
  }
  static bool is_sampled(const End<Real, Real>& end) {
    return end.known() || (end.guarded() && math::isfinite(end.x));
  }

  bool place_nodes() {
    nodes_.truncate(0);
    heaviest_ = 0;
    for (Part& part : parts_) {
      if (!nodes_.make_room(most_points + 2)) return false;
      part.start = nodes_.size();
      part.worst = 0;
      const Panel* panel = part.piece.panel();
      for (int i = 0; panel != nullptr && i < points_at(panel->level); ++i) {
        const Map<Real> map = panel->map();
        *nodes_.extend(1) = {map.node(panel->level, i), plain_weight(panel->level, i) * map.scale() *
                                                            map.density(map.heights(panel->level)[i])};
      }
      for (const bool near : {true, false}) {
        const auto& end = part.piece->end(near);
        if (end.known() || (panel != nullptr && is_sampled(end)))
          *nodes_.extend(1) = {end.known() ? end.x : panel->guard_x(near), 0};
      }
      if (const auto* tail = part.piece.tail()) *nodes_.extend(1) = {octave_into(*tail), 0};
    }
    order_.truncate(0);
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (nodes_[i].weight > 0 && !order_.push(i)) return false;
    }
    std::sort(order_.begin(), order_.end(),
              [this](std::uint32_t a, std::uint32_t b) { return nodes_[a].x < nodes_[b].x; });
    return !order_.empty();
  }

  static Real octave_into(const Tail<Real, Real>& tail) {
    const Real x =
        tail.anchor + (tail.near.x - tail.anchor) * (math::isinf(tail.far.x) ? Real(2) : Real(0.5));
    return strictly_between(x, tail.near.x, tail.far.x) ? x : tail.near.x;
  }

  // A tail's value rests on the law of the first line, which is the anchor's. Another may follow a different
  // one.
  static Real doubt_of_law(Part& part, const Real* f) {
    constexpr Real safety = 8;  // one octave shows only a part of what a second power adds
    const Tail<Real, Real>& tail = *part.piece.tail();
    if (!std::exchange(part.has_law, true)) part.law = {f[0], f[1]};
    if (f[1] == 0 && part.law[1] == 0) return 0;
    const Real expected = part.law[0] == 0 ? 0 : f[0] * (part.law[1] / part.law[0]);
    const Real distance = math::abs(octave_into(tail) - tail.anchor);
    if (tail.l1_norm == 0)
      return safety * math::max(math::abs(f[1]) - math::abs(expected), Real(0)) * distance;
    // A slow law reaches many distances, and a change in its rate counts so many times more.
    const Real reach =
        math::max(tail.l1_norm / (distance * (math::abs(part.law[0]) + math::abs(part.law[1]))), Real(1));
    return safety * math::abs(f[1] - expected) * distance * reach * reach;
  }

  static Judged judge(const AnyPiece& piece, const Real* f) {
    if (piece.panel() != nullptr) return judge(*piece.panel(), f);
    // A bracket or a tail scales with its samples.
    const bool bracket = piece->far.known();
    const Real size = math::abs(f[0]) + (bracket ? math::abs(f[1]) : 0);
    const Real size_then = math::abs(piece->near.f) + (bracket ? math::abs(piece->far.f) : 0);
    const Real ratio = size == 0 ? 0 : size / size_then;
    if (bracket)
      return {piece->width() * (f[0] + f[1]) / 2, piece->width() * size / 2,
              math::max(piece->width() * math::abs(f[1] - f[0]),
                        math::min(ratio * piece->error, piece->width() * size))};
    return {size == 0 ? 0 : f[0] / piece->near.f * piece->value, ratio * piece->l1_norm,
            ratio * piece->error};
  }

  static void take_samples(Panel& panel, const Real* f) {
    panel.samples = f;
    const Real* next = f + points_at(panel.level);
    for (const bool near : {true, false}) {
      if (is_sampled(panel.end(near))) panel.end(near).f = *next++;
    }
    panel.nodes_corrected = false;
    panel.unresolved = infinity<Real>;
    estimate_from(panel, f);
    if (panel.infinite()) charge_for_the_rest(panel, f);
  }

  static Judged judge(Panel panel, const Real* f) {
    take_samples(panel, f);
    constexpr Real worth_raising = Real(0.7);  // a kink or a jump leaves the coefficients more level
    return {panel.value, panel.l1_norm, panel.error,
            panel.defect == Defect::truncation && (panel.level == 0 || panel.decay_ratio < worth_raising)};
  }

  SmallVector<Part, 1> parts_;
  SmallVector<Node, 1> nodes_;
  SmallVector<std::uint32_t, 1> order_;  ///< of the nodes with a weight, from left to right
  Real heaviest_ = 0;
};

}  // namespace quadrec::detail
