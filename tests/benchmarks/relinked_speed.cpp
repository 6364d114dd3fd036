// The relinked DQAGS and DQAGI beside GSL's, each calling f through a pointer. Prints a Markdown table.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include <array>
#include <cmath>
#include <cstdio>

#include "relinked.hpp"
#include "timing.hpp"

namespace {

using std::abs, std::exp, std::log, std::sqrt;
constexpr double tol = 1e-10;
constexpr int limit = 200;

/// `inf` is 0 for [0, 1], and otherwise as in DQAGI.
double by_gsl(gsl_function f, int inf) {
  static gsl_integration_workspace* const pieces = gsl_integration_workspace_alloc(limit);
  double result = 0, error = 0;
  if (inf == 0) gsl_integration_qags(&f, 0, 1, 0, tol, limit, pieces, &result, &error);
  if (inf == 1) gsl_integration_qagiu(&f, 0, 0, tol, limit, pieces, &result, &error);
  if (inf == 2) gsl_integration_qagi(&f, 0, tol, limit, pieces, &result, &error);
  return result;
}

template <class F>
std::string add_case(const std::string& name, int inf, F f) {
  static const F kept = f;  // each lambda has a type, and so an instance of this, of its own
  const double a = inf == 2 ? -HUGE_VAL : 0, b = inf == 0 ? 1 : HUGE_VAL;
  const auto ours = [a, b] {
    return relinked::integrate<limit>([](const double* x) { return kept(*x); }, a, b, tol);
  };
  const auto theirs = [inf] {
    return by_gsl({[](double x, void* /*data*/) { return kept(x); }, nullptr}, inf);
  };
  if (abs(ours() - theirs()) <= 2 * tol * abs(theirs())) timing::add(name + "/relinked", ours);
  timing::add(name + "/GSL", theirs);
  return name;
}

}  // namespace

int main(int argc, char** argv) {
  gsl_set_error_handler_off();
  // clang-format off
  const std::array names{
      add_case("zero", 0, [](double /*x*/) { return 0.0; }),
      add_case("rational", 0, [](double x) { return 4 / (1 + x * x); }),
      add_case("exp", 0, [](double x) { return exp(x); }),
      add_case("Runge", 0, [](double x) { return 1 / (1 + 25 * (2 * x - 1) * (2 * x - 1)); }),
      add_case("peak at a limit", 0, [](double x) { return 1 / (1 + 400 * x * x); }),
      add_case("2 + sin 50x", 0, [](double x) { return 2 + std::sin(50 * x); }),
      add_case("1/sqrt x", 0, [](double x) { return 1 / sqrt(x); }),
      add_case("log x", 0, [](double x) { return log(x); }),
      add_case("quarter circle", 0, [](double x) { return sqrt(1 - x * x); }),
      add_case("kink", 0, [](double x) { return abs(x - 0.37) * (1 + x); }),
      add_case("jump", 0, [](double x) { return x < 0.37 ? x : 2 - x; }),
      add_case("1/(1 + x^2), half line", 1, [](double x) { return 1 / (1 + x * x); }),
      add_case("(1 + x)^-2, half line", 1, [](double x) { return 1 / ((1 + x) * (1 + x)); }),
      add_case("(1 + x)^-1.5, half line", 1, [](double x) { return 1 / ((1 + x) * sqrt(1 + x)); }),
      add_case("exp(-x), half line", 1, [](double x) { return exp(-x); }),
      add_case("exp(-x)/sqrt x, half line", 1, [](double x) { return exp(-x) / sqrt(x); }),
      add_case("exp(-x^2), line", 2, [](double x) { return exp(-x * x); }),
  };
  // clang-format on
  const timing::Times times(argc, argv);
  std::puts("| integrand | relinked | GSL | ratio |\n|---|---|---|---|");
  for (const std::string& name : names) {
    const double ours = times[name + "/relinked"], theirs = times[name + "/GSL"];
    std::printf("| %s | %.0f | %.0f | %.2f |\n", name.c_str(), ours, theirs, ours / theirs);
  }
}
