// Calls for nested integrals beside nested QAGS and hcubature.
#include <cubature.h>

#include <cstdio>
#include <functional>
#include <quadrec/multidimensional.hpp>

#include "peers.hpp"

namespace {

using std::exp, std::log, std::sqrt;
constexpr double pi = std::numbers::pi;
constexpr double inf = HUGE_VAL;
constexpr double tol = 1e-8;
constexpr std::size_t budget = 100'000'000;

long calls = 0;

void cell(peers::Answer answer, double exact) {
  const bool right = std::abs(answer.value - exact) <= tol * std::abs(exact);
  std::printf("| %ld%s ", std::exchange(calls, 0),
              !answer.claimed ? " (gave up)"
              : right         ? ""
                              : " (**wrong**)");
}

template <std::size_t N>
using Function = std::function<double(const std::array<double, N>&)>;

template <int Level, std::size_t N>
peers::Answer nested_qags(const Function<N>& f, std::array<double, N>& x, double a, double b) {
  bool inner_claimed = true;
  const auto slice = [&](double t) {
    x[Level] = t;
    if constexpr (Level + 1 == N) {
      return ++calls, f(x);
    } else {
      if (calls > static_cast<long>(budget)) return inner_claimed = false, 0.0;
      const auto inner = nested_qags<Level + 1>(f, x, a, b);
      inner_claimed = inner_claimed && inner.claimed;
      return inner.value;
    }
  };
  const auto outer = peers::qags<Level>(slice, a, b, Level == 0 ? tol : tol / 4);
  return {outer.value, outer.claimed && inner_claimed};
}

// hcubature needs finite limits, so infinite ones go through x = t / (1 - t^2), as its manual advises.
template <std::size_t N>
peers::Answer by_hcubature(const Function<N>& f, double a, double b) {
  Function<N> mapped = [&](std::array<double, N> t) {
    double jacobian = 1;
    for (std::size_t i = 0; i < N && std::isinf(b); ++i) {
      jacobian *= (1 + t[i] * t[i]) / std::pow(1 - t[i] * t[i], 2);
      t[i] /= 1 - t[i] * t[i];
    }
    return ++calls, f(t) * jacobian;
  };
  const auto bridge = [](unsigned, const double* t, void* self, unsigned, double* y) {
    std::array<double, N> point;
    std::copy_n(t, N, point.begin());
    return *y = (*static_cast<Function<N>*>(self))(point), 0;
  };
  std::array<double, N> low;
  std::array<double, N> high;
  low.fill(std::isinf(a) ? -1 : a);
  high.fill(std::isinf(b) ? 1 : b);
  double value = 0;
  double error = 0;
  hcubature(1, bridge, &mapped, N, low.data(), high.data(), budget, 0, tol, ERROR_INDIVIDUAL, &value, &error);
  return {value, error <= tol * std::abs(value)};
}

template <std::size_t N>
void cube(const char* name, const Function<N>& f, double a, double b, double exact) {
  std::printf("| %s ", name);
  const auto counted = [&](auto... x) { return ++calls, f({x...}); };
  quadrec::Result<double> r;
  if constexpr (N == 2) {
    r = quadrec::integrate_2d(counted, a, b, a, b, {.rel_tol = tol});
  } else {
    r = quadrec::integrate_3d(counted, a, b, a, b, a, b, {.rel_tol = tol});
  }
  cell({r.value, r.converged()}, exact);
  std::array<double, N> x{};
  cell(nested_qags<0>(f, x, a, b), exact);
  cell(by_hcubature(f, a, b), exact);
  std::puts("|");
}

}  // namespace

int main() {
  // clang-format off
  std::puts("| integrand | quadrec | nested QAGS | hcubature |\n|---|---|---|---|");
  cube<2>("exp(x + y), unit square", [](auto& x) { return exp(x[0] + x[1]); }, 0, 1, std::pow(std::expm1(1.0), 2));
  cube<2>("1/r, unit square", [](auto& x) { return 1 / std::hypot(x[0], x[1]); }, 0, 1, 2 * std::asinh(1.0));
  cube<2>("1/(1 - xy), unit square", [](auto& x) { return 1 / (1 - x[0] * x[1]); }, 0, 1, pi * pi / 6);
  cube<2>("1/sqrt(xy), unit square", [](auto& x) { return 1 / sqrt(x[0] * x[1]); }, 0, 1, 4);
  cube<2>("indicator of a disc", [](auto& x) { return std::hypot(x[0] - 0.45, x[1] - 0.53) < 0.3 ? 1.0 : 0; }, 0, 1, 0.09 * pi);
  cube<2>("exp(-r^2), plane", [](auto& x) { return exp(-x[0] * x[0] - x[1] * x[1]); }, -inf, inf, pi);
  cube<2>("(1 + r^2)^-2, plane", [](auto& x) { return std::pow(1 + x[0] * x[0] + x[1] * x[1], -2); }, -inf, inf, pi);
  cube<3>("1/r, unit cube", [](auto& x) { return 1 / std::hypot(x[0], x[1], x[2]); }, 0, 1, 1.5 * log(2 + sqrt(3.0)) - pi / 4);
  cube<3>("exp(-r^2), octant", [](auto& x) { return exp(-x[0] * x[0] - x[1] * x[1] - x[2] * x[2]); }, 0, inf, pi * sqrt(pi) / 8);
  // clang-format on
}
