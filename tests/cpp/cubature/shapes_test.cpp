#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <quadrec/multidimensional.hpp>

#include "cpp/expect_integral.hpp"

namespace shapes {
namespace {

using quadrec::integrate_simplex, quadrec::integrate_sphere, quadrec::Status;
using Point = std::span<const double>;
using Vertices = std::vector<std::vector<double>>;
using Function = std::function<double(Point)>;
constexpr long double pi = std::numbers::pi_v<long double>;

const Vertices triangle{{0, 0}, {1, 0}, {0, 1}};
const Function one = [](Point) { return 1.0; };

TEST(Simplex, SmoothIntegrands) {
  const auto r = integrate_simplex(Function([](Point x) { return std::exp(x[0] + x[1]); }), triangle);
  EXPECT_INTEGRAL(r, 1);
  EXPECT_LE(r.evaluations, 700);
  EXPECT_INTEGRAL(integrate_simplex(Function([](Point x) { return x[0] * x[1] * x[2]; }),
                                    {{0, 1, 0}, {1, 0, 0}, {0, 0, 0}, {0, 0, 1}}),
                  1.0L / 720);
  Vertices six(6, std::vector<double>(6));
  for (std::size_t i = 0; i < 6; ++i) six[i][i] = 1;
  EXPECT_INTEGRAL(integrate_simplex(one, six), std::sqrt(6.0L) / 120);
  EXPECT_INTEGRAL(integrate_simplex(one, {{1, 2, 3}, {3, 5, 9}}), 7);
  const auto z = integrate_simplex([](Point x) { return std::complex(x[0], 1.0); }, triangle);
  EXPECT_LE(std::abs(z.value - std::complex(1 / 6.0, 0.5)), 1e-14);
}

TEST(Simplex, APoleAtAnyVertex) {
  const auto pole = [](Point x, const std::vector<double>& at) {
    return 1 / std::hypot(x[0] - at[0], x[1] - at[1]);
  };
  for (std::size_t v = 0; v < 3; ++v) {
    const auto r = integrate_simplex(Function([&](Point x) { return pole(x, triangle[v]); }), triangle);
    EXPECT_INTEGRAL(r, (v == 0 ? std::sqrt(2.0L) : 1) * std::asinh(1.0L));
    EXPECT_LE(r.evaluations, 3000);
  }
  EXPECT_INTEGRAL(
      integrate_simplex(Function([&](Point x) { return pole(x, triangle[1]) + pole(x, triangle[2]); }),
                        triangle),
      2 * std::asinh(1.0L));
  EXPECT_INTEGRAL(
      integrate_simplex(Function([](Point x) { return 1 / std::hypot(x[0] - 3, x[1] - 4, x[2] - 1); }),
                        {{8, 5, 1}, {3, 4, 1}, {-2, 5, 1}}),
      2 * std::asinh(5.0L));
}

TEST(Simplex, FlatAndIllFormed) {
  const auto flat = integrate_simplex(one, {{0, 0}, {0.1, 0.3}, {0.2, 0.6}});
  EXPECT_TRUE(flat.converged());
  EXPECT_EQ(flat.value, 0);
  for (const Vertices& bad :
       {Vertices{}, Vertices{{0, 0}}, Vertices{{0, 0}, {1}, {0, 1}}, Vertices{{0, 0}, {1, NAN}, {0, 1}},
        Vertices{{0, 0}, {1, 0}, {0, INFINITY}}, Vertices{{0, 0}, {1, 0}, {1, 1}, {0, 1}}})
    EXPECT_EQ(integrate_simplex(one, bad).status, Status::invalid_argument);
}

TEST(Sphere, SmoothAndNot) {
  using OnSphere = std::function<double(double, double, double)>;
  for (const double k : {1.0, 4.0}) {
    const auto r = integrate_sphere(OnSphere(
        [k](double x, double y, double z) { return std::exp(k * (0.6 * x + 0.48 * y + 0.64 * z)); }));
    EXPECT_INTEGRAL(r, 4 * pi * std::sinh(k) / k);
    EXPECT_LE(r.evaluations, 2000);
  }
  const auto zero = integrate_sphere(OnSphere([](double x, double y, double z) { return x * y * z * z; }));
  EXPECT_TRUE(zero.converged());
  EXPECT_LE(std::abs(zero.value), 1e-14);
  // The trapezoid rule's first nodes take this ripple for a constant.
  EXPECT_INTEGRAL(integrate_sphere(OnSphere([](double x, double y, double) {
                    return 2 + std::pow(std::complex(x, y), 32).real();
                  })),
                  8 * pi);
  EXPECT_INTEGRAL(
      integrate_sphere(OnSphere([](double x, double, double z) { return 0.6 * x + 0.8 * z > 0.9 ? 1 : 0; }),
                       {.rel_tol = 1e-4}),
      pi / 5, 1e-4);
}

}  // namespace
}  // namespace shapes
