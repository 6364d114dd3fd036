// What QAWO, QAWS and QAWC apply to one subinterval: the 15-point Kronrod pair where the weight is smooth,
// and modified Clenshaw-Curtis where it is not.
#pragma once

#include <algorithm>

#include "quadrec/detail/classic/clenshaw_curtis.hpp"
#include "quadrec/detail/rules/power_moments.hpp"
#include "quadrec/detail/weights/waves_kernel.hpp"
#include "quadrec/weights.hpp"

namespace quadrec::detail {

inline constexpr int points_under_a_smooth_weight = 15;

/// Whether the Kronrod pair serves for a wave of this frequency: it turns by at most two radians each way.
template <class Real>
bool is_a_slow_wave(Real omega, Real low, Real high) {
  return math::abs(omega * (high / 2 - low / 2)) <= 2;
}

/// cos(omega x) or sin(omega x).
template <class Real>
struct WaveWeight {
  Real omega;
  bool sine;

  /// The Kronrod pair. It runs over the distance from a, since the rounding of x would shift the phase.
  template <class Function>
  [[nodiscard]] PairSums<Real> slow_rule(Function f, Real a, Real b) const {
    constexpr double few_turns = 8;  // radians, whose rounding is no more than that of the rule
    double start = static_cast<double>(omega) * a;
    if (math::abs(start) > few_turns) {
      const Phasor<double> turn = phase_at<double>(omega, {a});
      start = math::atan2(turn.sine, turn.cosine);
    }
    const auto product = [&](Real distance) {
      const Real phase = static_cast<Real>(start) + omega * distance;
      return f(a + distance) * (sine ? math::sin(phase) : math::cos(phase));
    };
    return kronrod_pair(points_under_a_smooth_weight, product, Real(0), b - a);
  }

  template <class Function>
  [[nodiscard]] PairSums<Real> rule(Function f, Real low, Real high) const {
    if (is_a_slow_wave(omega, low, high)) return slow_rule(f, low, high);
    const double half = static_cast<double>(high) / 2 - static_cast<double>(low) / 2;
    const Phasor<double> turn = phase_at<double>(omega, {midpoint<double>(low, high)});
    const ByDegree moments = chebyshev_moments(legendre_moments(omega * half));
    const ChebyshevPair pair(f, low, high);
    double value = 0, error = 0;
    // The even polynomials meet the cosine about the centre, and the odd ones the sine.
    for (const int parity : {0, 1}) {
      ByDegree part{};
      for (int k = parity; k <= chebyshev_degree; k += 2) part[k] = moments[k];
      const double factor =
          parity == 0 ? (sine ? turn.sine : turn.cosine) : (sine ? turn.cosine : -turn.sine);
      const auto [integral, difference] = pair.against(part);
      value += half * factor * integral;
      error += half * math::abs(factor) * difference;
    }
    return {static_cast<Real>(value), static_cast<Real>(error), 0, infinity<Real>};
  }

 private:
  // Against cos(angle t) for the even degrees, and sin(angle t) for the odd: spherical Bessel functions.
  static ByDegree legendre_moments(double angle) {
    const double size = math::abs(angle);
    Series<double> j;
    if (size <= chebyshev_degree) {
      spherical_bessels(size, chebyshev_degree, j);
    } else {
      j[0] = math::sin(size) / size;
      j[1] = (j[0] - math::cos(size)) / size;
      for (int k = 1; k < chebyshev_degree; ++k) j[k + 1] = (2 * k + 1) / size * j[k] - j[k - 1];
    }
    ByDegree moments;
    for (int k = 0; k <= chebyshev_degree; ++k)
      moments[k] = (k % 4 < 2 ? 2 : -2) * (k % 2 == 1 && angle < 0 ? -j[k] : j[k]);
    return moments;
  }
};

/// 1 / (x - pole), as a principal value.
template <class Real>
struct PoleWeight {
  Real pole;

  template <class Function>
  [[nodiscard]] PairSums<Real> rule(Function f, Real low, Real high) const {
    constexpr double near = 1.1;  // half-widths from the centre, as in QUADPACK
    const double above = static_cast<double>(high) - pole, below = static_cast<double>(low) - pole;
    const double c = -(above + below) / (above - below);
    if (math::abs(c) >= near)
      return kronrod_pair(
          points_under_a_smooth_weight, [&](Real x) { return f(x) / (x - pole); }, low, high);
    ByDegree moments{math::log(math::abs(above / below))};
    moments[1] = 2 + c * moments[0];
    for (int k = 1; k < chebyshev_degree; ++k) {
      const double plain = k % 2 == 0 ? 2.0 / (1 - k * k) : 0;  // the integral of T(k)
      moments[k + 1] = 2 * (c * moments[k] + plain) - moments[k - 1];
    }
    const auto [value, error] = ChebyshevPair(f, low, high).against(moments);
    return {static_cast<Real>(value), static_cast<Real>(error)};
  }
};

/// Powers and logarithms of the distances from a and b, for a < b. No subinterval may reach both.
template <class Real>
struct PowersWeight {
  Real a, b;
  EndPowers powers;

  template <class Function>
  [[nodiscard]] PairSums<Real> rule(Function f, Real low, Real high) const {
    const bool at_a = low == a && (powers.alpha != 0 || powers.log_a);
    const bool at_b = high == b && (powers.beta != 0 || powers.log_b);
    const auto smooth_part = [&](Real x) {
      return f(x) * (at_a ? 1 : factor(x - a, powers.alpha, powers.log_a)) *
             (at_b ? 1 : factor(b - x, powers.beta, powers.log_b));
    };
    if (!at_a && !at_b) return kronrod_pair(points_under_a_smooth_weight, smooth_part, low, high);
    const double width = static_cast<double>(high) - low;
    const double rate = 1 + (at_a ? powers.alpha : powers.beta);
    const bool logarithm = at_a ? powers.log_a : powers.log_b;
    Series<double> series;
    end_moments<double>(rate, logarithm ? math::log(width) : 1, logarithm ? 1 : 0, chebyshev_degree, series);
    ByDegree moments;
    for (int k = 0; k <= chebyshev_degree; ++k) moments[k] = at_b && k % 2 == 1 ? -series[k] : series[k];
    const auto [value, error] = ChebyshevPair(smooth_part, low, high).against(chebyshev_moments(moments));
    const double scale = math::pow(width, rate);
    return {static_cast<Real>(scale * value), static_cast<Real>(scale * error)};
  }

 private:
  static Real factor(Real distance, double power, bool logarithm) {
    return math::pow(distance, static_cast<Real>(power)) * (logarithm ? math::log(distance) : 1);
  }
};

}  // namespace quadrec::detail
