// The last look before success. An error estimate measures what the samples show; a sample on the far
// flank of a narrow peak shows almost nothing of it. So odd samples are followed up, however small.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "quadrec/detail/features/open_end.hpp"
#include "quadrec/detail/panel/witnesses.hpp"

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
    const bool hid = hides_something();
    if (hid) examined_.leave_witnesses();
    return hid;
  }

 private:
  bool hides_something() {
    if (!panel_.infinite() && too_narrow_to_split(panel_.near.x, panel_.far.x)) return false;
    if (law_fails(true) || law_fails(false)) return true;
    if (panel_.infinite())
      return forgets_a_witness() ||
             (work_.explore && !panel_.ends_a_tail && HalfLine<Work>(work_, panel_).hides_something()) ||
             (has_a_suspect() && halve());
    if (panel_.noise > 0) return false;
    return forgets_a_witness() || (has_room_for_a_tower() && has_a_tower()) || has_a_towering_guard() ||
           rises_at_end(true) || rises_at_end(false) || hides_in_a_gap() || has_an_odd_sample() ||
           has_a_hump() || is_resolved_by_chance();
  }

  bool law_fails(bool near) {
    const bool extrapolates = panel_.power(near) != 0 || (panel_.infinite() && !near && work_.explore);
    if (!extrapolates || panel_.end(near).noisy()) return false;

    Testimony<Work> testimony(work_, panel_, near);
    const Finding finding = testimony.hear();
    if (finding == Finding::holds) return false;
    const Roughness<Real>& roughness = examined_.roughness();
    OpenEnd<Work>(work_, panel_, roughness, near).act_on(finding, testimony);
    return true;
  }

  // What would be followed up in a finite panel.
  bool has_a_suspect() {
    if (!panel_.resolved() && panel_.defect != Defect::rounding && panel_.noise == 0) {
      const Roughness<Real>& roughness = examined_.roughness();
      const int last = panel_.far.noisy() ? count_ * 3 / 4 : roughness.last() - 1;
      for (int i = roughness.first() + 1; i <= last; ++i) {
        if (roughness.stands_out(i)) return true;
      }
    }
    return (has_room_for_a_tower() && has_a_tower()) || guard_towers(work_, panel_, true);
  }

  bool forgets_a_witness() {
    const auto before = [](Real x, const Witness& witness) { return x < witness.x; };
    Witness* last = work_.witnesses.begin() + sorted_;
    Witness* witness = std::upper_bound(work_.witnesses.begin(), last, panel_.low(), before);
    const auto map = panel_.map();
    Lazy<Interpolant<Real, Value>> law;
    for (; witness != last && witness->x < panel_.high(); ++witness) {
      const Real gap = map.scale() * map.density(map.height_at(witness->x)) / static_cast<Real>(count_);
      if (!is_finite(witness->f) || (gap < witness->outdone_at && panel_.resolved())) continue;
      const Real miss = unexplained(*witness, law.get(panel_, work_.samples_of(panel_)));
      if (miss <= witness->slack || is_a_spoilt_guard(witness->x, miss)) continue;
      if (too_coarse_to_locate(panel_)) return halve();
      const typename Work::End point{witness->x, witness->f, Boundary::known};
      witness->f = filled_with<Value>(not_a_number<Real>);  // each is followed up once
      const Real radius = search_radius(panel_, point.x, math::min(gap, witness->reach));
      auto found = Locator<Work>(work_, panel_.has_voids).around(point, radius);
      constexpr Real unseen_crest = 16;  // the witness may stand well down the flank
      if (found.sort == Sort::smooth) found.weight = math::max(found.weight, unseen_crest * miss * radius);
      if (cut_if_it_matters(found)) return true;
    }
    return false;
  }

  // Of an earlier panel, which went closer to the end than a graded one does.
  QUADREC_COLD bool is_a_spoilt_guard(Real x, Real miss) {
    return panel_.grade > 0 && panel_.far.open() &&
           strictly_between(x, panel_.guard_x(false), panel_.far.x) &&
           (panel_.far.noisy() || guard_is_noise(work_, panel_, false, x, miss));
  }

  [[nodiscard]] bool is_amid_noise(Real x, bool near) const {
    constexpr int spoilt_nodes = 2;  // noise falls fast with the distance from the end
    return panel_.end(near).noisy() &&
           strictly_between(x, panel_.end(near).x,
                            panel_.map().node(panel_.level, panel_.node_from(near, spoilt_nodes)));
  }

  // How far the interpolant misses the witness; zero if the panel's own errors account for that.
  [[nodiscard]] Real unexplained(const Witness& witness, const Interpolant<Real, Value>& law) const {
    const Real factor = regularising_factor(panel_, witness.x);
    const Real miss = norm(witness.f - (1 / factor) * law.regular_part(witness.x));
    const Real slip = panel_.infinite() ? 0 : spacing(witness.x) * panel_.variation;
    constexpr Real pointwise = 32;  // the interpolant errs this much more at a point than on average
    return miss * factor * panel_.map().scale() > pointwise * (panel_.top + panel_.error + slip) ? miss : 0;
  }

  // The variation bounds both how far the samples can sink and how far one can rise above its neighbours.
  [[nodiscard]] bool has_room_for_a_tower() const {
    const Value* f = work_.samples_of(panel_);
    const Value& first = panel_.near.sampled() ? panel_.near.f : f[0];
    const Value& last = panel_.far.sampled() ? panel_.far.f : f[count_ - 1];
    const Real path = norm(f[0] - first) + panel_.variation + norm(last - f[count_ - 1]);
    const Real at_the_edge =
        panel_.near.sampled() && panel_.far.sampled() ? 0 : math::max(norm(first), norm(last));
    const Real tallest = path - norm(last - first) + at_the_edge + 8 * tower_contrast * epsilon<Real> * path;
    const Real highest_foot = tallest * (Real(1) / tower_contrast);
    return !(2 * highest_foot < norm(first) + norm(last) - path);
  }

  // A sample that is orders of magnitude above those on both sides.
  bool has_a_tower() {
    const Value* f = work_.samples_of(panel_);
    const auto size = [&](int i) { return norm(i < 0 ? panel_.near.f : i < count_ ? f[i] : panel_.far.f); };
    Real before = size(-1);
    Real earlier = before;
    for (int i = 0; i < count_; earlier = std::exchange(before, norm(f[i++]))) {
      const Real foot = norm(f[i]) * (Real(1) / tower_contrast);
      if (!(math::min(before, earlier) < foot)) [[likely]]
        continue;
      if (math::min(size(i + 1), size(i + 2)) < foot && size(i) >= math::max(before, size(i + 1)) &&
          follow_up(i))
        return true;
    }
    return false;
  }

  bool has_a_towering_guard() {
    const bool near = guard_towers(work_, panel_, true);
    const bool far = guard_towers(work_, panel_, false);
    if (!near && !far) return false;
    if (panel_.grade > 0 || (near && far)) return halve();
    add_approach(work_, panel_.end(!near), panel_.end(near).x, Real(0), Real(0));
    return true;
  }

  // With no guard, one sample halfway from the first node to the end shows whether a defect there is the
  // flank of something.
  bool rises_at_end(bool near) {
    constexpr Real steep = 8;                 // an integrable singularity grows less over one octave
    constexpr Real faintest = Real(0x1p-12);  // of the tolerance
    if (panel_.end(near).boundary != Boundary::unguarded || panel_.error < faintest * work_.tolerance ||
        panel_.defect == Defect::rounding || !outer_node_is_to_blame(work_, panel_, near))
      return false;
    const Real x = route_to_end(panel_, near).at(1);
    const Real miss = norm(work_.probe(x) - Interpolant<Real, Value>(panel_, work_.samples_of(panel_))(x));
    if (!(miss > steep * norm(misfit_of_outer_node(work_, panel_, near).size)) ||
        outer_node_is_noise(work_, panel_, near))
      return false;
    const Roughness<Real>& roughness = examined_.roughness();
    OpenEnd<Work>(work_, panel_, roughness, near).approach();
    return true;
  }

  // A known end that is missed by a hair may be the foot of a tooth, between it and the first node.
  bool hides_in_a_gap() {
    constexpr Real halfway = Real(1.5);  // octaves from the node
    constexpr Real close = Real(5.5);
    const bool near = panel_.defect == Defect::near_gap;
    return (near || panel_.defect == Defect::far_gap) && panel_.end(near).known() && !panel_.modelled() &&
           (cut_if_it_is_off(near, halfway) || cut_if_it_is_off(near, close));
  }

  QUADREC_COLD bool cut_if_it_is_off(bool near, Real octaves) {
    constexpr Real steep = 8;  // over the miss at the end, which is charged for the whole gap
    const auto point = work_.end_at(route_to_end(panel_, near).at(octaves));
    if (!point.known() || !strictly_between(point.x, panel_.near.x, panel_.far.x)) return false;
    const Real miss = norm(point.f - Interpolant<Real, Value>(panel_, work_.samples_of(panel_))(point.x));
    if (!(miss * regularising_factor(panel_, point.x) * panel_.map().scale() > steep * panel_.miss))
      return false;
    add_panel(work_, panel_.near, point, near ? 0 : panel_.grade);
    add_panel(work_, point, panel_.far, near ? panel_.grade : 0);
    return true;
  }

  // Over the knots of a table, which may have been found since, the coefficients do not really fall.
  bool is_resolved_by_chance() {
    constexpr Real over_top = 8;  // the error of an unresolved panel
    const Real spacing = work_.texture.spacing;
    if (!(0 < spacing && spacing < panel_.width()) || !panel_.resolved() || panel_.level > 0 ||
        panel_.defect == Defect::rounding || over_top * panel_.top < work_.tolerance)
      return false;
    add_raised(work_, panel_);
    return true;
  }

  bool has_an_odd_sample() {
    if (panel_.resolved() || panel_.defect == Defect::rounding) return false;
    const Roughness<Real>& roughness = examined_.roughness();
    constexpr Real share_of_top = Real(1) / 16;  // less does not explain why the coefficients stall
    const Real noticeable = math::max(share_of_top * panel_.top, rounding_in_a_residual<Real> * panel_.mass) /
                            panel_.map().scale();
    for (int i = roughness.first() + 1; i < roughness.last(); ++i) {
      const bool odd = roughness.stands_out(i) || (i == roughness.roughest() && !panel_.modelled());
      if (odd && roughness.at(i) > noticeable && follow_up(i)) return true;
    }
    // Roughness at an end may come from a peak among the first few nodes.
    const bool near = roughness.roughest() == roughness.first();
    if (panel_.grade == 0 && !panel_.end(near).noisy() && panel_.power(near) == 0 &&
        (near || roughness.roughest() == roughness.last())) {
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
      if (norm(f[i]) > math::max(higher, steepness * lower) && follow_up(i)) return true;
    }
    return false;
  }

  QUADREC_COLD bool follow_up(int node) {
    constexpr int most_false_alarms = 3;  // more than this, and the panel is mere rounding noise
    constexpr int steep_nodes = 4;        // beside a singular end, where a search would only follow the power
    const bool near = 2 * node < count_;
    if (false_alarms_ >= most_false_alarms ||
        (panel_.power(near) != 0 && math::min(node, count_ - 1 - node) < steep_nodes))
      return false;
    return too_coarse_to_locate(panel_) ? halve() : cut_if_it_is_narrow(locate_at_node(work_, panel_, node));
  }

  QUADREC_COLD bool halve() {
    if (panel_.infinite()) {
      if (work_.fresh.empty()) HalfLine<Work>(work_, panel_).unfold();
      return true;
    }
    add_halves(work_, panel_);
    return true;
  }

  // A search that finds f smooth at once has only measured the curvature that the rule has dealt with.
  bool cut_if_it_is_narrow(const Feature<Real, Value>& found) {
    return (found.sort != Sort::smooth || found.halvings > 2) && cut_if_it_matters(found);
  }

  QUADREC_COLD bool cut_if_it_matters(const Feature<Real, Value>& found) {
    constexpr Real over_top = 8;                      // so much is in the error estimate already
    constexpr Real share_of_tolerance = Real(1) / 8;  // less cannot change the verdict
    if (found.weight <= math::max(over_top * panel_.top, share_of_tolerance * work_.tolerance) ||
        is_amid_noise(found.middle.x, true) || is_amid_noise(found.middle.x, false)) {
      ++false_alarms_;
      return false;
    }
    Cut<Work>(work_, panel_, found).run();
    return true;
  }

  Work& work_;
  const Panel& panel_;
  Examined<Work> examined_{work_, panel_};
  std::size_t sorted_;
  int count_;
  int false_alarms_ = 0;
};

/// A segment of a table has few samples, so it is cut at a witness that lies off it.
template <class Work, class Real = typename Work::Real>
bool audit_sliver(Work& work, const typename Work::Sliver& sliver, std::size_t sorted) {
  const auto before = [](Real x, const auto& witness) { return x < witness.x; };
  const auto* last = work.witnesses.begin() + sorted;
  for (const auto* witness = std::upper_bound(last - sorted, last, sliver.low(), before);
       witness != last && witness->x < sliver.high(); ++witness) {
    const Real along = (witness->x - sliver.near.x) / (sliver.far.x - sliver.near.x);
    if (norm(witness->f - (sliver.near.f + along * (sliver.far.f - sliver.near.f))) > 2 * sliver.bow) {
      const typename Work::End odd{witness->x, witness->f, Boundary::known};
      add_panel(work, sliver.near, odd);
      add_panel(work, odd, sliver.far);
      return true;
    }
  }
  return false;
}

}  // namespace quadrec::detail
