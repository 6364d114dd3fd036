#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <quadrec/antiderivative.hpp>
#include <quadrec/integrate.hpp>

#include "cpp/expect_integral.hpp"

namespace antiderivatives {
namespace {

using quadrec::antiderivative, quadrec::cumulative, quadrec::Status;
using Function = double (*)(double);
constexpr double inf = INFINITY;

struct Known {
  Function f, primitive;
  double a, b;
};

double squares_joined(double x) {
  return std::lerp(std::pow(std::floor(x), 2), std::pow(std::floor(x) + 1, 2), x - std::floor(x));
}

// clang-format off
const std::array<Known, 10> densities{{
    {[](double x) { return std::exp(x); }, [](double x) { return std::exp(x); }, 3, 0},
    {[](double x) { return std::exp(-x * x); }, [](double x) { return std::erfc(-x) / std::numbers::inv_sqrtpi / 2; }, -inf, inf},
    {[](double x) { return 1 / (1 + x * x); }, [](double x) { return std::atan(x); }, -inf, inf},
    {[](double x) { return std::pow(x, -0.9); }, [](double x) { return 10 * std::pow(x, 0.1); }, 0, 1},
    {[](double x) { return std::pow(x, -1.1); }, [](double x) { return -10 * std::pow(x, -0.1); }, 1, inf},
    {[](double x) { return 1 / std::sqrt((1 - x) * (1 + x)); }, [](double x) { return std::asin(x); }, -1, 1},
    {[](double x) { return -std::log(x); }, [](double x) { return x > 0 ? x - x * std::log(x) : 0; }, 0, 1},
    {[](double x) { return x < 0.3 ? 0 : std::exp(x); }, [](double x) { return std::exp(std::max(x, 0.3)); }, 0, 1},
    {[](double x) { return 1e-6 / (1e-12 + std::pow(x - 0.3, 2)); }, [](double x) { return std::atan((x - 0.3) * 1e6); }, 0, 1},
    {squares_joined, [](double x) {
       const double n = std::floor(x), t = x - n;
       return n * n * n / 3 + n / 6 + t * n * n + t * t * (n + 0.5);
     }, 0, 200},
}};
// clang-format on

/// All over the range, and crowded towards its ends.
std::vector<double> places(double a, double b) {
  const double low = std::min(a, b), high = std::max(a, b);
  std::vector<double> all;
  for (int i = 1; i < 100; ++i) {
    const double s = i / 100.0, tiny = std::pow(10, -12 * s);
    for (const double x : {std::lerp(std::max(low, -6.0), std::min(high, 200.0), s * s), low + tiny,
                           high - tiny, 1 / tiny, -1 / tiny}) {
      if (low < x && x < high) all.push_back(x);
    }
  }
  return all;
}

TEST(Antiderivative, IsRightEverywhereAtTheCostOfOneIntegral) {
  for (const auto& [f, primitive, a, b] : densities) {
    for (const double tol : {1e-5, 1e-10}) {
      const auto big_f = antiderivative(f, a, b, {.rel_tol = tol});
      const auto whole = big_f.result();
      EXPECT_INTEGRAL(whole, primitive(b) - primitive(a), tol);
      EXPECT_LE(whole.evaluations, 3 * quadrec::integrate(f, a, b, {.rel_tol = tol}).evaluations);
      for (const double x : places(a, b))
        EXPECT_NEAR(big_f(x), primitive(x) - primitive(a), whole.error + 1e-15) << a << ' ' << x;
      EXPECT_EQ(big_f(a), 0);
      EXPECT_NEAR(big_f(b), whole.value, 1e-15 * std::abs(whole.value));
      for (const double share : {1e-6, 0.1, 0.5, 0.77, 0.99})
        EXPECT_NEAR(big_f(big_f.inverse(share * whole.value)), share * whole.value,
                    1e-10 * std::abs(whole.value))
            << a << ' ' << share;
    }
  }
}

TEST(Antiderivative, GivesNaNWhereItKnowsNothing) {
  const auto rising = antiderivative(densities[0].f, 0, 1);
  EXPECT_NEAR(rising.between(0.7, 0.2), std::exp(0.2) - std::exp(0.7), 1e-10);
  EXPECT_EQ(rising.inverse(0), 0);
  EXPECT_EQ(rising.inverse(rising.result().value), 1);
  const auto wavy = antiderivative(Function([](double x) { return std::sin(x); }), 0, 4);
  const auto divergent = antiderivative(Function([](double x) { return 1 / x; }), 0, 1);
  EXPECT_NEAR(wavy(3.5), 1 - std::cos(3.5), 1e-10);
  EXPECT_EQ(divergent.result().status, Status::divergent);
  for (const double y : {rising(-1e-9), rising(1.1), rising(NAN), rising.inverse(-0.1), rising.inverse(1.8),
                         rising.inverse(NAN), wavy.inverse(1), divergent(0.5), divergent.inverse(1),
                         quadrec::Antiderivative<>()(0)})
    EXPECT_TRUE(std::isnan(y));
  EXPECT_EQ(antiderivative(densities[0].f, 2, 2)(2), 0);
  EXPECT_EQ(antiderivative(densities[0].f, 0, NAN).result().status, Status::invalid_argument);
}

TEST(Antiderivative, TakesAComplexF) {
  const auto big_f = antiderivative([](double x) { return std::polar(1.0, x); }, 0, 20);
  EXPECT_LE(std::abs(big_f(7) - std::complex(std::sin(7.0), 1 - std::cos(7.0))), big_f.result().error);
}

TEST(Cumulative, EachLimitHasItsOwnTolerance) {
  std::vector<double> limits(200);
  for (int i = 0; i < 200; ++i) limits[i] = (i % 2 == 0 ? 1 : -1) * std::pow(10, 1 - (i * 37 % 200) / 40.0);
  const auto all = cumulative(Function([](double x) { return 6 * std::pow(x, 5); }), 0, limits);
  for (std::size_t i = 0; i < limits.size(); ++i)
    EXPECT_INTEGRAL(all[i], std::pow(static_cast<long double>(limits[i]), 6)) << limits[i];
  const auto tail = cumulative(densities[1].f, -inf, {-20.0, -3.0, 0.0, inf});
  EXPECT_NEAR(tail[0].value / densities[1].primitive(-20), 1, 1e-10);
  EXPECT_INTEGRAL(tail[1], densities[1].primitive(-3));
  EXPECT_INTEGRAL(tail[3], 1 / std::numbers::inv_sqrtpi);
}

TEST(Cumulative, ThousandsOfDistancesAreCheap) {
  std::vector<double> redshifts;
  for (int i = 1; i <= 2000; ++i) redshifts.push_back(0.005 * i);
  const auto all = cumulative(Function([](double z) { return std::pow(1 + z, -1.5); }), 0, redshifts);
  for (std::size_t i = 0; i < all.size(); ++i)
    EXPECT_INTEGRAL(all[i], 2 - 2 / std::sqrt(1.0L + redshifts[i]));
  EXPECT_LT(all[0].evaluations, 300);
}

TEST(Cumulative, ATroubleSpoilsOnlyTheLimitsBeyondIt) {
  const auto all = cumulative(Function([](double x) { return 1 / (x - 2); }), 0, {1.0, 3.0, -1.0, 0.0, NAN});
  EXPECT_INTEGRAL(all[0], -std::numbers::ln2);
  EXPECT_EQ(all[1].status, Status::divergent);
  EXPECT_INTEGRAL(all[2], std::log(1.5L));
  EXPECT_INTEGRAL(all[3], 0);
  EXPECT_EQ(all[4].status, Status::invalid_argument);
  const auto cut_short = cumulative(squares_joined, 0, {5.0, 200.0}, {.max_evaluations = 100});
  EXPECT_EQ(cut_short[1].status, Status::budget_spent);
  EXPECT_LE(cut_short[1].evaluations, 100);
}

}  // namespace
}  // namespace antiderivatives
