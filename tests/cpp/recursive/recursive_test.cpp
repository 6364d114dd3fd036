#include <gtest/gtest.h>

#include <climits>
#include <cmath>
#include <numbers>
#include <quadrec/gauss_kronrod.hpp>
#include <quadrec/gauss_legendre.hpp>
#include <quadrec/recursive.hpp>
#include <stdexcept>

#include "cpp/allocation_counter.hpp"

namespace {

using quadrec::recursive;
using quadrec::Status;
using Gauss = quadrec::GaussLegendre<double>;

double runge(double x) { return 1 / (1 + 100 * x * x); }
double runge_integral() { return std::atan(10.0) / 5; }  // over [-1, 1]

template <class Real>
class RecursiveTypes : public testing::Test {};
using Reals = testing::Types<float, double, long double>;
TYPED_TEST_SUITE(RecursiveTypes, Reals, );

TYPED_TEST(RecursiveTypes, MeetsItsDefaultTolerance) {
  using Real = TypeParam;
  const auto r = recursive([](Real x) { return 4 / (1 + x * x); }, 0, 1, quadrec::GaussLegendre<Real>(5));
  static_assert(std::is_same_v<decltype(r.value), Real>);
  EXPECT_TRUE(r.converged());
  EXPECT_LE(std::abs(r.value / std::numbers::pi_v<Real> - 1), quadrec::RecursiveOptions<Real>{}.rel_tol);
}

TEST(Recursive, TakesAnyCallableAsARule) {
  const auto simpson = [](auto&& f, double a, double b) {
    return (f(a) + 4 * f((a + b) / 2) + f(b)) * (b - a) / 6;
  };
  EXPECT_NEAR(recursive(runge, -1, 1, simpson, {.rel_tol = 1e-13}).value, runge_integral(), 1e-11);
  EXPECT_NEAR(recursive(runge, -1, 1, quadrec::GaussKronrod<double>()).value, runge_integral(), 1e-11);
}

TEST(Recursive, HandlesReversedAndEqualLimits) {
  EXPECT_NEAR(recursive(runge, 1, -1, Gauss(8)).value, -runge_integral(), 1e-11);
  const auto empty = recursive(runge, 2, 2, Gauss(8));
  EXPECT_TRUE(empty.converged());
  EXPECT_EQ(empty.value, 0);
  EXPECT_EQ(empty.evaluations, 0);
}

TEST(Recursive, ErrorCoversTheTrueError) {
  const auto r = recursive(runge, -1, 1, Gauss(4), {.rel_tol = 1e-6});
  EXPECT_GE(r.error, std::abs(r.value - runge_integral()));
  EXPECT_LT(r.error, 1e-5);
}

TEST(Recursive, MinimumDepthForcesAFullTree) {
  const auto r = recursive([](double x) { return x; }, 0, 1, Gauss(3), {.min_depth = 4});
  EXPECT_EQ(r.depth, 4);
  EXPECT_EQ(r.evaluations, 3 + 15 * 6);
}

TEST(Recursive, AnUnconvergedIntervalAtTheDepthLimitLeavesTwoRaw) {
  const auto r = recursive([](double x) { return x < 0.3 ? 1.0 : 2.0; }, 0, 1, Gauss(5), {.max_depth = 12});
  EXPECT_EQ(r.status, Status::depth_limit);
  EXPECT_EQ(r.raw_intervals, 2);
  EXPECT_EQ(r.depth, 12);
  EXPECT_NEAR(r.where, 0.3, 1e-3);
}

TEST(Recursive, TheBudgetIsAHardCap) {
  for (const std::int64_t budget : {0, 9, 10, 29, 30, 1000}) {
    std::int64_t calls = 0;
    const auto f = [&](double x) { return ++calls, std::sin(1e5 * x); };
    const auto r = recursive(f, 0, 1, Gauss(10), {.max_evaluations = budget});
    EXPECT_EQ(r.status, Status::budget_spent);
    EXPECT_EQ(r.evaluations, calls);
    EXPECT_LE(calls, budget);
  }
}

TEST(Recursive, ReportsANaNIntegrand) {
  const auto r = recursive([](double x) { return std::sqrt(x); }, -1, 1, Gauss(10));
  EXPECT_EQ(r.status, Status::non_finite);
  EXPECT_LE(r.evaluations, 30);
}

TEST(Recursive, ReportsBadArguments) {
  EXPECT_EQ(recursive(runge, NAN, 1, Gauss(5)).status, Status::invalid_argument);
  EXPECT_EQ(recursive(runge, 0, INFINITY, Gauss(5)).status, Status::invalid_argument);
  EXPECT_EQ(recursive(runge, 0, 1, Gauss(0)).status, Status::invalid_argument);
  EXPECT_EQ(recursive(runge, 0, 1, Gauss(-3)).status, Status::invalid_argument);
  EXPECT_EQ(recursive(runge, 0, 1, Gauss(5), {.abs_tol = -1}).status, Status::invalid_argument);
  EXPECT_EQ(recursive(runge, 0, 1, Gauss(5), {.rel_tol = NAN}).status, Status::invalid_argument);
  EXPECT_EQ(recursive(runge, 0, 1, Gauss(5), {.max_depth = -1}).status, Status::invalid_argument);
}

TEST(Recursive, NoDepthSettingOverflowsTheStack) {
  const auto r = recursive([](long double x) { return 1 / x; }, 0, 1, quadrec::GaussLegendre<long double>(4),
                           {.max_depth = INT_MAX});
  EXPECT_EQ(r.status, Status::depth_limit);
  EXPECT_EQ(r.depth, 2200);
}

TEST(Recursive, LetsAnExceptionThrough) {
  const auto f = [](double x) { return x > 1e-6 ? 1 / std::sqrt(x) : throw std::domain_error("small"); };
  EXPECT_THROW(recursive(f, 0, 1, Gauss(5)), std::domain_error);
}

TEST(Recursive, AllocatesNothing) {
  const Gauss rule(6);
  const auto before = allocations();
  EXPECT_GT(recursive(runge, -1, 1, rule).depth, 3);
  EXPECT_EQ(allocations(), before);
}

}  // namespace
