// Integrands that are not products.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <quadrec/multidimensional.hpp>
#include <random>
#include <vector>

namespace boxes {
namespace {

using quadrec::integrate_box, quadrec::Status;
using Point = std::span<const double>;
using Vector = std::vector<double>;
constexpr double pi = std::numbers::pi;

class Box : public testing::Test {
 protected:
  Vector draw(std::size_t count, double low, double high) {
    Vector all(count);
    for (double& x : all) x = low + (high - low) * static_cast<double>(engine_()) / 0x1p32;
    return all;
  }

  /// Success unless `may_fail`, and an error that covers the true one in any case.
  template <class F>
  static std::int64_t expect(const char* name, F f, std::size_t d, double low, double high, double exact,
                             double tol, bool may_fail = false) {
    const auto r = integrate_box(f, Vector(d, low), Vector(d, high),
                                 {.rel_tol = tol, .max_evaluations = may_fail ? 300'000 : 3'000'000});
    EXPECT_TRUE(r.converged() || may_fail) << name << ' ' << d << ' ' << tol << ' ' << r.error / exact;
    EXPECT_NEAR(r.value, exact, r.converged() ? tol * std::abs(exact) : r.error)
        << name << ' ' << d << ' ' << tol;
    EXPECT_LT(r.error, 0.2 * std::abs(exact)) << name << ' ' << d;
    return r.evaluations;
  }

 private:
  std::mt19937 engine_{11};
};

double dot(const Vector& a, Point x) { return std::inner_product(a.begin(), a.end(), x.begin(), 0.0); }

/// The integral of g(a . x) over the unit cube, from the antiderivative of g whose order is the dimension.
template <class G>
double over_corners(const Vector& a, G antiderivative) {
  long double sum = 0;
  for (unsigned corner = 0; corner < 1U << a.size(); ++corner) {
    long double s = 0, term = 1;
    for (std::size_t k = 0; k < a.size(); ++k) {
      const bool upper = (corner >> k & 1U) != 0;
      s += upper ? a[k] : 0;
      term /= upper ? a[k] : -a[k];
    }
    sum += term * antiderivative(s);
  }
  return static_cast<double>(sum);
}

TEST_F(Box, RotatedBells) {
  for (std::size_t d = 2; d <= 5; ++d) {
    const Vector a = draw(d, -0.8, 0.8), centre = draw(d, -0.5, 0.5);
    const auto f = [&](Point x) {
      double squares = 0;
      for (std::size_t k = 0; k < d; ++k) squares += std::pow(x[k] - centre[k], 2);
      return std::exp(-squares - std::pow(dot(a, x) - dot(a, centre), 2));
    };
    const double exact = std::sqrt(std::pow(pi, d) / (1 + dot(a, a)));
    expect("bell", f, d, -7, 7, exact, 1e-4);
    expect("bell in all space", f, d, -HUGE_VAL, HUGE_VAL, exact, 1e-3, d > 3);
  }
}

TEST_F(Box, RidgesInUpToTenDimensions) {
  for (const std::size_t d : {2U, 3U, 5U, 8U, 10U}) {
    const Vector a = draw(d, 0.5, 1.5);
    const auto order = static_cast<double>(d);
    const auto wave = [order](long double s) {
      return std::cos(s - order * std::numbers::pi_v<long double> / 2);
    };
    EXPECT_LE(expect(
                  "wave", [&](Point x) { return 2 + std::cos(dot(a, x)); }, d, 0, 1,
                  2 + over_corners(a, wave), 1e-9),
              1500 * order);
    const auto root = [order](long double s) {
      return std::pow(1 + s, order + 0.5L) * std::tgamma(1.5L) / std::tgamma(order + 1.5L);
    };
    expect(
        "root", [&](Point x) { return std::sqrt(1 + dot(a, x)); }, d, 0, 1, over_corners(a, root), 1e-7);
  }
}

TEST_F(Box, CouplingOfTheFirstAxisWithTheLast) {
  expect(
      "far coupling", [](Point x) { return 1 + x[0] * x[5]; }, 6, 0, 1, 1.25, 1e-10);
}

TEST_F(Box, KinksAndJumpsAskewToTheAxes) {
  for (std::size_t d = 2; d <= 6; ++d) {
    for (const double tol : {1e-3, 1e-6}) {
      const Vector a = draw(d, 0.3, 1);
      const double edge = std::accumulate(a.begin(), a.end(), 0.0) * draw(1, 0.3, 0.6)[0];
      const auto beyond = [&](double power) {
        return over_corners(a, [&](long double s) {
          return std::pow(std::max(s - edge, 0.0L), power + static_cast<double>(d)) /
                 std::tgamma(power + static_cast<double>(d) + 1);
        });
      };
      expect(
          "kink", [&](Point x) { return 1 + std::max(dot(a, x) - edge, 0.0); }, d, 0, 1, 1 + beyond(1), tol,
          d > 2);
      expect(
          "jump", [&](Point x) { return x[0] + (dot(a, x) > edge ? 1 : 0); }, d, 0, 1, 0.5 + beyond(0), tol,
          d > 2);
    }
  }
}

TEST_F(Box, ASlightlySlantedEdgeIsNoProduct) {
  for (const double slant : {1e-2, 1e-4, 1e-6}) {
    expect(
        "slant", [slant](Point x) { return x[0] < 0.4 + slant * x[1] ? 1 + x[1] : 0; }, 2, 0, 1,
        0.6 + slant * 5 / 6, 1e-9);
  }
}

TEST_F(Box, SmallFeaturesOnAProduct) {
  const double smooth = std::expm1(1.0);
  const auto sum = [](Point x) { return std::accumulate(x.begin(), x.end(), 0.0); };
  for (const double size : {0.012, 0.1}) {
    expect(
        "cut corner", [&](Point x) { return std::exp(sum(x)) + (sum(x) < size ? 3 : 0); }, 2, 0, 1,
        smooth * smooth + 1.5 * size * size, 1e-5);
    for (std::size_t d = 2; d <= 5; ++d) {
      const double background = std::pow(smooth, d);
      const double peak = std::pow(-size * std::expm1(-1 / size), d) / size;
      expect(
          "corner peak", [&](Point x) { return std::exp(sum(x)) + std::exp(-sum(x) / size) / size; }, d, 0, 1,
          background + peak, peak / background / 8);
    }
  }
  const auto cone = [&](Point x) {
    return std::exp(sum(x)) + std::max(0.07 - std::hypot(x[0] - 0.68, x[1] - 0.56), 0.0);
  };
  expect("cone", cone, 2, 0, 1, smooth * smooth + pi * std::pow(0.07, 3) / 3, 1e-8);
}

TEST_F(Box, SingularFaces) {
  expect(
      "roots",
      [](Point x) {
        return std::log(x[1]) / std::sqrt(x[0] * (1 - x[4])) + x[2] * x[3] / std::sqrt(x[0] * (1 - x[4]));
      },
      5, 0, 1, -3, 1e-8);
}

TEST_F(Box, ASmallBudgetStillGivesAnEstimate) {
  const auto ball = [](double x, double y, double z) { return x * x + y * y + z * z < 1; };
  for (const int budget : {3000, 50'000}) {
    const auto r = quadrec::integrate_3d(ball, 0, 1, 0, 1, 0, 1, {.max_evaluations = budget});
    EXPECT_EQ(r.status, Status::budget_spent);
    EXPECT_LE(r.evaluations, budget);
    EXPECT_NEAR(r.value, pi / 6, r.error);
    EXPECT_LT(r.error, 0.25);
  }
}

TEST_F(Box, BadInputGetsAStatus) {
  const auto one = [](Point) { return 1.0; };
  EXPECT_EQ(integrate_box(one, Vector(33, 0), Vector(33, 1)).status, Status::too_many_dimensions);
  EXPECT_EQ(integrate_box(one, Vector(2, 0), Vector(3, 1)).status, Status::length_mismatch);
  EXPECT_EQ(integrate_box(one, Vector{}, Vector{}).status, Status::invalid_argument);
  EXPECT_EQ(integrate_box(one, Vector(5, 0), Vector(5, NAN)).status, Status::invalid_argument);
  EXPECT_EQ(integrate_box(one, Vector(5, 1), Vector(5, 1)).value, 0);
  EXPECT_NEAR(integrate_box(one, Vector(5, 2), Vector(5, 0)).value, -32, 1e-12);
  EXPECT_NEAR(integrate_box(one, Vector{0}, Vector{3}).value, 3, 1e-14);
  EXPECT_EQ(integrate_box([](Point) { return 0.0; }, Vector(6, 0), Vector(6, 1), {.max_evaluations = 50'000})
                .status,
            Status::only_zeros);
  EXPECT_EQ(integrate_box([](Point x) { return std::sqrt(x[3]); }, Vector(6, -1), Vector(6, 1)).status,
            Status::non_finite);
}

}  // namespace
}  // namespace boxes
