// Checks a measured spectrum, and turns it into straight segments in order of frequency.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "quadrec/detail/data/samples.hpp"
#include "quadrec/detail/support/real.hpp"
#include "quadrec/detail/support/small_vector.hpp"
#include "quadrec/spectrum_options.hpp"
#include "quadrec/status.hpp"

namespace quadrec::detail {

enum class Wanted { n, k };

using SpectrumFault = RowFault;

inline bool is_on_axis(double abscissa, Axis axis) {
  return math::isfinite(abscissa) &&
         (axis == Axis::wavelength ? abscissa >= smallest<double> : abscissa >= 0);
}

inline double frequency_of(double abscissa, Axis axis) {
  return axis == Axis::wavelength ? 1 / abscissa : abscissa;
}

inline SpectrumFault find_fault(std::span<const double> axis, std::span<const double> data,
                                const SpectrumOptions& options, Wanted wanted) {
  const auto up_to = [](auto choice, auto last) {
    return static_cast<unsigned>(choice) <= static_cast<unsigned>(last);
  };
  const bool known = up_to(options.below, Extrapolation::conductor) &&
                     up_to(options.above, Extrapolation::zero) && up_to(options.axis, Axis::wavelength) &&
                     up_to(options.interpolation, Interpolation::power_law);
  const bool anchored_well =
      !options.anchor || (wanted == Wanted::n && is_on_axis(options.anchor->at, options.axis) &&
                          math::isfinite(options.anchor->n));
  if (axis.size() != data.size()) return {Status::length_mismatch, math::min(axis.size(), data.size())};
  if (axis.size() < 2 || !math::isfinite(options.n_infinity) || !known || !anchored_well)
    return {Status::invalid_argument};
  for (std::size_t i = 0; i < axis.size(); ++i) {
    const RowFault fault = fault_of_row(axis, data, i, options.tidy);
    if (fault.status != Status::non_finite_data && !is_on_axis(axis[i], options.axis))
      return {Status::invalid_argument, i};
    if (fault.status != Status::converged) return fault;
  }
  return {};
}

class SpectrumTable {
 public:
  struct Row {
    double x, y;
    double sag = 0;  ///< how far a smooth curve would stray from the chord to the next row
  };

  /// y is the data less `offset`. The data must be free of faults.
  Status fill(std::span<const double> axis, std::span<const double> data, const SpectrumOptions& options,
              double offset) {
    SmallVector<Row, 64> given;
    if (!given.make_room(axis.size())) return Status::out_of_memory;
    for (std::size_t i = 0; i < axis.size(); ++i)
      *given.extend(1) = {frequency_of(axis[i], options.axis), data[i] - offset};
    std::sort(given.begin(), given.end(),
              [](const Row& a, const Row& b) { return a.x < b.x || (a.x == b.x && a.y < b.y); });
    given.truncate(merge_repeats({given.begin(), given.size()}));
    if (given.size() < 2) return Status::invalid_argument;
    const std::span<const Row> rows(given.begin(), given.size());
    for (std::size_t j = 0; j + 1 < rows.size(); ++j) {
      const bool curved =
          options.interpolation == Interpolation::power_law && allows_a_power(rows[j], rows[j + 1]);
      if (!(curved ? add_power(rows, j) : add_chord(rows, j))) return Status::out_of_memory;
    }
    return rows_.push(rows.back()) ? Status::converged : Status::out_of_memory;
  }

  [[nodiscard]] std::size_t last() const { return rows_.size() - 1; }
  const Row& operator[](std::size_t j) const { return rows_[j]; }

 private:
  static std::size_t merge_repeats(std::span<Row> rows) {
    std::size_t kept = 0;
    double count = 0;
    for (const Row row : rows) {
      count = kept > 0 && rows[kept - 1].x == row.x ? count + 1 : 1;
      if (count == 1) rows[kept++] = row;
      rows[kept - 1].y += (row.y - rows[kept - 1].y) / count;
    }
    return kept;
  }

  static bool allows_a_power(const Row& a, const Row& b) {
    return a.x > 0 && a.y != 0 && b.y != 0 && (a.y < 0) == (b.y < 0);
  }
  static Row logarithms(const Row& row) { return {math::log(row.x), math::log(math::abs(row.y))}; }

  // By the larger curvature at the ends of segment j, on plain or on logarithmic axes.
  static double sag_of(std::span<const Row> rows, std::size_t j, bool logarithmic) {
    const auto at = [&](std::size_t i) { return logarithmic ? logarithms(rows[i]) : rows[i]; };
    const auto slope = [&](std::size_t i) { return (at(i + 1).y - at(i).y) / (at(i + 1).x - at(i).x); };
    const auto curvature = [&](std::size_t i) {
      const double bend = i == 0 || i + 1 >= rows.size()
                              ? 0
                              : math::abs(slope(i) - slope(i - 1)) / (at(i + 1).x - at(i - 1).x);
      return logarithmic && !math::isfinite(bend) ? 0 : bend;
    };
    const double width = at(j + 1).x - at(j).x;
    return math::max(curvature(j), curvature(j + 1)) * width * width / 4;
  }

  bool add_chord(std::span<const Row> rows, std::size_t j) {
    return rows_.push({rows[j].x, rows[j].y, sag_of(rows, j, false)});
  }

  // As chords so short that they stray from the power far less than a measurement does.
  bool add_power(std::span<const Row> rows, std::size_t j) {
    constexpr double allowed = 1e-4;  // of y
    constexpr double most_chords = 256;
    const double run = logarithms(rows[j + 1]).x - logarithms(rows[j]).x;
    const double rise = logarithms(rows[j + 1]).y - logarithms(rows[j]).y;
    const double bend = math::abs(rise * (rise - run)) / 8;
    const double chords = math::clamp(math::ceil(math::sqrt(bend / allowed)), 1.0, most_chords);
    const double sag = math::min(sag_of(rows, j, true), 1.0) + bend / (chords * chords);
    for (int i = 0; i < static_cast<int>(chords); ++i) {
      const double x = rows[j].x * math::exp(run * i / chords);
      const double y = rows[j].y * math::exp(rise * i / chords);
      const bool distinct = i == 0 || (rows_.back().x < x && x < rows[j + 1].x);
      if (distinct && !rows_.push({x, y, sag * math::abs(y) * math::exp(math::max(rise / chords, 0.0))}))
        return false;
    }
    return true;
  }

  SmallVector<Row, 64> rows_;
};

}  // namespace quadrec::detail
