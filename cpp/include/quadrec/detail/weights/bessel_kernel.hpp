// A cell against a Bessel function. That is smooth before its turning point, where a plain rule serves, and
// beyond it a smooth amplitude times a wave, where the moments of waves do.
#pragma once

#include <array>

#include "quadrec/detail/rules/bessel.hpp"
#include "quadrec/detail/weights/bessel_stretch.hpp"
#include "quadrec/detail/weights/waves_kernel.hpp"

namespace quadrec::detail {

/// What the gain of any weight needs to know of a cell.
template <class Real>
struct BesselExtent {
  Real nearest, furthest;  ///< from zero
  Real side;               ///< the sign of the furthest x
  Real largest_divisor;    ///< if that has no pole
  Real swings_per_length;

  BesselExtent(const Extent<Real>& cell, const BesselDivisor<Real>& divisor) {
    const Real low = cell.low.beyond(Real(0));
    const Real high = cell.high.beyond(Real(0));
    nearest = low < 0 && 0 < high ? 0 : math::min(math::abs(low), math::abs(high));
    furthest = math::max(math::abs(low), math::abs(high));
    side = low + high < 0 ? -1 : 1;
    largest_divisor =
        divisor(math::abs(low - divisor.origin) > math::abs(high - divisor.origin) ? low : high);
    swings_per_length = cell.kind == CellKind::point ? infinity<Real> : cell.swings / cell.width();
  }
};

template <class Real>
class BesselKernel {
 public:
  /// If `spherical`, the order is a whole number. So it is too if k x is ever negative.
  BesselKernel(Real order, Real k, bool spherical)
      : nu_(spherical ? order + Real(0.5) : order),
        j_(nu_),
        order_(order),
        k_(k),
        speed_(math::abs(k)),
        spherical_(spherical),
        odd_(math::fmod(order, Real(2)) == 1),
        first_wave_(first_wave(order + 1) / speed_),
        lag_(far_phase(nu_)),
        length_per_swing_((1 + math::sqrt(order)) / speed_) {}

  Real operator()(Real x) const { return sign(x < 0) * at(speed_ * math::abs(x)); }

  [[nodiscard]] Real order() const { return order_; }
  [[nodiscard]] Real speed() const { return speed_; }
  /// Where the waves begin.
  [[nodiscard]] Real turning_point() const { return math::max(order_, Real(1)) / speed_; }
  /// The amplitude turns by order^2 / 2z, which must have settled too.
  [[nodiscard]] Real longest() const { return math::max(order_ * order_ / 256, Real(1)) / speed_; }

  /// The factor on a cell's error.
  [[nodiscard]] Real gain(const BesselExtent<Real>& cell, const BesselDivisor<Real>& divisor) const {
    const Real damping =
        speed_ * cell.furthest > order_ ? math::min(cell.swings_per_length * length_per_swing_, Real(1)) : 1;
    if (divisor.lift == 0) return damping * bound(cell.nearest, cell.furthest) * cell.largest_divisor;
    // The divisor's pole and the weight's zero offset each other, so they are taken at the same places.
    constexpr Real inwards = 16;  // their product is level or falling by then
    const Real crest = math::clamp(turning_point(), cell.nearest, cell.furthest);
    Real size = 0;
    for (const Real x : {math::max(cell.nearest, crest / inwards), crest, cell.furthest})
      size = math::max(size, bound(x, x) * divisor(cell.side * x));
    return damping * size;
  }

  /// For a cell that is a point.
  template <class Value>
  [[nodiscard]] Value against(const Cell<Real, Value>& cell, const BesselDivisor<Real>& divisor) const {
    const Real power = order_ - divisor.lift;
    if (cell.rate <= 0) return weight_at(cell.low.beyond(Real(0)), divisor) * cell.series[0];
    // Two powers of x multiply, so their joint centre of mass is not that of f.
    const Real joint = cell.rate + power;
    const Real share = joint / (joint + 1);
    const Real mean = cell.rate / joint * weight_at(share * cell.high.beyond(Real(0)), divisor);
    return (mean / math::pow(share, power)) * cell.series[0];
  }

  template <class Value>
  [[nodiscard]] Value against(const BesselStretch<Real, Value>& stretch,
                              BesselPowers<Real, Value>& powers) const {
    const Real z = speed_ * stretch.outer;
    if (z * z <= 4 * (nu_ + 1)) return sign(stretch.negative) * by_power_series(z, powers);
    std::array<Real, BesselPowers<Real, Value>::most_falling> terms;
    const int count = stretch.is_narrow() ? hankel_terms(speed_ * stretch.inner, terms) : 0;
    return sign(stretch.negative) *
           (count > 0 ? by_hankel_series(stretch, powers, terms.data(), count) : step_by_step(stretch));
  }

 private:
  [[nodiscard]] Real sign(bool negative_x) const { return odd_ && negative_x != (k_ < 0) ? -1 : 1; }
  [[nodiscard]] Real spherical_factor(Real z) const { return spherical_ ? math::sqrt(pi<Real> / 2 / z) : 1; }

  [[nodiscard]] Real at(Real z) const {
    if (z < math::sqrt(smallest<Real>) && (spherical_ || order_ == 0)) return leading_term(z);
    return spherical_factor(z) * j_(z);
  }

  [[nodiscard]] Real weight_at(Real x, const BesselDivisor<Real>& divisor) const {
    const Real weight = (*this)(x);
    return weight == 0 ? 0 : weight * divisor(x);
  }

  [[nodiscard]] Real leading_term(Real z) const {
    if (!spherical_) return j_.leading_term(z);
    Real term = 1;
    for (int n = 1; n <= static_cast<int>(order_) && term > 0; ++n) term *= z / static_cast<Real>(2 * n + 1);
    return term;
  }

  // Of the weight's size, between two distances from zero. The crests fall from the turning point on.
  [[nodiscard]] Real bound(Real nearest, Real furthest) const {
    const Real z = math::max(speed_ * nearest, order_, Real(1));
    const Real crest = math::min(Real(1), spherical_ ? 2 / z : math::sqrt(2 / z));
    const Real outer = math::max(speed_ * furthest, smallest<Real>);
    return outer >= order_ ? crest : math::min(crest, j_.rise(outer) * spherical_factor(outer));
  }

  // 10.2.2 of the NIST Digital Library of Mathematical Functions.
  template <class Value>
  [[nodiscard]] Value by_power_series(Real z, BesselPowers<Real, Value>& powers) const {
    const Real first = leading_term(z);
    Value sum{};
    Real term = first == 0 ? 0 : 1;
    for (int j = 1; math::abs(term) > epsilon<Real> / 8 && j <= powers.most_rising; ++j) {
      sum += term * powers.rising(order_, j - 1);
      term *= -(z / 2) * (z / 2) / (static_cast<Real>(j) * (nu_ + static_cast<Real>(j)));
    }
    return first * sum;
  }

  // Fills in the terms of Hankel's expansion (10.17.1) at z, and counts them. It ends by itself for a
  // spherical function. Zero if it does not reach full precision, or cancels.
  template <class Terms>
  [[nodiscard]] int hankel_terms(Real z, Terms& terms) const {
    constexpr Real largest_term = 4;  // loses two bits
    Real term = 1;
    for (int m = 0; m < static_cast<int>(terms.size()) && math::abs(term) <= largest_term;) {
      terms[m] = m % 4 < 2 ? term : -term;
      const auto odd = static_cast<Real>(2 * ++m - 1);
      const Real numerator = 4 * nu_ * nu_ - odd * odd;
      if (numerator == 0) return m;
      term *= numerator / (static_cast<Real>(8 * m) * z);
      if (math::abs(term) <= epsilon<Real> / 4) return m;
    }
    return 0;
  }

  template <class Value>
  [[nodiscard]] Value by_hankel_series(const BesselStretch<Real, Value>& stretch,
                                       BesselPowers<Real, Value>& powers, const Real* terms,
                                       int count) const {
    const Real z = speed_ * stretch.inner;
    const Real size = spherical_ ? 1 / z : math::sqrt(2 / (pi<Real> * z));
    const auto wave = [&](const Cell<Real, Value>& part, const Amplitude<Real>& amplitude) {
      const Phasor<Value> sum = against_waves(part, speed_);
      return (size * amplitude.real) * sum.cosine -
             ((stretch.negative ? -size : size) * amplitude.imaginary) * sum.sine;
    };
    if (count == 1) return wave(powers.falling(0), lag_);
    // The even terms are real, and the odd ones imaginary.
    const auto every_other = [&](int first) {
      Cell<Real, Value> part;
      static_cast<Extent<Real>&>(part) = powers.falling(first);
      part.degree = -1;
      for (int m = first; m < count; m += 2) {
        const Cell<Real, Value>& power = powers.falling(m);
        while (part.degree < power.degree) part.series[++part.degree] = Value{};
        for (int k = 0; k <= power.degree; ++k) part.series[k] += terms[m] * power.series[k];
      }
      return wave(part, first == 0 ? lag_ : lag_.turned({0, 1}));
    };
    return every_other(0) + every_other(1);
  }

  // From the inner end outwards, by as much as one rule can follow of this weight.
  template <class Value>
  [[nodiscard]] Value step_by_step(const BesselStretch<Real, Value>& stretch) const {
    if (stretch.cell.kind != CellKind::series) return as_waves(stretch);
    const Real end = stretch.to;
    Value sum{};
    for (Real from = stretch.from; from != end;) {
      const Real x = stretch.distance_at(from);
      const Real turns = radians_per_rule<Real> * speed_ * x / (order_ * order_ + 1);
      const Real longest_step =
          x < first_wave_ ? radians_per_rule<Real> / speed_ : x * math::min(reach_of_a_rule<Real>, turns);
      const Real step = math::max(Real(1.01) * longest_step, 4 * spacing(from));
      const Real to = math::abs(end - from) <= step ? end : from + math::copysign(step, end - from);
      const BesselStretch<Real, Value> part(stretch.cell, from, to, stretch.divisor);
      sum += x < first_wave_ ? by_rule(part) : as_waves(part);
      from = to;
    }
    return sum;
  }

  template <class Value>
  [[nodiscard]] Value by_rule(const BesselStretch<Real, Value>& stretch) const {
    // Before the turning point J rises, so a stretch whose end underflows adds nothing.
    if (bound(0, stretch.outer) == 0) return {};
    const int level = stretch.level_to_sum(order_ / 2);
    std::array<Real, most_points> x;
    std::array<Value, most_points> f;
    stretch.sample(level, x.data(), f.data());
    Value sum{};
    for (int i = 0; i < points_at(level); ++i) sum += (weight_of<Real>(level, i) * at(speed_ * x[i])) * f[i];
    return stretch.width * sum;
  }

  template <class Value>
  [[nodiscard]] Value as_waves(const BesselStretch<Real, Value>& stretch) const {
    constexpr Real gentle_order = 4;  // the amplitude of a lower one hardly turns
    const int level = stretch.level_to_expand(order_ < gentle_order);
    std::array<Real, most_points> x;
    std::array<std::array<Value, most_points>, 2> parts;
    stretch.sample(level, x.data(), parts[0].data());
    for (int i = 0; i < points_at(level); ++i) {
      const Value f = spherical_factor(speed_ * x[i]) * parts[0][i];
      const auto [real, imaginary] = j_.amplitude(speed_ * x[i]);
      parts[0][i] = real * f;
      parts[1][i] = (stretch.negative ? -imaginary : imaginary) * f;
    }
    Cell<Real, Value> part;
    stretch.expand(level, parts[0].data(), part);
    const Value of_real = against_waves(part, speed_).cosine;
    stretch.expand(level, parts[1].data(), part);
    return of_real - against_waves(part, speed_).sine;
  }

  Real nu_;  ///< the order of J, which is a half more than that of j
  Bessel<Real> j_;
  Real order_, k_, speed_;
  bool spherical_, odd_;
  Real first_wave_;  ///< in x
  Amplitude<Real> lag_;
  Real length_per_swing_;  ///< the length over which the waves undo one swing of an error
};

}  // namespace quadrec::detail
