// Poles and spikes in several dimensions, wherever they lie.
#include "cpp/cubature/drawn.hpp"

namespace drawn {
namespace {

TEST(SingularPoint, AtAVertexWhereverTheSimplexLies) {
  for (std::size_t d = 2; d <= 4; ++d) {
    Draw draw = in_dimensions(d);
    for (const double far : {0.0, 1.0, 100.0}) {
      const Vector apex = draw.point(-far, far), edges = far == 0 ? Vector(d, 1) : draw.point(-2, -0.5);
      const double power = far == 0 ? draw.d() - 1 : draw.between(0.3, draw.d() - 0.5);
      std::vector<Vector> vertices(d + 1, apex);
      double exact = 1 / std::tgamma(draw.d()) / (draw.d() - power);
      for (std::size_t k = 0; k < d; ++k) vertices[k][k] += edges[k], exact *= std::abs(edges[k]);
      const Field f = [&](Point x) {
        double sum = 0;
        for (std::size_t k = 0; k < d; ++k) sum += (x[k] - apex[k]) / edges[k];
        return std::pow(sum, -power);
      };
      const Result r = quadrec::integrate_simplex(f, vertices, {.rel_tol = 1e-7});
      EXPECT_INTEGRAL(r, exact, 1e-7) << d << ' ' << far;
      EXPECT_LE(r.evaluations, 2000 * d);
    }
  }
}

TEST(SingularPoint, AnywhereOnTheSphere) {
  Draw draw = in_dimensions(3);
  for (const Vector& pole :
       {Vector{1, 0, 0}, Vector{0, 1, 0}, Vector{0, 0, -1}, direction(draw), direction(draw)}) {
    for (const double power : {1.0, draw.between(0.3, 1.5)}) {
      const Result r = over_sphere([&](Point x) { return std::pow(squared_distance(x, pole), -power / 2); },
                                   {.rel_tol = 1e-8});
      EXPECT_TRUE(r.converged()) << pole[0] << ' ' << power;
      EXPECT_NEAR(r.value, 2 * pi * std::pow(2, 2 - power) / (2 - power), 1e-8 * r.value);
      EXPECT_LE(r.evaluations, 4000);
    }
  }
  const Field two = [](Point x) {
    return 1 / std::hypot(x[0] - 1, x[1], x[2]) + 1 / std::hypot(x[0] + 0.6, x[1] - 0.8, x[2]);
  };
  EXPECT_INTEGRAL(over_sphere(two, {.rel_tol = 1e-6}), 8 * pi, 1e-6);
}

TEST(SingularPoint, OffCentreInAllSpace) {
  for (const auto& [d, power, rate] : {std::tuple{10U, 4.59, 8.06}, {3U, 2.2, 0.5}, {6U, 5.1, 2.0}}) {
    Draw draw = in_dimensions(d);
    const Vector centre = draw.point(-1, 1);
    const Field f = [&, p = power, k = rate](Point x) {
      const double r = std::sqrt(squared_distance(x, centre));
      return std::pow(r, -p) * std::exp(-k * r);
    };
    const double surface = 2 * std::pow(pi, draw.d() / 2) / std::tgamma(draw.d() / 2),
                 rest = draw.d() - power;
    EXPECT_INTEGRAL(over_cube(f, d, -inf, inf, {.rel_tol = 1e-6, .max_evaluations = 100'000}),
                    surface * std::tgamma(rest) / std::pow(rate, rest), 1e-6)
        << d;
  }
}

// Its formula cancels at the pole. The closed form is a product of gamma functions.
TEST(SingularPoint, WatsonsIntegral) {
  const double exact = std::sqrt(6.0) / (32 * std::pow(pi, 3)) * std::tgamma(1 / 24.0) *
                       std::tgamma(5 / 24.0) * std::tgamma(7 / 24.0) * std::tgamma(11 / 24.0);
  const Field f = [](Point k) {
    return std::pow(pi, -3) / (1 - (std::cos(k[0]) + std::cos(k[1]) + std::cos(k[2])) / 3);
  };
  for (const double tolerance : {1e-4, 1e-12}) {
    const Result r = over_cube(f, 3, 0, pi, {.rel_tol = tolerance});
    EXPECT_EQ(r.status, tolerance > 1e-8 ? Status::converged : Status::round_off);
    EXPECT_NEAR(r.value, exact, r.error);
    EXPECT_LE(r.evaluations, 50'000);
  }
}

TEST(SingularPoint, SingularEdgesOfTwoPairs) {
  const Field f = [](Point x) { return std::log(x[0] + x[1]) / std::sqrt(x[2] + x[3]); };
  EXPECT_INTEGRAL(over_cube(f, 4, 0, 1, {.rel_tol = 1e-6, .max_evaluations = 1'000'000}),
                  (std::log(4.0) - 1.5) * 8 / 3 * (std::sqrt(2.0) - 1), 1e-6);
}

TEST(SingularPoint, TooStrongAPoleDiverges) {
  for (const std::size_t d : {5U, 6U}) {
    const Vector centre = in_dimensions(d).point(0, 1);
    const Field f = [&](Point x) {
      return std::pow(squared_distance(x, centre), -0.3 - static_cast<double>(d) / 2);
    };
    const Result r = over_cube(f, d, 0, 1, {.rel_tol = 0.1, .max_evaluations = 30'000});
    EXPECT_EQ(r.status, Status::divergent) << d;
    EXPECT_EQ(r.error, inf);
  }
}

TEST(Spike, OnTheModeOfAWiderBell) {
  const auto expect = [](const Vector& centre, double width, double mass, double limit) {
    const auto d = static_cast<double>(centre.size());
    const Field f = [&](Point x) {
      const double half = squared_distance(x, centre) / 2;
      return std::exp(-half) + mass * std::exp(-half / (width * width)) / std::pow(width, d);
    };
    EXPECT_INTEGRAL(over_cube(f, centre.size(), -limit, limit, {.rel_tol = 1e-9}),
                    (1 + mass) * std::pow(2 * pi, d / 2), 1e-9)
        << d;
  };
  expect({-0.938, -1.56, 1.33}, 0.0177, 0.473, inf);
  for (std::size_t d = 2; d <= 5; ++d) {
    Draw draw = in_dimensions(d);
    const Vector centre = draw.point(-2, 2);
    const double width = std::exp(draw.between(-6, -2));
    expect(centre, width, draw.between(0.01, 2), d % 2 == 0 ? inf : 12);
  }
}

}  // namespace
}  // namespace drawn
