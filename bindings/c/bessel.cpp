#include "c/boundary.hpp"
#include "quadrec/detail/weights/hankel.hpp"

using namespace quadrec;

namespace {

template <class Value, class Points, class Function, class Stored, class Convert>
int hankel(Function f, void* data, int kind, const quadrec_bessel* weights, size_t count, double a, double b,
           const quadrec_options* options, Stored* results, Convert convert) {
  const bool spherical = kind == QUADREC_SPHERICAL_BESSEL;
  const auto compute = [&](binding::Caller& call, const detail::Request<double>& request, auto answers) {
    Points points{call, f, data};
    const detail::Sampler<double, Value> sampler(points, request.budget);
    const auto weight = [weights](std::size_t i) { return BesselJ{weights[i].order, weights[i].k}; };
    detail::hankel_transforms<double, Value>(sampler, spherical, weight, a, b, request, answers);
  };
  return binding::serve_many<detail::Outcome<Value, double>>(
      spherical || kind == QUADREC_BESSEL_J ? f : nullptr, weights, count, options, results, compute,
      convert);
}

}  // namespace

int quadrec_integrate_bessel_many(quadrec_function f, void* data, int kind, const quadrec_bessel* weights,
                                  size_t count, double a, double b, const quadrec_options* options,
                                  quadrec_result* results) {
  return hankel<double, binding::Points>(f, data, kind, weights, count, a, b, options, results,
                                         binding::with_value);
}

int quadrec_integrate_complex_bessel_many(quadrec_vector_function f, void* data, int kind,
                                          const quadrec_bessel* weights, size_t count, double a, double b,
                                          const quadrec_options* options, quadrec_complex_result* results) {
  return hankel<detail::ComplexValue, binding::ComplexPoints>(f, data, kind, weights, count, a, b, options,
                                                              results, binding::with_complex_value);
}

quadrec_result quadrec_integrate_bessel(quadrec_function f, void* data, int kind, quadrec_bessel weight,
                                        double a, double b, const quadrec_options* options) {
  quadrec_result result;
  quadrec_integrate_bessel_many(f, data, kind, &weight, 1, a, b, options, &result);
  return result;
}

quadrec_complex_result quadrec_integrate_complex_bessel(quadrec_vector_function f, void* data, int kind,
                                                        quadrec_bessel weight, double a, double b,
                                                        const quadrec_options* options) {
  quadrec_complex_result result;
  quadrec_integrate_complex_bessel_many(f, data, kind, &weight, 1, a, b, options, &result);
  return result;
}
