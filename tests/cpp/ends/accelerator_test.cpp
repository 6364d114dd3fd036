#include <gtest/gtest.h>

#include <cmath>
#include <quadrec/detail/ends/accelerator.hpp>

namespace quadrec::detail {
namespace {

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

TEST(Accelerator, NeedsFewerTermsIfTheRatiosAreKnown) {
  Accelerator<double, double> told(0.5);
  Accelerator<double, double> untold;
  for (int k = 0; k < 6; ++k) {
    const double term = 3 + std::ldexp(1.0, -k) + std::ldexp(2.0, -2 * k) + std::ldexp(5.0, -3 * k);
    const auto limit = told.push(term, 1e-15);
    EXPECT_LE(std::abs(limit.value - 3), limit.error);
    EXPECT_EQ(limit.error < 1e-13, k == 5);
    EXPECT_GT(untold.push(term, 1e-15).error, 1e-6);
  }
}

}  // namespace
}  // namespace quadrec::detail
