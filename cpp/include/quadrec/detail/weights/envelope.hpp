// The engine sees f divided by an envelope, which is put back afterwards. For end-point powers the envelope
// is the weight itself, and f is not divided. For waves it makes an integrable function of any f whose
// Fourier integral exists.
#pragma once

#include <array>
#include <cmath>

#include "quadrec/detail/mesh/route.hpp"
#include "quadrec/detail/panel/product_integration.hpp"

namespace quadrec::detail {

/// A point that may lie between the numbers.
template <class Real>
struct Place {
  Real anchor;
  Real offset = 0;

  [[nodiscard]] Real beyond(Real x) const { return (anchor - x) + offset; }
  [[nodiscard]] Real beyond(const Place& other) const {
    return (anchor - other.anchor) + (offset - other.offset);
  }
};

/// The length from which on f is divided by a growing envelope, under a weight whose slowest waves begin
/// after `wavelength`. Like the engine, it prefers one. But the envelope must not hide what f does where the
/// weight has its mass, and waves that are far shorter tell of a problem in other units.
template <class Real>
Real unit_for_waves(Real wavelength, Real origin) {
  constexpr Real seen_from_afar = 256;  // units; a half line's first panel has nodes that far out
  constexpr Real other_units = Real(0x1p-20);
  const Real unit = wavelength < other_units ? wavelength : math::max(wavelength / seen_from_afar, Real(1));
  return math::max(unit, least_unit(origin));
}

template <class Real>
struct Envelope {
  struct Limit {
    Real x;
    Real power = 0;
    bool logarithm = false;

    [[nodiscard]] bool singular() const { return power != 0 || logarithm; }
    [[nodiscard]] Real factor(Real distance) const {
      return power_of(distance, power) * (logarithm ? math::log(distance) : 1);
    }
  };

  std::array<Limit, 2> limits;  ///< the lower, then the upper
  Real origin = 0;              ///< from here it grows as (1 + distance / unit)^growth
  Real unit = 1;
  int growth = 0;

  [[nodiscard]] bool is_polynomial() const { return !limits[0].singular() && !limits[1].singular(); }
  [[nodiscard]] bool is_one() const { return growth == 0 && is_polynomial(); }

  /// Without the factor of limit `left_out`, if that is one.
  [[nodiscard]] Real at(const Place<Real>& place, int left_out = -1) const {
    Real product = 1;
    for (int side = 0; side < 2; ++side) {
      if (side != left_out && limits[side].singular())
        product *= limits[side].factor(math::abs(place.beyond(limits[side].x)));
    }
    for (int k = 0; k < growth; ++k) product *= 1 + math::abs(place.beyond(origin)) / unit;
    return product;
  }
};

}  // namespace quadrec::detail
