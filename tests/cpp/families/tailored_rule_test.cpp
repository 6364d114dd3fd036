#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <quadrec/integrate.hpp>
#include <quadrec/rules.hpp>
#include <random>
#include <stdexcept>
#include <thread>

namespace tailored_rule_test {
namespace {

using quadrec::Status;
using P = std::span<const double>;
using Point = std::vector<double>;
using Function = std::function<double(double, P)>;
using Options = quadrec::Options<double>;
using std::exp, std::pow, std::sqrt;

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr double pi = std::numbers::pi;

struct Family {
  const char* name;
  Function f;
  double a, b;
  Point lower, upper;
  std::function<double(P)> exact;
  double rel_tol = 1e-8;
  std::size_t most_nodes = 200;

  [[nodiscard]] quadrec::TailoredRule rule(Options options = {}) const {
    options.rel_tol = rel_tol;
    return quadrec::tailored_rule(f, a, b, lower, upper, options);
  }

  // Every other point crowds towards the faces, and `reach` above one goes beyond the upper corner.
  [[nodiscard]] std::vector<Point> points(int count, double reach = 1) const {
    std::mt19937_64 random(count);
    std::vector<Point> all(count);
    for (int i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < lower.size(); ++k) {
        const double u = std::ldexp(static_cast<double>(random() >> 11U), -53);
        all[i].push_back(
            std::lerp(lower[k], upper[k], reach * (i % 2 == 0 ? u : pow(std::sin(pi * u / 2), 2))));
      }
    }
    return all;
  }
};

double bell_mass(double from, double to) { return sqrt(pi) / 2 * (std::erf(to) - std::erf(from)); }

const Family decay{"decay", [](double x, P p) { return exp(-p[0] * x); },  0,     1, {0.5},
                   {20},    [](P p) { return -std::expm1(-p[0]) / p[0]; }, 1e-10, 21};

const Family moving_kink{"moving kink", [](double x, P p) { return std::abs(x - p[0]); }, 0, 1, {0.1},
                         {0.9},         [](P p) { return p[0] * p[0] - p[0] + 0.5; }};

std::vector<Family> served_families() {
  Family loose_kink = moving_kink;
  loose_kink.rel_tol = 1e-2;
  return {
      decay,
      loose_kink,
      {"moving peak",
       [](double x, P p) { return exp(-pow((x - p[0]) / p[1], 2)); },
       0,
       1,
       {0.3, 0.1},
       {0.7, 0.3},
       [](P p) { return p[1] * bell_mass(-p[0] / p[1], (1 - p[0]) / p[1]); },
       1e-8,
       50},
      {"two powers",
       [](double x, P p) { return pow(x, p[0] - 1) * pow(1 - x, p[1] - 1); },
       0,
       1,
       {0.2, 0.3},
       {3, 3},
       [](P p) { return std::tgamma(p[0]) * std::tgamma(p[1]) / std::tgamma(p[0] + p[1]); },
       1e-7,
       60},
      {"power on a half line",
       [](double x, P p) { return pow(x, p[0] - 1) * exp(-p[1] * x); },
       0,
       inf,
       {0.2, 0.5},
       {6, 3},
       [](P p) { return std::tgamma(p[0]) * pow(p[1], -p[0]); },
       1e-9,
       60},
      {"algebraic tail, reversed",
       [](double x, P p) { return pow(p[1] - x, -p[0]); },
       0,
       -inf,
       {1.2, 0.5},
       {4, 2},
       [](P p) { return -pow(p[1], 1 - p[0]) / (p[0] - 1); },
       1e-8,
       40},
      {"whole line",
       [](double x, P p) { return exp(p[0] * x - p[1] * x * x); },
       -inf,
       inf,
       {-1, 0.5},
       {1, 2},
       [](P p) { return sqrt(pi / p[1]) * exp(p[0] * p[0] / (4 * p[1])); },
       1e-9,
       50},
      {"cancelling",
       [](double x, P p) { return std::cos(p[0] * x + p[1]); },
       0,
       1,
       {1, 0},
       {20, 3},
       [](P p) { return (std::sin(p[0] + p[1]) - std::sin(p[1])) / p[0]; },
       1e-8,
       35},
      {"cancelling down to rounding",
       [](double x, P p) { return exp(-p[0] * x) * std::log(x) * p[1]; },
       0,
       inf,
       {0.1, 1},
       {3, 2},
       [](P p) { return -p[1] * (std::numbers::egamma + std::log(p[0])) / p[0]; },
       1e-10,
       60},
      {"vanishing on a face",
       [](double x, P p) { return p[0] * exp(p[1] * x); },
       0,
       1,
       {0, 1},
       {1, 4},
       [](P p) { return p[0] * std::expm1(p[1]) / p[1]; },
       1e-9,
       21},
      {"a scale over six decades",
       [](double x, P p) { return 1 / (x + p[0]); },
       0,
       1,
       {1e-6},
       {1},
       [](P p) { return std::log1p(1 / p[0]); },
       1e-8,
       50},
      {"hard only at the upper face",
       [](double x, P p) { return 1 / (1 - p[0] * x); },
       0,
       1,
       {0.1},
       {0.9999},
       [](P p) { return -std::log1p(-p[0]) / p[0]; },
       1e-10,
       50},
      {"fixed jump",
       [](double x, P p) { return x < 0.3 ? exp(p[0] * x) : 0; },
       0,
       1,
       {1},
       {5},
       [](P p) { return std::expm1(0.3 * p[0]) / p[0]; },
       1e-10,
       15},
      {"eight parameters",
       [](double x, P p) {
         return p[0] * exp(-pow((x - p[1]) / p[2], 2)) + p[3] * exp(-pow((x - p[4]) / p[5], 2)) +
                p[6] / (p[7] * p[7] + x * x);
       },
       -inf,
       inf,
       {0.5, -1, 0.7, 0.5, 0, 0.7, 0, 1},
       {2, 0, 1, 2, 1, 1, 1, 2},
       [](P p) { return sqrt(pi) * (p[0] * p[2] + p[3] * p[5]) + pi * p[6] / p[7]; },
       1e-7,
       60},
  };
}

TEST(TailoredRule, ServesEveryMemberBareAndWithItsEstimate) {
  for (const Family& family : served_families()) {
    SCOPED_TRACE(family.name);
    const auto rule = family.rule();
    ASSERT_TRUE(rule.converged()) << rule.message();
    EXPECT_LE(rule.size(), family.most_nodes);
    EXPECT_LT(rule.result().evaluations, 400'000);
    EXPECT_TRUE(std::is_sorted(rule.nodes().begin(), rule.nodes().end()));
    int by_the_engine = 0;
    for (const Point& p : family.points(200)) {
      const double exact = family.exact(p), allowed = family.rel_tol * std::abs(exact);
      const std::function<double(double)> member = [&](double x) { return family.f(x, p); };
      ASSERT_NEAR(rule.apply(member), exact, allowed) << p[0];
      const auto result = rule(family.f, p);
      ASSERT_TRUE(result.converged());
      ASSERT_LE(result.error, 1.001 * allowed);
      ASSERT_NEAR(result.value, exact, result.error + 1e-14 * std::abs(exact)) << p[0];
      by_the_engine += result.evaluations > std::ssize(rule.nodes()) ? 1 : 0;
    }
    EXPECT_LE(by_the_engine, 10);
  }
}

// The peak moves by a dozen widths, so the rule is large, and its errors are uneven over the box.
TEST(TailoredRule, LeavesNoHoleInABoxOfNarrowPeaks) {
  const Family peaks{"",
                     [](double x, P p) { return p[1] / (pow(x - p[0], 2) + p[1] * p[1]); },
                     0,
                     1,
                     {0.1, 0.06},
                     {0.9, 0.5},
                     [](P p) { return std::atan(p[0] / p[1]) + std::atan((1 - p[0]) / p[1]); },
                     1e-6};
  const auto rule = peaks.rule();
  ASSERT_TRUE(rule.converged());
  for (const Point& p : peaks.points(5000))
    ASSERT_NEAR(rule.apply([&](double x) { return peaks.f(x, p); }) / peaks.exact(p), 1, 1e-6 / 2);
}

// The engine alone misses the thinnest layers, and the logarithm changes however small its shift is.
TEST(TailoredRule, ServesMembersVeryCloseToAFace) {
  const std::vector<Family> families{
      {"layer",
       [](double x, P p) { return 1 + p[1] * exp(-x / p[0]); },
       0,
       1,
       {1e-7, 0},
       {1, 50},
       [](P p) { return 1 - p[1] * p[0] * std::expm1(-1 / p[0]); },
       1e-7},
      {"shifted logarithm",
       [](double x, P p) { return p[1] - std::log(x + p[0]); },
       0,
       1,
       {0, 2},
       {2, 3},
       [](P p) { return p[1] + 1 - (1 + p[0]) * std::log1p(p[0]) + p[0] * std::log(p[0]); },
       1e-11}};
  for (const Family& family : families) {
    const auto rule = family.rule();
    ASSERT_TRUE(rule.converged()) << family.name;
    for (int octave = 0; octave < 40; ++octave) {
      const Point p{family.lower[0] + std::ldexp(0.7, -octave), family.upper[1]};
      EXPECT_NEAR(rule.apply([&](double x) { return family.f(x, p); }) / family.exact(p), 1, family.rel_tol)
          << family.name << " at " << p[0];
    }
  }
}

TEST(TailoredRule, ServesAFamilyThatVanishesOnASheet) {
  const Family waves{"",
                     [](double x, P p) { return exp(-p[0] * x) * std::cos(p[1] * x + p[2]); },
                     0,
                     inf,
                     {0.66, 0, 0},
                     {3, 2.8, 2.3},
                     [](P p) { return (std::polar(1.0, p[2]) / std::complex(p[0], -p[1])).real(); },
                     1e-6};
  const auto rule = waves.rule();
  ASSERT_TRUE(rule.converged()) << rule.message();
  for (Point p : waves.points(200)) {
    p[2] = std::atan2(p[0], p[1]) + 1e-4;  // where the integral is a ten-thousandth of its amplitude
    EXPECT_NEAR(rule.apply([&](double x) { return waves.f(x, p); }) / waves.exact(p), 1, 1e-6);
  }
}

TEST(TailoredRule, LeavesMembersOutsideTheBoxToIntegrate) {
  const auto rule = decay.rule();
  for (const Point& p : decay.points(20, 10)) {
    const auto result = rule(decay.f, p);
    EXPECT_NEAR(result.value, decay.exact(p), 1e-10 * decay.exact(p));
    EXPECT_EQ(result.evaluations == std::ssize(rule.nodes()), p[0] <= decay.upper[0]);
  }
  EXPECT_EQ(rule(decay.f, {NAN}).status, Status::non_finite);
  EXPECT_EQ(rule(decay.f, {1, 2}).status, Status::length_mismatch);
}

TEST(TailoredRule, NoticesAFunctionThatIsNotOfTheFamily) {
  const auto rule = decay.rule();
  for (const double size : {1e-6, 1e-4, 1e-2, 1.0}) {
    const Function kinked = [size](double x, P p) { return decay.f(x, p) + size * std::abs(x - 0.5); };
    EXPECT_NEAR(rule(kinked, {1}).value, 1 - exp(-1) + size / 4, 1e-10);
  }
  const Function zero_at_the_nodes = [](double x, P) { return x < 1e-5 ? 1e5 : 0; };
  ASSERT_GT(rule.nodes()[0], 1e-5);
  EXPECT_NEAR(rule(zero_at_the_nodes, {1}).value, 1, 1e-10);
}

TEST(TailoredRule, TakesAComplexFamily) {
  using Complex = std::complex<double>;
  const auto wave = [](double x, P p) { return exp(Complex(-p[0], p[1]) * x); };
  const Family box{.name = "", .f = {}, .a = 0, .b = inf, .lower = {1, -2}, .upper = {2, 2}, .exact = {}};
  const auto rule = quadrec::tailored_rule(wave, 0, inf, box.lower, box.upper, {.rel_tol = 1e-8});
  ASSERT_TRUE(rule.converged());
  for (const Point& p : box.points(100)) {
    const Complex exact = 1.0 / Complex(p[0], -p[1]);
    EXPECT_LE(std::abs(rule(wave, p).value - exact), 1e-8 * std::abs(exact));
    EXPECT_LE(std::abs(rule.apply([&](double x) { return wave(x, p); }) - exact), 1e-8 * std::abs(exact));
  }
}

TEST(TailoredRule, SaysSoIfNoSmallRuleServesAndStillIntegrates) {
  const std::vector<Family> families{
      moving_kink,
      {"moving jump",
       [](double x, P p) { return x < p[0] ? 1 : 0; },
       0,
       1,
       {0.1},
       {0.9},
       [](P p) { return p[0]; }},
      {"narrow peak",
       [](double x, P p) { return 1e-3 / (1e-6 + pow(x - p[0], 2)); },
       0,
       1,
       {0.1},
       {0.9},
       [](P p) { return std::atan(1e3 * p[0]) + std::atan(1e3 * (1 - p[0])); }},
      {"a kink in a two-hundredth of the box",
       [](double x, P p) { return 1 + 100 * std::max(x - p[0], 0.0); },
       0,
       1,
       {0.99},
       {3},
       [](P p) { return 1 + 50 * pow(std::max(1 - p[0], 0.0), 2); }},
  };
  for (const Family& family : families) {
    SCOPED_TRACE(family.name);
    const auto rule = family.rule();
    EXPECT_EQ(rule.status(), Status::no_small_rule);
    EXPECT_EQ(rule.size(), 0U);
    EXPECT_TRUE(std::isnan(rule.apply(std::function<double(double)>([](double) { return 1; }))));
    const Point p{family.lower[0] + 0.005};
    EXPECT_NEAR(rule(family.f, p).value, family.exact(p), 1e-8 * family.exact(p));
  }
}

TEST(TailoredRule, NamesAMemberThatFails) {
  const Function power = [](double x, P p) { return pow(x, p[0]); };
  const auto divergent = quadrec::tailored_rule(power, 0, 1, {-1.05}, {3});
  EXPECT_EQ(divergent.status(), Status::divergent);
  EXPECT_LE(divergent.worst_member()[0], -1);
  EXPECT_EQ(divergent.result().where, 0);

  const Function root = [](double x, P p) { return sqrt(p[0] - x); };
  const auto undefined = quadrec::tailored_rule(root, 0, 1, {0.9}, {5});
  EXPECT_EQ(undefined.status(), Status::non_finite);
  EXPECT_LT(undefined.worst_member()[0], 1);

  EXPECT_EQ(quadrec::tailored_rule(decay.f, 0, 1, {1}, {2}, {.rel_tol = 1e-16}).status(), Status::round_off);
}

TEST(TailoredRule, RefusesAFaultyBoxWithoutACall) {
  const Function never = [](double, P) -> double { throw std::logic_error("called"); };
  const auto status = [&](const Point& lower, const Point& upper, double b = 1, const Options& options = {}) {
    const auto rule = quadrec::tailored_rule(never, 0, b, lower, upper, options);
    EXPECT_FALSE(rule(never, lower).converged());
    return rule.status();
  };
  EXPECT_EQ(status({}, {}), Status::invalid_argument);
  EXPECT_EQ(status({2}, {1}), Status::invalid_argument);
  EXPECT_EQ(status({0}, {inf}), Status::invalid_argument);
  EXPECT_EQ(status({NAN}, {1}), Status::invalid_argument);
  EXPECT_EQ(status({0}, {1, 2}), Status::length_mismatch);
  EXPECT_EQ(status({0}, {1}, NAN), Status::invalid_argument);
  EXPECT_EQ(status({0}, {1}, 1, {.rel_tol = -1}), Status::invalid_argument);
  EXPECT_EQ(quadrec::TailoredRule()(never, {1}).status, Status::invalid_argument);
  EXPECT_THROW(quadrec::tailored_rule(never, 0, 1, {0}, {1}), std::logic_error);

  const auto on_no_range = quadrec::tailored_rule(never, 1, 1, {0}, {1});
  EXPECT_TRUE(on_no_range.converged());
  EXPECT_EQ(on_no_range(never, {0.5}).value, 0);
}

TEST(TailoredRule, KeepsToItsBudgetAndStopsWhenTold) {
  std::int64_t calls = 0;
  Family counted = decay;
  counted.f = [&calls](double x, P p) { return ++calls, decay.f(x, p); };
  const std::int64_t needed = counted.rule().result().evaluations;
  EXPECT_EQ(needed, calls);
  for (const std::int64_t budget : {std::int64_t{0}, std::int64_t{10}, needed / 20, needed / 2, needed - 1}) {
    calls = 0;
    const auto rule = counted.rule({.max_evaluations = budget});
    EXPECT_EQ(rule.status(), Status::budget_spent);
    EXPECT_LE(calls, budget);
    EXPECT_EQ(rule.result().evaluations, calls);
  }
  for (const std::int64_t stop_after : {std::int64_t{0}, needed / 3, needed - 1}) {
    calls = 0;
    std::int64_t last = 0;
    const auto rule = counted.rule({.progress = [&](std::int64_t so_far, double, double) {
      EXPECT_EQ(so_far, calls);
      EXPECT_LE(so_far - std::exchange(last, so_far), needed / 8);
      return so_far <= stop_after;
    }});
    EXPECT_EQ(rule.status(), Status::stopped);
    EXPECT_EQ(calls, last);
  }
}

TEST(TailoredRule, HonoursTheOptionsOfIntegrate) {
  Family spiked = decay;
  spiked.f = [](double x, P p) { return decay.f(x, p) + exp(-pow((x - 0.437) / 5e-4, 2)); };
  const double with_spike = 1 - exp(-1) + 5e-4 * sqrt(pi);
  const auto resolved = spiked.rule({.max_evaluations = 10'000'000, .resolution = 2e-3});
  ASSERT_TRUE(resolved.converged());
  EXPECT_NEAR(resolved(spiked.f, {1}).value, with_spike, 1e-10);
  EXPECT_NEAR(resolved(spiked.f, {-1}).value, std::expm1(1) + 5e-4 * sqrt(pi), 2e-10);

  Family broken = decay;
  broken.f = [](double x, P p) { return x != 0.5 ? decay.f(x, p) : throw std::logic_error("a break point"); };
  const auto around = broken.rule({.break_points = {0.5}});
  EXPECT_NEAR(around(broken.f, {1}).value, 1 - exp(-1), 1e-10);
  EXPECT_NEAR(around(broken.f, {-1}).value, std::expm1(1), 2e-10);

  EXPECT_LT(decay.rule({.abs_tol = 1e-4}).size(), decay.rule().size());
  EXPECT_TRUE(decay.rule({.abs_tol = 1e3}).converged());
  const Function zero = [](double, P) { return 0; };
  EXPECT_EQ(quadrec::tailored_rule(zero, 0, 1, {0}, {1}).status(), Status::only_zeros);
  EXPECT_TRUE(quadrec::tailored_rule(zero, 0, 1, {0}, {1}, {.explore = false})(zero, {0.5}).converged());
}

TEST(TailoredRule, IsTheSameEveryTimeAndInEveryThread) {
  const auto rule = decay.rule();
  quadrec::TailoredRule again;
  double value = 0;
  std::thread other([&] { again = decay.rule(), value = rule(decay.f, {3}).value; });
  const double own = rule(decay.f, {3}).value;
  other.join();
  EXPECT_EQ(value, own);
  EXPECT_TRUE(std::ranges::equal(rule.nodes(), again.nodes()));
  EXPECT_TRUE(std::ranges::equal(rule.weights(), again.weights()));
}

}  // namespace
}  // namespace tailored_rule_test
