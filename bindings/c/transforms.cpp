#include "c/boundary.hpp"
#include "quadrec/detail/poles/dispersion.hpp"

using quadrec::binding::Caller;
using quadrec::binding::serve;
using Request = quadrec::detail::Request<double>;

namespace {

auto bound(Caller& call, quadrec_function f, void* data) {
  return [&call, f, data](double x) { return call(f, x, data); };
}

}  // namespace

quadrec_result quadrec_principal_value(quadrec_function f, void* data, double a, double b, double c,
                                       const quadrec_options* options) {
  return serve(f, options, [=](Caller& call, const Request& request) {
    return quadrec::detail::principal_value<double>(bound(call, f, data), a, b, c, request);
  });
}

quadrec_result quadrec_hilbert(quadrec_function f, void* data, double y, const quadrec_options* options) {
  return serve(f, options, [=](Caller& call, const Request& request) {
    return quadrec::detail::hilbert<double>(bound(call, f, data), y, request);
  });
}

quadrec_result quadrec_n_from_k(quadrec_function k, void* data, double omega, double n_infinity,
                                const quadrec_options* options) {
  return serve(k, options, [=](Caller& call, const Request& request) {
    return quadrec::detail::n_from_k(bound(call, k, data), omega, n_infinity, request);
  });
}

quadrec_result quadrec_k_from_n(quadrec_function n, void* data, double omega, double n_infinity,
                                const quadrec_options* options) {
  return serve(n, options, [=](Caller& call, const Request& request) {
    return quadrec::detail::k_from_n(bound(call, n, data), omega, n_infinity, request);
  });
}
