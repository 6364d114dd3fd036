// The contract of quadrec::integrate, by examples with closed forms.
#include <gtest/gtest.h>

#include <array>
#include <cfloat>
#include <cmath>
#include <complex>
#include <numbers>
#include <quadrec/integrate.hpp>
#include <stdexcept>
#include <string>

#include "cpp/allocation_counter.hpp"
#include "cpp/expect_integral.hpp"

namespace {

using quadrec::integrate;
using quadrec::Status;
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt;
using std::numbers::pi;
constexpr double root_pi = pi * std::numbers::inv_sqrtpi;

double bell(double x) { return exp(-x * x); }

TEST(Integrate, TakesAnyLimits) {
  EXPECT_INTEGRAL(integrate(bell, -INFINITY, INFINITY), root_pi);
  EXPECT_INTEGRAL(integrate(bell, INFINITY, 0), -root_pi / 2);
  EXPECT_INTEGRAL(integrate(bell, -DBL_MAX, DBL_MAX), root_pi);
  EXPECT_INTEGRAL(integrate(bell, -1e300, INFINITY), root_pi);
  EXPECT_INTEGRAL(integrate(bell, 0, 1e-300), 1e-300);
  EXPECT_INTEGRAL(integrate([](double x) { return exp(1e6 - x); }, 1e6, INFINITY), 1);
  EXPECT_INTEGRAL(integrate([](double x) { return 1e150 / x / x; }, 1e150, INFINITY), 1);
  EXPECT_INTEGRAL(integrate([](double x) { return x; }, 1, 1 + 0x1p-48), 0x1p-48);
}

TEST(Integrate, EqualLimitsCostNothing) {
  for (const double limit : {2.0, HUGE_VAL}) {
    const auto r = integrate(bell, limit, limit);
    EXPECT_TRUE(r.converged());
    EXPECT_EQ(r.value, 0);
    EXPECT_EQ(r.evaluations, 0);
  }
}

TEST(Integrate, NeverSamplesALimitABreakPointOrOutside) {
  const std::vector<std::array<double, 2>> ranges{{0, 1},           {-3, HUGE_VAL},   {-HUGE_VAL, 1},
                                                  {1, 1 + 0x1p-50}, {1, 1 + 0x1p-52}, {1, 1 + 0x1p-40},
                                                  {-1e12, 1e9},     {0, 1e-320}};
  for (const auto& range : ranges) {
    for (const double power : {-1.5, -0.9, 0.0, 0.3}) {
      const auto f = [&](double x) {
        EXPECT_TRUE(range[0] < x && x < range[1] && x != 0.5 && x != 0) << x;
        return pow(abs(x * (x - 0.5) * (x - 1)), power) * exp(-x * x);
      };
      integrate(f, range[0], range[1], {.break_points = {0.5, 0}});
      integrate([&](double x) { return 0 * f(x); }, range[0], range[1], {.break_points = {0.5, 0}});
    }
  }
}

TEST(Integrate, TakesBreakPointsInAnyOrder) {
  const auto spike = [](double x) { return exp(-abs(x)) + 1e4 * bell(1e4 * (x - 7)); };
  EXPECT_INTEGRAL(integrate(spike, INFINITY, -INFINITY, {.break_points = {7, -2, 7, HUGE_VAL, 0}}),
                  -2 - root_pi);
  EXPECT_INTEGRAL(integrate(bell, 0, INFINITY, {.break_points = {-5, 0, 1e9}}), root_pi / 2);
}

TEST(Integrate, HandlesSingularities) {
  EXPECT_INTEGRAL(integrate([](double x) { return pow(1 - x, -0.8); }, 0, 1, {.rel_tol = 1e-12}),
                  1 / (1 - 0.8));
  EXPECT_INTEGRAL(integrate([](double x) { return log(x) * log(1 - x); }, 0, 1), 2 - pi * pi / 6);
  EXPECT_INTEGRAL(integrate([](double x) { return 1 / sqrt(abs(x)); }, -1, 1), 4);
  EXPECT_INTEGRAL(integrate([](double x) { return log(sin(x)); }, 0, pi), -pi * log(2.0));
  EXPECT_INTEGRAL(integrate([](double x) { return pow(x + 1e-100, -0.99); }, 0, 1), 90);
}

TEST(Integrate, ExtrapolatesTwoPowersAtANonZeroEnd) {
  EXPECT_INTEGRAL(integrate([](double x) { return log(1 - x) / sqrt(1 - x); }, 0, 1), -4);
  EXPECT_INTEGRAL(integrate([](double x) { return pow(x - 2, -0.75) + 1 / sqrt(x - 2); }, 2, 3), 6);
  EXPECT_INTEGRAL(integrate([](double x) { return cos(log(x - 1)) / sqrt(x - 1); }, 1, 2), 0.4);
}

TEST(Integrate, WalksATableToTheLastDigits) {
  for (const double teeth : {161, 181, 182}) {
    const auto saw = [teeth](double x) { return exp(1.464 * x) * abs(teeth * x - std::round(teeth * x)); };
    const double exact = std::expm1(1.464) * teeth / (1.464 * 1.464) * std::tanh(1.464 / teeth / 4);
    const auto r = integrate(saw, 0, 1, {.rel_tol = 1e-13});
    EXPECT_TRUE(r.converged());
    EXPECT_NEAR(r.value, exact, 1e-13 * exact);
    EXPECT_LT(static_cast<double>(r.evaluations), 2 * teeth * 35);
  }
}

TEST(Integrate, RemembersWhatAHalfLineSawNearItsLimit) {
  for (const double edge : {0.003, 0.01, 0.05}) {
    const auto f = [edge](double x) { return exp(-x) + (x < edge ? 0.01 : 0); };
    EXPECT_INTEGRAL(integrate(f, 0, INFINITY, {.explore = false}), 1 + 0.01 * edge);
  }
}

TEST(Integrate, DoesNotTakeANearPoleInFloatForCancellation) {
  for (const double offset : {1e-7, 1e-9, 1e-11, 1e-12}) {
    const auto in_float = [offset](double x) -> double { return static_cast<float>(pow(x + offset, -0.75)); };
    EXPECT_INTEGRAL(integrate(in_float, 0, 1, {.rel_tol = 1e-5}),
                    4 * (pow(1 + offset, 0.25) - pow(offset, 0.25)), 1e-5);
  }
}

TEST(Integrate, AcceptsZeroToWorkingPrecision) {
  const auto r = integrate([](double x) { return sin(x); }, -5, 5);
  EXPECT_TRUE(r.converged());
  EXPECT_LE(abs(r.value), 1e-14);
  EXPECT_LE(r.evaluations, 100);
  EXPECT_TRUE(integrate([](double x) { return x * bell(x); }, -INFINITY, INFINITY).converged());
  EXPECT_TRUE(integrate([](double x) { return cos(50 * x); }, 0, pi).converged());
  EXPECT_TRUE(integrate([](double x) { return x < 0 ? -1 : 1; }, -1, 1).converged());
}

TEST(Integrate, AnAbsoluteToleranceDoesNotHideFarMass) {
  EXPECT_NEAR(integrate([](double x) { return bell((x - 116) / 5); }, 0, INFINITY, {.abs_tol = 1e-6}).value,
              5 * root_pi, 1e-6);
  EXPECT_NEAR(integrate([](double x) { return 1e8 * exp(-1e8 * x); }, 0, 1, {.abs_tol = 1e-6}).value, 1,
              1e-6);
}

TEST(Integrate, SurvivesHarmlessNaNs) {
  EXPECT_INTEGRAL(integrate([](double x) { return (x * x - 1) / (x - 1); }, 0, 2), 4);
  EXPECT_INTEGRAL(integrate([](double x) { return x * x * exp(x) / pow(exp(x) + 1, 2); }, 0, INFINITY),
                  pi * pi / 6);
  EXPECT_INTEGRAL(integrate([](double x) { return -bell(x) * log(bell(x)); }, -100, 100), root_pi / 2);
  EXPECT_INTEGRAL(integrate([](double x) { return x * x * x / (exp(x * 1e-14) - 1); }, 0, 1e17),
                  pow(pi * 1e14, 4) / 15);
}

// As in Python, where exp raises an exception when it overflows.
TEST(Integrate, SurvivesAnOverflowCloseBehindASteepFront) {
  for (const double width : {1e-3, 1e-4, 1e-5}) {
    const auto fermi = [width](double x) {
      const double growth = exp((x - 1) / width);
      return std::isinf(growth) ? std::nan("") : 1 / (1 + growth);
    };
    EXPECT_INTEGRAL(integrate(fermi, 0, 2), 1);
  }
}

TEST(Integrate, NaNWhereItMattersIsNeverASuccess) {
  for (const double tol : {1e-2, 1e-10}) {
    const auto r = integrate([](double x) { return sqrt(x); }, -1, 1, {.rel_tol = tol});
    EXPECT_EQ(r.status, Status::non_finite);
    EXPECT_LE(r.where, 0);
    EXPECT_NEAR(r.value, 2.0 / 3, tol);
    EXPECT_EQ(integrate([](double x) { return pow(4 - x, 3.5); }, 0, INFINITY, {.rel_tol = tol}).status,
              Status::non_finite);
    EXPECT_EQ(integrate([](double x) { return sqrt(x * x - 0.01); }, -1, 1, {.rel_tol = tol}).status,
              Status::non_finite);
    EXPECT_EQ(integrate([](double) { return std::nan(""); }, 0, INFINITY, {.rel_tol = tol}).status,
              Status::non_finite);
  }
  EXPECT_EQ(integrate([](double x) { return sqrt(x); }, -1e-4, 1).status, Status::non_finite);
}

TEST(Integrate, AGentleEdgeOfTheDomainIsStillAnEdge) {
  for (int i = 4; i < 200; ++i) {
    const auto f = [i](double x) { return pow(x - i / 200.0, 4.3); };
    EXPECT_EQ(integrate(f, 0, 1, {.rel_tol = 1e-3}).status, Status::non_finite) << i;
  }
}

TEST(Integrate, SaysWhereItDiverges) {
  const auto pole = integrate([](double x) { return 1 / abs(x - 0.3); }, 0, 1);
  EXPECT_EQ(pole.status, Status::divergent);
  EXPECT_NEAR(pole.where, 0.3, 1e-12);
  const auto tail = integrate([](double x) { return 1 / x; }, -INFINITY, -1);
  EXPECT_EQ(tail.status, Status::divergent);
  EXPECT_EQ(tail.where, -INFINITY);
  EXPECT_EQ(integrate([](double x) { return 1 / x; }, -1, 1).status, Status::divergent);
  EXPECT_EQ(integrate([](double x) { return exp(x); }, 0, INFINITY).status, Status::divergent);
  EXPECT_EQ(integrate([](double x) { return sin(x); }, 0, INFINITY).status, Status::divergent);
  EXPECT_FALSE(integrate([](double x) { return std::tan(x); }, 0, 2).converged());
}

TEST(Integrate, ReportsRoundOffEarly) {
  const auto exact = integrate(bell, 0, 1, {.rel_tol = 0});
  EXPECT_EQ(exact.status, Status::round_off);
  EXPECT_NEAR(exact.value, root_pi / 2 * std::erf(1.0), 1e-15);
  const auto noisy =
      integrate([](double x) -> double { return exp(static_cast<float>(x)); }, 0, 1, {.rel_tol = 1e-13});
  EXPECT_EQ(noisy.status, Status::round_off);
  EXPECT_LE(abs(noisy.value - std::expm1(1.0)), noisy.error);
  EXPECT_LE(noisy.evaluations, 1000);
}

TEST(Integrate, SaysWhenItSawOnlyZeros) {
  const auto r = integrate([](double) { return 0; }, -INFINITY, INFINITY);
  EXPECT_EQ(r.status, Status::only_zeros);
  EXPECT_EQ(r.value, 0);
  EXPECT_LE(r.evaluations, 10'100);
  EXPECT_NE(std::string(r.message()).find("break point"), std::string::npos);
}

TEST(Integrate, RefusesInvalidArguments) {
  EXPECT_EQ(integrate(bell, NAN, 1).status, Status::invalid_argument);
  EXPECT_EQ(integrate(bell, 0, 1, {.abs_tol = -1}).status, Status::invalid_argument);
  EXPECT_EQ(integrate(bell, 0, 1, {.rel_tol = NAN}).status, Status::invalid_argument);
  EXPECT_EQ(integrate(bell, 0, 1, {.max_evaluations = -1}).status, Status::invalid_argument);
  EXPECT_EQ(integrate(bell, 0, 1, {.break_points = {NAN}}).status, Status::invalid_argument);
}

TEST(Integrate, TheBudgetIsAHardCap) {
  const std::array<double (*)(double), 4> integrands{
      [](double x) { return sin(x) / x; }, [](double x) { return bell(x) * log(abs(x - 0.3)); },
      [](double x) { return bell(x - 900); }, [](double x) { return sqrt(9 - x); }};
  for (const auto f : integrands) {
    for (const double b : {1e3, HUGE_VAL}) {
      const auto needed = integrate(f, 0, b).evaluations;
      for (std::int64_t budget = 0; budget < needed; budget += 1 + budget / 16) {
        std::int64_t calls = 0;
        const auto r = integrate([&](double x) { return ++calls, f(x); }, 0, b, {.max_evaluations = budget});
        ASSERT_LE(calls, budget);
        ASSERT_EQ(r.evaluations, calls);
        ASSERT_EQ(r.status, Status::budget_spent) << budget << " of " << needed;
      }
    }
  }
  EXPECT_NEAR(integrate(bell, 0, 1, {.max_evaluations = 10}).value, root_pi / 2 * std::erf(1.0), 1e-3);
}

TEST(Integrate, IsNotFooledByAliasing) {
  for (int i = 0; i < 300; ++i) {
    const double m =
        2757.8826644243604 + (i % 20) / 10.0;  // where an eighth of the range looks smooth to the top rule
    const double phase = 5.181985151229247 + i / 48.0;
    const auto r = integrate([&](double x) { return 1.5 + sin(m * x + phase); }, 0, 1, {.rel_tol = 1e-3});
    ASSERT_TRUE(is_integral(r, 1.5 + (cos(phase) - cos(m + phase)) / m, 1e-3)) << i;
  }
}

TEST(Integrate, AllowsForALayerAtAnUnguardedLimit) {
  for (int i = 0; i < 2000; ++i) {
    const double k = 3 + i / 40.0;
    for (const double tol : {1e-5, 4e-7, 4e-8, 1e-9, 1e-10, 1e-11}) {
      const quadrec::Options<double> options{.rel_tol = tol, .explore = false};
      const double of_tanh = std::log(std::cosh(k)) / k;
      const double of_atan = std::atan(k) - std::log1p(k * k) / (2 * k);
      ASSERT_NEAR(integrate([k](double x) { return std::tanh(k * x); }, 0, 1, options).value, of_tanh,
                  tol * of_tanh)
          << k;
      ASSERT_NEAR(integrate([k](double x) { return std::atan(k * x); }, 0, 1, options).value, of_atan,
                  tol * of_atan)
          << k;
    }
  }
}

TEST(Integrate, FindsAPeakAmongTheFirstNodes) {
  const double at = 0.021812363963570891, width = 7e-8;
  const auto f = [&](double x) { return x + width / ((x - at) * (x - at) + width * width); };
  EXPECT_INTEGRAL(integrate(f, 0, 1, {.rel_tol = 1e-3}),
                  0.5 + std::atan((1 - at) / width) + std::atan(at / width), 1e-3);
}

TEST(Integrate, FindsEveryLineInARow) {
  for (const auto& [lines, width] : {std::pair{15, 3.2554264683400611e-05},
                                     {17, 1.0082712683433226e-05},
                                     {25, 4.866791355048011e-05},
                                     {29, 1.5770498036385475e-05}}) {
    const auto f = [n = lines, w = width](double x) {
      double sum = 0;
      for (int k = 1; k <= n; ++k) sum += w / (w * w + (x - k) * (x - k));
      return sum;
    };
    EXPECT_INTEGRAL(integrate(f, -INFINITY, INFINITY, {.rel_tol = 1e-3}), lines * pi, 1e-3);
  }
}

TEST(Integrate, SoonGivesUpOnAnFThatWorksInFloat) {
  constexpr int count = 200;
  std::int64_t calls = 0;
  for (int i = 0; i < count; ++i) {
    const double rate = 0.5 + i / 200.0;
    const auto r = integrate([=](double x) -> double { return exp(static_cast<float>(rate * x)); }, 0, 1.7);
    EXPECT_LE(abs(r.value - std::expm1(1.7 * rate) / rate), r.error) << rate;
    calls += r.evaluations;
  }
  EXPECT_LT(calls / count, 1200);
}

TEST(Integrate, ResolvesAHundredThousandRadians) {
  EXPECT_INTEGRAL(integrate([](double x) { return sin(1e5 * x) + 2; }, 0, 1), 2 + (1 - cos(1e5)) / 1e5);
}

TEST(Integrate, LetsAnExceptionThrough) {
  int calls = 0;  // late enough for the mesh to be on the heap, where a leak checker sees it
  const auto f = [&](double x) {
    return ++calls < 50'000 ? sin(1e6 * x) : throw std::runtime_error("enough");
  };
  EXPECT_THROW(integrate(f, 0, 1), std::runtime_error);
}

TEST(Integrate, EasyIntegralsStayOffTheHeap) {
  const auto calls_of_new = allocations();
  const auto bytes = heap_bytes();
  const auto f = [&](double x) { return heap_bytes() == bytes ? bell(x) / sqrt(x) : NAN; };
  EXPECT_INTEGRAL(integrate(f, 0, INFINITY), std::tgamma(0.25) / 2);
  EXPECT_EQ(allocations(), calls_of_new);
}

TEST(Integrate, CanBeNested) {
  const auto slice = [](double x) { return integrate([x](double y) { return x * y; }, 0, x).value; };
  EXPECT_INTEGRAL(integrate(slice, 0, 2), 2);
}

TEST(Integrate, GivesPanelsThatTileTheRange) {
  std::vector<quadrec::Panel<double>> panels;
  const auto r =
      integrate([](double x) { return bell(x) / sqrt(abs(x - 2)); }, INFINITY, 0, {.panels = &panels});
  ASSERT_GT(panels.size(), 2U);
  EXPECT_EQ(panels.front().left, 0);
  EXPECT_EQ(panels.back().right, INFINITY);
  for (std::size_t i = 1; i < panels.size(); ++i) {
    EXPECT_EQ(panels[i].left, panels[i - 1].right);
    EXPECT_LE(panels[i].error, r.error);
  }
  integrate(bell, 0, 1, {.panels = &panels});
  ASSERT_EQ(panels.size(), 1U);
  EXPECT_EQ(panels[0].points, 21);
}

}  // namespace
