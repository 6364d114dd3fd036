// Lorentz and Drude models, cut to a finite range as measurements are.
#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <quadrec/kramers_kronig.hpp>
#include <string>
#include <vector>

namespace measured {
namespace {

using namespace quadrec;
using Index = std::complex<double> (*)(double);

std::complex<double> resonance(double w, double centre, double strength, double width) {
  return strength * centre * centre / std::complex(centre * centre - w * w, -width * w);
}
std::complex<double> glass(double w) {
  return std::sqrt(1.0 + resonance(w, 1, 0.3, 0.2) + resonance(w, 100, 1.2, 10));
}
std::complex<double> metal(double w) { return std::sqrt(1.0 - 81.0 / std::complex(w * w, 0.07 * w)); }

struct Table {
  std::vector<double> axis, n, k;

  Table(Index index, double from, double to, int rows, bool wavelengths = false) {
    for (int i = 0; i < rows; ++i) {
      const double w = from * std::pow(to / from, i / (rows - 1.0));
      axis.push_back(wavelengths ? 1.24 / w : w);
      n.push_back(index(w).real());
      k.push_back(index(w).imag());
    }
  }

  [[nodiscard]] double median_error(const SpectrumOptions& options) const {
    const SpectrumResult r = spectrum_n_from_k(axis, k, options);
    std::vector<double> errors{INFINITY};
    for (std::size_t i = 0; i < r.points.size(); ++i)
      errors.push_back(std::abs(r.points[i].value / n[i] - 1));
    std::sort(errors.begin(), errors.end());
    return errors[errors.size() / 2];
  }
};

TEST(Measured, AnAnchorStandsInForWhatWasNotMeasured) {
  const Table t(glass, 0.1, 4, 400, true);
  EXPECT_GT(t.median_error({.axis = Axis::wavelength}), 0.2);
  EXPECT_LT(t.median_error({.axis = Axis::wavelength, .anchor = Anchor{1.24 / 2, glass(2).real()}}), 5e-4);
}

TEST(Measured, AMetalNeedsTheConductorAndThePowerLaw) {
  const Table t(metal, 1e-3, 1e3, 600);
  const double both =
      t.median_error({.below = Extrapolation::conductor, .interpolation = Interpolation::power_law});
  EXPECT_LT(both, 2e-3);
  EXPECT_GT(t.median_error({.interpolation = Interpolation::power_law}), 4 * both);
  // Far below the plasma edge, a few rows a decade are enough for a power, and not for straight lines.
  const Table sparse(metal, 1e-9, 1e-3, 13);
  const auto error_with = [&](Interpolation interpolation) {
    const auto r = spectrum_n_from_k(sparse.axis, sparse.k,
                                     {.below = Extrapolation::conductor, .interpolation = interpolation});
    return std::abs(r.points.at(2).value / sparse.n[2] - 1);
  };
  EXPECT_LT(error_with(Interpolation::power_law), 5e-3);
  EXPECT_GT(error_with(Interpolation::linear), 2e-2);
}

TEST(Measured, ThePowerLawPassesOverZeros) {
  const std::vector<double> w{0, 1, 2, 3, 4}, k{0, 0, 1, 0, 0};
  const auto curved =
      spectrum_n_from_k_at(w, k, std::vector{0.0}, {.interpolation = Interpolation::power_law});
  // (2/pi) times the integral of k / x.
  EXPECT_NEAR(curved.points.at(0).value, 1 + 2 / std::numbers::pi * (3 * std::log(1.5) - std::log(2.0)),
              1e-14);
}

TEST(Measured, OffTheGrid) {
  const Table t(glass, 1e-2, 1e4, 3000);
  const std::vector<double> at{0, 1e-4, 0.987, 3.21, 1e5, -1};
  const auto n = spectrum_n_from_k_at(t.axis, t.k, at);
  const auto k = spectrum_k_from_n_at(t.axis, t.n, at);
  for (std::size_t i = 0; i < 5; ++i) {
    EXPECT_NEAR(n.points[i].value, glass(at[i]).real(), n.points[i].error + 1e-6);
    EXPECT_NEAR(k.points[i].value, glass(at[i]).imag(), k.points[i].error + 1e-6);
    EXPECT_LT(n.points[i].error, 2e-3);
  }
  EXPECT_EQ(n.status, Status::invalid_argument);
  EXPECT_EQ(n.index, 5U);
}

TEST(Measured, TidyKeepsTheCallersOrder) {
  const std::vector<double> messy{2, 1, 4, 2, 3}, k{0.4, 0.1, 0.2, 0.6, 0.3};
  const auto refused = spectrum_n_from_k(messy, k);
  EXPECT_NE(std::string(refused.message()).find("tidy"), std::string::npos);
  const auto tidied = spectrum_n_from_k(messy, k, {.tidy = true});
  const auto clean = spectrum_n_from_k(std::vector{1.0, 2.0, 3.0, 4.0}, std::vector{0.1, 0.5, 0.3, 0.2});
  for (std::size_t i = 0; i < messy.size(); ++i)
    EXPECT_DOUBLE_EQ(tidied.points.at(i).value,
                     clean.points.at(static_cast<std::size_t>(messy[i]) - 1).value);
}

TEST(Measured, BadOptionsAreRefused) {
  const std::vector<double> w{0, 1}, k{0, 1};
  EXPECT_EQ(spectrum_n_from_k(w, k, {.above = Extrapolation::conductor}).status, Status::invalid_argument);
  EXPECT_EQ(spectrum_n_from_k(w, k, {.axis = Axis::wavelength}).status, Status::invalid_argument);
  EXPECT_EQ(spectrum_n_from_k(w, k, {.anchor = Anchor{NAN, 1}}).status, Status::invalid_argument);
  EXPECT_EQ(spectrum_k_from_n(w, k, {.anchor = Anchor{1, 1}}).status, Status::invalid_argument);
  EXPECT_EQ(spectrum_n_from_k(std::vector{1.0, 1.0}, k, {.tidy = true}).status, Status::invalid_argument);
}

}  // namespace
}  // namespace measured
