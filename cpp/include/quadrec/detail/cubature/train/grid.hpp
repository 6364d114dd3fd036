// The points that the rules of all the axes make together, and draws from them.
#pragma once

#include "quadrec/detail/cubature/scouting/frame.hpp"
#include "quadrec/detail/cubature/train/train.hpp"

namespace quadrec::detail {

template <class Real>
struct GridSample {
  typename Train<Real>::Indices node;
  Real volume;  ///< that it stands for, were it the only sample
  Real f = 0;
};

template <class Real>
struct Grid {
  const Domain<Real>& f;  ///< in the frame
  const Frame<Real>& frame;
  const Bells<Real>& bells;
  const AxisRule<Real>* rules;

  [[nodiscard]] Point<Real> point_at(const GridSample<Real>& sample) const {
    Point<Real> x{};
    for (std::size_t k = 0; k < f.dimensions; ++k) x[k] = rules[k].nodes()[sample.node[k]].x;
    return x;
  }

  [[nodiscard]] typename Train<Real>::Pivot pivot_at(const GridSample<Real>& sample) const {
    typename Train<Real>::Pivot pivot{};
    for (std::size_t k = 0; k < f.dimensions; ++k) {
      const auto& node = rules[k].nodes()[sample.node[k]];
      pivot.x[k] = node.x;
      pivot.importance[k] = node.importance;
    }
    return pivot;
  }

  /// The rules know only a few lines of f. So half the draws follow the bells, which know nothing of the
  /// rules.
  [[nodiscard]] GridSample<Real> draw(std::uint64_t index) const {
    const bool from_bells = !bells.empty() && index % 2 == 1;
    const Point<Real> at =
        from_bells ? frame.from_box(bells.draw(index)) : kronecker_point<Real>(index, f.dimensions);
    GridSample<Real> sample{{}, 1};
    for (std::size_t k = 0; k < f.dimensions; ++k) {
      sample.node[k] =
          from_bells ? rules[k].nearest(at[k]) : static_cast<std::uint32_t>(rules[k].draw(at[k]));
      sample.volume *= rules[k].nodes()[sample.node[k]].importance;
    }
    if (bells.empty()) return sample;
    Point<Real> x = point_at(sample);
    const Real jacobian = frame.to_box(x);
    const Real density = jacobian * bells.density(x);
    sample.volume = 2 / (1 / sample.volume + (density > 0 ? density : 0));
    return sample;
  }

  /// False if the budget or the memory runs out.
  [[nodiscard]] bool evaluate(std::span<GridSample<Real>> samples) const {
    SmallVector<Real, most_at_once> y;
    if (y.extend(samples.size()) == nullptr) return false;
    f.sample(
        samples.size(), [&](std::size_t i) { return point_at(samples[i]); }, y.begin());
    for (std::size_t i = 0; i < samples.size(); ++i) samples[i].f = y[i];
    return !f.budget.halted();
  }
};

}  // namespace quadrec::detail
