// What a panel has seen must not be forgotten with it. Its odd samples become witnesses, which the final
// pieces have to explain.
#pragma once

#include <array>

#include "quadrec/detail/mesh/workspace.hpp"
#include "quadrec/detail/panel/roughness.hpp"
#include "quadrec/detail/support/lazy.hpp"

namespace quadrec::detail {

/// Checking every sample would double the time. The crests of the roughness find nearly as much.
template <class Work, class Real = typename Work::Real>
QUADREC_NOINLINE void keep_witnesses(Work& work, const typename Work::Panel& panel,
                                     const Roughness<Real>& roughness) {
  constexpr int nodes_per_crest = 5;  // waves and noise have a crest at every third
  constexpr Real much_denser = 3;     // nodes seldom step over what those so much sparser have hit
  const auto map = panel.map();
  const Real least = rounding_in_a_residual<Real> * panel.mass / map.scale();
  std::array<int, most_points / 2> crests;
  int count = 0;
  for (int i = roughness.first(); i <= roughness.last(); ++i) {
    const Real here = roughness.at(i);
    if (here > math::max(roughness.at(i + 1), least) && here >= roughness.at(i - 1)) crests[count++] = i;
  }
  const bool everywhere = count * nodes_per_crest > points_at(panel.level);
  for (int k = 0; k < count; ++k) {
    const int i = crests[k];
    const bool stands_out = roughness.stands_out(i);
    if (everywhere && !stands_out) continue;
    // At the edge of a plateau, the samples on it and off it are equally rough.
    const std::array<Real, 3> x{map.node(panel.level, i - 1), map.node(panel.level, i),
                                map.node(panel.level, i + 1)};
    const Real outdone_at = math::abs(x[2] - x[0]) / (2 * much_denser);
    for (int j = 0; j < 3; ++j) {
      work.keep(work.witnesses, typename Work::Witness{.x = x[j],
                                                       .f = work.samples_of(panel)[i + j - 1],
                                                       .outdone_at = stands_out && j == 1 ? 0 : outdone_at});
    }
  }
}

/// A panel that a step may replace.
template <class Work>
class Examined {
  using Real = typename Work::Real;

 public:
  Examined(Work& work, const typename Work::Panel& panel) : work_(work), panel_(panel) {}

  const Roughness<Real>& roughness() { return roughness_.get(panel_, work_.samples_of(panel_)); }

  /// Unless work.fresh holds the same panel again, with all its samples.
  void leave_witnesses() {
    if (work_.fresh.empty() || panel_.defect == Defect::bad_sample) return;
    const auto* next = work_.fresh[0].panel();
    const bool stays = next != nullptr && next->near.x == panel_.near.x && next->far.x == panel_.far.x &&
                       next->grade == panel_.grade;
    if (stays) return;
    keep_witnesses(work_, panel_, roughness());
    for (const auto& piece : work_.fresh) {
      const auto* part = piece.panel();
      if (part != nullptr && part->grade > panel_.grade && part->far.guarded()) hand_over_guard(*part);
    }
  }

 private:
  // A graded panel keeps the guard at its sparse end many times further out. The old one stays as a witness,
  // unless a straight line explains it.
  void hand_over_guard(const typename Work::Panel& part) {
    constexpr Real share = Real(1) / 8;  // of the tolerance
    const bool near = part.far.x == panel_.near.x;
    const auto& end = panel_.end(near);
    if (end.x != part.far.x || !end.guarded() || panel_.power(near) != 0) return;
    const Real x = panel_.guard_x(near);
    const Real further_out = part.guard_x(false);
    const auto node = work_.end_at_node(part, part.node_from(false, 0));
    const auto expected = part.far.f + ((x - further_out) / (further_out - node.x)) * (part.far.f - node.f);
    const Real slack = share * work_.tolerance / math::abs(end.x - further_out);
    if (norm(end.f - expected) > slack)
      work_.keep(work_.witnesses, typename Work::Witness{.x = x, .f = end.f, .slack = slack});
  }

  Work& work_;
  const typename Work::Panel& panel_;
  Lazy<Roughness<Real>> roughness_;
};

}  // namespace quadrec::detail
