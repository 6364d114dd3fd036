// The weights that `integrate_weighted` takes.
#pragma once

#include "quadrec/detail/support/prologue.hpp"

namespace quadrec {

/// The weight cos(omega x), for `integrate_weighted`.
struct Cosine {
  double omega = 0;  ///< the angular frequency, which must be finite
};

/// The weight sin(omega x), for `integrate_weighted`.
struct Sine {
  double omega = 0;  ///< the angular frequency, which must be finite
};

/// The weight exp(i omega x), for `integrate_weighted`. It makes the value complex.
struct Fourier {
  double omega = 0;  ///< the angular frequency, which must be finite
};

/// The weight J_nu(k x), Bessel's function of the first kind. Unless nu is a whole number, k x must not be
/// negative.
struct BesselJ {
  double nu = 0;  ///< the order, from 0 to 10,000
  double k = 0;   ///< the wavenumber
};

/// The weight j_l(k x), the spherical Bessel function of the first kind.
struct SphericalBessel {
  int l = 0;     ///< the order, from 0 to 10,000
  double k = 0;  ///< the wavenumber
};

/// The weight |x - a|^alpha |b - x|^beta, times log |x - a| or log |b - x| or both, if asked.
struct EndPowers {
  double alpha = 0;    ///< the exponent at a; above -1
  double beta = 0;     ///< the exponent at b; above -1
  bool log_a = false;  ///< whether log |x - a| is a factor
  bool log_b = false;  ///< whether log |b - x| is a factor
};

}  // namespace quadrec

#include "quadrec/detail/support/epilogue.hpp"
