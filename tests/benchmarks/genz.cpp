// Genz's six families on the unit cube, in 2 to 6 dimensions, beside hcubature. Prints a Markdown table.
// usage: genz [SEED]
#include <cubature.h>

#include <cmath>
#include <complex>
#include <cstdio>
#include <functional>
#include <numbers>
#include <numeric>
#include <quadrec/multidimensional.hpp>
#include <random>
#include <string>
#include <vector>

namespace {

using std::abs, std::exp, std::expm1;
using Vector = std::vector<double>;
using Point = std::span<const double>;
constexpr double pi = std::numbers::pi;
constexpr std::int64_t budget = 3'000'000;

struct Case {
  std::function<double(Point)> f;
  double exact;
};

/// f is the product of factor(k, x[k]), and integral(k) is that of one factor.
template <class Factor, class Integral>
Case product(std::size_t d, Factor factor, Integral integral) {
  decltype(integral(0)) whole = 1;
  for (std::size_t k = 0; k < d; ++k) whole *= integral(k);
  const auto f = [factor](Point x) {
    decltype(factor(0, 0)) value = 1;
    for (std::size_t k = 0; k < x.size(); ++k) value *= factor(k, x[k]);
    return std::real(value);
  };
  return {f, std::real(whole)};
}

Case corner_peak(const Vector& a) {
  long double sum = 0;
  for (unsigned corner = 0; corner < 1U << a.size(); ++corner) {
    long double base = 1, term = 1;
    for (std::size_t k = 0; k < a.size(); ++k) {
      const bool upper = (corner >> k & 1U) != 0;
      base += upper ? a[k] : 0;
      term /= (upper ? -a[k] : a[k]) * static_cast<double>(k + 1);
    }
    sum += term / base;
  }
  const auto f = [a](Point x) {
    return std::pow(std::inner_product(a.begin(), a.end(), x.begin(), 1.0),
                    -1 - static_cast<double>(a.size()));
  };
  return {f, static_cast<double>(sum)};
}

Case draw(std::size_t family, std::size_t d, std::mt19937& engine) {
  constexpr std::array difficulty{6.0, 18.0, 2.2, 15.2, 16.1, 16.4};  // the sum of a
  Vector a(d), u(d);
  for (double& x : a) x = 0.05 + 0.95 * static_cast<double>(engine()) / 0x1p32;
  for (double& x : u) x = 0.05 + 0.9 * static_cast<double>(engine()) / 0x1p32;
  const double scale = difficulty.at(family) / std::accumulate(a.begin(), a.end(), 0.0);
  for (double& x : a) x *= scale;
  using K = std::size_t;
  // clang-format off
  const auto wave = [=](K k, double x) { return std::polar(1.0, a[k] * x + (k == 0 ? 2 * pi * u[0] : 0)); };
  const auto edge = [=](K k) { return k < 2 ? u[k] : 1; };
  switch (family) {
    case 0: return product(d, wave, [&](K k) { return wave(k, 0.5) * (2 * std::sin(a[k] / 2) / a[k]); });
    case 1: return product(d, [=](K k, double x) { return 1 / (1 / (a[k] * a[k]) + (x - u[k]) * (x - u[k])); },
                           [&](K k) { return a[k] * (std::atan(a[k] * u[k]) + std::atan(a[k] * (1 - u[k]))); });
    case 2: return corner_peak(a);
    case 3: return product(d, [=](K k, double x) { return exp(-std::pow(a[k] * (x - u[k]), 2)); },
                           [&](K k) { return std::sqrt(pi) / (2 * a[k]) * (std::erf(a[k] * u[k]) + std::erf(a[k] * (1 - u[k]))); });
    case 4: return product(d, [=](K k, double x) { return exp(-a[k] * abs(x - u[k])); },
                           [&](K k) { return -(expm1(-a[k] * u[k]) + expm1(a[k] * (u[k] - 1))) / a[k]; });
    default: return product(d, [=](K k, double x) { return x > edge(k) ? 0 : exp(a[k] * x); },
                            [&](K k) { return expm1(a[k] * edge(k)) / a[k]; });
  }
  // clang-format on
}

struct Run {
  double value = 0;
  bool claimed = false;
  double calls = 0;
};

Run by_quadrec(const Case& c, std::size_t d, double tol) {
  const auto r =
      quadrec::integrate_box(c.f, Vector(d, 0), Vector(d, 1), {.rel_tol = tol, .max_evaluations = budget});
  return {r.value, r.converged(), static_cast<double>(r.evaluations)};
}

Run by_hcubature(const Case& c, std::size_t d, double tol) {
  Run run;
  auto counted = [&](Point x) { return ++run.calls, c.f(x); };
  const auto bridge = [](unsigned size, const double* x, void* self, unsigned /*values*/, double* y) {
    return *y = (*static_cast<decltype(counted)*>(self))({x, size}), 0;
  };
  double error = 0;
  hcubature(1, bridge, &counted, static_cast<unsigned>(d), Vector(d, 0).data(), Vector(d, 1).data(), budget,
            0, tol, ERROR_INDIVIDUAL, &run.value, &error);
  run.claimed = error <= tol * abs(run.value);
  return run;
}

}  // namespace

int main(int argc, char** argv) {
  constexpr std::size_t families = 6, draws = 5;
  std::mt19937 engine(argc > 1 ? std::stoul(argv[1]) : 1);
  std::puts(
      "| dimension | quadrec: right | silent | hcubature: right | silent | calls "
      "|\n|---|---|---|---|---|---|");
  for (std::size_t d = 2; d <= 6; ++d) {
    std::array<int, 2> right{}, silent{};
    int compared = 0;
    double log_ratios = 0;
    for (std::size_t i = 0; i < families * draws; ++i) {
      const Case c = draw(i % families, d, engine);
      for (const double tol : {1e-3, 1e-6}) {
        const std::array runs{by_quadrec(c, d, tol), by_hcubature(c, d, tol)};
        const auto is_right = [&](std::size_t k) {
          return runs[k].claimed && abs(runs[k].value / c.exact - 1) <= tol;
        };
        for (std::size_t k = 0; k < runs.size(); ++k)
          (is_right(k) ? right : silent)[k] += runs[k].claimed ? 1 : 0;
        if (!is_right(0) || !is_right(1)) continue;
        ++compared;
        log_ratios += std::log(runs[0].calls / runs[1].calls);
      }
    }
    std::printf("| %zu | %d | %d | %d | %d | %.2f |\n", d, right[0], silent[0], right[1], silent[1],
                exp(log_ratios / compared));
  }
}
