// Limits and break points with few numbers, or none, between them.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "cpp/expect_integral.hpp"

namespace {

const std::function<double(double)> growing = [](double x) { return std::exp(x); };

TEST(AdjacentNumbers, AsLimitsCountAsEqualAndWithANumberBetweenAreIntegrated) {
  for (const double a : {0.3, -7.0, 1e-200, 300.0}) {
    double b = std::nextafter(a, INFINITY);
    const auto empty = quadrec::integrate(growing, a, b);
    EXPECT_TRUE(empty.converged());
    EXPECT_EQ(empty.value, 0);
    EXPECT_EQ(empty.evaluations, 0);
    for (int apart = 2; apart < 6; ++apart) {
      b = std::nextafter(b, INFINITY);
      EXPECT_INTEGRAL(quadrec::integrate(growing, a, b),
                      std::exp(a) * std::expm1(static_cast<long double>(b - a)))
          << a << ' ' << apart;
      EXPECT_INTEGRAL(quadrec::integrate(growing, b, a),
                      -std::exp(a) * std::expm1(static_cast<long double>(b - a)))
          << a << ' ' << apart;
    }
  }
}

TEST(AdjacentNumbers, AsBreakPointsCountAsOne) {
  const double next = 0.1 + 0.2;
  EXPECT_INTEGRAL(quadrec::integrate(growing, 0, 1, {.break_points = {next, 0.3}}), M_E - 1);
  EXPECT_INTEGRAL(quadrec::integrate(growing, 0.3, 1, {.break_points = {next}}), M_E - std::exp(0.3));
  EXPECT_INTEGRAL(quadrec::integrate(growing, 0, next, {.break_points = {0.3}}), std::expm1(0.3));
  for (const double centre : {0.3, next}) {
    const std::function<double(double)> cusp = [=](double x) { return 1 / std::sqrt(std::abs(x - centre)); };
    EXPECT_INTEGRAL(quadrec::integrate(cusp, 0, 1, {.break_points = {0.3, next}}),
                    2 * (std::sqrt(0.3) + std::sqrt(0.7)));
  }
}

}  // namespace
