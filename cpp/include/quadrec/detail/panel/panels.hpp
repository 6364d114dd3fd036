// Makes panels: samples them, raises their degree, and covers intervals with them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <new>

#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/panel/estimate.hpp"
#include "quadrec/detail/panel/interpolate.hpp"
#include "quadrec/detail/panel/product_integration.hpp"
#include "quadrec/detail/panel/roughness.hpp"

namespace quadrec::detail {

/// The grade from which the gaps between nodes differ by orders of magnitude.
inline constexpr int long_grading = grade_spanning(8);

/// The octaves of distance from a singular point that one ungraded panel resolves.
inline constexpr int linear_octaves = 3;

/// In a narrow panel, rounding can put a node on an end.
template <class Real>
QUADREC_NOINLINE void clamp_inside(Real* x, int count, Real low, Real high) {
  const Real first = math::nextafter(low, high);
  const Real last = math::max(first, math::nextafter(high, low));
  for (int i = 0; i < count; ++i) x[i] = math::clamp(x[i], first, last);
}

template <class Real, class Value>
QUADREC_INLINE inline void keep_inside(Real* x, int count, Real innermost_near, Real innermost_far,
                                       const Panel<Real, Value>& panel) {
  const Real low = panel.low();
  const Real high = panel.high();
  if (!(low < math::min(innermost_near, innermost_far) && math::max(innermost_near, innermost_far) < high)) {
    clamp_inside(x, count, low, high);
  }
}

/// Samples the 21 nodes into f, which has room for two more, and the guards.
template <class Real, class Value, class Sample>
QUADREC_INLINE inline void sample_first_level(Panel<Real, Value>& panel, const Map<Real>& map, Value* f,
                                              Sample&& sample) {
  constexpr int count = points_at(0);
  std::array<Real, count + 3> x;
  map.template place<count + 3>(map.table().opening.data(), x.data());
  const Real near_guard = x[count];
  const Real far_guard = x[count + 1];
  if (!panel.near.guarded()) x[count] = far_guard;
  const int total = count + (panel.near.guarded() ? 1 : 0) + (panel.far.guarded() ? 1 : 0);
  keep_inside(x.data(), total, near_guard, far_guard, panel);
  sample(x.data(), f, total);
  if (panel.near.guarded()) panel.near.f = f[count];
  if (panel.far.guarded()) panel.far.f = f[total - 1];
}

template <class Context>
void assess(Context& context, typename Context::Panel& panel);

/// Two non-finite samples in a row are a stretch: zeros for now, judged at the end. A lone one marks a
/// point to cut at.
template <class Context>
QUADREC_COLD void assess_with_bad_samples(Context& context, typename Context::Panel& panel) {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  const Value* f = panel.samples;
  const int count = points_at(panel.level);
  const auto bad = [&](int i) { return !is_finite(i < 0 ? panel.near.f : i < count ? f[i] : panel.far.f); };
  int first = count;
  int last = -1;
  for (int i = 0; i < count; ++i) {
    if (!bad(i)) continue;
    panel.has_non_finite = !panel.infinite() && (panel.has_non_finite || bad(i - 1) || bad(i + 1));
    first = math::min(first, i);
    last = i;
  }
  if (panel.has_non_finite && last >= 0) {
    context.keep(context.non_finite_ends, bad(-1) ? panel.near.x : panel.map().node(panel.level, first));
    context.keep(context.non_finite_ends, bad(count) ? panel.far.x : panel.map().node(panel.level, last));
    Value* copy = context.copy_samples(panel);
    if (copy == nullptr) return;
    std::replace_if(
        copy, copy + count, [](const Value& sample) { return !is_finite(sample); }, Value{});
    for (auto* end : {&panel.near, &panel.far}) {
      if (!is_finite(end->f)) end->f = Value{};
    }
    return assess(context, panel);
  }
  panel.value = Value{};
  panel.l1_norm = 0;
  panel.error = infinity<Real>;
  panel.defect = Defect::bad_sample;
  panel.trouble = Status::non_finite;
  panel.settled = last < 0 && !panel.infinite();  // the samples are finite, and their sum is not
}

template <class Real, class Value>
void estimate_from(Panel<Real, Value>& panel, const Value* f) {
  std::array<Value, most_points> buffer;
  if (panel.has_powers()) return estimate_with_powers(panel, f);
  const Map<Real> map = panel.map();
  panel.nodes_corrected = panel.nodes_corrected && correct_for_abscissa_rounding(panel, f, buffer.data());
  estimate_at_any_level(panel, map, f,
                        panel.nodes_corrected ? buffer.data() : regular_samples(panel, f, buffer.data()));
}

/// An infinite panel's rule knows nothing of divergence, and little of a tail that it does not resolve.
template <class Real, class Value>
void charge_for_the_rest(Panel<Real, Value>& panel, const Value* f) {
  // A tail whose rate is below this keeps most of its mass beyond the last node.
  constexpr Real slowest_seen = Real(0.5);
  const auto distance = [&](int places) {
    return math::abs(panel.map().node(panel.level, panel.node_from(false, places)) - panel.near.x);
  };
  const auto g = [&](int places) { return norm(f[panel.node_from(false, places)]) * distance(places); };
  Real rest = panel.resolved() || panel.defect == Defect::rounding
                  ? 0
                  : math::min(g(0) + g(1), unresolved_error<Real> * panel.null_norm);
  if (g(0) > 0 && panel.power(false) == 0) {
    const Real rate = -power_between(g(1), g(0), distance(1), distance(0));
    if (rate < slowest_seen) rest = rate > 0 ? g(0) / rate : infinity<Real>;
  }
  if (rest_safety<Real> * rest <= panel.error) return;
  panel.error = rest_safety<Real> * rest;
  panel.settled = false;
  panel.defect = Defect::truncation;
}

template <class Context>
void assess(Context& context, typename Context::Panel& panel) {
  auto* room = panel.is_plain() ? nullptr : context.room_for_samples(points_at(panel.level));
  panel.regular = room != nullptr ? mapped_samples(panel, panel.samples, room) : nullptr;
  estimate_from(panel, panel.samples);
  if (!math::isfinite(panel.l1_norm + panel.null_norm)) return assess_with_bad_samples(context, panel);
  if (panel.infinite()) return charge_for_the_rest(panel, panel.samples);
  using Real = typename Context::Real;
  // The knots of a spline, small waves and noise err at random. One rough place may err far more.
  if (panel.scatter < math::min(panel.error, context.tolerance) && !panel.resolved() &&
      panel.defect == Defect::truncation && !panel.has_powers() && context.policy.needs_only_sums() &&
      is_rough_all_over(panel, Roughness<Real>(panel, panel.samples))) {
    panel.error = panel.scatter;
    panel.scattered = true;
  }
}

template <class Real, class Value>
std::array<Value, points_at(0)> first_level_samples(const Panel<Real, Value>& panel, const Value* f) {
  std::array<Value, points_at(0)> samples;
  for (int i = 0; i < points_at(0); ++i) samples[i] = f[((i + 1) << panel.level) - 1];
  return samples;
}

/// Goes to the next rule, which keeps every sample and adds one in each gap.
template <class Context>
QUADREC_NOINLINE void sample_next_level(Context& context, typename Context::Panel& panel) {
  using Real = typename Context::Real;
  using Value = typename Context::Value;
  with_level(panel.level, [&](auto level) {
    constexpr int old_count = points_at(math::min<int>(level, top_level - 1));
    Value* f = context.room_for_samples(2 * old_count + 1);
    if (f == nullptr) return;
    const Map<Real> map = panel.map();
    const Real* height = map.table().added.data() + (level == 0 ? 0 : points_at(0) + 1);
    std::array<Real, old_count + 1> x;
    std::array<Value, old_count + 1> added;
    map.template place<old_count + 1>(height, x.data());
    keep_inside(x.data(), old_count + 1, x[0], x[old_count], panel);
    context.sampler(x.data(), added.data(), old_count + 1);
    const Value* old = std::exchange(panel.samples, f);
    QUADREC_UNROLL(4)
    for (int i = 0; i < old_count; ++i) store_twin(f + 2 * i, Twin<Value>{added[i], old[i]});
    f[2 * old_count] = added[old_count];
    panel.regular = nullptr;
    ++panel.level;
  });
}

/// Samples a higher rule and the guards into f, without going through the rules below.
template <class Context>
QUADREC_NOINLINE void sample_at_once(Context& context, typename Context::Panel& panel,
                                     typename Context::Value* f) {
  using Real = typename Context::Real;
  const Map<Real> map = panel.map();
  std::array<Real, most_points + 2> x;
  int count = points_at(panel.level);
  with_level(panel.level,
             [&](auto level) { map.template place<points_at(level)>(map.heights(level), x.data()); });
  const Real near_guard = map.x(map.table().near_guard), far_guard = map.x(map.table().far_guard);
  if (panel.near.guarded()) x[count++] = near_guard;
  if (panel.far.guarded()) x[count++] = far_guard;
  keep_inside(x.data(), count, near_guard, far_guard, panel);
  for (int done = 0; done < count; done += largest_batch)
    context.sampler(x.data() + done, f + done, math::min(count - done, largest_batch));
  if (panel.far.guarded()) panel.far.f = f[--count];
  if (panel.near.guarded()) panel.near.f = f[--count];
}

template <class Context>
bool takes_a_guard(const Context& context, const typename Context::End& end) {
  return end.guarded() && !math::isinf(end.x) && (context.policy.explore || !context.is_break(end.x));
}

/// Names the points of a panel that is about to be made, and as guesses those of its higher rules.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD void expect_panel(Context& context, const typename Context::End& near,
                               const typename Context::End& far, const Map<Real>& map, int level) {
  auto& ahead = *context.sampler.ahead();
  if (ahead.room() == 0 || (!map.infinite() && too_narrow_to_split(near.x, far.x)) ||
      ahead.has(map.node(level, 0)))
    return;
  for (int i = 0; i < points_at(level); ++i) ahead.expect(map.node(level, i));
  if (takes_a_guard(context, near)) ahead.expect(map.x(map.table().near_guard));
  if (takes_a_guard(context, far)) ahead.expect(map.x(map.table().far_guard));
  while (++level <= top_level && ahead.room() > points_at(level) / 2U) {
    for (int i = 0; i < points_at(level); i += 2) ahead.guess(map.node(level, i));
  }
}

/// One panel, unless the ends coincide. An infinite one needs a `unit`.
template <class Context>
QUADREC_NOINLINE typename Context::Patch make_panel(Context& context, const typename Context::End& near,
                                                    const typename Context::End& far, int grade = 0,
                                                    int level = 0, typename Context::Real unit = 0) {
  if (near.x == far.x) return {};
  if (unit == 0 && !has_a_number_between(near.x, far.x)) {
    // No number lies inside, so nothing can be sampled.
    typename Context::Sliver sliver{{near, far}};
    sliver.error = near.known() || far.known() ? sliver.width() * (norm(near.f) + norm(far.f))
                                               : infinity<typename Context::Real>;
    sliver.settled = true;
    return context.make(sliver);
  }
  if (context.sampler.ahead() != nullptr) [[unlikely]] {
    expect_panel(context, near, far, {near.x, far.x, grade, unit}, level);
    if (context.sampler.ahead()->is_rehearsal()) return {};
  }
  auto* f = context.room_for_samples(points_at(level) + 2);
  const auto patch = context.make(std::in_place_type<typename Context::Panel>, near, far);
  if (context.sampler.halted()) return {};
  auto& panel = *patch.panel();
  panel.samples = f;
  panel.grade = grade;
  panel.unit = unit;
  for (auto* end : {&panel.near, &panel.far}) {
    if (end->guarded() && !takes_a_guard(context, *end)) *end = {end->x, {}, Boundary::unguarded};
  }
  panel.level = level;
  level == 0 ? sample_first_level(panel, panel.map(), f, context.sampler) : sample_at_once(context, panel, f);
  if (context.sampler.halted()) return {};
  assess(context, panel);
  return patch;
}

/// For a panel that is not yet in the mesh.
template <class Context>
QUADREC_NOINLINE void raise_level(Context& context, typename Context::Panel& panel) {
  panel.audited = false;
  panel.null_norm_before = panel.null_norm;
  panel.unresolved =
      panel.decay_ratio < 1 || panel.has_powers() ? infinity<typename Context::Real> : panel.null_norm;
  if (panel.can_be_raised()) sample_next_level(context, panel);
  if (!context.sampler.halted()) assess(context, panel);
}

template <class Context>
typename Context::Patch make_raised(Context& context, const typename Context::Panel& old) {
  const auto patch = context.make(old);
  if (patch) raise_level(context, *patch.panel());
  return context.sampler.halted() ? typename Context::Patch() : patch;
}

/// Marks the panels as parts of an even division of `parent`.
template <class Real, class Value>
Patch<Real, Value> as_parts_of(const Panel<Real, Value>& parent, const Patch<Real, Value>& parts) {
  for (auto& piece : parts) {
    if (auto* part = piece.panel()) part->halvings = parent.halvings + 1;
  }
  return parts;
}

template <class Context>
typename Context::Patch make_halves(Context& context, const typename Context::Panel& panel) {
  const auto centre = panel.sample(points_at(panel.level) / 2);
  const int grade = grade_of_half(panel.grade);
  return as_parts_of(panel, context.in_one_batch([&]() -> typename Context::Patch {
    return {make_panel(context, panel.near, centre, grade), make_panel(context, centre, panel.far, grade)};
  }));
}

inline constexpr int short_grading = 8;  // octaves

/// A panel that is graded towards `near`. Under a weight it would have to be resampled for its series, so a
/// short grading becomes a few plain panels whose widths grow geometrically.
template <class Context, class Real = typename Context::Real>
QUADREC_NOINLINE typename Context::Patch make_layer(Context& context, typename Context::End near,
                                                    const typename Context::End& far, int grade) {
  constexpr int longest = 12;  // octaves; more would take too many calls
  const int octaves = octaves_of[grade];
  if (!context.policy.under_a_weight) {
    // The first rule seldom resolves a long grading to more than nine digits. When more are asked, start at
    // the second rule and save an estimate that would be thrown away.
    constexpr Real nine_digits = Real(0x1p-30);
    const bool is_hard = octaves > short_grading && context.tolerance < nine_digits * norm(context.total);
    return make_panel(context, near, far, grade, is_hard ? 1 : 0);
  }
  if (octaves > longest) return make_panel(context, near, far, grade);
  const int parts = octaves < linear_octaves ? 1 : math::max((octaves - 1) / linear_octaves + 1, 2);
  const Map<Real> map(near.x, far.x, grade);
  typename Context::Patch patch;
  for (int i = parts - 1; i > 0; --i) {
    const Real x = map.x(math::exp2(static_cast<Real>(-i * octaves) / static_cast<Real>(parts)));
    if (!strictly_between(x, near.x, far.x)) continue;
    const auto next = context.end_at(x);
    patch.append(make_panel(context, std::exchange(near, next), next));
  }
  return {patch, make_panel(context, near, far)};
}

/// Covers [near, far] with panels fit for an integrand that varies on the scale `finest` at `near`, and
/// on the scale of the distance from there further on.
template <class Context, class Real = typename Context::Real>
QUADREC_NOINLINE typename Context::Patch make_graded(Context& context, typename Context::End near,
                                                     const typename Context::End& far, Real finest) {
  // Very many octaves get a short panel at each extreme, where the mass is most likely to be.
  constexpr int longest_single = 48;
  if (near.x == far.x) return {};
  typename Context::Patch patch;
  finest = math::max(finest, spacing(near.x));
  int octaves = exponent_of(far.x - near.x) - exponent_of(finest);
  const bool long_way = octaves > longest_single;
  for (bool first = true; long_way && octaves > 2 * short_grading; first = false) {
    const int grade = grade_spanning(first ? short_grading : (octaves - short_grading) * 2 / 3);
    const Real grown = math::ldexp(finest, octaves_of[grade]);
    const auto next = context.end_at(near.x + math::copysign(grown - finest, far.x - near.x));
    patch.append(make_panel(context, near, next, grade));
    near = next;
    finest = grown;
    octaves -= octaves_of[grade];
  }
  return {patch, make_layer(context, near, far, octaves < 2 ? 0 : grade_spanning(octaves))};
}

}  // namespace quadrec::detail
