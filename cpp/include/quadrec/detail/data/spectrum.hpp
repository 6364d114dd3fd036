// The Kramers-Kronig relations for measured data. The data are joined by straight segments, whose transform
// is known exactly, so each frequency takes one pass over them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "quadrec/detail/data/spectrum_table.hpp"
#include "quadrec/result.hpp"

namespace quadrec::detail {

/// With y = k, n - n_infinity is (1/pi) PV of y (1/(x - w) + 1/(x + w)). With y = n - n_infinity, k is
/// -(1/pi) PV of y (1/(x - w) - 1/(x + w)).
class Spectrum {
 public:
  /// Must succeed before anything else.
  SpectrumFault prepare(std::span<const double> axis, std::span<const double> data,
                        const SpectrumOptions& options, Wanted wanted) {
    options_ = options;
    wants_n_ = wanted == Wanted::n;
    const SpectrumFault fault = find_fault(axis, data, options, wanted);
    if (fault.status != Status::converged) return fault;
    const Status status = table_.fill(axis, data, options, wants_n_ ? 0 : options.n_infinity);
    if (status != Status::converged || !options.anchor) return {status};
    const Result<double> there = at(options.anchor->at);
    options_.n_infinity += options.anchor->n - there.value;
    anchor_error_ = there.error;
    return {there.status};
  }

  /// The transform at any point of the data's axis.
  [[nodiscard]] Result<double> at(double abscissa) const {
    if (!is_on_axis(abscissa, options_.axis))
      return {not_a_number<double>, infinity<double>, 0, Status::invalid_argument, abscissa};
    Result<double> result = at_frequency(frequency_of(abscissa, options_.axis));
    if (!result.converged()) result.where = abscissa;
    return result;
  }

 private:
  [[nodiscard]] Result<double> at_frequency(double w) const {
    const double sign = wants_n_ ? 1 : -1;
    if (w == 0 && !wants_n_ && options_.below != Extrapolation::conductor) return {};
    const bool lives_at_zero = x(0) == 0 || options_.below == Extrapolation::conductor;
    if (w == 0 && y(0) != 0 && lives_at_zero)
      return {not_a_number<double>, infinity<double>, 0, Status::divergent, w};
    if ((w == x(0) && options_.below == Extrapolation::zero && y(0) != 0) ||
        (w == x(last()) && options_.above == Extrapolation::zero && y(last()) != 0)) {
      return {not_a_number<double>, infinity<double>, 0, Status::jump_at_pole, w};
    }
    double sum = 0;
    double error = 0;
    for (std::size_t j = 0; j < last(); ++j) {
      const Chord chord{x(j), x(j + 1), y(j), y(j + 1)};
      sum += chord.over_pole(w) + sign * chord.over_pole(-w);
      // At least the integral of the sag's parabola over both poles.
      error += 4 * table_[j].sag * (chord.x1 - chord.x0) /
               math::max(math::abs((chord.x0 - w) + (chord.x1 - w)), chord.x1 - chord.x0);
    }
    if (options_.below == Extrapolation::oscillator && x(0) > 0) {
      const Chord chord{0, x(0), wants_n_ ? 0 : y(0), y(0)};
      sum += chord.over_pole(w) + sign * chord.over_pole(-w);
    }
    if (options_.below == Extrapolation::conductor && x(0) > 0 && y(0) != 0)
      sum += y(0) * before_a_conductor(w, sign);
    if (options_.above == Extrapolation::oscillator) sum += y(last()) * beyond(w);
    const double value = sign * std::numbers::inv_pi * sum + (wants_n_ ? options_.n_infinity : 0);
    constexpr double sum_rounding = 64 * epsilon<double>;  // of a sum of thousands of terms
    const double rounding = sum_rounding * (math::abs(value) + math::abs(options_.n_infinity));
    if (!math::isfinite(value + error)) return {value, infinity<double>, 0, Status::non_finite, w};
    return {value, std::numbers::inv_pi * error + rounding + anchor_error_};
  }

  static constexpr double series_limit = 1.0 / 32;  // below it, five terms reach full precision

  // (atanh(u) - u) / u^3
  static double atanh_remainder(double u) {
    const double v = u * u;
    return 1.0 / 3 + v * (1.0 / 5 + v * (1.0 / 7 + v * (1.0 / 9 + v * (1.0 / 11))));
  }

  // At a data point, the infinite logarithms of the two sides cancel, so both are left out.
  static double finite_log(double distance) { return distance == 0 ? 0 : math::log(math::abs(distance)); }

  struct Chord {
    double x0, x1, y0, y1;

    [[nodiscard]] double over_pole(double pole) const {
      const double u = (x1 - x0) / ((x0 - pole) + (x1 - pole));
      if (math::abs(u) < series_limit) {
        const double excess = u * u * atanh_remainder(u);
        return (y0 + y1) * u * (1 + excess) - (y1 - y0) * excess;
      }
      const double at_pole = y0 + (y1 - y0) * ((pole - x0) / (x1 - x0));
      const bool touches = pole == x0 || pole == x1;
      const double logarithm = touches ? finite_log(x1 - pole) - finite_log(x0 - pole)
                                       : math::log(math::abs((x1 - pole) / (x0 - pole)));
      return at_pole * logarithm + (y1 - y0);
    }
  };

  // The integral below the range, for data that start at 1 and rise from there as x^-1/2.
  [[nodiscard]] double before_a_conductor(double w, double sign) const {
    const double t = math::sqrt(x(0) / w);
    const double logarithm = t < series_limit
                                 ? -2 * t * (1 + t * t * atanh_remainder(t))
                                 : finite_log(x(0) - w) - 2 * math::log(math::sqrt(x(0)) + math::sqrt(w));
    return t * (logarithm + sign * 2 * std::atan(t));
  }

  // The integral above the range, for data that end at 1.
  [[nodiscard]] double beyond(double w) const {
    const double end = x(last());
    const double t = w / end;
    const double remainder = t < series_limit
                                 ? atanh_remainder(t)
                                 : ((finite_log(end + w) - finite_log(end - w)) / 2 - t) / (t * t * t);
    return 2 * remainder * (wants_n_ ? 1 : t);
  }

  [[nodiscard]] std::size_t last() const { return table_.last(); }
  [[nodiscard]] double x(std::size_t j) const { return table_[j].x; }
  [[nodiscard]] double y(std::size_t j) const { return table_[j].y; }

  SpectrumTable table_;
  SpectrumOptions options_;
  bool wants_n_ = true;
  double anchor_error_ = 0;
};

}  // namespace quadrec::detail
