// The last look at a train before success. Its own samples go where the mass is, and seldom reach a corner or
// a small feature. So a grid that includes the corners and the edges is sampled, with a scatter of points
// between.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "quadrec/detail/cubature/train/grid.hpp"

namespace quadrec::detail {

template <class Real>
class Survey {
 public:
  using Sample = GridSample<Real>;
  struct Finding {
    Real miss = 0;  ///< the integral of |f - train|
    const Sample* worst = nullptr;
    bool odd = false;  ///< the worst stands far above the rest, and may be on the flank of anything
  };

  explicit Survey(const Grid<Real>& grid) : grid_(grid), rules_(grid.rules), dimensions_(grid.f.dimensions) {}

  [[nodiscard]] bool is_taken() const { return !samples_.empty(); }
  /// The largest miss that was ever odd, relative to f.
  [[nodiscard]] Real oddity() const { return oddity_; }
  void forget() { samples_.truncate(0); }

  /// False if the budget or the memory runs out.
  bool take() {
    // In two dimensions the grid is that of nesting, and leaves nothing between.
    const std::size_t scatter_per_axis = grid_.bells.empty() ? 700 : 500;
    const std::size_t scatter = dimensions_ == 2 ? 0 : scatter_per_axis * dimensions_;
    const Real share = scatter == 0 ? 1 : Real(0.5);
    for (std::size_t i = 1; i <= scatter; ++i) {
      constexpr std::uint64_t unused = std::uint64_t{1} << 32U;  // the train's own draws never get so far
      Sample sample = grid_.draw(unused + i);
      sample.volume *= share / static_cast<Real>(scatter);
      if (!samples_.push(sample)) return false;
    }
    return add_grid(share);
  }

  [[nodiscard]] Finding compare(const Train<Real>& train) {
    // That of f, and of the train's solves, in which a high peak cancels against itself.
    const Real of_solves =
        math::min(16 * epsilon<Real> * train.largest_pivot() / typical_, math::sqrt(epsilon<Real>));
    const Real rounding = 256 * epsilon<Real> + 4 * grid_.f.noise + of_solves;
    constexpr Real contrast = 256;   // a smooth residue is this much larger in the corners at most
    constexpr std::size_t few = 32;  // one sample in so many may lie on the feature
    Finding finding;
    Real heaviest = 0;
    Real largest_miss = 0;

    const Sample* oddest = nullptr;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const Sample& sample = samples_[i];
      const Real miss = math::max(
          math::abs(sample.f - train.at(sample.node)) - 4 * grid_.f.noise * math::abs(sample.f), Real(0));
      finding.miss += miss * sample.volume;
      if (miss * sample.volume > heaviest) finding.worst = &sample;
      heaviest = math::max(heaviest, miss * sample.volume);
      // Relative to f where that is large, so that a singular face does not stand out.
      misses_[i] = miss / math::max(math::abs(sample.f), typical_);
      if (misses_[i] > largest_miss) oddest = &sample;
      largest_miss = math::max(largest_miss, misses_[i]);
    }
    if (!math::isfinite(finding.miss)) return finding;
    Real* usual = misses_.end() - 1 - misses_.size() / few;
    std::nth_element(misses_.begin(), usual, misses_.end());
    finding.odd = largest_miss > math::max(rounding, contrast * *usual);
    if (finding.odd) finding.worst = oddest, oddity_ = math::max(oddity_, largest_miss);
    return finding;
  }

 private:
  static constexpr std::size_t most_per_axis = 48;
  static constexpr std::size_t all_corners = 10;  // dimensions in which a thousand points reach them all

  struct Station {
    std::uint32_t node;
    Real width;
  };

  [[nodiscard]] std::size_t stations_on(std::size_t axis) const {
    constexpr std::size_t one_panel = points_at(0) + 2;
    // By the dimension, for a grid of about a thousand points.
    constexpr std::array<std::size_t, 9> counts{0, 0, 0, 9, 6, 4, 3, 3, 2};
    const std::size_t nodes = rules_[axis].nodes().size();
    return math::min(nodes, dimensions_ == 2 ? math::clamp(nodes / 2 + 1, one_panel, most_per_axis)
                                             : counts[math::min(dimensions_, counts.size() - 1)]);
  }

  // Evenly among the nodes, from the first to the last.
  bool place_stations(std::size_t axis, Station* stations) const {
    const auto& nodes = rules_[axis].nodes();
    SmallVector<std::uint32_t, most_points> order;
    for (std::uint32_t i = 0; i < nodes.size(); ++i) {
      if (!order.push(i)) return false;
    }
    std::sort(order.begin(), order.end(),
              [&](std::uint32_t a, std::uint32_t b) { return nodes[a].x < nodes[b].x; });
    const std::size_t last = math::max(nodes.size() - 1, std::size_t{1});
    const std::size_t gaps = math::max(stations_on(axis) - 1, std::size_t{1});
    for (std::size_t j = 0; j < stations_on(axis); ++j)
      stations[j] = {order[(j * last + gaps / 2) / gaps], 0};
    for (std::size_t i = 0; i < nodes.size(); ++i)
      stations[(i * gaps + last / 2) / last].width += nodes[order[i]].weight;
    return true;
  }

  bool add_grid(Real share) {
    SmallVector<std::array<Station, most_per_axis>, 3> stations;
    if (grid_.f.extend(stations, dimensions_) == nullptr) return false;
    std::uint64_t all = 1;
    for (std::size_t k = 0; k < dimensions_; ++k) {
      if (!place_stations(k, stations[k].data())) return false;
      all *= stations_on(k);
    }
    // Of too many corners, the lowest and the highest are taken, and others at random.
    const std::uint64_t points =
        dimensions_ > all_corners ? math::min(all, std::uint64_t{1} << all_corners) : all;
    for (std::uint64_t point = 0; point < points; ++point) {
      Sample sample{{}, share * (static_cast<Real>(all) / static_cast<Real>(points))};
      std::uint64_t rest = points == all || point == 0 ? point
                           : point == 1                ? all - 1
                                                       : scrambled(point) >> 32U;
      for (std::size_t k = 0; k < dimensions_; rest /= stations_on(k++)) {
        const Station& station = stations[k][rest % stations_on(k)];
        sample.node[k] = station.node;
        sample.volume *= station.width;
      }
      if (!samples_.push(sample)) return false;
    }
    if (!grid_.evaluate({samples_.begin(), samples_.size()})) return false;
    Real l1_norm = 0;
    Real mean_log = 0;
    for (const Sample& sample : samples_) l1_norm += math::abs(sample.f) * sample.volume;
    for (const Sample& sample : samples_) {
      if (sample.f != 0)
        mean_log += math::abs(sample.f) * sample.volume / l1_norm * math::log(math::abs(sample.f));
    }
    typical_ = math::exp(mean_log);
    misses_.truncate(0);
    return misses_.extend(samples_.size()) != nullptr;
  }

  const Grid<Real>& grid_;
  const AxisRule<Real>* rules_;
  std::size_t dimensions_;
  SmallVector<Sample, 1> samples_;
  SmallVector<Real, 1> misses_;
  Real oddity_ = 0;
  Real typical_ = 0;  ///< the geometric mean of |f| over its mass
};

}  // namespace quadrec::detail
