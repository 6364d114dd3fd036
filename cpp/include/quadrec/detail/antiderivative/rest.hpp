// The unsampled rest before a singular or infinite end. The engine needs only its integral, but an
// antiderivative must say how that is spread, and spreads it as one power of the distance.
#pragma once

#include "quadrec/detail/mesh/piece.hpp"
#include "quadrec/detail/mesh/sampler.hpp"

namespace quadrec::detail {

template <class Real, class Value>
struct Rest {
  Real near, far;
  Real anchor;  ///< the point that distances are measured from
  Value value{};
  Real error = 0;
  Real rate = 1;   ///< the power
  Real doubt = 0;  ///< how far the integral up to a point inside may be off, beyond `error`
  bool wavy = false;
  Real bend = 0;  ///< if positive, the part beyond t more e-folds goes as (1 + bend t)^(-rate / bend)

  [[nodiscard]] bool outward() const { return math::isinf(far); }
  [[nodiscard]] Route<Real> route() const { return {anchor, near - anchor, outward()}; }

  /// Takes the power that fits both the value and f at `near`. The value may be right though no one power
  /// gives it, and then that power differs from `seen_rate`, which the samples before `near` show.
  void fit(const Value& f, Real seen_rate) {
    const Real size = norm(value);
    const Real fitted = norm(f) * math::abs(near - anchor) / size;
    rate = fitted > 0 && math::isfinite(fitted) ? fitted : 1;
    const Real share = seen_rate > 0 ? math::min(math::abs(1 - rate / seen_rate), Real(1)) : 1;
    doubt = math::max(share * size - error, Real(0));
  }

  /// So far along that only a power of the logarithm of the distance leaves anything, as 1 / (x log^2 x)
  /// does.
  [[nodiscard]] bool is_remote() const {
    return !wavy && std::abs(exponent_of(near - anchor)) > remote_octaves<Real> && (outward() || anchor == 0);
  }

  /// Fits the bend to one sample before `near`, and keeps it if a second bears it out.
  void fit_a_logarithm(const Sampler<Real, Value>& f) {
    const Real back = static_cast<Real>(std::abs(exponent_of(near - anchor))) / 4;  // octaves
    const auto rise = [&](Real octaves) {
      const Real x = route().at(-octaves);
      return math::log(norm(f(x)) * math::abs(x - anchor) / (rate * norm(value)));
    };
    const auto rise_by_law = [this](Real trial, Real octaves) {
      return -(rate / trial + 1) * math::log1p(-trial * ln2<Real> * octaves);
    };
    const Real first = rise(back);
    Real low = 0, high = 1 / (2 * back * ln2<Real>);
    for (int step = 0; step < digits<Real>; ++step)
      (rise_by_law(midpoint(low, high), back) < first ? low : high) = midpoint(low, high);
    constexpr Real safety = 16;  // the numbers end within three times as far beyond
    const Real misfit = safety * math::abs(rise_by_law(high, 2 * back) - rise(2 * back)) * norm(value);
    if (misfit < doubt) bend = high, doubt = misfit;
  }

  static Rest of(const Tail<Real, Value>& tail) {
    Rest rest{tail.near.x, tail.far.x, math::isinf(tail.far.x) ? tail.anchor : tail.far.x, tail.value,
              tail.error + tail.noise};
    rest.fit(tail.near.f, tail.rate);
    // Only a sum of waves has an L1 norm of its own.
    rest.wavy = math::abs(tail.l1_norm - norm(tail.value)) > coarse<Real> * tail.l1_norm && tail.l1_norm > 0;
    if (rest.wavy) rest.doubt = tail.l1_norm + norm(tail.value);
    if (rest.anchor == rest.near) rest.anchor -= math::copysign(1 + math::abs(rest.anchor), rest.far);
    return rest;
  }
};

}  // namespace quadrec::detail
