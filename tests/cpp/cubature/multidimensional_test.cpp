#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <quadrec/multidimensional.hpp>
#include <random>

#include "cpp/expect_integral.hpp"

namespace {

using quadrec::Status;
using std::abs, std::cos, std::exp, std::log, std::sin, std::sqrt;
using std::numbers::pi;
constexpr double inf = HUGE_VAL;

// One instantiation for most of the tests, which keeps them quick to compile.
auto over_box(double (*f)(double, double), double a, double b, double c, double d,
              const quadrec::NestedOptions<>& options = {}) {
  return quadrec::integrate_2d(f, a, b, c, d, options);
}

TEST(TwoDimensions, SmoothIntegrandsTakeAboutOneGrid) {
  const auto r = over_box([](double x, double y) { return exp(x + y); }, 0, 1, 1, 0);
  EXPECT_INTEGRAL(r, -std::pow(std::numbers::e - 1, 2));
  EXPECT_LT(r.evaluations, 23 * 23 * 8 / 5);
}

TEST(TwoDimensions, InnerLimitsMayBeFunctions) {
  const auto rim = [](double x) { return sqrt(1 - x * x); };
  EXPECT_INTEGRAL(quadrec::integrate_2d([](double x, double y) { return x * x + y * y; }, -1, 1, 0, rim),
                  pi / 4);
  EXPECT_INTEGRAL(quadrec::integrate_2d([](double, double y) { return exp(-y); }, 0, INFINITY,
                                        [](double x) { return x; }, INFINITY),
                  1);
}

TEST(TwoDimensions, SingularCornersAndLines) {
  EXPECT_INTEGRAL(over_box([](double x, double y) { return 1 / std::hypot(x, y); }, 0, 1, 0, 1),
                  2 * std::asinh(1.0));
  EXPECT_INTEGRAL(over_box([](double x, double y) { return 1 / (1 - x * y); }, 0, 1, 0, 1), pi * pi / 6);
  EXPECT_INTEGRAL(over_box([](double x, double y) { return 1 / sqrt(x * y); }, 0, 1, 0, 1), 4);
  EXPECT_INTEGRAL(over_box([](double x, double y) { return log(abs(x - y)); }, 0, 1, 0, 1), -1.5);
  EXPECT_INTEGRAL(over_box([](double x, double y) { return 1 / std::hypot(x, y); }, -1, 1, -1, 1),
                  8 * std::asinh(1.0));
}

TEST(TwoDimensions, IndicatorFunctions) {
  for (const double tol : {1e-4, 1e-7, 1e-10}) {
    const auto area = [tol](double (*f)(double, double)) {
      return over_box(f, 0, 1, 0, 1, {.rel_tol = tol});
    };
    EXPECT_INTEGRAL(area([](double x, double y) { return std::hypot(x - 0.45, y - 0.53) < 0.3 ? 1.0 : 0; }),
                    0.09 * pi, tol);
    EXPECT_INTEGRAL(area([](double x, double y) { return std::hypot(x - 0.45, y - 0.53) < 0.3 ? 0.0 : 1; }),
                    1 - 0.09 * pi, tol);
    EXPECT_INTEGRAL(area([](double x, double y) { return std::hypot(x - 0.5, 4 * (y - x)) < 0.4 ? 1.0 : 0; }),
                    0.04 * pi, tol);
    EXPECT_INTEGRAL(area([](double x, double y) { return abs(x - 0.4) + abs(y - 0.61) < 0.3 ? 1.0 : 0; }),
                    0.18, tol);
    EXPECT_INTEGRAL(
        area([](double x, double y) { return y > 0.2 + 0.5 * x && y < 0.3 + 0.375 * x ? 1.0 : 0; }), 0.04,
        tol);
    EXPECT_INTEGRAL(area([](double x, double y) { return x + y < 1 ? 1.0 : 0; }), 0.5, tol);
  }
}

TEST(TwoDimensions, SeededShapes) {
  std::mt19937 engine(7);
  const auto draw = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(engine()) / 0x1p32;
  };
  std::function<bool(double, double)> inside;
  const auto expect_area = [&](double exact, const char* shape, int i) {
    const double tol = i % 2 == 0 ? 1e-5 : 1e-9;
    const double outside = i % 3 == 0 ? 0.5 : 0;
    const auto r = quadrec::integrate_2d([&](double x, double y) { return outside + (inside(x, y) ? 1 : 0); },
                                         0, 1, 0, 1, {.rel_tol = tol});
    EXPECT_TRUE(r.converged()) << shape << i;
    EXPECT_NEAR(r.value, exact + outside, tol * r.value) << shape << i;
  };
  for (int i = 0; i < 12; ++i) {
    const double cx = draw(0.4, 0.6), cy = draw(0.4, 0.6), big = draw(0.2, 0.39), small = draw(0.08, 0.18),
                 angle = draw(0, pi);
    const double c = cos(angle), s = sin(angle);
    const auto u = [&](double x, double y) { return (c * (x - cx) + s * (y - cy)) / big; };
    const auto v = [&](double x, double y) { return (c * (y - cy) - s * (x - cx)) / small; };
    inside = [&](double x, double y) { return u(x, y) * u(x, y) + v(x, y) * v(x, y) < 1; };
    expect_area(pi * big * small, "ellipse ", i);
    inside = [&](double x, double y) { return abs(u(x, y)) + abs(v(x, y)) < 1; };
    expect_area(2 * big * small, "rhombus ", i);
    inside = [&](double x, double y) {
      return abs(std::hypot(x - cx, y - cy) - (big + small / 2) / 2) < (big - small / 2) / 2;
    };
    expect_area(pi * (big * big - small * small / 4), "ring ", i);
    const auto in_disc = [&](double x, double y, double off_centre, double radius) {
      return std::hypot(x - cx - off_centre * c, y - cy - off_centre * s) < radius;
    };
    inside = [&](double x, double y) { return in_disc(x, y, 0, big) && !in_disc(x, y, big / 3, big / 2); };
    expect_area(0.75 * pi * big * big, "disc with a hole ", i);
    inside = [&](double x, double y) { return in_disc(x, y, -0.2, 0.17) || in_disc(x, y, 0.2, small); };
    expect_area(pi * (0.17 * 0.17 + small * small), "two discs ", i);
    inside = [&](double x, double y) {
      return std::hypot(x - cx, y - cy) < 0.25 + 0.1 * cos(5 * std::atan2(y - cy, x - cx) + angle);
    };
    expect_area(pi * (0.25 * 0.25 + 0.1 * 0.1 / 2), "flower ", i);
  }
}

TEST(TwoDimensions, ASecondPassChecksTheFirstAndLosesNothing) {
  struct Frame {
    double outer, inner, angle, tol;
  };
  // The slices of the first look smooth by chance; those of the second have a narrow dip.
  for (const Frame& frame :
       {Frame{0.933194, 0.389560, 1.087832, 1e-3}, Frame{0.754792, 0.454483, 3.146954, 1e-6}}) {
    const double c = cos(frame.angle), s = sin(frame.angle);
    const auto inside = [&](double x, double y) {
      const double distance = abs(c * x + s * y) + abs(c * y - s * x);
      return frame.inner < distance && distance < frame.outer ? 1.0 : 0;
    };
    EXPECT_INTEGRAL(quadrec::integrate_2d(inside, -1, 1, -1, 1, {.rel_tol = frame.tol}),
                    2 * (frame.outer * frame.outer - frame.inner * frame.inner), frame.tol);
  }
}

TEST(TwoDimensions, InfiniteDomains) {
  EXPECT_INTEGRAL(over_box([](double x, double y) { return exp(-x * x - y * y); }, -inf, inf, -inf, inf), pi);
  EXPECT_INTEGRAL(
      over_box([](double x, double y) { return std::pow(1 + x * x + y * y, -2); }, 0, inf, -inf, inf),
      pi / 2);
  EXPECT_INTEGRAL(over_box([](double x, double y) { return exp(-x * x - std::pow(y - 100 * x, 2)); }, -inf,
                           inf, -inf, inf),
                  pi);
  const auto r = over_box([](double x, double y) { return exp(-x - y); }, 0, inf, 0, inf,
                          {.abs_tol = 1e-6, .rel_tol = 0});
  EXPECT_INTEGRAL(r, 1, 1e-6);
}

TEST(TwoDimensions, CancellationBetweenSlices) {
  EXPECT_INTEGRAL(over_box([](double x, double y) { return (x + 1e-3) * sqrt(y); }, -1, 1, 0, 1), 4e-3 / 3);
  EXPECT_TRUE(over_box([](double x, double y) { return sin(x) * sqrt(y); }, -1, 1, 0, 1).converged());
  EXPECT_TRUE(over_box([](double x, double y) { return exp(x) * sin(y); }, 0, 1, -2, 2).converged());
  EXPECT_TRUE(over_box([](double x, double y) { return cos(x + y); }, 0, 1, 0, 2 * pi).converged());
}

TEST(TwoDimensions, AnInnerFailureThatMattersIsNoSuccess) {
  EXPECT_EQ(over_box([](double x, double y) { return x / y; }, 0, 1, 0, 1).status, Status::divergent);
  EXPECT_EQ(over_box([](double x, double y) { return x > 0.8 ? 1 / y : 1; }, 0, 1, 0, 1).status,
            Status::divergent);
  EXPECT_EQ(over_box([](double x, double y) { return sqrt(1 - x * x - y * y); }, 0, 1, 0, 1).status,
            Status::non_finite);
  EXPECT_EQ(over_box([](double x, double y) { return 1 / (x * x + y * y); }, 0, 1, 0, 1).status,
            Status::divergent);
  EXPECT_EQ(over_box([](double, double) { return 1.0; }, 0, 1, 0, NAN).status, Status::invalid_argument);
  EXPECT_EQ(over_box([](double, double) { return 0.0; }, 0, 1, 0, 1).status, Status::only_zeros);
}

TEST(TwoDimensions, ZeroSlicesAreCheap) {
  const auto r =
      over_box([](double x, double y) { return x < 0.5 ? 0 : y; }, 0, 1, 0, 1, {.break_points = {0.5}});
  EXPECT_INTEGRAL(r, 0.25);
  EXPECT_LE(r.evaluations, 3 * 23 * 23);
}

TEST(TwoDimensions, OneBudgetCoversAllLevels) {
  for (const std::int64_t budget : {0, 30, 1000, 5000}) {
    std::int64_t calls = 0;
    const auto r = quadrec::integrate_2d([&](double x, double y) { return ++calls, log(abs(x - y)); }, 0, 1,
                                         0, 1, {.max_evaluations = budget});
    EXPECT_EQ(r.status, Status::budget_spent);
    EXPECT_EQ(r.evaluations, calls);
    EXPECT_LE(calls, budget);
  }
}

TEST(ThreeDimensions, AgainstClosedForms) {
  using Integrand = double (*)(double, double, double);
  const auto over_cube = [](Integrand f, double a, double b, double tol) {
    return quadrec::integrate_3d(f, a, b, a, b, a, b, {.rel_tol = tol});
  };
  EXPECT_INTEGRAL(
      over_cube([](double x, double y, double z) { return exp(-x * x - y * y - z * z); }, 0, inf, 1e-8),
      pi * sqrt(pi) / 8, 1e-8);
  EXPECT_INTEGRAL(over_cube([](double x, double y, double z) { return 1 / std::hypot(x, y, z); }, 0, 1, 1e-8),
                  1.5 * log(2 + sqrt(3.0)) - pi / 4, 1e-8);
  EXPECT_INTEGRAL(over_cube([](double x, double y,
                               double z) { return std::hypot(x - 0.1, y + 0.05, z - 0.07) < 0.8 ? 1.0 : 0; },
                            -1, 1, 1e-5),
                  4 * pi / 3 * 0.512, 1e-5);
  const auto simplex =
      quadrec::integrate_3d([](double x, double y, double z) { return x * y * z; }, 0, 1, 0,
                            [](double x) { return 1 - x; }, 0, [](double x, double y) { return 1 - x - y; });
  EXPECT_INTEGRAL(simplex, 1.0 / 720);
}

TEST(MoreDimensions, FourWithComplexValues) {
  const std::pair unit{0, 1};
  const auto f = [](double a, double b, double c, double d) { return std::complex(a * b, c + d * d); };
  const auto r = quadrec::integrate_nd(f, std::tuple{unit, unit, unit, unit});
  EXPECT_TRUE(r.converged());
  EXPECT_LE(abs(r.value - std::complex(0.25, 5.0 / 6)), 1e-14);
}

// Each line mixes two powers in its own proportion, so one line's extrapolation does not serve the others.
TEST(TwoDimensions, MixturesThatVaryAtASingularEdge) {
  for (const double p : {-0.3, -0.5, -0.7}) {
    const auto f = [p](double x, double y) { return std::exp(x) + x * x * x * std::pow(1 - y, p); };
    EXPECT_INTEGRAL(quadrec::integrate_2d(f, 0, 1, 0, 1, {.rel_tol = 1e-8}), std::expm1(1.0) + 0.25 / (p + 1),
                    1e-8)
        << p;
  }
}

}  // namespace
