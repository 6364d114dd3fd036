#include "c/boundary.hpp"
#include "quadrec/detail/engine/front_end.hpp"

using quadrec::binding::Caller;
using quadrec::binding::serve;
using Request = quadrec::detail::Request<double>;

namespace {

template <class Batch>
quadrec::Result<double> integrate(Batch batch, double a, double b, const Request& request) {
  return quadrec::detail::integrate_points<double>(batch, a, b, request);
}

}  // namespace

quadrec_result quadrec_integrate(quadrec_function f, void* data, double a, double b,
                                 const quadrec_options* options) {
  return serve(f, options, [=](Caller& call, const Request& request) {
    return integrate(quadrec::binding::Points{call, f, data}, a, b, request);
  });
}

quadrec_result quadrec_integrate_batch(quadrec_batch_function f, void* data, double a, double b,
                                       const quadrec_options* options) {
  return serve(f, options, [=](Caller& call, Request& request) {
    request.batch_size = quadrec::binding::more_of(options).batch_size;
    const auto batch = [&](const double* x, double* y, int count) {
      f(x, y, static_cast<std::size_t>(count), data);
      call.record(count);
    };
    return integrate(batch, a, b, request);
  });
}
