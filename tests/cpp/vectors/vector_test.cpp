#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <quadrec/integrate.hpp>
#include <quadrec/vector.hpp>
#include <span>

namespace vectors {
namespace {

using quadrec::integrate_vector, quadrec::integrate_weighted_vector, quadrec::Status;

TEST(Vector, SharesItsSamples) {
  const auto f = [](double x, std::span<double> y) {
    for (std::size_t k = 0; k < y.size(); ++k) y[k] = x < 0.3 ? std::pow(x, k % 7) / std::sqrt(x) : 0;
  };
  const auto r = integrate_vector(f, 200, 0, 1);
  ASSERT_TRUE(r.converged());
  for (std::size_t k = 0; k < 200; ++k) {
    const double rate = static_cast<double>(k % 7) + 0.5;
    EXPECT_NEAR(r.value[k], std::pow(0.3, rate) / rate, r.error);
  }
  EXPECT_LE(r.evaluations, 6 * integrate_vector(f, 1, 0, 1).evaluations);
}

TEST(Vector, JudgesByTheNorm) {
  const auto f = [](double x, std::span<double> y) { y[0] = 0, y[1] = std::sin(x) + 1e-14, y[2] = 1; };
  const auto r = integrate_vector(f, 3, -2, 2);
  EXPECT_TRUE(r.converged());
  EXPECT_NEAR(r.value[2], 4, 4e-10);
  EXPECT_LE(r.evaluations, 500);
  EXPECT_LE(integrate_vector(f, 3, -2, 2, {.explore = false}).evaluations, 100);
}

TEST(Vector, SaysWhatIsWrong) {
  const auto f = [](double x, std::span<double> y) { y[0] = 1, y[1] = 1 / x; };
  EXPECT_EQ(integrate_vector(f, 2, 0, 1).status, Status::divergent);
  EXPECT_EQ(integrate_vector(f, 2, 0, NAN).status, Status::invalid_argument);
  const auto cut_short = integrate_vector(f, 2, 0, 1, {.max_evaluations = 30});
  EXPECT_EQ(cut_short.status, Status::budget_spent);
  EXPECT_LE(cut_short.evaluations, 30);
  EXPECT_EQ(integrate_vector([](double, std::span<double> y) { y[0] = 0; }, 1, 0, 1).status,
            Status::only_zeros);
  EXPECT_TRUE(integrate_vector([](double, std::span<double>) {}, 0, 0, 1).converged());
}

void decays(double x, std::span<double> y) {
  for (std::size_t k = 0; k < y.size(); ++k) y[k] = k == 0 ? 0 : std::exp(-static_cast<double>(k) * x);
}

TEST(Vector, TakesAWeight) {
  const auto waves = integrate_weighted_vector(decays, 6, quadrec::Fourier{300}, 0, INFINITY);
  const auto powers = integrate_weighted_vector(decays, 6, quadrec::EndPowers{-0.5}, 0, 4);
  ASSERT_TRUE(waves.converged() && powers.converged());
  EXPECT_EQ(waves.value[0], 0.0);
  for (std::size_t k = 1; k < 6; ++k) {
    const auto rate = static_cast<double>(k);
    EXPECT_LE(std::abs(waves.value[k] - 1.0 / std::complex(rate, -300.0)), waves.error);
    EXPECT_NEAR(powers.value[k], std::sqrt(M_PI / rate) * std::erf(2 * std::sqrt(rate)), powers.error);
  }
  EXPECT_LE(waves.evaluations, 1000);
  EXPECT_LE(powers.evaluations, 100 + 400);  // the first component is zero, and is searched for
}

TEST(Vector, SaysWhatIsWrongUnderAWeight) {
  const auto status = [](std::size_t size, double omega, double a) {
    return integrate_weighted_vector(decays, size, quadrec::Fourier{omega}, a, INFINITY).status;
  };
  EXPECT_EQ(status(2, NAN, 0), Status::invalid_argument);
  EXPECT_EQ(status(1, 1, 0), Status::only_zeros);
  EXPECT_NE(status(2, 1, -INFINITY), Status::converged);
  EXPECT_EQ(integrate_weighted_vector(decays, 2, quadrec::EndPowers{-1}, 0, 1).status,
            Status::invalid_argument);
}

#ifdef QUADREC_FLOAT128
TEST(Float128, ReachesThirtyDigits) {
  using Quad = quadrec::detail::Float128;
  namespace math = quadrec::detail::math;
  const auto off = [](auto f, Quad b, Quad exact) {
    const auto r = quadrec::integrate(f, 0, b, {.rel_tol = 1e-30});
    return r.converged() ? static_cast<double>(math::abs(r.value / exact - 1)) : 1;
  };
  const Quad endless = INFINITY;
  EXPECT_LE(off([](Quad x) { return x * x * x * x; }, 1, Quad(1) / 5), 1e-30);
  EXPECT_LE(off([](Quad x) { return math::log(x); }, 1, -1), 1e-30);
  EXPECT_LE(off([](Quad x) { return 1 / math::sqrt(1 - x); }, 1, 2), 1e-30);
  EXPECT_LE(off([](Quad x) { return 3 * x < 1 ? x : 0; }, 1, Quad(1) / 18), 1e-30);
  EXPECT_LE(off([](Quad x) { return x * x * math::exp(-x); }, endless, 2), 1e-30);
  EXPECT_LE(off([](Quad x) { return math::pow(1 + x, Quad(-1.25)); }, endless, 4), 1e-30);
}
#endif

}  // namespace
}  // namespace vectors
