#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <quadrec/integrate.hpp>

namespace quadrec {
namespace {

// The pressure of a Fermi gas. Far out, 1 + exp(-E) rounds to a staircase of many thousand steps.
TEST(Noise, IsAveragedInALightTail) {
  for (const double m : {0.45, 0.5, 0.7, 1.0, 1.18, 1.6, 2.0, 2.47, 2.62}) {
    double exact = 0;
    for (int n = 100; n > 0; --n) exact = m * m * std::cyl_bessel_k(2.0, n * m) / (n * n) - exact;
    const auto f = [m](double x) { return x * x * std::log(1 + std::exp(-std::sqrt(x * x + m * m))); };
    for (const bool explore : {true, false}) {
      const auto r = integrate(f, 0, INFINITY, {.rel_tol = 1e-12, .explore = explore});
      EXPECT_TRUE(r.converged()) << m;
      EXPECT_NEAR(r.value / exact, 1, 1e-12) << m;
      EXPECT_LT(r.evaluations, 20000) << m;
    }
  }
}

// The noise is far from the limit where the mass lies, and could pass for waves that crowd towards it.
TEST(Noise, WhereFIsLightDoesNotLoseTheValue) {
  for (double k = 1e-4; k < 1e-3; k *= 1.05) {
    for (const double size : {1e-7, 1e-5, 1e-3}) {
      const auto f = [=](double x) {
        return 6 * k * k * x / std::pow(k + x, 4) + size * std::pow(x, 4) * std::remainder(1e12 * x * x, 1.0);
      };
      const double t = k / (k + 1);
      const auto r = integrate(f, 0, 1, {.rel_tol = 1e-9, .max_evaluations = 20'000, .explore = false});
      EXPECT_NEAR(r.value, 1 - 3 * t * t + 2 * t * t * t, 0.05) << k << ' ' << size;
    }
  }
}

// Beyond 1e8 the logarithm rounds to zero, and what is left of f adds 1e-8 to the integral.
TEST(Noise, IsNotFollowedAlongATailThatCancels) {
  for (const double p : {0.336, 1.0, 1.147, 1.26, 1.854, 3.681}) {
    const auto f = [p](double x) { return std::log(1 + p / (1 + x * x)) - p / (1 + x * x); };
    const auto r = integrate(f, 0, INFINITY);
    EXPECT_NEAR(r.value / (std::numbers::pi * (std::sqrt(1 + p) - 1 - p / 2)), 1, 1e-10) << p;
    EXPECT_LT(r.evaluations, 1000) << p;
  }
}

}  // namespace
}  // namespace quadrec
