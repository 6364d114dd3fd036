// Features that a steep or curved background hides.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "cpp/expect_integral.hpp"
#include "cpp/uniform.hpp"

namespace {

using Integrand = std::function<double(double)>;

TEST(MaskedFlanks, AreFollowedDownAnExponential) {
  const Integrand reported = [](double x) {
    return std::exp(-x) * (1 + 0.01 / (M_PI * (std::pow(x - 20.3, 2) + 1e-16)));
  };
  EXPECT_INTEGRAL(quadrec::integrate(reported, 0, INFINITY), 1.001535568146);
  Uniform draw(1);
  int found = 0;
  for (int i = 0; i < 200; ++i) {
    const double centre = draw(10, 23);
    const double width = draw.decades(-8, -6);
    // The added part is the derivative of -exp(-x) atan(width / t), whose jump at the centre is the line's
    // mass.
    const double size = 0.003 / width;
    const Integrand f = [=](double x) {
      const double t = x - centre;
      return std::exp(-x) * (1 + size * (width / (t * t + width * width) + std::atan(width / t)));
    };
    const auto result = quadrec::integrate(f, 0, INFINITY, {.rel_tol = 1e-9});
    const double exact = 1 + size * (M_PI * std::exp(-centre) - std::atan(width / centre));
    found += std::abs(result.value / exact - 1) < 1e-7 ? 1 : 0;
  }
  EXPECT_GE(found, 180);  // the rest lie midway between nodes that are over two units apart
}

TEST(MaskedFlanks, AreFollowedOnAWave) {
  Uniform draw(2);
  for (int i = 0; i < 100; ++i) {
    const double centre = draw(0.05, 0.95);
    const double width = draw.decades(-8, -7);
    const double k = draw(5, 25);
    const Integrand f = [=](double x) {
      return 2 + std::sin(k * x) + 0.1 * width / (std::pow(x - centre, 2) + width * width);
    };
    const double exact =
        2 + (1 - std::cos(k)) / k + 0.1 * (std::atan((1 - centre) / width) + std::atan(centre / width));
    EXPECT_INTEGRAL(quadrec::integrate(f, 0, 1, {.rel_tol = 1e-9}), exact, 1e-9) << centre << ' ' << k;
  }
}

// A half of the panel that the kink has stalled sees it less well than that panel did.
TEST(MaskedKinks, AreNotLostByHalvingFarDownATail) {
  Uniform draw(3);
  int missed = 0;
  for (int i = 0; i < 2000; ++i) {
    const double scale = draw.decades(-2, 1);
    const double kink = scale * draw(5, 28);
    const double slope = draw.decades(-1, 1) / scale;
    const double tol = draw.decades(-12, -7);
    const Integrand f = [=](double x) { return std::exp(-x / scale) * (1 + slope * std::min(x, kink)); };
    const auto result = quadrec::integrate(f, 0, INFINITY, {.rel_tol = tol, .explore = i % 2 == 0});
    const double exact = scale - slope * scale * scale * std::expm1(-kink / scale);
    EXPECT_TRUE(result.converged());
    EXPECT_NEAR(result.value, exact, 3 * tol * exact) << scale << ' ' << kink << ' ' << slope;
    missed += std::abs(result.value - exact) > tol * exact ? 1 : 0;
  }
  EXPECT_LE(missed, 1);  // a kink between the sparse far nodes of a half line, which is never halved
}

}  // namespace
