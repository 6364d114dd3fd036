// What can be seen of a run, and that seeing it changes nothing.
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "cases/sets.hpp"
#include "cases/traced.hpp"
#include "cpp/expect_integral.hpp"

namespace {

using quadrec::detail::Remedy;

TEST(Trace, EveryRemedyFiresOnSomeCase) {
  std::array<int, quadrec::detail::remedy_names.size()> fired{};
  for (const cases::Set& set : cases::all_sets()) {
    for (const cases::Case& c : set.cases) {
      for (const auto& step : cases::traced(c.f, c.a, c.b, {.max_evaluations = 10'000}).steps)
        ++fired[static_cast<std::size_t>(step.remedy)];
    }
  }
  for (std::size_t i = 0; i < fired.size(); ++i) EXPECT_GT(fired[i], 0) << quadrec::detail::remedy_names[i];
}

TEST(Trace, AccountsForTheCallsAndTheErrorOfAJump) {
  const auto [result, steps] = cases::traced([](double x) { return x < 0.3 ? 1 : 2; }, 0, 1);
  EXPECT_INTEGRAL(result, 1.7);
  ASSERT_GE(steps.size(), 2U);
  EXPECT_EQ(steps[0].remedy, Remedy::lay_out);
  EXPECT_EQ(steps[0].calls, 23);
  EXPECT_EQ(steps[1].remedy, Remedy::locate);
  EXPECT_EQ(steps[1].low, 0);
  EXPECT_EQ(steps[1].high, 1);
  EXPECT_EQ(steps[1].error_before, steps[0].error_after);
  EXPECT_LT(steps[1].error_after, 1.7e-10);
  std::int64_t calls = 0;
  for (const auto& step : steps) calls += step.calls;
  EXPECT_EQ(calls, result.evaluations);
}

// A traced run takes no short cut, so this also shows that the short cut for one panel skips nothing.
TEST(Watching, NeverChangesARun) {
  std::vector<quadrec::Panel<double>> panels;
  for (const cases::Set& set : cases::all_sets()) {
    for (std::size_t i = 0; i < set.cases.size(); i += 7) {
      const cases::Case& c = set.cases[i];
      quadrec::Options<double> options{.abs_tol = i % 5 == 0 ? 1e3 : 0,
                                       .rel_tol = cases::tolerances[i % 4],
                                       .max_evaluations = 5000,
                                       .explore = i % 3 != 0};
      const auto plain = quadrec::integrate(c.f, c.a, c.b, options);
      const auto traced = cases::traced(c.f, c.a, c.b, options).result;
      options.panels = &panels;
      options.progress = [](std::int64_t, double, double) { return true; };
      for (const auto& watched : {traced, quadrec::integrate(c.f, c.a, c.b, options)}) {
        EXPECT_EQ(watched.value, plain.value) << set.name << ' ' << i;
        EXPECT_EQ(watched.error, plain.error) << set.name << ' ' << i;
        EXPECT_EQ(watched.evaluations, plain.evaluations) << set.name << ' ' << i;
        EXPECT_EQ(watched.status, plain.status) << set.name << ' ' << i;
      }
    }
  }
}

// Only the guard touches the spike, and the one panel meets the tolerance without it.
TEST(Watching, IsNotNeededForOnePanelToBeAudited) {
  for (const double width : {1.5e-5, 1.7e-5, 2e-5}) {
    for (const double side : {1.0, -1.0}) {
      const auto f = [=](double x) {
        return std::pow(x, 20) + std::exp(-std::pow((side * x - 1e-4) / width, 2)) / width;
      };
      const double exact = 1 / 21.0 + std::sqrt(M_PI) * std::erfc(-1e-4 / width) / 2;
      EXPECT_INTEGRAL(quadrec::integrate(f, 0, side, {.rel_tol = 1e-6}), side * exact, 1e-6) << width;
    }
  }
}

}  // namespace
