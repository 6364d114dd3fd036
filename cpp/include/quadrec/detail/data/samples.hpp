// The integral of rows of x and y. Each interval takes the cubic through four rows where they are smooth, and
// stays between its own two values where they are not.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "quadrec/detail/support/real.hpp"
#include "quadrec/result.hpp"

namespace quadrec::detail {

struct RowFault {
  Status status = Status::converged;
  std::size_t index = 0;
};

/// Of row i alone, and of its place after those before it.
inline RowFault fault_of_row(std::span<const double> x, std::span<const double> y, std::size_t i,
                             bool in_any_order = false) {
  if (!math::isfinite(x[i]) || !math::isfinite(y[i])) return {Status::non_finite_data, i};
  if (!in_any_order && i > 0 && x[i] == x[i - 1]) return {Status::repeated_abscissa, i};
  if (!in_any_order && i > 1 && (x[i] < x[i - 1]) != (x[1] < x[0])) return {Status::unordered_abscissae, i};
  return {};
}

class Rows {
 public:
  Rows(std::span<const double> x, std::span<const double> y) : x_(x), y_(y) {}

  [[nodiscard]] RowFault fault() const {
    if (x_.size() != y_.size()) return {Status::length_mismatch, math::min(x_.size(), y_.size())};
    if (x_.size() < 2) return {Status::invalid_argument};
    for (std::size_t i = 0; i < x_.size(); ++i) {
      if (const RowFault found = fault_of_row(x_, y_, i); found.status != Status::converged) return found;
    }
    return {};
  }

  [[nodiscard]] Result<double> refusal(const RowFault& fault) const {
    const bool has_place = fault.status != Status::invalid_argument && fault.index < x_.size();
    return {not_a_number<double>, infinity<double>, 0, fault.status,
            has_place ? x_[fault.index] : not_a_number<double>};
  }

  /// Calls `visit(i, result)` with the integral up to each row, and returns the last. The rows must have no
  /// fault.
  template <class Visit>
  [[nodiscard]] Result<double> integrate(Visit visit) const {
    Result<double> sum;
    visit(0, sum);
    double lost = 0;
    for (std::size_t i = 0; i + 1 < x_.size(); ++i) {
      const auto [mean, error] = over_interval(i);
      const double width = x_[i + 1] - x_[i];
      const double step = width * mean - lost;
      const double before = std::exchange(sum.value, sum.value + step);
      lost = (sum.value - before) - step;
      sum.error +=
          math::abs(width) * (error + 2 * epsilon<double> * (math::abs(y_[i]) + math::abs(y_[i + 1])));
      if (!math::isfinite(sum.value + sum.error) && sum.converged())
        sum = {sum.value, infinity<double>, 0, Status::non_finite, x_[i]};
      visit(i + 1, sum);
    }
    return sum;
  }

 private:
  /// How far the mean of the parabola through three rows lies above the chord of an interval, and where those
  /// rows are, in widths from its middle.
  struct Bow {
    double height, place;
  };

  [[nodiscard]] Bow bow(std::size_t interval, std::size_t first) const {
    const double width = x_[interval + 1] - x_[interval];
    const auto place = [&](std::size_t j) { return (x_[first + j] - x_[interval]) / width - 0.5; };
    const auto slope = [&](std::size_t j) {
      return (y_[first + j + 1] - y_[first + j]) * (width / (x_[first + j + 1] - x_[first + j]));
    };
    return {(slope(0) - slope(1)) * (width / (x_[first + 2] - x_[first])) / 6,
            (place(0) + place(1) + place(2)) / 3};
  }

  // That of the cubic through the rows of both.
  static double joined(const Bow& a, const Bow& b) {
    return a.height + (b.height - a.height) * (a.place / (a.place - b.place));
  }

  [[nodiscard]] std::array<double, 2> over_interval(std::size_t i) const {
    const double chord = midpoint(y_[i], y_[i + 1]);
    const double half_rise = math::abs(y_[i + 1] / 2 - y_[i] / 2);
    const std::size_t count = math::min(x_.size() - 2, std::size_t{4});
    if (count == 0) return {chord, half_rise};
    const std::size_t first = math::min(math::max(i, std::size_t{2}) - 2, x_.size() - 2 - count);
    std::array<Bow, 4> bows{};
    double lowest = infinity<double>, highest = -infinity<double>;
    for (std::size_t j = 0; j < count; ++j) {
      bows[j] = bow(i, first + j);
      lowest = math::min(lowest, bows[j].height), highest = math::max(highest, bows[j].height);
    }
    const std::size_t left =
        math::min(math::max(i, first + 1) - first - 1, math::max(count, std::size_t{2}) - 2);
    const double cubic = count == 1 ? bows[0].height : joined(bows[left], bows[left + 1]);
    double doubt = count > 2 ? 0 : math::abs(cubic) + (highest - lowest) + half_rise / 2;
    for (std::size_t j = 0; j + 1 < count; ++j)
      doubt = math::max(doubt, math::abs(joined(bows[j], bows[j + 1]) - cubic));

    // Noise makes neighbouring parabolas bend opposite ways. Only rows that agree may put a peak between two
    // of them.
    const bool agree = count > 2 && (lowest > 0 ? highest < 2 * lowest : lowest > 2 * highest);
    const Bow &one = bows[left], &other = bows[math::min(left + 1, count - 1)];
    const double gentler = one.height * other.height > 0 || count == 1
                               ? 2 * math::min(math::abs(one.height), math::abs(other.height))
                               : 0;
    const double most = agree ? math::abs(cubic) : math::min(gentler, half_rise * (2.0 / 3));
    const double taken = math::isfinite(cubic) ? math::clamp(cubic, -most, most) : 0;

    constexpr double safety = 2;
    const auto [least_y, most_y] =
        std::minmax_element(y_.begin() + static_cast<std::ptrdiff_t>(first),
                            y_.begin() + static_cast<std::ptrdiff_t>(first + count + 2));
    const double error = safety * doubt + math::abs(cubic - taken);
    return {chord + taken, error < *most_y - *least_y ? error : *most_y - *least_y};
  }

  std::span<const double> x_, y_;
};

}  // namespace quadrec::detail
