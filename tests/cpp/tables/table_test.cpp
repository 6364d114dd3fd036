#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <quadrec/integrate.hpp>

#include "cpp/expect_integral.hpp"

namespace {

// Close to its end, an f that cancels is a staircase too, and then garbage.
TEST(Table, IsNotFollowedIntoAnEndThatCancels) {
  double rest = 0;  // of (exp(x) - 1 - x - x^2 / 2) / x^3, term by term
  double term = 0.5;
  for (int k = 3; k < 25; ++k) rest += (term /= k) / (k - 2);
  for (const int steps : {13, 40, 97}) {
    for (const double tol : {1e-6, 1e-9, 1e-12}) {
      const auto f = [steps](double x) {
        return std::floor(steps * x) / steps + (std::exp(x) - 1 - x - x * x / 2) / (x * x * x);
      };
      const auto r = quadrec::integrate(f, 0, 1, {.rel_tol = tol, .max_evaluations = 60'000});
      EXPECT_NEAR(r.value, rest + 0.5 - 0.5 / steps, r.error) << steps << ' ' << tol;
      EXPECT_LE(r.error, 1e-4) << steps << ' ' << tol;
    }
  }
}

TEST(Table, StopsShortOfASingularEnd) {
  for (int teeth = 40; teeth < 70; ++teeth) {
    const auto f = [teeth](double x) {
      return 2 * (teeth * x - std::floor(teeth * x)) + 0.1 / std::sqrt(1 - x * x);
    };
    EXPECT_INTEGRAL(quadrec::integrate(f, 0, 1, {.rel_tol = 1e-6}), 1 + 0.05 * std::numbers::pi, 1e-6)
        << teeth;
  }
}

TEST(Table, KeepsItsValueBesideAHole) {
  constexpr int steps = 100;
  for (const double bad : {double(NAN), -HUGE_VAL}) {
    for (int knot = 5; knot < steps; ++knot) {
      for (const double width : {1e-7, 1e-4}) {
        const auto f = [=](double x) {
          return std::abs(x - double(knot) / steps) < width ? bad
                                                            : std::abs(std::remainder(x * steps / 2, 1.0));
        };
        const auto r = quadrec::integrate(f, 0, 1);
        EXPECT_NEAR(r.value, 0.25, 2 * width) << knot << ' ' << width;
        EXPECT_LT(r.evaluations, 20'000) << knot << ' ' << width;
      }
    }
  }
}

}  // namespace
