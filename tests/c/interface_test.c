#include <fenv.h>
#include <math.h>
#include <quadrec/quadrec.h>
#include <stdio.h>
#include <string.h>

#include "check.h"
#include "parity/parity.h"

static double shared_case(double x, void* which) { return parity_f_(which, &x); }

static void shared_batch(const double* x, double* y, size_t count, void* which) {
  for (size_t i = 0; i < count; ++i) y[i] = parity_f_(which, &x[i]);
}

static int equals_cpp(int which) {
  double e[6];
  parity_expected_(&which, e);
  const quadrec_result r = quadrec_integrate(shared_case, &which, e[0], e[1], NULL);
  const quadrec_result batch = quadrec_integrate_batch(shared_batch, &which, e[0], e[1], NULL);
  quadrec_more_options more = quadrec_default_more_options();
  quadrec_options options = quadrec_default_options();
  more.batch_size = 256;
  options.more = &more;
  const quadrec_result ahead = quadrec_integrate_batch(shared_batch, &which, e[0], e[1], &options);
  quadrec_recursive_options paper = quadrec_default_recursive_options();
  paper.order = 12;
  return ahead.value == e[2] && ahead.evaluations > r.evaluations && r.status == QUADREC_CONVERGED &&
         r.value == e[2] && r.error == e[3] && (double)r.evaluations == e[4] && batch.value == e[2] &&
         batch.evaluations == r.evaluations &&
         quadrec_recursive(shared_case, &which, 0, 1, &paper).value == e[5];
}

static void test_parity_from_threads(void) {
  int equal = 0;
#ifdef _OPENMP
#pragma omp parallel for num_threads(4) reduction(+ : equal)
#endif
  for (int i = 0; i < 10 * parity_cases; ++i) equal += equals_cpp(1 + i % parity_cases);
  CHECK(equal == 10 * parity_cases);
}

static double power(double x, void* exponent) { return pow(x, *(double*)exponent); }
static double slice(double x, void* unused) {
  return (void)unused, quadrec_integrate(power, &x, 0, 1, NULL).value;
}
static double lorentz(double x, void* unused) { return (void)unused, 1 / (1 + x * x); }
static double spike(double x, void* unused) {
  return (void)unused, 1 + 1e6 * exp(-1e12 * (x - 0.3) * (x - 0.3));
}

static void test_options_and_nesting(void) {
  const double points[] = {0.30002, 0.29998};
  quadrec_options options = quadrec_default_options();
  CHECK(is_near(quadrec_integrate(slice, NULL, 0, 1, NULL), log(2)));
  options.break_points = points;
  options.break_point_count = 2;
  CHECK(is_near(quadrec_integrate(spike, NULL, 0, 1, &options), 1 + sqrt(pi)));
  options.max_evaluations = 50;
  CHECK(quadrec_integrate(spike, NULL, 0, 1, &options).status == QUADREC_BUDGET_SPENT);
  options.break_points = NULL;
  CHECK(quadrec_integrate(spike, NULL, 0, 1, &options).status == QUADREC_INVALID_ARGUMENT);
}

static void test_null_functions_and_strings(void) {
  quadrec_result results[1];
  CHECK(quadrec_integrate(NULL, NULL, 0, 1, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_integrate_batch(NULL, NULL, 0, 1, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_recursive(NULL, NULL, 0, 1, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_hilbert(NULL, NULL, 0, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_sweep(NULL, NULL, 1, NULL, results) == QUADREC_INVALID_ARGUMENT);
  CHECK(strstr(quadrec_status_message(QUADREC_DIVERGENT), "diverge") != NULL);
  CHECK(strcmp(quadrec_status_message(-7), "unknown status") == 0);
  CHECK(strcmp(quadrec_version(), EXPECTED_VERSION) == 0);
}

struct impatient {
  int calls_left;
  int stop;
};

static double gives_up(double x, void* data) {
  struct impatient* state = data;
  state->stop = --state->calls_left <= 0;
  return sin(1e4 * x);
}

static void test_stopping(void) {
  for (int calls = 1; calls < 400; calls += 37) {
    struct impatient state = {calls, 0};
    quadrec_options options = quadrec_default_options();
    quadrec_recursive_options paper = quadrec_default_recursive_options();
    options.stop = paper.stop = &state.stop;
    const quadrec_result r = quadrec_integrate(gives_up, &state, 0, 1, &options);
    CHECK(r.status == QUADREC_STOPPED && r.evaluations == calls && state.calls_left == 0);
    state = (struct impatient){calls, 0};
    CHECK(quadrec_recursive(gives_up, &state, 0, 1, &paper).status == QUADREC_STOPPED &&
          state.calls_left == 0);
    state = (struct impatient){calls, 0};
    CHECK(quadrec_principal_value(gives_up, &state, 0, 1, 0.4, &options).status == QUADREC_STOPPED &&
          state.calls_left == 0);
  }
}

static void test_flags_are_left_alone(void) {
  int overflows = 6;
  feclearexcept(FE_ALL_EXCEPT);
  feraiseexcept(FE_DIVBYZERO);
  quadrec_integrate(shared_case, &overflows, 0, 1e5, NULL);
  CHECK(fetestexcept(FE_ALL_EXCEPT) == FE_DIVBYZERO);
}

static double product_2d(double x, double y, void* scale) { return *(double*)scale * x * y; }
static double product_3d(double x, double y, double z, void* scale) { return product_2d(x, y, scale) * z; }
static double rest_2d(double x, void* unused) { return (void)unused, 1 - x; }
static double rest_3d(double x, double y, void* unused) { return (void)unused, 1 - x - y; }

static void test_dimensions(void) {
  double scale = 720;
  const quadrec_y_limit c = {0, NULL}, d = {0, rest_2d};
  const quadrec_z_limit g = {0, NULL}, h = {0, rest_3d};
  CHECK(is_near(quadrec_integrate_2d(product_2d, &scale, 0, 1, c, d, NULL), 30));
  CHECK(is_near(quadrec_integrate_3d(product_3d, &scale, 0, 1, c, d, g, h, NULL), 1));
}

/* The parts of 1 + 1/(1 - iw), which are a Kramers-Kronig pair. */
static double debye_k(double w, void* unused) { return w * lorentz(w, unused); }
static double debye_n(double w, void* unused) { return 1 + lorentz(w, unused); }
static quadrec_result power_task(size_t i, void* unused) {
  double exponent = (double)i;
  return (void)unused, quadrec_integrate(power, &exponent, 0, 1, NULL);
}
static int cancel_at_once(size_t done, size_t total, void* unused) { return (void)unused, done > total; }

static void test_transforms_and_sweeps(void) {
  enum { count = 2000 };
  static double omega[count], k[count], n[count];
  static quadrec_result results[count];
  double one = 1;
  CHECK(is_near(quadrec_principal_value(power, &one, 0, 3, 1, NULL), 3 + log(2)));
  CHECK(is_near(quadrec_hilbert(lorentz, NULL, 2, NULL), 0.4));
  CHECK(is_near(quadrec_n_from_k(debye_k, NULL, 2, 1, NULL), 1.2));
  CHECK(is_near(quadrec_k_from_n(debye_n, NULL, 2, 1, NULL), 0.4));

  for (int i = 0; i < count; ++i) {
    omega[i] = 1e5 * pow(0.99, i);
    k[i] = debye_k(omega[i], NULL);
    n[i] = debye_n(omega[i], NULL);
  }
  CHECK(quadrec_hilbert_many(lorentz, NULL, omega, 20, NULL, NULL, results) == QUADREC_CONVERGED &&
        is_near(results[7], k[7]));
  CHECK(quadrec_spectrum_n_from_k(omega, k, count, NULL, results) == QUADREC_CONVERGED &&
        fabs(results[1100].value - n[1100]) < 1e-4);
  CHECK(quadrec_spectrum_k_from_n(omega, n, count, NULL, results) == QUADREC_CONVERGED &&
        fabs(results[1100].value - k[1100]) < 1e-4);
  omega[5] = omega[4];
  CHECK(quadrec_spectrum_n_from_k(omega, k, count, NULL, results) == QUADREC_REPEATED_ABSCISSA &&
        results[0].where == omega[5]);
  CHECK(quadrec_sweep(power_task, NULL, 30, NULL, results) == QUADREC_CONVERGED &&
        is_near(results[29], 1.0 / 30));
  CHECK(quadrec_sweep(power_task, NULL, count, cancel_at_once, results) == QUADREC_STOPPED);
}

static double falling(double x, void* unused) { return (void)unused, exp(-x); }
static float root(float x, void* unused) { return (void)unused, sqrtf(x); }
static void moments(double x, double* y, size_t size, void* unused) {
  (void)unused;
  for (size_t k = 0; k < size; ++k) y[k] = pow(x, (double)k);
}

static void test_weights_and_types(void) {
  const double omega[] = {2, NAN};
  const quadrec_end_powers arcsine = {-0.5, -0.5, 0, 0};
  double zero = 0, values[3];
  quadrec_result results[2];
  CHECK(is_near(quadrec_integrate_wave(falling, NULL, QUADREC_SINE, 2, 0, INFINITY, NULL), 0.4));
  CHECK(quadrec_integrate_wave(falling, NULL, 0, 2, 0, 1, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(fabs(quadrec_integrate_fourier(falling, NULL, 2, 0, INFINITY, NULL).imaginary - 0.4) < 1e-10);
  CHECK(quadrec_integrate_wave_many(falling, NULL, QUADREC_COSINE, omega, 2, 0, INFINITY, NULL, results) ==
        QUADREC_INVALID_ARGUMENT);
  CHECK(is_near(results[0], 0.2));
  CHECK(quadrec_principal_value_many(power, &zero, 0, 3, omega, 1, NULL, results) == QUADREC_CONVERGED);
  CHECK(is_near(results[0], -log(2)));
  CHECK(quadrec_principal_value_many(power, &zero, 0, 3, NULL, 1, NULL, results) == QUADREC_INVALID_ARGUMENT);
  CHECK(is_near(quadrec_integrate_end_powers(power, &zero, arcsine, 3, 4, NULL), pi));
  CHECK(fabs(quadrec_integrate_complex(moments, NULL, 0, 1, NULL).imaginary - 0.5) < 1e-10);
  CHECK(is_near(quadrec_integrate_vector(moments, NULL, 3, 0, 1, NULL, values), 7.0 / 6));
  CHECK(fabs(3 * values[2] - 1) < 1e-10);
  CHECK(fabs(quadrec_integrate_float(root, NULL, 0, 1, NULL).value - 2.0 / 3) < 1e-5);
}

/* `moments` is 1 + ix as a complex number, and (1, x) as a vector. */
static void test_weights_on_other_types(void) {
  const quadrec_end_powers root_of_x = {0.5, 0, 0, 0};
  double values[4];
  quadrec_complex_result z = quadrec_integrate_complex_end_powers(moments, NULL, root_of_x, 0, 1, NULL);
  CHECK(z.status == QUADREC_CONVERGED && hypot(z.real - 2.0 / 3, z.imaginary - 0.4) < 1e-10);
  z = quadrec_integrate_complex_wave(moments, NULL, QUADREC_FOURIER, pi, 0, 1, NULL);
  CHECK(z.status == QUADREC_CONVERGED &&
        hypot(z.real + 1 / pi, z.imaginary - 2 / pi + 2 / (pi * pi)) < 1e-10);
  CHECK(quadrec_integrate_complex_wave(moments, NULL, 4, pi, 0, 1, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_integrate_vector_end_powers(moments, NULL, 2, root_of_x, 0, 1, NULL, values).evaluations <
        2 * 23);
  CHECK(hypot(values[0] - 2.0 / 3, values[1] - 0.4) < 1e-10);
  CHECK(quadrec_integrate_vector_wave(moments, NULL, 2, QUADREC_FOURIER, pi, 0, 1, NULL, values).status ==
        QUADREC_CONVERGED);
  CHECK(hypot(values[0], values[1] - 2 / pi) + hypot(values[2] + 2 / (pi * pi), values[3] - 1 / pi) < 1e-10);
  CHECK(quadrec_integrate_vector_wave(moments, NULL, 2, 0, pi, 0, 1, NULL, values).status ==
        QUADREC_INVALID_ARGUMENT);
  CHECK(isnan(values[1]));
}

static void test_options_of_older_programs(void) {
  double zero = 0;
  quadrec_options options = quadrec_default_options();
  CHECK(sizeof options == 3 * 8 + 3 * sizeof(void*) + 4 * 8);
  options.explore = 0;
  CHECK(quadrec_integrate(power, &zero, 0, 1, &options).evaluations == 21);
  options.edition = 0;
  CHECK(quadrec_integrate(power, &zero, 0, 1, &options).evaluations == 23);
  options.resolution = 1e-9;
  CHECK(quadrec_integrate(power, &zero, 0, 1, &options).status == QUADREC_BUDGET_SPENT);
}

static void causal(double x, double* y, size_t size, void* data) {
  (void)size, (void)data;
  y[0] = x / (1 + x * x), y[1] = -1 / (1 + x * x);
}

static void test_bessel_weights_and_complex_poles(void) {
  double zero = 0;
  const quadrec_bessel weights[] = {{2, 3}, {0.5, 3}};
  quadrec_result two[2];
  CHECK(is_near(quadrec_integrate_bessel(power, &zero, QUADREC_BESSEL_J, weights[1], 0, INFINITY, NULL),
                1 / 3.0));
  CHECK(quadrec_integrate_bessel_many(power, &zero, QUADREC_SPHERICAL_BESSEL, weights, 2, 0, INFINITY, NULL,
                                      two) == QUADREC_INVALID_ARGUMENT);
  CHECK(is_near(two[0], pi / 12));
  CHECK(quadrec_integrate_bessel(power, &zero, 0, weights[0], 0, 1, NULL).status == QUADREC_INVALID_ARGUMENT);
  const quadrec_bessel lowest = {0, 2};
  quadrec_complex_result z =
      quadrec_integrate_complex_bessel(causal, NULL, QUADREC_SPHERICAL_BESSEL, lowest, 0, INFINITY, NULL);
  CHECK(z.status == QUADREC_CONVERGED && fabs(z.imaginary - pi / 4 * expm1(-2)) < 1e-10);
  z = quadrec_complex_hilbert(causal, NULL, 2, NULL);
  CHECK(z.status == QUADREC_CONVERGED && fabs(z.real + 0.2) < 1e-10 && fabs(z.imaginary + 0.4) < 1e-10);
  z = quadrec_complex_principal_value(causal, NULL, -1, 1, 0, NULL);
  CHECK(z.status == QUADREC_CONVERGED && fabs(z.real - pi / 2) < 1e-10 && fabs(z.imaginary) < 1e-10);
}

int main(void) {
  test_bessel_weights_and_complex_poles();
  test_weights_and_types();
  test_weights_on_other_types();
  test_options_of_older_programs();
  test_parity_from_threads();
  test_options_and_nesting();
  test_null_functions_and_strings();
  test_stopping();
  test_flags_are_left_alone();
  test_dimensions();
  test_transforms_and_sweeps();
  return failures > 0;
}
