// Lays out the first pieces of a segment from the outline of an earlier mesh. Every value and error comes
// from new samples, so the outline only decides where those go. Wherever a cold start would have looked and
// these pieces are much coarser, a check sample looks too.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "quadrec/detail/engine/layout.hpp"
#include "quadrec/detail/engine/mesh_memory.hpp"

namespace quadrec::detail {

/// What a cold start samples on a half line, in units from its limit and ascending: the first rule's nodes,
/// and if it explores, the looks.
struct FirstPlaces {
  std::array<double, points_at(0) + most_looks> distance{};
  int count = 0;

  constexpr explicit FirstPlaces(bool explore) {
    for (int i = 0, k = 0; i < points_at(0); ++i) {
      distance[count++] = half_line_node(0, i);
      for (; explore && k < far_looks[0].count && far_looks[0].all[k].after == i; ++k)
        distance[count++] = far_looks[0].all[k].distance;
    }
  }
};

inline constexpr std::array first_places{FirstPlaces(false), FirstPlaces(true)};

template <class Context>
class WarmLayout {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  using Patch = typename Context::Patch;
  using End = typename Context::End;
  using Panel = typename Context::Panel;
  using Tail = typename Context::Tail;
  using Kind = typename Outline<Real>::Kind;

 public:
  WarmLayout(Context& context, Layout<Context>& cold, const MeshMemory<Real>& memory)
      : context_(context), cold_(cold), memory_(memory), old_high_(memory.low) {}

  /// For each segment in turn. Empty if its outline does not suit these limits, or this f.
  Patch first_pieces(Real low, Real high) {
    context_.tolerance = memory_.tolerance;  // until there is a total
    outlines_ += count_;
    for (count_ = 1; !outlines_[count_ - 1].ends_segment;) ++count_;
    old_low_ = std::exchange(old_high_, outlines_[count_ - 1].high);
    low_ = low;
    high_ = high;
    if (!places_ends()) return {};
    std::array<Patch, 2> dead_tails;
    for (const bool lower : {true, false}) {
      if (outlines_[lower ? 0 : count_ - 1].is_dead && !(dead_tails[lower ? 0 : 1] = dead_tail(lower)))
        return {};
    }
    for (int i = 1; i < count_; ++i) {
      if (!outlines_[i - 1].ends_open && !ends_[i].known()) ends_[i] = context_.end_at(ends_[i].x);
    }
    std::array<const Panel*, most_pieces + 2> beside;  // piece i is at i + 1
    beside[0] = beside[count_ + 1] = nullptr;
    std::array<Real, most_pieces> variations;
    Patch patch = dead_tails[0];
    for (int i = 0; i < count_; ++i) {
      const Patch piece = outlines_[i].kind == Kind::panel     ? panel(i)
                          : outlines_[i].kind == Kind::bracket ? bracket(i)
                                                               : Patch();
      beside[i + 1] = piece.panel();
      variations[i] = piece ? variation_over(*piece.begin()) : 0;
      patch.append(piece);
    }
    if (!resembles_the_last(variations)) return {};
    for (int i = 0; i < count_; ++i) {
      if (beside[i + 1] != nullptr) look_between_nodes(*beside[i + 1]);
      if (outlines_[i].kind == Kind::tail && !outlines_[i].is_dead)
        patch.append(tail(i, beside[outlines_[i].descends ? i + 2 : i]));
    }
    patch.append(dead_tails[1]);
    cold_.look_near_ends(low, high);
    return patch;
  }

 private:
  static constexpr int most_pieces = MeshMemory<Real>::most_pieces;

  // Where a point of the old segment belongs in the new one. It keeps its place beside the nearer limit,
  // where a graded panel may be only a few numbers away.
  [[nodiscard]] Real moved(Real x) const {
    if (low_ == old_low_ && high_ == old_high_) return x;
    if (math::isfinite(low_) && math::isfinite(high_)) {
      const Real stretch = (high_ / 2 - low_ / 2) / (old_high_ / 2 - old_low_ / 2);
      return x - old_low_ < old_high_ - x ? low_ + (x - old_low_) * stretch
                                          : high_ - (old_high_ - x) * stretch;
    }
    const Real limit = math::isinf(low_) ? high_ : low_;
    const Real old_limit = math::isinf(low_) ? old_high_ : old_low_;
    if (!start_.from_zero) return limit + (x - old_limit);
    return (x < 0) == (limit < 0) ? x * (limit / old_limit) : x;
  }

  // False if the pieces do not fit the new limits.
  bool places_ends() {
    if (math::isinf(low_) != math::isinf(old_low_) || math::isinf(high_) != math::isinf(old_high_))
      return false;
    if (math::isinf(low_) || math::isinf(high_)) {
      start_ = cold_.start_of_half_line(low_, high_);
      constexpr Real reach = Real(0x1p-24) * largest<Real>;  // beyond it, the far places could overflow
      if (start_.from_zero != cold_.start_of_half_line(old_low_, old_high_).from_zero ||
          !(math::abs(start_.origin) < reach))
        return false;
    }
    ends_[0] = End::open_at(low_);
    for (int i = 0; i < count_; ++i) {
      const Real from = ends_[i].x;
      const Real to = i + 1 < count_ ? moved(outlines_[i].high) : high_;
      ends_[i + 1] = End::open_at(to);
      const bool is_finite = math::isfinite(from) && math::isfinite(to);
      if (!(from < to) ||
          (is_finite && (!(to - from < largest<Real> / 4) ||
                         (outlines_[i].kind != Kind::bracket && too_narrow_to_split(from, to)))))
        return false;
    }
    return count_ > 1 || outlines_[0].kind == Kind::panel;
  }

  // Whether f still varies where it did. A peak or a jump that has left its pieces may now lie where only a
  // cold start would find it.
  [[nodiscard]] bool resembles_the_last(const std::array<Real, most_pieces>& variations) const {
    constexpr Real noticeable = Real(1) / 32;  // of all the variation
    constexpr Real most_change = 4;  // of a piece's share of it; neighbours in a sweep differ far less
    Real total = 0, old_total = 0;
    for (int i = 0; i < count_; ++i) total += variations[i], old_total += outlines_[i].variation;
    for (int i = 0; i < count_; ++i) {
      const Real now = variations[i] / total, before = outlines_[i].variation / old_total;
      if (!(math::max(now, before) < math::max(noticeable, most_change * math::min(now, before))))
        return false;
    }
    return true;
  }

  // Samples the cold start's places from the tail's old edge outward, and moves that edge to where f now
  // dies. Empty if f does not die there, or comes back.
  Patch dead_tail(bool lower) {
    const FirstPlaces& places = first_places[context_.policy.explore ? 1 : 0];
    const Real unit = lower ? -start_.unit : start_.unit;
    End& edge = ends_[lower ? 1 : count_ - 1];
    const auto place_after = [&](Real x) {
      constexpr double rounding = 1e-6;  // an edge that was one of the places is that place still
      const auto distance = static_cast<double>((x - start_.origin) / unit) * (1 + rounding);
      return static_cast<int>(
          std::upper_bound(places.distance.begin(), places.distance.begin() + places.count, distance) -
          places.distance.begin());
    };
    // One place before the old edge too, so that it can also move inward.
    const int first = math::max(place_after(edge.x) - 2, place_after(ends_[lower ? 2 : count_ - 2].x));
    const int count = places.count - first;
    if (count < 2 || outlines_[lower ? 1 : count_ - 2].kind != Kind::panel) return {};
    std::array<Real, points_at(0) + most_looks> x, size;
    std::array<Value, points_at(0) + most_looks> f;
    for (int i = 0; i < count; ++i)
      x[i] = start_.origin + unit * static_cast<Real>(places.distance[first + i]);
    context_.sampler(x.data(), f.data(), count);
    for (int i = 0; i < count; ++i) size[i] = norm(f[i]) * math::abs(x[i] - start_.origin);
    int last = count - 1;
    // As in a cold start, f may overflow to NaN beyond the last node.
    while (last > 0 && !math::isfinite(size[last]) &&
           places.distance[first + last] > half_line_node(0, points_at(0) - 1))
      --last;
    int dead = last + 1;
    while (dead > 0 && is_dead(size[dead - 1], memory_.tolerance)) --dead;
    if (dead >= last ||
        !(size[last] == 0 || rest_safety<Real> * size[last] < size[math::max(last - 2, dead)]))
      return {};
    Real most = size[dead];
    for (int i = 1; i <= last; ++i) {
      if (size[i] > clear_rise<Real> * size[i - 1] && is_dead(size[i - 1], memory_.tolerance)) return {};
      if (i > dead) most = math::max(most, size[i]);
    }
    // The edge itself may lie at a zero of a damped wave.
    if (dead > 0)
      most = math::max(most, size_between(size[dead - 1], size[dead + 1],
                                          (x[dead] - x[dead - 1]) / (x[dead + 1] - x[dead - 1])));
    edge = {x[dead], f[dead], Boundary::known};
    Tail tail = outlined_tail(lower ? 0 : count_ - 1);
    tail.error = rest_safety<Real> * most;
    tail.settled = tail.error == 0;
    tail.was_surveyed = context_.policy.explore && has_looks_beyond(places.distance[first + dead]);
    return context_.make(tail);
  }

  Patch panel(int i) {
    const Outline<Real>& outline = outlines_[i];
    // Starting one rule lower lets a panel that has become easier get cheaper again.
    const int level = outline.level - (outline.may_be_lowered ? 1 : 0);
    const Patch patch = make_panel(context_, near_end(i), far_end(i), outline.grade, level, outline.unit);
    Panel* made = patch.panel();
    if (made == nullptr || made->defect == Defect::bad_sample) return patch;
    made->ends_a_tail = outline.ends_a_tail;
    if (outline.may_be_lowered && outline.has_powers && made->defect != Defect::rounding)
      *made = PowerFit<Context>(context_, *made).run().value_or(*made);
    if (outline.may_be_lowered && !(made->error * static_cast<Real>(count_) <= memory_.tolerance)) {
      raise_level(context_, *made);
    } else if (level > 0) {
      doubt_a_slow_decay(*made);
    }
    return patch;
  }

  // The null rules of a kink can fall by chance, though seldom fast. A cold start would know better, from the
  // rule below.
  void doubt_a_slow_decay(Panel& panel) {
    constexpr Real fast = Real(1) / 16;
    if (!panel.resolved() || panel.decay_ratio < fast || panel.has_powers()) return;
    std::array<Value, most_points / 2> f;
    for (int i = 0; i < points_at(panel.level - 1); ++i) f[i] = panel.samples[2 * i + 1];
    Panel below = panel;
    --below.level;
    below.regular = nullptr;
    estimate_from(below, f.data());
    if (below.decay_ratio < 1) return;
    panel.unresolved = below.null_norm;
    assess(context_, panel);
  }

  // Around a jump or a kink, which may have stayed where it was.
  Patch bracket(int i) {
    constexpr Real safety = 4;  // as the search that made it
    const End &low = ends_[i], &high = ends_[i + 1];
    const End middle = context_.end_at(midpoint(low.x, high.x));
    if (!low.known() || !middle.known() || !high.known()) return make_panel(context_, low, high);
    typename Context::Sliver sliver{{low, high}};
    sliver.value = (sliver.width() / 4) * (low.f + Real(2) * middle.f + high.f);
    sliver.l1_norm = norm(sliver.value);
    sliver.error = safety * sliver.width() * norm(bend(low.f, middle.f, high.f));
    return context_.make(sliver);
  }

  // The graded panel that leads to it tells the law of f, as when that panel was taken from it.
  Patch tail(int i, const Panel* leading) {
    Tail tail = outlined_tail(i);
    const bool outward = math::isinf(tail.far.x);
    if (leading != nullptr && leading->grade > 0 && leading->end(!outward).x == tail.near.x &&
        leading->defect != Defect::bad_sample) {
      bound_tail(tail, *leading, first_level_samples(*leading, leading->samples).data());
      // Waves, noise and a sudden zero are told apart only when a panel is taken.
      const bool is_plain = tail.steady || leading->resolved() || leading->defect == Defect::rounding;
      if (!is_plain || (outward && tail.settled)) tail.error = infinity<Real>, tail.settled = false;
    }
    if (outward) look_out_from(tail.near.x, tail.far.x);
    return context_.make(tail);
  }

  [[nodiscard]] Tail outlined_tail(int i) const {
    const Real end = far_end(i).x;
    Tail tail = unexplored_tail(near_end(i), end, math::isinf(end) ? moved(outlines_[i].anchor) : end);
    tail.travelled = outlines_[i].travelled;
    tail.grade = outlines_[i].grade;
    return tail;
  }

  void look_out_from(Real edge, Real infinite_end) {
    const FirstPlaces& nodes = first_places[0];
    for (int i = 0; i < nodes.count; ++i) {
      const Real x =
          start_.origin + math::copysign(start_.unit * static_cast<Real>(nodes.distance[i]), infinite_end);
      if (strictly_between(x, edge, infinite_end)) cold_.add_check_sample(x);
    }
  }

  // Only a grading can leave a part of a finite segment with fewer nodes than its first panel has there.
  void look_between_nodes(const Panel& panel) {
    constexpr Real coarser = 2;  // than the first panel's gap: nodes that are nearly as dense see as much
    if (panel.grade == 0 || math::isinf(low_) || math::isinf(high_)) return;
    const Map<Real> map = panel.map();
    const Map<Real> first(low_, high_);
    const Real* position = rules<Real>.position.data();
    const Real* height = map.heights(panel.level);
    const int last = points_at(panel.level) - 1;
    for (int i = 1; i + 1 < points_at(0); ++i) {
      const Real x = first.x(position[i]);
      if (!strictly_between(x, panel.near.x, panel.far.x)) continue;
      const auto after =
          static_cast<int>(std::lower_bound(height + 1, height + last, map.height_at(x)) - height);
      const Real gap = map.distance(height[after] - height[after - 1]);
      if (2 * gap > coarser * (position[i + 1] - position[i - 1]) * (high_ - low_)) cold_.add_check_sample(x);
    }
    // A graded panel keeps the guard at its sparse end many times further from the limit.
    if (panel.far.guarded() && (panel.far.x == low_ || panel.far.x == high_)) {
      const Real x = first.x(panel.far.x == low_ ? first.table().near_guard : first.table().far_guard);
      if (strictly_between(x, panel.guard_x(false), panel.far.x))
        keep_guard(context_, panel, x, context_.sampler(x));
    }
  }

  [[nodiscard]] const End& near_end(int i) const { return ends_[outlines_[i].descends ? i + 1 : i]; }
  [[nodiscard]] const End& far_end(int i) const { return ends_[outlines_[i].descends ? i : i + 1]; }

  Context& context_;
  Layout<Context>& cold_;
  const MeshMemory<Real>& memory_;
  const Outline<Real>* outlines_ = memory_.pieces.data();  ///< of the present segment
  int count_ = 0;
  Real old_low_ = 0, old_high_;
  Real low_ = 0, high_ = 0;
  HalfLineStart<Real> start_{};
  std::array<End, most_pieces + 1> ends_;  ///< ascending
};

}  // namespace quadrec::detail
