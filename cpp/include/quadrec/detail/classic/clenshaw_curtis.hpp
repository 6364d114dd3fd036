// QUADPACK's rule for a subinterval on which the weight is not smooth: f is interpolated at 13 and at 25 of
// Chebyshev's points, and both interpolants are integrated against the weight exactly. All of it is done in
// double, so that a single-precision run has only the rounding of its samples.
#pragma once

#include <array>

#include "quadrec/detail/rules/kronrod_pair.hpp"

namespace quadrec::detail {

inline constexpr int chebyshev_degree = 24;

/// By degree: an interpolant's coefficients, or a weight's integrals over [-1, 1] against the polynomials.
using ByDegree = std::array<double, chebyshev_degree + 1>;

/// cos(k pi / 24), with the exact symmetries that let an odd or even f keep exact zeros.
inline double chebyshev_cosine(int k) {
  constexpr int half_turn = chebyshev_degree;
  const int folded = half_turn - math::abs(half_turn - k % (2 * half_turn));
  const int from_the_centre = half_turn / 2 - folded;
  return math::copysign(math::sin(pi<double> * math::abs(from_the_centre) / half_turn), from_the_centre);
}

/// From the moments of Legendre's polynomials P to those of Chebyshev's T. The integrals against T(k) P(j)
/// follow from those for k - 1 and k - 2, by the two families' recurrences.
inline ByDegree chebyshev_moments(ByDegree legendre) {
  ByDegree moments{legendre[0]}, before{}, &now = legendre;
  for (int k = 1; k <= chebyshev_degree; ++k) {
    for (int j = 0; j + k <= chebyshev_degree; ++j) {
      const double times_t = ((j + 1) * now[j + 1] + (j > 0 ? j * now[j - 1] : 0)) / (2 * j + 1);
      before[j] = k == 1 ? times_t : 2 * times_t - before[j];
    }
    std::swap(before, now);
    moments[k] = now[0];
  }
  return moments;
}

/// The two interpolants of f on one subinterval.
class ChebyshevPair {
 public:
  /// Samples both ends too.
  template <class Real, class Function>
  ChebyshevPair(Function f, Real low, Real high) {
    constexpr int n = chebyshev_degree;
    std::array<double, 2 * n> cosines;
    for (int k = 0; k < 2 * n; ++k) cosines[k] = chebyshev_cosine(k);
    const Real centre = midpoint(low, high), half = high / 2 - low / 2;
    ByDegree y;
    for (int i = 0; i <= n; ++i)
      y[i] = i == 0 ? f(high) : i == n ? f(low) : f(centre + half * static_cast<Real>(cosines[i]));
    // A constant has no higher coefficients, and taking it out keeps its rounding out of them.
    const double middle = y[n / 2];
    for (int k = 0; k <= n; ++k) {
      std::array<double, 2> by_parity_of_node{};
      for (int i = 0; i < n / 2; ++i) {
        const double pair = k % 2 == 0 ? (y[i] - middle) + (y[n - i] - middle) : y[i] - y[n - i];
        by_parity_of_node[i % 2] += (i == 0 ? pair / 2 : pair) * cosines[i * k % (2 * n)];
      }
      fine_[k] = (by_parity_of_node[0] + by_parity_of_node[1]) * (k % n == 0 ? 1 : 2) / n;
      coarse_[k] = 2 * k > n ? 0 : by_parity_of_node[0] * (k % (n / 2) == 0 ? 2 : 4) / n;
    }
    fine_[0] += middle;
    coarse_[0] += middle;
  }

  /// The finer one's integral against a weight with these moments, and its distance from the coarser one's.
  [[nodiscard]] std::array<double, 2> against(const ByDegree& moments) const {
    double fine = 0, coarse = 0;
    for (int k = chebyshev_degree; k >= 0; --k) {
      fine += fine_[k] * moments[k];
      coarse += coarse_[k] * moments[k];
    }
    return {fine, math::abs(fine - coarse)};
  }

 private:
  ByDegree fine_, coarse_;
};

}  // namespace quadrec::detail
