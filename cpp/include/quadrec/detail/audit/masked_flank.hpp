// On a curved background, the flank of a narrow peak is no rougher than the samples around it, and a search
// would only follow the curve. Here are two ways to see such a flank. Each also gives the background, so that
// the search can leave it out.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "quadrec/detail/features/cut.hpp"

namespace quadrec::detail {

/// The null rules do not see a background that the panel resolves. If they have stalled, and a fault in one
/// sample explains them, the search starts there. Empty, at no call, if not.
template <class Context, class Real = typename Context::Real, class Value = typename Context::Value>
QUADREC_NOINLINE std::optional<Feature<Real, Value>> locate_by_null_rules(
    Context& context, const typename Context::Panel& panel) {
  constexpr float most = 0.9F;  // of the null rules; noise seldom gives one sample so much
  const int count = points_at(panel.level);
  std::array<Value, most_points> f;
  const auto sums = apply_rules<Real>(panel.level, regular_samples(panel, panel.samples, f.data()));
  const FaultShares<Real, Value> share_of_node(panel.level, sums, panel.null_norm / panel.map().scale());
  int node = 0;
  float best = most;
  for (int i = 0; i < count; ++i) {
    if (const float share = share_of_node(i); share > best) best = share, node = i;
  }
  if (node == 0 || node == count - 1) return std::nullopt;
  const auto odd = panel.sample(node);
  std::copy_n(panel.samples, count, f.begin());
  f[node] -= (1 / regularising_factor(panel, odd.x)) * FaultFit<Real, Value>(panel.level, sums, node).change;
  const Interpolant<Real, Value> background(panel, f.data());
  return Locator<Context>(context, false).around(odd, search_radius(panel, node), {background});
}

/// The logarithm of a positive float, to a few millionths. Unlike the C library's, it can be vectorised.
inline float quick_log(float x) {
  constexpr std::int32_t root_of_a_half = 0x3f3504f3, mantissa_bits = 23;
  const auto bits = std::bit_cast<std::int32_t>(x);
  const std::int32_t exponent = (bits - root_of_a_half) >> mantissa_bits;
  const auto rest = std::bit_cast<float>(bits - exponent * (1 << mantissa_bits));
  const float u = (rest - 1) / (rest + 1), square = u * u;
  return static_cast<float>(exponent) * ln2<float> + u * (2 + square * (2.0F / 3 + square * (2.0F / 5)));
}

/// Where f has fallen far, a bump of a few per cent is lost in the null rules of the panel's heavy part. In
/// the logarithm of f it is as plain as anywhere.
template <class Real, class Value>
class FaintStretch {
 public:
  /// Below this size, a bump that is just visible in the logarithm would not show in the null rules.
  static Real faint_size(const Panel<Real, Value>& panel) {
    const Real unseen = (panel.null_norm + epsilon<Real> * panel.l1_norm) / Real(least_bump);
    return math::min(unseen, coarse<Real> * panel.l1_norm) / panel.width();
  }

  /// Takes the nodes from one end inward, for as long as f is faint and keeps its sign, and a few more.
  FaintStretch(const Panel<Real, Value>& panel, bool near) : panel_(panel), near_(near) {
    const int count = points_at(panel.level);
    const Real size = faint_size(panel);
    // Float has the range for all that could hide a peak that matters.
    const Real least = math::max(size * Real(smallest<float>), smallest<Real>);
    while (first_ < count && !(norm(sample(first_)) > least)) ++first_;
    end_ = first_;
    while (end_ < count && norm(sample(end_)) < size) ++end_;
    end_ = math::min(end_ + reach + 2, count);
    const Real per_size = 1 / size;
    for (int i = first_; i < end_; ++i) {
      if (!(norm(sample(i)) > least) || are_opposed(sample(i), sample(first_))) end_ = i;
      logs_[i] = static_cast<float>(norm(sample(i)) * per_size);
    }
    for (int i = first_; i < end_; i += lanes) {
      std::array<float, lanes> block;
      for (int k = 0; k < lanes; ++k) block[k] = quick_log(logs_[i + k]);
      std::copy(block.begin(), block.end(), &logs_[i]);
    }
  }

  /// Searches around the sample that stands furthest above its neighbours. Empty, at no call, if none does.
  template <class Context>
  std::optional<Feature<Real, Value>> locate_bump(Context& context) const {
    const int top = highest_bump();
    if (top == 0) return std::nullopt;
    const Real* position = rules<Real>.position.data() + first_of(panel_.level);
    const auto background = [&](Real x) {
      const Real s = near_ ? panel_.map().position_at(x) : 1 - panel_.map().position_at(x);
      Real log = 0;
      for (const int offset : neighbour_offsets) {
        log += neighbour_weight([&](int i) { return i == top ? s : position[i]; }, top, offset) *
               Real(logs_[top + offset] - logs_[top]);
      }
      return math::exp(log) * sample(top);
    };
    const int node = panel_.node_from(near_, top);
    return Locator<Context>(context, false)
        .around(panel_.sample(node), search_radius(panel_, node), {background, true});
  }

 private:
  static constexpr int lanes = 4;                // of a vector register
  static constexpr float least_bump = 0x1p-14F;  // of f: well above the rounding of a logarithm in float
  static constexpr int reach = 5;                // nodes to either side, that a bump must stand out from

  [[nodiscard]] const Value& sample(int places) const {
    return panel_.samples[panel_.node_from(near_, places)];
  }

  // In places from the end; zero if there is none.
  [[nodiscard]] int highest_bump() const {
    std::array<float, most_points + 2 * reach + lanes> padded;
    // How far each logarithm lies above the cubic through its neighbours. The rules are symmetric, so their
    // table of cubics serves from either end.
    float* above = padded.data() + reach;
    const auto& cubics = rules<float>.neighbours;
    for (int i = first_ + 2, row = first_of(panel_.level); i + 2 < end_; ++i) {
      above[i] = logs_[i] - (cubics[0][row + i] * logs_[i - 2] + cubics[1][row + i] * logs_[i - 1]) -
                 (cubics[2][row + i] * logs_[i + 1] + cubics[3][row + i] * logs_[i + 2]);
    }
    std::fill_n(above + first_ + 2 - reach, reach, 0.0F);
    std::fill_n(above + math::max(end_, 2) - 2, reach, 0.0F);
    int top = 0;
    float highest = least_bump;
    constexpr float contrast = 4;  // a smooth logarithm varies less over so few nodes
    for (int i = first_ + 2; i + 2 < end_; ++i) {
      if (!(above[i] > highest)) continue;
      const auto size = [&](int places) {
        return math::max(math::abs(above[i - places]), math::abs(above[i + places]));
      };
      // A dip, as at a zero of f, lifts its neighbours above their cubics too, by two thirds of its depth.
      constexpr float over_a_dip = 0.8F;
      if (above[i] > contrast * math::max(size(reach - 1), size(reach)) &&
          above[i] > -over_a_dip * math::min(above[i - 1], above[i + 1]))
        highest = above[top = i];
    }
    return top;
  }

  const Panel<Real, Value>& panel_;
  bool near_;
  int first_ = 0, end_ = 0;  ///< in places from the end
  std::array<float, most_points + lanes> logs_{};
};

}  // namespace quadrec::detail
