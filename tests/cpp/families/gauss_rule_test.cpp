#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <quadrec/rules.hpp>
#include <stdexcept>

namespace gauss_rule_test {
namespace {

using quadrec::Status;
using Function = std::function<double(double)>;
using Long = long double;
using std::exp, std::pow, std::sqrt;

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr Long pi = std::numbers::pi_v<Long>;

// The monic recurrence p[k + 1] = (x - alpha) p[k] - beta p[k - 1], where beta[0] is the mass. The classical
// ones are in Abramowitz and Stegun, chapter 22.
struct Term {
  Long alpha, beta;
};
using Recurrence = std::function<Term(Long k)>;

Recurrence jacobi(Long a, Long b, Long low = -1, Long high = 1) {
  return [=, centre = (low + high) / 2, half = (high - low) / 2](Long k) -> Term {
    const Long s = 2 * k + a + b;
    if (k == 0) {
      return {centre + half * (b - a) / (s + 2),
              pow(2 * half, s + 1) * std::tgamma(a + 1) * std::tgamma(b + 1) / std::tgamma(s + 2)};
    }
    const Long ratio = k == 1 ? 1 : (k + a + b) / (s - 1);
    return {centre + half * (b * b - a * a) / (s * (s + 2)),
            half * half * 4 * k * (k + a) * (k + b) * ratio / (s * s * (s + 1))};
  };
}

Recurrence laguerre(Long a) {
  return [a](Long k) { return Term{2 * k + 1 + a, k > 0 ? k * (k + a) : std::tgamma(a + 1)}; };
}

// Of |x - centre|^(2 mu) exp(-(x - centre)^2).
Recurrence hermite(Long mu = 0, Long centre = 0) {
  return [=](Long k) { return Term{centre, k > 0 ? k / 2 + std::fmod(k, 2) * mu : std::tgamma(mu + 0.5L)}; };
}

struct Classical {
  const char* name;
  Function weight;
  double a, b;
  Recurrence recurrence;
  double of_weights = 1e-13;  ///< the relative error allowed in each
};

// Newton's method takes each node to the true one, where the true weight is one over the sum of the squares
// of the orthonormal polynomials.
void expect_classical(const Classical& c, int n) {
  SCOPED_TRACE(testing::Message() << c.name << ", " << n << " points");
  const auto rule = quadrec::gauss_rule(c.weight, c.a, c.b, n);
  ASSERT_TRUE(rule.converged()) << rule.message();
  ASSERT_EQ(rule.size(), n);
  EXPECT_LT(rule.result().evaluations, 20'000);
  std::vector<Term> terms;
  for (int k = 0; k <= n; ++k) terms.push_back({c.recurrence(k).alpha, sqrt(c.recurrence(k).beta)});
  for (int j = 0; j < n; ++j) {
    Long x = rule.nodes()[j], squares = 0;
    for (int step = 0; step < 2; ++step) {
      Long before = 0, p = 1 / terms[0].beta, slope_before = 0, slope = 0;
      squares = 0;
      for (int k = 0; k < n; ++k) {
        const Long from = x - terms[k].alpha, next = terms[k + 1].beta;
        squares += p * p;
        slope_before = std::exchange(slope, (p + from * slope - terms[k].beta * slope_before) / next);
        before = std::exchange(p, (from * p - terms[k].beta * before) / next);
      }
      x -= p / slope;
    }
    ASSERT_LE(std::abs(rule.nodes()[j] - x), 2e-15 * (std::abs(x) + terms[1].beta)) << j;
    ASSERT_LE(std::abs(rule.weights()[j] * squares - 1), c.of_weights) << j;
    ASSERT_TRUE(j == 0 || rule.nodes()[j - 1] < rule.nodes()[j]);
  }
}

TEST(GaussRule, MatchesTheClassicalRulesToAHundredPoints) {
  const auto powers = [](double a, double b) {
    return [=](double x) { return pow(1 - x, a) * pow(1 + x, b); };
  };
  const std::vector<Classical> all{
      {"Legendre", [](double) { return 1; }, -1, 1, jacobi(0, 0)},
      {"Chebyshev, with a root that cancels", [](double x) { return 1 / sqrt(1 - x * x); }, -1, 1,
       jacobi(-0.5, -0.5)},
      {"Jacobi", powers(-0.9, 0.3), -1, 1, jacobi(-0.9, 0.3), 1e-12},
      {"Jacobi, odd powers", powers(-0.7312345, -0.123456), -1, 1, jacobi(-0.7312345, -0.123456), 1e-12},
      {"Jacobi, high powers", powers(40, 7), -1, 1, jacobi(40, 7)},
      {"Laguerre", [](double x) { return exp(-x); }, 0, inf, laguerre(0)},
      {"Laguerre, singular", [](double x) { return pow(x, -0.9) * exp(-x); }, 0, inf, laguerre(-0.9)},
      {"Hermite", [](double x) { return exp(-x * x); }, -inf, inf, hermite()},
      {"Hermite, far from zero", [](double x) { return exp(-pow(x - 100, 2)); }, -inf, inf, hermite(0, 100)},
      {"Hermite, singular inside", [](double x) { return exp(-x * x) / sqrt(std::abs(x)); }, -inf, inf,
       hermite(-0.25)},
      {"between two jumps", [](double x) { return x > 0.25 && x < 0.7 ? 1 : 0; }, 0, 1,
       jacobi(0, 0, 0.25, 0.7), 1e-12},
      {"singular at the edge of its support", [](double x) { return x < 0.7 ? 1 / sqrt(0.7 - x) : 0; }, 0, 1,
       jacobi(-0.5, 0, 0, 0.7), 1e-12},
      {"a semicircle on the whole line", [](double x) { return sqrt(std::max(1 - x * x, 0.0)); }, -inf, inf,
       jacobi(0.5, 0.5)},
      {"1 / cosh, a Meixner-Pollaczek weight", [](double x) { return 1 / std::cosh(x); }, -inf, inf,
       [](Long k) {
         return Term{0, k > 0 ? pow(k * pi / 2, 2) : pi};
       }},
  };
  for (const Classical& c : all) {
    for (const int n : {1, 2, 7, 100}) expect_classical(c, n);
  }
}

void expect_moments(const Function& weight, double a, double b, int n,
                    const std::function<double(double)>& moment,
                    const quadrec::Options<double>& options = {}) {
  const auto rule = quadrec::gauss_rule(weight, a, b, n, options);
  ASSERT_TRUE(rule.converged()) << rule.message();
  for (int k = 0; k < 2 * n; ++k)
    EXPECT_NEAR(rule.apply(Function([k](double x) { return pow(x, k); })) / moment(k), 1, 2e-13) << k;
}

TEST(GaussRule, GivesTheMomentsOfOtherWeights) {
  expect_moments([](double x) { return -std::log(x); }, 0, 1, 30, [](double k) { return pow(k + 1, -2); });
  expect_moments([](double x) { return x < 0.3 ? 50 : 1; }, 0, 1, 30,
                 [](double k) { return (1 + 49 * pow(0.3, k + 1)) / (k + 1); });
  expect_moments([](double x) { return x < 0.2 || x > 0.6 ? 1 : 0; }, 0, 1, 30,
                 [](double k) { return (1 + pow(0.2, k + 1) - pow(0.6, k + 1)) / (k + 1); });
  expect_moments([](double x) { return exp(-pow(std::log(x), 2) / 2) / x; }, 0, inf, 6,
                 [](double k) { return sqrt(2 * std::numbers::pi) * exp(k * k / 2); });
  expect_moments([](double x) { return pow(x, -11); }, 1, inf, 5, [](double k) { return 1 / (10 - k); });
  expect_moments([](double) { return 1; }, 2, 1, 4, [](double k) { return (1 - pow(2, k + 1)) / (k + 1); });
}

TEST(GaussRule, TakesAHistogramOfManyBins) {
  constexpr int bins = 300;
  const auto height = [](double bin) { return 2 + std::sin(bin); };
  const auto moment = [&](double k) {
    Long sum = 0;
    for (int bin = 0; bin < bins; ++bin)
      sum += height(bin) * (pow((bin + 1.0L) / bins, k + 1) - pow(static_cast<Long>(bin) / bins, k + 1)) /
             (k + 1);
    return static_cast<double>(sum);
  };
  expect_moments([&](double x) { return height(std::floor(x * bins)); }, 0, 1, 5, moment,
                 {.max_evaluations = 200'000});
}

TEST(GaussRule, SaysWhyAWeightHasNoRule) {
  const auto status = [](const Function& weight, double a, double b, int n) {
    const auto rule = quadrec::gauss_rule(weight, a, b, n);
    EXPECT_EQ(rule.size(), 0U);
    return rule.status();
  };
  const Function one = [](double) { return 1; };
  EXPECT_EQ(status([](double x) { return pow(x, -11); }, 1, inf, 6), Status::too_few_moments);
  // Its mean exists only as a principal value.
  EXPECT_EQ(status([](double x) { return 1 / (1 + x * x); }, -inf, inf, 1), Status::too_few_moments);
  // The last nodes would lie beyond 745, where the weight has underflowed.
  EXPECT_EQ(status([](double x) { return exp(-x); }, 0, inf, 200), Status::too_few_moments);
  EXPECT_EQ(status([](double x) { return x < 80 ? exp(-x) : NAN; }, 0, inf, 30), Status::non_finite);
  EXPECT_EQ(status([](double x) { return 1 / x; }, 0, 1, 3), Status::divergent);
  EXPECT_EQ(status([](double) { return 0; }, 0, 1, 3), Status::only_zeros);
  for (const int n : {0, -1, 1001}) EXPECT_EQ(status(one, 0, 1, n), Status::invalid_argument);
  EXPECT_EQ(status(one, 1, 1, 3), Status::invalid_argument);
  EXPECT_EQ(status(one, 0, NAN, 3), Status::invalid_argument);

  const Function dips = [](double x) { return exp(-x) * std::cos(x / 300); };
  const auto negative = quadrec::gauss_rule(dips, 0, inf, 5);
  EXPECT_EQ(negative.status(), Status::negative_weight);
  EXPECT_LT(dips(negative.result().where), 0);
}

// Little of such a tail is left where it underflows, and yet the top moment is far off, or infinite.
TEST(GaussRule, FollowsAHeavyTailBeyondUnderflow) {
  const auto status = [](const Function& weight, int n, double rel_tol) {
    return quadrec::gauss_rule(weight, 0, inf, n, {.rel_tol = rel_tol}).status();
  };
  EXPECT_EQ(status([](double x) { return pow(1 + x, -4); }, 2, 1e-3), Status::too_few_moments);
  EXPECT_EQ(status([](double x) { return exp(-x) + pow(1 + x, -16); }, 8, 1e-8), Status::too_few_moments);
  EXPECT_EQ(status([](double x) { return pow(1 + x, -14.11); }, 7, 1e-4), Status::too_few_moments);
  EXPECT_EQ(status([](double x) { return pow(x, 8) / pow(1 + x, 12); }, 2, 1e-3), Status::too_few_moments);
  expect_moments([](double x) { return pow(x, 8) / pow(1 + x, 13); }, 0, inf, 2,
                 [](double k) { return std::tgamma(9 + k) * std::tgamma(4 - k) / std::tgamma(13); });
  expect_moments([](double x) { return x < 1e9 ? pow(x, -3.5) : 0; }, 1, inf, 2,
                 [](double k) { return (pow(1e9, k - 2.5) - 1) / (k - 2.5); }, {.break_points = {1e9}});
}

TEST(GaussRule, HonoursTheOptionsOfIntegrate) {
  const auto with_a_step = [](double k) { return (1 + pow(0.438, k + 1) - pow(0.437, k + 1)) / (k + 1); };
  const Function step = [](double x) { return x > 0.437 && x < 0.438 ? 2 : 1; };
  expect_moments(step, 0, 1, 3, with_a_step, {.resolution = 5e-4});
  expect_moments([&](double x) { return x != 0.437 ? step(x) : throw std::logic_error("a break point"); }, 0,
                 1, 3, with_a_step, {.break_points = {0.438, 0.437}});
  expect_moments([](double x) { return x; }, 0, 1, 5, [](double k) { return 1 / (k + 2); },
                 {.explore = false});

  std::int64_t calls = 0;
  const Function counted = [&calls](double x) { return ++calls, exp(-x) / sqrt(x); };
  const std::int64_t needed = quadrec::gauss_rule(counted, 0, inf, 10).result().evaluations;
  EXPECT_EQ(needed, calls);
  for (std::int64_t limit = 0; limit < needed; limit += needed / 7) {
    calls = 0;
    EXPECT_EQ(quadrec::gauss_rule(counted, 0, inf, 10, {.max_evaluations = limit}).status(),
              Status::budget_spent);
    EXPECT_LE(calls, limit);
    calls = 0;
    const auto go_on = [limit](std::int64_t so_far, double, double) { return so_far <= limit; };
    EXPECT_EQ(quadrec::gauss_rule(counted, 0, inf, 10, {.progress = go_on}).status(), Status::stopped);
    EXPECT_LE(calls, limit + 1000);
  }

  const auto too_strict = quadrec::gauss_rule(counted, 0, inf, 10, {.rel_tol = 1e-17});
  EXPECT_EQ(too_strict.status(), Status::round_off);
  EXPECT_EQ(too_strict.size(), 10U);
  // Its jumps are known to 1e-16, which is 1e-13 of its mass.
  const Function narrow = [](double x) { return x > 0.5 && x < 0.501 ? 1 : 0; };
  EXPECT_EQ(quadrec::gauss_rule(narrow, 0, 1, 1, {.rel_tol = 1e-15}).status(), Status::round_off);
}

TEST(GaussRule, HoldsANoisyWeightToTheTolerance) {
  const Function single = [](double x) { return static_cast<float>(exp(x)); };
  const auto rule = quadrec::gauss_rule(single, 0, 1, 8, {.rel_tol = 1e-5});
  ASSERT_TRUE(rule.converged());
  EXPECT_NEAR(rule.apply(Function([](double x) { return x; })), 1, 1e-6);
  EXPECT_EQ(quadrec::gauss_rule(single, 0, 1, 8).status(), Status::round_off);
}

}  // namespace
}  // namespace gauss_rule_test
