#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <quadrec/kramers_kronig.hpp>
#include <vector>

#include "cpp/expect_integral.hpp"

namespace {

using quadrec::Extrapolation;
using quadrec::Status;

// A Lorentz oscillator at frequency 2, on a background index of 1.5.
constexpr double background = 1.5;
std::complex<double> index_at(double w) {
  return std::sqrt(background * background + 3.0 / std::complex(4 - w * w, -0.2 * w));
}
double n_at(double w) { return index_at(w).real(); }
double k_at(double w) { return index_at(w).imag(); }

struct Measured {
  std::vector<double> omega, n, k;

  explicit Measured(int count, double from = 0.02, double to = 60) {
    for (int i = 0; i < count; ++i) {
      omega.push_back(from * std::pow(to / from, (i + (i % 3 == 1 ? 0.4 : 0)) / (count - 1)));
      n.push_back(n_at(omega.back()));
      k.push_back(k_at(omega.back()));
    }
  }
};

TEST(KramersKronig, OfFunctions) {
  for (const double w : {0.0, 0.1, 1.9, 2.0, 2.2, 5.0, 1e6})
    EXPECT_INTEGRAL(quadrec::n_from_k(k_at, w, background), n_at(w)) << w;
  for (const double w : {0.1, 1.9, 2.0, 2.2, 5.0})
    EXPECT_INTEGRAL(quadrec::k_from_n(n_at, w, background), k_at(w)) << w;
  EXPECT_EQ(quadrec::k_from_n(n_at, 0, background).value, 0);
  EXPECT_EQ(quadrec::n_from_k(k_at, -1).status, Status::invalid_argument);
}

TEST(KramersKronig, DoesNotClaimDigitsOfKThatNCannotHold) {
  const auto r = quadrec::k_from_n(n_at, 1000, background);
  EXPECT_EQ(r.status, Status::round_off);
  EXPECT_LE(std::abs(r.value - k_at(1000)), r.error);
}

TEST(Spectrum, RecoversBothPartsWithinItsError) {
  const Measured data(1500);
  const auto n = quadrec::spectrum_n_from_k(data.omega, data.k, {.n_infinity = background});
  const auto k = quadrec::spectrum_k_from_n(data.omega, data.n, {.n_infinity = background});
  ASSERT_TRUE(n.converged() && k.converged());
  for (std::size_t i = 0; i < data.omega.size(); ++i) {
    ASSERT_NEAR(n.points[i].value, data.n[i], n.points[i].error) << data.omega[i];
    ASSERT_NEAR(k.points[i].value, data.k[i], k.points[i].error) << data.omega[i];
    ASSERT_LT(n.points[i].error, 0.02);
  }
}

TEST(Spectrum, IsExactForATriangle) {
  const std::vector<double> omega{0, 1, 2, 3, 400};
  const std::vector<double> k{0, 0, 1, 0, 0};
  const auto n = quadrec::spectrum_n_from_k(omega, k, {0, Extrapolation::zero, Extrapolation::zero});
  const auto ramp = [](long double x) { return x == 0 ? 0 : x * std::log(std::abs(x)); };
  for (std::size_t i = 0; i < omega.size(); ++i) {
    long double exact = 0;
    for (const double w : {omega[i], -omega[i]}) exact += ramp(1 - w) - 2 * ramp(2 - w) + ramp(3 - w);
    EXPECT_NEAR(n.points[i].value, static_cast<double>(exact) / std::numbers::pi, 1e-12);
  }
}

TEST(Spectrum, DescendingGivesTheSameValues) {
  Measured data(50);
  const auto up = quadrec::spectrum_n_from_k(data.omega, data.k);
  std::reverse(data.omega.begin(), data.omega.end());
  std::reverse(data.k.begin(), data.k.end());
  const auto down = quadrec::spectrum_n_from_k(data.omega, data.k);
  for (std::size_t i = 0; i < 50; ++i) EXPECT_EQ(down.points[49 - i].value, up.points[i].value);
}

TEST(Spectrum, ZeroExtrapolationIsInfiniteAtAnEndThatJumps) {
  const Measured data(50);
  const auto n = quadrec::spectrum_n_from_k(data.omega, data.k, {.above = Extrapolation::zero});
  EXPECT_EQ(n.status, Status::jump_at_pole);
  EXPECT_EQ(n.index, 49U);
  EXPECT_TRUE(n.points[48].converged());
}

TEST(Spectrum, NamesTheFaultAndItsPlace) {
  const auto fault = [](const std::vector<double>& omega, const std::vector<double>& k) {
    const auto r = quadrec::spectrum_n_from_k(omega, k);
    return std::pair{r.status, static_cast<int>(r.index)};
  };
  EXPECT_EQ(fault({1, 2, 3}, {1, 2}), std::pair(Status::length_mismatch, 2));
  EXPECT_EQ(fault({1, 2, 2}, {1, 2, 3}), std::pair(Status::repeated_abscissa, 2));
  EXPECT_EQ(fault({3, 2, 4}, {1, 2, 3}), std::pair(Status::unordered_abscissae, 2));
  EXPECT_EQ(fault({1, 2, 3}, {1, NAN, 3}), std::pair(Status::non_finite_data, 1));
  EXPECT_EQ(fault({NAN, 2, 3}, {1, 2, 3}), std::pair(Status::non_finite_data, 0));
  EXPECT_EQ(fault({1, -2}, {1, 2}), std::pair(Status::invalid_argument, 1));
  EXPECT_EQ(fault({}, {}), std::pair(Status::invalid_argument, 0));
}

}  // namespace
