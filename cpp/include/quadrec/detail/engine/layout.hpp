// The first pieces. A finite range is one panel. An infinite one gets a panel for each half line, from zero
// or from its limit. Mass is most often within a few units of zero or of a limit, so where a panel is too
// wide to see that, single samples look there and become check samples.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "quadrec/detail/ends/half_line.hpp"
#include "quadrec/detail/tables/segment.hpp"

namespace quadrec::detail {

/// The first rule's widest gap, as a part of its panel.
template <class Real>
inline constexpr auto widest_gap = static_cast<Real>(position_of(0, points_at(0) / 2) -
                                                     position_of(0, points_at(0) / 2 - 1));

/// The part of a segment in which a resolution holds. Towards infinity it ends so many widths beyond the last
/// finite point, or beyond zero if that is further.
template <class Real>
std::array<Real, 2> resolved_part(Real low, Real high, Real resolution) {
  constexpr Real widths = 10'000;
  return {math::isinf(low) ? math::min(high, Real(0)) - widths * resolution : low,
          math::isinf(high) ? math::max(low, Real(0)) + widths * resolution : high};
}

template <class Real>
Real panels_to_resolve(Real low, Real high, Real resolution) {
  return math::max(math::ceil((high / 2 - low / 2) / resolution * (2 * widest_gap<Real>)), Real(1));
}

template <class Real>
Real calls_to_resolve(std::span<const Real> breaks, Real resolution) {
  Real panels = 0;
  for (std::size_t i = 0; resolution > 0 && math::isfinite(resolution) && i + 1 < breaks.size(); ++i) {
    const auto [low, high] = resolved_part(breaks[i], breaks[i + 1], resolution);
    panels += panels_to_resolve(low, high, resolution);
  }
  return panels * (points_at(0) + 1);
}

template <class Real>
struct MeshMemory;

/// What a caller has sampled already, over the whole range.
template <class Real, class Value>
struct Opening {
  const Panel<Real, Value>* panel = nullptr;         ///< with its estimate
  std::span<const CheckSample<Real, Value>> seen{};  ///< the odd samples of another rule
  std::optional<End<Real, Value>> centre{};          ///< if that rule has shown that one panel will not do
  const MeshMemory<Real>* memory = nullptr;          ///< or else an earlier mesh, with as many segments
};

/// Where the half lines of an infinite segment start.
template <class Real>
struct HalfLineStart {
  Real origin;
  Real unit;       ///< positive
  bool from_zero;  ///< and not from the finite limit
};

template <class Context>
class Layout {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using End = typename Context::End;

 public:
  Layout(Context& context, Real resolution, std::size_t segments)
      : context_(context),
        unit_(context.unit),
        resolution_(math::isinf(resolution) ? 0 : resolution),
        tries_left_(segments >= many_segments && context.policy.needs_only_sums() ? most_tries : 0) {}

  /// Whether one panel over [low, high] sees everything that a layout should.
  static bool is_ordinary(Real low, Real high, Real unit) {
    const Real half_length = high / 2 - low / 2;
    return half_length <= unit * (low < 0 && 0 < high ? widest_over_zero : widest_between_guards) / 2;
  }

  /// Whether a half line from this limit passes zero too far out for one panel to see what is there.
  static bool passes_zero_far_out(Real limit, Real infinite_end, Real unit) {
    constexpr Real far_limit = 8;  // units
    return (infinite_end > 0 ? -limit : limit) >= far_limit * unit;
  }

  Patch first_pieces(Real low, Real high, const Opening<Real, typename Context::Value>& opening) {
    for (const auto& check : opening.seen) context_.keep(context_.check_samples, check);
    if (opening.centre && high / 2 - low / 2 < largest<Real> / 4)
      return {make_panel(context_, End::open_at(low), *opening.centre),
              make_panel(context_, *opening.centre, End::open_at(high))};
    if (opening.panel == nullptr) return segment_pieces(low, high);
    const Patch patch = context_.make(*opening.panel);
    if (patch && !math::isfinite(opening.panel->l1_norm + opening.panel->null_norm))
      assess(context_, *patch.panel());
    return patch;
  }

  Patch segment_pieces(Real low, Real high) {
    if (resolution_ > 0) return resolved_pieces(low, high);
    if (math::isinf(low) || math::isinf(high)) return infinite_pieces(low, high);
    const bool ordinary = is_ordinary(low, high, unit_);
    if (const Patch segment = tries_left_ > 0 && ordinary ? between_knots_of_a_table(low, high) : Patch())
      return segment;
    const Real half_length = high / 2 - low / 2;
    const End centre =
        half_length < largest<Real> / 4 ? End::open_at(high) : context_.end_at(midpoint(low, high));
    const Patch patch{make_panel(context_, End::open_at(low), centre),
                      make_panel(context_, centre, End::open_at(high))};
    look_near_ends(low, high);
    return patch;
  }

  [[nodiscard]] HalfLineStart<Real> start_of_half_line(Real low, Real high) const {
    const Real limit = math::isinf(low) ? high : low;
    if (passes_zero_far_out(limit, math::isinf(low) ? low : high, unit_)) return {0, unit_, true};
    return {limit, math::max(unit_, low < 0 && 0 < high ? math::abs(limit) : least_unit(limit)), false};
  }

  /// On a long segment, single samples look within a few units of its finite limits, and of zero.
  void look_near_ends(Real low, Real high) {
    if (math::isinf(low) || math::isinf(high)) {
      constexpr Real coarser = 32;  // a graded panel keeps its guard that much further from its far end
      const Real limit = math::isinf(low) ? high : low;
      if (math::isfinite(limit) && start_of_half_line(low, high).from_zero)
        look(limit, 0, math::abs(limit) / widest_between_guards * coarser);
      return;
    }
    if (is_ordinary(low, high, unit_)) return;
    const Real half_length = high / 2 - low / 2;
    look(low, high, half_length / widest_between_guards * 2);
    look(high, low, half_length / widest_between_guards * 2);
    if (low < 0 && 0 < high) {
      if (context_.policy.explore) add_check_sample(0);
      look(0, low, half_length / widest_over_zero);
      look(0, high, half_length / widest_over_zero);
    }
  }

  /// Samples x now, so that the final panels have to account for what is there.
  void add_check_sample(Real x, Real reach = infinity<Real>) {
    context_.keep(context_.check_samples, typename Context::CheckSample{x, context_.sampler(x), reach});
  }

 private:
  // The widest ranges, in units, that one panel can start. The first keeps a node within a unit or two of
  // zero, and the second keeps the guards that close to the limits.
  static constexpr Real widest_over_zero = 32;
  static constexpr Real widest_between_guards = 65536;

  static constexpr std::size_t many_segments = 8;  // so many break points may be the knots of a table
  static constexpr int most_tries = 4;  // segments in a row that are not, before the idea is dropped

  // Tries a small rule on a segment between two break points, in case they are the knots of a table. Users
  // also set break points to have a range searched closely, so the rule is kept only if f is a polynomial
  // here, and not the one of the segment before.
  QUADREC_COLD Patch between_knots_of_a_table(Real low, Real high) {
    const Real inset =
        (high - low) * (context_.policy.explore ? gradings<Real>[0].near_guard : rules<Real>.position[0]);
    if (too_narrow_to_split(low, low + inset * points_at(0))) return {};
    const End first = context_.end_at(low + inset);
    const std::optional<Segment<Context>> before = previous_;
    const Segment<Context>& segment =
        previous_.emplace(context_, first, context_.end_at(high - inset), Real(0));
    const bool new_piece = before && before->is_exact() &&
                           !segment.continues(*before, low, math::min(high - low, previous_width_), 0);
    previous_width_ = high - low;
    const bool between_knots = segment.is_exact() && first.known() && new_piece;
    tries_left_ = between_knots ? most_tries : tries_left_ - 1;
    return between_knots ? context_.make(segment.piece(context_, low, high)) : Patch();
  }

  QUADREC_COLD Patch resolved_pieces(Real low, Real high) {
    const auto [from, to] = resolved_part(low, high, resolution_);
    const auto panels = static_cast<std::int64_t>(panels_to_resolve(from, to, resolution_));
    End near = math::isinf(low) ? context_.end_at(from) : End::open_at(low);
    Patch patch = math::isinf(low) ? make_half_line(context_, near, from / 2 - to / 2) : Patch();
    for (std::int64_t i = 1; i <= panels && !context_.sampler.halted(); ++i) {
      const Real along = static_cast<Real>(i) / static_cast<Real>(panels);
      const Real x = i == panels ? to : from * (1 - along) + to * along;
      if (i < panels && !strictly_between(x, near.x, to)) continue;
      const End far = x == high ? End::open_at(high) : context_.end_at(x);
      patch.append(make_panel(context_, near, far));
      near = far;
    }
    return {patch, math::isinf(high) ? make_half_line(context_, near, to / 2 - from / 2) : Patch()};
  }

  QUADREC_COLD void look(Real from, Real towards, Real reach) {
    constexpr int looks = 8;  // reach 2 million units
    // The step between two looks. An exponential with the scale of one look is still visible at the next.
    constexpr Real ratio = 8;
    std::array<Real, looks> x, distances;
    std::array<typename Context::Value, looks> f;
    int count = 0;
    Real distance = unit_;
    for (int i = 0; context_.policy.explore && i < looks && distance < reach; ++i, distance *= ratio) {
      x[count] = towards > from ? from + distance : from - distance;
      if (strictly_between(x[count], from, towards)) distances[count++] = distance;
    }
    if (count > 0) context_.sampler(x.data(), f.data(), count);
    for (int i = 0; i < count; ++i)
      context_.keep(context_.check_samples, typename Context::CheckSample{x[i], f[i], distances[i]});
  }

  Patch infinite_pieces(Real low, Real high) {
    constexpr Real room_for_nodes = 2;  // beyond the limit
    if ((math::isinf(low) ? -high : low) > largest<Real> / room_for_nodes) {
      // No room to sample: the tail can only say so.
      const Real x = math::isinf(low) ? high : low;
      auto tail = unexplored_tail(End::open_at(x), math::isinf(low) ? low : high, x);
      tail.settled = true;
      return context_.make(tail);
    }
    const auto [origin, unit, from_zero] = start_of_half_line(low, high);
    if (!from_zero) return make_half_line(context_, End::open_at(origin), math::isinf(low) ? -unit : unit);
    const End zero = context_.policy.explore ? context_.end_at(0) : End::open_at(0);
    Patch patch;
    for (const Real end : {low, high}) {
      patch.append(math::isinf(end) ? make_half_line(context_, zero, math::copysign(unit, end))
                                    : make_graded(context_, zero, End::open_at(end), unit));
    }
    look_near_ends(low, high);
    return patch;
  }

  Context& context_;
  Real unit_;
  Real resolution_;
  int tries_left_;
  std::optional<Segment<Context>> previous_;
  Real previous_width_ = 0;
};

}  // namespace quadrec::detail
