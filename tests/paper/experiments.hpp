// The paper's experiments, under the settings that reproduce its tables.
#pragma once

#include <cmath>
#include <numbers>
#include <quadrec/gauss_legendre.hpp>
#include <quadrec/quanc8.hpp>
#include <quadrec/recursive.hpp>

namespace paper {

struct Outcome {
  long calls;
  long raw;
  int depth;
  double error;  ///< against the closed form: relative, or signed and absolute if the integral is zero
};

template <class Real, class Integrand>
struct Problem {
  Integrand f;
  Real a, b;
  long double exact;

  [[nodiscard]] Outcome by_quadrec(int order, const quadrec::RecursiveOptions<Real>& options) const {
    const auto r = quadrec::recursive(f, a, b, quadrec::GaussLegendre<Real>(order), options);
    return {r.evaluations, r.raw_intervals, r.depth, error_of(r.value)};
  }

  [[nodiscard]] Outcome by_quanc8(Real abs_tol, Real rel_tol) const {
    const auto r = quadrec::quanc8(f, a, b, abs_tol, rel_tol);
    return {r.evaluations, static_cast<long>(r.flag), 0, error_of(r.value)};
  }

  [[nodiscard]] double error_of(Real value) const {
    return static_cast<double>(exact == 0 ? value : std::abs(value - exact) / exact);
  }
};

template <class Real, class Integrand>
Problem<Real, Integrand> problem(Integrand f, Real a, Real b, long double exact) {
  return {f, a, b, exact};
}

/// The paper's "widths" are the squares of the peaks' half-widths.
template <class Real>
auto two_peaks(Real first_width, Real second_width) {
  constexpr auto first = static_cast<Real>(0.3L);
  constexpr auto second = static_cast<Real>(0.9L);
  const auto area = [](long double centre, long double width) {
    const long double root = std::sqrt(width);
    return (std::atan((1 - centre) / root) + std::atan(centre / root)) / root;
  };
  const auto f = [=](Real x) {
    return 1 / ((x - first) * (x - first) + first_width) + 1 / ((x - second) * (x - second) + second_width) -
           6;
  };
  return problem<Real>(f, 0, 1, area(first, first_width) + area(second, second_width) - 6);
}

/// With alpha = 1 and b = 10, mapped by x = t / (1 - t). QUANC8 needs the limit at t = 1.
template <class Real>
auto zero_integral() {
  const auto f = [](Real t) -> Real {
    if (t == 1) return 0;
    const Real x = t / (1 - t);
    const Real decay = std::exp(-x);
    return (1 - x) * decay / (x * x * decay * decay + 100) / ((1 - t) * (1 - t));
  };
  return problem<Real>(f, 0, 1, 0);
}

template <class Real>
auto power(int n, Real from) {
  const Real exponent = 1 / static_cast<Real>(n) - 1;
  const long double raised = exponent + 1.0L;
  return problem<Real>([=](Real x) { return std::pow(x, exponent); }, from, 1,
                       (1 - std::pow(static_cast<long double>(from), raised)) / raised);
}

template <class Real>
struct Experiments {
  static constexpr int fixed_order = 24;
  static constexpr auto width = static_cast<Real>(1e-8L);
  static constexpr auto cut = static_cast<Real>(1e-10L);

  static Outcome peaks(Real tol, int order) {
    return two_peaks(width, width).by_quadrec(order, {.rel_tol = tol});
  }
  static Outcome peaks_quanc8(Real tol) { return two_peaks(width, width).by_quanc8(0, tol); }

  static Outcome narrow_peaks(Real w) { return two_peaks(w, w).by_quadrec(13, {.rel_tol = 1e-10}); }
  static Outcome narrow_peaks_quanc8(Real w) { return two_peaks(w, w).by_quanc8(0, 1e-10); }

  static Outcome zero(Real tol, int order) {
    return zero_integral<Real>().by_quadrec(order, {.abs_tol = tol});
  }
  static Outcome zero_quanc8(Real tol) { return zero_integral<Real>().by_quanc8(tol, 0); }

  static Outcome cut_power(int n) { return power(n, cut).by_quadrec(fixed_order, {.abs_tol = 1e-14}); }
  static Outcome cut_power_quanc8(int n) { return power(n, cut).by_quanc8(0, 1e-14); }

  static Outcome full_power(int n) { return power<Real>(n, 0).by_quadrec(fixed_order, {.abs_tol = 1e-12}); }

  /// The first split is forced: by symmetry, the whole interval would often pass at once.
  static Outcome sine(int m) {
    const auto f = [m](Real x) { return std::sin(static_cast<Real>(m) * x); };
    return problem<Real>(f, 0, 2 * std::numbers::pi_v<Real>, 0)
        .by_quadrec(fixed_order, {.abs_tol = 1e-10, .min_depth = 2});
  }
};

}  // namespace paper
