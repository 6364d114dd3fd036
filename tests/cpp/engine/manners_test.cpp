// Awkward integrands: what each must give, what it may cost, and where it may be sampled.
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <numbers>
#include <quadrec/integrate.hpp>
#include <vector>

namespace manners {
namespace {

using std::cos, std::exp, std::floor, std::fmax, std::log, std::pow, std::sin, std::sqrt, std::tan;
constexpr double inf = INFINITY;
constexpr double divergent = INFINITY;
constexpr double pi = std::numbers::pi;

enum class Must { succeed, fail, either };

struct Case {
  const char* name;
  double (*f)(double);
  double a, b;
  quadrec::Options<double> options;
  double exact;
  Must must;
  double within;  ///< the relative error allowed in a failure
  std::int64_t calls;
  double lowest = -inf, highest = inf;
};

/// A fixed number in [-1, 1) for each x, unrelated to its neighbours'.
double noise(double x) {
  auto bits = std::bit_cast<std::uint64_t>(x);
  for (int round = 0; round < 3; ++round) bits = (bits ^ bits >> 31U) * 0x9e3779b97f4a7c15U;
  return static_cast<double>(bits >> 11U) * 0x1p-52 - 1;
}

/// g at n + 1 even knots on [0, 1], joined by straight lines.
double table(double (*g)(double), double n, double x) {
  const double i = std::min(floor(x * n), n - 1);
  return g(i / n) + (x * n - i) * (g((i + 1) / n) - g(i / n));
}
double smooth(double t) { return exp(t); }
double jagged(double t) { return 2 + sin(1e6 * t * t); }

double bessel(int order, double x) {
#ifdef __cpp_lib_math_special_functions
  return std::cyl_bessel_j(order, x);  // good to eleven digits only, which is the point
#else
  return jn(order, x);
#endif
}

std::vector<Case> all_cases() {
// clang-format off
#define F(expression) []([[maybe_unused]] double x) -> double { return expression; }
  return {
    {"cancelling-bessel", F(((3/(x*x*x)-1/x)*sin(x)-3*cos(x)/(x*x))/(x*x)), 0, 5, {.rel_tol = 1e-10}, 0.19889102112372435518, Must::either, 1e-07, 2000},
    {"cancelling-cosine", F((cos(x)-1+x*x/2)/pow(x,4)), 0, 1, {.rel_tol = 1e-06}, 0.041208624884489967365, Must::either, 1e-05, 2500},
    {"cancelling-in-float", F((1-std::cos(float(x)))/float(x*x)), 0, 1, {.rel_tol = 1e-06}, 0.48638537623532273234, Must::either, 0.0003, 4000},
    {"float-values", F(std::exp(float(x))), 0, 1, {.rel_tol = 1e-10}, 1.7182818284590452354, Must::fail, 1e-07, 1000},
    {"one-percent-noise", F(exp(x)*(1+0.01*noise(x))), 0, 1, {.rel_tol = 1e-06}, 1.7182818284590452354, Must::fail, 0.002, 5000},
    {"noise-under-tolerance", F(exp(x)*(1+1e-7*noise(x))), 0, 1, {.rel_tol = 1e-06}, 1.7182818284590452354, Must::succeed, 0, 30},
    {"noisy-waves", F(bessel(0,x)), 0, inf, {.rel_tol = 1e-10}, 1, Must::either, 1e-08, 30000},
    {"noisy-damped-waves", F(exp(-2.57*x)*bessel(1,1000*x)), 0, inf, {.rel_tol = 1e-10}, 0.00099743000848725445708, Must::either, 1e-09, 50000},
    {"endless-sine", F(sin(x)), 0, inf, {.rel_tol = 1e-06}, divergent, Must::fail, 0, 20000},
    {"table-100-loose", F(table(smooth,100,x)), 0, 1, {.rel_tol = 0.0001}, 1.7182961474504174255, Must::succeed, 0, 50},
    {"table-100", F(table(smooth,100,x)), 0, 1, {.rel_tol = 1e-06}, 1.7182961474504174255, Must::succeed, 0, 1500},
    {"table-1000", F(table(smooth,1000,x)), 0, 1, {.rel_tol = 1e-06}, 1.7182819716491952204, Must::succeed, 0, 50},
    {"table-10000", F(table(smooth,10000,x)), 0, 1, {.rel_tol = 1e-08}, 1.7182818298909467588, Must::succeed, 0, 100},
    {"jagged-table-1000", F(table(jagged,1000,x)), 0, 1, {.rel_tol = 1e-10}, 1.9974050308285404196, Must::succeed, 0, 35000},
    {"stairs-310", F(exp(-3*floor(x)/310)*x*x), 0, 310, {.rel_tol = 1e-10}, 1279052.7890803208233, Must::succeed, 0, 20000},
    {"stairs-1000-loose", F(exp(-3*floor(x)/1000)*x*x), 0, 1000, {.rel_tol = 0.001}, 42790827.251806078321, Must::succeed, 0, 1500},
    {"small-pendulum", F(1/sqrt(cos(x)-cos(0.05))), 0, 0.05, {.rel_tol = 1e-08}, 2.221788619031749457, Must::succeed, 0, 200},
    {"root-tangent", F(sqrt(tan(x))), 0, pi/2, {.rel_tol = 1e-10}, 2.2214414690791831235, Must::succeed, 0, 300},
    {"orbit", F(1/sqrt(3/x-2/(x*x)-1)), 1, 2, {.rel_tol = 1e-10}, 4.7123889803846898577, Must::succeed, 0, 300},
    {"near-pole", F(1/sqrt(1+0x1p-30-x)), 0, 1, {.rel_tol = 1e-10}, 1.9999389657750725744, Must::succeed, 0, 500},
    {"inverse-root", F(1/sqrt(x)), 0, 1, {.rel_tol = 1e-10}, 2, Must::succeed, 0, 60},
    {"logarithmic-end", F(1/(x*log(x)*log(x))), 0, 0.5, {.rel_tol = 1e-06}, 1.4426950408889634074, Must::succeed, 0, 1000},
    {"algebraic-tail", F(1/(1+x*x)), 0, inf, {.rel_tol = 1e-10}, 1.5707963267948966192, Must::succeed, 0, 75},
    {"peak-at-limit", F(1/(1+400*x*x)), 0, 1, {.rel_tol = 1e-10}, 0.076041896553647692891, Must::succeed, 0, 150},
    {"narrow-line", F(1+exp(-1e7*(x-0.3123)*(x-0.3123))), 0, 1, {.rel_tol = 1e-08, .resolution = 1e-3}, 1.0005604991216397929, Must::succeed, 0, 2500},
    {"calm-zero", F(0), 0, 1, {.rel_tol = 1e-06, .explore = false}, 0, Must::succeed, 0, 21, 0.002, 0.998},
    {"calm-zero-tail", F(0), 0, inf, {.rel_tol = 1e-06, .explore = false}, 0, Must::succeed, 0, 21, 0.002, 500},
    {"calm-smooth", F(exp(x)), 0, 1, {.rel_tol = 1e-10, .explore = false}, 1.7182818284590452354, Must::succeed, 0, 21, 0.002, 0.998},
    {"calm-lorentz", F(1/(1+x*x)), 0, inf, {.rel_tol = 1e-06, .explore = false}, 1.5707963267948966192, Must::succeed, 0, 45, 0.0001, 10000.0},
    {"calm-floored-tail", F(fmax(pow(1+x,-3),1e-20)), 0, inf, {.rel_tol = 1e-06, .explore = false}, 0.5, Must::succeed, 0, 45, 0.0001, 10000.0},
    {"calm-slow-tail", F(pow(1+x,-1.5)), 0, inf, {.rel_tol = 1e-06, .explore = false}, 2, Must::succeed, 0, 165, 0.0001, 1000000.0},
    {"calm-root", F(exp(x)/sqrt(x)), 0, 1, {.rel_tol = 1e-08, .explore = false}, 2.9253034918143632176, Must::succeed, 0, 100, 1e-06, 1},
  };
#undef F
  // clang-format on
}

TEST(Manners, AwkwardIntegrands) {
  for (const Case& c : all_cases()) {
    SCOPED_TRACE(c.name);
    double lowest = inf;
    double highest = -inf;
    const auto watched = [&](double x) {
      lowest = std::min(lowest, x);
      highest = std::max(highest, x);
      return c.f(x);
    };
    const auto r = quadrec::integrate(watched, c.a, c.b, c.options);
    EXPECT_NE(c.must, r.converged() ? Must::fail : Must::succeed);
    EXPECT_LE(r.evaluations, c.calls);
    EXPECT_GE(lowest, c.lowest);
    EXPECT_LE(highest, c.highest);
    if (c.exact == divergent) continue;
    EXPECT_NEAR(r.value, c.exact, (r.converged() ? c.options.rel_tol : c.within) * c.exact);
    EXPECT_TRUE(r.converged() || std::abs(r.value - c.exact) <= 3 * r.error);
    EXPECT_NE(r.status, quadrec::Status::divergent);
  }
}

TEST(Manners, BreakPointsMakeATableCheap) {
  constexpr int knots = 500;
  quadrec::Options<double> options{.rel_tol = 1e-12};
  double exact = (jagged(0) + jagged(1)) / 2 / knots;
  for (int i = 1; i < knots; ++i) {
    options.break_points.push_back(i / double{knots});
    exact += jagged(i / double{knots}) / knots;
  }
  const auto r = quadrec::integrate([](double x) { return table(jagged, knots, x); }, 0, 1, options);
  EXPECT_TRUE(r.converged());
  EXPECT_NEAR(r.value, exact, 1e-12 * exact);
  EXPECT_LE(r.evaluations, 6 * knots);
}

TEST(Manners, ASpikeOnATableIsNotForgotten) {
  // The first panel's centre node lands on it, and the table's own samples do not.
  const auto f = [](double x) { return table(smooth, 61, x) + exp(-pow((x - 0.5) / 1e-4, 2)); };
  double exact = (smooth(0) + smooth(1)) / 2 / 61 + 1e-4 * sqrt(pi);
  for (int i = 1; i < 61; ++i) exact += smooth(i / 61.0) / 61;
  EXPECT_NEAR(quadrec::integrate(f, 0, 1).value, exact, 1e-10 * exact);
}

TEST(Manners, AJaggedTableDoesNotPassForResolved) {
  constexpr int rows = 17;
  for (int draw = 200; draw < 340; ++draw) {
    const auto row = [draw](double i) { return 1 + noise(i + 100 * draw) / 32; };
    double exact = 0;
    for (int i = 0; i < rows; ++i) exact += (row(i) + row(i + 1)) / 2;
    const auto f = [&](double x) { return std::lerp(row(floor(x)), row(floor(x) + 1), x - floor(x)); };
    EXPECT_NEAR(quadrec::integrate(f, 0, rows, {.rel_tol = 1e-4}).value, exact, 1e-4 * exact) << draw;
  }
}

TEST(Manners, NoToothIsLostWhereATableBeginsOrEnds) {
  for (int draw = 1; draw <= 240; ++draw) {
    const auto share = [draw](double salt) { return (1 + noise(draw + salt)) / 2; };
    const double teeth = floor(3 + exp(5.5 * share(0.1)));
    const double length = 0.3 + 0.6 * share(0.2);
    const double start = draw % 3 == 0 ? 0 : (1 - length) * share(0.3);
    const double height = exp(-4 * share(0.4));
    const bool saw = draw % 2 == 0;
    const auto f = [&](double x) {
      const double t = (x - start) / length * teeth;
      const double up = t - floor(t);
      return exp(-x) + (t < 0 || t > teeth ? 0 : height * (saw ? up : 1 - std::abs(2 * up - 1)));
    };
    const double b = draw % 5 < 2 ? inf : 1;
    const double exact = -std::expm1(-b) + height * length / 2;
    const auto r = quadrec::integrate(f, 0, b, {.rel_tol = 1e-9});
    EXPECT_TRUE(r.converged()) << draw;
    EXPECT_NEAR(r.value, exact, 1e-9 * exact) << draw;
    EXPECT_LT(r.evaluations, 2500 + 200 * teeth) << draw;
  }
}

TEST(Resolution, BoundsEveryGapBetweenSamples) {
  for (const double b : {3.0, inf}) {
    std::vector<double> x{-1};
    const auto f = [&](double t) { return exp(-x.emplace_back(t)); };
    EXPECT_TRUE(quadrec::integrate(f, -1, b, {.resolution = 0.01}).converged());
    x.push_back(std::min(b, 100.0));
    std::sort(x.begin(), x.end());
    for (std::size_t i = 1; i < x.size() && x[i] <= 100; ++i) ASSERT_LE(x[i] - x[i - 1], 0.01) << x[i];
  }
}

TEST(Resolution, FindsAFarLineOnTheWholeLine) {
  const auto f = [](double x) { return 1 / (1 + x * x) + exp(-pow((x + 731.3) / 0.05, 2)); };
  const auto r = quadrec::integrate(f, -inf, inf, {.resolution = 0.1});
  EXPECT_TRUE(r.converged());
  EXPECT_NEAR(r.value, pi + 0.05 * sqrt(pi), 4e-10);
}

TEST(Resolution, IsRefusedAtOnceIfItCannotBeHad) {
  const auto r = quadrec::integrate(smooth, 0, 1, {.resolution = 1e-7});
  EXPECT_EQ(r.status, quadrec::Status::budget_spent);
  EXPECT_EQ(r.evaluations, 0);
  EXPECT_EQ(quadrec::integrate(smooth, 0, 1, {.resolution = -1}).status, quadrec::Status::invalid_argument);
  EXPECT_EQ(quadrec::integrate(smooth, 0, 1, {.resolution = NAN}).status, quadrec::Status::invalid_argument);
}

}  // namespace
}  // namespace manners
