// Boxes that are periods of f.
#include <complex>

#include "cpp/cubature/drawn.hpp"

namespace drawn {
namespace {

using Complex = std::complex<double>;

Complex green(Complex z, Point k) {
  for (const double part : k) z -= std::cos(part);
  return 1.0 / z;
}

/// Its mean over a period: in closed form along one axis, and by Gauss and Chebyshev's rule along the others.
Complex mean_of_green(Complex z, std::size_t d) {
  if (d == 1) return 1.0 / (std::sqrt(z - 1.0) * std::sqrt(z + 1.0));
  const double nodes = std::ceil(20 / z.imag());
  Complex sum = 0;
  for (int i = 0; i < nodes; ++i) sum += mean_of_green(z - std::cos(pi * (i + 0.5) / nodes), d - 1);
  return sum / nodes;
}

TEST(Periodic, ABrillouinZoneCostsLittleMoreThanAUniformGrid) {
  // The nodes along an axis, from which on the uniform grid is within 1e-5.
  for (const auto& [z, nodes] :
       {std::pair{Complex(0.5, 1), 12}, {Complex(0.51, 1), 12}, {Complex(0.5, 0.3), 33}}) {
    const auto r = quadrec::integrate_box([at = z](Point k) { return green(at, k); }, Vector(3, -pi),
                                          Vector(3, pi), {.rel_tol = 1e-5});
    EXPECT_TRUE(r.converged()) << z;
    EXPECT_LE(std::abs(r.value - std::pow(2 * pi, 3) * mean_of_green(z, 3)), r.error) << z;
    EXPECT_LE(r.evaluations, 3 * nodes * nodes * nodes) << z;
  }
}

TEST(Periodic, AnyPeriodAnyPhaseAndHalfAnEvenOne) {
  Draw draw = in_dimensions(2);
  for (int i = 0; i < 8; ++i) {
    const Complex z(draw.between(-2.5, 2.5), draw.between(0.2, 1));
    const bool is_half = i % 2 == 0;
    const double start = is_half ? 0 : draw.between(-5, 5), width = draw.between(0.1, 10);
    const double rate = (is_half ? pi : 2 * pi) / width, shear = i % 4 == 1 ? 1 : 0;
    const Field f = [&](Point x) {
      return green(z, std::array{rate * x[0], rate * (x[1] + shear * x[0])}).imag();
    };
    const Result r = over_cube(f, 2, start, start + width, {.rel_tol = 1e-8});
    EXPECT_INTEGRAL(r, width * width * mean_of_green(z, 2).imag(), 1e-8) << i;
    EXPECT_LE(r.evaluations, 5000 + 1200 / std::pow(z.imag(), 2)) << i;
  }
}

TEST(Periodic, AFastWaveIsNotTakenForASlowOne) {
  double bessel_i0_of_1 = 0;
  for (int k = 0; k < 12; ++k) bessel_i0_of_1 += std::pow(std::pow(2, k) * std::tgamma(k + 1), -2);
  for (const int order : {16, 22, 48, 66, 84, 88, 110}) {
    const Field f = [order](Point x) {
      return std::exp(std::cos(x[1] - x[0])) * (1 + std::cos(order * x[0]) / 2);
    };
    for (const double tolerance : {1e-3, 1e-6})
      EXPECT_INTEGRAL(over_cube(f, 2, 0, 2 * pi, {.rel_tol = tolerance}), 4 * pi * pi * bessel_i0_of_1,
                      tolerance)
          << order;
  }
}

TEST(Periodic, AKinkOrABumpIsNotSmoothedOver) {
  EXPECT_INTEGRAL(over_cube([](Point x) { return std::abs(std::sin((x[0] + x[1] + 1) / 2)); }, 2, 0, 2 * pi,
                            {.rel_tol = 1e-7}),
                  8 * pi, 1e-7);
  Draw draw = in_dimensions(2, 2);
  for (const double width : {0.05, 0.2}) {
    const Vector centre = draw.point(-1, 1);
    const Complex z(0.7, 1);
    const Field f = [&](Point k) {
      return std::exp(-squared_distance(k, centre) / (width * width)) - green(z, k).imag();
    };
    EXPECT_INTEGRAL(over_cube(f, 2, -pi, pi, {.rel_tol = 1e-6}),
                    pi * width * width - 4 * pi * pi * mean_of_green(z, 2).imag(), 1e-6);
  }
}

}  // namespace
}  // namespace drawn
