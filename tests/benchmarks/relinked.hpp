// DQAGS and DQAGI from libquadrec_quadpack, called as a Fortran program would.
#pragma once

#include <array>
#include <cmath>

namespace relinked {

using Integrand = double(const double*);
extern "C" void dqags_(Integrand* f, const double* a, const double* b, const double* epsabs,
                       const double* epsrel, double* result, double* abserr, int* neval, int* ier,
                       const int* limit, const int* lenw, int* last, int* iwork, double* work);
extern "C" void dqagi_(Integrand* f, const double* bound, const int* inf, const double* epsabs,
                       const double* epsrel, double* result, double* abserr, int* neval, int* ier,
                       const int* limit, const int* lenw, int* last, int* iwork, double* work);
extern "C" void xsetf_(const int* control);

inline void silence_messages() {
  constexpr int silent = 0;
  xsetf_(&silent);
}

/// The integral over a < b, or NaN unless IER is 0.
template <int Limit>
double integrate(Integrand* f, double a, double b, double tol) {
  constexpr int limit = Limit, lenw = 4 * Limit;
  constexpr double no_tolerance = 0;
  static std::array<int, limit> iwork;
  static std::array<double, lenw> work;
  double result = 0, error = 0;
  int neval = 0, ier = 0, last = 0;
  if (std::isfinite(a) && std::isfinite(b)) {
    dqags_(f, &a, &b, &no_tolerance, &tol, &result, &error, &neval, &ier, &limit, &lenw, &last, iwork.data(),
           work.data());
  } else {
    const int inf = std::isfinite(a) ? 1 : std::isfinite(b) ? -1 : 2;
    dqagi_(f, inf == 1 ? &a : &b, &inf, &no_tolerance, &tol, &result, &error, &neval, &ier, &limit, &lenw,
           &last, iwork.data(), work.data());
  }
  return ier == 0 ? result : NAN;
}

}  // namespace relinked
