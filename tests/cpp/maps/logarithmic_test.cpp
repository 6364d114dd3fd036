#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <quadrec/integrate.hpp>
#include <quadrec/logarithmic.hpp>
#include <string>

namespace logarithms {
namespace {

using quadrec::Status, std::log, std::log1p, std::pow;
constexpr double inf = INFINITY;

quadrec::Result<double> over(double (*log_f)(double), double a, double b) {
  return quadrec::integrate_log(log_f, a, b);
}

void expect(double (*log_f)(double), double a, double b, double exact) {
  const auto r = over(log_f, a, b);
  EXPECT_TRUE(r.converged()) << exact;
  EXPECT_NEAR(r.value, exact, r.error + 1e-15 * std::abs(exact));
  EXPECT_LE(r.error, std::max(1e-10, 1e-14 * std::abs(exact)));
  EXPECT_LT(r.evaluations, 2000) << exact;
}

TEST(Logarithmic, FindsAModeHoweverFarOrNarrow) {
  const double half_log_pi = log(std::numbers::pi) / 2;
  // clang-format off
  expect([](double x) { return 1e8 * log(x) - x; }, 0, inf, std::lgamma(1e8 + 1));
  expect([](double p) { return 363 * log(p) + 847 * log1p(-p); }, 0, 1, std::lgamma(364) + std::lgamma(848) - std::lgamma(1212));
  expect([](double g) { return 99 * log1p(g) - 99.5 * log1p(0.91 * g) - 1.5 * log(g) - 100 / g; }, 0, inf, log(107.98983992908294));
  expect([](double x) { return -pow((x - 1e100) / 1e97, 2); }, 0, inf, log(1e97) + half_log_pi);
  expect([](double x) { return 5000 - pow((x + 3e-30) / 1e-35, 2); }, -inf, inf, 5000 + log(1e-35) + half_log_pi);
  expect([](double x) { return -1e4 - 1e6 * std::min(pow(x - 3, 2), pow(x + 40, 2)); }, -inf, inf, log(2e-3) + half_log_pi - 1e4);
  expect([](double x) { return -1e8 * x; }, 1, 2, -1e8 - log(1e8));
  expect([](double x) { return -0.9 * log(x) - x - 3000; }, 0, inf, std::lgamma(0.1) - 3000);
  expect([](double x) { return x > 5000 ? -x : -inf; }, -inf, inf, -5000);
  // clang-format on
}

TEST(Logarithmic, SaysWhatIsWrong) {
  const auto nothing = over([](double) { return -inf; }, 0, 1);
  EXPECT_EQ(nothing.status, Status::only_zeros);
  EXPECT_EQ(nothing.value, -inf);
  EXPECT_EQ(over([](double x) { return x; }, 0, inf).status, Status::divergent);
  EXPECT_EQ(over([](double x) { return -2 * log(x); }, 0, 1).status, Status::divergent);
  EXPECT_EQ(over([](double x) { return log(x - 0.5); }, 0, 1).status, Status::non_finite);
  EXPECT_EQ(over([](double x) { return x; }, 1, 0).status, Status::invalid_argument);
  EXPECT_EQ(over([](double x) { return x; }, 1, 1).value, -inf);
  EXPECT_FALSE(over([](double x) { return -pow((x - 1e9 - 0.3) * 1e12, 2); }, 0, inf).converged());
}

TEST(Logarithmic, APlainIntegralOwnsUpToUnderflow) {
  const auto r = quadrec::integrate([](double p) { return pow(p, 363) * pow(1 - p, 847); }, 0, 1);
  EXPECT_EQ(r.status, Status::round_off);
  EXPECT_NEAR(r.value, 3.248e-323, r.error);
  EXPECT_NE(std::string(quadrec::message(Status::only_zeros)).find("underflow"), std::string::npos);
}

}  // namespace
}  // namespace logarithms
