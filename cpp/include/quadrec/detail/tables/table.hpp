// Interpolated tables and staircases. A panel that holds many knots is crossed from knot to knot, with a
// small rule between them. The next knot is probably one spacing on, and then it need not be searched for.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "quadrec/detail/features/cut.hpp"
#include "quadrec/detail/noise/noise.hpp"
#include "quadrec/detail/noise/noisy_end.hpp"
#include "quadrec/detail/panel/roughness.hpp"
#include "quadrec/detail/tables/knot.hpp"
#include "quadrec/detail/tables/segment.hpp"

namespace quadrec::detail {

template <class Context, class Real = typename Context::Real>
Real calls_to_walk(const Context& context, const typename Context::Panel& panel) {
  constexpr Real calls_per_knot = 8;  // if they are evenly spaced
  return calls_per_knot * panel.width() / context.texture.spacing;
}

/// Whether treating the knots as noise would meet the tolerance, for this share of a walk's calls.
template <class Context, class Real = typename Context::Real>
bool averaging_is_cheaper(const Context& context, const typename Context::Panel& panel, Real share = 1) {
  constexpr Real fewest_to_average = 8;  // knots; fewer do not look random to a rule
  const Real calls = averaging_factor(context, panel) * static_cast<Real>(points_at(panel.level));
  return panel.width() > fewest_to_average * context.texture.spacing &&
         calls < share * calls_to_walk(context, panel);
}

/// Averaging a table as noise is less sure than walking it. Where it is in doubt, it is chosen only if it
/// takes under this share of the walk's calls.
template <class Real>
inline constexpr Real far_cheaper = Real(1) / 16;

template <class Context>
class TableWalk {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Panel = typename Context::Panel;
  using Knot = detail::Knot<Real, Value>;

 public:
  TableWalk(Context& context, const Panel& panel)
      : context_(context), panel_(panel), grid_(context.texture) {}

  /// The error in f that the panel's share of the tolerance allows.
  static Real slack_of(const Context& context, const Panel& panel) {
    constexpr Real share = Real(1) / 4;          // of the tolerance, for all tables together
    constexpr Real least_weight = Real(1) / 64;  // a light panel need not be so exact
    return share * context.tolerance * math::clamp(panel.l1_norm / context.l1_norm, least_weight, Real(1)) /
           panel.width();
  }

  QUADREC_COLD Patch run() {
    const bool ascending = panel_.near.x < panel_.far.x;
    const End& high = panel_.end(!ascending);
    from_ = panel_.low();
    cursor_ = inside(panel_.end(ascending), panel_.guard_x(ascending));
    const End last = inside(high, panel_.guard_x(!ascending));
    Real step = grid_.spacing;
    int misses = 0;
    while (from_ < high.x && !context_.sampler.halted()) {
      if (would_spend_the_budget()) return give_up(high);
      const bool aimed = pending_.empty() && grid_.even && misses == 0;
      // The knots may turn out closer than they first seemed.
      if (aimed && from_ > panel_.low() && averaging_is_cheaper(context_, panel_, far_cheaper<Real>))
        return {walked_, make_panel(context_, context_.end_at(from_), high)};
      const Knot stop = !pending_.empty() ? pending_.back() : next_stop(last, aimed, step);
      // Only a panel knows what to do about a sample that is not finite.
      if (!is_finite(cursor_.f + stop.low.f + stop.high.f)) return give_up(high);
      const Real to = stop.low.x == last.x ? high.x : stop.x();
      if (stop.low.x <= cursor_.x) {
        pass(stop, to, nullptr);
        continue;
      }
      const Segment<Context> segment(context_, cursor_, stop.low, slack_);
      if (segment.is_smooth()) {
        step = pending_.empty() ? 2 * step : grid_.spacing;
        const bool has_ended = aimed && table_has_ended(segment, to);
        pass(stop, to, &segment);
        misses = 0;
        if (has_ended && high.x - from_ > most_vain_stops * grid_.spacing) return give_up(high, 1);
      } else if (const auto knot = find_knot(context_, cursor_, stop.low, slack_)) {
        if (!stop_at(*knot)) return give_up(high);
      } else if (pending_.empty() && ++misses <= most_misses) {
        // The last knot may lie a few numbers past its prediction.
        const Real past = cursor_.x + (stop.low.x - cursor_.x) * math::sqrt(epsilon<Real>) / insets_per_slack;
        if (aimed && behind_.x < from_) cursor_ = {past, context_.probe(past), Boundary::known};

        step = (stop.low.x - cursor_.x) * shortening;
      } else if (!pending_.empty() && stop.low.x - cursor_.x > grid_.spacing / 64 &&
                 pending_.size() < most_pending) {
        const End middle = context_.end_at(cursor_.x + (stop.low.x - cursor_.x) * shortening);
        if (!middle.known() || ++misses > most_misses || !pending_.push({middle, middle, 0, 0}))
          return give_up(high);
      } else {
        return give_up(high);
      }
    }
    // The last gap may be short by chance, and would put the rest of the table out of reach.
    if (!grid_.even && knots_passed_ > 1)
      grid_.spacing = math::max(grid_.spacing, panel_.width() / static_cast<Real>(2 * knots_passed_));
    return walked_;
  }

 private:
  static constexpr std::size_t most_pending = 24;  // more knots in one step are not those of a table
  static constexpr int most_misses = 2;            // rough segments in a row, with no knot in them
  // After so many predicted knots in a row at which f is smooth, the table has ended. They cost as much as
  // finding it again would.
  static constexpr int most_vain_stops = 24;
  static constexpr Real shortening = Real(0.45);  // off the half, where a knot may hide between two searches
  static constexpr Real overshoot = Real(1.4);    // spacings: a step that most likely holds one knot

  // Whether the rest of the walk, at its recent pace, would take more calls than are left. The stairs of f's
  // own rounding can slow it to a crawl.
  bool would_spend_the_budget() {
    constexpr std::int64_t lap = 4096;  // calls: enough knots to tell the pace by
    const Budget& budget = context_.sampler.budget();
    if (budget.used - lap_start_.calls < lap) return false;
    const Real laps = (panel_.high() - from_) / (from_ - lap_start_.x);
    lap_start_ = {from_, budget.used};
    return laps * lap > static_cast<Real>(budget.limit - budget.used);
  }

  End inside(const End& end, Real guard_x) {
    if (end.known()) return end;
    return {guard_x, end.guarded() ? end.f : context_.probe(guard_x), Boundary::known};
  }

  Knot next_stop(const End& last, bool aimed, Real step) {
    constexpr Real numbers_apart = 4;  // a prediction is no better
    const Real inset = math::max(
        inset_, numbers_apart * spacing(math::abs(from_) + math::abs(grid_.origin) + grid_.spacing));
    const Real x =
        aimed ? grid_.origin +
                    (math::floor((cursor_.x + 2 * inset - grid_.origin) / grid_.spacing) + 1) * grid_.spacing
              : cursor_.x + overshoot * step;
    if (!(x + inset < last.x)) return {last, last, 0, 0};
    const End low{aimed ? x - inset : x, context_.probe(aimed ? x - inset : x), Boundary::known};
    if (!aimed) return {low, low, 0, 0};
    const End high{x + inset, context_.probe(x + inset), Boundary::known};
    return {low, high, 0, infinity<Real>};
  }

  // Makes a knot the next stop. A long segment would step over a tooth that ends at that knot, so it gets a
  // stop on the tooth too. False if there are too many stops.
  bool stop_at(const Knot& knot) {
    constexpr Real long_segment = 8;  // spacings
    if (pending_.size() + 1 >= most_pending || !pending_.push(knot)) return false;
    const Real tooth = knots_passed_ > 0 ? grid_.spacing : math::min(grid_.spacing, knot.clear);
    if (knot.low.x - cursor_.x < long_segment * tooth) return true;
    const End before = context_.end_at(knot.low.x - shortening * tooth);
    return !before.known() || pending_.push({before, before, 0, 0});
  }

  // A null `segment` stands for one too short to sample.
  QUADREC_COLD void pass(const Knot& stop, Real to, const Segment<Context>* segment) {
    typename Context::Sliver sliver{
        {{from_, cursor_.f, Boundary::guarded}, {to, stop.low.f, Boundary::guarded}}};
    if (segment != nullptr) {
      sliver = segment->piece(context_, from_, to);
    } else {
      sliver.value = (to - from_) * stop.low.f;
      sliver.l1_norm = norm(sliver.value);
      const Real rise = behind_.x < from_ ? norm(stop.low.f - behind_.f) : 0;
      sliver.error = sliver.width() * (rise + norm(stop.high.f - stop.low.f));
      sliver.settled = too_narrow_to_split(from_, to);
    }
    // Where in a gap the knot lies is unknown. A kink at one edge shows only from the other side.
    if (segment != nullptr && behind_.x < from_) {
      const Real unpaid = math::max(norm(behind_.f - segment->at(behind_.x)) - paid_, owed_);
      sliver.error += (cursor_.x - from_) * unpaid;
      sliver.settled = sliver.settled && ((cursor_.x - behind_.x) * unpaid <= slack_ * sliver.width() ||
                                          too_narrow_to_split(behind_.x, cursor_.x));
    }
    if (segment != nullptr && from_ == panel_.low()) charge_for_the_inset(sliver, *segment, from_, cursor_);
    if (segment != nullptr && to == panel_.high()) charge_for_the_inset(sliver, *segment, to, stop.low);
    const Real gap = stop.high.x - stop.low.x;
    behind_ = stop.low;
    paid_ = owed_ = 0;
    if (gap > 0 && segment != nullptr) {
      const Real jump = paid_ = norm(stop.high.f - segment->at(stop.high.x));
      sliver.error += gap / 2 * jump;
      if (gap * jump > slack_ * sliver.width() && !too_narrow_to_split(stop.low.x, stop.high.x)) {
        sliver.settled = false;
        owed_ = jump;
      }
      inset_ = math::min(slack_ * grid_.spacing / (insets_per_slack * jump),
                         math::min(2 * inset_ + gap, grid_.spacing * widest_inset));
    }
    walked_.append(context_.make(sliver));
    from_ = to;
    cursor_ = stop.high;
    if (pending_.empty()) return;
    pending_.truncate(pending_.size() - 1);
    if (stop.clear > 0) learn(stop, segment != nullptr ? sliver.bow : 0);
  }

  // Beyond a guard, f may be singular. Then it changes there by a good part of itself.
  void charge_for_the_inset(typename Context::Sliver& sliver, const Segment<Context>& segment, Real end,
                            const End& guard) const {
    constexpr Real safety = 16;  // a power of -0.9 holds so much more than its slope shows
    const Real doubt = safety * math::abs(end - guard.x) * norm(segment.at(end) - guard.f);
    if (doubt <= slack_ * sliver.width()) return;
    sliver.error += doubt;
    sliver.settled = false;
  }

  // `bow` is that of the segment which ends at the knot.
  void learn(const Knot& knot, Real bow) {
    constexpr Real agreement = Real(1) / 256;  // of a spacing, between a knot and its prediction
    const Real x = knot.x();
    const Real count = math::round((x - grid_.origin) / grid_.spacing);
    const bool fits = math::abs(x - grid_.origin - count * grid_.spacing) < agreement * grid_.spacing;
    const Real since = x - grid_.last;
    if (fits && math::abs(count) >= 2 && (grid_.even || count == 2)) {
      grid_.spacing = (x - grid_.origin) / count;
      grid_.even = true;
    } else if (knots_passed_ > 0 && since > 0) {
      grid_.even = false;
      grid_.spacing = since;
      grid_.origin = grid_.last;
    } else {
      grid_.even = false;
    }
    // Rounding inside f makes uneven stairs, which are the finer the larger f is.
    constexpr Real faint_stair = Real(0x1p-14);  // of the L1 norm
    constexpr int most_faint_stairs = 24;
    const Real rise = norm(knot.high.f - knot.low.f);
    const Real climb = norm(knot.high.f - std::exchange(last_stair_, knot.high.f));
    constexpr Real over_slope = 4;  // which alone makes a rise across the gap round a kink
    const bool is_a_stair =
        rise > coarse<Real> * climb && rise * since > over_slope * (climb + bow) * (knot.high.x - knot.low.x);
    if (!grid_.even && is_a_stair && rise * grid_.spacing < faint_stair * context_.l1_norm &&
        ++grid_.faint_stairs > most_faint_stairs && !context_.policy.minds_rounding)
      context_.sampler.budget().stop(Status::round_off);
    grid_.last = x;
    ++knots_passed_;
  }

  // Whether f has gone smoothly through one predicted knot after another.
  bool table_has_ended(const Segment<Context>& segment, Real to) {
    const bool vain = previous_ && segment.continues(*previous_, from_, to - from_, slack_);
    vain_stops_ = vain ? vain_stops_ + 1 : 0;
    previous_.emplace(segment);
    return vain_stops_ >= most_vain_stops;
  }

  // The calls must grow by the factor `patience` before the next try.
  Patch give_up(const End& high, int patience = 2) {
    grid_ = {patience * context_.sampler.budget().used};
    if (from_ == panel_.low()) return make_halves(context_, panel_);
    return {walked_, make_panel(context_, context_.end_at(from_), high)};
  }

  static constexpr Real insets_per_slack = 4;           // leaves most of the slack to the rule
  static constexpr Real widest_inset = Real(1) / 4096;  // of a spacing: a guard is hardly nearer to its end

  Context& context_;
  const Panel& panel_;
  Texture<Real>& grid_;
  Patch walked_;
  Real slack_ = slack_of(context_, panel_);
  Real inset_ = 0;  ///< how far from a predicted knot its two sides are sampled
  Real from_ = 0;   ///< all below is done
  End cursor_{};    ///< the first sample above that
  End behind_{infinity<Real>, {}, Boundary::known};  ///< the last sample below it
  Real paid_ = 0;                                    ///< the jump there that the last segment was charged for
  Real owed_ = 0;  ///< the same, if it matters: refining that segment would not mend this side
  struct {
    Real x;
    std::int64_t calls;
  } lap_start_{panel_.low(), context_.sampler.budget().used};
  int knots_passed_ = 0;
  Value last_stair_{};
  std::optional<Segment<Context>> previous_;
  int vain_stops_ = 0;

  SmallVector<Knot, most_pending> pending_;  ///< located ahead, the nearest last
};

/// Tests whether roughness that has no one place is noise or the knots of a table, and records that in the
/// context. Each test waits for the calls to grow severalfold since the last.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD void probe_texture(Context& context, const typename Context::Panel& panel,
                                const Roughness<Real>& roughness) {
  constexpr std::int64_t first_probe = 256;  // calls; a probe takes about 30
  constexpr int patience = 4;                // the calls must grow so much between two probes
  const std::int64_t used = context.sampler.budget().used;
  if (context.policy.is_block || context.texture.spacing > 0 || context.texture.noisy ||
      used < context.texture.next_probe)
    return;
  const bool slight = panel.null_norm < faint<Real> * panel.l1_norm;  // no outline of a shape is so faint
  const bool level_floor = slight && panel.level > 0 && panel.decay_ratio >= 1;
  if ((used < first_probe && !level_floor) || (!slight && context.knots < context.policy.knots_of_a_shape))
    return;
  context.texture.next_probe = (slight ? patience / 2 : patience) * used;
  const int i = roughness.roughest();
  context.texture.noisy = node_is_noise(context, panel, i, roughness.at(i));
  if (context.texture.noisy) return;
  const auto knot_around = [&](int node) {
    const auto one = panel.sample(node - 2);
    const auto other = panel.sample(node + 2);
    return find_knot(context, one.x < other.x ? one : other, one.x < other.x ? other : one,
                     TableWalk<Context>::slack_of(context, panel));
  };
  const int count = points_at(panel.level);
  const auto knot = knot_around(i);
  // One knot makes no table.
  if (!knot || !(context.knots >= many_knots || knot_around(2 * i < count ? i + count / 4 : i - count / 4)))
    return;
  // On a curve, a lone knot is clear only up close. So very many are believed only if the next is that near.
  constexpr Real very_many = 256;
  constexpr Real window = 16;  // spacings
  Real spacing = knot->clear;
  for (; very_many * spacing < panel.width(); spacing *= window) {
    const Real from = knot->x() + (knot->x() < panel.middle() ? spacing : -(window + 1) * spacing);
    if (find_knot(context, context.end_at(from), context.end_at(from + window * spacing),
                  TableWalk<Context>::slack_of(context, panel)))
      break;
  }
  context.texture.spacing = spacing;
}

/// Treats a panel as part of a table, if one has been seen. Empty if not.
template <class Context, class Real = typename Context::Real>
typename Context::Patch cross_table(Context& context, const typename Context::Panel& panel,
                                    const Roughness<Real>& roughness) {
  if (context.texture.spacing == 0 || !context.policy.needs_only_sums() || panel.has_non_finite ||
      panel.has_powers() || panel.infinite() || panel.grade > long_grading || panel.near.noisy() ||
      panel.far.noisy())
    return {};
  const Budget& budget = context.sampler.budget();
  const bool out_of_reach = calls_to_walk(context, panel) > static_cast<Real>(budget.limit - budget.used);
  // A graded panel is mostly width, which the table may not fill.
  if (out_of_reach && panel.grade > 0) return {};
  if ((out_of_reach || averaging_is_cheaper(context, panel)) && is_rough_all_over(roughness)) {
    return average_noise(context, panel, out_of_reach ? most_calls_on_noise<Real> : infinity<Real>);
  }
  if (out_of_reach || averaging_is_cheaper(context, panel, far_cheaper<Real>)) return {};
  // A spline's error falls faster than that of noise, so one more step may do.
  if (panel.error < unresolved_error<Real> * context.tolerance) return {};
  // A walk goes right up to the ends, and would take the stairs of an f that cancels there for knots.
  for (const bool near : {true, false}) {
    const auto& end = panel.end(near);
    if (end.open() && cancellation_at(context, end.x, panel.guard_x(near)) > 0)
      return with_noisy_end(context, panel, near);
  }
  for (int i = 0; i < points_at(panel.level); ++i) context.add_check_sample(panel.sample(i));
  return TableWalk<Context>(context, panel).run();
}

}  // namespace quadrec::detail
