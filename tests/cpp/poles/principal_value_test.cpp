#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <quadrec/principal_value.hpp>
#include <vector>

#include "cpp/expect_integral.hpp"

namespace {

using quadrec::hilbert;
using quadrec::principal_value;
using quadrec::Status;
using std::abs, std::cos, std::exp, std::log, std::sin, std::sqrt;
using std::numbers::pi;

double square(double x) { return x * x; }
double lorentz(double x) { return 1 / (1 + x * x); }

TEST(PrincipalValue, ForAPoleAnywhere) {
  for (const double c :
       {1.5, 1.3, 1.999, 1 + 1e-4, 2 - 1e-9, 1 + 1e-13, std::nextafter(2.0, 0.0), 0.5, 7.0}) {
    const double exact = 1.5 + c + c * c * log(abs((2 - c) / (c - 1)));
    EXPECT_INTEGRAL(principal_value(square, 1, 2, c), exact) << c;
    EXPECT_INTEGRAL(principal_value(square, 2, 1, c), -exact) << c;
  }
  for (const double c : {1e-5, 1e-30, 1e-250}) {
    EXPECT_INTEGRAL(principal_value([](double x) { return 1 + x; }, 0, 1, c), 1 + (1 + c) * log((1 - c) / c))
        << c;
  }
}

// At these limits, aliasing hides a part of a panel's top coefficients.
TEST(PrincipalValue, AllowsForADipInTheCoefficients) {
  const struct {
    double pole, limit, tol;
  } runs[] = {{0.1218798724, 9.0856925405, 1e-4},
              {0.5212023066, 15.4942153924, 1e-10},
              {0.4228365969, 15.4385902440, 1e-10}};
  for (const auto& [c, b, tol] : runs) {
    const double exact = (log((b - c) / c) - log(1 + b * b) / 2 - c * std::atan(b)) / (1 + c * c);
    EXPECT_INTEGRAL(principal_value(lorentz, 0, b, c, {.rel_tol = tol}), exact, tol) << c;
  }
}

TEST(PrincipalValue, WithSingularEndsAndInfiniteLimits) {
  for (const double c : {-0.9, 0.0, 0.3, 0.9999}) {
    EXPECT_INTEGRAL(principal_value([](double x) { return x / sqrt((1 - x) * (1 + x)); }, -1, 1, c), pi) << c;
  }
  for (const double c : {1e-6, 1.0, 50.0, 1e9}) {
    EXPECT_INTEGRAL(principal_value([](double x) { return std::pow(x, -0.75); }, 0, INFINITY, c),
                    -pi * std::pow(c, -0.75))
        << c;
  }
}

TEST(PrincipalValue, WithARoughFunctionAtThePole) {
  EXPECT_INTEGRAL(principal_value([](double x) { return abs(x - 1); }, 0, 3, 1), 1);
  EXPECT_INTEGRAL(principal_value([](double x) { return 1 + std::cbrt(x); }, -1, 1, 0), 6);
  EXPECT_INTEGRAL(principal_value([](double x) { return 1 / sqrt(abs(x)); }, -1, 4, 0), 1);
}

TEST(PrincipalValue, IsZeroBySymmetry) {
  for (const auto& r :
       {principal_value([](double) { return 1; }, 0, 2, 1),
        principal_value([](double x) { return x * (0.6 - x); }, 0.1, 0.5, 0.3), hilbert(lorentz, 0)}) {
    EXPECT_TRUE(r.converged()) << r.message();
    EXPECT_LE(abs(r.value), 1e-14);
    EXPECT_LE(r.evaluations, 1000);
  }
}

TEST(PrincipalValue, NamesWhatIsWrong) {
  EXPECT_EQ(principal_value(square, 1, 2, 1).status, Status::pole_on_limit);
  EXPECT_EQ(principal_value(square, 1, 2, NAN).status, Status::invalid_argument);
  for (const double c : {0.0, 0.3, 0.99999}) {
    const auto r = principal_value([c](double x) { return x < c ? exp(x) : exp(x) + 1e-3; }, -1, 1, c);
    EXPECT_EQ(r.status, Status::jump_at_pole) << c;
    EXPECT_EQ(r.where, c);
  }
  EXPECT_EQ(principal_value([](double x) { return 1 / (x - 0.5); }, 0, 1, 0.5).status, Status::divergent);
  EXPECT_EQ(hilbert([](double) { return 1; }, 2).status, Status::divergent);
}

TEST(PrincipalValue, CountsEveryCallAgainstTheBudget) {
  std::int64_t calls = 0;
  const auto r =
      principal_value([&](double x) { return ++calls, sin(900 * x); }, 0, 1, 0.4, {.max_evaluations = 301});
  EXPECT_EQ(r.status, Status::budget_spent);
  EXPECT_EQ(r.evaluations, calls);
  EXPECT_LE(calls, 301);
}

TEST(Hilbert, NearAndFarFromTheMass) {
  const auto box = [](double x) { return abs(x) < 1 ? 1.0 : 0.0; };
  for (const double y : {-3.0, 0.01, 0.7, 1.5, 40.0, 1e4, -1e8, 1e30}) {
    EXPECT_INTEGRAL(hilbert(lorentz, y), y / (1 + y * y)) << y;
    EXPECT_INTEGRAL(hilbert(box, y), 2 / pi * std::atanh(abs(y) < 1 ? y : 1 / y)) << y;
  }
  // Dawson's integral is 1/(2y) + 1/(4y^3) + O(y^-5).
  EXPECT_INTEGRAL(hilbert([](double x) { return exp(-x * x); }, 1e6), (1e-6 + 0.5e-18) / sqrt(pi));
  EXPECT_INTEGRAL(hilbert([](double x) { return exp(-square(x - 500)); }, -1e6 + 500),
                  -(1e-6 + 0.5e-18) / sqrt(pi));
}

TEST(Hilbert, OfWaves) {
  EXPECT_INTEGRAL(hilbert([](double x) { return cos(x); }, 1), sin(1.0));
  EXPECT_INTEGRAL(hilbert([](double x) { return sin(x) / x; }, 2), (1 - cos(2.0)) / 2);
}

TEST(Hilbert, AtManyPoints) {
  const std::vector<double> points{-2, 0.5, 3};
  const auto results = hilbert(lorentz, points, {.rel_tol = 1e-12});
  ASSERT_EQ(results.size(), points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    EXPECT_INTEGRAL(results[i], points[i] * lorentz(points[i]), 1e-12);
}

}  // namespace
