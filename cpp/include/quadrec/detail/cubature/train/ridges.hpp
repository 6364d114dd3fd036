// The far ends of a tilted or curved ridge are too small a target for random draws, and no line of a train
// leads there. So the ridges are traced, and the train is tried along them.
#pragma once

#include <optional>

#include "quadrec/detail/cubature/scouting/climb.hpp"
#include "quadrec/detail/cubature/train/grid.hpp"

namespace quadrec::detail {

template <class Real>
class Ridges {
 public:
  struct Finding {
    Real miss = 0;  ///< the most mass that the train misses around one point
    std::optional<GridSample<Real>> worst{};
  };

  explicit Ridges(const Grid<Real>& grid) : grid_(grid) {}

  /// About what it takes to trace them.
  [[nodiscard]] std::int64_t calls() const {
    constexpr std::size_t usual_rounds = 8;
    const std::size_t d = grid_.f.dimensions;
    return static_cast<std::int64_t>(grid_.bells.all().size() * 2 * (d + 1) * usual_rounds * d * (d + 1));
  }

  /// Down to a `tolerance` of the mass at the top. The miss is infinite if the budget or the memory runs out.
  Finding compare(const Train<Real>& train, Real tolerance) {
    if (tolerance < traced_to_ / 64) trace(traced_to_ = tolerance);
    SmallVector<GridSample<Real>, 1> samples;
    if (samples.extend(trail_.size()) == nullptr) return {infinity<Real>};
    for (std::size_t i = 0; i < trail_.size(); ++i) {
      samples[i] = {};
      for (std::size_t k = 0; k < grid_.f.dimensions; ++k)
        samples[i].node[k] = grid_.rules[k].nearest(trail_[i].at[k]);
    }
    if (!grid_.evaluate({samples.begin(), samples.size()})) return {infinity<Real>};
    Finding finding;
    for (std::size_t i = 0; i < trail_.size(); ++i) {
      constexpr Real astray =
          1024;  // if f differs so much at the nearest node, the rules do not reach the point
      const Real size = math::abs(samples[i].f);
      const bool reached = size * astray > trail_[i].size && size < astray * trail_[i].size;
      const Real miss =
          trail_[i].mass *
          (reached ? math::min(math::abs(samples[i].f - train.at(samples[i].node)) / size, Real(1)) : 1);
      if (miss > finding.miss) finding = {miss, reached ? std::optional(samples[i]) : std::nullopt};
    }
    return finding;
  }

 private:
  struct Mark {
    Point<Real> at;  ///< in the frame
    Real size, mass;
  };

  void trace(Real tolerance) {
    trail_.truncate(0);
    const Domain<Real>& box = grid_.frame.box();
    const auto mark = [&](const Point<Real>& x, Real f, Real mass) {
      const Point<Real> at = grid_.frame.from_box(x);
      Point<Real> back = at;
      const Mark found{at, math::abs(f * grid_.frame.to_box(back)), mass};
      if (!trail_.push(found)) box.budget.stop(Status::out_of_memory);
    };
    constexpr Real margin = 4;  // in the logarithm
    for (const Bell<Real>& bell : grid_.bells.all()) {
      for (std::size_t way = 0; way < 2 * (box.dimensions + 1); ++way) {
        Point<Real> pull = bell.shape.gauge(way / 2);
        for (Real& part : pull) part = way % 2 == 0 ? part : -part;
        Climb<Real>(box, bell.mode, bell.f)
            .trace(pull, margin - math::log(math::max(tolerance, epsilon<Real>)), mark);
      }
    }
  }

  const Grid<Real>& grid_;
  SmallVector<Mark, 1> trail_;
  Real traced_to_ = infinity<Real>;
};

}  // namespace quadrec::detail
