// Weighted integrals whose f alone misleads: the weight has its mass elsewhere, or tames what f does.
#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <quadrec/principal_value.hpp>
#include <quadrec/vector.hpp>
#include <quadrec/weighted.hpp>
#include <vector>

#include "cpp/expect_integral.hpp"

namespace hard_products {
namespace {

using quadrec::BesselJ, quadrec::Cosine, quadrec::EndPowers, quadrec::integrate_weighted, quadrec::Sine,
    quadrec::SphericalBessel, quadrec::Status;
using std::abs, std::cos, std::exp, std::pow, std::sin, std::sqrt, std::tgamma;
using Function = std::function<double(double)>;
using Long = long double;
constexpr double inf = INFINITY;
constexpr Long pi = std::numbers::pi_v<Long>;

const Function decay = [](double x) { return exp(-x); };

TEST(HardProducts, APowerOfFMeetsThePowerOfJ) {
  const Function f = [](double x) { return pow(x, -0.9); };
  EXPECT_INTEGRAL(integrate_weighted(f, BesselJ{0.1, 1}, 0, inf), pow(2, -0.9) * tgamma(0.1), 1e-10);
}

TEST(HardProducts, FChangesFarOutUnderASlowWave) {
  constexpr double radius = 1e10;
  const Function f = [](double x) { return exp(-x / radius); };
  const quadrec::Options<double> options{.rel_tol = 1e-6};
  EXPECT_INTEGRAL(integrate_weighted(f, SphericalBessel{0, 1 / radius}, 0, inf, options), pi * radius / 4,
                  1e-6);
  EXPECT_INTEGRAL(integrate_weighted(f, BesselJ{0, 1 / radius}, 0, inf, options), radius / sqrt(2.0L), 1e-6);
}

TEST(HardProducts, AHighOrderMovesTheMass) {
  const Long root = std::hypot(1.0L, Long(0.3));
  const auto r = integrate_weighted(decay, BesselJ{10, 0.3}, 0, inf, {.rel_tol = 1e-6});
  EXPECT_INTEGRAL(r, pow(0.3 / (root + 1), 10) / root, 1e-6);
  EXPECT_LE(r.evaluations, 500);
}

TEST(HardProducts, AHopelessWeightLeavesTheOthersAlone) {
  constexpr auto k0 = static_cast<double>(2 * pi);
  const auto f = [](double x) {
    const auto u = sqrt(std::complex((x - k0) * (x + k0)));
    return x * exp(-u) / u;
  };
  const auto both = integrate_weighted(f, std::vector<BesselJ>{{0, 1}, {0, 100}}, 0, inf);
  EXPECT_TRUE(both[0].converged());
  for (const std::size_t i : {0U, 1U}) {
    const Long distance = std::hypot(1.0L, i == 0 ? 1 : 100);  // Sommerfeld's identity
    EXPECT_LE(abs(std::complex<Long>(both[i].value) - std::polar(1 / distance, -k0 * distance)),
              both[i].error);
  }
}

TEST(HardProducts, ALogarithmVanishesWhereAPowerGathers) {
  // By the tanh-sinh rule, in 30 digits.
  const auto r = integrate_weighted(decay, EndPowers{-0.9999999, 0, true, true}, 0, 1, {.rel_tol = 1e-8});
  EXPECT_INTEGRAL(r, 0.92028846466616802612L, 1e-8);
}

TEST(HardProducts, ASlowBeatIsRightOrFails) {
  const quadrec::Options<double> options{.rel_tol = 1e-6, .max_evaluations = 100'000};
  const auto waves =
      integrate_weighted(Function([](double x) { return sin(x) / x; }), Cosine{0.9999}, 0, inf, options);
  EXPECT_NEAR(waves.value, std::numbers::pi / 2, waves.error);
  const auto bessel =
      integrate_weighted(Function([](double x) { return j1(x); }), BesselJ{0, 0.9999}, 0, inf, options);
  EXPECT_NEAR(bessel.value, 1, bessel.error);
}

TEST(HardProducts, AZeroOfTheWeightCancelsAPoleOfF) {
  const Function f = [](double x) { return exp(-x * x) / x; };
  EXPECT_INTEGRAL(integrate_weighted(f, Sine{2}, -inf, inf), pi * std::erf(1.0L));
  EXPECT_INTEGRAL(integrate_weighted(f, Sine{2}, 0, inf, {.break_points = {1}}), pi / 2 * std::erf(1.0L));
  EXPECT_INTEGRAL(integrate_weighted(Function([](double x) { return 1 / x; }), EndPowers{0.5}, 0, 1), 2);
  EXPECT_EQ(integrate_weighted(Function([](double x) { return 1 / x; }), EndPowers{-0.5}, 0, 1).status,
            Status::divergent);
}

TEST(HardProducts, AThinLayerCountsWhereTheWeightGathers) {
  const Function f = [](double x) { return 1 + exp(-1e9 * x); };
  EXPECT_INTEGRAL(integrate_weighted(f, EndPowers{-0.9}, 0, 1), 10 + tgamma(0.1L) * pow(1e9L, -0.1L), 1e-10);
  EXPECT_INTEGRAL(integrate_weighted(f, Sine{1e9}, 0, 1), (1.5L - cos(1e9L)) / 1e9L);
}

TEST(HardProducts, ALayerCountsOnAHalfLineUnderASlowWave) {
  const Function f = [](double x) { return exp(-x) + 9 * exp(-3e7 * x); };
  EXPECT_INTEGRAL(integrate_weighted(f, Cosine{30}, 0, inf, {.rel_tol = 1e-7}),
                  1 / 901.0L + 27e7L / (9e14L + 900), 1e-7);
}

TEST(HardProducts, NoiseAtALimitIsNoLayer) {
  // Close to zero this is rounding noise. By parts, the integral is f(0) / omega - f''(0) / omega^3 + ...
  const Function f = [](double x) { return exp(-x) * x / (1 - exp(-x)); };
  const auto r = integrate_weighted(f, Sine{1e5}, 0, inf, {.rel_tol = 1e-8});
  EXPECT_INTEGRAL(r, 1e-5L - 1e-15L / 6, 1e-8);
  EXPECT_LE(r.evaluations, 400);
}

TEST(HardProducts, ANarrowPeakAtThePoleCountsInFull) {
  constexpr double width = 0x1p-30, c = 0.3 + width;
  const Long apart = (Long(c) - 0.3) / width, of_the_peak = -pi * apart / (1 + apart * apart);
  const Function f = [](double x) { return 1 / (1 + x * x) + 1 / (1 + pow((x - 0.3) / width, 2)); };
  EXPECT_INTEGRAL(quadrec::principal_value(f, -inf, inf, c, {.rel_tol = 1e-5}),
                  of_the_peak - pi * c / (1 + c * c), 1e-5);
  const Long of_the_rest = (std::log((1 - c) / c) - std::log(2.0L) / 2 - c * pi / 4) / (1 + c * c);
  EXPECT_INTEGRAL(quadrec::principal_value(f, 0, 1, c, {.rel_tol = 1e-5}), of_the_peak + of_the_rest, 1e-5);
}

TEST(HardProducts, FaintEndlessWavesAreSummedAsAProduct) {
  const Function f = [](double x) { return 1 / (1 + x * x) + 5e-6 * sin(x) / x; };
  const auto r = integrate_weighted(f, Cosine{0.46}, 0, inf, {.rel_tol = 1e-6});
  EXPECT_INTEGRAL(r, pi / 2 * (exp(-0.46L) + 5e-6L), 1e-6);
  EXPECT_LE(r.evaluations, 25'000);
}

TEST(HardProducts, AFoldDoesNotHideWhereFIsUndefined) {
  const Function f = [](double x) { return pow(0.45 - x, 1.5); };
  EXPECT_EQ(quadrec::principal_value(f, 0, 1, 0.37).status, Status::non_finite);
}

TEST(HardProducts, AComponentThatTheFirstSamplesMissIsFound) {
  const auto f = [](double x, std::span<double> y) { y[0] = exp(-x), y[1] = 0.25 < x && x < 0.28 ? 1 : 0; };
  const auto r = quadrec::integrate_weighted_vector(f, 2, Cosine{3}, 0, 1, {.norm = quadrec::Norm::each});
  EXPECT_TRUE(r.converged());
  EXPECT_NEAR(r.value[1], (sin(0.84) - sin(0.75)) / 3, 1e-11);
}

TEST(HardProducts, FailuresInALongArrayCostABoundedNumberOfCalls) {
  std::vector<Cosine> weights;
  for (int i = 1; i <= 300; ++i) weights.push_back({0.01 * i});
  const auto all = integrate_weighted(Function([](double x) { return 1 / x; }), weights, 0, 1);
  for (const auto& r : all) EXPECT_EQ(r.status, Status::divergent);
  EXPECT_LE(all[0].evaluations, 50'000);
}

}  // namespace
}  // namespace hard_products
