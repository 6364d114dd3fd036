// Long vectors, a tolerance for each component, and values of the user's own type.
#include <gtest/gtest.h>

#include <cmath>
#include <quadrec/integrate.hpp>
#include <quadrec/vector.hpp>
#include <quadrec/weighted.hpp>

namespace components {
struct Dual {
  double value, slope;
};
}  // namespace components

template <>
struct quadrec::ValueTraits<components::Dual> {
  static std::array<double, 2> parts(const components::Dual& x) { return {x.value, x.slope}; }
  static components::Dual from_parts(const std::array<double, 2>& parts) { return {parts[0], parts[1]}; }
};

namespace components {
namespace {

using quadrec::Norm;

/// Component k is `f(x, k)`, and its integral `exact(k)`.
template <class Function, class Exact>
std::int64_t expect(Function f, std::size_t size, double b, const quadrec::Options<>& options, Exact exact) {
  const auto fill = [&](double x, std::span<double> y) {
    for (std::size_t k = 0; k < size; ++k) y[k] = f(x, static_cast<double>(k));
  };
  const auto r = quadrec::integrate_vector(fill, size, 0, b, options);
  EXPECT_TRUE(r.converged());
  for (std::size_t k = 0; k < size; ++k) {
    EXPECT_NEAR(r.value[k], exact(static_cast<double>(k)), r.errors[k] + 1e-15 * r.value[k]) << k;
    EXPECT_TRUE(options.norm != Norm::each || r.errors[k] <= options.rel_tol * r.value[k]) << k;
  }
  return r.evaluations;
}

TEST(Components, ThatDifferShareOneMesh) {
  const auto peak = [](double x, double k) { return 0.01 / (1e-4 + std::pow(x - (k + 0.5) / 1000, 2)); };
  EXPECT_LE(expect(peak, 1000, 1, {.rel_tol = 1e-8},
                   [](double k) { return std::atan((k + 0.5) / 10) + std::atan((999.5 - k) / 10); }),
            5000);
  EXPECT_LE(expect([](double x, double k) { return std::pow(x, k / 50 - 0.9); }, 100, 1, {},
                   [](double k) { return 1 / (k / 50 + 0.1); }),
            500);
  expect([](double x, double k) { return x < (k + 0.3) / 40 ? 1 : 0; }, 40, 1, {},
         [](double k) { return (k + 0.3) / 40; });
}

TEST(Components, EachToItsOwnTolerance) {
  const auto moment = [](double x, double k) { return std::exp(k * std::log(x) - x); };
  expect(moment, 25, INFINITY, {.rel_tol = 1e-8, .norm = Norm::each},
         [](double k) { return std::tgamma(k + 1); });
}

TEST(Components, ARateBesideADensityInSIUnits) {
  constexpr double thermal = 1.6e-19, density = 1e20;
  for (const double threshold : {5.0, 20.0, 200.0}) {
    const auto f = [threshold](double energy) {
      const double maxwell = density * std::exp(-energy / thermal) / thermal;
      return std::array{maxwell, energy * maxwell,
                        1e-40 * std::max(energy / thermal - threshold, 0.0) * maxwell};
    };
    const auto r = quadrec::integrate(f, 0, INFINITY, {.norm = Norm::each});
    const std::array exact{density, density * thermal, 1e-20 * std::exp(-threshold)};
    EXPECT_TRUE(r.converged());
    for (std::size_t k = 0; k < exact.size(); ++k) {
      EXPECT_NEAR(r.value[k], exact[k], 1e-10 * exact[k]) << threshold << ' ' << k;
      EXPECT_LE(r.errors[k], 1e-10 * exact[k]);
    }
    const auto with_zero = [&f](double energy) {
      return std::array{f(energy)[0], f(energy)[1], f(energy)[2], 0.0};
    };
    const auto more = quadrec::integrate(with_zero, 0, INFINITY, {.norm = Norm::each});
    EXPECT_TRUE(more.converged());
    EXPECT_LE(more.evaluations, r.evaluations + 400);
  }
}

TEST(Components, AFunctionThatKnowsOneNormRefusesTheOther) {
  const auto two = [](double x) { return std::array{x, x * x}; };
  EXPECT_EQ(quadrec::integrate_weighted(two, quadrec::EndPowers{}, 0, 1, {.norm = Norm::each}).status,
            quadrec::Status::invalid_argument);
}

TEST(Components, OfTheUsersOwnType) {
  const auto r = quadrec::integrate(
      [](double x) {
        return Dual{std::exp(-2 * x), -x * std::exp(-2 * x)};
      },
      0, INFINITY);
  EXPECT_TRUE(r.converged());
  EXPECT_NEAR(r.value.value, 0.5, r.error);
  EXPECT_NEAR(r.value.slope, -0.25, r.error);
}

}  // namespace
}  // namespace components
