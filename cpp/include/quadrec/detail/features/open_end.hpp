// What to do with a panel that is rough at an end where f may not be sampled.
#pragma once

#include <array>
#include <cmath>

#include "quadrec/detail/features/cut.hpp"
#include "quadrec/detail/panel/noise.hpp"

namespace quadrec::detail {

template <class Work>
class OpenEnd {
  using Real = typename Work::Real;
  using Value = typename Work::Value;
  using End = typename Work::End;
  using Panel = typename Work::Panel;

 public:
  OpenEnd(Work& work, const Panel& panel, const Roughness<Real>& roughness, bool near)
      : work_(work), panel_(panel), roughness_(roughness), near_(near) {}

  /// The guard disagrees with the nodes.
  void explain_guard() {
    constexpr Real clearly_rough = Real(1) / 65536;
    const bool singular = roughness_.rises_to_end(near_) && panel_.top >= clearly_rough * panel_.mass;
    if (singular || !guard_is_noise(work_, panel_, near_)) return explain_roughness();
    Panel unguarded = panel_;
    (near_ ? unguarded.near : unguarded.far).boundary = Boundary::unguarded;
    assess(work_, unguarded);
    work_.add(unguarded);
  }

  /// The cause is the end itself, or a feature among the first few nodes.
  void explain_roughness() {
    const End guard{panel_.guard_x(near_), panel_.end(near_).f, Boundary::known};
    const bool searchable =
        panel_.grade == 0 && is_finite(guard.f) && strictly_between(guard.x, panel_.near.x, panel_.far.x);
    if (!searchable || looks_like_a_power()) return approach();
    const auto found =
        Locator<Work>(work_, panel_.has_voids).between(guard, work_.end_at_node(panel_, inward(3)));
    const bool led_to_the_end = std::abs(found.middle.x - guard.x) < 4 * (found.high.x - found.low.x);
    if (led_to_the_end) return approach();
    divide_at(work_, panel_, roughness_, found);
  }

  /// Any wave that a budget could resolve is smooth on the scale of the guard's distance from the end.
  bool has_endless_waves() {
    const Real x = panel_.guard_x(near_);
    return 32 * noise_near(work_, x, (x - panel_.end(near_).x) / 16) > norm(panel_.end(near_).f);
  }

  /// Makes the panel a tail towards this end, and towards the other too if that needs it.
  void approach() {
    keep_witnesses(work_, panel_, roughness_, inward(2));
    const End& other = panel_.end(!near_);
    if (panel_.grade > 0) {
      const End from = near_ ? other : cover_near_half(work_, panel_, panel_.far.x);
      return add_approach(work_, from, panel_.end(near_).x, Real(1), panel_.mass);
    }
    const bool both =
        (other.open() && roughness_.rises_to_end(!near_)) || guard_towers(work_, panel_, !near_);
    const End from = both ? work_.end_at_node(panel_, points_at(panel_.level) / 2) : other;
    add_approach(work_, from, panel_.end(near_).x, rate_at(near_), panel_.mass);
    if (both) add_approach(work_, from, other.x, rate_at(!near_), panel_.mass);
  }

 private:
  [[nodiscard]] int inward(int places) const { return panel_.node_from(near_, places); }

  // A power's roughness fades gradually, and its samples are monotone.
  [[nodiscard]] bool looks_like_a_power() const {
    constexpr Real steepest_fade = 4096;
    const Value* f = work_.samples_of(panel_);
    const std::array<Value, 5> outer{panel_.end(near_).f, f[inward(0)], f[inward(1)], f[inward(2)],
                                     f[inward(3)]};
    return steepest_fade * roughness_.at(inward(4)) > roughness_.at(inward(2)) &&
           count_turns(outer.data(), 5) == 0;
  }

  // The law between a linear panel's first node and its guard.
  [[nodiscard]] Real rate_at(bool near) const {
    const Real at_node = norm(work_.samples_of(panel_)[panel_.node_from(near, 0)]);
    const Real at_guard = norm(panel_.end(near).f);
    if (!(at_node > 0 && at_guard > 0 && std::isfinite(at_guard))) return 1;
    const Real distances = rules<Real>.position[first_of(panel_.level)] / gradings<Real>[0].near_guard;
    return 1 + std::log(at_node / at_guard) / std::log(distances);
  }

  Work& work_;
  const Panel& panel_;
  const Roughness<Real>& roughness_;
  bool near_;
};

}  // namespace quadrec::detail
