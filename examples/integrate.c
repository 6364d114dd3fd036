/* The gamma function at 1/2, which is sqrt(pi). Its parameter travels in the user pointer. */
#include <math.h>
#include <quadrec/quadrec.h>
#include <stdio.h>

static double gamma_integrand(double x, void* s) { return pow(x, *(const double*)s - 1) * exp(-x); }

int main(void) {
  double s = 0.5;
  const quadrec_result r = quadrec_integrate(gamma_integrand, &s, 0, INFINITY, NULL);
  printf("%.10f +- %.0e: %s\n", r.value, r.error, quadrec_status_message(r.status));
  return r.status;
}
