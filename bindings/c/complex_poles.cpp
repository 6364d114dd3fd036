#include "c/boundary.hpp"
#include "quadrec/detail/poles/principal_values.hpp"

using namespace quadrec;

namespace {

int at_poles(quadrec_vector_function f, void* data, double a, double b, const double* c, size_t count,
             double factor, const quadrec_options* options, quadrec_complex_result* results) {
  const auto compute = [&](binding::Caller& call, const detail::Request<double>& request, auto answers) {
    binding::ComplexPoints points{call, f, data};
    detail::principal_values<double, detail::ComplexValue>({points, request.budget}, a, b, {c, count},
                                                           request, answers, factor);
  };
  return binding::serve_many<Result<detail::ComplexValue, double>>(f, c, count, options, results, compute,
                                                                   binding::with_complex_value);
}

}  // namespace

int quadrec_complex_principal_value_many(quadrec_vector_function f, void* data, double a, double b,
                                         const double* c, size_t count, const quadrec_options* options,
                                         quadrec_complex_result* results) {
  return at_poles(f, data, a, b, c, count, 1, options, results);
}

quadrec_complex_result quadrec_complex_principal_value(quadrec_vector_function f, void* data, double a,
                                                       double b, double c, const quadrec_options* options) {
  quadrec_complex_result result;
  at_poles(f, data, a, b, &c, 1, 1, options, &result);
  return result;
}

quadrec_complex_result quadrec_complex_hilbert(quadrec_vector_function f, void* data, double y,
                                               const quadrec_options* options) {
  constexpr double infinity = detail::infinity<double>;
  quadrec_complex_result result;
  at_poles(f, data, -infinity, infinity, &y, 1, -(1 / detail::pi<double>), options, &result);
  return result;
}
