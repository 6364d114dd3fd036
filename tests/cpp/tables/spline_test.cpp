// Windows on a spline through rounded data, as cosmologists' programs have them.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "cases/cases.hpp"
#include "cases/integrators.hpp"

namespace {

constexpr double knot_spacing = 0.02;

// A spectrum with wiggles, to five digits.
double spectrum_row(double row) {
  const double k = std::exp(row * knot_spacing);
  const double value = k / std::pow(1 + 50 * k, 3.3) * (1 + 0.05 * std::sin(100 * k) * std::exp(-25 * k * k));
  const double unit = std::pow(10, std::floor(std::log10(value)) - 4);
  return unit * std::round(value / unit);
}

// The cubic B-spline on those rows.
double splined_spectrum(double log_k) {
  const double row = std::floor(log_k / knot_spacing), s = log_k / knot_spacing - row, r = 1 - s;
  return (r * r * r * spectrum_row(row - 1) + (4 - 3 * s * s * (1 + r)) * spectrum_row(row) +
          (4 - 3 * r * r * (1 + s)) * spectrum_row(row + 1) + s * s * s * spectrum_row(row + 2)) /
         6;
}

// Three-point Gauss rules, eight from each knot to the next.
template <class F>
double knot_by_knot(const F& f, double a, double b) {
  const double step = knot_spacing / 8, offset = step * std::sqrt(0.15);
  double sum = 0;
  for (long i = std::lround(a / step); i < std::lround(b / step); ++i) {
    const double x = (static_cast<double>(i) + 0.5) * step;
    sum += step * (5 * f(x - offset) + 8 * f(x) + 5 * f(x + offset)) / 18;
  }
  return sum;
}

template <class F>
cases::quadpack::Answer through_quadpack(const F& f, double a, double b, double tol, int key) {
  static const F* current;
  current = &f;
  return cases::quadpack::integrate<1000>([](const double* x) { return (*current)(*x); }, a, b, 0, tol, key);
}

TEST(Splines, KnotsAreNotTheStairsOfRounding) {
  for (int i = 0; i < 40; ++i) {
    const double radius = 0.5 * std::pow(1.09, i);
    const auto f = [=](double u) {
      const double x = radius * std::exp(u);
      const double window = x < 1e-2 ? 1 - x * x / 10 : 3 * (std::sin(x) - x * std::cos(x)) / (x * x * x);
      return std::exp(3 * u) * splined_spectrum(u) * window * window;
    };
    const auto r = through_quadpack(f, -9, 5, 1e-7, 6);
    EXPECT_EQ(r.ier, 0) << radius;
    EXPECT_NEAR(r.value / knot_by_knot(f, -9, 5), 1, 1e-7) << radius;
  }
}

TEST(Splines, KinksAtZerosAreNotStairsEither) {
  for (int humps = 30; humps < 100; humps += 3) {
    const auto f = [=](double x) { return x * std::abs(std::sin(std::numbers::pi * humps * x * x)); };
    const auto r = through_quadpack(f, 0, 1, 1e-3, 0);
    EXPECT_EQ(r.ier, 0) << humps;
    EXPECT_NEAR(r.value * std::numbers::pi, 1, 1e-3) << humps;
  }
}

TEST(Splines, WavesThatDieOutAreNotSummed) {
  for (int radius = 50; radius < 90; radius += 3) {
    const auto f = [=](double u) {
      const double k = std::pow(10, u);
      return u < -30 ? 0
                     : k * k * splined_spectrum(u * std::numbers::ln10) * std::sin(k * radius) *
                           std::exp(-4 * k * k);
    };
    const auto in_log = [&](double u) { return f(u / std::numbers::ln10) / std::numbers::ln10; };
    const auto r = through_quadpack(f, -cases::inf, 0.4 / std::numbers::ln10, 1e-6, 0);
    EXPECT_EQ(r.ier, 0) << radius;
    EXPECT_NEAR(r.value / knot_by_knot(in_log, -16, 0.4), 1, 1e-6) << radius;
    EXPECT_LT(r.calls, 4000) << radius;
  }
}

}  // namespace
