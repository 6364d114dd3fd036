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
