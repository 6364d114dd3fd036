#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <quadrec/integrate.hpp>
#include <quadrec/sweep.hpp>
#include <stdexcept>

#include "cpp/expect_integral.hpp"

namespace {

quadrec::Result<double> power(std::size_t i) {
  return quadrec::integrate([i](double x) { return std::pow(x, static_cast<double>(i) / 16); }, 0, 1);
}

TEST(Sweep, GivesTheSerialResultsOnAnyNumberOfThreads) {
  for ([[maybe_unused]] const int threads : {1, 2, 5}) {
#ifdef _OPENMP
    omp_set_num_threads(threads);
#endif
    const auto results = quadrec::sweep(300, power);
    ASSERT_EQ(results.size(), 300U);
    for (std::size_t i = 0; i < results.size(); ++i) {
      EXPECT_EQ(results[i].value, power(i).value);
      EXPECT_INTEGRAL(results[i], 16.0L / (i + 16));
    }
  }
}

TEST(Sweep, ReportsEveryTaskInOrder) {
  std::size_t reported = 0;
  quadrec::sweep(100, power,
                 [&](std::size_t done, std::size_t total) { return done == ++reported && total == 100; });
  EXPECT_EQ(reported, 100U);
}

TEST(Sweep, KeepsFinishedResultsWhenCancelled) {
  const auto results = quadrec::sweep(5000, power, [](std::size_t done, std::size_t) { return done < 10; });
  const auto finished =
      std::count_if(results.begin(), results.end(), [](const auto& r) { return r.converged(); });
  EXPECT_GE(finished, 10);
  EXPECT_LT(finished, 1000);
  for (std::size_t i = 0; i < results.size(); ++i) {
    EXPECT_TRUE(results[i].converged() ? results[i].value == power(i).value
                                       : results[i].status == quadrec::Status::stopped);
  }
}

TEST(Sweep, ThrowsATasksExceptionAgain) {
  EXPECT_THROW(
      quadrec::sweep(50, [](std::size_t i) { return i == 31 ? throw std::range_error("31") : power(i); }),
      std::range_error);
}

}  // namespace
