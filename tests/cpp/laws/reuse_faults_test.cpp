// Integrals that once came back wrong.
#include <complex>
#include <numbers>
#include <quadrec/antiderivative.hpp>
#include <quadrec/logarithmic.hpp>
#include <quadrec/path.hpp>
#include <quadrec/principal_value.hpp>
#include <quadrec/samples.hpp>
#include <quadrec/vector.hpp>
#include <quadrec/weighted.hpp>
#include <string>

#include "cpp/expect_integral.hpp"
#include "cpp/laws/laws.hpp"

namespace reuse_faults {
namespace {

using cases::inf, laws::Function, laws::Options, quadrec::Status, std::exp, std::log, std::pow, std::sqrt;
using Complex = std::complex<double>;
using Row = std::function<void(double, std::span<double>)>;
using OnThePlane = std::function<Complex(Complex)>;
constexpr double pi = std::numbers::pi;

void expect_log(const Function& log_f, double a, double b, double exact, double tolerance = 1e-10) {
  const auto r = quadrec::integrate_log(log_f, a, b, {.rel_tol = tolerance});
  EXPECT_TRUE(r.converged()) << exact;
  EXPECT_NEAR(r.value, exact, std::max(tolerance, 4e-15 * std::abs(exact)));
}

TEST(Faults, InLogSpace) {
  const auto two_normals = [](double x) {
    const double near = std::min(x * x, (x - 300) * (x - 300)), far = std::max(x * x, (x - 300) * (x - 300));
    return -near / 2 + (std::isinf(far) ? 0 : std::log1p(exp((near - far) / 2))) - log(8 * pi) / 2;
  };
  expect_log(two_normals, -inf, inf, 0);
  // Both by the asymptotic series of a Bessel function.
  expect_log([](double x) { return -1e5 * pow((x - 3) * (x - 4), 2); }, -inf, inf,
             log(2 * sqrt(pi / 1e5)) + std::log1p(3e-5 + 105.0 / 512 / 6250 / 6250));
  expect_log([](double x) { return 1e5 * std::cos(x); }, 0, 20 * pi,
             1e5 + log(10 * sqrt(2 * pi / 1e5)) + 1.25e-6);
  expect_log([](double x) { return x < 1000 ? 1e5 * (x - 1000) : 1e8 * (1000 - x); }, -inf, inf,
             log(1.001e-5), 1e-6);
  expect_log([](double x) { return -pow(log(x) + 90, 2) / 8 - log(x); }, 0, inf, log(8 * pi) / 2);
  EXPECT_EQ(
      quadrec::integrate_log(Function([](double x) { return -std::log1p(x * x) / 2; }), -inf, inf).status,
      Status::divergent);
}

TEST(Faults, ABoxThatNoFirstSampleTouches) {
  const Row f = [](double x, std::span<double> y) { y[0] = exp(-x), y[1] = 0.25 < x && x < 0.28 ? 1 : 0; };
  const auto r = quadrec::integrate_vector(f, 2, 0, 1, {.norm = quadrec::Norm::each});
  EXPECT_TRUE(r.converged());
  EXPECT_NEAR(r.value[1], 0.03, 3e-12);
  EXPECT_EQ(quadrec::integrate_vector(f, 2, 0, 1, {.explore = false}).evaluations, 21);
}

TEST(Faults, APathBelowABranchCut) {
  const auto r =
      quadrec::integrate_path(OnThePlane([](Complex z) { return sqrt(z); }), {{-2, -0.0}, {-1, -0.0}});
  EXPECT_TRUE(r.converged());
  EXPECT_LE(std::abs(r.value - Complex(0, (2 - 4 * sqrt(2.0)) / 3)), 1e-10);
}

TEST(Faults, ALimitInAFarTail) {
  std::vector<double> limits(17);
  for (std::size_t i = 0; i < limits.size(); ++i) limits[i] = -12.5 + static_cast<double>(i) / 2;
  const Function f = [](double x) { return exp(-2 * pow(x + 4.5, 2)); };
  const auto all = quadrec::cumulative(f, -inf, limits, {.rel_tol = 1e-12});
  for (std::size_t i = 0; i < limits.size(); ++i)
    EXPECT_INTEGRAL(all[i],
                    sqrt(std::numbers::pi_v<long double> / 8) * std::erfc(-sqrt(2.0L) * (limits[i] + 4.5L)),
                    1e-12);
}

TEST(Faults, ALimitThatIsOutOfReachLeavesCallsForTheOthers) {
  const Function f = [](double x) { return 2 + std::sin(x); };
  const auto all = quadrec::cumulative(f, 0, {1e9, 1.0, -1.0}, {.max_evaluations = 20'000});
  EXPECT_EQ(all[0].status, Status::budget_spent);
  EXPECT_INTEGRAL(all[1], 3 - std::cos(1.0L));
  EXPECT_INTEGRAL(all[2], -1 - std::cos(1.0L));
}

TEST(Faults, AnAntiderivativeOfDampedWaves) {
  const auto big_f =
      quadrec::antiderivative(Function([](double x) { return exp(-x) * pow(std::sin(15 * x), 2); }), 0, inf);
  EXPECT_INTEGRAL(big_f.result(), 450.0L / 901);
  EXPECT_NEAR(big_f(pi), 450.0 / 901 * -std::expm1(-pi), 1e-10);
}

TEST(Faults, LimitsOneNumberApartCountAsEqual) {
  const Function one = [](double /*x*/) { return 1; };
  const double a = 0.3, b = 0.1 + 0.2;
  const auto v = quadrec::integrate_vector(Row([](double /*x*/, std::span<double> y) { y[0] = 1; }), 1, a, b);
  for (const laws::Result& r :
       {laws::Result{v.value[0], v.error, v.evaluations, v.status}, quadrec::cumulative(one, a, {b})[0],
        quadrec::antiderivative(one, a, b).result(),
        quadrec::integrate_weighted(one, quadrec::Cosine{3}, a, b),
        quadrec::integrate_weighted(one, quadrec::BesselJ{0, 3}, a, b),
        quadrec::principal_value(one, a, b, 1.0)}) {
    EXPECT_TRUE(r.converged());
    EXPECT_NEAR(r.value, 0, 1e-16);
  }
  // This weight has nearly all its mass there, where f cannot be sampled.
  EXPECT_EQ(quadrec::integrate_weighted(one, quadrec::EndPowers{-0.999}, a, b).status, Status::round_off);
}

TEST(Faults, RowsOfDataNameNoOptionThatTheyLack) {
  const std::vector<double> y{1, 2, 3};
  for (const std::vector<double>& x : {std::vector{0.0, 1.0, 1.0}, std::vector{0.0, 2.0, 1.0}}) {
    const auto r = quadrec::integrate_samples(x, y);
    EXPECT_FALSE(r.converged());
    EXPECT_EQ(std::string(r.message()).find("option"), std::string::npos);
  }
}

}  // namespace
}  // namespace reuse_faults
