#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <quadrec/samples.hpp>
#include <random>

namespace samples {
namespace {

using quadrec::cumulative_samples, quadrec::integrate_samples, quadrec::Status;
using Vector = std::vector<double>;

class Samples : public testing::Test {
 protected:
  double noise() { return static_cast<double>(engine_()) / 0x1p32 - 0.5; }

  template <class Function>
  void fill(std::size_t rows, double unevenness, Function f) {
    x.assign(rows, 0);
    for (std::size_t i = 1; i < rows; ++i)
      x[i] = (static_cast<double>(i) + (i + 1 < rows ? unevenness * noise() : 0)) /
             static_cast<double>(rows - 1);
    y = x;
    std::transform(x.begin(), x.end(), y.begin(), f);
  }

  Vector x, y;

 private:
  std::mt19937 engine_{3};
};

TEST_F(Samples, SmoothRowsAreOfFourthOrder) {
  for (const double unevenness : {0.0, 0.9}) {
    for (const std::size_t rows : {30U, 300U, 3000U}) {
      fill(rows, unevenness, [](double t) { return std::sin(9 * t); });
      const auto r = integrate_samples(x, y);
      EXPECT_NEAR(r.value, (1 - std::cos(9.0)) / 9, r.error);
      EXPECT_LT(r.error, 3000 * std::pow(rows, -4)) << rows;
    }
  }
}

TEST_F(Samples, TheErrorCoversStepsAndRoots) {
  for (const std::size_t rows : {2U, 3U, 4U, 9U, 500U}) {
    fill(rows, 0.9, [](double t) { return std::sqrt(t); });
    EXPECT_NEAR(integrate_samples(x, y).value, 2.0 / 3, integrate_samples(x, y).error) << rows;
    fill(rows, 0.9, [](double t) { return t > 0.31 ? 1 : 0; });
    EXPECT_NEAR(integrate_samples(x, y).value, 0.69, integrate_samples(x, y).error) << rows;
  }
}

TEST_F(Samples, NoisyRowsDoNotOvershoot) {
  fill(10'000, 0.9999, [this](double) { return std::max(noise(), 0.0); });
  const auto sums = cumulative_samples(x, y);
  for (std::size_t i = 1; i < x.size(); ++i) {
    const double mean = (sums[i].value - sums[i - 1].value) / (x[i] - x[i - 1]);
    EXPECT_GE(mean, 0) << i;
    EXPECT_LE(mean, 0.51) << i;
  }
  EXPECT_NEAR(sums.back().value, 0.125, std::min(sums.back().error, 0.01));
}

TEST_F(Samples, DescendingRowsNegate) {
  fill(40, 0.5, [](double t) { return std::exp(t); });
  const double upwards = integrate_samples(x, y).value;
  std::reverse(x.begin(), x.end());
  std::reverse(y.begin(), y.end());
  EXPECT_NEAR(integrate_samples(x, y).value, -upwards, 1e-15);
  EXPECT_NEAR(cumulative_samples(x, y)[20].value, y[20] - y[0], 1e-7);
}

TEST_F(Samples, FaultyRowsAreNamed) {
  const auto expect_fault = [](const Vector& at, const Vector& values, Status status, std::size_t index) {
    EXPECT_EQ(integrate_samples(at, values).status, status);
    EXPECT_EQ(integrate_samples(at, values).index, index);
    EXPECT_EQ(cumulative_samples(at, values)[0].status, status);
  };
  expect_fault({0, 1, 2}, {0, 1}, Status::length_mismatch, 2);
  expect_fault({0, 1, 1}, {0, 1, 2}, Status::repeated_abscissa, 2);
  expect_fault({0, 2, 3, 1}, {0, 1, 2, 3}, Status::unordered_abscissae, 3);
  expect_fault({0, 1, 2}, {0, NAN, 2}, Status::non_finite_data, 1);
  expect_fault({}, {}, Status::invalid_argument, 0);
}

}  // namespace
}  // namespace samples
