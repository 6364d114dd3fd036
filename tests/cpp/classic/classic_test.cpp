// QUADPACK's own algorithms. The counts are the calls that GSL 2.7's routines take for the same arguments.
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <quadrec/detail/classic/routines.hpp>
#include <quadrec/detail/classic/second_opinion.hpp>

namespace classic_test {
namespace {

using namespace quadrec::detail;
using quadrec::Status, quadrec::Result;
constexpr double half_turn = std::numbers::pi, endless = HUGE_VAL;

struct Routine {
  explicit Routine(std::function<double(double)> f, double rel_tol = 1e-9, double abs_tol = 0)
      : batch{std::move(f)},
        request{{.abs_tol = abs_tol, .rel_tol = rel_tol, .ledger = &ledger}, budget, {}} {}

  const ClassicRoutines<double>* operator->() const { return &routines; }

  PointByPoint<double, double, std::function<double(double)>> batch;
  Budget budget{100'000};
  Ledger<double> ledger;
  Request<double> request;
  ClassicRoutines<double> routines{{batch, budget}, request};
};

void expect_right(const Result<double>& result, double exact, std::int64_t calls) {
  EXPECT_TRUE(result.converged()) << result.message();
  EXPECT_NEAR(result.value, exact, result.error + 1e-15 * std::abs(exact));
  EXPECT_LT(result.error, 2e-9 * std::max(std::abs(exact), 1.0));
  EXPECT_EQ(result.evaluations, calls);
}

double root_and_log(double x) { return std::log(x) / std::sqrt(x); }
double falling(double x) { return std::exp(-x); }

TEST(Classic, PlainRoutinesTakeTheOriginalsCalls) {
  const auto wavy = [](double x) { return 2 / (2 + std::sin(10 * half_turn * x)); };
  expect_right(Routine(wavy)->plain(0, 1, 15, false), 2 / std::numbers::sqrt3, 645);
  expect_right(Routine(wavy)->plain(1, 0, 61, false), -2 / std::numbers::sqrt3, 427);
  expect_right(Routine(root_and_log)->plain(0, 1, 21, true), -4, 315);
  expect_right(Routine([](double x) { return falling(x) / std::sqrt(x); })->plain(0, endless, 15, true),
               std::sqrt(half_turn), 375);
  expect_right(Routine([](double x) { return falling(-x); })->plain(0, -endless, 15, true), -1, 135);
  Routine cusp([](double x) { return 1 / std::sqrt(std::abs(x - 1)); });
  const std::array points{1.0};
  cusp.request.break_points = points;
  expect_right(cusp->plain(0, 5, 21, true), 6, 462);
}

TEST(Classic, WeightedRoutinesTakeTheOriginalsCalls) {
  expect_right(Routine(falling)->waves(0, 2, {50, false}),
               (1 + falling(2) * (50 * std::sin(100) - std::cos(100))) / 2501, 25);
  expect_right(Routine(falling)->waves(0, 2, {-9, true}),
               -(9 - falling(2) * (std::sin(18) + 9 * std::cos(18))) / 82, 25);
  expect_right(Routine([](double x) { return x * x; })->principal_value(0, 3, 1), 7.5 + std::numbers::ln2,
               25);
  const auto line = [](double x) { return x; };
  expect_right(Routine(line)->end_powers(0, 1, {-0.5, 0, true, false}), -4.0 / 9, 40);
  expect_right(Routine(line)->end_powers(0, 1, {0, -0.5, false, true}), -32.0 / 9, 40);
}

TEST(Classic, SumsTheCyclesOfAFourierIntegral) {
  const auto result =
      Routine([](double x) { return 1 / (1 + x * x); }, 0, 1e-9)->waves(0, endless, {2, false});
  EXPECT_TRUE(result.converged());
  EXPECT_NEAR(result.value, half_turn / 2 * falling(2), 1e-9);
}

TEST(Classic, FailsWhereTheOriginalDoes) {
  EXPECT_EQ(Routine([](double x) { return std::pow(x, -1.5); })->plain(0, 1, 21, true).status,
            Status::divergent);
  EXPECT_EQ(Routine([](double x) { return std::sin(x); })->plain(-1, 1, 21, true).status, Status::round_off);
  const auto lost = Routine([](double x) { return std::sqrt(x - 0.5); })->plain(0, 1, 21, true);
  EXPECT_EQ(lost.status, Status::non_finite);
  EXPECT_TRUE(std::isnan(lost.value));
  Routine cramped(root_and_log);
  cramped.budget.limit = 105;
  EXPECT_EQ(cramped->plain(0, 1, 21, true).status, Status::budget_spent);
  EXPECT_EQ(cramped.ledger.entries.size(), 3U);
}

TEST(Classic, ItsSubintervalsAddUpToTheExtrapolatedValue) {
  Routine run(root_and_log);
  const double value = run->plain(0, 1, 21, true).value;
  double sum = 0, width = 0;
  for (const auto& entry : run.ledger.entries) sum += entry.value, width += entry.high - entry.low;
  EXPECT_NEAR(sum, value, 1e-14);
  EXPECT_EQ(width, 1);
}

Result<double> reconciled(const Result<double>& ours, const Result<double>& theirs) {
  const Routine run(falling);
  return second_opinion(run.request, ours, 1000, false,
                        [&](const Request<double>& /*again*/) { return theirs; });
}

TEST(SecondOpinion, SucceedsOnlyWithinTheEnginesError) {
  const Result<double> noisy{1, 1e-6, 0, Status::round_off};
  const auto agreed = reconciled(noisy, {1 + 5e-7, 1e-10});
  EXPECT_TRUE(agreed.converged());
  EXPECT_EQ(agreed.value, 1 + 5e-7);
  EXPECT_NEAR(agreed.error, 1.5e-6, 1e-12);
  for (const Result<double>& theirs :
       {Result<double>{1.001, 1e-10}, Result<double>{1 + 5e-7, 1e-8, 0, Status::round_off}}) {
    EXPECT_EQ(reconciled(noisy, theirs).status, Status::round_off);
    EXPECT_EQ(reconciled(noisy, theirs).value, 1);
  }
}

TEST(SecondOpinion, IsNotAskedInVain) {
  const Room room{.calls = 2000, .first_calls = 21, .points = 21, .is_shared = true, .is_weighted = false};
  Routine run(falling);
  run.budget.used = 500;
  EXPECT_EQ(calls_for_second_opinion<double>(run.request, {1, 1e-6, 0, Status::round_off}, room), 1500);
  EXPECT_EQ(calls_for_second_opinion<double>(run.request, {1, endless, 0, Status::divergent}, room), 0);
  run.request.rel_tol = 1e-18;
  EXPECT_EQ(calls_for_second_opinion<double>(run.request, {1, 1e-15, 0, Status::round_off}, room), 0);
}

}  // namespace
}  // namespace classic_test
