/* The C99 interface of quadrec. Every function may be nested and called from threads. None prints, lets
 * an exception out, or changes the floating-point flags; traps are off while one runs. */
#ifndef QUADREC_QUADREC_H
#define QUADREC_QUADREC_H

#include <float.h>
#include <stddef.h>
#include <stdint.h>

#define QUADREC_VERSION_MAJOR 0  ///< The first number of the version, for `#if`. Undefined before 0.4.0.
#define QUADREC_VERSION_MINOR 4  ///< The second, which grows when functions are added.
#define QUADREC_VERSION_PATCH 0  ///< The third.

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

enum quadrec_status {
  QUADREC_CONVERGED = 0,
  QUADREC_BUDGET_SPENT = 1,
  QUADREC_ROUND_OFF = 2,
  QUADREC_DIVERGENT = 3,
  QUADREC_NON_FINITE = 4,
  QUADREC_ONLY_ZEROS = 5,
  QUADREC_INVALID_ARGUMENT = 6,
  QUADREC_DEPTH_LIMIT = 7,
  QUADREC_STOPPED = 8,
  QUADREC_OUT_OF_MEMORY = 9,
  QUADREC_POLE_ON_LIMIT = 10,
  QUADREC_JUMP_AT_POLE = 11,
  QUADREC_LENGTH_MISMATCH = 12,
  QUADREC_REPEATED_ABSCISSA = 13,
  QUADREC_UNORDERED_ABSCISSAE = 14,
  QUADREC_NON_FINITE_DATA = 15,
  QUADREC_EXCEPTION = 16,
  QUADREC_TOO_MANY_DIMENSIONS = 17,
  QUADREC_NO_SMALL_RULE = 18,
  QUADREC_NEGATIVE_WEIGHT = 19,
  QUADREC_TOO_FEW_MOMENTS = 20
};

/* Both return strings in static storage. */
const char* quadrec_status_message(int status);
const char* quadrec_version(void);

typedef struct quadrec_result {
  double value;
  double error;
  double where; /* the x of the trouble; NaN if there is none */
  int64_t evaluations;
  int status; /* an enum quadrec_status */
} quadrec_result;

typedef struct quadrec_complex_result {
  double real, imaginary;
  double error; /* of the two together */
  double where;
  int64_t evaluations;
  int status;
} quadrec_complex_result;

/* What the tolerance of a vector applies to. */
enum quadrec_norm { QUADREC_NORM_EUCLIDEAN = 0, QUADREC_NORM_EACH = 1 };

/* Is told the calls so far, the value and its error. Returning zero stops the integration. */
typedef int (*quadrec_monitor)(int64_t calls, double value, double error, void* data);

/* Start from the default, which sets the size. Later options will be added at the end. */
typedef struct quadrec_more_options {
  size_t size;
  int norm; /* an enum quadrec_norm, for the functions of one variable that fill a vector */
  double*
      errors; /* if not null, those and `quadrec_integrate_box_vector` store each component's error here */
  quadrec_monitor progress; /* may be null */
  void* progress_data;
} quadrec_more_options;

quadrec_more_options quadrec_default_more_options(void);

/* Always start from one of the defaults. A null pointer to options means the default. */
typedef struct quadrec_options {
  double abs_tol;             /* 0 */
  double rel_tol;             /* 1e-10 */
  int64_t max_evaluations;    /* a hard cap: 1e6, or 1e8 for nested integrals */
  const double* break_points; /* in any order */
  size_t break_point_count;
  const int* stop;   /* if not null: the integrand sets *stop to non-zero to end the integration */
  double resolution; /* 0; if positive, samples are no further apart, so no feature this wide is missed */
  int explore;       /* 1; if 0, takes only the samples that the value needs, and all zeros is a success */
  int edition;       /* set by the defaults; while it is 0, `explore` counts as 1 */
  const quadrec_more_options* more; /* may be null */
  intptr_t reserved[16 / sizeof(void*) - 1];
} quadrec_options;

quadrec_options quadrec_default_options(void);
quadrec_options quadrec_default_nested_options(void);

typedef double (*quadrec_function)(double x, void* data);
typedef void (*quadrec_batch_function)(const double* x, double* y, size_t count, void* data);

/* The integral of f from a to b. Either limit may be INFINITY or -INFINITY. */
quadrec_result quadrec_integrate(quadrec_function f, void* data, double a, double b,
                                 const quadrec_options* options);
/* The same, with many points per call of f. */
quadrec_result quadrec_integrate_batch(quadrec_batch_function f, void* data, double a, double b,
                                       const quadrec_options* options);

/* Other types. By default the tolerance applies to the Euclidean norm. */

/* Fills `size` numbers; for a complex f, the real and the imaginary part. */
typedef void (*quadrec_vector_function)(double x, double* y, size_t size, void* data);
typedef float (*quadrec_float_function)(float x, void* data);

/* Quadruple precision. Where the platform lacks it, `quadrec_integrate_quad` refuses. */
#if LDBL_MANT_DIG == 113
typedef long double quadrec_quad;
#elif defined(__SIZEOF_FLOAT128__)
__extension__ typedef __float128 quadrec_quad;
#else
typedef struct quadrec_quad {
  double bits[2];
} quadrec_quad;
#endif
typedef void (*quadrec_quad_function)(const quadrec_quad* x, quadrec_quad* y, void* data);

/* With rel_tol 1e-5 and 1e-22. */
quadrec_options quadrec_default_float_options(void);
quadrec_options quadrec_default_quad_options(void);

quadrec_complex_result quadrec_integrate_complex(quadrec_vector_function f, void* data, double a, double b,
                                                 const quadrec_options* options);
/* Fills `size` values. The result's own value is their norm. */
quadrec_result quadrec_integrate_vector(quadrec_vector_function f, void* data, size_t size, double a,
                                        double b, const quadrec_options* options, double* values);
quadrec_result quadrec_integrate_float(quadrec_float_function f, void* data, float a, float b,
                                       const quadrec_options* options);
/* `points` holds a, b, and then any break points beside those of the options. The result's own value is
 * *value, rounded. */
quadrec_result quadrec_integrate_quad(quadrec_quad_function f, void* data, const quadrec_quad* points,
                                      size_t count, const quadrec_options* options, quadrec_quad* value);

/* The paper's recursive method, with a Gauss-Legendre rule. */

typedef struct quadrec_recursive_options {
  double abs_tol;          /* 0 */
  double rel_tol;          /* 1e-10 */
  int64_t max_evaluations; /* 5e7 */
  const int* stop;         /* as above; the value is then NaN */
  int order;               /* 10 */
  int max_depth;           /* 2200, which is also the most */
  int min_depth;           /* 1 */
  int64_t reserved[4];
} quadrec_recursive_options;

typedef struct quadrec_recursive_result {
  double value;
  double error;
  double where;
  int64_t evaluations;
  int status;
  int depth;
  int64_t raw_intervals;
} quadrec_recursive_result;

quadrec_recursive_options quadrec_default_recursive_options(void);
quadrec_recursive_result quadrec_recursive(quadrec_function f, void* data, double a, double b,
                                           const quadrec_recursive_options* options);

/* Two and three dimensions. Break points are in x. */

typedef double (*quadrec_function_2d)(double x, double y, void* data);
typedef double (*quadrec_function_3d)(double x, double y, double z, void* data);

/* A limit of y or of z: the function, or if that is null, the value. */
typedef struct quadrec_y_limit {
  double value;
  quadrec_function function;
} quadrec_y_limit;

typedef struct quadrec_z_limit {
  double value;
  quadrec_function_2d function;
} quadrec_z_limit;

quadrec_result quadrec_integrate_2d(quadrec_function_2d f, void* data, double a, double b, quadrec_y_limit c,
                                    quadrec_y_limit d, const quadrec_options* options);
quadrec_result quadrec_integrate_3d(quadrec_function_3d f, void* data, double a, double b, quadrec_y_limit c,
                                    quadrec_y_limit d, quadrec_z_limit g, quadrec_z_limit h,
                                    const quadrec_options* options);

/* A box of up to 32 dimensions. */
typedef double (*quadrec_function_nd)(const double* x, size_t dimensions, void* data);
quadrec_result quadrec_integrate_box(quadrec_function_nd f, void* data, size_t dimensions, const double* low,
                                     const double* high, const quadrec_options* options);

/// The logarithm of the integral of exp(log_f) over a box, such as a Bayesian evidence. log_f may have any
/// offset, and may be minus infinity. Each low[k] <= high[k], and either may be infinite. The value, the
/// error and both tolerances are those of the logarithm, as in `quadrec_integrate_log`. The statuses are
/// those of `quadrec_integrate_box`, and reversed limits are QUADREC_INVALID_ARGUMENT.
quadrec_result quadrec_integrate_box_log(quadrec_function_nd log_f, void* data, size_t dimensions,
                                         const double* low, const double* high,
                                         const quadrec_options* options);

/* The same for other kinds of f. A batch has `count` points, one after another. A vector's result has their
 * norm as its value. */
typedef void (*quadrec_batch_function_nd)(const double* x, size_t dimensions, double* y, size_t count,
                                          void* data);
typedef void (*quadrec_vector_function_nd)(const double* x, size_t dimensions, double* y, size_t size,
                                           void* data);
quadrec_result quadrec_integrate_box_batch(quadrec_batch_function_nd f, void* data, size_t dimensions,
                                           const double* low, const double* high,
                                           const quadrec_options* options);
quadrec_complex_result quadrec_integrate_box_complex(quadrec_vector_function_nd f, void* data,
                                                     size_t dimensions, const double* low, const double* high,
                                                     const quadrec_options* options);
quadrec_result quadrec_integrate_box_vector(quadrec_vector_function_nd f, void* data, size_t size,
                                            size_t dimensions, const double* low, const double* high,
                                            const quadrec_options* options, double* values);

/* A simplex of `count` vertices, one after another, in a space of so many dimensions. */
quadrec_result quadrec_integrate_simplex(quadrec_function_nd f, void* data, size_t dimensions,
                                         const double* vertices, size_t count,
                                         const quadrec_options* options);
/* The surface of the unit sphere. */
quadrec_result quadrec_integrate_sphere(quadrec_function_3d f, void* data, const quadrec_options* options);

/* Many answers from one sampling. */

/* From a to each of `count` points, each to its own tolerance. Returns the first status that is not success.
 */
int quadrec_cumulative(quadrec_function f, void* data, double a, const double* points, size_t count,
                       const quadrec_options* options, quadrec_result* results);

/* F(x), the integral from a to x. The relative tolerance is of the integral of |f|. The handle is null only
 * if memory runs out, and all the functions below take a null one. They never call f, and may be called from
 * threads. */
typedef struct quadrec_antiderivative_handle quadrec_antiderivative_handle;
quadrec_antiderivative_handle* quadrec_antiderivative(quadrec_function f, void* data, double a, double b,
                                                      const quadrec_options* options);
void quadrec_antiderivative_free(quadrec_antiderivative_handle* handle);
quadrec_result quadrec_antiderivative_result(const quadrec_antiderivative_handle* handle);
/* NaN outside the range, and after a failure that leaves no value. */
double quadrec_antiderivative_at(const quadrec_antiderivative_handle* handle, double x);
double quadrec_antiderivative_between(const quadrec_antiderivative_handle* handle, double from, double to);
/* NaN if F does not reach y, or if f changes sign. */
double quadrec_antiderivative_inverse(const quadrec_antiderivative_handle* handle, double y);
/* A copy of so many bytes is a handle too, within this run of the program. It is no format for files. */
size_t quadrec_antiderivative_bytes(const quadrec_antiderivative_handle* handle);

/* Nearly the same integral, many times over. */

/// Remembers the final mesh of its last integral, and starts the next from it. Give each thread its own. It
/// may be used from within its own integrand, where it starts cold. Every function below takes a null one,
/// and then remembers nothing.
typedef struct quadrec_integrator_handle quadrec_integrator_handle;

/// A fresh one, to be given to `quadrec_integrator_free`. Null only if memory runs out.
quadrec_integrator_handle* quadrec_integrator(void);
void quadrec_integrator_free(quadrec_integrator_handle* handle);
/// Makes the next integral a cold one, whose result is exactly that of `quadrec_integrate`.
void quadrec_integrator_forget(quadrec_integrator_handle* handle);
/// The size of every handle. So many zero bytes, aligned for a double, are a fresh handle. A copy of a
/// handle's bytes, made between two integrals, is a handle too.
size_t quadrec_integrator_bytes(void);

/// `quadrec_integrate`, and its batch and complex forms, with the same arguments, results and statuses. f,
/// the limits and the options may all change between calls. The last digits of a result depend on the calls
/// before.
quadrec_result quadrec_integrator_integrate(quadrec_integrator_handle* handle, quadrec_function f, void* data,
                                            double a, double b, const quadrec_options* options);
quadrec_result quadrec_integrator_integrate_batch(quadrec_integrator_handle* handle, quadrec_batch_function f,
                                                  void* data, double a, double b,
                                                  const quadrec_options* options);
quadrec_complex_result quadrec_integrator_integrate_complex(quadrec_integrator_handle* handle,
                                                            quadrec_vector_function f, void* data, double a,
                                                            double b, const quadrec_options* options);

/* Rules that are made for the caller's own integrands. */

/// f(x, p), with `count` parameters. The complex form fills y with the real and the imaginary part.
typedef double (*quadrec_family)(double x, const double* p, size_t count, void* data);
typedef void (*quadrec_complex_family)(double x, const double* p, size_t count, double* y, void* data);

/// A tailored rule or a Gauss rule, to be given to `quadrec_rule_free`. A maker returns null only if memory
/// runs out, and every function below takes a null handle. A rule never changes, so threads may share it. It
/// keeps no pointer to the arguments of its making.
typedef struct quadrec_rule_handle quadrec_rule_handle;

/// Makes a few nodes and real weights that integrate f(x, p) from a to b to the tolerance, for every p
/// between `lower` and `upper`. The budget is for the whole making. The rule has converged only after it has
/// passed members that it was not made from. Otherwise it has no nodes, and its status is
/// QUADREC_NO_SMALL_RULE, that of a member that failed, QUADREC_BUDGET_SPENT, QUADREC_STOPPED, or
/// QUADREC_INVALID_ARGUMENT for an empty or non-finite box.
quadrec_rule_handle* quadrec_tailored_rule(quadrec_family f, void* data, double a, double b, size_t count,
                                           const double* lower, const double* upper,
                                           const quadrec_options* options);
quadrec_rule_handle* quadrec_tailored_rule_complex(quadrec_complex_family f, void* data, double a, double b,
                                                   size_t count, const double* lower, const double* upper,
                                                   const quadrec_options* options);

/// Makes the n-point Gauss rule of a weight that is nowhere negative, for n from 1 to 1000. It aims at
/// working precision, and the tolerance only decides on success. The status may be any of
/// `quadrec_integrate`'s, QUADREC_NEGATIVE_WEIGHT or QUADREC_TOO_FEW_MOMENTS. Of the failures, only
/// QUADREC_ROUND_OFF may leave nodes.
quadrec_rule_handle* quadrec_gauss_rule(quadrec_function weight, void* data, double a, double b, int n,
                                        const quadrec_options* options);

void quadrec_rule_free(quadrec_rule_handle* handle);
/// A copy of so many bytes, aligned for a double, is a handle too within this run of the program.
size_t quadrec_rule_bytes(const quadrec_rule_handle* handle);

/// The status and the calls of the making. For a tailored rule, the value is the integral of its worst member
/// (the modulus, if complex), and the error is the rule's on that. For a Gauss rule, the value is the
/// integral of the weight, and the error estimates the rule's on a polynomial of unit size.
quadrec_result quadrec_rule_result(const quadrec_rule_handle* handle);
/// The number of nodes, which is zero if the making has left no rule. The nodes ascend. Both arrays lie in
/// the handle.
size_t quadrec_rule_size(const quadrec_rule_handle* handle);
const double* quadrec_rule_nodes(const quadrec_rule_handle* handle);
const double* quadrec_rule_weights(const quadrec_rule_handle* handle);
/// The number of parameters, which is zero for a Gauss rule and after QUADREC_INVALID_ARGUMENT.
size_t quadrec_rule_parameters(const quadrec_rule_handle* handle);
/// The parameters of the member that made the making fail, or else of the one that the rule served worst.
/// They lie in the handle, and are NaN if there is no such member.
const double* quadrec_rule_worst_member(const quadrec_rule_handle* handle);

/// The bare sum of each weight times g(node), with no error estimate. NaN if the making has left no rule.
double quadrec_rule_apply(const quadrec_rule_handle* handle, quadrec_function g, void* data);

/// The integral of f(x, p), where f is the family that a tailored rule was made for. Outside the box, when
/// the error estimate is too large, or if the making failed, it is that of `quadrec_integrate`, with the
/// options of the making but for `stop` and `progress`. This call's own `stop` may be null. A Gauss rule
/// gives QUADREC_INVALID_ARGUMENT, and a count that is not the box's QUADREC_LENGTH_MISMATCH.
quadrec_result quadrec_rule_integrate(const quadrec_rule_handle* handle, quadrec_family f, void* data,
                                      const double* p, size_t count, const int* stop);
quadrec_complex_result quadrec_rule_integrate_complex(const quadrec_rule_handle* handle,
                                                      quadrec_complex_family f, void* data, const double* p,
                                                      size_t count, const int* stop);

/* The logarithm of the integral of exp(log_f), for a <= b. The error and both tolerances are those of that
 * logarithm. */
quadrec_result quadrec_integrate_log(quadrec_function log_f, void* data, double a, double b,
                                     const quadrec_options* options);

/* Rows of x and y: from the first to the last, or to each. Unless it is null, `index` receives the row at
 * fault. */
quadrec_result quadrec_integrate_samples(const double* x, const double* y, size_t count, size_t* index);
int quadrec_cumulative_samples(const double* x, const double* y, size_t count, size_t* index,
                               quadrec_result* results);

/* f(z) dz along straight legs through `count` corners, or once anticlockwise round a circle. A complex number
 * is its real and its imaginary part. */
typedef void (*quadrec_complex_function)(const double* z, double* value, void* data);
quadrec_complex_result quadrec_integrate_path(quadrec_complex_function f, void* data, const double* corners,
                                              size_t count, const quadrec_options* options);
quadrec_complex_result quadrec_integrate_circle(quadrec_complex_function f, void* data, double centre_real,
                                                double centre_imaginary, double radius,
                                                const quadrec_options* options);

/* f times a weight. With a wave, either limit may be infinite if f dies away there. */

/* cos(omega x), sin(omega x) and exp(i omega x) */
enum quadrec_wave { QUADREC_COSINE = 1, QUADREC_SINE = 2, QUADREC_FOURIER = 3 };

/* |x - a|^alpha |b - x|^beta, times log |x - a| and log |b - x| where the flags are not zero. */
typedef struct quadrec_end_powers {
  double alpha, beta; /* above -1 */
  int log_a, log_b;
} quadrec_end_powers;

quadrec_result quadrec_integrate_end_powers(quadrec_function f, void* data, quadrec_end_powers weight,
                                            double a, double b, const quadrec_options* options);
/* `wave` is QUADREC_COSINE or QUADREC_SINE. */
quadrec_result quadrec_integrate_wave(quadrec_function f, void* data, int wave, double omega, double a,
                                      double b, const quadrec_options* options);
/* With exp(i omega x). */
quadrec_complex_result quadrec_integrate_fourier(quadrec_function f, void* data, double omega, double a,
                                                 double b, const quadrec_options* options);

/* These three fill `count` results from one set of samples, and return the first status among them that is
 * not success. The budget and each `evaluations` are for the whole call. */
int quadrec_integrate_wave_many(quadrec_function f, void* data, int wave, const double* omega, size_t count,
                                double a, double b, const quadrec_options* options, quadrec_result* results);
int quadrec_integrate_fourier_many(quadrec_function f, void* data, const double* omega, size_t count,
                                   double a, double b, const quadrec_options* options,
                                   quadrec_complex_result* results);
int quadrec_principal_value_many(quadrec_function f, void* data, double a, double b, const double* c,
                                 size_t count, const quadrec_options* options, quadrec_result* results);

/* The weights again, for a complex f, and with any of the three waves. */
quadrec_complex_result quadrec_integrate_complex_end_powers(quadrec_vector_function f, void* data,
                                                            quadrec_end_powers weight, double a, double b,
                                                            const quadrec_options* options);
quadrec_complex_result quadrec_integrate_complex_wave(quadrec_vector_function f, void* data, int wave,
                                                      double omega, double a, double b,
                                                      const quadrec_options* options);
int quadrec_integrate_complex_wave_many(quadrec_vector_function f, void* data, int wave, const double* omega,
                                        size_t count, double a, double b, const quadrec_options* options,
                                        quadrec_complex_result* results);

/* And for a vector, as in `quadrec_integrate_vector`. QUADREC_FOURIER fills twice `size` values: each real
 * part, followed by its imaginary part. */
quadrec_result quadrec_integrate_vector_end_powers(quadrec_vector_function f, void* data, size_t size,
                                                   quadrec_end_powers weight, double a, double b,
                                                   const quadrec_options* options, double* values);
quadrec_result quadrec_integrate_vector_wave(quadrec_vector_function f, void* data, size_t size, int wave,
                                             double omega, double a, double b, const quadrec_options* options,
                                             double* values);

/* J_order(k x), or the spherical j_order(k x), whose order is a whole number. Either limit may be infinite if
 * the product dies away there. The forms for many are like those above. */
enum quadrec_bessel_kind { QUADREC_BESSEL_J = 1, QUADREC_SPHERICAL_BESSEL = 2 };

typedef struct quadrec_bessel {
  double order; /* from 0 to 10,000 */
  double k;
} quadrec_bessel;

quadrec_result quadrec_integrate_bessel(quadrec_function f, void* data, int kind, quadrec_bessel weight,
                                        double a, double b, const quadrec_options* options);
int quadrec_integrate_bessel_many(quadrec_function f, void* data, int kind, const quadrec_bessel* weights,
                                  size_t count, double a, double b, const quadrec_options* options,
                                  quadrec_result* results);
quadrec_complex_result quadrec_integrate_complex_bessel(quadrec_vector_function f, void* data, int kind,
                                                        quadrec_bessel weight, double a, double b,
                                                        const quadrec_options* options);
int quadrec_integrate_complex_bessel_many(quadrec_vector_function f, void* data, int kind,
                                          const quadrec_bessel* weights, size_t count, double a, double b,
                                          const quadrec_options* options, quadrec_complex_result* results);

/* The principal value of f(x) / (x - c) from a to b. */
quadrec_result quadrec_principal_value(quadrec_function f, void* data, double a, double b, double c,
                                       const quadrec_options* options);
quadrec_complex_result quadrec_complex_principal_value(quadrec_vector_function f, void* data, double a,
                                                       double b, double c, const quadrec_options* options);
int quadrec_complex_principal_value_many(quadrec_vector_function f, void* data, double a, double b,
                                         const double* c, size_t count, const quadrec_options* options,
                                         quadrec_complex_result* results);
/* (1/pi) times the principal value of f(x) / (y - x) over the real line. */
quadrec_result quadrec_hilbert(quadrec_function f, void* data, double y, const quadrec_options* options);
quadrec_complex_result quadrec_complex_hilbert(quadrec_vector_function f, void* data, double y,
                                               const quadrec_options* options);
/* The Kramers-Kronig relations for a refractive index n + ik, at the frequency omega >= 0. */
quadrec_result quadrec_n_from_k(quadrec_function k, void* data, double omega, double n_infinity,
                                const quadrec_options* options);
quadrec_result quadrec_k_from_n(quadrec_function n, void* data, double omega, double n_infinity,
                                const quadrec_options* options);

/* Many results at once. These use OpenMP's threads if the library was built with it, so callbacks must be
 * thread-safe. Each fills `count` results, and returns the first status among them that is not success. */

/* Called after each result, from one thread at a time. Returning zero cancels the rest. May be null. */
typedef int (*quadrec_progress)(size_t done, size_t total, void* data);
typedef quadrec_result (*quadrec_task)(size_t index, void* data);

int quadrec_sweep(quadrec_task task, void* data, size_t count, quadrec_progress progress,
                  quadrec_result* results);
int quadrec_hilbert_many(quadrec_function f, void* data, const double* y, size_t count,
                         const quadrec_options* options, quadrec_progress progress, quadrec_result* results);

enum quadrec_extrapolation { QUADREC_OSCILLATOR = 0, QUADREC_ZERO = 1, QUADREC_CONDUCTOR = 2 };
enum quadrec_axis { QUADREC_FREQUENCY = 0, QUADREC_WAVELENGTH = 1 };
enum quadrec_interpolation { QUADREC_LINEAR = 0, QUADREC_POWER_LAW = 1 };

typedef struct quadrec_spectrum_options {
  double n_infinity; /* 1 */
  int below;         /* an enum quadrec_extrapolation: QUADREC_OSCILLATOR */
  int above;
  quadrec_progress progress;
  void* progress_data;
  double anchor_at;  /* a point of the axis, */
  double anchor_n;   /* and the known n there; 0 for no anchor */
  int axis;          /* an enum quadrec_axis: QUADREC_FREQUENCY */
  int interpolation; /* an enum quadrec_interpolation: QUADREC_LINEAR */
  int tidy;          /* 0; otherwise sorts the rows, and averages those with one abscissa */
  int reserved[1];
} quadrec_spectrum_options;

quadrec_spectrum_options quadrec_default_spectrum_options(void);

/* Kramers-Kronig for a measured spectrum, at each of its frequencies. If the data are at fault, every
 * result has the status, and the frequency at fault as `where`. */
int quadrec_spectrum_n_from_k(const double* omega, const double* k, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* n);
int quadrec_spectrum_k_from_n(const double* omega, const double* n, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* k);
/* The same at `at_count` other points of the axis. */
int quadrec_spectrum_n_from_k_at(const double* omega, const double* k, size_t count, const double* at,
                                 size_t at_count, const quadrec_spectrum_options* options, quadrec_result* n);
int quadrec_spectrum_k_from_n_at(const double* omega, const double* n, size_t count, const double* at,
                                 size_t at_count, const quadrec_spectrum_options* options, quadrec_result* k);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
