/* Boxes of other kinds, many answers from one sampling, and sizes that no array can have. */
#include <math.h>
#include <quadrec/quadrec.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

static double decay(double x, void* data) { return (void)data, exp(-x); }
static double log_gamma_density(double x, void* data) { return (void)data, 999 * log(x) - x; }
static double fast_wave(double x, void* data) { return (void)data, sin(1e4 * x); }
static double first_coordinate(const double* x, size_t d, void* data) { return (void)d, (void)data, x[0]; }
static double squared_height(double x, double y, double z, void* data) {
  return (void)x, (void)y, (void)data, z * z;
}
static int impatient(int64_t calls, double value, double error, void* most) {
  return (void)value, (void)error, calls < *(int*)most;
}

static void unequal(double x, double* y, size_t size, void* data) {
  (void)size, (void)data;
  y[0] = 1, y[1] = x < 0.3 ? 0 : 1e-30;
}

static void wave_in_a_box(const double* x, size_t d, double* y, size_t size, void* data) {
  double phase = 1;
  (void)size, (void)data;
  for (size_t k = 0; k < d; ++k) phase += x[k];
  y[0] = cos(phase), y[1] = sin(phase);
}

static void cosines_in_a_box(const double* x, size_t d, double* y, size_t count, void* data) {
  for (size_t i = 0; i < count; ++i) {
    double both[2];
    wave_in_a_box(x + i * d, d, both, 2, data);
    y[i] = both[0];
  }
}

static void reciprocal(const double* z, double* value, void* data) {
  (void)data;
  value[0] = z[0] / (z[0] * z[0] + z[1] * z[1]), value[1] = -z[1] / (z[0] * z[0] + z[1] * z[1]);
}

static double faint_bell(const double* x, size_t d, void* data) {
  double log_f = *(const double*)data;
  for (size_t k = 0; k < d; ++k) log_f -= x[k] * x[k];
  return log_f;
}

static void test_evidence(void) {
  const double low[] = {-INFINITY, 0, -9}, high[] = {INFINITY, INFINITY, 9};
  double offset = -1295;
  CHECK(is_near(quadrec_integrate_box_log(faint_bell, &offset, 3, low, high, NULL),
                offset + 1.5 * log(acos(-1)) - log(2)));
  CHECK(quadrec_integrate_box_log(faint_bell, &offset, 3, high, low, NULL).status ==
        QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_integrate_box_log(faint_bell, &offset, 3, NULL, high, NULL).status ==
        QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_integrate_box_log(NULL, &offset, 3, low, high, NULL).status == QUADREC_INVALID_ARGUMENT);
}

static void test_regions(void) {
  const double low[] = {-1, -1, -1, -1, -1}, high[] = {1, 1, 1, 1, 1}, size = pow(2 * sin(1), 5);
  const quadrec_complex_result z = quadrec_integrate_box_complex(wave_in_a_box, NULL, 5, low, high, NULL);
  CHECK(z.status == QUADREC_CONVERGED && hypot(z.real - size * cos(1), z.imaginary - size * sin(1)) < 1e-9);
  double two[2];
  CHECK(is_near(quadrec_integrate_box_vector(wave_in_a_box, NULL, 2, 5, low, high, NULL, two), size));
  CHECK(fabs(two[1] - size * sin(1)) < 1e-9);
  CHECK(is_near(quadrec_integrate_box_batch(cosines_in_a_box, NULL, 5, low, high, NULL), size * cos(1)));
  const double triangle[] = {0, 0, 3, 0, 0, 2};
  CHECK(is_near(quadrec_integrate_simplex(first_coordinate, NULL, 2, triangle, 3, NULL), 3));
  CHECK(is_near(quadrec_integrate_sphere(squared_height, NULL, NULL), 4 * pi / 3));
  const quadrec_complex_result legs = quadrec_integrate_path(reciprocal, NULL, triangle + 2, 2, NULL);
  CHECK(legs.status == QUADREC_CONVERGED && hypot(legs.real - log(2 / 3.0), legs.imaginary - pi / 2) < 1e-10);
  CHECK(fabs(quadrec_integrate_circle(reciprocal, NULL, 0.1, 0.2, 1, NULL).imaginary - 2 * pi) < 1e-10);
}

static void test_many_answers(void) {
  const double x[] = {0, 1, 3, 2}, y[] = {0, 2, 6, 4};
  quadrec_result four[4];
  CHECK(quadrec_cumulative(decay, NULL, 0, x, 4, NULL, four) == QUADREC_CONVERGED &&
        is_near(four[3], -expm1(-2)));
  size_t index = 0;
  CHECK(is_near(quadrec_integrate_samples(x, y, 3, NULL), 9));
  CHECK(quadrec_cumulative_samples(x, y, 3, NULL, four) == QUADREC_CONVERGED && is_near(four[1], 1));
  CHECK(quadrec_integrate_samples(x, y, 4, &index).status == QUADREC_UNORDERED_ABSCISSAE && index == 3);
  CHECK(is_near(quadrec_integrate_log(log_gamma_density, NULL, 0, INFINITY, NULL), lgamma(1000)));

  quadrec_antiderivative_handle* handle = quadrec_antiderivative(decay, NULL, 0, INFINITY, NULL);
  quadrec_antiderivative_handle* copy = malloc(quadrec_antiderivative_bytes(handle));
  memcpy(copy, handle, quadrec_antiderivative_bytes(handle));
  quadrec_antiderivative_free(handle);
  CHECK(is_near(quadrec_antiderivative_result(copy), 1));
  CHECK(fabs(quadrec_antiderivative_at(copy, 1) + expm1(-1)) < 1e-10);
  CHECK(fabs(quadrec_antiderivative_between(copy, 1, INFINITY) - exp(-1)) < 1e-10);
  CHECK(fabs(quadrec_antiderivative_inverse(copy, 0.5) - log(2)) < 1e-9);
  free(copy);
  handle = quadrec_antiderivative(NULL, NULL, 0, 1, NULL);
  CHECK(quadrec_antiderivative_result(handle).status == QUADREC_INVALID_ARGUMENT &&
        isnan(quadrec_antiderivative_at(handle, 0)));
  quadrec_antiderivative_free(handle);
  CHECK(isnan(quadrec_antiderivative_inverse(NULL, 0)));
}

static void test_more_options(void) {
  double values[2], errors[2];
  int most = 500;
  quadrec_more_options more = quadrec_default_more_options();
  quadrec_options options = quadrec_default_options();
  options.more = &more;
  more.norm = QUADREC_NORM_EACH;
  more.errors = errors;
  more.progress = impatient;
  more.progress_data = &most;
  CHECK(quadrec_integrate_vector(unequal, NULL, 2, 0, 1, &options, values).status == QUADREC_CONVERGED);
  CHECK(fabs(values[1] - 7e-31) <= errors[1] && errors[1] < 1e-40);
  CHECK(quadrec_integrate(fast_wave, NULL, 0, 1, &options).status == QUADREC_STOPPED);
  more.size = offsetof(quadrec_more_options, progress);
  CHECK(quadrec_integrate(fast_wave, NULL, 0, 1, &options).evaluations > 5000);
}

static void test_sizes_that_no_array_has(void) {
  const size_t huge = (size_t)-1;
  double x[2] = {1, 2};
  quadrec_result r[2];
  quadrec_options options = quadrec_default_options();
  options.break_points = x;
  options.break_point_count = huge;
  const int statuses[] = {
      quadrec_integrate(decay, NULL, 0, 1, &options).status,
      quadrec_integrate_vector(unequal, NULL, huge, 0, 1, NULL, x).status,
      quadrec_integrate_vector_wave(unequal, NULL, huge, QUADREC_FOURIER, 1, 0, 1, NULL, x).status,
      quadrec_integrate_box_vector(wave_in_a_box, NULL, huge, 1, x, x + 1, NULL, x).status,
      quadrec_integrate_simplex(first_coordinate, NULL, huge, x, 2, NULL).status,
      quadrec_integrate_path(reciprocal, NULL, x, huge, NULL).status,
      quadrec_integrate_samples(x, x, huge, NULL).status,
      quadrec_integrate_wave_many(decay, NULL, QUADREC_SINE, x, huge, 0, 1, NULL, r),
      quadrec_principal_value_many(decay, NULL, 0, 3, x, huge, NULL, r),
      quadrec_hilbert_many(decay, NULL, x, huge, NULL, NULL, r),
      quadrec_cumulative(decay, NULL, 0, x, huge, NULL, r),
      quadrec_cumulative_samples(x, x, huge, NULL, r),
      quadrec_spectrum_n_from_k(x, x, huge, NULL, r),
      quadrec_spectrum_k_from_n_at(x, x, 2, x, huge, NULL, r),
      quadrec_spectrum_k_from_n_at(x, x, huge, x, 2, NULL, r)};
  for (size_t i = 0; i < sizeof statuses / sizeof *statuses; ++i)
    CHECK(statuses[i] == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_integrate_box(first_coordinate, NULL, huge, x, x, NULL).status ==
        QUADREC_TOO_MANY_DIMENSIONS);
}

int main(void) {
  test_regions();
  test_evidence();
  test_many_answers();
  test_more_options();
  test_sizes_that_no_array_has();
  return failures > 0;
}
