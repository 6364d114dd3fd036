#include "parity/parity.h"

#include <algorithm>
#include <cmath>
#include <quadrec/gauss_legendre.hpp>
#include <quadrec/integrate.hpp>
#include <quadrec/recursive.hpp>

namespace {

struct Case {
  double (*f)(double);
  double a, b;
};

const Case cases[parity_cases] = {
    {[](double x) { return std::exp(x); }, 1, 0},
    {[](double x) { return std::log(x) / std::sqrt(x); }, 0, 1},
    {[](double x) { return std::pow(std::abs(x - 0.3), -0.25); }, 0, 1},
    {[](double x) { return x < 0.7 ? std::cos(90 * x) : 2; }, 0, 1},
    {[](double x) { return 1 / (1e-10 + (x - 0.4) * (x - 0.4)); }, -HUGE_VAL, HUGE_VAL},
    {[](double x) { return x * x * std::exp(x) / std::pow(std::exp(x) + 1, 2); }, 0, HUGE_VAL},
    {[](double x) { return std::sin(x) / x; }, -HUGE_VAL, 1},
    {[](double x) { return std::exp(-(x - 300) * (x - 300)); }, 0, HUGE_VAL},
};

}  // namespace

double parity_f_(const int* which, const double* x) { return cases[*which - 1].f(*x); }

void parity_expected_(const int* which, double expected[6]) {
  const Case& c = cases[*which - 1];
  const auto r = quadrec::integrate(c.f, c.a, c.b);
  const double paper = quadrec::recursive(c.f, 0, 1, quadrec::GaussLegendre<double>(12)).value;
  std::copy_n(std::data({c.a, c.b, r.value, r.error, static_cast<double>(r.evaluations), paper}), 6,
              expected);
}
