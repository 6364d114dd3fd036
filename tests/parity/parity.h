/* What C++ itself gets, for the other languages to equal bit for bit. */
#ifndef PARITY_H
#define PARITY_H

#ifdef __cplusplus
extern "C" {
#endif

enum { parity_cases = 8 };

/* Everything by reference and with a trailing underscore, so that Fortran 77 can call these too. */
double parity_f_(const int* which, const double* x);
/* Limits, then value, error and evaluations of quadrec::integrate, then the value of quadrec::recursive
 * with 12 points on [0, 1]. Cases are numbered from 1. */
void parity_expected_(const int* which, double expected[6]);

#ifdef __cplusplus
}
#endif

#endif
