#include "c/boundary.hpp"
#include "quadrec/detail/engine/front_end.hpp"
#include "quadrec/detail/nested/vector.hpp"

using namespace quadrec;
using Request = detail::Request<double>;

namespace {

void call_into(binding::Caller& call, quadrec_vector_function f, void* data, double x, double* y,
               std::size_t size) {
  if (call.stopped()) return (void)std::fill_n(y, size, detail::not_a_number<double>);
  f(x, y, size, data);
  call.record(1);
}

}  // namespace

quadrec_complex_result quadrec_integrate_complex(quadrec_vector_function f, void* data, double a, double b,
                                                 const quadrec_options* options) {
  double imaginary = detail::not_a_number<double>;
  const quadrec_result r = binding::serve(f, options, [&](binding::Caller& call, const Request& request) {
    auto batch = [&](const double* x, detail::ComplexValue* y, int count) {
      for (int i = 0; i < count; ++i) call_into(call, f, data, x[i], y[i].parts.data(), 2);
    };
    const auto z = detail::integrate_points<detail::ComplexValue>(batch, a, b, request);
    imaginary = z.value.parts[1];
    return Result<double>{z.value.parts[0], z.error, z.evaluations, z.status, z.where};
  });
  return {r.value, imaginary, r.error, r.where, r.evaluations, r.status};
}

quadrec_result quadrec_integrate_vector(quadrec_vector_function f, void* data, size_t size, double a,
                                        double b, const quadrec_options* options, double* values) {
  if (values == nullptr && size > 0) return binding::refused(Status::invalid_argument);
  std::fill_n(values, size, detail::not_a_number<double>);
  return binding::serve(f, options, [&](binding::Caller& call, const Request& request) {
    return detail::integrate_components<double>(
        [&](double x, double* y) { call_into(call, f, data, x, y, size); }, a, b, request, {values, size});
  });
}
