// Where in a panel the samples fail to follow their neighbours.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/panel/product_integration.hpp"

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
    with_level(panel.level,
               [&](auto level) { measure(rules<Real>.neighbours, first_of(level), points_at(level), g); });
  }

  /// For another rule, whose table of cubics starts at `first`.
  template <class Table, class Value>
  Roughness(const Table& cubics, int first, int count, const Value* g) : count_(count) {
    measure(cubics, first, count, g);
  }

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int first() const { return 2; }
  [[nodiscard]] int last() const { return count_ - 3; }
  [[nodiscard]] int roughest() const {
    if (roughest_ > 0) return roughest_;
    roughest_ = at(last()) < largest_ ? first() : last();
    while (at(roughest_) != largest_ && roughest_ < last()) ++roughest_;
    return roughest_;
  }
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

  /// A kink right on a node disturbs its two neighbours alike, and no others.
  [[nodiscard]] bool is_a_kink_on(int i) const {
    constexpr Real contrast = 3;  // leaves room for a curve around it
    return at(i) > 2 * math::abs(at(i - 1) - at(i + 1)) && at(i) > contrast * math::max(at(i - 2), at(i + 2));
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

  template <class Table, class Value>
  QUADREC_INLINE void measure(const Table& c, int first, int count, const Value* g) {
    const auto term = [&](int k, int i) {
      return twin_of(&c[k][first + i]) * twin_of(g + i + neighbour_offsets[k]);
    };
    const auto store = [&](int i) {
      const Twin<Real> residuals =
          norms<Real>(twin_of(g + i) - (term(0, i) + term(1, i)) - (term(2, i) + term(3, i)));
      store_twin(&padded_[margin + i], residuals);
      return residuals;
    };
    for (const int i : {0, 2, margin + count - 2, margin + count}) store_twin(&padded_[i], Twin<Real>{});
    Twin<Real> total{0, store(count - 4)[1]};
    Twin<Real> largest = total;
    QUADREC_UNROLL(2)
    for (int i = 2; i < count - 3; i += 2) {
      const Twin<Real> residuals = store(i);
      total += residuals;
      largest = greater(largest, residuals);
    }
    total_ = total[0] + total[1];
    largest_ = math::max(largest[0], largest[1]);
  }

  std::array<Real, most_points + 2 * margin> padded_;
  Real total_ = 0, largest_ = 0;
  int count_;
  mutable int roughest_ = 0;  ///< found when it is first asked for
};

template <class Real>
bool is_rough_all_over(const Roughness<Real>& roughness) {
  constexpr Real most_in_one_place = Real(0.6);  // five nodes of the first rule hold 0.3 on average
  return roughness.share(roughness.roughest() - 2, roughness.roughest() + 2) < most_in_one_place;
}

/// Whether the roughness has no one place, and does not rise towards an open end as it would to a
/// singularity.
template <class Real, class Value>
bool is_rough_all_over(const Panel<Real, Value>& panel, const Roughness<Real>& roughness) {
  return is_rough_all_over(roughness) && !(panel.near.open() && roughness.rises_to_end(true)) &&
         !(panel.far.open() && roughness.rises_to_end(false));
}

/// Whether one half of the panel holds nearly all the roughness, so that a halving is done with the other.
template <class Real>
bool is_lopsided(const Roughness<Real>& roughness, Real tolerable_share) {
  const Real share = roughness.share(roughness.first(), roughness.count() / 2);
  constexpr Real little = Real(1) / 4;
  constexpr Real gain_per_halving = 1024;  // by so much a halving may lower the lighter side
  return math::min(share, 1 - share) < math::min(little, gain_per_halving * tolerable_share);
}

/// With fewer nodes for each turn, the samples say nothing of a wave's shape.
inline constexpr int nodes_to_see_a_turn = 3;

/// Counts how often a sequence of slopes turns. On logarithmic axes a power law is straight, so it cannot
/// hide the waves that ride on it.
template <class Real>
struct Inflections {
  Real least_bend;
  Real slope = 0;
  Real curvature = 0;

  int add(Real next) {
    const Real bend = next - std::exchange(slope, next);
    return math::abs(bend) > least_bend && bend * std::exchange(curvature, bend) < 0 ? 1 : 0;
  }
};

/// How often the samples change direction, which is often for waves and seldom for steps and peaks. There are
/// at least four.
template <class Value>
int count_turns(const Value* f, int count) {
  using Real = decltype(norm(*f));
  const auto turns_at = [f](int i) QUADREC_INLINE_LAMBDA {
    const Twin<Value> before = twin_of(f + i - 1), here = twin_of(f + i), after = twin_of(f + i + 1);
    return where_less(norms<Real>(after - before),
                      greater(norms<Real>(after - here), norms<Real>(here - before)));
  };
  Twin<Real> turns{0, count % 2 == 1 ? turns_at(count - 3)[1] : 0};
  for (int i = 1; i + 2 < count; i += 2) turns += turns_at(i);
  return static_cast<int>(turns[0] + turns[1]);
}

}  // namespace quadrec::detail
