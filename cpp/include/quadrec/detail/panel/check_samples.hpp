// What a panel has seen must not be forgotten with it. Its odd samples become check samples, which the final
// pieces have to explain.
#pragma once

#include <array>

#include "quadrec/detail/mesh/context.hpp"
#include "quadrec/detail/panel/roughness.hpp"
#include "quadrec/detail/support/lazy.hpp"

namespace quadrec::detail {

/// Checking every sample would double the time. The crests of the roughness find nearly as much.
/// `node(i)` is the x of sample `f[i]`. Roughness up to `rounding` means nothing, and roughness up to
/// `harmless` nothing unless it stands out.
template <class Real, class Value, class Node, class Keep>
void pick_check_samples(const Roughness<Real>& roughness, Real rounding, Real harmless, const Value* f,
                        Node node, Keep keep) {
  constexpr int nodes_per_crest = 5;  // waves and noise have a crest at every third
  // Nodes that are this many times denser seldom step over a feature that the sparser ones hit.
  constexpr Real denser = Real(1.9);
  std::array<int, most_points / 2> crests;
  int count = 0;
  for (int i = roughness.first(); i <= roughness.last(); ++i) {
    const Real here = roughness.at(i);
    if (here > math::max(roughness.at(i + 1), rounding) && here >= roughness.at(i - 1)) crests[count++] = i;
  }
  const bool everywhere = count * nodes_per_crest > roughness.count();
  for (int k = 0; k < count; ++k) {
    const int i = crests[k];
    const bool stands_out = roughness.stands_out(i);
    if (!stands_out && (everywhere || roughness.at(i) < harmless)) continue;
    const std::array<Real, 3> x{node(i - 1), node(i), node(i + 1)};
    const Real outdone_at = math::abs(x[2] - x[0]) / (2 * denser);
    for (int j = 0; j < 3; ++j) {
      // At the edge of a plateau, the samples on it and off it are about as rough.
      if (2 * roughness.at(i + j - 1) < roughness.at(i)) continue;
      keep(CheckSample<Real, Value>{
          .x = x[j], .f = f[i + j - 1], .outdone_at = stands_out && j == 1 ? 0 : outdone_at});
    }
  }
}

/// A graded panel keeps the guard at its sparse end many times further out than a plain one. The plain one's,
/// at x, stays as a check sample, unless a straight line explains it.
template <class Context, class Real, class Value>
void keep_guard(Context& context, const Panel<Real, Value>& graded, Real x, const Value& f) {
  const Real further_out = graded.guard_x(false);
  const auto node = graded.sample(graded.node_from(false, 0));
  const auto expected = graded.far.f + ((x - further_out) / (further_out - node.x)) * (graded.far.f - node.f);
  const Real slack = negligible_share<Real> * context.tolerance / math::abs(graded.far.x - further_out);
  if (norm(f - expected) > slack)
    context.keep(context.check_samples, CheckSample<Real, Value>{.x = x, .f = f, .slack = slack});
}

/// A panel that a step may replace.
template <class Real, class Value>
class Examined {
 public:
  explicit Examined(const Panel<Real, Value>& panel) : panel_(panel) {}

  const Roughness<Real>& roughness() { return roughness_.get(panel_, panel_.samples); }

  /// Keeps the panel's odd samples as check samples, unless the patch holds the same panel again with all its
  /// samples.
  template <class Context>
  void leave_check_samples(Context& context, const typename Context::Patch& patch) {
    if (!patch || panel_.defect == Defect::bad_sample) return;
    const auto* next = (*patch.begin()).panel();
    const bool stays = next != nullptr && next->near.x == panel_.near.x && next->far.x == panel_.far.x &&
                       next->grade == panel_.grade;
    if (stays) return;
    const Map<Real> map = panel_.map();
    pick_check_samples(
        roughness(), rounding_in_a_residual<Real> * panel_.l1_norm / map.scale(),
        faint<Real> * context.tolerance / map.scale(), panel_.samples,
        [&](int i) { return map.node(panel_.level, i); },
        [&](const CheckSample<Real, Value>& check) { context.keep(context.check_samples, check); });
    for (const auto& piece : patch) {
      const auto* part = piece.panel();
      if (part != nullptr && part->grade > panel_.grade && part->far.guarded())
        hand_over_guard(context, *part);
    }
  }

 private:
  template <class Context>
  void hand_over_guard(Context& context, const typename Context::Panel& part) {
    const bool near = part.far.x == panel_.near.x;
    const auto& end = panel_.end(near);
    if (end.x != part.far.x || !end.guarded() || panel_.power(near) != 0) return;
    keep_guard(context, part, panel_.guard_x(near), end.f);
  }

  const Panel<Real, Value>& panel_;
  Lazy<Roughness<Real>> roughness_;
};

}  // namespace quadrec::detail
