// Integrals under weights and poles. Each function gives many results.
#ifdef QUADREC_PYTHON

#include "job.hpp"
#include "quadrec/detail/poles/principal_values.hpp"
#include "quadrec/detail/weights/end_powers.hpp"
#include "quadrec/detail/weights/fourier.hpp"
#include "quadrec/detail/weights/hankel.hpp"

namespace quadrec::python {
namespace {

using detail::Harmonic, detail::Outcome;

/// With both a cosine and a sine, the weight is exp(i omega x).
nb::tuple waves(const nb::tuple& task, nb::handle form, double a, double b, nb::handle omegas,
                bool has_cosine, bool has_sine) {
  Job job(task, form);
  const Numbers omega(omegas);
  const Harmonic harmonic = !has_sine            ? Harmonic::cosine
                            : !has_cosine        ? Harmonic::sine
                            : job.f.is_complex() ? Harmonic::both_of_complex_f
                                                 : Harmonic::both;
  return with_value_of(job, [&]<class Value>(Value) {
    std::vector<Outcome<detail::Phasor<Value>, double>> results(omega.all().size());
    job.run_sampling<Value>([&](const auto& sampler, const Request& request) {
      detail::fourier_transforms<double, Value>(sampler, harmonic, omega.all(), a, b, request, results);
    });
    return job.answers(results, [&](const detail::Phasor<Value>& value) {
      const ComplexValue cosine = Job::as_complex(value.cosine), sine = Job::as_complex(value.sine);
      if (!has_cosine || !has_sine) return has_sine ? sine : cosine;
      return ComplexValue{{cosine.parts[0] - sine.parts[1], cosine.parts[1] + sine.parts[0]}};
    });
  });
}

/// `weights` holds each order, followed by its k.
nb::tuple bessels(const nb::tuple& task, nb::handle form, double a, double b, nb::handle weights,
                  bool spherical) {
  Job job(task, form);
  const Numbers pairs(weights);
  const auto weight = [&](std::size_t i) { return BesselJ{pairs.all()[2 * i], pairs.all()[2 * i + 1]}; };
  return with_value_of(job, [&]<class Value>(Value) {
    std::vector<Outcome<Value, double>> results(pairs.all().size() / 2);
    job.run_sampling<Value>([&](const auto& sampler, const Request& request) {
      detail::hankel_transforms<double, Value>(sampler, spherical, weight, a, b, request, results);
    });
    return job.answers(results);
  });
}

nb::tuple end_powers(const nb::tuple& task, nb::handle form, double a, double b, double alpha, double beta,
                     bool log_a, bool log_b) {
  Job job(task, form);
  return with_value_of(job, [&]<class Value>(Value) {
    std::vector<Outcome<Value, double>> results(1);
    job.run_sampling<Value>([&](const auto& sampler, const Request& request) {
      results[0] =
          detail::integrate_end_powers<double, Value>(sampler, {alpha, beta, log_a, log_b}, a, b, request);
    });
    return job.answers(results);
  });
}

/// The principal values, times `factor`.
nb::tuple poles(const nb::tuple& task, nb::handle form, double a, double b, nb::handle places,
                double factor) {
  Job job(task, form);
  const Numbers c(places);
  return with_value_of(job, [&]<class Value>(Value) {
    std::vector<Result<Value, double>> results(c.all().size());
    job.run_sampling<Value>([&](const auto& sampler, const Request& request) {
      detail::principal_values<double, Value>(sampler, a, b, c.all(), request, results, factor);
    });
    return job.answers(results);
  });
}

}  // namespace

void bind_weights(nb::module_& module) {
  module.def("waves", waves);
  module.def("bessels", bessels);
  module.def("end_powers", end_powers);
  module.def("poles", poles);
}

}  // namespace quadrec::python

#endif
