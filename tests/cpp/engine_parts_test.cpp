// The engine's mechanisms, one at a time.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <quadrec/detail/engine/engine.hpp>

namespace quadrec::detail {
namespace {

using RealWork = Workspace<double, double>;

struct Bench {
  explicit Bench(double (*f)(double), double tolerance = 1e-12) : batch{f} { work.tolerance = tolerance; }

  RealWork::Piece panel(double near, double far, int grade = 0, int level = 0) {
    add_panel(work, work.end_at(near), work.end_at(far), grade);
    for (int i = 0; i < level; ++i) add_raised(work, RealWork::Piece(work.fresh.back()));
    return work.fresh.back();
  }

  Feature<double, double> locate() {
    return Locator<RealWork>(work, false).between(work.end_at(0.25), work.end_at(0.5));
  }

  PointByPoint<double, double, double (*)(double)> batch;
  Budget budget{100'000};
  RealWork work{Sampler<double, double>(batch, budget)};
};

TEST(NestedRules, ReachTheirDegreesAndReuseEverySample) {
  EXPECT_NEAR(Bench([](double x) { return 32 * std::pow(x, 31); }).panel(0, 1).value, 1, 1e-14);
  EXPECT_NEAR(Bench([](double x) { return 65 * std::pow(x, 64); }).panel(-1, 1, 0, 1).value, 2, 1e-13);
  Bench bench([](double x) { return 131 * std::pow(x, 130); });
  EXPECT_NEAR(bench.panel(-1, 1, 0, 2).value, 2, 1e-13);
  EXPECT_EQ(bench.budget.used, 87 + 2);
}

TEST(Grading, MakesAPowerEasyAtEveryGrade) {
  for (int grade = 1; grade <= top_grade; ++grade) {
    const double near = std::ldexp(1.0, -octaves_of[grade]);
    const auto panel = Bench([](double x) { return std::pow(x, -0.875); }).panel(near, 1, grade);
    EXPECT_NEAR(panel.value, 8 * (1 - std::pow(near, 0.125)), 1e-14) << grade;
  }
}

TEST(Estimate, ChargesAJumpBetweenTheLastNodeAndTheEnd) {
  const auto panel = Bench([](double x) { return x < 0.999 ? 1.0 : 2.0; }).panel(0, 1);
  EXPECT_EQ(panel.defect, Defect::far_gap);
  EXPECT_GE(panel.error, 0.001);
}

TEST(Estimate, IsZeroForZeros) {
  EXPECT_EQ(Bench([](double) { return 0.0; }).panel(0, 1).error, 0);
}

TEST(Slip, IsCorrected) {
  Bench bench([](double x) { return std::exp((x - 1) * 0x1p30); });
  auto panel = bench.panel(1, 1 + 0x1p-30);
  ASSERT_GT(panel.error, 1e-9 * panel.value);
  panel.polished = true;
  assess(bench.work, panel);
  EXPECT_NEAR(panel.value * 0x1p30, std::numbers::e - 1, 1e-14);
}

TEST(Locate, TellsFeaturesApart) {
  const auto kink = Bench([](double x) { return std::exp(std::abs(x - 0.3)); }).locate();
  EXPECT_EQ(kink.sort, Sort::negligible);
  EXPECT_TRUE(kink.smooth_sides && kink.low.x <= 0.3 && 0.3 <= kink.high.x);

  const auto pole = Bench([](double x) { return x > 0.3 ? 1 / std::sqrt(x - 0.3) : 0; }).locate();
  EXPECT_EQ(pole.sort, Sort::point);
  EXPECT_EQ(pole.middle.x, 0.3);

  const auto peak = Bench([](double x) { return 1 / ((x - 0.3) * (x - 0.3) + 1e-12); }).locate();
  EXPECT_EQ(peak.sort, Sort::smooth);
  EXPECT_NEAR(peak.middle.x, 0.3, 1e-6);
}

TEST(Audit, FollowsAWitnessThatThePanelMissed) {
  Bench bench([](double x) { return 1 + std::exp(-1e8 * (x - 0.3) * (x - 0.3)); });
  const auto panel = bench.panel(0, 1);
  bench.work.fresh.truncate(0);
  EXPECT_FALSE(Audit<RealWork>(bench.work, panel, 0).run());
  Layout<RealWork>(bench.work, 1).add_witness(0.3002);
  EXPECT_TRUE(Audit<RealWork>(bench.work, panel, 1).run());
}

TEST(Accelerator, FindsLimitsButNoAntilimits) {
  Accelerator<double, double> shrinking;
  Accelerator<double, double> growing;
  for (int k = 0; k < 5; ++k) {
    const auto limit = shrinking.push(3 + std::ldexp(1.0, -k), 1e-16);
    EXPECT_TRUE(std::isinf(growing.push(3 + std::ldexp(1.0, k), 1e-16).error));
    EXPECT_LE(std::abs(limit.value - 3), limit.error);
    EXPECT_EQ(limit.error < 1e-14, k == 4);
  }
}

}  // namespace
}  // namespace quadrec::detail
