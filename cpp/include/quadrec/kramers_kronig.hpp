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

/// The refractive index n from the extinction coefficient k, by the Kramers-Kronig relation. Thread-safe.
/// @param k a function of the frequency, on (0, infinity).
/// @param omega the frequency at which n is wanted; not negative.
/// @param n_infinity n far above all absorption.
/// @param options those of `integrate`. The tolerance applies to n.
/// @return n, with the statuses of `principal_value`.
template <std::invocable<double> Extinction>
Result<double> n_from_k(Extinction&& k, double omega, double n_infinity = 1,
                        const Options<double>& options = {}) {
  return detail::with_request(options, [&](const detail::Request<double>& request) {
    return detail::n_from_k([&k](double x) -> double { return k(x); }, omega, n_infinity, request);
  });
}

/// The extinction coefficient k from the refractive index n, by the Kramers-Kronig relation. Thread-safe.
/// @param n a function of the frequency, on (0, infinity).
/// @param omega the frequency at which k is wanted; not negative.
/// @param n_infinity the limit of n at high frequency.
/// @param options those of `integrate`. The rounding of n leaves an error near 1e-14, so a tiny k needs
///   `abs_tol`.
/// @return k, with the statuses of `principal_value`.
template <std::invocable<double> Index>
Result<double> k_from_n(Index&& n, double omega, double n_infinity = 1, const Options<double>& options = {}) {
  return detail::with_request(options, [&](const detail::Request<double>& request) {
    return detail::k_from_n([&n](double x) -> double { return n(x); }, omega, n_infinity, request);
  });
}

/// The transform of a measured spectrum.
struct SpectrumResult {
  /// One for each frequency, in the order given; none if the data are at fault. Each error is that of
  /// the grid. It cannot cover the choice of extrapolation, nor the errors of measurement.
  std::vector<Result<double>> points;
  Status status = Status::converged;  ///< the first trouble, with the data or at a point
  std::size_t index = 0;              ///< the row or the point that has it

  /// @return whether the data were sound, and every point succeeded.
  [[nodiscard]] bool converged() const { return status == Status::converged; }
  /// @return a sentence about `status`, in static storage.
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

/// n at every row of a measured k, by the Kramers-Kronig relation. It runs as a `sweep`. Thread-safe.
/// @param omega the frequencies or wavelengths of two or more rows: even or uneven, ascending or descending.
/// @param k the extinction coefficient at each.
/// @param options the axis, the anchor, and what lies between and outside the rows.
/// @param progress is told of each point done, and may cancel the rest.
/// @return n for each row. Faulty data give no points, and `length_mismatch`, `repeated_abscissa`,
///   `unordered_abscissae`, `non_finite_data` or `invalid_argument`. A point where the transform is infinite
///   has `jump_at_pole` or `divergent`, and a cancelled one `stopped`.
inline SpectrumResult spectrum_n_from_k(std::span<const double> omega, std::span<const double> k,
                                        const SpectrumOptions& options = {}, const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::n>(omega, k, omega, options, progress);
}

/// k at every row of a measured n, by the Kramers-Kronig relation. It runs as a `sweep`. Thread-safe.
/// @param omega the frequencies or wavelengths, as for `spectrum_n_from_k`.
/// @param n the refractive index at each.
/// @param options as for `spectrum_n_from_k`, but with no anchor.
/// @param progress is told of each point done, and may cancel the rest.
/// @return k for each row, with the statuses of `spectrum_n_from_k`.
inline SpectrumResult spectrum_k_from_n(std::span<const double> omega, std::span<const double> n,
                                        const SpectrumOptions& options = {}, const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::k>(omega, n, omega, options, progress);
}

/// `spectrum_n_from_k` at other points than the rows. Thread-safe.
/// @param omega the frequencies or wavelengths of the measured rows.
/// @param k the extinction coefficient at each.
/// @param at points of the same axis, inside the measured range or not.
/// @param options the axis, the anchor, and what lies between and outside the rows.
/// @param progress is told of each point done, and may cancel the rest.
/// @return n for each point, with the statuses of `spectrum_n_from_k`.
inline SpectrumResult spectrum_n_from_k_at(std::span<const double> omega, std::span<const double> k,
                                           std::span<const double> at, const SpectrumOptions& options = {},
                                           const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::n>(omega, k, at, options, progress);
}

/// `spectrum_k_from_n` at other points than the rows. Thread-safe.
/// @param omega the frequencies or wavelengths of the measured rows.
/// @param n the refractive index at each.
/// @param at points of the same axis, inside the measured range or not.
/// @param options as for `spectrum_n_from_k`, but with no anchor.
/// @param progress is told of each point done, and may cancel the rest.
/// @return k for each point, with the statuses of `spectrum_n_from_k`.
inline SpectrumResult spectrum_k_from_n_at(std::span<const double> omega, std::span<const double> n,
                                           std::span<const double> at, const SpectrumOptions& options = {},
                                           const Progress& progress = {}) {
  return detail::transform_spectrum<detail::Wanted::k>(omega, n, at, options, progress);
}

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
