// Tails that are faint, that outlast the range of the numbers, or whose waves beat or start late.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>

#include "cpp/expect_integral.hpp"
#include "cpp/uniform.hpp"

namespace {

quadrec::Result<double> to_infinity(const std::function<double(double)>& f, double a,
                                    const quadrec::Options<double>& options) {
  return quadrec::integrate(f, a, INFINITY, options);
}

TEST(FaintTails, GetTwoDigitsUnderAnyAbsoluteTolerance) {
  EXPECT_NEAR(to_infinity([](double x) { return std::pow(x, -5); }, 417, {.abs_tol = 1e-6}).value, 8.2679e-12,
              4e-14);
  Uniform draw(1);
  for (int i = 0; i < 300; ++i) {
    const double r = draw.decades(0, 4);
    const double p = draw(1.5, 9);
    const double excess = draw.decades(0, 8);
    const auto expect_two_digits = [&](const std::function<double(double)>& f, double exact) {
      const auto result = to_infinity(f, r, {.abs_tol = excess * exact, .explore = i % 2 == 0});
      EXPECT_TRUE(result.converged());
      EXPECT_NEAR(result.value / exact, 1, 0.01) << r << ' ' << p;
    };
    expect_two_digits([=](double x) { return std::pow(x, -p); }, std::pow(r, 1 - p) / (p - 1));
    expect_two_digits([=](double x) { return std::exp(-p * x / r); }, r / p * std::exp(-p));
    expect_two_digits([=](double x) { return x * std::pow(x * x + r * r, -p); },
                      std::pow(2 * r * r, 1 - p) / (2 * p - 2));
  }
}

TEST(FaintTails, OfMereRoundingCostLittle) {
  const auto nothing = [](double x) {
    return (std::sin(2 * x) - 2 * std::sin(x) * std::cos(x)) * std::exp(-x);
  };
  const auto result = to_infinity(nothing, 0, {.abs_tol = 1e-10});
  EXPECT_TRUE(result.converged());
  EXPECT_LT(std::abs(result.value), 1e-15);
  EXPECT_LT(result.evaluations, 600);
}

TEST(SlowPowers, OutlastAFactorThatUnderflowsOrOverflows) {
  EXPECT_INTEGRAL(
      to_infinity([](double x) { return 1.01 * x * std::pow(1 + x, -2.01); }, 0, {.rel_tol = 1e-6}), 100,
      1e-6);
  Uniform draw(2);
  for (int i = 0; i < 100; ++i) {
    const double a = draw(1, i % 2 == 0 ? 4 : 12);
    const double b = draw.decades(-2, -0.5);
    const double beta = std::tgamma(a) * std::tgamma(b) / std::tgamma(a + b);
    for (const bool divides : {false, true}) {
      const auto f = [=](double x) {
        return divides ? std::pow(x, a - 1) / std::pow(1 + x, a + b)
                       : std::pow(x, a - 1) * std::pow(1 + x, -a - b);
      };
      const auto result = to_infinity(f, 0, {.rel_tol = 1e-7});
      EXPECT_TRUE(result.converged()) << a << ' ' << b;
      EXPECT_NEAR(result.value, beta, 1e-7 * beta) << a << ' ' << b;
    }
  }
}

TEST(SlowPowers, ThatGrowAreNotCutOffByAnOverflow) {
  for (const double p : {0.5, 1.8, 3.0}) {
    const auto f = [=](double x) { return x / ((x + 2.48) * std::pow(std::log(x + 2.48), p)); };
    EXPECT_EQ(to_infinity(f, 0, {.rel_tol = 1e-6}).status, quadrec::Status::divergent) << p;
  }
}

// The derivative of 2 cos(k s) sqrt(s + gap), in s = 1 - x.
TEST(SlowPowers, AreNotExtrapolatedPastANearPoleUnderAWave) {
  Uniform draw(5);
  for (int i = 0; i < 200; ++i) {
    const double k = draw(4, 12);
    const double gap = draw.decades(-10.5, -8.5);
    const std::function<double(double)> f = [=](double x) {
      const double s = 1 - x, root = std::sqrt(s + gap);
      return std::cos(k * s) / root - 2 * k * std::sin(k * s) * root;
    };
    const auto result = quadrec::integrate(f, 0, 1, {.abs_tol = 1e-7});
    EXPECT_TRUE(result.converged()) << k << ' ' << gap;
    EXPECT_NEAR(result.value, 2 * (std::cos(k) * std::sqrt(1 + gap) - std::sqrt(gap)), 1e-7)
        << k << ' ' << gap;
  }
}

TEST(SlowPowers, KeepAnExponentialCutOffFarOut) {
  for (const double scale : {1e17, 1e19, 1e25}) {
    for (const double p : {0.3, 0.8}) {
      const auto f = [=](double x) { return std::pow(x, p - 1) * std::exp(-x / scale); };
      const auto result = to_infinity(f, 0, {.rel_tol = 1e-6});
      EXPECT_TRUE(result.converged()) << scale << ' ' << p;
      EXPECT_NEAR(result.value / (std::tgamma(p) * std::pow(scale, p)), 1, 1e-6) << scale << ' ' << p;
    }
  }
}

// The looks near the limits of a long range see how the limit was rounded.
TEST(SlowPowers, AtARoundedLimitOfALongRange) {
  Uniform draw(7);
  for (int i = 0; i < 100; ++i) {
    const double scale = draw.decades(5, 22);
    const double p = draw(-0.8, -0.1);
    const std::function<double(double)> f = [=](double x) { return std::pow(std::cos(x / scale), p); };
    const auto result = quadrec::integrate(f, 0, scale * std::numbers::pi / 2, {.rel_tol = 1e-8});
    const double exact = std::sqrt(std::numbers::pi) / 2 * std::tgamma((p + 1) / 2) / std::tgamma(p / 2 + 1);
    EXPECT_TRUE(result.converged()) << scale << ' ' << p;
    EXPECT_NEAR(result.value / (scale * exact), 1, 1e-8) << scale << ' ' << p;
  }
}

TEST(DampedWaves, HideNoStep) {
  Uniform draw(9);
  for (int i = 0; i < 20; ++i) {
    const double k = draw(20, 70);
    const double edge = draw(3, 9);
    const auto f = [=](double x) { return std::exp(-x) * (std::cos(k * x) + (x > edge ? 0.1 : 0)); };
    const auto result = to_infinity(f, 0, {.rel_tol = 1e-7});
    EXPECT_TRUE(result.converged()) << k << ' ' << edge;
    EXPECT_NEAR(result.value / (1 / (1 + k * k) + 0.1 * std::exp(-edge)), 1, 1e-7) << k << ' ' << edge;
  }
}

TEST(SlowPowers, KeepATrueCutOff) {
  Uniform draw(3);
  for (int i = 0; i < 50; ++i) {
    const double b = draw.decades(-2, -0.3);
    const double end = draw.decades(3, 18);
    EXPECT_INTEGRAL(
        to_infinity([=](double x) { return x < end ? std::pow(x, -1 - b) : 0; }, 1, {.rel_tol = 1e-7}),
        (1 - std::pow(end, -b)) / b, 1e-7)
        << b << ' ' << end;
  }
}

TEST(WavyTails, MayBeginAtASingularityOrPassAPeak) {
  const auto hankel = [](double x) { return x > 1 ? x * j0(2 * x) / std::sqrt(x * x - 1) : 0; };
  EXPECT_INTEGRAL(to_infinity(hankel, 0, {}), std::cos(2.0) / 2);
  Uniform draw(4);
  for (int i = 0; i < 12; ++i) {
    const double k = draw(0.5, 5);
    const double a = draw.decades(-0.5, 1.3);
    const double width = draw.decades(-4, -2);
    const auto late = to_infinity([=](double x) { return x > a ? std::sin(k * x) / std::sqrt(x - a) : 0; }, 0,
                                  {.abs_tol = 1e-7});
    EXPECT_TRUE(late.converged()) << k << ' ' << a;
    EXPECT_NEAR(late.value, std::sqrt(M_PI / k) * std::sin(k * a + M_PI / 4), 1e-7) << k << ' ' << a;
    const auto peaked = [=](double x) {
      return std::sin(k * x) / std::sqrt(x) + width / (std::pow(x - a, 2) + width * width);
    };
    EXPECT_INTEGRAL(to_infinity(peaked, 0, {.rel_tol = 1e-6}),
                    std::sqrt(M_PI / k / 2) + M_PI / 2 + std::atan(a / width), 1e-6)
        << k << ' ' << a;
  }
}

// Until the beat has turned, its part of the sums grows as a power, which extrapolation would remove.
TEST(WavyTails, ASlowBeatIsSummedOrOwnedUpTo) {
  for (const double beat : {0.1, 0.01, 1e-3, 1e-4, 1e-5}) {
    const auto check = [beat](const std::function<double(double)>& f, double exact) {
      const auto result = to_infinity(f, 0, {.rel_tol = 1e-6, .max_evaluations = 300'000});
      EXPECT_TRUE(result.converged() || beat < 0.01) << beat;
      EXPECT_NE(result.status, quadrec::Status::divergent) << beat;
      EXPECT_NEAR(result.value, exact, result.converged() ? 1e-6 * exact : result.error) << beat;
    };
    check([=](double x) { return std::sin(x) * std::cos((1 - beat) * x) / x; }, M_PI / 2);
    check([=](double x) { return std::sin(x) / x + beat / (1 + beat * beat * x * x); }, M_PI);
  }
}

}  // namespace
