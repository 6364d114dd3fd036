// Calls and time for weighted integrals and principal values, beside QAWO, QAWF, QAWS and QAWC. Prints
// Markdown tables.
#include <gsl/gsl_integration.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdio>
#include <functional>
#include <memory>
#include <numbers>
#include <quadrec/principal_value.hpp>
#include <quadrec/weighted.hpp>
#include <string>
#include <vector>

#include "peers.hpp"
#include "timing.hpp"

namespace {

using peers::Answer, peers::max_intervals, peers::workspace;
using std::abs, std::exp, std::log, std::sqrt;
using Function = double (*)(double);
constexpr double pi = std::numbers::pi;
constexpr double tol = 1e-8;

/// Both sides reach f through the same pointer.
using Method = std::function<Answer(gsl_function&)>;

struct Contest {
  std::string name;
  Function f;
  double exact;
  std::array<Method, 2> sides;  ///< quadrec, then the peer
};

template <class Call>
Method ours(Call call) {
  return [=](gsl_function& g) {
    const auto r = call([&g](double x) { return g.function(x, g.params); });
    return Answer{r.value, r.converged()};
  };
}

template <class Call>
Method theirs(Call call) {
  return [=](gsl_function& g) {
    Answer answer{};
    double error = 0;
    answer.claimed = call(&g, &answer.value, &error) == 0;
    return answer;
  };
}

Contest sine(const char* name, Function f, double exact, double omega, double a, double b) {
  constexpr std::size_t levels = 50;
  const std::shared_ptr<gsl_integration_qawo_table> table(
      gsl_integration_qawo_table_alloc(omega, std::isinf(b) ? 1 : b - a, GSL_INTEG_SINE, levels),
      gsl_integration_qawo_table_free);
  return {name,
          f,
          exact,
          {ours([=](auto g) {
             return quadrec::integrate_weighted(g, quadrec::Sine{omega}, a, b, {.rel_tol = tol});
           }),
           theirs([=](gsl_function* g, double* value, double* error) {
             // QAWF has no relative tolerance.
             return std::isinf(b)
                        ? gsl_integration_qawf(g, a, tol * abs(exact), max_intervals, workspace<0>(),
                                               workspace<1>(), table.get(), value, error)
                        : gsl_integration_qawo(g, a, 0, tol, max_intervals, workspace<0>(), table.get(),
                                               value, error);
           })}};
}

Contest powers(const char* name, Function f, double exact, const quadrec::EndPowers& weight, double a,
               double b) {
  const std::shared_ptr<gsl_integration_qaws_table> table(
      gsl_integration_qaws_table_alloc(weight.alpha, weight.beta, weight.log_a ? 1 : 0, weight.log_b ? 1 : 0),
      gsl_integration_qaws_table_free);
  return {name,
          f,
          exact,
          {ours([=](auto g) { return quadrec::integrate_weighted(g, weight, a, b, {.rel_tol = tol}); }),
           theirs([=](gsl_function* g, double* value, double* error) {
             return gsl_integration_qaws(g, a, b, table.get(), 0, tol, max_intervals, workspace<0>(), value,
                                         error);
           })}};
}

Contest pole(const char* name, Function f, double exact, double a, double b, double c) {
  return {name,
          f,
          exact,
          {ours([=](auto g) { return quadrec::principal_value(g, a, b, c, {.rel_tol = tol}); }),
           theirs([=](gsl_function* g, double* value, double* error) {
             return gsl_integration_qawc(g, a, b, c, 0, tol, max_intervals, workspace<0>(), value, error);
           })}};
}

struct Run {
  Answer answer;
  long calls;
};

Run run(const Contest& contest, std::size_t side) {
  long calls = 0;
  auto counted = [&](double x) { return ++calls, contest.f(x); };
  gsl_function g = peers::for_gsl(counted);
  const Answer answer = contest.sides.at(side)(g);
  return {answer, calls};
}

std::string label(const Contest& contest, std::size_t side) { return std::to_string(side) + contest.name; }

void print(const char* heading, const char* peer, const std::vector<Contest>& contests,
           const timing::Times& times) {
  std::printf("| %s | quadrec | %s | quadrec, µs | over the peer's |\n|---|---|---|---|---|\n", heading,
              peer);
  for (const Contest& contest : contests) {
    std::printf("| %s ", contest.name.c_str());
    for (const std::size_t side : {0U, 1U}) {
      const Run done = run(contest, side);
      const char* remark =
          abs(done.answer.value - contest.exact) <= tol * abs(contest.exact) ? "" : " (**wrong**)";
      std::printf("| %ld%s ", done.calls, done.answer.claimed ? remark : " (gave up)");
    }
    const double nanoseconds = times[label(contest, 0)];
    std::printf("| %.1f | %.1f |\n", nanoseconds / 1000, nanoseconds / times[label(contest, 1)]);
  }
}

/// The integral of exp(rate x) sin(omega x).
double damped(double rate, double omega, double a, double b) {
  const std::complex z(rate, omega);
  return ((exp(z * b) - exp(z * a)) / z).imag();
}

/// A power spectrum, tabulated at 400 wavenumbers and joined by cubics with the slopes of the chords.
class SplinedSpectrum {
 public:
  static constexpr double lowest = 1e-4, highest = 10;

  SplinedSpectrum() {
    for (std::size_t i = 0; i < knots; ++i) {
      const double k = k_[i] = lowest * std::pow(highest / lowest, static_cast<double>(i) / (knots - 1));
      power_[i] = 2e6 * k / std::pow(1 + k * k / 4e-4, 1.6) * exp(-k * k / 9);
    }
  }

  double operator()(double k) const {
    const auto i =
        static_cast<std::size_t>(std::upper_bound(k_.begin() + 1, k_.end() - 1, k) - k_.begin() - 1);
    const double width = k_[i + 1] - k_[i], rise = power_[i + 1] - power_[i], t = (k - k_[i]) / width;
    return power_[i] + t * rise +
           t * (1 - t) * ((1 - t) * (slope(i) * width - rise) - t * (slope(i + 1) * width - rise));
  }

 private:
  static constexpr std::size_t knots = 400;

  [[nodiscard]] double slope(std::size_t i) const {
    const std::size_t before = i == 0 ? 0 : i - 1, after = std::min(i + 1, knots - 1);
    return (power_[after] - power_[before]) / (k_[after] - k_[before]);
  }

  std::array<double, knots> k_{}, power_{};
};

/// Transforms that GSL has no routine for.
struct Transform {
  std::string name;
  std::function<quadrec::Result<double>()> run;
};

/// Of k^power times the spline, at 500 radii.
template <class Weight>
Transform at_radii(const char* name, int power, Weight (*weight)(double radius)) {
  std::vector<Weight> weights;
  for (int i = 1; i <= 500; ++i) weights.push_back(weight(0.4 * i));
  return {name, [=, spectrum = SplinedSpectrum()] {
            const auto f = [&](double k) { return (power == 1 ? k : k * k) * spectrum(k); };
            return quadrec::integrate_weighted(f, weights, SplinedSpectrum::lowest, SplinedSpectrum::highest,
                                               {.rel_tol = 1e-6})
                .back();
          }};
}

std::vector<Transform> transforms() {
  using quadrec::BesselJ, quadrec::Sine, quadrec::SphericalBessel;
  return {at_radii(
              "k P(k), `Sine{r}`, 500 radii", 1, +[](double r) { return Sine{r}; }),
          at_radii(
              "k² P(k), `SphericalBessel{0, r}`, 500 radii", 2,
              +[](double r) {
                return SphericalBessel{0, r};
              }),
          at_radii(
              "k² P(k), `SphericalBessel{2, r}`, 500 radii", 2,
              +[](double r) {
                return SphericalBessel{2, r};
              }),
          at_radii(
              "k P(k), `BesselJ{0, r}`, 500 radii", 1,
              +[](double r) {
                return BesselJ{0, r};
              }),
          {"exp(-x), `BesselJ{9999, 1e4}`, [0, ∞)", [] {
             return quadrec::integrate_weighted([](double x) { return exp(-x); }, BesselJ{9999, 1e4}, 0,
                                                INFINITY);
           }}};
}

void print(const std::vector<Transform>& all, const timing::Times& times) {
  std::puts("| f and weights | calls | ms | over the first |\n|---|---|---|---|");
  for (const Transform& transform : all) {
    const auto result = transform.run();
    std::printf("| %s | %ld%s | %.1f | %.1f |\n", transform.name.c_str(),
                static_cast<long>(result.evaluations), result.converged() ? "" : " (gave up)",
                times[transform.name] / 1e6, times[transform.name] / times[all[0].name]);
  }
}

}  // namespace

int main(int argc, char** argv) {
  // clang-format off
  const Function growth = [](double x) { return exp(x); };
  const std::vector weights{
    sine("exp(x), sin x, [0, 1]", growth, damped(1, 1, 0, 1), 1, 0, 1),
    sine("exp(x), sin 1e6 x, [0, 1]", growth, damped(1, 1e6, 0, 1), 1e6, 0, 1),
    sine("exp(-abs(x - 0.3)), sin 100x, [0, 1]", [](double x) { return exp(-abs(x - 0.3)); },
          exp(-0.3) * damped(1, 100, 0, 0.3) + exp(0.3) * damped(-1, 100, 0.3, 1), 100, 0, 1),
    sine("exp(-x), sin 10x, [0, ∞)", [](double x) { return exp(-x); }, 10.0 / 101, 10, 0, INFINITY),
    sine("x/(1 + x^2), sin 3x, [0, ∞)", [](double x) { return x / (1 + x * x); }, pi / 2 * exp(-3.0), 3, 0, INFINITY),
    sine("1/sqrt(x), sin x, [0, ∞)", [](double x) { return x > 0 ? 1 / sqrt(x) : 0; }, sqrt(pi / 2), 1, 0, INFINITY),
    powers("exp(x), 1/sqrt(1 - x^2), [-1, 1]", growth, pi * std::cyl_bessel_i(0.0, 1.0), {-0.5, -0.5}, -1, 1),
    powers("1/(1.01 - x), 1/sqrt(1 - x^2), [-1, 1]", [](double x) { return 1 / (1.01 - x); }, pi / sqrt(0.0201), {-0.5, -0.5}, -1, 1),
    powers("x, (x - 1)^-0.999 log(x - 1), [1, 2]", [](double x) { return x; }, -1e6 - 1 / (1.001 * 1.001), {-0.999, 0, true}, 1, 2),
  };

  const Function square = [](double x) { return x * x; };
  const auto of_square = [](double c) { return 1.5 + c + c * c * log((2 - c) / (c - 1)); };
  const std::vector poles{
    pole("x^2 on [1, 2], at 1.3", square, of_square(1.3), 1, 2, 1.3),
    pole("x^2 on [1, 2], at 1 + 1e-12", square, of_square(1 + 1e-12), 1, 2, 1 + 1e-12),
    pole("1/(5x^3 + 6) on [-1, 5], at 0", [](double x) { return 1 / (5 * x * x * x + 6); }, log(125.0 / 631) / 18, -1, 5, 0),
    pole("sqrt(1 - x^2) on [-1, 1], at 0.3", [](double x) { return sqrt((1 - x) * (1 + x)); }, -0.3 * pi, -1, 1, 0.3),
    pole("x/sqrt(1 - x^2) on [-1, 1], at 0.3", [](double x) { return x / sqrt((1 - x) * (1 + x)); }, pi, -1, 1, 0.3),
    pole("abs(x - 1) on [0, 3], at 1", [](double x) { return abs(x - 1); }, 1, 0, 3, 1),
  };
  // clang-format on
  for (const auto* contests : {&weights, &poles}) {
    for (const Contest& contest : *contests) {
      for (const std::size_t side : {0U, 1U})
        timing::add(label(contest, side), [&contest, side] { return run(contest, side).answer.value; });
    }
  }
  const std::vector<Transform> bessel = transforms();
  for (const Transform& transform : bessel)
    timing::add(transform.name, [&transform] { return transform.run().value; });
  const timing::Times times(argc, argv);
  print("f, weight and range", "QAWO, QAWF or QAWS", weights, times);
  std::puts("");
  print("f, range and pole", "QAWC", poles, times);
  std::puts("");
  print(bessel, times);
}
