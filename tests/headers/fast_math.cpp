// Built with -Ofast. The integrands are compiled strictly elsewhere, so that their values stay exact.
#include <cstdio>
#include <quadrec/quadrec.hpp>

#include "cases/cases.hpp"

int right_answers(const std::vector<cases::Case>& all,
                  quadrec::Result<double> (*solve)(const cases::Case&, double));

int main() {
  const auto readme = quadrec::integrate([](double x) { return std::exp(-x) / std::sqrt(x); }, 0, INFINITY);
  const int right = right_answers(cases::families(), [](const cases::Case& c, double tol) {
    return quadrec::integrate(c.f, c.a, c.b, {.rel_tol = tol});
  });
  std::printf("%.10f, and %d right\n", readme.value, right);
  return std::abs(readme.value - 1.7724538509) < 1e-9 && right >= 2285 ? 0 : 1;
}
