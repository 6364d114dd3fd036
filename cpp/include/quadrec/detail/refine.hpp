// Decides what to do with the worst piece.
#pragma once

#include <algorithm>
#include <cmath>

#include "quadrec/detail/cut.hpp"
#include "quadrec/detail/noise.hpp"

namespace quadrec::detail {

template <class Work>
class PanelStep {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using End = typename Work::End;
  using Piece = typename Work::Piece;

 public:
  PanelStep(Work& work, const Piece& panel) : work_(work), panel_(panel), count_(points_at(panel.level)) {}

  void run() {
    if (panel_.defect == Defect::rounding) return add_polished(work_, panel_);
    if (too_narrow_to_split(panel_.near.x, panel_.far.x)) return give_up();
    if (panel_.defect == Defect::bad_sample) return cut_at_bad_sample();
    const bool truncated = panel_.defect == Defect::truncation;
    const bool may_have_singular_end = panel_.grade == 0 && (panel_.near.open() || panel_.far.open());
    if (truncated && can_raise() && panel_.decay < (may_have_singular_end ? surely_analytic : worth_raising))
      return add_raised(work_, panel_);

    // Waves need nodes, and little else is to be learnt from samples that do not resolve them.
    const bool unresolved = truncated && panel_.decay >= resolved_decay<Real> &&
                            64 * panel_.top > panel_.mass &&
                            panel_.variation > Real(2.5) * norm(panel_.far.f - panel_.near.f);
    const int turns = unresolved ? count_turns(work_.samples_of(panel_), count_) : 0;
    if (can_raise() && turns > count_ / 4) return add_raised(work_, panel_, turns > count_ / 2 ? 2 : 1);
    wavy_ = turns > count_ / 3;

    const Roughness<Real> roughness(panel_, work_.samples_of(panel_));
    if (truncated) {
      resolve(roughness);
    } else {
      search_gap(roughness, panel_.defect == Defect::near_gap);
    }
  }

 private:
  // Coefficients that fall by these ratios make the next rule a better buy than a cut. Between the two,
  // a mild singularity at an end is as likely a cause, and is looked for first.
  static constexpr Real surely_analytic = Real(0.25);
  static constexpr Real worth_raising = Real(0.6);

  [[nodiscard]] bool can_raise() const { return panel_.level < top_level; }
  [[nodiscard]] const End& end(bool near) const { return near ? panel_.near : panel_.far; }

  void give_up() {
    Piece settled = panel_;
    settled.settled = settled.audited = true;
    work_.add(settled);
  }

  void cut_at_bad_sample() {
    const Value* f = work_.samples_of(panel_);
    const auto i = static_cast<int>(std::find_if_not(f, f + count_, is_finite<Value>) - f);
    const End point = End::open_at(panel_.map().node(panel_.level, i));
    if (!strictly_between(point.x, panel_.near.x, panel_.far.x)) return give_up();
    Cut<Work>(work_, panel_, {point, point, point, Feature<Real, Value>::Sort::point, 0, 0, true}).run();
  }

  void search_gap(const Roughness<Real>& roughness, bool near) {
    if (end(near).known()) return search_from_end(roughness, near, 0);
    if (!roughness.rises_to_end(near) || panel_.top < panel_.mass / 65536) {
      if (guard_is_noise(work_, panel_, near)) {
        Piece unguarded = panel_;
        (near ? unguarded.near : unguarded.far).boundary = Boundary::unguarded;
        assess(work_, unguarded);
        return work_.add(unguarded);
      }
    }
    approach_or_search(roughness, near);
  }

  void resolve(const Roughness<Real>& roughness) {
    const int i = roughness.roughest();
    const bool near = 2 * i < count_;
    const bool at_end = i == roughness.first() || i == roughness.last();
    const Real share = roughness.share(i - 2, i + 2);
    const bool promising = can_raise() && panel_.decay < worth_raising;
    const bool faint = !promising && panel_.decay >= resolved_decay<Real> && panel_.top < panel_.mass / 4096;
    const bool widespread = share < Real(0.9) || end(near).boundary == Boundary::unguarded;
    if (faint && widespread && node_is_noise(work_, panel_, i, roughness.at(i)))
      return add_as_noise(work_, panel_);
    if (at_end && end(near).open() && roughness.rises_to_end(near) && roughness.share_of_ends() > Real(0.7)) {
      return approach_or_search(roughness, near);
    }
    // A pole just beyond an end spoils the first rule's decay, and not the second's.
    const bool by_known_end =
        panel_.level == 0 && end(near).known() && std::min(i, count_ - 1 - i) <= 4 && share < Real(0.98);
    if (promising || by_known_end) return add_raised(work_, panel_);

    if (share > Real(wavy_ ? 0.8 : 0.4) && roughness.stands_out(i) && !too_coarse_to_locate(panel_)) {
      if (!at_end) return search_at(roughness, i);
      if (end(near).known() && panel_.grade == 0) return search_from_end(roughness, near, 3);
    }
    if (can_raise() && count_turns(work_.samples_of(panel_), count_) > count_ / 6)
      return add_raised(work_, panel_);
    // Waves that crowd towards an end, as those of sin(1/x) do, are never outrun by halving.
    if (panel_.grade == 0 && !can_raise() && panel_.halvings >= 3 &&
        (panel_.near.open() || panel_.far.open()) && waves_crowd_to(panel_.near.open())) {
      return approach(roughness, panel_.near.open());
    }
    keep_witnesses(work_, panel_, roughness);
    add_halves(work_, panel_, wavy_ && panel_.grade == 0 ? top_level : 0);
  }

  // Any wave that the budget could resolve is smooth on the scale of the guard's distance from the end.
  bool waves_crowd_to(bool near) {
    const auto map = panel_.map();
    const Real x = map.x(near ? map.table().near_guard : map.table().far_guard);
    return 32 * noise_near(work_, x, (x - end(near).x) / 16) > norm(end(near).f);
  }

  void search_at(const Roughness<Real>& roughness, int i) {
    auto found = locate_at_node(work_, panel_, i);
    const bool faint = 64 * roughness.at(i) < norm(work_.samples_of(panel_)[i]) + panel_.variation;
    if (found.sort == Feature<Real, Value>::Sort::smooth && panel_.grade == 0 && faint) {
      found = Locator<Work>(work_, panel_.has_voids)
                  .around_faint(work_.end_at_node(panel_, i), search_radius(panel_, i));
    }
    cut(roughness, found, i);
  }

  // Roughness at an open end comes from the end itself, or from a feature among the first few nodes.
  // The first kind fades gradually, and leaves the samples monotone.
  void approach_or_search(const Roughness<Real>& roughness, bool near) {
    const auto from_end = [&](int j) { return near ? j : count_ - 1 - j; };
    const Value* f = work_.samples_of(panel_);
    const std::array<Value, 5> outer{end(near).f, f[from_end(0)], f[from_end(1)], f[from_end(2)],
                                     f[from_end(3)]};
    const bool gradual = 4096 * roughness.at(from_end(4)) > roughness.at(from_end(2));
    if (panel_.grade > 0 || !is_finite(end(near).f) || (gradual && count_turns(outer.data(), 5) == 0)) {
      return approach(roughness, near);
    }
    const auto map = panel_.map();
    const End guard{map.x(near ? map.table().near_guard : map.table().far_guard), end(near).f,
                    Boundary::known};
    if (!strictly_between(guard.x, panel_.near.x, panel_.far.x)) return approach(roughness, near);
    const auto found =
        Locator<Work>(work_, panel_.has_voids).between(guard, work_.end_at_node(panel_, from_end(3)));
    if (std::abs(found.middle.x - guard.x) < 4 * (found.high.x - found.low.x))
      return approach(roughness, near);
    cut(roughness, found);
  }

  // Searches between a known end and the node that is `inward` places in from it.
  void search_from_end(const Roughness<Real>& roughness, bool near, int inward) {
    const End node = work_.end_at_node(panel_, near ? inward : count_ - 1 - inward);
    if (too_narrow_to_split(end(near).x, node.x) && panel_.grade == 0) return add_halves(work_, panel_);
    cut(roughness, Locator<Work>(work_, panel_.has_voids).between(end(near), node));
  }

  void cut(const Roughness<Real>& roughness, const Feature<Real, Value>& found, int followed = -1) {
    using Sort = typename Feature<Real, Value>::Sort;
    keep_witnesses(work_, panel_, roughness, found.halvings > 3 ? followed : -1);
    const bool inside = strictly_between(found.middle.x, panel_.near.x, panel_.far.x);
    if (found.sort == Sort::point && found.middle.x != 0 && !inside) return add_halves(work_, panel_);
    // A feature as wide as the gaps between the nodes is best placed where they crowd: at the ends of two
    // panels.
    if (found.sort == Sort::smooth && found.halvings <= 3 && panel_.defect == Defect::truncation) {
      const Real nearer = std::min(found.middle.x - panel_.low(), panel_.high() - found.middle.x);
      if (panel_.grade > 0 || 8 * nearer < panel_.width())
        return can_raise() ? add_raised(work_, panel_) : add_halves(work_, panel_);
      add_panel(work_, panel_.near, found.middle);
      return add_panel(work_, found.middle, panel_.far);
    }
    Cut<Work>(work_, panel_, found).run();
  }

  void approach(const Roughness<Real>& roughness, bool near) {
    keep_witnesses(work_, panel_, roughness, near ? roughness.first() : roughness.last());
    if (panel_.grade > 0) {
      const End from = near ? panel_.far : cover_near_half(work_, panel_, panel_.far.x);
      return add_approach(work_, from, end(near).x, Real(1), panel_.mass);
    }
    const bool both =
        (end(!near).open() && roughness.rises_to_end(!near)) || guard_towers(work_, panel_, !near);
    const End from = both ? work_.end_at_node(panel_, count_ / 2) : end(!near);
    const Real other_rate = both ? rate_at(!near) : 0;
    add_approach(work_, from, end(near).x, rate_at(near), panel_.mass);
    if (both) add_approach(work_, from, end(!near).x, other_rate, panel_.mass);
  }

  // The power law between a linear panel's first node and its guard.
  [[nodiscard]] Real rate_at(bool near) const {
    const Real at_node = norm(work_.samples_of(panel_)[near ? 0 : count_ - 1]);
    const Real at_guard = norm(end(near).f);
    if (!(at_node > 0 && at_guard > 0 && std::isfinite(at_guard))) return 1;
    const Real distances = rules<Real>.position[first_of(panel_.level)] / gradings<Real>[0].near_guard;
    return 1 + std::log(at_node / at_guard) / std::log(distances);
  }

  Work& work_;
  const Piece& panel_;
  int count_;
  bool wavy_ = false;
};

/// Fills work.fresh with better pieces for the same interval.
template <class Work>
void refine(Work& work, const typename Work::Piece& piece) {
  switch (piece.kind) {
    case Kind::panel:
      return PanelStep<Work>(work, piece).run();
    case Kind::sliver:
      return add_panel(work, piece.near, piece.far);
    case Kind::tail:
      return TailStep<Work>(work, piece).run();
  }
}

}  // namespace quadrec::detail
