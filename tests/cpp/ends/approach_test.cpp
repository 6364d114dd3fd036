// Singular ends that one model over the whole range does not fit.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <quadrec/integrate.hpp>

#include "cpp/expect_integral.hpp"

namespace quadrec {
namespace {

TEST(Approach, ModelsATurningPointAtTheStartOfALongRange) {
  for (const bool explore : {true, false}) {
    for (const double a : {0.137, 0.31, 0.7758, 0.92, 1.145}) {
      const auto abel = [a](double x) { return 1 / (x * std::sqrt(x * x - a * a)); };
      EXPECT_INTEGRAL(integrate(abel, a, 40, {.rel_tol = 1e-12, .explore = explore}), std::acos(a / 40) / a,
                      1e-12)
          << a;
    }
  }
}

TEST(Approach, ExtrapolatesATurningPointOnABackground) {
  for (const bool explore : {true, false}) {
    for (const double p : {0.4, 0.95, 1.7, 3.8}) {
      const auto f = [p](double x) { return p * x + 1 / std::sqrt(9 - x * x); };
      EXPECT_INTEGRAL(integrate(f, 2, 3, {.rel_tol = 1e-12, .explore = explore}),
                      2.5 * p + std::acos(2.0 / 3), 1e-12)
          << p;
    }
  }
}

TEST(Approach, DoesNotTakeAPoleBeyondTheLimitForASingularEnd) {
  for (const bool explore : {true, false}) {
    for (const double gap : {0.02, 0.03, 0.04}) {
      const auto r = integrate([gap](double x) { return 1 / (1 + gap - x) + std::cos(x); }, 0, 1,
                               {.rel_tol = 1e-8, .explore = explore});
      EXPECT_INTEGRAL(r, std::log1p(1 / gap) + std::sin(1.0), 1e-8) << gap;
      EXPECT_LT(r.evaluations, 80) << gap;
    }
  }
}

TEST(Approach, GradesTowardsAMildSingularityOnACurve) {
  const auto r = integrate([](double x) { return x * x * std::log(-std::expm1(-2 * x)); }, 0, INFINITY,
                           {.rel_tol = 1e-8});
  EXPECT_INTEGRAL(r, -std::pow(std::numbers::pi, 4) / 360, 1e-8);
  EXPECT_LT(r.evaluations, 500);
}

}  // namespace
}  // namespace quadrec
