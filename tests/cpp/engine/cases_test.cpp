// A slice of the scoreboard, without its peers.
#include "cases/cases.hpp"

#include <gtest/gtest.h>

#include <map>
#include <quadrec/integrate.hpp>
#include <string>

namespace {

struct Score {
  int runs = 0;
  int right = 0;
  int silent = 0;
  int gross = 0;
  int successes = 0;
  int covered = 0;
  std::int64_t calls = 0;
};

Score score(const std::vector<cases::Case>& all) {
  constexpr std::int64_t budget = 60'000;  // keeps the hopeless cases quick
  Score s;
  for (const cases::Case& c : all) {
    for (const double tol : cases::tolerances) {
      const auto r = quadrec::integrate(c.f, c.a, c.b, {.rel_tol = tol, .max_evaluations = budget});
      const cases::Verdict verdict = judge(c, tol, r.value, r.converged());
      ++s.runs;
      s.right += verdict == cases::Verdict::right ? 1 : 0;
      s.silent += verdict >= cases::Verdict::silent ? 1 : 0;
      s.gross += verdict == cases::Verdict::gross ? 1 : 0;
      s.calls += r.evaluations;
      if (!r.converged()) continue;
      EXPECT_LE(r.error, tol * std::abs(r.value)) << c.family;
      ++s.successes;
      s.covered += std::abs(r.value - c.exact) <= r.error ? 1 : 0;
    }
  }
  return s;
}

void expect_trustworthy(const Score& s, double share_right) {
  EXPECT_GE(s.right, share_right * s.runs);
  EXPECT_LE(s.silent, s.runs / 1000);
  EXPECT_EQ(s.gross, 0);
  EXPECT_GE(s.covered, 0.99 * s.successes);
}

TEST(Cases, Families) {
  const Score s = score(cases::families());
  ASSERT_EQ(s.runs, 2300);
  expect_trustworthy(s, 0.995);
  EXPECT_LE(s.calls, 300 * s.runs);
}

TEST(Cases, Everyday) {
  const Score s = score(cases::everyday());
  expect_trustworthy(s, 0.998);
  EXPECT_EQ(s.silent, 0);
  EXPECT_LE(s.calls, 125 * s.runs);
}

TEST(Cases, FieldReports) { expect_trustworthy(score(cases::field()), 0.95); }
TEST(Cases, Seeded) { expect_trustworthy(score(cases::seeded(6, 2026)), 0.985); }

// At twelve digits many of these are at the floor of their own noise.
TEST(Cases, SeededPractice) { expect_trustworthy(score(cases::seeded_practice(12, 2026)), 0.955); }

// Most of these have too few digits for the two tightest tolerances.
TEST(Cases, Cancelling) {
  const Score s = score(cases::cancelling(10, 2026));
  EXPECT_GE(s.right, 0.6 * s.runs);
  EXPECT_LE(s.silent, s.runs / 200);
}

// Two families hide a narrow feature on a background, which only a resolution is sure to find.
TEST(Cases, Practice) {
  auto all = cases::practice();
  std::erase_if(all, [](const cases::Case& c) {
    return c.family == "line-on-continuum" || c.family == "top-hat-on-slope";
  });
  ASSERT_EQ(all.size(), 432U);
  expect_trustworthy(score(all), 0.98);
}

// Every run is right, but for those named here. They are at the floor of f's own rounding, and must say so.
TEST(Cases, MoreReports) {
  const std::map<std::string, double> first_tolerance_out_of_reach{
      {"aquifer-influx", 1e-3},       {"aquifer-influx-expm1", 1e-6}, {"gev-entropy-heavy", 1e-9},
      {"bessel-j0-halfline", 1e-12},  {"cosine-pm-300", 1e-12},       {"hankel-j1-r1000", 1e-12},
      {"noisy-cosh-plus-sinh", 1e-12}};
  for (const cases::Case& c : cases::reports()) {
    const auto named = first_tolerance_out_of_reach.find(c.family);
    for (const double tol : cases::tolerances) {
      const auto r = quadrec::integrate(c.f, c.a, c.b, {.rel_tol = tol, .max_evaluations = 60'000});
      if (judge(c, tol, r.value, r.converged()) == cases::Verdict::right) continue;
      EXPECT_TRUE(named != first_tolerance_out_of_reach.end() && tol <= named->second)
          << c.family << ' ' << tol;
      EXPECT_EQ(r.status, quadrec::Status::round_off) << c.family << ' ' << tol;
      EXPECT_LE(std::abs(r.value - c.exact), r.error) << c.family << ' ' << tol;
    }
  }
}

TEST(Cases, AskingForMoreNeverGivesMuchLess) {
  constexpr int ample = 30'000;

  int spoilt = 0;  // by asking for digits that f does not have
  for (const cases::Case& c : cases::seeded_practice(4, 77)) {
    bool somewhat_worse = false;

    const auto relative = [&c](double error) { return error / std::abs(static_cast<double>(c.exact)); };
    const auto check = [&](const quadrec::Options<double>& options, double& promised) {
      const auto r = quadrec::integrate(c.f, c.a, c.b, options);
      const double wrong = relative(std::abs(r.value - static_cast<double>(c.exact)));
      // More digits cost a staircase more calls for each step, and the budget may not reach the last one.
      if (c.kind == "table" && r.status == quadrec::Status::budget_spent && options.max_evaluations == ample)
        return;
      if (wrong > 30 * promised + 1e-11) {
        somewhat_worse = true;
        EXPECT_LE(wrong, relative(r.error)) << c.family;
      }
      // A budget may end after a tail has met noise, and before it is extrapolated.
      const bool was_cut_short = std::isinf(r.error) || r.status == quadrec::Status::budget_spent;
      EXPECT_LE(wrong, 30 * promised + (was_cut_short ? 1e-5 : 1e-7))
          << c.family << ' ' << c.parameters[0] << ' ' << options.rel_tol << ' ' << options.max_evaluations;
      EXPECT_NE(r.status, quadrec::Status::divergent) << c.family;
      promised = std::min(promised, std::max(wrong, relative(r.error)));
    };
    for (const bool explore : {true, false}) {
      double promised = cases::inf;
      for (const double tol : {1e-4, 1e-7, 1e-10, 1e-13, 0.0})
        check({.rel_tol = tol, .max_evaluations = ample, .explore = explore}, promised);
      promised = cases::inf;
      for (const int budget : {100, 400, 2000, 10'000})
        check({.rel_tol = 0, .max_evaluations = budget, .explore = explore}, promised);
    }
    spoilt += somewhat_worse ? 1 : 0;
  }
  EXPECT_LE(spoilt, 2);  // of 152; in both, a budget of 400 ends in mid-refinement
}

TEST(Cases, Mirrored) { expect_trustworthy(score(mirrored(cases::families())), 0.995); }

// Away from zero the numbers are sparser, so more singular cases stop short of twelve digits.
TEST(Cases, Shifted) { expect_trustworthy(score(shifted(cases::families(), 4)), 0.97); }

TEST(Cases, ScaledByAboutAGoogol) {
  for (const double x_scale : {0x1p332, 0x1p-332}) {
    for (const double f_scale : {0x1p332, 0x1p-332}) {
      expect_trustworthy(score(scaled(cases::families(), x_scale, f_scale)), 0.99);
    }
  }
}

}  // namespace
