// The last look before success. An error estimate measures what the samples show; a sample on the far
// flank of a narrow peak shows almost nothing of it. So odd samples are followed up, however small.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "quadrec/detail/features/cut.hpp"

namespace quadrec::detail {

template <class Work>
class Audit {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using Panel = typename Work::Panel;
  using Witness = typename Work::Witness;

 public:
  /// The first `sorted` witnesses must be in order of x.
  Audit(Work& work, const Panel& panel, std::size_t sorted)
      : work_(work), panel_(panel), sorted_(sorted), count_(points_at(panel.level)) {}

  /// True if the panel hid something, and work.fresh holds its replacement.
  bool run() {
    if (too_narrow_to_split(panel_.near.x, panel_.far.x)) return false;
    return forgets_a_witness() || (has_room_for_a_tower() && has_a_tower()) || has_a_towering_guard() ||
           has_an_odd_sample() || has_a_hump();
  }

 private:
  bool forgets_a_witness() {
    const auto before = [](Real x, const Witness& witness) { return x < witness.x; };
    Witness* last = work_.witnesses.begin() + sorted_;
    Witness* witness = std::upper_bound(work_.witnesses.begin(), last, panel_.low(), before);
    for (; witness != last && witness->x < panel_.high(); ++witness) {
      const Real miss = is_finite(witness->f) ? unexplained(*witness) : 0;
      if (miss == 0) continue;
      if (too_coarse_to_locate(panel_)) return halve();
      const typename Work::End point{witness->x, witness->f, Boundary::known};
      witness->f = filled_with<Value>(not_a_number<Real>);  // each is followed up once
      const auto map = panel_.map();
      const Real gap = map.scale() * map.density(map.height_at(point.x)) / static_cast<Real>(count_);
      const Real radius = search_radius(panel_, point.x, std::min(gap, witness->reach));
      auto found = Locator<Work>(work_, panel_.has_voids).around(point, radius);
      constexpr Real unseen_crest = 16;  // the witness may stand well down the flank
      if (found.sort == Sort::smooth) found.weight = std::max(found.weight, unseen_crest * miss * radius);
      if (cut_if_it_matters(found)) return true;
    }
    return false;
  }

  // How far the interpolant misses the witness; zero if the panel's own errors account for that.
  [[nodiscard]] Real unexplained(const Witness& witness) const {
    const auto map = panel_.map();
    std::array<Value, most_points> buffer;
    const Value* g = with_level(panel_.level, [&](auto level) {
      return weighted_samples<level>(map, work_.samples_of(panel_), buffer.data());
    });
    const Real density = map.density(map.height_at(witness.x));
    const Real miss =
        norm(witness.f - (1 / density) * interpolate(panel_.level, g, map.position_at(witness.x)));
    const Real slip = spacing(witness.x) * panel_.variation;
    constexpr Real pointwise = 32;  // the interpolant errs this much more at a point than on average
    return miss * density * map.scale() > pointwise * (panel_.top + panel_.error + slip) ? miss : 0;
  }

  // The variation bounds both how far the samples can sink and how far one can rise above its neighbours.
  [[nodiscard]] bool has_room_for_a_tower() const {
    const Value* f = work_.samples_of(panel_);
    const Real path = norm(f[0] - panel_.near.f) + panel_.variation + norm(panel_.far.f - f[count_ - 1]);
    const Real tallest =
        path - norm(panel_.far.f - panel_.near.f) + 8 * tower_contrast * epsilon<Real> * path;
    const Real highest_foot = tallest * (Real(1) / tower_contrast);
    if (2 * highest_foot < norm(panel_.near.f) + norm(panel_.far.f) - path) return false;
    Real lowest = std::min(norm(panel_.near.f), norm(panel_.far.f));
    for (int i = 0; i < count_; ++i) lowest = std::min(lowest, norm(f[i]));
    return !(lowest > highest_foot);
  }

  // A sample that is orders of magnitude above those on both sides.
  bool has_a_tower() {
    const Value* f = work_.samples_of(panel_);
    const auto size = [&](int i) { return norm(i < 0 ? panel_.near.f : i < count_ ? f[i] : panel_.far.f); };
    for (int i = 0; i < count_; ++i) {
      const Real foot = norm(f[i]) * (Real(1) / tower_contrast);
      if (i + 2 < count_ && std::min(norm(f[i + 1]), norm(f[i + 2])) >= foot) continue;  // the common case
      const bool towers =
          std::min(size(i + 1), size(i + 2)) < foot && std::min(size(i - 1), size(i - 2)) < foot;
      if (towers && size(i) >= std::max(size(i - 1), size(i + 1)) && follow_up(i)) return true;
    }
    return false;
  }

  bool has_a_towering_guard() {
    for (const bool near : {true, false}) {
      if (!guard_towers(work_, panel_, near)) continue;
      if (panel_.grade > 0 || guard_towers(work_, panel_, !near)) return halve();
      add_approach(work_, panel_.end(!near), panel_.end(near).x, Real(0), Real(0));
      return true;
    }
    return false;
  }

  bool has_an_odd_sample() {
    if (panel_.resolved() || panel_.defect == Defect::rounding) return false;
    const Roughness<Real> roughness(panel_, work_.samples_of(panel_));
    constexpr Real share_of_top = Real(1) / 16;    // less does not explain why the coefficients stall
    constexpr Real rounding = 64 * epsilon<Real>;  // what a residual of five rounded samples can reach
    const Real noticeable =
        std::max(share_of_top * panel_.top, rounding * panel_.mass) / panel_.map().scale();
    for (int i = roughness.first() + 1; i < roughness.last(); ++i) {
      const bool odd = roughness.stands_out(i) || i == roughness.roughest();
      if (odd && roughness.at(i) > noticeable && follow_up(i)) return true;
    }
    // Roughness at an end may come from a peak among the first few nodes.
    const bool near = roughness.roughest() == roughness.first();
    if (panel_.grade == 0 && (near || roughness.roughest() == roughness.last())) {
      const auto node = [&](int places) { return work_.end_at_node(panel_, panel_.node_from(near, places)); };
      const auto found = Locator<Work>(work_, panel_.has_voids).between(node(0), node(3));
      const bool further_in = found.low.x == node(3).x || found.high.x == node(3).x;
      return further_in ? follow_up(panel_.node_from(near, 3)) : cut_if_it_is_narrow(found);
    }
    return false;
  }

  // In a row of narrow lines, or with one midway between two nodes, no single sample stands out.
  bool has_a_hump() {
    constexpr Real faintest = Real(0x1p-12);  // of the tolerance: fainter humps are ripple in a dead tail
    if (panel_.resolved() || panel_.error < faintest * work_.tolerance) return false;
    const Value* f = work_.samples_of(panel_);
    false_alarms_ = 0;
    for (int i = 1; i + 1 < count_; ++i) {
      const auto [lower, higher] = std::minmax({norm(f[i - 1]), norm(f[i + 1])});
      constexpr Real steepness = 3;  // over the lower neighbour; a resolved crest is gentler
      if (norm(f[i]) > std::max(higher, steepness * lower) && follow_up(i)) return true;
    }
    return false;
  }

  bool follow_up(int node) {
    constexpr int most_false_alarms = 3;  // more than this, and the panel is mere rounding noise
    if (false_alarms_ >= most_false_alarms) return false;
    return too_coarse_to_locate(panel_) ? halve() : cut_if_it_is_narrow(locate_at_node(work_, panel_, node));
  }

  bool halve() {
    keep_witnesses(work_, panel_, Roughness<Real>(panel_, work_.samples_of(panel_)));
    add_halves(work_, panel_);
    return true;
  }

  // A search that finds f smooth at once has only measured the curvature that the rule has dealt with.
  bool cut_if_it_is_narrow(const Feature<Real, Value>& found) {
    return (found.sort != Sort::smooth || found.halvings > 2) && cut_if_it_matters(found);
  }

  bool cut_if_it_matters(const Feature<Real, Value>& found) {
    constexpr Real over_top = 8;                      // so much is in the error estimate already
    constexpr Real share_of_tolerance = Real(1) / 8;  // less cannot change the verdict
    if (found.weight <= std::max(over_top * panel_.top, share_of_tolerance * work_.tolerance)) {
      ++false_alarms_;
      return false;
    }
    keep_witnesses(work_, panel_, Roughness<Real>(panel_, work_.samples_of(panel_)));
    Cut<Work>(work_, panel_, found).run();
    return true;
  }

  Work& work_;
  const Panel& panel_;
  std::size_t sorted_;
  int count_;
  int false_alarms_ = 0;
};

}  // namespace quadrec::detail
