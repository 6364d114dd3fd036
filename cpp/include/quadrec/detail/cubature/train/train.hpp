// A function of several variables as a train of lines through a few pivots:
//   f(x) = L0(x0) P0^-1 L1(x1) P1^-1 ... Ln(xn).
// P(k) holds f at the first k + 1 coordinates of one pivot and the rest of another, and L(k) likewise with
// coordinate k left free. A product needs one pivot, and a smooth function few, in any dimension. This is the
// tensor-train cross approximation of Oseledets and Tyrtyshnikov.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "quadrec/detail/cubature/train/order.hpp"
#include "quadrec/detail/vectors/axis_rule.hpp"

namespace quadrec::detail {

template <class Real>
class Train {
 public:
  using Point = detail::Point<Real>;
  using Indices = std::array<std::uint32_t, most_dimensions>;
  static constexpr std::size_t most_pivots = 48;  // the calls grow with its square

  /// A point, and the share of the volume that each coordinate stands for.
  struct Pivot {
    Point x;
    Point importance;
  };

  Train(const Domain<Real>& f, AxisRule<Real>* rules) : f_(f), rules_(rules), last_(f.dimensions - 1) {}

  /// Before the start: the axis of each car.
  void order_axes(const AxisOrder& order) {
    axis_of_ = order;
    for (std::size_t k = 0; k <= last_; ++k) car_of_[order[k]] = static_cast<std::uint8_t>(k);
  }

  /// All of these fail if f is not finite, or if memory runs out.
  bool start(const Pivot& pivot, Real value) {
    lines_.truncate(0);
    wanted_.truncate(0);
    if (cars_.empty() && cars_.extend(last_ + 1) == nullptr) return false;
    for (std::size_t k = 0; k <= last_; ++k) {
      cars_[k].rank = 1;
      cars_[k].hardest = pivot.x;
      cars_[k].pivots[0] = pivot;
      cars_[k].factors[0][0] = value;
    }
    for (std::size_t k = 0; k <= last_; ++k) {
      if (!add_line(k, 0, 0)) return false;
    }
    return sample_lines();
  }

  [[nodiscard]] const Real* first_line(std::size_t axis) const { return line(car_of_[axis], 0, 0); }

  [[nodiscard]] const Point& on_hardest_line(std::size_t axis) const { return cars_[car_of_[axis]].hardest; }

  [[nodiscard]] std::size_t rank() const {
    std::size_t most = 0;
    for (const Car& car : cars_) most = math::max(most, car.rank);
    return most;
  }

  [[nodiscard]] Real largest_pivot() const {
    Real most = 0;
    for (const Car& car : cars_) {
      for (std::size_t a = 0; a < car.rank; ++a) most = math::max(most, math::abs(car.factors[a][a]));
    }
    return most;
  }

  /// Only a failure leaves the train unsound.
  enum class Growth { grown, needless, full, failed };

  /// Makes the point a pivot of each joint that errs there by at least `least`, or else of the worst one.
  Growth add(const Pivot& pivot, Real value, Real least) {
    std::array<Real, most_dimensions> misses{};
    std::size_t count = 0;
    for (std::size_t k = 0; k < last_; ++k) count += 2 * cars_[k].rank;
    SmallVector<Row, 3> rows, columns;
    SmallVector<Real, most_at_once> crossed;
    if (f_.extend(rows, last_) == nullptr || f_.extend(columns, last_) == nullptr ||
        f_.extend(crossed, count) == nullptr)
      return Growth::failed;
    const auto crossing = [&](std::size_t i) {
      std::size_t k = 0;
      while (i >= 2 * cars_[k].rank) i -= 2 * cars_[k++].rank;
      const Pivot& old = cars_[k].pivots[i / 2];
      return (i % 2 == 0 ? joined(pivot, old, k + 1) : joined(old, pivot, k + 1)).x;
    };
    f_.sample(count, crossing, crossed.begin());
    Real worst = 0;
    for (std::size_t k = 0, next = 0; k < last_; ++k) {
      const Car& car = cars_[k];
      for (std::size_t a = 0; a < car.rank; ++a) {
        rows[k][a] = crossed[next++];
        columns[k][a] = crossed[next++];
      }
      solve_upper(car, rows[k]);
      misses[k] = value;
      for (std::size_t a = 0; a < car.rank; ++a) {
        for (std::size_t b = 0; b < a; ++b) columns[k][a] -= car.factors[a][b] * columns[k][b];
        misses[k] -= rows[k][a] * columns[k][a];
      }
      worst = math::max(math::abs(misses[k]), worst);
    }
    constexpr Real rounding = 16 * epsilon<Real>;
    if (!math::isfinite(worst)) return Growth::failed;
    if (worst <= rounding * math::abs(value)) return Growth::needless;
    const auto grows = [&](std::size_t k) {
      return math::abs(misses[k]) >= math::min(least, worst) &&
             math::abs(misses[k]) > rounding * math::abs(value);
    };
    for (std::size_t k = 0; k < last_; ++k) {
      if (grows(k) && cars_[k].rank == most_pivots) return Growth::full;
    }
    for (std::size_t k = 0; k < last_; ++k) {
      if (!grows(k)) continue;
      Car& car = cars_[k];
      const std::size_t added = car.rank;
      for (std::size_t a = 0; a < added; ++a) {
        car.factors[added][a] = rows[k][a];
        car.factors[a][added] = columns[k][a];
      }
      car.factors[added][added] = misses[k];
      car.pivots[car.rank++] = pivot;
      for (std::size_t a = 0; a < rank_before(k); ++a) {
        if (!add_line(k, a, added)) return Growth::failed;
      }
      for (std::size_t b = 0; b < cars_[k + 1].rank; ++b) {
        if (!add_line(k + 1, added, b)) return Growth::failed;
      }
    }
    return sample_lines() ? Growth::grown : Growth::failed;
  }

  /// Shows the lines through some points to their rules, if those have cuts, and forgets them.
  bool check_lines(std::span<const Pivot> points) {
    const std::size_t start = lines_.size();
    for (std::size_t k = 0; k <= last_; ++k) {
      for (const Pivot& through : points) {
        if (rules_[k].is_divided() && !want_line(k, through)) return false;
      }
    }
    const bool sound = sample_lines();
    lines_.truncate(start);
    return sound;
  }

  [[nodiscard]] Real at(const Indices& node) const {
    return contract([&](std::size_t axis) { return std::size_t{node[axis]}; });
  }
  [[nodiscard]] Real integral() const {
    return contract([this](std::size_t axis) { return rules_[axis].nodes().size(); });
  }

 private:
  using Row = std::array<Real, most_pivots>;

  struct Wanted {
    std::size_t axis, start;
    Pivot through;
  };

  /// One axis's lines, and the joint that follows it.
  struct Car {
    std::size_t rank;
    Point hardest;  ///< on the line that the axis's rule suits least
    std::array<Pivot, most_pivots> pivots;
    std::array<Row, most_pivots> factors;  ///< of P: a unit lower triangle, and an upper one
    std::array<std::array<std::size_t, most_pivots>, most_pivots> lines;  ///< where they start
  };

  [[nodiscard]] std::size_t rank_before(std::size_t car) const { return car == 0 ? 1 : cars_[car - 1].rank; }
  [[nodiscard]] const Real* line(std::size_t car, std::size_t a, std::size_t b) const {
    return lines_.begin() + cars_[car].lines[a][b];
  }

  [[nodiscard]] Pivot joined(Pivot head, const Pivot& rest, std::size_t from) const {
    for (std::size_t k = from; k <= last_; ++k) {
      const std::size_t axis = axis_of_[k];
      head.x[axis] = rest.x[axis];
      head.importance[axis] = rest.importance[axis];
    }
    return head;
  }

  static void solve_upper(const Car& car, Row& row) {
    for (std::size_t a = 0; a < car.rank; ++a) {
      row[a] /= car.factors[a][a];
      for (std::size_t b = a + 1; b < car.rank; ++b) row[b] -= row[a] * car.factors[a][b];
    }
  }

  bool add_line(std::size_t car, std::size_t a, std::size_t b) {
    cars_[car].lines[a][b] = lines_.size();
    return want_line(axis_of_[car],
                     joined(cars_[car == 0 ? 0 : car - 1].pivots[a], cars_[car].pivots[b], car));
  }

  // A line holds its samples, and after them their integral.
  bool want_line(std::size_t axis, const Pivot& through) {
    return wanted_.push({axis, lines_.size(), through}) &&
           lines_.extend(rules_[axis].nodes().size() + 1) != nullptr;
  }

  bool sample_lines() {
    SmallVector<Real, most_at_once> f;
    if (wanted_.empty()) return true;
    if (f.extend(lines_.size() - wanted_[0].start - wanted_.size()) == nullptr) return false;
    Wanted* line = wanted_.begin();
    std::size_t node = 0;
    const auto next_point = [&](std::size_t /*i*/) {
      const auto& nodes = rules_[line->axis].nodes();
      Point& x = line->through.x;
      x[line->axis] = nodes[node].x;
      if (++node == nodes.size()) node = 0, ++line;
      return x;
    };
    f_.sample(f.size(), next_point, f.begin());
    const Real* next = f.begin();
    bool sound = !f_.budget.halted();
    for (const auto& [axis, start, through] : wanted_) {
      const std::size_t count = rules_[axis].nodes().size();
      Real importance = 1;
      for (std::size_t k = 0; k <= last_; ++k) importance *= k == axis ? 1 : through.importance[k];
      std::copy_n(next, count, &lines_[start]);
      const Real error_before = rules_[axis].error();
      lines_[start + count] = rules_[axis].apply(std::exchange(next, next + count), importance);
      if (rules_[axis].error() > 2 * error_before) cars_[car_of_[axis]].hardest = through.x;
      sound = sound && math::isfinite(lines_[start + count]);
    }
    wanted_.truncate(0);
    return sound;
  }

  template <class Place>
  [[nodiscard]] Real contract(Place place) const {
    Row row{1};
    for (std::size_t k = 0;; ++k) {
      const Car& car = cars_[k];
      const std::size_t i = place(axis_of_[k]);
      Row next;
      for (std::size_t b = 0; b < car.rank; ++b) {
        next[b] = 0;
        for (std::size_t a = 0; a < rank_before(k); ++a) next[b] += row[a] * line(k, a, b)[i];
      }
      if (k == last_) return next[0];
      solve_upper(car, next);
      for (std::size_t a = car.rank; a-- > 0;) {
        row[a] = next[a];
        for (std::size_t b = 0; b < a; ++b) next[b] -= row[a] * car.factors[a][b];
      }
    }
  }

  const Domain<Real>& f_;
  AxisRule<Real>* rules_;
  std::size_t last_;
  AxisOrder axis_of_{}, car_of_{};
  SmallVector<Car, 0> cars_;
  SmallVector<Real, 1> lines_;
  SmallVector<Wanted, 1> wanted_;  ///< the lines that are yet to be sampled
};

}  // namespace quadrec::detail
