// Densities that are no products, and other kinds of value and of call.
#include <gtest/gtest.h>

#include <complex>
#include <quadrec/multidimensional.hpp>

#include "cases/coupled.hpp"
#include "cpp/expect_integral.hpp"

namespace coupled {
namespace {

using quadrec::integrate_box, quadrec::Status;

quadrec::Result<double> over(const Case& c, std::size_t d, const quadrec::NestedOptions<>& options) {
  return integrate_box(c.f, Vector(d, c.low), Vector(d, c.high), options);
}

TEST(Coupled, CorrelatedNormalsAreEasy) {
  for (const std::size_t d : {2U, 3U, 4U, 5U, 6U, 10U}) {
    for (const double limit : {8.0, HUGE_VAL}) {
      const Case c = correlated(static_cast<double>(d), d % 2 == 0 ? 0.5 : 0.7, -limit, limit);
      const auto r = over(c, d, {.rel_tol = 1e-6});
      EXPECT_INTEGRAL(r, c.exact, 1e-6) << d;
      EXPECT_LE(r.evaluations, 2000 * (d + 1));
    }
  }
}

TEST(Coupled, SeededFamiliesAreRightOrOwnUp) {
  constexpr std::size_t easy = 7;  // the first families
  for (std::size_t i = 0; i < families.size(); ++i) {
    for (const std::size_t d : {2U, 4U, 7U}) {
      Draw draw{d, std::mt19937(static_cast<unsigned>(10 * i + d))};
      const Case c = families[i].make(draw);
      const auto r = over(c, d, {.rel_tol = 1e-4, .max_evaluations = i < easy ? 1'000'000 : 60'000});
      EXPECT_TRUE(r.converged() || i >= easy) << families[i].name << ' ' << d;
      EXPECT_NEAR(r.value, c.exact, r.converged() ? 1e-4 * c.exact : r.error) << families[i].name << ' ' << d;
      EXPECT_LT(r.error, 0.5 * c.exact) << families[i].name << ' ' << d;
    }
  }
}

TEST(Coupled, TheFarEndOfARidgeIsNotLost) {
  Draw draw{8, std::mt19937(1)};
  const Case orthant = families[4].make(draw);
  EXPECT_INTEGRAL(over(orthant, 8, {.rel_tol = 1e-5}), orthant.exact, 1e-5);
}

TEST(Coupled, AHeavyTailFarFromItsLimits) {
  const auto f = [](double x, double y) {
    return std::pow(1 + (std::pow(x - 1, 2) + std::pow(y - 1, 2)) / 27, -2.5) / (18 * pi);
  };
  EXPECT_INTEGRAL(quadrec::integrate_2d(f, -HUGE_VAL, 1e5, -HUGE_VAL, 1e5), 0.99999999999994391);
}

TEST(Coupled, ComplexAndArrayValuesTakeTheSamePath) {
  const auto wave =
      integrate_box([](Point x) { return std::polar(1.0, std::accumulate(x.begin(), x.end(), 1.0)); },
                    Vector(8, -1), Vector(8, 1));
  EXPECT_TRUE(wave.converged());
  EXPECT_LE(std::abs(wave.value - std::polar(std::pow(2 * std::sin(1.0), 8), 1.0)), wave.error);
  EXPECT_LE(wave.evaluations, 20'000);
  const auto list = integrate_box(
      [](Point x) {
        return std::array{0.0, x[0] * x[4], x[2] - 0.5};
      },
      Vector(5, 0), Vector(5, 1));
  EXPECT_TRUE(list.converged());
  EXPECT_LE(std::hypot(list.value[0], list.value[1] - 0.25, list.value[2]), 1e-11);
}

TEST(Coupled, MostPointsComeInLargeBatches) {
  for (const std::size_t d : {4U, 7U}) {
    const Case c = correlated(static_cast<double>(d), 0.6, -8, 8);
    std::size_t large = 0, small = 0, batches = 0;
    const auto f = [&](Point x, std::span<double> y) {
      ++batches;
      (y.size() >= 100 ? large : small) += y.size();
      for (std::size_t i = 0; i < y.size(); ++i) y[i] = c.f(x.subspan(i * d, d));
    };
    EXPECT_INTEGRAL(quadrec::integrate_box_batch(f, Vector(d, -8), Vector(d, 8), {.rel_tol = 1e-6}), c.exact,
                    1e-6);
    EXPECT_GT(large, 2 * small / 3);
    EXPECT_LT(batches, 150U);
  }
}

TEST(Coupled, AResolutionOutOfReachStillGivesAnEstimate) {
  const Case c = correlated(4, 0.5, -8, 8);
  const auto r = over(c, 4, {.max_evaluations = 400'000, .resolution = 2});
  EXPECT_EQ(r.status, Status::budget_spent);
  EXPECT_NEAR(r.value, c.exact, r.error);
  EXPECT_LT(r.error, 0.1 * c.exact);
}

TEST(Coupled, BreakPointsAreCheckedAtOnce) {
  const Case c = correlated(5, 0.5, -8, 8);
  const auto not_a_number = over(c, 5, {.break_points = {1, NAN}});
  EXPECT_EQ(not_a_number.status, Status::invalid_argument);
  Vector many(1000);
  for (std::size_t i = 0; i < many.size(); ++i) many[i] = static_cast<double>(i) / 1000;
  const auto too_many = over(c, 5, {.max_evaluations = 50'000, .break_points = many});
  EXPECT_EQ(too_many.status, Status::budget_spent);
  EXPECT_EQ(not_a_number.evaluations + too_many.evaluations, 0);
}

}  // namespace
}  // namespace coupled
