#include <gtest/gtest.h>

#include <cmath>

#include "cpp/bench.hpp"

namespace quadrec::detail {
namespace {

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

}  // namespace
}  // namespace quadrec::detail
