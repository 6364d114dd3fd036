// The weights that `integrate_weighted` takes.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

namespace quadrec {

/// cos(omega x)
struct Cosine {
  double omega = 0;
};

/// sin(omega x)
struct Sine {
  double omega = 0;
};

/// exp(i omega x)
struct Fourier {
  double omega = 0;
};

/// |x - a|^alpha |b - x|^beta, times log |x - a| or log |b - x| or both, if asked.
struct EndPowers {
  double alpha = 0;  ///< above -1
  double beta = 0;   ///< above -1
  bool log_a = false;
  bool log_b = false;
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
