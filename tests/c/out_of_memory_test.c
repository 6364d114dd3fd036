/* An integral that needs more memory than the process may have must end with a status and a value. */
#include <math.h>
#include <quadrec/quadrec.h>
#include <stdio.h>
#include <sys/resource.h>

static double waves(double x, void* unused) { return (void)unused, 2 + sin(1e9 * x); }

int main(void) {
  const struct rlimit limit = {48 << 20, 48 << 20};
  quadrec_options options = quadrec_default_options();
  options.max_evaluations = 1000000000;
  if (setrlimit(RLIMIT_AS, &limit) != 0) return 2;
  const quadrec_result r = quadrec_integrate(waves, NULL, 0, 1, &options);
  printf("%g: %s\n", r.value, quadrec_status_message(r.status));
  return !(r.status == QUADREC_OUT_OF_MEMORY && fabs(r.value - 2) < 0.1);
}
