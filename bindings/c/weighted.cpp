#include "c/boundary.hpp"
#include "quadrec/detail/poles/principal_values.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"

using namespace quadrec;
using detail::Harmonic;
using Phasor = detail::Phasor<double>;
using Request = detail::Request<double>;
using Sampler = detail::Sampler<double, double>;

namespace {

template <class Stored, class Convert>
int transform(quadrec_function f, void* data, Harmonic harmonic, const double* omega, size_t count, double a,
              double b, const quadrec_options* options, Stored* results, Convert convert) {
  const auto compute = [&](binding::Caller& call, const Request& request, auto answers) {
    binding::Points points{call, f, data};
    const Sampler sampler(points, request.budget);
    detail::fourier_transforms<double, double>(sampler, harmonic, {omega, count}, a, b, request, answers);
  };
  return binding::serve_many<detail::Outcome<Phasor, double>>(f, omega, count, options, results, compute,
                                                              convert);
}

}  // namespace

quadrec_result quadrec_integrate_end_powers(quadrec_function f, void* data, quadrec_end_powers weight,
                                            double a, double b, const quadrec_options* options) {
  return binding::serve(f, options, [=](binding::Caller& call, const Request& request) {
    binding::Points points{call, f, data};
    return detail::integrate_end_powers(Sampler(points, request.budget), binding::from_c(weight), a, b,
                                        request);
  });
}

int quadrec_integrate_wave_many(quadrec_function f, void* data, int wave, const double* omega, size_t count,
                                double a, double b, const quadrec_options* options, quadrec_result* results) {
  const bool sine = wave == QUADREC_SINE;
  return transform(sine || wave == QUADREC_COSINE ? f : nullptr, data,
                   sine ? Harmonic::sine : Harmonic::cosine, omega, count, a, b, options, results,
                   [sine](const Phasor* value, quadrec_result rest) {
                     if (value != nullptr) rest.value = sine ? value->sine : value->cosine;
                     return rest;
                   });
}

int quadrec_integrate_fourier_many(quadrec_function f, void* data, const double* omega, size_t count,
                                   double a, double b, const quadrec_options* options,
                                   quadrec_complex_result* results) {
  return transform(f, data, Harmonic::both, omega, count, a, b, options, results,
                   [](const Phasor* value, const quadrec_result& rest) {
                     const Phasor z = value != nullptr ? *value : Phasor{rest.value, rest.value};
                     return binding::to_c(z.cosine, z.sine, rest);
                   });
}

quadrec_result quadrec_integrate_wave(quadrec_function f, void* data, int wave, double omega, double a,
                                      double b, const quadrec_options* options) {
  quadrec_result result;
  quadrec_integrate_wave_many(f, data, wave, &omega, 1, a, b, options, &result);
  return result;
}

quadrec_complex_result quadrec_integrate_fourier(quadrec_function f, void* data, double omega, double a,
                                                 double b, const quadrec_options* options) {
  quadrec_complex_result result;
  quadrec_integrate_fourier_many(f, data, &omega, 1, a, b, options, &result);
  return result;
}

int quadrec_principal_value_many(quadrec_function f, void* data, double a, double b, const double* c,
                                 size_t count, const quadrec_options* options, quadrec_result* results) {
  const auto compute = [&](binding::Caller& call, const Request& request, auto answers) {
    binding::Points points{call, f, data};
    detail::principal_values<double, double>(Sampler(points, request.budget), a, b, {c, count}, request,
                                             answers);
  };
  return binding::serve_many<Result<double>>(f, c, count, options, results, compute, binding::with_value);
}
