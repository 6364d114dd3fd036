// A half line starts as one infinite panel. That is enough for an algebraic tail. For any other, its samples
// show where the mass is, and it is unfolded into a finite panel and a tail.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "quadrec/detail/ends/far_places.hpp"
#include "quadrec/detail/ends/wavy_half_line.hpp"
#include "quadrec/detail/panel/interpolate.hpp"

namespace quadrec::detail {

template <class Real>
Real place_of_look(const FarLooks::Look& look, Real limit, Real unit) {
  return limit + static_cast<Real>(look.distance) * unit;
}

/// Names the looks that go with each rule of a half line.
template <class Context, class Real = typename Context::Real>
QUADREC_COLD void expect_far_looks(Context& context, Real limit, Real unit) {
  auto& ahead = *context.sampler.ahead();
  if (ahead.has(place_of_look(far_looks[0].all[0], limit, unit))) return;
  for (const FarLooks& looks : far_looks) {
    for (int k = 0; k < looks.count && ahead.room() > most_points; ++k)
      ahead.expect(place_of_look(looks.all[k], limit, unit));
  }
}

/// `unit` is signed.
template <class Context, class Real = typename Context::Real>
typename Context::Patch make_half_line(Context& context, const typename Context::End& limit, Real unit) {
  constexpr Real reach = Real(0x1p24);  // in units, of the furthest sample that the panel may ask for
  if (math::abs(unit) + math::abs(limit.x) / reach > largest<Real> / reach)
    return make_core_and_tail(context, limit,
                              math::copysign(math::min(math::abs(unit), largest<Real> / 4), unit));
  if (context.sampler.ahead() != nullptr && context.policy.explore) expect_far_looks(context, limit.x, unit);
  return make_panel(context, limit, Context::End::open_at(math::copysign(infinity<Real>, unit)), 0, 0, unit);
}

template <class Context>
class HalfLine {
  using Real = typename Context::Real;
  using Patch = typename Context::Patch;
  using Value = typename Context::Value;
  using End = typename Context::End;
  using Panel = typename Context::Panel;
  using Tail = typename Context::Tail;

 public:
  HalfLine(Context& context, const Panel& panel)
      : context_(context), panel_(panel), count_(points_at(panel.level)) {
    const Map<Real> map = panel.map();
    const Real* height = map.heights(panel.level);
    const Value* f = panel.samples;
    for (int i = 0; i < count_; ++i) samples_[i] = {map.x(height[i]), f[i], Boundary::known};
  }

  /// Whether f is gone well before the last nodes.
  [[nodiscard]] bool dies() const { return !is_alive(count_ - 1) && !is_alive(count_ - 2); }

  /// Whether the last nodes follow one power of the distance. If so, the panel suits the tail, and what it
  /// fails to resolve is the bulk.
  [[nodiscard]] bool ends_as_a_power() const {
    const int last = count_ - 1;
    return rate(last) > Real(0.5) && is_steady(rate(last - 1), rate(last)) && settles_towards(last);
  }

  /// A finite panel for the bulk, and a new half line for the rest.
  QUADREC_COLD Patch halve() {
    int peak = 0;
    for (int i = 1; i < count_; ++i) peak = size(i) > size(peak) ? i : peak;
    constexpr Real past_the_peak = Real(1.5);
    constexpr Real wider = 3;  // the new unit, over the length of the finite panel
    int edge = peak;
    while (edge + 1 < count_ && distance(edge) < past_the_peak * distance(peak)) ++edge;
    return as_parts_of(panel_, context_.in_one_batch([&]() -> Patch {
      return {make_panel(context_, panel_.near, samples_[edge]),
              make_half_line(context_, samples_[edge], wider * (samples_[edge].x - panel_.near.x))};
    }));
  }

  /// The nodes are sparse far out, so single samples look between them. Empty unless one finds something.
  Patch unfold_if_it_hides_something() {
    look();
    const Interpolant<Real, Value> law(panel_, panel_.samples);
    for (int i = first_far(); i < count_; ++i) {
      const End& sample = samples_[i];
      if (!rises_at(i) && !(look_number_[i] > 0 && is_off(law, i))) continue;
      context_.add_check_sample(sample);
      return unfold();
    }
    return {};
  }

  QUADREC_NOINLINE Patch unfold() {
    if (panel_.ends_a_tail) {
      Tail tail = tail_from(panel_.near, anchor_, true);
      tail.value = panel_.value;  // in case the budget ends here
      return context_.make(tail);
    }
    // Without exploring there are no guards, and the panels that follow keep further from the limit than this
    // one. So its innermost samples stay as check samples.
    constexpr int inner_nodes = 3;
    const Real noise = math::sqrt(epsilon<Real>) / 4;  // of an f that cancels there
    for (int i = 0; i < inner_nodes && !context_.policy.explore; ++i) {
      const End& node = samples_[i];
      context_.keep(context_.check_samples,
                    typename Context::CheckSample{node.x, node.f, infinity<Real>, noise * norm(node.f)});
    }

    if (panel_.defect == Defect::bad_sample) return make_core_and_tail(context_, panel_.near, panel_.unit);
    if (is_wavy()) {
      // The core reaches to the first crest, or the waves would be summed to a tolerance that is far too
      // small.
      const int octaves = math::max(exponent_of(distance(first_peak()) / panel_.unit), 0);
      return make_core_and_tail(context_, panel_.near, math::ldexp(panel_.unit, octaves));
    }
    if (!is_alive(count_ - 1)) look();
    const int peak = first_peak();
    if (size(peak) > 0) context_.add_check_sample(samples_[peak]);
    const int edge = first_dead();
    if (edge == count_) return graded_core_and_tail(peak);

    constexpr Real linear_reach = 6;  // in distances of the peak
    const Real reach = distance(edge) / distance(peak);
    const int grade = reach < linear_reach ? 0 : grade_spanning(math::log2(reach) - Real(0.7));
    return {make_panel(context_, panel_.near, samples_[edge], grade), dead_rest(edge)};
  }

 private:
  [[nodiscard]] Real distance(int i) const { return math::abs(samples_[i].x - panel_.near.x); }
  [[nodiscard]] Real size(int i) const { return norm(samples_[i].f) * distance(i); }

  [[nodiscard]] bool is_alive(int i) const { return !is_dead(size(i), context_.tolerance); }

  // At which |f| times the distance falls with the logarithm of the distance, on the way to sample i.
  [[nodiscard]] Real rate(int i) const {
    return -power_between(norm(samples_[i - 1].f), norm(samples_[i].f), samples_[i - 1].x - anchor_,
                          samples_[i].x - anchor_) -
           1;
  }

  static bool is_steady(Real other_rate, Real rate) {
    return math::abs(rate - other_rate) < power_drift<Real> * math::min(rate, Real(1));
  }

  [[nodiscard]] int first_rise_after(int i) const {
    while (++i < count_ && !rises_at(i)) {
    }
    return i;
  }

  // The first sample from which on f is too small to matter.
  [[nodiscard]] int first_dead() const {
    int edge = count_;
    while (edge > 0 && !is_alive(edge - 1)) --edge;
    return edge;
  }

  // Two rates can agree by chance amid waves. A power is also approached smoothly, and keeps its sign.
  [[nodiscard]] bool settles_towards(int last) const {
    constexpr int rates = 4;
    constexpr Real widening = 3;  // of the changes, with each step inwards
    Real allowed = power_drift<Real>;
    for (int i = last; i > last - rates; --i, allowed *= widening) {
      if (are_opposed(samples_[i].f, samples_[i - 1].f) || !(math::abs(rate(i) - rate(i - 1)) < allowed))
        return false;
    }
    return true;
  }

  [[nodiscard]] int first_far() const { return first_far_node(panel_.level); }

  // However faint, a rise in a dead tail is the flank of something.
  [[nodiscard]] bool rises_at(int i) const {
    return !is_alive(i - 1) && size(i) > clear_rise<Real> * size(i - 1);
  }

  // Whether sample i, which is a look, lies further from the panel's interpolant than its error allows.
  [[nodiscard]] bool is_off(const Interpolant<Real, Value>& law, int i) const {
    const Real factor = regularising_factor(panel_, samples_[i].x);
    const Real miss =
        norm(factor * samples_[i].f -
             interpolate_at_look<Real>(panel_.level, law.regular_at_nodes(), look_number_[i] - 1));
    return miss * math::abs(panel_.unit) > pointwise<Real> * (panel_.null_norm + panel_.error) &&
           miss * distance(i) > epsilon<Real> * panel_.l1_norm * factor;
  }

  [[nodiscard]] bool is_wavy() const {
    constexpr int fewest_turns = 2;
    constexpr Real bend = Real(1) / 4;   // of the logarithm of f, over that of the distance
    constexpr int fewest_if_damped = 7;  // fewer waves are cheaper to resolve than to sum
    const int needed = dies() ? fewest_if_damped : fewest_turns;
    if (dies() && 2 * count_turns(panel_.samples, points_at(panel_.level)) < needed) return false;
    int turns = 0;
    Inflections<Real> inflections{bend};
    for (int i = 1; i < count_; ++i) {
      if (is_alive(i) && is_alive(i - 1))
        turns +=
            inflections.add(power_between(sum_of_magnitudes(samples_[i - 1].f),
                                          sum_of_magnitudes(samples_[i].f), distance(i - 1), distance(i)));
    }
    return turns >= needed;
  }

  [[nodiscard]] int first_peak() const {
    int peak = 0;
    while (peak + 1 < count_ && (size(peak + 1) >= size(peak) || !is_alive(peak))) ++peak;
    return peak;
  }

  // Samples the far looks, and puts them among the nodes.
  QUADREC_NOINLINE void look() {
    if (!context_.policy.explore || count_ > points_at(panel_.level)) return;
    const FarLooks& looks = far_looks[panel_.level];
    const int count = is_alive(count_ - 1) ? looks.between : looks.count;
    std::array<Real, most_looks> x;
    std::array<Value, most_looks> f;
    for (int k = 0; k < count; ++k) x[k] = place_of_look(looks.all[k], panel_.near.x, panel_.unit);
    context_.sampler(x.data(), f.data(), count);
    int node = count_ - 1;
    count_ += static_cast<int>(std::count_if(f.begin(), f.begin() + count, is_finite<Value>));
    for (int k = count - 1, to = count_ - 1; k >= 0; --k) {
      if (!is_finite(f[k])) continue;
      while (node > looks.all[k].after) samples_[to--] = samples_[node--];
      look_number_[to] = static_cast<std::uint8_t>(k + 1);
      samples_[to--] = {x[k], f[k], Boundary::known};
    }
  }

  [[nodiscard]] Tail tail_from(const End& from, Real anchor, bool defies_model) const {
    Tail tail = unexplored_tail(from, panel_.far.x, anchor);
    tail.grade = grade_spanning(8);
    constexpr int most_credit = 24;  // octaves; a panel that ends a tail has come further
    tail.travelled = math::clamp(exponent_of(from.x - anchor), octaves_of[tail.grade],
                                 panel_.ends_a_tail ? most_credit : octaves_of[tail.grade]);
    tail.defies_model = defies_model;
    tail.steady = panel_.ends_a_tail;  // or it would not have been given this panel
    return tail;
  }

  // The size that an exponential through its two neighbours gives sample i, which may itself lie at a zero of
  // a damped wave.
  [[nodiscard]] Real size_from_neighbours(int i) const {
    if (i == 0 || i + 1 == count_) return 0;
    const Real share = (distance(i) - distance(i - 1)) / (distance(i + 1) - distance(i - 1));
    return size_between(size(i - 1), size(i + 1), share);
  }

  Patch dead_rest(int edge) {
    Tail tail = tail_from(samples_[edge], panel_.near.x, false);
    tail.grade = grade_spanning(3);
    const int rise = first_rise_after(edge);
    Patch valley;
    if (rise < count_) {
      // From the valley, so that what follows is not lost beside the flank of the main mass.
      valley = make_graded(context_, samples_[edge], samples_[rise - 1], distance(edge));
      tail.near = samples_[rise - 1];
      tail.travelled = 0;
      for (int i = rise; i < count_; ++i) {
        if (rises_at(i)) context_.add_check_sample(samples_[i]);
      }
    } else if (size(count_ - 1) == 0 ||
               rest_safety<Real> * size(count_ - 1) < size(math::max(count_ - 3, 0))) {
      tail.error = rest_safety<Real> * size_from_neighbours(edge);
      for (int i = edge; i < count_; ++i) tail.error = math::max(tail.error, rest_safety<Real> * size(i));
      tail.settled = tail.error == 0;
      tail.was_surveyed = count_ > points_at(panel_.level) &&
                          has_looks_beyond(static_cast<double>(distance(edge) / math::abs(panel_.unit)));
    }
    return {valley, context_.make(tail)};
  }

  // For an f that still matters at the last node: a graded panel up to a far node, and a tail beyond.
  QUADREC_COLD Patch graded_core_and_tail(int peak) {
    const End edge = panel_.sample((points_at(0) << panel_.level) - 1);
    const Patch core =
        make_graded(context_, panel_.near, edge, math::min(2 * math::abs(panel_.unit), distance(peak)));
    Tail tail = tail_from(edge, panel_.near.x, false);
    tail.steady = is_steady(rate(count_ - 2), rate(count_ - 1));
    if (tail.steady || rate(count_ - 1) < 0) tail.rate = rate(count_ - 1);
    return {core, context_.make(tail)};
  }

  Context& context_;
  const Panel& panel_;
  int count_;
  Real anchor_ = panel_.near.x - (panel_.ends_a_tail ? panel_.unit : 0);  ///< of the tail
  std::array<End, most_points + most_looks> samples_;  ///< the nodes and the check samples, going outward
  std::array<std::uint8_t, most_points + most_looks> look_number_{};  ///< from 1; zero for a node
};

}  // namespace quadrec::detail
