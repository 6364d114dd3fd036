#include "c/boundary.hpp"
#include "quadrec/detail/maps/log_integral.hpp"

quadrec_result quadrec_integrate_log(quadrec_function log_f, void* data, double a, double b,
                                     const quadrec_options* options) {
  using namespace quadrec;
  return binding::serve(log_f, options, [=](binding::Caller& call, const detail::Request<double>& request) {
    binding::Points points{call, log_f, data};
    const detail::Sampler<double, double> sampler(points, request.budget);
    return detail::LogIntegral<double>(sampler, a, b, request).run();
  });
}
