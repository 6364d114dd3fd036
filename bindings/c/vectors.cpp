#include "c/boundary.hpp"
#include "quadrec/detail/vectors/vector.hpp"
#include "quadrec/detail/vectors/weighted_vector.hpp"

using namespace quadrec;
using detail::Weighted;

namespace {

template <class Method>
quadrec_result by_components(quadrec_vector_function f, void* data, size_t size, const Method& method,
                             double a, double b, const quadrec_options* options, double* values) {
  return binding::serve_vector(f, size, Method::width, options, values,
                               [&](binding::Caller& call, const auto& request, const auto& out) {
                                 return detail::weigh_components<double>(
                                     [&](double x, double* y) { call.fill(f, x, y, size, data); }, a, b,
                                     request, out, method);
                               });
}

}  // namespace

quadrec_result quadrec_integrate_vector(quadrec_vector_function f, void* data, size_t size, double a,
                                        double b, const quadrec_options* options, double* values) {
  return binding::serve_vector(
      f, size, 1, options, values, [&](binding::Caller& call, const auto& request, const auto& out) {
        return detail::integrate_components<double>(
            [&](double x, double* y) { call.fill(f, x, y, size, data); }, a, b, request, out);
      });
}

quadrec_result quadrec_integrate_vector_end_powers(quadrec_vector_function f, void* data, size_t size,
                                                   quadrec_end_powers weight, double a, double b,
                                                   const quadrec_options* options, double* values) {
  return by_components(f, data, size, Weighted<double, EndPowers>{binding::from_c(weight)}, a, b, options,
                       values);
}

quadrec_result quadrec_integrate_vector_wave(quadrec_vector_function f, void* data, size_t size, int wave,
                                             double omega, double a, double b, const quadrec_options* options,
                                             double* values) {
  if (wave == QUADREC_FOURIER)
    return by_components(f, data, size, Weighted<double, Fourier>{{omega}}, a, b, options, values);
  if (wave == QUADREC_SINE)
    return by_components(f, data, size, Weighted<double, Sine>{{omega}}, a, b, options, values);
  return by_components(wave == QUADREC_COSINE ? f : nullptr, data, size, Weighted<double, Cosine>{{omega}}, a,
                       b, options, values);
}
