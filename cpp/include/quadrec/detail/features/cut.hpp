// Divides a panel at a located feature, and grades each side to suit it.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/ends/approach.hpp"
#include "quadrec/detail/features/locate.hpp"
#include "quadrec/detail/panel/roughness.hpp"

namespace quadrec::detail {

/// Once so many jumps and kinks have been located one by one, f is tested for being a table.
inline constexpr int many_knots = 6;

/// An outlier is a sample this far above those within two nodes on either side.
inline constexpr int outlier_contrast = 4096;

/// The part of a graded panel from its near end up to x needs grading towards that end as well as
/// towards x. Adds the first half to the patch, and returns where the second begins.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD typename Context::End cover_near_half(Context& context, const typename Context::Panel& panel,
                                                   Real x, typename Context::Patch& patch) {
  const auto map = panel.map();
  const Real finest = map.distance(map.table().base);
  if (!map.graded() || math::abs(x - panel.near.x) < Real(1 << linear_octaves) * finest) return panel.near;
  const auto halfway = context.end_at(midpoint(panel.near.x, x));
  patch.append(make_graded(context, panel.near, halfway, finest));
  return halfway;
}

/// Whether the gaps around a node are too unequal for a search in plain x.
template <class Real, class Value>
bool too_coarse_to_locate(const Panel<Real, Value>& panel) {
  // For the first rule: neighbouring nodes then differ by under a factor 2.
  constexpr int most_octaves = 12;
  return panel.infinite() || octaves_of[panel.grade] > (most_octaves << panel.level);
}

/// How far to search around x: up to `gap`, but short of the panel's ends.
template <class Real, class Value>
Real search_radius(const Panel<Real, Value>& panel, Real x, Real gap) {
  constexpr Real short_of_the_end = Real(0.96);  // the end itself may not be sampled
  const Real room = short_of_the_end * math::min(x - panel.low(), panel.high() - x) - spacing(x);
  return math::max(math::min(gap, room), Real(0));
}

/// How far to search around node i: a little past its neighbours.
template <class Real, class Value>
Real search_radius(const Panel<Real, Value>& panel, int i) {
  const auto map = panel.map();
  const Real x = map.node(panel.level, i);
  const auto gap_to = [&](int j) {
    return math::abs(map.node(panel.level, math::clamp(j, 0, points_at(panel.level) - 1)) - x);
  };
  constexpr Real past_neighbours = Real(1.5);  // the roughest node is not always the nearest
  return search_radius(panel, x, past_neighbours * math::max(gap_to(i - 1), gap_to(i + 1)));
}

template <class Context>
auto locate_at_node(Context& context, const typename Context::Panel& panel, int i) {
  const auto search = [&](int node) {
    return Locator<Context>(context, panel.has_non_finite)
        .around(panel.sample(node), search_radius(panel, node));
  };
  const auto found = search(i);
  // A search that kept going one way, and found f smooth, was on the flank of something next door.
  const int next = (found.drift > 0) == (panel.near.x < panel.far.x) ? i + 1 : i - 1;
  const bool on_a_flank = math::abs(found.drift) >= 2;
  return found.sort == Sort::smooth && on_a_flank && next >= 0 && next < points_at(panel.level) ? search(next)
                                                                                                : found;
}

/// Whether an open end's guard is orders of magnitude above the nodes beside it.
template <class Real, class Value>
bool guard_is_outlier(const Panel<Real, Value>& panel, bool near) {
  const auto& end = panel.end(near);
  const auto* beside = panel.samples + (near ? 0 : points_at(panel.level) - 2);
  return end.guarded() && norm(end.f) > outlier_contrast * math::max(norm(beside[0]), norm(beside[1]));
}

template <class Context>
class Cut {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Panel = typename Context::Panel;
  using Found = Feature<Real, Value>;

 public:
  Cut(Context& context, const Panel& panel, const Found& found)
      : context_(context), panel_(panel), found_(found) {}

  Patch run() {
    if (found_.sort != Sort::smooth && found_.smooth_sides &&
        ++context_.knots == math::max(many_knots, context_.policy.knots_of_a_shape))
      context_.texture.next_probe = 0;
    constexpr std::size_t most_points_kept = 8;
    if (found_.sort == Sort::point && found_.doubt == 0 && context_.singular_points.size() < most_points_kept)
      context_.keep(context_.singular_points, found_.middle.x);
    constexpr Real too_broad = Real(1) / 8;  // such a core leaves no flanks to grade
    if (found_.sort == Sort::smooth && radius() > too_broad * panel_.width())
      return make_halves(context_, panel_);
    // A tail is taken step by step, by what its samples show.
    const bool has_tails = found_.sort == Sort::point && !found_.smooth_sides && !found_.power;
    return has_tails ? cover() : context_.in_one_batch([this] { return cover(); });
  }

 private:
  QUADREC_NOINLINE Patch cover() {
    const bool ascending = panel_.near.x < panel_.far.x;
    const End near_edge = edge(ascending ? found_.low : found_.high, panel_.near);
    const End far_edge = edge(ascending ? found_.high : found_.low, panel_.far);
    Patch patch;
    if (found_.smooth_sides && found_.sort != Sort::smooth && math::isinf(found_.smooth_reach)) {
      patch = make_graded(context_, panel_.near, near_edge, parent_scale(panel_.near.x));
    } else {
      const End from = cover_near_half(context_, panel_, near_edge.x, patch);
      patch.append(side(near_edge, from, panel_.width()));
    }
    return {patch, side(far_edge, panel_.far, parent_scale(far_edge.x)),
            found_.sort == Sort::smooth ? make_panel(context_, near_edge, far_edge)
                                        : sliver_between(near_edge, far_edge)};
  }

  [[nodiscard]] Real bracket() const { return found_.high.x - found_.low.x; }

  // From the feature to where its sides begin. A peak looks smooth only well inside its own width.
  [[nodiscard]] Real radius() const {
    return bracket() * (found_.sort == Sort::smooth ? Real(2) : Real(0.5));
  }

  End edge(const End& of_bracket, const End& of_panel) {
    if (found_.sort == Sort::point) return found_.middle;
    if (found_.sort == Sort::negligible) return of_bracket;
    const Real room = of_panel.x - found_.middle.x;
    return math::abs(room) < 2 * radius() ? of_panel
                                          : context_.end_at(found_.middle.x + math::copysign(radius(), room));
  }

  [[nodiscard]] Real parent_scale(Real x) const {
    const auto map = panel_.map();
    return map.graded() ? map.distance(map.height_at(x)) : panel_.width();
  }

  Patch side(const End& edge, const End& other, Real parent_scale) {
    if (edge.x == other.x) return {};
    if (found_.sort != Sort::smooth && found_.smooth_sides)
      return make_graded(context_, edge, other, math::min(parent_scale, found_.smooth_reach));
    if (found_.sort == Sort::point && found_.power) return make_panel(context_, edge, other);
    if (found_.sort == Sort::point) return make_approach(context_, other, edge.x, Real(0.5), panel_.l1_norm);
    return make_graded(context_, edge, other, math::min(parent_scale, radius()));
  }

  // The piece between the two sides of a feature. Around a singular point it has no width, and only carries
  // the doubt about where exactly a jump is.
  Patch sliver_between(const End& from, const End& to) {
    typename Context::Sliver sliver{{from, to}};
    sliver.settled = found_.sort == Sort::point;
    if (!sliver.settled) {
      sliver.value = (bracket() / 4) * (found_.low.f + Real(2) * found_.middle.f + found_.high.f);
    }
    sliver.l1_norm = norm(sliver.value);
    sliver.error = found_.doubt;
    // A weight sees the slope too, which a plain integral does not.
    if (context_.policy.under_a_weight && !sliver.settled)
      sliver.error += sliver.width() * norm(to.f - from.f) / 4 +
                      sliver.l1_norm * math::pow(sliver.width() / panel_.width(), Real(2));
    return !sliver.settled || sliver.error > 0 ? context_.make(sliver) : Patch();
  }

  Context& context_;
  const Panel& panel_;
  const Found& found_;
};

/// Acts on what a search has found.
template <class Context, class Real = typename Context::Real>
typename Context::Patch divide_at(Context& context, const typename Context::Panel& panel,
                                  const Feature<Real, typename Context::Value>& found) {
  const bool broad = found.halvings <= 1;  // about as wide as the gaps between the nodes
  const bool inside = strictly_between(found.middle.x, panel.near.x, panel.far.x);
  if (found.sort == Sort::point && found.middle.x != 0 && !inside) return make_halves(context, panel);
  if (found.sort != Sort::smooth || !broad || panel.defect != Defect::truncation)
    return Cut<Context>(context, panel, found).run();

  // A broad feature is best placed where nodes crowd: at the ends of two panels.
  const Real nearer = math::min(found.middle.x - panel.low(), panel.high() - found.middle.x);
  constexpr Real shortest_part = Real(1) / 8;  // nearer to an end, the nodes crowd already
  if (panel.grade == 0 && nearer >= shortest_part * panel.width()) {
    return context.in_one_batch([&]() -> typename Context::Patch {
      return {make_panel(context, panel.near, found.middle), make_panel(context, found.middle, panel.far)};
    });
  }
  return panel.can_be_raised() ? make_raised(context, panel) : make_halves(context, panel);
}

}  // namespace quadrec::detail
