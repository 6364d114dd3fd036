#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <quadrec/integrate.hpp>

#include "cpp/expect_integral.hpp"

namespace {

using quadrec::integrate;
using std::abs, std::exp, std::log, std::sin, std::sqrt;
constexpr long double long_pi = std::numbers::pi_v<long double>;

template <class Real>
class Precisions : public testing::Test {};
using Reals = testing::Types<float, double, long double>;
TYPED_TEST_SUITE(Precisions, Reals, );

TYPED_TEST(Precisions, MeetTheirDefaultTolerances) {
  using Real = TypeParam;
  const auto check = [](Real (*f)(Real), Real a, Real b, long double exact) {
    const auto r = integrate(f, a, b);
    static_assert(std::is_same_v<decltype(r.value), Real>);
    return is_integral(r, exact, quadrec::Options<Real>{}.rel_tol);
  };
  EXPECT_TRUE(check([](Real x) { return exp(x); }, 0, 1, std::expm1(1.0L)));
  EXPECT_TRUE(check([](Real x) { return 1 / (1 + 25 * x * x); }, -1, 1, 2 * std::atan(5.0L) / 5));
  EXPECT_TRUE(check([](Real x) { return log(x) / sqrt(x); }, 0, 1, -4));
  EXPECT_TRUE(check([](Real x) { return 1 / sqrt(1 - x); }, 0, 1, 2));
  EXPECT_TRUE(check([](Real x) { return 1 / sqrt(abs(x - Real(0.375))); }, 0, 1,
                    2 * sqrt(0.375L) + 2 * sqrt(0.625L)));
  EXPECT_TRUE(check([](Real x) { return x < Real(0.3125) ? x : 2; }, 0, 1, 0.3125L * 0.3125L / 2 + 1.375L));
  EXPECT_TRUE(check([](Real x) { return abs(3 * x - 1); }, 0, 1, 5.0L / 6));
  EXPECT_TRUE(check([](Real x) { return 1 / (1 + 1048576 * (x - 1) * (x - 1)); }, 0, 3,
                    (std::atan(1024.0L) + std::atan(2048.0L)) / 1024));
  EXPECT_TRUE(check([](Real x) { return exp(-x * x); }, -INFINITY, INFINITY, sqrt(long_pi)));
  EXPECT_TRUE(check([](Real x) { return exp(-(x - 300) * (x - 300) / 64); }, 0, INFINITY, 8 * sqrt(long_pi)));
  EXPECT_TRUE(check([](Real x) { return std::pow(x, Real(-1.125)); }, 1, INFINITY, 8));
  EXPECT_TRUE(check([](Real x) { return sin(x) / x; }, 0, INFINITY, long_pi / 2));
  EXPECT_EQ(integrate([](Real x) { return 1 / x; }, Real(0), Real(1)).status, quadrec::Status::divergent);
}

TEST(Types, FollowTheLimitsAndTheIntegrand) {
  const auto steps = integrate([](double x) { return x < 1 ? 1 : 3; }, 0, 3);
  static_assert(std::is_same_v<decltype(steps.value), double>);
  EXPECT_INTEGRAL(steps, 7);
  static_assert(std::is_same_v<decltype(integrate([](auto x) { return x; }, 0, INFINITY).value), double>);
  static_assert(std::is_same_v<decltype(integrate([](float x) { return x; }, 0, 1).value), float>);
  static_assert(
      std::is_same_v<decltype(integrate([](long double x) { return x; }, 0, 1.0).value), long double>);
}

TEST(Types, ComplexValues) {
  using Complex = std::complex<double>;
  const auto wave = integrate([](double x) { return exp(Complex(-1, 3) * x); }, 0, INFINITY);
  EXPECT_TRUE(wave.converged());
  EXPECT_LE(abs(wave.value - 1.0 / Complex(1, -3)), wave.error);
  const auto endless = integrate([](double x) { return exp(Complex(0, x)) / sqrt(x); }, 0, INFINITY);
  EXPECT_TRUE(endless.converged());
  EXPECT_LE(abs(endless.value - sqrt(std::numbers::pi / 2) * Complex(1, 1)), 2e-10);
}

TEST(Types, ArraysShareOneMesh) {
  std::int64_t calls = 0;
  const auto f = [&](double x) {
    return ++calls, std::array{1 / sqrt(1 - x), log(x), x < 0.3 ? 0.0 : 1e0, 0.0};
  };
  const auto r = integrate(f, 0, 1);
  EXPECT_TRUE(r.converged());
  EXPECT_EQ(r.evaluations, calls);
  const std::array exact{2.0, -1.0, 0.7, 0.0};
  for (std::size_t i = 0; i < exact.size(); ++i) EXPECT_NEAR(r.value[i], exact[i], r.error);
}

}  // namespace
