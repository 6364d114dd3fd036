// The options `progress` and `panels`, under weights and poles.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <quadrec/kramers_kronig.hpp>
#include <quadrec/vector.hpp>
#include <quadrec/weighted.hpp>
#include <vector>

namespace watching {
namespace {

using quadrec::integrate_weighted;
using Function = std::function<double(double)>;
using Options = quadrec::Options<double>;
using Result = quadrec::Result<double>;

struct Call {
  const char* name;
  std::function<Result(const Function&, const Options&)> run;
  double low, high;
  bool has_one_mesh = true;
};

const std::vector<Call> calls{
    {"cosine", [](auto& f, auto& o) { return integrate_weighted(f, quadrec::Cosine{3}, 9, 0, o); }, 0, 9},
    {"bessel",
     [](auto& f, auto& o) {
       return integrate_weighted(f, quadrec::BesselJ{1, -3}, 0, 9, o);
     },
     0, 9},
    {"powers", [](auto& f, auto& o) { return integrate_weighted(f, quadrec::EndPowers{-0.5}, 9, 0, o); }, 0,
     9},
    {"pole", [](auto& f, auto& o) { return quadrec::principal_value(f, 0, 9, 4, o); }, 0, 9},
    {"hilbert", [](auto& f, auto& o) { return quadrec::hilbert(f, -2, o); }, -HUGE_VAL, HUGE_VAL},
    {"n from k", [](auto& f, auto& o) { return quadrec::n_from_k(f, 2, 1.5, o); }, 0, HUGE_VAL},
    {"vector",
     [](auto& f, auto& o) {
       const auto both = [&f](double x, std::span<double> y) { y[0] = 1, y[1] = f(x); };
       const auto r = quadrec::integrate_weighted_vector(both, 2, quadrec::Sine{3}, 0, 9, o);
       return Result{std::hypot(r.value[0], r.value[1]), r.error, r.evaluations, r.status};
     },
     0, 9, false}};

const Function rippled = [](double x) { return std::exp(-x * x / 4) * (2 + std::sin(200 * x)); };

TEST(Watching, ReportsOftenAndChangesNothing) {
  for (const Call& call : calls) {
    SCOPED_TRACE(call.name);
    const Result unwatched = call.run(rippled, {});
    std::int64_t last_calls = 0, longest_silence = 0;
    double last_value = 0, last_error = 0;
    const auto listen = [&](std::int64_t so_far, double value, double error) {
      longest_silence = std::max(longest_silence, so_far - std::exchange(last_calls, so_far));
      last_value = value, last_error = error;
      return true;
    };
    std::vector<quadrec::Panel<double>> panels;
    const Result watched = call.run(rippled, {.panels = &panels, .progress = listen});
    EXPECT_TRUE(watched.converged());
    EXPECT_EQ(watched.value, unwatched.value);
    EXPECT_EQ(watched.error, unwatched.error);
    EXPECT_EQ(watched.evaluations, unwatched.evaluations);
    EXPECT_LE(std::max(longest_silence, watched.evaluations - last_calls), 200);
    EXPECT_NEAR(last_value, watched.value, last_error + watched.error);
    EXPECT_LT(last_error, std::abs(watched.value) / 2);

    ASSERT_EQ(panels.empty(), !call.has_one_mesh);
    double reached = call.low;
    for (const auto& panel : panels) EXPECT_EQ(panel.left, std::exchange(reached, panel.right));
    EXPECT_EQ(reached, call.has_one_mesh ? call.high : call.low);
  }
}

TEST(Watching, StopsAtOnce) {
  for (const Call& call : calls) {
    const auto until = [](std::int64_t so_far, double /*value*/, double /*error*/) { return so_far < 300; };
    const Result r = call.run(rippled, {.progress = until});
    EXPECT_EQ(r.status, quadrec::Status::stopped) << call.name;
    EXPECT_LE(r.evaluations, 500) << call.name;
  }
}

TEST(Watching, ManyHilbertTransformsHaveNoOneMesh) {
  std::vector<quadrec::Panel<double>> panels(1);
  EXPECT_TRUE(quadrec::hilbert(rippled, std::vector{1.0, 2.0}, {.panels = &panels})[1].converged());
  EXPECT_TRUE(panels.empty());
}

}  // namespace
}  // namespace watching
