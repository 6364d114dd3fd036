// Integrals that once came back wrong, and the options `progress` and `panels` for the same functions.
#include <complex>
#include <numbers>
#include <quadrec/antiderivative.hpp>
#include <quadrec/logarithmic.hpp>
#include <quadrec/path.hpp>
#include <quadrec/samples.hpp>
#include <quadrec/vector.hpp>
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

TEST(Faults, RowsOfDataNameNoOptionThatTheyLack) {
  const std::vector<double> y{1, 2, 3};
  for (const std::vector<double>& x : {std::vector{0.0, 1.0, 1.0}, std::vector{0.0, 2.0, 1.0}}) {
    const auto r = quadrec::integrate_samples(x, y);
    EXPECT_FALSE(r.converged());
    EXPECT_EQ(std::string(r.message()).find("option"), std::string::npos);
  }
}

struct Watched {
  const char* name;
  std::function<laws::Result(const Options&)> run;
  double low, high;  ///< of the mesh
};

std::vector<Watched> every_function() {
  static const Function rough = [](double x) { return 2 + std::sin(60 * x) + std::abs(x - 0.3); };
  const auto on_path = [](const auto& path, const OnThePlane& f) {
    return [=](const Options& options) {
      const auto r = quadrec::integrate_path(f, path, options);
      return laws::Result{r.value.imag(), r.error, r.evaluations, r.status};
    };
  };
  const auto vector = [](const Options& options) {
    const Row f = [](double x, std::span<double> y) { y[0] = rough(x), y[1] = 0, y[2] = x < 0.7 ? 1 : 0; };
    const auto r = quadrec::integrate_vector(f, 3, 0, 1, options);
    return laws::Result{r.value[0], r.error, r.evaluations, r.status};
  };
  const OnThePlane pole = [](Complex z) { return 1.0 / (z - 0.8); };
  return {
      {"log",
       [](const Options& o) {
         return quadrec::integrate_log(Function([](double x) { return 1e3 * rough(x); }), 0, 1, o);
       },
       0, 1},
      {"vector", vector, 0, 1},
      {"legs", on_path(std::vector<Complex>{1, {0, 1}, -1, {0, -1}, 1}, pole), 0, 4},
      {"smooth circle", on_path(quadrec::Circle{}, pole), -pi, pi},
      {"rough circle", on_path(quadrec::Circle{0, 0.801}, pole), -pi, pi},
      {"cumulative",
       [](const Options& o) {
         return quadrec::cumulative(rough, 0, {-1.0, 1e-6, 0.5, 1.0}, o)[1];
       },
       -1, 1},
      {"antiderivative", [](const Options& o) { return quadrec::antiderivative(rough, 1, 0, o).result(); }, 0,
       1},
      {"damped waves",
       [](const Options& o) {
         return quadrec::antiderivative(Function([](double x) { return exp(-x) * rough(x); }), 0, inf, o)
             .result();
       },
       0, inf},
  };
}

TEST(Watching, ReportsOftenAndChangesNothing) {
  for (const Watched& one : every_function()) {
    std::int64_t last = 0, longest_silence = 0;
    const auto progress = [&](std::int64_t calls, double /*value*/, double /*error*/) {
      longest_silence = std::max(longest_silence, calls - std::exchange(last, calls));
      return true;
    };
    std::vector<quadrec::Panel<>> panels;
    const laws::Result quiet = one.run({}), watched = one.run({.panels = &panels, .progress = progress});
    EXPECT_TRUE(quiet.converged()) << one.name;
    EXPECT_EQ(std::tuple(watched.value, watched.error, watched.evaluations),
              std::tuple(quiet.value, quiet.error, quiet.evaluations))
        << one.name;
    EXPECT_LE(std::max(longest_silence, watched.evaluations - last), 70) << one.name;
    ASSERT_FALSE(panels.empty()) << one.name;
    EXPECT_EQ(panels.front().left, one.low) << one.name;
    EXPECT_EQ(panels.back().right, one.high) << one.name;
    for (std::size_t i = 1; i < panels.size(); ++i)
      EXPECT_EQ(panels[i].left, panels[i - 1].right) << one.name;
  }
}

TEST(Watching, StopsARunAtAnyPoint) {
  for (const Watched& one : every_function()) {
    const std::int64_t whole = one.run({}).evaluations;
    for (std::int64_t stop_at = 0; stop_at + 100 < whole; stop_at += whole / 7) {
      const laws::Result r =
          one.run({.progress = [stop_at](std::int64_t calls, double, double) { return calls < stop_at; }});
      EXPECT_TRUE(r.status == Status::stopped || std::string(one.name) == "cumulative")
          << one.name << ' ' << stop_at;
      EXPECT_LE(r.evaluations, stop_at + 70) << one.name;
    }
  }
}

}  // namespace
}  // namespace reuse_faults
