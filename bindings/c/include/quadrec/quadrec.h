/// @file
/// The C99 interface of quadrec. Calls may be nested. No function prints, lets an exception out, or changes
/// the floating-point flags; traps are off while one runs. A complex number is its real part, followed by its
/// imaginary part.
///
/// "Thread-safe" means that calls may run at once. A callback or data that they share must then be safe too.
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

/// How a computation ended. The numbers are shared with C++ and Fortran and never change.
enum quadrec_status {
  QUADREC_CONVERGED = 0,             ///< the tolerance was met, or the integral is zero to working precision
  QUADREC_BUDGET_SPENT = 1,          ///< `max_evaluations` is too small for the tolerance or the resolution
  QUADREC_ROUND_OFF = 2,             ///< noise or rounding keeps the error above the tolerance
  QUADREC_DIVERGENT = 3,             ///< f does not fall off fast enough at `where`
  QUADREC_NON_FINITE = 4,            ///< f is NaN or infinite near `where`, or the sum overflows
  QUADREC_ONLY_ZEROS = 5,            ///< every sample was zero: so is the integral, or its mass was missed
  QUADREC_INVALID_ARGUMENT = 6,      ///< such as a NaN limit, a negative tolerance or a null function
  QUADREC_DEPTH_LIMIT = 7,           ///< `quadrec_recursive` reached `max_depth`
  QUADREC_STOPPED = 8,               ///< a callback asked to stop
  QUADREC_OUT_OF_MEMORY = 9,         ///< memory ran out before the tolerance was met
  QUADREC_POLE_ON_LIMIT = 10,        ///< no principal value exists, since the pole is a limit
  QUADREC_JUMP_AT_POLE = 11,         ///< no principal value exists, since f jumps at the pole
  QUADREC_LENGTH_MISMATCH = 12,      ///< two arrays differ in length
  QUADREC_REPEATED_ABSCISSA = 13,    ///< two rows of data have one abscissa
  QUADREC_UNORDERED_ABSCISSAE = 14,  ///< the rows neither ascend nor descend
  QUADREC_NON_FINITE_DATA = 15,      ///< a row holds NaN or infinity
  QUADREC_EXCEPTION = 16,            ///< a callback threw a C++ exception
  QUADREC_TOO_MANY_DIMENSIONS = 17,  ///< a box has more than 32
  QUADREC_NO_SMALL_RULE = 18,        ///< no tailored rule of up to 200 nodes serves the family
  QUADREC_NEGATIVE_WEIGHT = 19,      ///< the weight given to `quadrec_gauss_rule` is negative at `where`
  QUADREC_TOO_FEW_MOMENTS = 20       ///< a moment that the Gauss rule needs diverges or underflows
};

/// Explains a status. Thread-safe.
/// @param status an `enum quadrec_status`.
/// @return one plain sentence, in static storage.
const char* quadrec_status_message(int status);

/// The version of the library that is running, which may be later than that of this header. Thread-safe.
/// @return "major.minor.patch", in static storage.
const char* quadrec_version(void);

/// The best value found, and how far it can be trusted. Check `status` before use.
typedef struct quadrec_result {
  double value;         ///< the integral; after a failure, the best value found, or NaN
  double error;         ///< an estimate of |value - integral|
  double where;         ///< the x of the trouble; NaN if there is none
  int64_t evaluations;  ///< the calls of f
  int status;           ///< an `enum quadrec_status`
} quadrec_result;

/// A `quadrec_result` with a complex value.
typedef struct quadrec_complex_result {
  double real;          ///< the real part of the integral
  double imaginary;     ///< its imaginary part
  double error;         ///< of the two together
  double where;         ///< the x of the trouble; NaN if there is none
  int64_t evaluations;  ///< the calls of f
  int status;           ///< an `enum quadrec_status`
} quadrec_complex_result;

/// What the tolerance of a vector applies to.
enum quadrec_norm {
  QUADREC_NORM_EUCLIDEAN = 0,  ///< the vector of all components, so a small one may have no correct digit
  QUADREC_NORM_EACH = 1        ///< each component
};

/// Is told the calls so far, the value and its error. The value of several components is their norm.
/// Returning zero stops the integration.
typedef int (*quadrec_monitor)(int64_t calls, double value, double error, void* data);

/// Further options, for `quadrec_options` to point at. Start from `quadrec_default_more_options`. Later ones
/// will be added at the end.
typedef struct quadrec_more_options {
  size_t size;  ///< of this struct; set by the default
  int norm;     ///< an `enum quadrec_norm`, for the functions of one variable that fill a vector
  /// If not null, those functions and `quadrec_integrate_box_vector` store each component's error here.
  double* errors;
  quadrec_monitor progress;  ///< if not null, is called every few dozen samples
  void* progress_data;       ///< is passed to `progress`
  /// For `quadrec_integrate_batch` only. If above 1, points that may soon be needed are sampled ahead, so
  /// that there are fewer batches, of up to about this size. The value and the error stay the same.
  int64_t batch_size;
} quadrec_more_options;

#ifndef QUADREC_IN_LIBRARY
/// The start for further options. It is inline because a later library's struct may be longer than the
/// caller's. Thread-safe.
/// @return the Euclidean norm, no `errors`, no `progress` and no `batch_size`, with `size` set.
static inline quadrec_more_options quadrec_default_more_options(void) {
  const quadrec_more_options more = {sizeof more, QUADREC_NORM_EUCLIDEAN, NULL, NULL, NULL, 0};
  return more;
}
#endif

/// What to ask of an integral. Start from one of the defaults, such as `quadrec_default_options`. Success
/// means error <= max(abs_tol, rel_tol |value|), or a value that is zero to working precision.
typedef struct quadrec_options {
  double abs_tol;              ///< the absolute error that is enough: 0
  double rel_tol;              ///< the relative error that is enough: 1e-10
  int64_t max_evaluations;     ///< a hard cap: 1e6, or 1e8 in several dimensions
  const double* break_points;  ///< in any order; f is not evaluated at one; those outside are ignored
  size_t break_point_count;    ///< their number
  const int* stop;             ///< if not null, f may end the run by setting `*stop` to non-zero
  /// 0. If positive, samples are no further apart, so no feature this wide is missed.
  double resolution;
  int explore;  ///< 1. If 0, takes only the samples that the value needs, and all zeros is a success
  int edition;  ///< set by the defaults; while it is 0, `explore` counts as 1 and `more` as null
  const quadrec_more_options* more;           ///< may be null
  intptr_t reserved[16 / sizeof(void*) - 1];  ///< room for later options; leave it as it is
} quadrec_options;

/// The start for the options of an integral in one dimension, in double precision. Thread-safe.
/// @return a relative tolerance of 1e-10, and a budget of a million calls.
quadrec_options quadrec_default_options(void);

/// The start for the options of an integral in several dimensions. Thread-safe.
/// @return `quadrec_default_options`, with a budget of 1e8 calls.
quadrec_options quadrec_default_nested_options(void);

/// An integrand: returns f(x). `data` is the pointer that was passed with it.
typedef double (*quadrec_function)(double x, void* data);

/// An integrand of many points per call: stores f(x[i]) in y[i], for each i below `count`.
typedef void (*quadrec_batch_function)(const double* x, double* y, size_t count, void* data);

/// Integrates f from a to b. Singularities, jumps, peaks and tails are found without being named.
///
/// Thread-safe and re-entrant. f is called on the caller's thread, and not at a limit or a break point.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults.
/// @return the integral, which is to be trusted if `status` is QUADREC_CONVERGED. The other statuses are
///   QUADREC_BUDGET_SPENT, QUADREC_ROUND_OFF, QUADREC_DIVERGENT, QUADREC_NON_FINITE, QUADREC_ONLY_ZEROS,
///   QUADREC_INVALID_ARGUMENT, QUADREC_STOPPED, QUADREC_OUT_OF_MEMORY and QUADREC_EXCEPTION.
quadrec_result quadrec_integrate(quadrec_function f, void* data, double a, double b,
                                 const quadrec_options* options);

/// `quadrec_integrate` with many points per call, so that f can bring SIMD or threads to them. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults. The budget counts points, not calls.
/// @return the same result as `quadrec_integrate` gives.
quadrec_result quadrec_integrate_batch(quadrec_batch_function f, void* data, double a, double b,
                                       const quadrec_options* options);

/* Other types. */

/// An integrand with components: fills y with `size` numbers. For a complex f, they are the real and the
/// imaginary part.
typedef void (*quadrec_vector_function)(double x, double* y, size_t size, void* data);

/// An integrand in single precision: returns f(x).
typedef float (*quadrec_float_function)(float x, void* data);

#if LDBL_MANT_DIG == 113
/// A number in quadruple precision.
typedef long double quadrec_quad;
#elif defined(__SIZEOF_FLOAT128__)
/// A number in quadruple precision.
__extension__ typedef __float128 quadrec_quad;
#else
/// Stands for quadruple precision, which this platform lacks, so `quadrec_integrate_quad` refuses.
typedef struct quadrec_quad {
  double bits[2];  ///< unused
} quadrec_quad;
#endif
/// An integrand in quadruple precision: stores the value at `*x` in `*y`.
typedef void (*quadrec_quad_function)(const quadrec_quad* x, quadrec_quad* y, void* data);

/// The start for the options of `quadrec_integrate_float`. Thread-safe.
/// @return `quadrec_default_options`, with a relative tolerance of 1e-5.
quadrec_options quadrec_default_float_options(void);

/// The start for the options of `quadrec_integrate_quad`. Thread-safe.
/// @return `quadrec_default_options`, with a relative tolerance of 1e-22.
quadrec_options quadrec_default_quad_options(void);

/// Integrates a complex f of a real x. The tolerance applies to the modulus. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_complex_result quadrec_integrate_complex(quadrec_vector_function f, void* data, double a, double b,
                                                 const quadrec_options* options);

/// Integrates a vector, on one mesh. Thread-safe.
/// @param f the integrand, which fills all components.
/// @param data is passed to f.
/// @param size the number of components.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults. Its `more` may choose the norm, and receive each component's error.
/// @param[out] values receives `size` integrals.
/// @return their norm, with the statuses of `quadrec_integrate`.
quadrec_result quadrec_integrate_vector(quadrec_vector_function f, void* data, size_t size, double a,
                                        double b, const quadrec_options* options, double* values);

/// Integrates f in single precision. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for `quadrec_default_float_options`.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_result quadrec_integrate_float(quadrec_float_function f, void* data, float a, float b,
                                       const quadrec_options* options);

/// Integrates f in quadruple precision. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param points the limits a and b, and then any break points beside those of the options.
/// @param count their number.
/// @param options null for `quadrec_default_quad_options`.
/// @param[out] value receives the integral.
/// @return the integral rounded to double, with the statuses of `quadrec_integrate`. A platform without this
///   precision gives QUADREC_INVALID_ARGUMENT.
quadrec_result quadrec_integrate_quad(quadrec_quad_function f, void* data, const quadrec_quad* points,
                                      size_t count, const quadrec_options* options, quadrec_quad* value);

/* The paper's recursive method, with a Gauss-Legendre rule. */

/// What to ask of `quadrec_recursive`. Start from `quadrec_default_recursive_options`. An interval is
/// accepted when halving it changes the total by at most max(abs_tol, rel_tol |total|).
typedef struct quadrec_recursive_options {
  double abs_tol;           ///< 0
  double rel_tol;           ///< 1e-10; set it to 0 for the absolute test alone
  int64_t max_evaluations;  ///< a hard cap: 5e7
  const int* stop;          ///< as in `quadrec_options`; the value is then NaN
  int order;                ///< the nodes of the rule: 10, and at most 20,000
  int max_depth;            ///< 2200, which is also the most; the whole interval is level 1
  int min_depth;            ///< 1; intervals at a lower level than this are always split
  int64_t reserved[4];      ///< room for later options; leave it as it is
} quadrec_recursive_options;

/// What `quadrec_recursive` returns.
typedef struct quadrec_recursive_result {
  double value;           ///< the integral
  double error;           ///< the sum of the last changes
  double where;           ///< the x of the trouble; NaN if there is none
  int64_t evaluations;    ///< the calls of f
  int status;             ///< an `enum quadrec_status`
  int depth;              ///< the deepest level reached
  int64_t raw_intervals;  ///< the paper's RawInt: intervals left unexamined for depth or budget
} quadrec_recursive_result;

/// The start for the options of `quadrec_recursive`. Thread-safe.
/// @return a rule of 10 nodes, and a relative tolerance of 1e-10.
quadrec_recursive_options quadrec_default_recursive_options(void);

/// Integrates f by the recursive bisection of Berlizov and Zhmudsky. The tolerance applies to each interval,
/// so the errors can add up past it; for new work, prefer `quadrec_integrate`. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral. Its status is QUADREC_CONVERGED, QUADREC_DEPTH_LIMIT, QUADREC_BUDGET_SPENT,
///   QUADREC_NON_FINITE, QUADREC_INVALID_ARGUMENT, QUADREC_STOPPED, QUADREC_OUT_OF_MEMORY or
///   QUADREC_EXCEPTION.
quadrec_recursive_result quadrec_recursive(quadrec_function f, void* data, double a, double b,
                                           const quadrec_recursive_options* options);

/* Several dimensions. Null options mean `quadrec_default_nested_options`. */

/// An integrand of two variables, or a limit of z. `data` is the pointer that was passed with it.
typedef double (*quadrec_function_2d)(double x, double y, void* data);
/// An integrand of three variables.
typedef double (*quadrec_function_3d)(double x, double y, double z, void* data);

/// A limit of y, which may be infinite.
typedef struct quadrec_y_limit {
  double value;               ///< the limit, if `function` is null
  quadrec_function function;  ///< the limit as a function of x, which gets the integrand's `data`
} quadrec_y_limit;

/// A limit of z, which may be infinite.
typedef struct quadrec_z_limit {
  double value;                  ///< the limit, if `function` is null
  quadrec_function_2d function;  ///< the limit as a function of x and y, which gets the integrand's `data`
} quadrec_z_limit;

/// Integrates f(x, y) over a region given by limits. Thread-safe and re-entrant.
/// @param f the integrand.
/// @param data is passed to f, and to the limits.
/// @param a the limit that x starts from, which may be infinite.
/// @param b the limit that x ends at, likewise.
/// @param c the limit that y starts from.
/// @param d the limit that y ends at.
/// @param options null for the defaults. The budget is for the whole integral. Break points are in x.
/// @return the integral, with `where` in x and the statuses of `quadrec_integrate`. After a failure the error
///   is infinite, unless samples of a second kind have borne the value out.
quadrec_result quadrec_integrate_2d(quadrec_function_2d f, void* data, double a, double b, quadrec_y_limit c,
                                    quadrec_y_limit d, const quadrec_options* options);

/// Integrates f(x, y, z) over a region given by limits. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f, and to the limits.
/// @param a the limit that x starts from, which may be infinite.
/// @param b the limit that x ends at, likewise.
/// @param c the limit that y starts from.
/// @param d the limit that y ends at.
/// @param g the limit that z starts from.
/// @param h the limit that z ends at.
/// @param options as for `quadrec_integrate_2d`.
/// @return the integral, with the statuses of `quadrec_integrate_2d`.
quadrec_result quadrec_integrate_3d(quadrec_function_3d f, void* data, double a, double b, quadrec_y_limit c,
                                    quadrec_y_limit d, quadrec_z_limit g, quadrec_z_limit h,
                                    const quadrec_options* options);

/// An integrand of any number of variables: returns f at the point x, which has `dimensions` coordinates.
typedef double (*quadrec_function_nd)(const double* x, size_t dimensions, void* data);

/// Integrates f over a box. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param dimensions the number of variables, from 1 to 32.
/// @param low the limit that each starts from, which may be infinite.
/// @param high the limit that each ends at, likewise. It may be below `low`.
/// @param options null for the defaults. Break points are in x[0]. Above four dimensions, a `resolution`
///   gives QUADREC_BUDGET_SPENT.
/// @return the integral, with the statuses of `quadrec_integrate_2d` and QUADREC_TOO_MANY_DIMENSIONS.
quadrec_result quadrec_integrate_box(quadrec_function_nd f, void* data, size_t dimensions, const double* low,
                                     const double* high, const quadrec_options* options);

/// The logarithm of the integral of exp(log_f) over a box, such as a Bayesian evidence. Thread-safe.
/// @param log_f the logarithm of the integrand. Its values may be of any size, and minus infinity.
/// @param data is passed to log_f.
/// @param dimensions the number of variables, from 1 to 32.
/// @param low the lower limit of each, which may be infinite.
/// @param high the upper limit of each, likewise. One that is below `low` is QUADREC_INVALID_ARGUMENT.
/// @param options as for `quadrec_integrate_box`. The larger of the two tolerances bounds the error of the
///   logarithm. So does the rounding of log_f, if that is larger still.
/// @return the logarithm and its error, with the statuses of `quadrec_integrate_box`.
quadrec_result quadrec_integrate_box_log(quadrec_function_nd log_f, void* data, size_t dimensions,
                                         const double* low, const double* high,
                                         const quadrec_options* options);

/// An integrand of many points per call. x holds `count` points, one after another, and y gets f at each.
typedef void (*quadrec_batch_function_nd)(const double* x, size_t dimensions, double* y, size_t count,
                                          void* data);
/// An integrand that stores `size` numbers in y; for a complex f, the real and the imaginary part.
typedef void (*quadrec_vector_function_nd)(const double* x, size_t dimensions, double* y, size_t size,
                                           void* data);

/// `quadrec_integrate_box` with up to 224 points per call, so that f can bring SIMD or threads to them.
/// Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param dimensions the number of variables.
/// @param low the limit that each starts from.
/// @param high the limit that each ends at.
/// @param options as for `quadrec_integrate_box`.
/// @return the integral, with the statuses of `quadrec_integrate_box`. `evaluations` counts points.
quadrec_result quadrec_integrate_box_batch(quadrec_batch_function_nd f, void* data, size_t dimensions,
                                           const double* low, const double* high,
                                           const quadrec_options* options);

/// `quadrec_integrate_box` for a complex f. The tolerance applies to the modulus. Thread-safe.
/// @param f the integrand, which stores two numbers.
/// @param data is passed to f.
/// @param dimensions the number of variables.
/// @param low the limit that each starts from.
/// @param high the limit that each ends at.
/// @param options as for `quadrec_integrate_box`.
/// @return the integral, with the statuses of `quadrec_integrate_box`.
quadrec_complex_result quadrec_integrate_box_complex(quadrec_vector_function_nd f, void* data,
                                                     size_t dimensions, const double* low, const double* high,
                                                     const quadrec_options* options);

/// `quadrec_integrate_box` for an f of many components. The tolerance applies to their Euclidean norm, and
/// asking for another norm is QUADREC_INVALID_ARGUMENT. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param size the number of components.
/// @param dimensions the number of variables.
/// @param low the limit that each starts from.
/// @param high the limit that each ends at.
/// @param options as for `quadrec_integrate_box`.
/// @param values receives the `size` integrals.
/// @return their norm and its error, with the statuses of `quadrec_integrate_box`.
quadrec_result quadrec_integrate_box_vector(quadrec_vector_function_nd f, void* data, size_t size,
                                            size_t dimensions, const double* low, const double* high,
                                            const quadrec_options* options, double* values);

/// Integrates f over a segment, a triangle, a tetrahedron or any simplex, which may lie in a higher space.
/// Thread-safe.
/// @param f the integrand, which may be singular at the vertices.
/// @param data is passed to f.
/// @param dimensions the number of coordinates of a point.
/// @param vertices finite points, one after another, in any order.
/// @param count their number: from 2 to 33, and at most `dimensions` + 1.
/// @param options as for `quadrec_integrate_box`, but break points are QUADREC_INVALID_ARGUMENT.
/// @return the integral, which is 0 on a flat simplex, with the statuses of `quadrec_integrate_box`. `where`
///   is NaN.
quadrec_result quadrec_integrate_simplex(quadrec_function_nd f, void* data, size_t dimensions,
                                         const double* vertices, size_t count,
                                         const quadrec_options* options);

/// Integrates f over the surface of the unit sphere. Thread-safe.
/// @param f the integrand, which may have poles.
/// @param data is passed to f.
/// @param options null for the defaults. Break points are in z. With them, or without `explore`, no poles are
///   looked for.
/// @return the integral, with `where` in z and the statuses of `quadrec_integrate_2d`.
quadrec_result quadrec_integrate_sphere(quadrec_function_3d f, void* data, const quadrec_options* options);

/* Many answers from one sampling. */

/// Integrates f from a to each of many points, from one sampling. Each result meets the tolerance by itself,
/// and has the statuses of `quadrec_integrate`. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the common limit, which may be infinite.
/// @param points the other limits, in any order and on either side of a.
/// @param count their number.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_cumulative(quadrec_function f, void* data, double a, const double* points, size_t count,
                       const quadrec_options* options, quadrec_result* results);

/// F(x), the integral of f from a to x. It never calls f and never changes, so threads may share it.
typedef struct quadrec_antiderivative_handle quadrec_antiderivative_handle;

/// Samples f once, so that its integral from a to any x can be read off. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults. The relative tolerance is of the integral of |f| over the whole
///   range.
/// @return a handle, to be given to `quadrec_antiderivative_free`; null only if memory runs out.
///   `quadrec_antiderivative_result` has the status.
quadrec_antiderivative_handle* quadrec_antiderivative(quadrec_function f, void* data, double a, double b,
                                                      const quadrec_options* options);

/// Frees an antiderivative, which no other thread may then be using.
/// @param handle an antiderivative, or null.
void quadrec_antiderivative_free(quadrec_antiderivative_handle* handle);

/// Tells how the making of an antiderivative ended. Thread-safe.
/// @param handle an antiderivative; null gives QUADREC_OUT_OF_MEMORY.
/// @return the integral from a to b, with the statuses of `quadrec_integrate`. Its error holds for F at every
///   x.
quadrec_result quadrec_antiderivative_result(const quadrec_antiderivative_handle* handle);

/// Reads off the integral from a to x. Thread-safe.
/// @param handle an antiderivative, or null.
/// @param x a point from a to b.
/// @return F(x). It is NaN outside the range, and after a failure that leaves no value.
double quadrec_antiderivative_at(const quadrec_antiderivative_handle* handle, double x);

/// Reads off the integral between two points. Thread-safe.
/// @param handle an antiderivative, or null.
/// @param from a point of the range.
/// @param to another, on either side.
/// @return F(to) - F(from).
double quadrec_antiderivative_between(const quadrec_antiderivative_handle* handle, double from, double to);

/// Gives a quantile. Thread-safe.
/// @param handle an antiderivative, or null.
/// @param y a value of F, which is not scaled to end at 1.
/// @return an x at which F is y; NaN if there is none, or if f changes sign.
double quadrec_antiderivative_inverse(const quadrec_antiderivative_handle* handle, double y);

/// The size of an antiderivative. A copy of so many bytes, aligned for a double, is a handle too within this
/// run of the program. It is no format for files. Thread-safe.
/// @param handle an antiderivative, or null.
/// @return the bytes; 0 for null.
size_t quadrec_antiderivative_bytes(const quadrec_antiderivative_handle* handle);

/* Nearly the same integral, many times over. */

/// Remembers the final mesh of its last integral, and starts the next from it. Give each thread its own. It
/// may be used from within its own integrand, where it starts cold.
typedef struct quadrec_integrator_handle quadrec_integrator_handle;

/// Makes a fresh integrator. Thread-safe.
/// @return a handle, to be given to `quadrec_integrator_free`; null only if memory runs out.
quadrec_integrator_handle* quadrec_integrator(void);

/// Frees an integrator, which no other thread may then be using.
/// @param handle an integrator, or null.
void quadrec_integrator_free(quadrec_integrator_handle* handle);

/// Makes the next integral a cold one, whose result is exactly that of `quadrec_integrate`. Give each thread
/// its own handle.
/// @param handle an integrator, or null.
void quadrec_integrator_forget(quadrec_integrator_handle* handle);

/// The size of every integrator. So many zero bytes, aligned for a double, are a fresh one. A copy of a
/// handle's bytes, made between two integrals, is a handle too. Thread-safe.
/// @return the bytes.
size_t quadrec_integrator_bytes(void);

/// `quadrec_integrate`, starting from the last mesh. f, the limits and the options may all change between
/// calls. The last digits of a result depend on the calls before. Give each thread its own handle.
/// @param handle the memory of the last mesh; if null, nothing is remembered.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_result quadrec_integrator_integrate(quadrec_integrator_handle* handle, quadrec_function f, void* data,
                                            double a, double b, const quadrec_options* options);

/// `quadrec_integrate_batch`, starting from the last mesh. Give each thread its own handle.
/// @param handle the memory of the last mesh; if null, nothing is remembered.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_result quadrec_integrator_integrate_batch(quadrec_integrator_handle* handle, quadrec_batch_function f,
                                                  void* data, double a, double b,
                                                  const quadrec_options* options);

/// `quadrec_integrate_complex`, starting from the last mesh. Give each thread its own handle.
/// @param handle the memory of the last mesh; if null, nothing is remembered.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_complex_result quadrec_integrator_integrate_complex(quadrec_integrator_handle* handle,
                                                            quadrec_vector_function f, void* data, double a,
                                                            double b, const quadrec_options* options);

/* Rules that are made for the caller's own integrands. */

/// A family of integrands: returns f(x, p), where p holds `count` parameters.
typedef double (*quadrec_family)(double x, const double* p, size_t count, void* data);

/// A family of complex integrands: fills y with the real and the imaginary part of f(x, p).
typedef void (*quadrec_complex_family)(double x, const double* p, size_t count, double* y, void* data);

/// A tailored rule or a Gauss rule, to be given to `quadrec_rule_free`. It never changes, so threads may
/// share it. It keeps no pointer to the arguments of its making.
typedef struct quadrec_rule_handle quadrec_rule_handle;

/// Makes a few nodes and weights that integrate f(x, p) from a to b to the tolerance, for every p in a box.
/// Thread-safe.
/// @param f the family.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param count the number of parameters.
/// @param lower the finite lower bound of each parameter.
/// @param upper the finite upper bound of each.
/// @param options null for the defaults. The budget is for the whole making.
/// @return a rule; null only if memory runs out. It has converged only after it has passed members that it
///   was not made from. Otherwise it has no nodes, and `quadrec_rule_result` gives QUADREC_NO_SMALL_RULE, the
///   status of a member that failed, QUADREC_BUDGET_SPENT, QUADREC_STOPPED, or QUADREC_INVALID_ARGUMENT for
///   an empty or non-finite box.
quadrec_rule_handle* quadrec_tailored_rule(quadrec_family f, void* data, double a, double b, size_t count,
                                           const double* lower, const double* upper,
                                           const quadrec_options* options);

/// `quadrec_tailored_rule` for a complex family. The weights are real. Thread-safe.
/// @param f the family.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param count the number of parameters.
/// @param lower the finite lower bound of each parameter.
/// @param upper the finite upper bound of each.
/// @param options null for the defaults. The budget is for the whole making.
/// @return a rule, with the statuses of `quadrec_tailored_rule`; null only if memory runs out.
quadrec_rule_handle* quadrec_tailored_rule_complex(quadrec_complex_family f, void* data, double a, double b,
                                                   size_t count, const double* lower, const double* upper,
                                                   const quadrec_options* options);

/// Makes the n-point Gauss rule of a weight, which integrates weight(x) g(x) exactly if g is a polynomial of
/// degree below 2n. Thread-safe.
/// @param weight a function that is nowhere negative.
/// @param data is passed to weight.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param n the number of nodes, from 1 to 1000.
/// @param options null for the defaults. The making aims at working precision, and the tolerance only decides
///   on success.
/// @return a rule; null only if memory runs out. `quadrec_rule_result` gives a status of `quadrec_integrate`,
///   QUADREC_NEGATIVE_WEIGHT or QUADREC_TOO_FEW_MOMENTS. Of the failures, only QUADREC_ROUND_OFF may leave
///   nodes.
quadrec_rule_handle* quadrec_gauss_rule(quadrec_function weight, void* data, double a, double b, int n,
                                        const quadrec_options* options);

/// Frees a rule, which no other thread may then be using.
/// @param handle a rule, or null.
void quadrec_rule_free(quadrec_rule_handle* handle);

/// The size of a rule. A copy of so many bytes, aligned for a double, is a handle too within this run of the
/// program. Thread-safe.
/// @param handle a rule, or null.
/// @return the bytes; 0 for null.
size_t quadrec_rule_bytes(const quadrec_rule_handle* handle);

/// Tells how the making of a rule ended. Thread-safe.
/// @param handle a rule; null gives QUADREC_OUT_OF_MEMORY.
/// @return the status and the calls of the making. For a tailored rule, the value is the integral of its
///   worst member (the modulus, if complex), and the error is the rule's on that. For a Gauss rule, the value
///   is the integral of the weight, and the error estimates the rule's on a polynomial of unit size.
quadrec_result quadrec_rule_result(const quadrec_rule_handle* handle);

/// Counts the nodes of a rule. Thread-safe.
/// @param handle a rule, or null.
/// @return their number, which is zero if the making has left no rule.
size_t quadrec_rule_size(const quadrec_rule_handle* handle);

/// The nodes of a rule, ascending. Thread-safe.
/// @param handle a rule, or null.
/// @return `quadrec_rule_size` numbers, which lie in the handle.
const double* quadrec_rule_nodes(const quadrec_rule_handle* handle);

/// The weight of each node. Thread-safe.
/// @param handle a rule, or null.
/// @return `quadrec_rule_size` numbers, which lie in the handle.
const double* quadrec_rule_weights(const quadrec_rule_handle* handle);

/// Counts the parameters of a tailored rule. Thread-safe.
/// @param handle a rule, or null.
/// @return their number, which is zero for a Gauss rule and after QUADREC_INVALID_ARGUMENT.
size_t quadrec_rule_parameters(const quadrec_rule_handle* handle);

/// The member that made the making fail, or else the one that the rule served worst. Thread-safe.
/// @param handle a rule, or null.
/// @return its `quadrec_rule_parameters` parameters, which lie in the handle. They are NaN if there is no
///   such member.
const double* quadrec_rule_worst_member(const quadrec_rule_handle* handle);

/// Applies the bare rule, with no error estimate. Thread-safe.
/// @param handle a rule, or null.
/// @param g a function.
/// @param data is passed to g.
/// @return the sum of each weight times g(node); NaN if the making has left no rule.
double quadrec_rule_apply(const quadrec_rule_handle* handle, quadrec_function g, void* data);

/// Integrates f(x, p) by a tailored rule. Outside the box, when the error estimate is too large, or if the
/// making failed, it calls `quadrec_integrate`, with the options of the making but for `stop` and `progress`.
/// Thread-safe.
/// @param handle a tailored rule. A Gauss rule gives QUADREC_INVALID_ARGUMENT, and null
///   QUADREC_OUT_OF_MEMORY.
/// @param f the family that the rule was made for.
/// @param data is passed to f.
/// @param p the parameters of one member.
/// @param count their number. A count that is not the box's gives QUADREC_LENGTH_MISMATCH.
/// @param stop null, or a flag as in `quadrec_options`.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_result quadrec_rule_integrate(const quadrec_rule_handle* handle, quadrec_family f, void* data,
                                      const double* p, size_t count, const int* stop);

/// `quadrec_rule_integrate` for a complex family. Thread-safe.
/// @param handle a rule from `quadrec_tailored_rule_complex`.
/// @param f the family that the rule was made for.
/// @param data is passed to f.
/// @param p the parameters of one member.
/// @param count their number.
/// @param stop null, or a flag as in `quadrec_options`.
/// @return the integral, with the statuses of `quadrec_rule_integrate`.
quadrec_complex_result quadrec_rule_integrate_complex(const quadrec_rule_handle* handle,
                                                      quadrec_complex_family f, void* data, const double* p,
                                                      size_t count, const int* stop);

/* Logarithms, rows of data and paths. */

/// The logarithm of the integral of exp(log_f), for an integrand that would overflow or underflow.
/// Thread-safe.
/// @param log_f the logarithm of the integrand, which may be -INFINITY.
/// @param data is passed to log_f.
/// @param a the lower limit, which may be infinite.
/// @param b the upper limit, likewise; not below a.
/// @param options null for the defaults. Both tolerances bound the error of the logarithm, which is the
///   relative error of the integral.
/// @return the logarithm and its error, with the statuses of `quadrec_integrate`.
quadrec_result quadrec_integrate_log(quadrec_function log_f, void* data, double a, double b,
                                     const quadrec_options* options);

/// Integrates tabulated rows from the first to the last. Thread-safe.
/// @param x two or more abscissae: even or uneven, ascending or descending.
/// @param y the value at each.
/// @param count the number of rows.
/// @param[out] index unless null, receives the row at fault.
/// @return the integral. Its error is that of joining the rows, not of measuring them. Faulty rows give
///   QUADREC_REPEATED_ABSCISSA, QUADREC_UNORDERED_ABSCISSAE or QUADREC_NON_FINITE_DATA, and too few
///   QUADREC_INVALID_ARGUMENT.
quadrec_result quadrec_integrate_samples(const double* x, const double* y, size_t count, size_t* index);

/// Integrates tabulated rows from the first to each. Thread-safe.
/// @param x two or more abscissae: even or uneven, ascending or descending.
/// @param y the value at each.
/// @param count the number of rows.
/// @param[out] index unless null, receives the row at fault.
/// @param[out] results receives `count` results. After a fault, each names it.
/// @return the status, as from `quadrec_integrate_samples`.
int quadrec_cumulative_samples(const double* x, const double* y, size_t count, size_t* index,
                               quadrec_result* results);

/// A function on the complex plane: stores f(z) in `value`. Each is a real and an imaginary part.
typedef void (*quadrec_complex_function)(const double* z, double* value, void* data);

/// Integrates f(z) dz along straight legs from corner to corner, to one tolerance. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param corners two or more corners, each a real and an imaginary part. To close the path, repeat the
///   first.
/// @param count their number.
/// @param options null for the defaults. Break points and `where` count corners: 1.5 is halfway along the
///   second leg.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_complex_result quadrec_integrate_path(quadrec_complex_function f, void* data, const double* corners,
                                              size_t count, const quadrec_options* options);

/// Integrates f(z) dz once round a circle, anticlockwise. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param centre_real the real part of the centre.
/// @param centre_imaginary its imaginary part.
/// @param radius finite, and not negative.
/// @param options null for the defaults. Break points and `where` are angles, from -pi to pi.
/// @return the integral, with the statuses of `quadrec_integrate`.
quadrec_complex_result quadrec_integrate_circle(quadrec_complex_function f, void* data, double centre_real,
                                                double centre_imaginary, double radius,
                                                const quadrec_options* options);

/* f times a weight, at a cost that follows the smoothness of f alone. */

/// Which wave is the weight.
enum quadrec_wave {
  QUADREC_COSINE = 1,  ///< cos(omega x)
  QUADREC_SINE = 2,    ///< sin(omega x)
  QUADREC_FOURIER = 3  ///< exp(i omega x)
};

/// The weight |x - a|^alpha |b - x|^beta, times log |x - a| or log |b - x| or both, if asked.
typedef struct quadrec_end_powers {
  double alpha;  ///< the exponent at a; above -1
  double beta;   ///< the exponent at b; above -1
  int log_a;     ///< if not zero, log |x - a| is a factor
  int log_b;     ///< if not zero, log |b - x| is a factor
} quadrec_end_powers;

/// Integrates f(x) times powers, and perhaps logarithms, of the distances from the limits. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param weight the exponents, and which logarithms there are.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate`. An exponent of -1 or less, or an infinite
///   limit, gives QUADREC_INVALID_ARGUMENT.
quadrec_result quadrec_integrate_end_powers(quadrec_function f, void* data, quadrec_end_powers weight,
                                            double a, double b, const quadrec_options* options);

/// Integrates f(x) times cos(omega x) or sin(omega x). Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param wave QUADREC_COSINE or QUADREC_SINE.
/// @param omega its angular frequency, which must be finite.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate`. An f that does not die away gives
///   QUADREC_DIVERGENT.
quadrec_result quadrec_integrate_wave(quadrec_function f, void* data, int wave, double omega, double a,
                                      double b, const quadrec_options* options);

/// Integrates a real f(x) times exp(i omega x). Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param omega the finite angular frequency.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate_wave`.
quadrec_complex_result quadrec_integrate_fourier(quadrec_function f, void* data, double omega, double a,
                                                 double b, const quadrec_options* options);

/// `quadrec_integrate_wave` at many frequencies, from one set of samples. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param wave QUADREC_COSINE or QUADREC_SINE.
/// @param omega the frequencies.
/// @param count their number.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_integrate_wave_many(quadrec_function f, void* data, int wave, const double* omega, size_t count,
                                double a, double b, const quadrec_options* options, quadrec_result* results);

/// `quadrec_integrate_fourier` at many frequencies, from one set of samples. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param omega the frequencies.
/// @param count their number.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_integrate_fourier_many(quadrec_function f, void* data, const double* omega, size_t count,
                                   double a, double b, const quadrec_options* options,
                                   quadrec_complex_result* results);

/// `quadrec_principal_value` for many poles. On a finite range, one set of samples serves them all.
/// Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param c the poles.
/// @param count their number.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_principal_value_many(quadrec_function f, void* data, double a, double b, const double* c,
                                 size_t count, const quadrec_options* options, quadrec_result* results);

/// `quadrec_integrate_end_powers` for a complex f. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param weight the exponents, and which logarithms there are.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate_end_powers`.
quadrec_complex_result quadrec_integrate_complex_end_powers(quadrec_vector_function f, void* data,
                                                            quadrec_end_powers weight, double a, double b,
                                                            const quadrec_options* options);

/// Integrates a complex f(x) times any of the three waves. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param wave an `enum quadrec_wave`.
/// @param omega its angular frequency, which must be finite.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate_wave`.
quadrec_complex_result quadrec_integrate_complex_wave(quadrec_vector_function f, void* data, int wave,
                                                      double omega, double a, double b,
                                                      const quadrec_options* options);

/// `quadrec_integrate_complex_wave` at many frequencies, from one set of samples. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param wave an `enum quadrec_wave`.
/// @param omega the frequencies.
/// @param count their number.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_integrate_complex_wave_many(quadrec_vector_function f, void* data, int wave, const double* omega,
                                        size_t count, double a, double b, const quadrec_options* options,
                                        quadrec_complex_result* results);

/// `quadrec_integrate_vector` with each component times powers of the distances from the limits. Thread-safe.
/// @param f the integrand, which fills all components.
/// @param data is passed to f.
/// @param size the number of components.
/// @param weight the exponents, and which logarithms there are.
/// @param a the limit to start from, which must be finite.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults. Its `more` may choose the norm, and receive each component's error.
/// @param[out] values receives `size` integrals.
/// @return their norm, with the statuses of `quadrec_integrate_end_powers`.
quadrec_result quadrec_integrate_vector_end_powers(quadrec_vector_function f, void* data, size_t size,
                                                   quadrec_end_powers weight, double a, double b,
                                                   const quadrec_options* options, double* values);

/// `quadrec_integrate_vector` with each component times one wave. Thread-safe.
/// @param f the integrand, which fills all components.
/// @param data is passed to f.
/// @param size the number of components.
/// @param wave an `enum quadrec_wave`.
/// @param omega its angular frequency, which must be finite.
/// @param a the limit to start from, which may be infinite if f dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults. Its `more` may choose the norm, and receive each component's error.
/// @param[out] values receives `size` integrals. With QUADREC_FOURIER they are complex, and take twice `size`
///   numbers.
/// @return their norm, with the statuses of `quadrec_integrate_wave`.
quadrec_result quadrec_integrate_vector_wave(quadrec_vector_function f, void* data, size_t size, int wave,
                                             double omega, double a, double b, const quadrec_options* options,
                                             double* values);

/// Which Bessel function of the first kind is the weight.
enum quadrec_bessel_kind {
  QUADREC_BESSEL_J = 1,         ///< J_order(k x). Unless the order is whole, k x must not be negative
  QUADREC_SPHERICAL_BESSEL = 2  ///< j_order(k x), whose order is a whole number
};

/// The order and the argument of a Bessel weight.
typedef struct quadrec_bessel {
  double order;  ///< from 0 to 10,000
  double k;      ///< the wavenumber, by which x is multiplied
} quadrec_bessel;

/// Integrates f(x) times a Bessel function. At zero, f may have any pole that the weight cancels.
/// Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param kind an `enum quadrec_bessel_kind`.
/// @param weight its order and wavenumber.
/// @param a the limit to start from, which may be infinite if the product dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate`. An order out of range gives
///   QUADREC_INVALID_ARGUMENT.
quadrec_result quadrec_integrate_bessel(quadrec_function f, void* data, int kind, quadrec_bessel weight,
                                        double a, double b, const quadrec_options* options);

/// `quadrec_integrate_bessel` for many weights, from one set of samples. Thread-safe.
/// @param f the integrand.
/// @param data is passed to f.
/// @param kind an `enum quadrec_bessel_kind`.
/// @param weights the orders and wavenumbers.
/// @param count their number.
/// @param a the limit to start from, which may be infinite if the product dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_integrate_bessel_many(quadrec_function f, void* data, int kind, const quadrec_bessel* weights,
                                  size_t count, double a, double b, const quadrec_options* options,
                                  quadrec_result* results);

/// `quadrec_integrate_bessel` for a complex f. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param kind an `enum quadrec_bessel_kind`.
/// @param weight its order and wavenumber.
/// @param a the limit to start from, which may be infinite if the product dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults.
/// @return the integral, with the statuses of `quadrec_integrate_bessel`.
quadrec_complex_result quadrec_integrate_complex_bessel(quadrec_vector_function f, void* data, int kind,
                                                        quadrec_bessel weight, double a, double b,
                                                        const quadrec_options* options);

/// `quadrec_integrate_bessel_many` for a complex f. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param kind an `enum quadrec_bessel_kind`.
/// @param weights the orders and wavenumbers.
/// @param count their number.
/// @param a the limit to start from, which may be infinite if the product dies away there.
/// @param b the limit to end at, likewise.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_integrate_complex_bessel_many(quadrec_vector_function f, void* data, int kind,
                                          const quadrec_bessel* weights, size_t count, double a, double b,
                                          const quadrec_options* options, quadrec_complex_result* results);

/* Poles. */

/// The Cauchy principal value of f(x) / (x - c) from a to b. Thread-safe.
/// @param f the numerator. It may be evaluated at the pole, and may return NaN there.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param c the pole. Outside the range, it gives an ordinary integral.
/// @param options null for the defaults.
/// @return the principal value, with the statuses of `quadrec_integrate`, QUADREC_POLE_ON_LIMIT or
///   QUADREC_JUMP_AT_POLE.
quadrec_result quadrec_principal_value(quadrec_function f, void* data, double a, double b, double c,
                                       const quadrec_options* options);

/// `quadrec_principal_value` for a complex f. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param c the pole, on the real line.
/// @param options null for the defaults.
/// @return the principal value, with the statuses of `quadrec_principal_value`.
quadrec_complex_result quadrec_complex_principal_value(quadrec_vector_function f, void* data, double a,
                                                       double b, double c, const quadrec_options* options);

/// `quadrec_principal_value_many` for a complex f. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param a the limit to start from, which may be infinite.
/// @param b the limit to end at, likewise. It may be below a.
/// @param c the poles, on the real line.
/// @param count their number.
/// @param options null for the defaults. The budget and each `evaluations` are for the whole call.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_complex_principal_value_many(quadrec_vector_function f, void* data, double a, double b,
                                         const double* c, size_t count, const quadrec_options* options,
                                         quadrec_complex_result* results);

/// The Hilbert transform: 1/pi times the principal value of f(x) / (y - x) over the real line. Thread-safe.
/// @param f the function to transform.
/// @param data is passed to f.
/// @param y the point at which the transform is wanted.
/// @param options null for the defaults.
/// @return the transform, with the statuses of `quadrec_principal_value`.
quadrec_result quadrec_hilbert(quadrec_function f, void* data, double y, const quadrec_options* options);

/// `quadrec_hilbert` for a complex f. Thread-safe.
/// @param f the integrand, which stores a real and an imaginary part.
/// @param data is passed to f.
/// @param y the point at which the transform is wanted.
/// @param options null for the defaults.
/// @return the transform, with the statuses of `quadrec_principal_value`.
quadrec_complex_result quadrec_complex_hilbert(quadrec_vector_function f, void* data, double y,
                                               const quadrec_options* options);

/// The refractive index n from the extinction coefficient k, by the Kramers-Kronig relation. Thread-safe.
/// @param k a function of the frequency on (0, infinity).
/// @param data is passed to k.
/// @param omega the frequency at which n is wanted; not negative.
/// @param n_infinity n far above all absorption; usually 1.
/// @param options null for the defaults. The tolerance applies to n.
/// @return n, with the statuses of `quadrec_principal_value`.
quadrec_result quadrec_n_from_k(quadrec_function k, void* data, double omega, double n_infinity,
                                const quadrec_options* options);

/// The extinction coefficient k from the refractive index n, by the Kramers-Kronig relation. Thread-safe.
/// @param n a function of the frequency on (0, infinity).
/// @param data is passed to n.
/// @param omega the frequency at which k is wanted; not negative.
/// @param n_infinity the limit of n at high frequency; usually 1.
/// @param options null for the defaults. The rounding of n leaves an error near 1e-14, so a tiny k needs
///   `abs_tol`.
/// @return k, with the statuses of `quadrec_principal_value`.
quadrec_result quadrec_k_from_n(quadrec_function n, void* data, double omega, double n_infinity,
                                const quadrec_options* options);

/* Many results at once, on threads. */

/// Is called after each result, from one thread at a time. Returning zero cancels those not yet begun, which
/// get QUADREC_STOPPED.
typedef int (*quadrec_progress)(size_t done, size_t total, void* data);

/// Computes result number `index` of a sweep. It may be called from several threads at once.
typedef quadrec_result (*quadrec_task)(size_t index, void* data);

/// Runs many independent integrals, whose results do not depend on the number of threads. It runs on OpenMP's
/// threads if the library was built with them. Thread-safe.
/// @param task computes one result.
/// @param data is passed to task and to `progress`.
/// @param count the number of tasks.
/// @param progress null, or a function that is told of each task done.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_sweep(quadrec_task task, void* data, size_t count, quadrec_progress progress,
                  quadrec_result* results);

/// `quadrec_hilbert` at many points. It runs on OpenMP's threads if the library was built with them.
/// Thread-safe.
/// @param f the function to transform, which threads may call at once.
/// @param data is passed to f and to `progress`.
/// @param y the points.
/// @param count their number.
/// @param options null for the defaults. They hold for each point by itself.
/// @param progress null, or a function that is told of each point done.
/// @param[out] results receives `count` results.
/// @return the first status among them that is not success, or else QUADREC_CONVERGED.
int quadrec_hilbert_many(quadrec_function f, void* data, const double* y, size_t count,
                         const quadrec_options* options, quadrec_progress progress, quadrec_result* results);

/// What a spectrum is taken to be outside its measured range, as a function of the frequency w.
enum quadrec_extrapolation {
  /// Below the range k falls as w and n is constant; above it k falls as w^-3, and n - n_infinity as w^-2.
  QUADREC_OSCILLATOR = 0,
  /// k is 0 and n is n_infinity. Unless the data end that way, the result is infinite at the end point.
  QUADREC_ZERO = 1,
  /// Below the range only: k and n - n_infinity rise as w^-1/2, as those of a metal do.
  QUADREC_CONDUCTOR = 2
};

/// What the abscissae of a spectrum measure.
enum quadrec_axis {
  QUADREC_FREQUENCY = 0,  ///< or any unit proportional to it, such as energy or wavenumber
  QUADREC_WAVELENGTH = 1  ///< or any unit inversely proportional to frequency
};

/// How the rows of a spectrum are joined.
enum quadrec_interpolation {
  QUADREC_LINEAR = 0,    ///< straight, in frequency
  QUADREC_POWER_LAW = 1  ///< straight on logarithmic axes; but linear beside a zero or a change of sign
};

/// How to read a measured spectrum, and what to assume beyond it. Start from
/// `quadrec_default_spectrum_options`.
typedef struct quadrec_spectrum_options {
  double n_infinity;          ///< n far above the measured range: 1
  int below;                  ///< an `enum quadrec_extrapolation`, for lower frequencies, whatever the axis
  int above;                  ///< the same for higher ones; not QUADREC_CONDUCTOR
  quadrec_progress progress;  ///< null, or a function that is told of each point done
  void* progress_data;        ///< is passed to `progress`
  double anchor_at;           ///< a point of the axis at which n is known
  double anchor_n;            ///< that n, or 0 for no anchor. It replaces `n_infinity`, for n from k only
  int axis;                   ///< an `enum quadrec_axis`
  int interpolation;          ///< an `enum quadrec_interpolation`
  int tidy;                   ///< if not zero, sorts the rows, and averages those with one abscissa
  int reserved[1];            ///< room for later options; leave it as it is
} quadrec_spectrum_options;

/// The start for the options of a spectrum. Thread-safe.
/// @return an `n_infinity` of 1, QUADREC_OSCILLATOR at both ends, QUADREC_FREQUENCY, QUADREC_LINEAR, and no
///   anchor.
quadrec_spectrum_options quadrec_default_spectrum_options(void);

/// n at every row of a measured k, by the Kramers-Kronig relation. It runs on OpenMP's threads if the library
/// was built with them. Thread-safe.
/// @param omega the frequencies or wavelengths of two or more rows: even or uneven, ascending or descending.
/// @param k the extinction coefficient at each.
/// @param count the number of rows.
/// @param options null for the defaults.
/// @param[out] n receives `count` results. Each error is that of joining the rows; it cannot cover the
///   extrapolation, nor the errors of measurement.
/// @return the first status that is not success, or else QUADREC_CONVERGED. Faulty rows give every result a
///   status as in `quadrec_integrate_samples`, with the abscissa at fault as `where`. A point where the
///   transform is infinite has QUADREC_JUMP_AT_POLE or QUADREC_DIVERGENT.
int quadrec_spectrum_n_from_k(const double* omega, const double* k, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* n);

/// k at every row of a measured n, by the Kramers-Kronig relation. It runs on OpenMP's threads if the library
/// was built with them. Thread-safe.
/// @param omega the frequencies or wavelengths of the measured rows.
/// @param n the refractive index at each.
/// @param count the number of rows.
/// @param options null for the defaults. They may have no anchor.
/// @param[out] k receives `count` results.
/// @return a status, as from `quadrec_spectrum_n_from_k`.
int quadrec_spectrum_k_from_n(const double* omega, const double* n, size_t count,
                              const quadrec_spectrum_options* options, quadrec_result* k);

/// `quadrec_spectrum_n_from_k` at other points than the rows. Thread-safe.
/// @param omega the frequencies or wavelengths of the measured rows.
/// @param k the extinction coefficient at each.
/// @param count the number of rows.
/// @param at points of the same axis, inside the measured range or not.
/// @param at_count their number.
/// @param options null for the defaults.
/// @param[out] n receives `at_count` results.
/// @return a status, as from `quadrec_spectrum_n_from_k`.
int quadrec_spectrum_n_from_k_at(const double* omega, const double* k, size_t count, const double* at,
                                 size_t at_count, const quadrec_spectrum_options* options, quadrec_result* n);

/// `quadrec_spectrum_k_from_n` at other points than the rows. Thread-safe.
/// @param omega the frequencies or wavelengths of the measured rows.
/// @param n the refractive index at each.
/// @param count the number of rows.
/// @param at points of the same axis, inside the measured range or not.
/// @param at_count their number.
/// @param options null for the defaults. They may have no anchor.
/// @param[out] k receives `at_count` results.
/// @return a status, as from `quadrec_spectrum_n_from_k`.
int quadrec_spectrum_k_from_n_at(const double* omega, const double* n, size_t count, const double* at,
                                 size_t at_count, const quadrec_spectrum_options* options, quadrec_result* k);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
