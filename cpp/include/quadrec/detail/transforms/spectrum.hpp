// The Kramers-Kronig relations for measured data. The data are joined by straight lines, whose transform
// is known exactly, so each frequency takes one pass over the segments and no memory.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "quadrec/detail/support/real.hpp"
#include "quadrec/result.hpp"
#include "quadrec/spectrum_options.hpp"

namespace quadrec::detail {

enum class Wanted { n, k };

struct SpectrumFault {
  Status status = Status::converged;
  std::size_t index = 0;
};

inline SpectrumFault find_fault(std::span<const double> omega, std::span<const double> data,
                                const SpectrumOptions& options) {
  const auto known = [](Extrapolation e) {
    return e == Extrapolation::oscillator || e == Extrapolation::zero;
  };
  if (omega.size() != data.size()) return {Status::length_mismatch, math::min(omega.size(), data.size())};
  if (omega.size() < 2 || !math::isfinite(options.n_infinity) || !known(options.below) ||
      !known(options.above)) {
    return {Status::invalid_argument};
  }
  for (std::size_t i = 0; i < omega.size(); ++i) {
    if (!math::isfinite(omega[i]) || !math::isfinite(data[i])) return {Status::non_finite_data, i};
    if (omega[i] < 0) return {Status::invalid_argument, i};
    if (i > 0 && omega[i] == omega[i - 1]) return {Status::repeated_abscissa, i};
    if (i > 1 && (omega[i] < omega[i - 1]) != (omega[1] < omega[0])) return {Status::unordered_abscissae, i};
  }
  return {};
}

/// With y = k, n - n_infinity is (1/pi) PV of y (1/(x - w) + 1/(x + w)). With y = n - n_infinity, k is
/// -(1/pi) PV of y (1/(x - w) - 1/(x + w)).
class Spectrum {
 public:
  /// The data must be free of faults. `sag` has room for one number per point.
  Spectrum(std::span<const double> omega, std::span<const double> data, const SpectrumOptions& options,
           Wanted wanted, double* sag)
      : omega_(omega),
        data_(data),
        options_(options),
        sag_(sag),
        descending_(omega[1] < omega[0]),
        wants_n_(wanted == Wanted::n),
        offset_(wants_n_ ? 0 : options.n_infinity) {
    // How far a smooth curve would stray from each chord, by the larger curvature at its ends.
    const auto curvature = [&](std::size_t j) {
      if (j == 0 || j >= last()) return 0.0;
      const double before = (y(j) - y(j - 1)) / (x(j) - x(j - 1));
      return math::abs((y(j + 1) - y(j)) / (x(j + 1) - x(j)) - before) / (x(j + 1) - x(j - 1));
    };
    for (std::size_t j = 0; j < last(); ++j) {
      sag[j] = math::max(curvature(j), curvature(j + 1)) * (x(j + 1) - x(j)) * (x(j + 1) - x(j)) / 4;
    }
  }

  /// The transform at the frequency of point i, in the caller's order.
  [[nodiscard]] Result<double> at(std::size_t i) const {
    const double w = omega_[i];
    const double sign = wants_n_ ? 1 : -1;
    if (w == 0 && !wants_n_) return {};
    if (w == 0 && y(0) != 0) return {not_a_number<double>, infinity<double>, 0, Status::divergent, w};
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
      error += 4 * sag_[j] * (chord.x1 - chord.x0) / math::abs((chord.x0 - w) + (chord.x1 - w));
    }
    if (options_.below == Extrapolation::oscillator && x(0) > 0) {
      const Chord chord{0, x(0), wants_n_ ? 0 : y(0), y(0)};
      sum += chord.over_pole(w) + sign * chord.over_pole(-w);
    }
    if (options_.above == Extrapolation::oscillator) sum += y(last()) * beyond(w);
    const double value = sign * std::numbers::inv_pi * sum + (wants_n_ ? options_.n_infinity : 0);
    constexpr double sum_rounding = 64 * epsilon<double>;  // of a sum of thousands of terms
    const double rounding = sum_rounding * (math::abs(value) + math::abs(data_[i]));
    if (!math::isfinite(value + error)) return {value, infinity<double>, 0, Status::non_finite, w};
    return {value, std::numbers::inv_pi * error + rounding};
  }

 private:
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

  // The integral above the range, for data that end at 1.
  [[nodiscard]] double beyond(double w) const {
    const double end = x(last());
    const double t = w / end;
    const double remainder = t < series_limit
                                 ? atanh_remainder(t)
                                 : ((finite_log(end + w) - finite_log(end - w)) / 2 - t) / (t * t * t);
    return 2 * remainder * (wants_n_ ? 1 : t);
  }

  [[nodiscard]] std::size_t last() const { return omega_.size() - 1; }
  [[nodiscard]] double x(std::size_t j) const { return omega_[descending_ ? last() - j : j]; }
  [[nodiscard]] double y(std::size_t j) const { return data_[descending_ ? last() - j : j] - offset_; }

  std::span<const double> omega_, data_;
  SpectrumOptions options_;
  const double* sag_;
  bool descending_;
  bool wants_n_;
  double offset_;
};

}  // namespace quadrec::detail
