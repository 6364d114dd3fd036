#include <gtest/gtest.h>

#include <limits>
#include <quadrec/optimal_order.hpp>

#include "experiments.hpp"
#include "printed.hpp"

namespace {

template <class Real>
class Paper : public testing::Test {};
using Reals = testing::Types<double, long double>;
TYPED_TEST_SUITE(Paper, Reals, );

// The paper prints two digits.
void expect_as_printed(double error, double printed) {
  EXPECT_NEAR(std::abs(error), std::abs(printed), 0.06 * std::abs(printed));
}

TYPED_TEST(Paper, TwoPeaks) {
  using Run = paper::Experiments<TypeParam>;
  for (const auto& row : paper::two_peaks_table) {
    const auto ours = Run::peaks(row.tolerance, row.order);
    EXPECT_NEAR(static_cast<double>(ours.calls), row.calls, 0.1 * row.calls);
    EXPECT_LE(ours.error, row.tolerance);
    EXPECT_EQ(Run::peaks_quanc8(row.tolerance).calls, row.quanc8_calls);
  }
}

TYPED_TEST(Paper, PeakWidthsDownTo1e19) {
  const double allowed = std::numeric_limits<TypeParam>::digits > 53 ? 5e-13 : 1e-9;
  for (int exponent = 9; exponent <= 19; ++exponent) {
    const auto ours = paper::Experiments<TypeParam>::narrow_peaks(std::pow(10.0, -exponent));
    EXPECT_EQ(ours.raw, 0);
    EXPECT_LE(ours.error, allowed) << exponent;
  }
}

TYPED_TEST(Paper, ZeroIntegral) {
  using Run = paper::Experiments<TypeParam>;
  for (const auto& row : paper::zero_integral_table) {
    const auto ours = Run::zero(row.tolerance, row.order);
    EXPECT_EQ(ours.calls, row.calls);
    EXPECT_LE(std::abs(ours.error), row.tolerance);
    if (std::abs(row.error) > 1e-16) expect_as_printed(ours.error, row.error);
    EXPECT_EQ(Run::zero_quanc8(row.tolerance).calls, row.quanc8_calls);
  }
}

TYPED_TEST(Paper, PowersCutOffAt1e10) {
  using Run = paper::Experiments<TypeParam>;
  for (const auto& row : paper::cut_power_table) {
    const auto ours = Run::cut_power(row.n);
    EXPECT_EQ(ours.calls, row.calls);
    EXPECT_EQ(ours.raw, 0);
    EXPECT_LE(ours.error, 1e-14);
    if (row.n > 1) expect_as_printed(Run::cut_power_quanc8(row.n).error, row.quanc8_error);
    if (row.n <= 3) {
      EXPECT_EQ(paper::Experiments<double>::cut_power_quanc8(row.n).calls, row.quanc8_calls);
    }
  }
}

TYPED_TEST(Paper, PowersFromZero) {
  for (const auto& row : paper::power_table) {
    const auto ours = paper::Experiments<TypeParam>::full_power(row.n);
    EXPECT_EQ(ours.calls, row.calls);
    EXPECT_EQ(ours.depth, row.depth);
    EXPECT_EQ(ours.raw, 0);
    if (row.n > 1) expect_as_printed(ours.error, row.error);
  }
}

TEST(PaperSines, MatchInCallsAndDepth) {
  for (const auto& row : paper::sine_table) {
    const auto ours = paper::Experiments<double>::sine(row.m);
    EXPECT_EQ(ours.calls, row.calls);
    EXPECT_LE(std::abs(ours.error), 1e-12);
    // One printed depth cannot be right: even a full tree of that depth makes too few calls.
    const long full_tree = 24 + 48 * ((1L << row.depth) - 1);
    EXPECT_EQ(ours.depth, row.calls <= full_tree ? row.depth : row.depth + 1);
  }
}

TEST(OptimalOrder, LiesWhereThePaperPutsIt) {
  const auto peaks = paper::two_peaks(1e-9, 4e-9);
  const auto scan = quadrec::optimal_order(peaks.f, 0, 1, {.rel_tol = 1e-10});
  ASSERT_EQ(scan.trials.size(), 39U);
  ASSERT_GE(scan.best_order, 7);
  ASSERT_LE(scan.best_order, 17);
  const auto& best = scan.trials[scan.best_order - 2].result;
  EXPECT_LE(peaks.error_of(best.value), 1e-10);
  for (const auto& trial : scan.trials) EXPECT_GE(trial.result.evaluations, best.evaluations);
}

TEST(OptimalOrder, PassesOverAnOrderThatMissesAPeak) {
  const auto f = [](double x) { return 1 + std::exp(-1e4 * (x - 0.3) * (x - 0.3)); };
  const auto scan = quadrec::optimal_order(f, 0, 1, {.rel_tol = 1e-8});
  const double exact = 1 + std::sqrt(std::numbers::pi) / 100;
  ASSERT_TRUE(scan.trials[0].result.converged());
  ASSERT_GT(std::abs(scan.trials[0].result.value - exact), 1e-3);
  EXPECT_NEAR(scan.trials[scan.best_order - 2].result.value, exact, 1e-7);
}

TEST(OptimalOrder, IsZeroWhenNothingConverges) {
  EXPECT_EQ(quadrec::optimal_order([](double x) { return 1 / x; }, 0, 1, {.max_depth = 10}).best_order, 0);
}

}  // namespace
