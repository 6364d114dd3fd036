// `integrate_batch` takes the steps of `integrate`, whether or not it samples ahead.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <quadrec/integrate.hpp>
#include <span>

#include "cases/sets.hpp"

namespace {

struct Batched {
  quadrec::Result<double> result;
  std::int64_t batches = 0, points = 0, largest = 0;
  bool kept_to_the_range = true;  ///< and off the break points
};

Batched in_batches(const std::function<double(double)>& f, double a, double b,
                   const quadrec::Options<double>& options) {
  Batched run;
  const auto batch = [&](std::span<const double> x, std::span<double> y) {
    ++run.batches;
    run.points += std::ssize(x);
    run.largest = std::max<std::int64_t>(run.largest, std::ssize(x));
    for (std::size_t i = 0; i < x.size(); ++i) {
      y[i] = f(x[i]);
      if (!(std::min(a, b) < x[i] && x[i] < std::max(a, b)) ||
          std::count(options.break_points.begin(), options.break_points.end(), x[i]) > 0)
        run.kept_to_the_range = false;
    }
  };
  run.result = quadrec::integrate_batch(batch, a, b, options);
  return run;
}

double waves_with_a_pole(double x) { return std::sin(40 * x) / std::sqrt(std::abs(x - 0.3)); }

TEST(Batch, GivesTheSameResultInFewerCalls) {
  const Batched batch = in_batches(waves_with_a_pole, 0, 1, {});
  const auto single = quadrec::integrate(waves_with_a_pole, 0, 1);
  EXPECT_EQ(batch.result.value, single.value);
  EXPECT_EQ(batch.result.error, single.error);
  EXPECT_EQ(batch.result.evaluations, single.evaluations);
  EXPECT_LT(4 * batch.batches, batch.result.evaluations);
}

TEST(Batch, TakesComplexValues) {
  using Complex = std::complex<double>;
  const auto wave = [](std::span<const double> x, std::span<Complex> y) {
    for (std::size_t i = 0; i < x.size(); ++i) y[i] = exp(Complex(-1, 3) * x[i]);
  };
  for (const int size : {0, 256}) {
    EXPECT_LE(abs(quadrec::integrate_batch<Complex>(wave, 0, INFINITY, {.batch_size = size}).value -
                  1.0 / Complex(1, -3)),
              1e-10);
  }
}

TEST(Batch, SamplingAheadChangesNoResult) {
  int count = 0;
  for (const cases::Case& c : cases::seeded(2, cases::usual_seed)) {
    ++count;
    quadrec::Options<double> options{.rel_tol = 1e-8, .explore = count % 3 > 0};
    if (count % 5 == 0) options.break_points = {0.5, 0.75};
    const auto plain = quadrec::integrate(c.f, c.a, c.b, options);
    options.batch_size = count % 2 == 0 ? 16 : 256;
    const Batched ahead = in_batches(c.f, c.a, c.b, options);
    SCOPED_TRACE(c.family);
    EXPECT_EQ(ahead.result.status, plain.status);
    EXPECT_EQ(ahead.result.value, plain.value);
    EXPECT_EQ(ahead.result.error, plain.error);
    EXPECT_EQ(ahead.result.evaluations, ahead.points);
    EXPECT_LE(ahead.largest, options.batch_size + 44);
    EXPECT_TRUE(ahead.kept_to_the_range);
  }
}

TEST(Batch, SamplingAheadSavesMostBatches) {
  const auto batches = [](double (*f)(double), double a, double b) {
    return in_batches(f, a, b, {.batch_size = 256}).batches;
  };
  EXPECT_EQ(batches([](double x) { return 1 / (1 + 25 * x * x); }, 0, 1), 1);
  EXPECT_LE(batches([](double x) { return x * x * x / std::expm1(x); }, 0, INFINITY), 3);
  EXPECT_LE(batches([](double x) { return x < 0.3 ? 1 : std::exp(x); }, 0, 1), 8);
  EXPECT_LE(batches([](double x) { return std::exp(-std::pow(x - 8000, 2) / 2); }, 0, INFINITY), 50);
}

TEST(Batch, SamplingAheadKeepsToTheBudget) {
  for (const int budget : {0, 10, 23, 100, 2000}) {
    const Batched run =
        in_batches(waves_with_a_pole, 0, 1, {.rel_tol = 1e-6, .max_evaluations = budget, .batch_size = 256});
    EXPECT_LE(run.points, budget);
    EXPECT_EQ(run.result.evaluations, run.points);
    EXPECT_EQ(run.result.converged(), budget == 2000) << budget;
  }
}

TEST(Batch, SamplingAheadCanBeStopped) {
  const auto stop = [](std::int64_t calls, double /*value*/, double /*error*/) { return calls < 300; };
  const Batched run = in_batches(waves_with_a_pole, 0, 1, {.progress = stop, .batch_size = 64});
  EXPECT_EQ(run.result.status, quadrec::Status::stopped);
  EXPECT_LT(run.points, 500);
}

TEST(Batch, RefusesANegativeSize) {
  const Batched run = in_batches(waves_with_a_pole, 0, 1, {.batch_size = -1});
  EXPECT_EQ(run.result.status, quadrec::Status::invalid_argument);
  EXPECT_EQ(run.points, 0);
}

}  // namespace
