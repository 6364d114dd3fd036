// DQAG, DQAGS, DQAGI and DQAWO from libquadrec_quadpack, called as a Fortran program would.
#pragma once

#include <array>
#include <cmath>

namespace cases::quadpack {

using Integrand = double(const double*);
extern "C" void dqag_(Integrand* f, const double* a, const double* b, const double* epsabs,
                      const double* epsrel, const int* key, double* result, double* abserr, int* neval,
                      int* ier, const int* limit, const int* lenw, int* last, int* iwork, double* work);
extern "C" void dqags_(Integrand* f, const double* a, const double* b, const double* epsabs,
                       const double* epsrel, double* result, double* abserr, int* neval, int* ier,
                       const int* limit, const int* lenw, int* last, int* iwork, double* work);
extern "C" void dqagi_(Integrand* f, const double* bound, const int* inf, const double* epsabs,
                       const double* epsrel, double* result, double* abserr, int* neval, int* ier,
                       const int* limit, const int* lenw, int* last, int* iwork, double* work);
extern "C" void dqawo_(Integrand* f, const double* a, const double* b, const double* omega, const int* integr,
                       const double* epsabs, const double* epsrel, double* result, double* abserr, int* neval,
                       int* ier, const int* leniw, const int* maxp1, const int* lenw, int* last, int* iwork,
                       double* work);
extern "C" void xsetf_(const int* control);

inline void silence_messages() {
  constexpr int silent = 0;
  xsetf_(&silent);
}

struct Answer {
  double value = 0, error = 0;
  int calls = 0, ier = 0;

  [[nodiscard]] double value_or_nan() const { return ier == 0 ? value : NAN; }
};

/// The integral over a < b: by DQAGI if that is infinite, else by DQAG if there is a `key`, else by DQAGS.
template <int Limit>
Answer integrate(Integrand* f, double a, double b, double abs_tol, double rel_tol, int key = 0) {
  constexpr int limit = Limit, lenw = 4 * Limit;
  std::array<int, limit> iwork;
  std::array<double, lenw> work;
  Answer r;
  int last = 0;
  if (std::isinf(a) || std::isinf(b)) {
    const int inf = std::isfinite(a) ? 1 : std::isfinite(b) ? -1 : 2;
    dqagi_(f, inf == 1 ? &a : &b, &inf, &abs_tol, &rel_tol, &r.value, &r.error, &r.calls, &r.ier, &limit,
           &lenw, &last, iwork.data(), work.data());
  } else if (key > 0) {
    dqag_(f, &a, &b, &abs_tol, &rel_tol, &key, &r.value, &r.error, &r.calls, &r.ier, &limit, &lenw, &last,
          iwork.data(), work.data());
  } else {
    dqags_(f, &a, &b, &abs_tol, &rel_tol, &r.value, &r.error, &r.calls, &r.ier, &limit, &lenw, &last,
           iwork.data(), work.data());
  }
  return r;
}

/// The integral of f times cos(omega x), by DQAWO.
template <int Limit>
Answer against_cosine(Integrand* f, double a, double b, double omega, double abs_tol, double rel_tol) {
  constexpr int cosine = 1, leniw = 2 * Limit, maxp1 = 21, lenw = 2 * leniw + 25 * maxp1;
  std::array<int, leniw> iwork;
  std::array<double, lenw> work;
  Answer r;
  int last = 0;
  dqawo_(f, &a, &b, &omega, &cosine, &abs_tol, &rel_tol, &r.value, &r.error, &r.calls, &r.ier, &leniw, &maxp1,
         &lenw, &last, iwork.data(), work.data());
  return r;
}

}  // namespace cases::quadpack
