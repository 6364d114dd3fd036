// One part of a refractive index n + ik from the other. Frequencies may be in any unit that is
// proportional to frequency (energy, wavenumber). A measured spectrum may also be in wavelength.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <cstddef>
#include <span>
#include <vector>

#include "quadrec/detail/data/spectrum.hpp"
#include "quadrec/detail/poles/dispersion.hpp"
#include "quadrec/principal_value.hpp"
#include "quadrec/spectrum_options.hpp"

namespace quadrec {

/// n at the frequency omega >= 0, from the function k on (0, infinity).
template <std::invocable<double> Extinction>
Result<double> n_from_k(Extinction&& k, double omega, double n_infinity = 1,
                        const Options<double>& options = {}) {
  return detail::with_request(options, [&](const detail::Request<double>& request) {
    return detail::n_from_k([&k](double x) -> double { return k(x); }, omega, n_infinity, request);
  });
}

/// k at the frequency omega >= 0, from the function n on (0, infinity).
template <std::invocable<double> Index>
Result<double> k_from_n(Index&& n, double omega, double n_infinity = 1, const Options<double>& options = {}) {
  return detail::with_request(options, [&](const detail::Request<double>& request) {
    return detail::k_from_n([&n](double x) -> double { return n(x); }, omega, n_infinity, request);
  });
}

struct SpectrumResult {
  /// One for each frequency, in the order given; none if the data are at fault. Each error is that of
  /// the grid. It cannot cover the choice of extrapolation, nor the errors of measurement.
  std::vector<Result<double>> points;
  Status status = Status::converged;  ///< the first trouble, with the data or at a point
  std::size_t index = 0;              ///< where it is

  [[nodiscard]] bool converged() const { return status == Status::converged; }
  [[nodiscard]] const char* message() const {
    if (status == Status::repeated_abscissa)
      return "an abscissa is repeated; the option tidy merges such rows";
    if (status == Status::unordered_abscissae)
      return "the abscissae are neither ascending nor descending; the option tidy sorts them";
    return quadrec::message(status);
  }
};

namespace detail {

template <Wanted wanted>
SpectrumResult transform_spectrum(std::span<const double> omega, std::span<const double> data,
                                  std::span<const double> at, const SpectrumOptions& options,
                                  const Progress& progress) {
  Spectrum spectrum;
  const SpectrumFault fault = spectrum.prepare(omega, data, options, wanted);
  if (fault.status != Status::converged) return {{}, fault.status, fault.index};

  SpectrumResult result{sweep(
      at.size(), [&](std::size_t i) { return spectrum.at(at[i]); }, progress)};
  for (std::size_t i = 0; i < at.size() && result.converged(); ++i) {
    result.status = result.points[i].status;
    result.index = result.converged() ? 0 : i;
  }
  return result;
}

}  // namespace detail

/// n at every frequency of a measured k. The grid may be uneven, and ascending or descending.
inline SpectrumResult spectrum_n_from_k(std::span<const double> omega, std::span<const double> k,
                                        const SpectrumOptions& options = {}, const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::n>(omega, k, omega, options, progress);
}

/// k at every frequency of a measured n.
inline SpectrumResult spectrum_k_from_n(std::span<const double> omega, std::span<const double> n,
                                        const SpectrumOptions& options = {}, const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::k>(omega, n, omega, options, progress);
}

/// The same two at other points of the axis, inside the measured range or not.
inline SpectrumResult spectrum_n_from_k_at(std::span<const double> omega, std::span<const double> k,
                                           std::span<const double> at, const SpectrumOptions& options = {},
                                           const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::n>(omega, k, at, options, progress);
}

inline SpectrumResult spectrum_k_from_n_at(std::span<const double> omega, std::span<const double> n,
                                           std::span<const double> at, const SpectrumOptions& options = {},
                                           const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::k>(omega, n, at, options, progress);
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
