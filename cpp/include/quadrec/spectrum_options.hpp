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

enum class Axis {
  frequency = 0,  ///< or any unit proportional to it, such as energy or wavenumber
  wavelength = 1,
};

/// How the rows are joined.
enum class Interpolation {
  linear = 0,
  power_law = 1,  ///< straight on logarithmic axes; but linear beside a zero or a change of sign
};

/// One known value of n, at a point on the data's axis.
struct Anchor {
  double at;
  double n;
};

struct SpectrumOptions {
  double n_infinity = 1;
  Extrapolation below = Extrapolation::oscillator;
  Extrapolation above = Extrapolation::oscillator;  ///< like `below`, in frequency, whatever the axis
  Axis axis = Axis::frequency;
  std::optional<Anchor> anchor{};  ///< for n from k; it takes the place of n_infinity
  Interpolation interpolation = Interpolation::linear;
  bool tidy = false;  ///< sorts the rows, and averages those with one abscissa
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
