// A stretch of a weight function, replaced by point masses at the nodes of a Gauss-Legendre rule. The
// engine's panels cannot serve: they are right beside the whole integral, and a Gauss rule needs the weight's
// far tails to full relative accuracy, against polynomials that are not known until the masses are.
#pragma once

#include <algorithm>
#include <array>

#include "quadrec/detail/families/recurrence.hpp"
#include "quadrec/detail/mesh/sampler.hpp"
#include "quadrec/detail/rules/legendre.hpp"

namespace quadrec::detail {

/// Enough to resolve two waves of a polynomial to working precision. It is even, so that no node lies at the
/// centre, where a weight such as sin(x) / x is NaN.
inline constexpr std::size_t cell_points = 24;

struct WeightCell {
  double low, high;
  std::array<double, cell_points> w{};  ///< at the nodes; zero where the weight is not finite
  std::array<double, 2> at_guards{};    ///< likewise, just inside each end
  bool has_non_finite = false;
  bool is_noise = false;  ///< halving its parent brought no gain

  [[nodiscard]] Extended width() const { return Extended{high} - low; }
  [[nodiscard]] double peak() const { return *std::max_element(w.begin(), w.end()); }
};

class CellRule {
 public:
  using Row = std::array<Extended, cell_points>;

  CellRule() {
    gauss_legendre(static_cast<int>(cell_points), position_.data(), weight_.data());
    for (std::size_t i = 0; i < cell_points; ++i) {
      for (std::size_t k = 0; k < nulls_.size(); ++k) {
        const int degree = static_cast<int>(cell_points - 1 - k);
        nulls_[k][i] = weight_[i] * legendre<Extended>(degree, position_[i]).value;
      }
      barycentric_[i] = math::sqrt((1 - position_[i] * position_[i]) * weight_[i]) * (i % 2 == 0 ? 1 : -1);
      position_[i] = (1 + position_[i]) / 2;
      weight_[i] /= 2;
    }
  }

  /// Measured from `origin`, which keeps its digits on a range far from zero.
  [[nodiscard]] Extended node(const WeightCell& cell, std::size_t i, double origin) const {
    return (Extended{cell.low} - origin) + position_[i] * cell.width();
  }
  [[nodiscard]] Extended mass(const WeightCell& cell, std::size_t i) const {
    return weight_[i] * cell.width() * cell.w[i];
  }
  [[nodiscard]] Extended mass(const WeightCell& cell) const {
    Extended sum = 0;
    for (std::size_t i = 0; i < cell_points; ++i) sum += mass(cell, i);
    return sum;
  }
  [[nodiscard]] Extended mean(const Row& h) const { return dot(weight_, h); }

  /// The size of the highest Legendre terms of a function with these values at the nodes.
  [[nodiscard]] Extended null_norm(const Row& h) const {
    return math::max(math::abs(dot(nulls_[0], h)), math::abs(dot(nulls_[1], h)));
  }

  /// By how much the weight at a guard misses the interpolant, times the gap to the first node, where a jump
  /// may hide. It is a share of the cell's width.
  [[nodiscard]] Extended miss_at(const WeightCell& cell, std::size_t side) const {
    const Extended at = (Extended{guard(cell, side)} - cell.low) / cell.width();
    return position_[0] * math::abs(interpolate(position_, barycentric_, cell.w, at) - cell.at_guards[side]);
  }

  /// Neither limit is sampled, since it may be a singular point.
  [[nodiscard]] WeightCell sample(const Sampler<double, double>& weight, double low, double high) const {
    WeightCell cell{low, high};
    std::array<double, cell_points + 2> x, y;
    const double first = math::nextafter(low, high), last = math::nextafter(high, low);
    if (!(first < high)) return cell;
    for (std::size_t i = 0; i < cell_points; ++i)
      x[i] = math::clamp(static_cast<double>(node(cell, i, 0)), first, last);
    x[cell_points] = guard(cell, 0), x[cell_points + 1] = guard(cell, 1);
    weight(x.data(), y.data(), static_cast<int>(x.size()));
    for (double& value : y) {
      if (!math::isfinite(value)) value = 0, cell.has_non_finite = true;
    }
    std::copy_n(y.begin(), cell_points, cell.w.begin());
    cell.at_guards = {y[cell_points], y[cell_points + 1]};
    constexpr double fewest_numbers = 200;  // the first two nodes are a hundredth of the cell apart
    if (high - low > fewest_numbers * spacing(math::max(-low, high))) undo_rounding(cell, x.data());
    return cell;
  }

  /// Where to divide a cell: at its largest step if that proves to be a jump, and otherwise in the middle.
  /// Halving alone would take thirty times the calls for each jump of a histogram.
  [[nodiscard]] double place_to_divide(const Sampler<double, double>& weight, const WeightCell& cell) const {
    struct Sample {
      double x, w;
    };
    Sample left{guard(cell, 0), cell.at_guards[0]}, right = left, last = left;
    for (std::size_t i = 0; i <= cell_points; ++i) {
      const Sample next = i < cell_points ? Sample{static_cast<double>(node(cell, i, 0)), cell.w[i]}
                                          : Sample{guard(cell, 1), cell.at_guards[1]};
      if (math::abs(next.w - last.w) > math::abs(right.w - left.w)) left = last, right = next;
      last = next;
    }
    const double step = math::abs(right.w - left.w);
    while (math::abs(right.w - left.w) > step / 2 && !weight.halted()) {
      const double x = midpoint(left.x, right.x);
      if (!strictly_between(x, left.x, right.x) || right.x - left.x < epsilon<double> * cell.width())
        return strictly_between(right.x, cell.low, cell.high) ? right.x : midpoint(cell.low, cell.high);
      const Sample middle{x, weight(x)};
      (math::abs(middle.w - left.w) > math::abs(right.w - middle.w) ? right : left) = middle;
    }
    return midpoint(cell.low, cell.high);
  }

 private:
  // A jump that lies still closer to the end of a cell moves the rule by less than this share of the cell.
  static double guard(const WeightCell& cell, std::size_t side) {
    const auto inset = static_cast<double>(epsilon<double> * cell.width());
    return side == 0 ? math::max(cell.low + inset, math::nextafter(cell.low, cell.high))
                     : math::min(cell.high - inset, math::nextafter(cell.high, cell.low));
  }

  static Extended dot(const Row& u, const Row& v) {
    Extended sum = 0;
    for (std::size_t i = 0; i < cell_points; ++i) sum += u[i] * v[i];
    return sum;
  }

  static Extended interpolate(const Row& nodes, const Row& factors, const std::array<double, cell_points>& y,
                              Extended at) {
    Extended above = 0, below = 0;
    for (std::size_t i = 0; i < cell_points; ++i) {
      if (at == nodes[i]) return y[i];
      const Extended term = factors[i] / (at - nodes[i]);
      above += term * y[i];
      below += term;
    }
    return above / below;
  }

  // The weight was sampled at the numbers nearest to the nodes, which matters near a singular end and far out
  // in a tail. This interpolates back to the nodes themselves.
  void undo_rounding(WeightCell& cell, const double* x) const {
    Row sampled, factors;
    for (std::size_t i = 0; i < cell_points; ++i) sampled[i] = (Extended{x[i]} - cell.low) / cell.width();
    for (std::size_t i = 0; i < cell_points; ++i) {
      Extended product = 1;
      for (std::size_t j = 0; j < cell_points; ++j) product *= j == i ? 1 : sampled[i] - sampled[j];
      factors[i] = 1 / product;
    }
    const auto given = cell.w;
    for (std::size_t i = 0; i < cell_points; ++i) {
      const auto moved = static_cast<double>(interpolate(sampled, factors, given, position_[i]));
      // A larger change means that the cell is not resolved, and the interpolant is no guide.
      if (math::abs(moved - given[i]) < given[i] / 2) cell.w[i] = moved;
    }
  }

  Row position_, weight_;  ///< on [0, 1]
  Row barycentric_;
  std::array<Row, 2> nulls_;
};

}  // namespace quadrec::detail
