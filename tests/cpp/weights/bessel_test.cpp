#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <quadrec/weighted.hpp>
#include <vector>

#include "cpp/expect_integral.hpp"

namespace bessel {
namespace {

using quadrec::BesselJ, quadrec::integrate_weighted, quadrec::SphericalBessel, quadrec::Status;
using Long = long double;
constexpr double inf = INFINITY;
constexpr Long pi = std::numbers::pi_v<Long>;

double one(double /*x*/) { return 1; }
double decay(double x) { return std::exp(-x); }

/// The Laplace transform of J_nu(k x) at s.
template <class Number>
Number laplace(Long nu, Long k, Number s) {
  const Number root = std::sqrt(s * s + k * k);
  return std::pow(k / (root + s), nu) / root;
}

// Abramowitz and Stegun, Handbook of Mathematical Functions, tables 9.1 and 9.4.
TEST(Bessel, MatchesTheTables) {
  struct Row {
    double order, z, j, digits;
  };
  for (const Row& row : {Row{0, 1, 0.765197686557967, 1e-14}, Row{0, 5, -0.177596771314338, 1e-14},
                         Row{0, 10, -0.245935764451348, 1e-14}, Row{1, 1, 4.400505857e-1, 1e-9},
                         Row{1, 50, -9.751182813e-2, 1e-9}, Row{2, 2, 3.528340286e-1, 1e-9},
                         Row{5, 10, -2.340615282e-1, 1e-9}, Row{10, 1, 2.630615124e-10, 1e-9},
                         Row{20, 100, 6.221745850e-2, 1e-9}, Row{50, 50, 1.214090219e-1, 1e-9},
                         Row{100, 1, 8.431828790e-189, 1e-9}, Row{100, 100, 9.636667330e-2, 1e-9}})
    EXPECT_NEAR(quadrec::detail::Bessel<double>(row.order)(row.z) / row.j, 1, row.digits) << row.order;
}

// From the power series, summed in enough digits by mpmath. They lie before, at and beyond the turning point.
TEST(Bessel, LargeOrders) {
  struct Row {
    double order, z, j;
  };
  for (const Row& row : {Row{104, 50, 5.120074369870794e-24}, Row{104, 110, 0.1157832599525564},
                         Row{150.5, 170, 0.06139192749322482}, Row{150.5, 400, -0.04087729102275519},
                         Row{1000, 900, 5.0841100850413e-16}, Row{1000, 1001, 0.04881260375026318},
                         Row{1000, 1200, 0.003582667437882888}, Row{9999, 9700, 2.793585784456061e-24},
                         Row{9999, 10050, -0.02171206535102076}, Row{9999, 16000, -0.004800129851398482}})
    EXPECT_NEAR(quadrec::detail::Bessel<double>(row.order)(row.z) / row.j, 1, 1e-15 * row.z + 1e-13)
        << row.order << ' ' << row.z;
  EXPECT_INTEGRAL(integrate_weighted(decay, BesselJ{9999, 1e4}, 0, inf), laplace(9999, 1e4, 1.0L));
}

TEST(Bessel, HalfOrdersAreElementary) {
  for (int i = 0; i < 60; ++i) {
    const double z = 0.5 * std::pow(1.2, i), size = std::sqrt(2 / (std::numbers::pi * z));
    EXPECT_NEAR(quadrec::detail::Bessel<double>(0.5)(z), size * std::sin(z), 1e-14 * size);
    EXPECT_NEAR(quadrec::detail::Bessel<double>(1.5)(z), size * (std::sin(z) / z - std::cos(z)),
                1e-14 * size);
  }
}

TEST(Bessel, TheCostFollowsFAlone) {
  for (const double k : {0.5, 30.0, 1e4}) {
    const auto r = integrate_weighted([](double x) { return x * x; }, SphericalBessel{0, k}, 0, 1);
    const Long z = k;
    EXPECT_INTEGRAL(r, (std::sin(z) - z * std::cos(z)) / (z * z * z));
    EXPECT_LE(r.evaluations, 50);
  }
}

TEST(Bessel, HalfLinesAtAnyOrder) {
  for (const double nu : {0.0, 0.3, 2.0, 17.5, 100.0}) {
    for (const double k : {30.0, 1e4}) {
      const auto r = integrate_weighted(decay, BesselJ{nu, k}, 0, inf);
      EXPECT_INTEGRAL(r, laplace(nu, k, 1.0L)) << nu << ' ' << k;
      EXPECT_LE(r.evaluations, 400);
      EXPECT_INTEGRAL(integrate_weighted(one, BesselJ{nu, k}, 0, inf), 1 / k) << nu << ' ' << k;
    }
  }
  EXPECT_INTEGRAL(integrate_weighted(one, SphericalBessel{2, 3}, inf, 0), -pi / 12);
  EXPECT_INTEGRAL(integrate_weighted([](double x) { return 1 / (x * x); }, BesselJ{2, 3}, 0, inf), 1);
}

TEST(Bessel, ManyShareOneSampling) {
  std::vector<SphericalBessel> weights;
  for (int i = 1; i <= 40; ++i) weights.push_back({0, 0.25 * i * i});
  const auto all = integrate_weighted(decay, weights, 0, inf);
  for (std::size_t i = 0; i < all.size(); ++i)
    EXPECT_INTEGRAL(all[i], std::atan(weights[i].k) / weights[i].k);
  EXPECT_LE(all[0].evaluations, 400);
}

TEST(Bessel, TakesAComplexF) {
  const auto r =
      integrate_weighted([](double x) { return std::exp(std::complex(-x, 2 * x)); }, BesselJ{1.5, 7}, 0, inf);
  EXPECT_TRUE(r.converged());
  EXPECT_LE(std::abs(std::complex<Long>(r.value) - laplace(1.5, 7, std::complex(1.0L, -2.0L))), r.error);
}

TEST(Bessel, SaysWhatIsWrong) {
  const auto line = [](double x) { return x; };
  EXPECT_EQ(integrate_weighted(line, BesselJ{0, 1}, 0, inf).status, Status::divergent);
  EXPECT_EQ(integrate_weighted(line, SphericalBessel{0, 1}, 0, inf).status, Status::divergent);
  const auto some =
      integrate_weighted(decay, std::vector<BesselJ>{{-1, 1}, {NAN, 1}, {1, NAN}, {0.5, -1}, {0, 0}}, 0, inf);
  for (int i = 0; i < 4; ++i) EXPECT_EQ(some[i].status, Status::invalid_argument);
  EXPECT_INTEGRAL(some[4], 1);
  EXPECT_EQ(integrate_weighted(one, SphericalBessel{-1, 1}, 0, 1).status, Status::invalid_argument);
}

}  // namespace
}  // namespace bessel
