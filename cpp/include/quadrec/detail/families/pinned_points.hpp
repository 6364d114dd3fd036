// Points at which a weight is infinite. Samples close to one are noisy, and much of the mass may lie beyond
// the last number. So the engine, which reads the power from afar, gives the mass of a stretch beside the
// point. The cell that touches the point then gets whatever the other cells leave of that mass.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/families/weight_cell.hpp"
#include "quadrec/detail/families/weight_survey.hpp"

namespace quadrec::detail {

template <class Real>
class PinnedPoints {
 public:
  struct Pin {
    Real at, to;  ///< the point, and the other end of its stretch
    Real mass = 0, error = infinity<Real>;

    [[nodiscard]] bool holds(const WeightCell& cell) const {
      return math::min(at, to) <= cell.low && cell.high <= math::max(at, to);
    }
    [[nodiscard]] bool is_touched_by(const WeightCell& cell) const {
      return holds(cell) && (cell.low == at || cell.high == at);
    }
  };

  /// The mass that is left for the cell at a pinned point, as the two-point Gauss rule of a power.
  struct Rest {
    std::array<PointMass, 2> points;
    Extended mass;
    Extended doubt;  ///< of the power
  };

  PinnedPoints(const WeightSurvey<Real>& survey, const CellRule& rule,
               const SmallVector<WeightCell, 0>& cells)
      : survey_(survey), rule_(rule), cells_(cells) {}

  [[nodiscard]] const auto& all() const { return pins_; }

  /// The pin whose stretch holds the cell, or null.
  [[nodiscard]] const Pin* of(const WeightCell& cell) const {
    const Pin* pin = std::find_if(pins_.begin(), pins_.end(), [&](const Pin& p) { return p.holds(cell); });
    return pin != pins_.end() ? pin : nullptr;
  }

  /// Pins each open point of the survey towards which the weight rises or turns to noise. The cells are still
  /// those of its cuts.
  void find(const Sampler<Real, Real>& weight, const Request<Real>& request) {
    constexpr Real rising = 1 + 1.0 / 64;  // as the power -0.01 does from the second node to the first
    for (const WeightCell& cell : cells_) {
      for (const bool at_low : {true, false}) {
        const Real at = at_low ? cell.low : cell.high;
        const Real outer = cell.w[at_low ? 0 : cell_points - 1], next = cell.w[at_low ? 1 : cell_points - 2];
        const bool rises = outer > rising * next && cell.at_guards[at_low ? 0 : 1] > rising * outer;
        const bool is_noisy = cell.has_non_finite || std::binary_search(survey_.noisy_points.begin(),
                                                                        survey_.noisy_points.end(), at);
        if ((rises || is_noisy) && cell.peak() > 0 && of(cell) == nullptr && !request.budget.halted() &&
            survey_.is_open(at))
          pin(weight, request, at, at_low);
      }
    }
  }

  /// `last` is the cell that touches the point.
  [[nodiscard]] Rest rest_of(const Pin& pin, const WeightCell& last, Real origin) const {
    Extended mass = pin.mass;
    for (const WeightCell& cell : cells_)
      mass -= pin.holds(cell) && !pin.is_touched_by(cell) ? rule_.mass(cell) : 0;
    mass = math::max(mass, Extended{0});
    const bool at_low = last.low == pin.at;
    // The mass of s^p up to s has the rate r = p + 1. That follows from the mass, and again from two samples.
    const Extended at_edge = last.at_guards[at_low ? 1 : 0];
    const Extended rate = at_edge * last.width() / mass;
    const std::size_t middle = cell_points / 2;
    const Extended sampled_rate =
        1 + power_between<Extended>(last.w[middle], at_edge, math::abs(rule_.node(last, middle, pin.at)),
                                    last.width());
    const Extended doubt = math::abs(rate - sampled_rate);
    const Extended r = doubt < 1 && rate > 0 ? rate : 1;
    // The zeros of the Jacobi polynomial of degree two on [0, 1], with the masses that keep the mean.
    const Extended centre = (r + 1) / (r + 3), half_gap = math::sqrt(2 * centre / (r + 2) / (r + 3));
    const Extended tilt = (r / (r + 1) - centre) / half_gap;
    const Extended reach = at_low ? last.width() : -last.width();
    const auto point = [&](Extended side) {
      return PointMass{(Extended{pin.at} - origin) + (centre + side * half_gap) * reach,
                       mass * (1 + side * tilt) / 2};
    };
    return {{point(-1), point(1)}, mass, doubt < 1 ? doubt : 1};
  }

 private:
  // The stretch ends at a cut. A long one shows the power best, and a short one has less else in it, so a few
  // are tried.
  void pin(const Sampler<Real, Real>& weight, const Request<Real>& request, Real at, bool upwards) {
    constexpr Real precision =
        64 * epsilon<Real>;  // asked for more, the engine gives up the power, and errs more
    constexpr std::int64_t most_calls = 10'000;  // a power takes a hundred, and a mixture a few thousand
    constexpr int most_tries = 4;
    constexpr Real shrinking = 8;
    Request<Real> part = request.with_tolerances(0, precision).for_a_part(request.budget);
    part.most_calls = most_calls;
    const std::ptrdiff_t inwards = upwards ? -1 : 1;
    Real room = math::abs(survey_.open_point_beyond(at, upwards) - at) / 2;
    Pin best{at, at};
    const Real* to = upwards ? survey_.cuts.end() - 1 : survey_.cuts.begin();
    for (int tries = 0; *to != at && tries < most_tries; to += inwards) {
      if (math::abs(*to - at) > room && to[inwards] != at) continue;
      const auto found = run_engine<Real, Real>(weight, math::min(at, *to), math::max(at, *to), {}, part);
      if (found.error < best.error) best = {at, *to, found.value, found.error};
      room = math::abs(*to - at) / shrinking;
      ++tries;
    }
    if (best.mass > 0 && math::isfinite(best.error) && !pins_.push(best))
      request.budget.stop(Status::out_of_memory);
  }

  const WeightSurvey<Real>& survey_;
  const CellRule& rule_;
  const SmallVector<WeightCell, 0>& cells_;
  SmallVector<Pin, 4> pins_;
};

}  // namespace quadrec::detail
