#pragma once

#include "quadrec/detail/support/prologue.hpp"

namespace quadrec {

/// What a spectrum is taken to be outside its measured range.
enum class Extrapolation {
  /// As far from every resonance: below the range k falls as w and n is constant, above it k falls as
  /// w^-3 and n - n_infinity as w^-2.
  oscillator = 0,
  /// k is 0 and n is n_infinity. Unless the data end that way, the result is infinite at the end point.
  zero = 1,
};

struct SpectrumOptions {
  double n_infinity = 1;
  Extrapolation below = Extrapolation::oscillator;
  Extrapolation above = Extrapolation::oscillator;
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
