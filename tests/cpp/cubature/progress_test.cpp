#include <gtest/gtest.h>

#include <cmath>
#include <quadrec/integrate.hpp>
#include <quadrec/multidimensional.hpp>
#include <quadrec/vector.hpp>

namespace progress {
namespace {

using quadrec::Status;

struct Listener {
  std::int64_t patience = INT64_MAX, calls = 0;
  double value = 0, error = 0;

  quadrec::Monitor<> monitor() {
    return [this](std::int64_t now, double so_far, double doubt) {
      EXPECT_GE(now, calls);
      calls = now, value = so_far, error = doubt;
      return now < patience;
    };
  }
};

double hard(double x) { return 2 + std::sin(3000 * x); }

TEST(Progress, FollowsARunWithoutChangingIt) {
  Listener listener;
  const auto r = quadrec::integrate(hard, 1, 0, {.progress = listener.monitor()});
  EXPECT_TRUE(r.converged());
  EXPECT_EQ(r.value, quadrec::integrate(hard, 1, 0).value);
  EXPECT_GT(listener.calls, r.evaluations - 100);
  EXPECT_NEAR(listener.value, (std::cos(3000.0) - 1) / 3000 - 2, listener.error);
}

TEST(Progress, CanStopARun) {
  const auto expect_stop = [](std::int64_t patience, auto run) {
    Listener listener{patience};
    const auto r = run(listener.monitor());
    EXPECT_EQ(r.status, Status::stopped) << patience;
    EXPECT_EQ(r.evaluations, listener.calls);
    EXPECT_LE(r.evaluations, 3 * patience);
  };
  using Monitor = const quadrec::Monitor<>&;
  expect_stop(1000, [](Monitor m) { return quadrec::integrate(hard, 0, 1, {.progress = m}); });
  expect_stop(1001, [](Monitor m) {
    return quadrec::integrate_vector([](double x, std::span<double> y) { y[0] = y[1] = hard(x); }, 2, 0, 1,
                                     {.progress = m});
  });
  const auto kink = [](std::span<const double> x) {
    return std::abs(x.front() + x[1] - x.back() - 0.2) + std::abs(x[0] - x[1]);
  };
  for (const std::size_t d : {3U, 6U}) {
    expect_stop(200'000, [&](Monitor m) {
      return quadrec::integrate_box(kink, std::vector(d, 0.0), std::vector(d, 1.0), {.progress = m});
    });
  }
}

}  // namespace
}  // namespace progress
