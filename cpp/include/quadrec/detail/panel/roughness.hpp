// Where in a panel the samples fail to follow their neighbours.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/panel/power_model.hpp"

namespace quadrec::detail {

/// What a residual of five rounded samples can reach.
template <class Real>
inline constexpr Real rounding_in_a_residual = 64 * epsilon<Real>;

/// For each node but the outer two at either end, its distance from the cubic through four neighbours.
template <class Real>
class Roughness {
 public:
  template <class Value>
  QUADREC_NOINLINE Roughness(const Panel<Real, Value>& panel, const Value* f)
      : count_(points_at(panel.level)) {
    std::array<Value, most_points> buffer;
    const Value* g = regular_samples(panel, f, buffer.data());
    with_level(panel.level, [&](auto level) { measure<level>(g); });
  }

  [[nodiscard]] int first() const { return 2; }
  [[nodiscard]] int last() const { return count_ - 3; }
  [[nodiscard]] int roughest() const { return roughest_; }
  [[nodiscard]] Real at(int i) const { return padded_[margin + i]; }

  /// The part of all roughness that lies in nodes `from` to `to`.
  [[nodiscard]] Real share(int from, int to) const {
    Real sum = 0;
    for (int i = from; i <= to; ++i) sum += at(i);
    return total_ > 0 ? sum / total_ : 0;
  }

  [[nodiscard]] Real share_of_ends() const { return share(first(), first() + 2) + share(last() - 2, last()); }

  /// A single odd sample, a jump or a kink disturbs two nodes on either side, and no more.
  [[nodiscard]] bool stands_out(int i) const {
    constexpr Real contrast = 5;  // a smooth f varies less over three nodes
    return at(i) > contrast * math::max(at(i - 3), at(i + 3)) && at(i) > at(i + 1) && at(i) > at(i + 2) &&
           at(i) > contrast * math::max(at(i - 4), at(i + 4)) && at(i) >= math::max(at(i - 1), at(i - 2));
  }

  /// Whether roughness rises steadily to an end, as it does to a singularity there. Smooth functions
  /// are least rough at the ends, where the nodes are closest.
  [[nodiscard]] bool rises_to_end(bool near) const {
    const int i = near ? first() : last();
    const int inward = near ? 1 : -1;
    return at(i) > at(i + inward) && at(i) > at(i + 2 * inward) && at(i) > at(i + 3 * inward);
  }

 private:
  static constexpr int margin = 2;

  template <int Level, class Value>
  void measure(const Value* g) {
    constexpr int count = points_at(Level);
    const auto& c = rules<Real>.neighbours;
    const auto term = [&](int k, int i) {
      return twin_of(&c[k][first_of(Level) + i]) * twin_of(g + i + neighbour_offsets[k]);
    };
    const auto store = [&](int i) {
      const Twin<Real> residuals =
          norms<Real>(twin_of(g + i) - (term(0, i) + term(1, i)) - (term(2, i) + term(3, i)));
      store_twin(&padded_[margin + i], residuals);
      return residuals;
    };
    std::fill_n(padded_.begin(), margin + 2, 0);
    std::fill_n(padded_.begin() + margin + count - 2, margin + 2, 0);
    Twin<Real> total{0, store(count - 4)[1]};
    Real largest = total[1];
    int roughest = count - 3;
    for (int i = 2; i < count - 3; i += 2) {
      const Twin<Real> residuals = store(i);
      total += residuals;
      if (math::max(residuals[0], residuals[1]) > largest) {
        largest = math::max(residuals[0], residuals[1]);
        roughest = residuals[0] < residuals[1] ? i + 1 : i;
      }
    }
    total_ = total[0] + total[1];
    roughest_ = roughest;
  }

  std::array<Real, most_points + 2 * margin> padded_;
  Real total_ = 0;
  int count_;
  int roughest_ = 2;
};

template <class Real>
bool is_rough_all_over(const Roughness<Real>& roughness) {
  constexpr Real most_in_one_place = Real(0.6);  // five nodes of the first rule hold 0.3 on average
  return roughness.share(roughness.roughest() - 2, roughness.roughest() + 2) < most_in_one_place;
}

/// How often the samples change direction, which is often for waves and seldom for steps and peaks.
template <class Value>
int count_turns(const Value* f, int count) {
  int turns = 0;
  auto step = norm(f[1] - f[0]);
  for (int i = 2; i < count; ++i) {
    const auto next_step = norm(f[i] - f[i - 1]);
    turns += norm(f[i] - f[i - 2]) < math::max(next_step, step) ? 1 : 0;
    step = next_step;
  }
  return turns;
}

}  // namespace quadrec::detail
