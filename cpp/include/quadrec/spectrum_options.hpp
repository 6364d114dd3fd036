#pragma once

#include "quadrec/detail/support/prologue.hpp"

#include <optional>

namespace quadrec {

/// What a spectrum is taken to be outside its measured range.
enum class Extrapolation {
  /// As far from every resonance: below the range k falls as w and n is constant, above it k falls as
  /// w^-3 and n - n_infinity as w^-2.
  oscillator = 0,
  /// k is 0 and n is n_infinity. Unless the data end that way, the result is infinite at the end point.
  zero = 1,
  /// Below the range only: k and n - n_infinity rise as w^-1/2, as those of a metal do.
  conductor = 2,
};

/// What the abscissae of a spectrum measure.
enum class Axis {
  frequency = 0,   ///< or any unit proportional to it, such as energy or wavenumber
  wavelength = 1,  ///< or any unit inversely proportional to frequency
};

/// How the rows are joined.
enum class Interpolation {
  linear = 0,     ///< straight, in frequency
  power_law = 1,  ///< straight on logarithmic axes; but linear beside a zero or a change of sign
};

/// One known value of n, at a point on the data's axis.
struct Anchor {
  double at;  ///< a frequency or a wavelength, as the axis is
  double n;   ///< the refractive index there
};

/// How to read a measured spectrum, and what to assume beyond it.
struct SpectrumOptions {
  double n_infinity = 1;                                ///< n far above the measured range
  Extrapolation below = Extrapolation::oscillator;      ///< at lower frequencies, whatever the axis
  Extrapolation above = Extrapolation::oscillator;      ///< at higher ones; not `conductor`
  Axis axis = Axis::frequency;                          ///< what the abscissae measure
  std::optional<Anchor> anchor{};                       ///< for n from k; it takes the place of n_infinity
  Interpolation interpolation = Interpolation::linear;  ///< how the rows are joined
  bool tidy = false;  ///< sorts the rows, and averages those with one abscissa
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
