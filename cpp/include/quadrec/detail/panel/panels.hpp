// Makes panels: samples them, raises their degree, and covers intervals with them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <new>

#include "quadrec/detail/mesh/workspace.hpp"
#include "quadrec/detail/panel/estimate.hpp"
#include "quadrec/detail/panel/interpolate.hpp"
#include "quadrec/detail/panel/power_model.hpp"

namespace quadrec::detail {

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

template <class Work>
void assess(Work& work, typename Work::Panel& panel);

/// Two non-finite samples in a row are a stretch: zeros for now, judged at the end. A lone one marks a
/// point to cut at.
template <class Work>
QUADREC_COLD void assess_with_bad_samples(Work& work, typename Work::Panel& panel) {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  Value* f = work.archive.begin() + panel.samples;
  const int count = points_at(panel.level);
  const auto bad = [&](int i) { return !is_finite(i < 0 ? panel.near.f : i < count ? f[i] : panel.far.f); };
  int first = count;
  int last = -1;
  for (int i = 0; i < count; ++i) {
    if (!bad(i)) continue;
    panel.has_voids = !panel.infinite() && (panel.has_voids || bad(i - 1) || bad(i + 1));
    first = math::min(first, i);
    last = i;
  }
  if (panel.has_voids && last >= 0) {
    work.keep(work.voids, bad(-1) ? panel.near.x : panel.map().node(panel.level, first));
    work.keep(work.voids, bad(count) ? panel.far.x : panel.map().node(panel.level, last));
    std::replace_if(
        f, f + count, [](const Value& sample) { return !is_finite(sample); }, Value{});
    for (auto* end : {&panel.near, &panel.far}) {
      if (!is_finite(end->f)) end->f = Value{};
    }
    return assess(work, panel);
  }
  panel.value = Value{};
  panel.mass = 0;
  panel.error = infinity<Real>;
  panel.defect = Defect::bad_sample;
  panel.trouble = Status::non_finite;
  panel.settled = last < 0 && !panel.infinite();  // the samples are finite, and their sum is not
}

template <class Real, class Value>
void estimate_from(Panel<Real, Value>& panel, const Value* f) {
  std::array<Value, most_points> buffer;
  if (panel.modelled()) return estimate_modelled(panel, f);
  const Map<Real> map = panel.map();
  panel.polished = panel.polished && correct_for_slip(panel, f, buffer.data());
  const bool plain = !map.graded() && !map.infinite();
  estimate_at_any_level(panel, map, f,
                        panel.polished ? buffer.data()
                        : plain        ? f
                                       : regular_samples(panel, f, buffer.data()));
}

/// An infinite panel's rule knows nothing of divergence, and little of a tail that it does not resolve.
template <class Real, class Value>
void charge_for_the_rest(Panel<Real, Value>& panel, const Value* f) {
  constexpr Real slowest_seen =
      Real(0.5);                // a rate; slower tails keep most of their mass beyond the last node
  constexpr Real safety = 4;    // the law may slow down, or the samples may have missed the crests
  constexpr Real over_top = 8;  // the coefficients feel a wild last sample at least this much
  const auto distance = [&](int places) {
    return math::abs(panel.map().node(panel.level, panel.node_from(false, places)) - panel.near.x);
  };
  const auto g = [&](int places) { return norm(f[panel.node_from(false, places)]) * distance(places); };
  Real rest =
      panel.resolved() || panel.defect == Defect::rounding ? 0 : math::min(g(0) + g(1), over_top * panel.top);
  if (g(0) > 0 && panel.power(false) == 0) {
    const Real rate = math::log(g(1) / g(0)) / math::log(distance(0) / distance(1));
    if (rate < slowest_seen) rest = rate > 0 ? g(0) / rate : infinity<Real>;
  }
  if (safety * rest <= panel.error) return;
  panel.error = safety * rest;
  panel.settled = false;
  panel.defect = Defect::truncation;
}

template <class Work>
void assess(Work& work, typename Work::Panel& panel) {
  estimate_from(panel, work.samples_of(panel));
  if (!math::isfinite(panel.mass + panel.top)) return assess_with_bad_samples(work, panel);
  if (panel.infinite()) charge_for_the_rest(panel, work.samples_of(panel));
}

template <class Real, class Value>
std::array<Value, points_at(0)> first_level_samples(const Panel<Real, Value>& panel, const Value* f) {
  std::array<Value, points_at(0)> samples;
  for (int i = 0; i < points_at(0); ++i) samples[i] = f[((i + 1) << panel.level) - 1];
  return samples;
}

/// Without exploring, no node of a smooth f comes nearer to a limit than the first rule's does.
template <class Work>
bool keeps_distance(const Work& work, const typename Work::Panel& panel, bool near) {
  return !work.explore && panel.end(near).open() && panel.power(near) == 0;
}

template <class Work>
int highest_level(const Work& work, const typename Work::Panel& panel) {
  return keeps_distance(work, panel, true) || keeps_distance(work, panel, false) ? 1 : top_level;
}

/// Gives the second rule's outer nodes the values of the polynomial through the others. With b the
/// barycentric weights, that is where the sums of b g and of b s g vanish.
template <class Work>
QUADREC_NOINLINE void fill_outer_nodes(Work& work, const typename Work::Panel& panel, bool near, bool far) {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  constexpr int last = points_at(1) - 1;
  const Real* s = rules<Real>.position.data() + first_of(1);
  const Real* b = rules<Real>.barycentric.data() + first_of(1);
  Value* f = work.archive.begin() + panel.samples;
  std::array<Value, most_points> buffer;
  const Value* g = regular_samples(panel, f, buffer.data());
  std::array<Value, 2> filled{};
  for (const int side : {0, 1}) {
    if (!(side == 0 ? near : far)) continue;
    const int i = side * last;
    const int other = last - i;
    const Value base = g[side == 0 ? 1 : last - 1];
    const Real tilt = near && far ? 1 : 0;
    const Real level = near && far ? -s[other] : 1;
    const int from = 1 - side;
    Twin<Value> sum{};
    for (int j = from; j < from + last; j += 2) {
      const Twin<Real> weights =
          twin_of(b + j) * (Twin<Real>{tilt, tilt} * twin_of(s + j) + Twin<Real>{level, level});
      sum += weights * (twin_of(g + j) - Twin<Value>{base, base});
    }
    const Value change = (1 / (b[i] * (tilt * s[i] + level))) * (sum[0] + sum[1]);
    filled[side] = (1 / regularising_factor(panel, panel.map().node(1, i))) * (base - change);
  }
  if (near) f[0] = filled[0];
  if (far) f[last] = filled[1];
}

/// Goes to the next rule, which keeps every sample and adds one in each gap.
template <class Work>
QUADREC_NOINLINE void sample_next_level(Work& work, typename Work::Panel& panel) {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  with_level(panel.level, [&](auto level) {
    constexpr int old_count = points_at(math::min<int>(level, top_level - 1));
    const Map<Real> map = panel.map();
    const Real* height = map.table().added.data() + (level == 0 ? 0 : points_at(0) + 1);
    std::array<Real, old_count + 1> x;
    std::array<Value, old_count + 1> added;
    map.template place<old_count + 1>(height, x.data());
    keep_inside(x.data(), old_count + 1, x[0], x[old_count], panel);
    const int near_left_out = keeps_distance(work, panel, true) ? 1 : 0;
    const int far_left_out = keeps_distance(work, panel, false) ? 1 : 0;
    added.front() = added.back() = Value{};
    work.sampler(x.data() + near_left_out, added.data() + near_left_out,
                 old_count + 1 - near_left_out - far_left_out);

    // The newest panel, which is often the one raised, can grow where it is, unless there may be a way back.
    const bool newest =
        panel.samples + old_count == work.archive.size() && !panel.near.noisy() && !panel.far.noisy();
    if (work.archive.extend(newest ? old_count + 1 : 2 * old_count + 1) == nullptr) {
      return work.sampler.budget().stop(Status::out_of_memory);
    }
    Value* f = work.archive.end() - (2 * old_count + 1);
    const Value* old = work.samples_of(panel);
    f[2 * old_count] = added[old_count];
    QUADREC_UNROLL(4)
    for (int i = old_count - 1; i >= 0; --i) store_twin(f + 2 * i, Twin<Value>{added[i], old[i]});
    panel.samples = static_cast<std::size_t>(f - work.archive.begin());
    ++panel.level;
    panel.filled = near_left_out + far_left_out > 0;
    if (panel.filled) fill_outer_nodes(work, panel, near_left_out > 0, far_left_out > 0);
  });
}

/// Adds a panel to the fresh pieces, unless the ends coincide. An infinite one needs a `unit`.
template <class Work>
QUADREC_NOINLINE void add_panel(Work& work, const typename Work::End& near, const typename Work::End& far,
                                int grade = 0, int level = 0, typename Work::Real unit = 0) {
  if (near.x == far.x) return;
  if (unit == 0 && !strictly_between(midpoint(near.x, far.x), near.x, far.x)) {
    // No number lies inside, so nothing can be sampled.
    typename Work::Sliver sliver{{near, far}};
    sliver.error = near.known() || far.known() ? sliver.width() * (norm(near.f) + norm(far.f))
                                               : infinity<typename Work::Real>;
    sliver.settled = true;
    return work.add(sliver);
  }
  const std::size_t start = work.archive.size();
  auto* f = work.archive.extend(points_at(0) + 2);
  auto* slot = f == nullptr ? nullptr : work.fresh.extend(1);
  if (slot == nullptr) return work.sampler.budget().stop(Status::out_of_memory);
  work.archive.truncate(start + points_at(0));
  auto& panel =
      *(new (slot) typename Work::AnyPiece(std::in_place_type<typename Work::Panel>, near, far))->panel();
  panel.samples = start;
  panel.grade = grade;
  panel.unit = unit;
  for (auto* end : {&panel.near, &panel.far}) {
    if (end->guarded() && (math::isinf(end->x) || (!work.explore && work.is_fence(end->x))))
      *end = {end->x, {}, Boundary::unguarded};
  }
  sample_first_level(panel, panel.map(), f, work.sampler);
  for (int i = 0; i < math::min(level, highest_level(work, panel)); ++i) sample_next_level(work, panel);
  assess(work, panel);
}

template <class Work>
QUADREC_NOINLINE void add_raised(Work& work, const typename Work::Panel& old, int levels = 1) {
  work.add(old);
  if (work.sampler.halted()) return;
  auto& panel = *work.newest_panel();
  panel.audited = false;
  panel.unresolved = panel.decay_ratio < 1 || panel.modelled() ? infinity<typename Work::Real> : panel.top;
  for (int i = 0; i < levels && panel.level < highest_level(work, panel); ++i) sample_next_level(work, panel);
  assess(work, panel);
}

/// Covers [near, far] with panels fit for an integrand that varies on the scale `finest` at `near`, and
/// on the scale of the distance from there further on.
template <class Work, class Real = typename Work::Real>
QUADREC_NOINLINE void add_graded(Work& work, typename Work::End near, const typename Work::End& far,
                                 Real finest) {
  // Very many octaves get a short panel at each extreme, where the mass is most likely to be.
  constexpr int short_panel = 8;
  constexpr int longest_single = 48;
  if (near.x == far.x) return;
  finest = math::max(finest, spacing(near.x));
  int octaves = exponent_of(far.x - near.x) - exponent_of(finest);
  const bool long_way = octaves > longest_single;
  for (bool first = true; long_way && octaves > 2 * short_panel; first = false) {
    const int grade = grade_spanning(first ? short_panel : (octaves - short_panel) * 2 / 3);
    const Real grown = math::ldexp(finest, octaves_of[grade]);
    const auto next = work.end_at(near.x + math::copysign(grown - finest, far.x - near.x));
    add_panel(work, near, next, grade);
    near = next;
    finest = grown;
    octaves -= octaves_of[grade];
  }
  add_panel(work, near, far, octaves < 2 ? 0 : grade_spanning(octaves),
            octaves > short_panel ? work.level_for_hard_panels() : 0);
}

}  // namespace quadrec::detail
