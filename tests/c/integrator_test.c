/* The Integrator, as a handle. */
#include <stdlib.h>
#include <string.h>

#include "check.h"

static double peak(double x, void* centre) { return 1 / (1e-4 + pow(x - *(double*)centre, 2)); }
static double peak_integral(double centre) { return 100 * (atan(100 * centre) + atan(100 * (1 - centre))); }

static void peaks(const double* x, double* y, size_t count, void* centre) {
  for (size_t i = 0; i < count; ++i) y[i] = peak(x[i], centre);
}

static void complex_peak(double x, double* y, size_t size, void* centre) {
  (void)size;
  y[0] = peak(x, centre);
  y[1] = x;
}

static double stops(double x, void* stop) { return ++*(int*)stop, x; }

static double root(double x, void* data) { return (void)data, sqrt(x); }
static double inner(double x, void* handle) {
  return quadrec_integrator_integrate(handle, root, NULL, 0, x, NULL).value;
}

static void a_walk_costs_less(void) {
  quadrec_integrator_handle* handles[] = {quadrec_integrator(), quadrec_integrator(), quadrec_integrator()};
  int64_t cold = 0, warm = 0, cold_complex = 0, warm_complex = 0;
  for (int step = 0; step < 50; ++step) {
    double centre = 0.3 + 1e-4 * step;
    const quadrec_result r = quadrec_integrator_integrate(handles[0], peak, &centre, 0, 1, NULL);
    const quadrec_result batched = quadrec_integrator_integrate_batch(handles[1], peaks, &centre, 0, 1, NULL);
    const quadrec_complex_result z =
        quadrec_integrator_integrate_complex(handles[2], complex_peak, &centre, 0, 1, NULL);
    CHECK(is_near(r, peak_integral(centre)));
    CHECK(batched.value == r.value && batched.evaluations == r.evaluations);
    CHECK(z.status == QUADREC_CONVERGED &&
          hypot(z.real - peak_integral(centre), z.imaginary - 0.5) < 1e-10 * z.real);
    warm += r.evaluations;
    warm_complex += z.evaluations;
    cold += quadrec_integrate(peak, &centre, 0, 1, NULL).evaluations;
    cold_complex += quadrec_integrate_complex(complex_peak, &centre, 0, 1, NULL).evaluations;
  }
  CHECK(warm < cold && warm_complex < cold_complex);
  for (int i = 0; i < 3; ++i) quadrec_integrator_free(handles[i]);
}

static int are_same(quadrec_result a, quadrec_result b) {
  return a.value == b.value && a.evaluations == b.evaluations;
}

static void zeros_and_copies_are_handles(void) {
  double centre = 0.3;
  const size_t bytes = quadrec_integrator_bytes();
  quadrec_integrator_handle* zeros = calloc(1, bytes);
  double* array = malloc(bytes + sizeof(double));
  quadrec_integrator_handle* copy = (quadrec_integrator_handle*)(array + 1); /* aligned only for a double */
  const quadrec_result cold = quadrec_integrate(peak, &centre, 0, 1, NULL);
  CHECK(are_same(quadrec_integrator_integrate(zeros, peak, &centre, 0, 1, NULL), cold));
  memcpy(copy, zeros, bytes);
  const quadrec_result warm = quadrec_integrator_integrate(zeros, peak, &centre, 0, 1, NULL);
  free(zeros);
  CHECK(warm.evaluations < cold.evaluations);
  CHECK(are_same(quadrec_integrator_integrate(copy, peak, &centre, 0, 1, NULL), warm));
  quadrec_integrator_forget(copy);
  CHECK(are_same(quadrec_integrator_integrate(copy, peak, &centre, 0, 1, NULL), cold));
  free(array);

  quadrec_integrator_forget(NULL);
  CHECK(are_same(quadrec_integrator_integrate(NULL, peak, &centre, 0, 1, NULL), cold));
}

static void options_and_nesting(void) {
  quadrec_integrator_handle* handle = quadrec_integrator();
  quadrec_options options = quadrec_default_options();
  double centre = 0.3;
  int stop = 0;
  for (int i = 0; i < 2; ++i)
    CHECK(is_near(quadrec_integrator_integrate(handle, inner, handle, 0, 1, NULL), 4.0 / 15));
  options.stop = &stop;
  CHECK(quadrec_integrator_integrate(handle, stops, &stop, 0, 1, &options).status == QUADREC_STOPPED &&
        stop == 1);
  options.stop = NULL;
  options.max_evaluations = 50;
  CHECK(quadrec_integrator_integrate(handle, peak, &centre, 0, 1, &options).status == QUADREC_BUDGET_SPENT);
  CHECK(quadrec_integrator_integrate(handle, NULL, NULL, 0, 1, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(is_near(quadrec_integrator_integrate(handle, peak, &centre, 0, 1, NULL), peak_integral(centre)));
  quadrec_integrator_free(handle);
}

int main(void) {
  a_walk_costs_less();
  zeros_and_copies_are_handles();
  options_and_nesting();
  return failures != 0;
}
