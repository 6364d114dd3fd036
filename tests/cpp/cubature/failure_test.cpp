// The error of a run that ends unconverged, and boxes of extreme sizes.
#include "cpp/cubature/drawn.hpp"

namespace drawn {
namespace {

Field band(const Vector& normal, double sharpness) {
  return [=](Point x) {
    return std::exp(-sharpness * std::pow(std::inner_product(x.begin(), x.end(), normal.begin(), 0.0), 2));
  };
}

TEST(Unconverged, ANarrowBandOnTheSphere) {
  const Field f =
      band({std::sin(0.978) * std::cos(0.211), std::sin(0.978) * std::sin(0.211), std::cos(0.978)}, 38'000);
  const double exact = 2 * pi * std::sqrt(pi / 38'000);
  EXPECT_INTEGRAL(over_sphere(f, {}), exact);
  Draw draw = in_dimensions(3);
  for (const std::int64_t budget : {10'000, 30'000, 100'000}) {
    for (const Field& one : {f, band(direction(draw), 38'000)}) {
      const Result r = over_sphere(one, {.max_evaluations = budget});
      EXPECT_NEAR(r.value, exact, r.error) << budget;
    }
  }
}

Field cut_corner(double size, double slope) {
  return [=](Point x) { return slope * std::max(0.0, size - std::accumulate(x.begin(), x.end(), 0.0)); };
}

TEST(Unconverged, ACornerThatFewSamplesTouch) {
  for (const auto& [d, size, slope] : {std::tuple{3U, 0.0228, 47.5}, {2U, 0.01, 3.0}, {4U, 0.1, 20.0}}) {
    const Field corner = cut_corner(size, slope);
    for (const std::int64_t budget : {5000, 50'000}) {
      const Result r = over_cube([&](Point x) { return 1 + corner(x); }, d, 0, 1,
                                 {.rel_tol = 1e-11, .max_evaluations = budget});
      EXPECT_NEAR(r.value, 1 + slope * std::pow(size, d + 1) / std::tgamma(d + 2), r.error)
          << d << ' ' << budget;
      EXPECT_LT(r.error, 0.1);
    }
  }
}

// The lattice converges fast on the background, and none of its points is in the corner.
TEST(Unconverged, AnAverageDoesNotOverruleAFeatureThatWasSeen) {
  const Field corner = cut_corner(0.125, 28);
  const Result r = over_cube([&](Point x) { return std::exp(x[0]) + corner(x); }, 5, 0, 1,
                             {.rel_tol = 1e-8, .max_evaluations = 270'000});
  EXPECT_NEAR(r.value, std::expm1(1.0) + 28 * std::pow(0.125, 6) / 720, r.error);
}

TEST(Unconverged, AnEndlessRidgeHasNoFiniteError) {
  const Field f = [](Point x) { return std::exp(-squared_distance(x.first(3), x.last(3))); };
  const Result r = over_cube(f, 4, -inf, inf, {.rel_tol = 0.1, .max_evaluations = 30'000});
  EXPECT_FALSE(r.converged());
  EXPECT_EQ(r.error, inf);
}

TEST(Scales, EndlessWavesAreNoMode) {
  for (const double rate : {1.95562, 2.5387836223423053}) {
    const Field f = [=](Point x) { return std::cos(rate * x[0] * x[0]) * (x[1] + 0.5); };
    EXPECT_INTEGRAL(quadrec::integrate_box(f, Vector{0, 0}, Vector{inf, 1},
                                           {.rel_tol = 1e-5, .max_evaluations = 500'000}),
                    std::sqrt(pi / 8 / rate), 1e-5);
  }
}

TEST(Scales, WidthsAndValuesOfAnySize) {
  for (const auto& [high, height, exact] : {std::tuple{Vector{1e200, 1e200, 1e-200}, 1.0, 1e200},
                                            {Vector{1e-200, 1e-200, 1e200}, 1.0, 1e-200},
                                            {Vector{1e180, 1e190}, 1e-300, 1e70},
                                            {Vector(5, 1e-90), 1e250, 1e-200}}) {
    const Field level = [y = height](Point) { return y; };
    EXPECT_INTEGRAL(quadrec::integrate_box(level, Vector(high.size()), high), exact);
    const Field slope = [y = height, width = high](Point x) {
      return y * (x[0] / width[0] + x[1] / width[1]);
    };
    EXPECT_INTEGRAL(quadrec::integrate_box(slope, Vector(high.size()), high), exact);
  }
}

TEST(Scales, ASimplexWhoseAxesHaveDifferentUnits) {
  const Field one = [](Point) { return 1.0; };
  EXPECT_INTEGRAL(quadrec::integrate_simplex(one, {{0, 0}, {1, 1e-20}, {2, 0}}), 1e-20);
  EXPECT_INTEGRAL(
      quadrec::integrate_simplex(one, {{0, 0, 0}, {1e200, 0, 0}, {1e200, 1e200, 0}, {0, 0, 6e-200}}), 1e200);
}

TEST(Scales, AHugeNumberForInfinity) {
  Draw draw = in_dimensions(5);
  const coupled::Shear shear(draw, 0.4, 2);
  for (const double limit : {1e10, 1e30, 1e300}) {
    EXPECT_INTEGRAL(over_cube([&](Point x) { return std::exp(-shear.squares(x)); }, 5, -limit, limit,
                              {.rel_tol = 1e-6, .max_evaluations = 100'000}),
                    shear.volume * std::pow(pi, 2.5), 1e-6)
        << limit;
  }
}

}  // namespace
}  // namespace drawn
