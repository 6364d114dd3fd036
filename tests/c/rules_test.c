/* Tailored rules and Gauss rules, as handles. */
#include <stdlib.h>
#include <string.h>

#include "check.h"

static double gamma_density(double x, const double* p, size_t count, void* data) {
  (void)count;
  if (data != NULL) ++*(int64_t*)data;
  return pow(x, p[0] - 1) * exp(-p[1] * x);
}

static void wave(double x, const double* p, size_t count, double* y, void* data) {
  (void)count, (void)data;
  y[0] = cos(p[0] * x);
  y[1] = sin(p[0] * x);
}

static double stops(double x, const double* p, size_t count, void* data) {
  (void)p, (void)count;
  ++*(int*)data;
  return x;
}

static double bell(double x, void* data) { return (void)data, exp(-x * x); }
static double square(double x, void* data) { return (void)data, x * x; }

static const double lower[] = {0.5, 1}, upper[] = {3, 2};

static void tailored(void) {
  int64_t calls = 0;
  quadrec_rule_handle* made =
      quadrec_tailored_rule(gamma_density, &calls, 0, INFINITY, 2, lower, upper, NULL);
  quadrec_rule_handle* rule = malloc(quadrec_rule_bytes(made));
  const double inside[] = {2.5, 1.5}, outside[] = {5, 1};
  double sum = 0;
  int stop = 0;
  memcpy(rule, made, quadrec_rule_bytes(made));
  quadrec_rule_free(made);

  CHECK(quadrec_rule_result(rule).status == QUADREC_CONVERGED);
  CHECK(quadrec_rule_result(rule).evaluations == calls);
  CHECK(quadrec_rule_parameters(rule) == 2);
  CHECK(lower[0] <= quadrec_rule_worst_member(rule)[0] && quadrec_rule_worst_member(rule)[0] <= upper[0]);
  for (size_t i = 0; i < quadrec_rule_size(rule); ++i)
    sum += quadrec_rule_weights(rule)[i] * gamma_density(quadrec_rule_nodes(rule)[i], inside, 2, NULL);
  CHECK(fabs(sum / (0.75 * sqrt(pi) * pow(1.5, -2.5)) - 1) < 1e-10);

  const quadrec_result by_the_rule = quadrec_rule_integrate(rule, gamma_density, NULL, inside, 2, NULL);
  CHECK(is_near(by_the_rule, sum) && by_the_rule.evaluations == (int64_t)quadrec_rule_size(rule));
  CHECK(is_near(quadrec_rule_integrate(rule, gamma_density, NULL, outside, 2, NULL), 24));
  CHECK(quadrec_rule_integrate(rule, gamma_density, NULL, inside, 1, NULL).status == QUADREC_LENGTH_MISMATCH);
  CHECK(quadrec_rule_integrate(rule, NULL, NULL, inside, 2, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_rule_integrate(rule, gamma_density, NULL, NULL, 2, NULL).status == QUADREC_INVALID_ARGUMENT);
  CHECK(quadrec_rule_integrate(rule, stops, &stop, inside, 2, &stop).status == QUADREC_STOPPED && stop == 1);
  free(rule);
}

static void tailored_complex(void) {
  quadrec_rule_handle* rule = quadrec_tailored_rule_complex(wave, NULL, 0, 1, 1, lower, upper, NULL);
  const double omega = 2;
  const quadrec_complex_result z = quadrec_rule_integrate_complex(rule, wave, NULL, &omega, 1, NULL);
  CHECK(z.status == QUADREC_CONVERGED && z.evaluations == (int64_t)quadrec_rule_size(rule));
  CHECK(hypot(z.real - sin(2) / 2, z.imaginary - (1 - cos(2)) / 2) < 1e-10);
  quadrec_rule_free(rule);
}

static void gauss(void) {
  quadrec_rule_handle* rule = quadrec_gauss_rule(bell, NULL, -INFINITY, INFINITY, 3, NULL);
  CHECK(is_near(quadrec_rule_result(rule), sqrt(pi)) && quadrec_rule_size(rule) == 3);
  CHECK(fabs(quadrec_rule_nodes(rule)[2] - sqrt(1.5)) < 1e-15);
  CHECK(fabs(quadrec_rule_apply(rule, square, NULL) - sqrt(pi) / 2) < 1e-15);
  CHECK(isnan(quadrec_rule_apply(rule, NULL, NULL)));
  CHECK(quadrec_rule_integrate(rule, gamma_density, NULL, lower, 2, NULL).status == QUADREC_INVALID_ARGUMENT);
  quadrec_rule_free(rule);
}

static int fails_with(quadrec_rule_handle* rule, int status) {
  const int holds = quadrec_rule_result(rule).status == status && quadrec_rule_size(rule) == 0 &&
                    isnan(quadrec_rule_apply(rule, square, NULL));
  quadrec_rule_free(rule);
  return holds;
}

static void failures_are_clear(void) {
  int stop = 0;
  quadrec_options options = quadrec_default_options();
  options.stop = &stop;
  CHECK(fails_with(quadrec_tailored_rule(stops, &stop, 0, 1, 2, lower, upper, &options), QUADREC_STOPPED));
  CHECK(stop == 1);
  CHECK(fails_with(quadrec_tailored_rule(NULL, NULL, 0, 1, 2, lower, upper, NULL), QUADREC_INVALID_ARGUMENT));
  CHECK(
      fails_with(quadrec_tailored_rule(stops, &stop, 0, 1, 2, NULL, upper, NULL), QUADREC_INVALID_ARGUMENT));
  CHECK(
      fails_with(quadrec_tailored_rule(stops, &stop, 0, 1, 0, lower, upper, NULL), QUADREC_INVALID_ARGUMENT));
  CHECK(fails_with(quadrec_tailored_rule(stops, &stop, 0, 1, (size_t)-1, lower, upper, NULL),
                   QUADREC_INVALID_ARGUMENT));
  CHECK(fails_with(quadrec_gauss_rule(NULL, NULL, 0, 1, 3, NULL), QUADREC_INVALID_ARGUMENT));
  CHECK(fails_with(quadrec_gauss_rule(bell, NULL, 0, 1, 0, NULL), QUADREC_INVALID_ARGUMENT));
  CHECK(fails_with(NULL, QUADREC_OUT_OF_MEMORY));
  CHECK(quadrec_rule_integrate(NULL, gamma_density, NULL, lower, 2, NULL).status == QUADREC_OUT_OF_MEMORY);
}

int main(void) {
  tailored();
  tailored_complex();
  gauss();
  failures_are_clear();
  return failures != 0;
}
