#include "c/boundary.hpp"
#include "quadrec/detail/maps/circle.hpp"
#include "quadrec/detail/maps/path.hpp"

using namespace quadrec;

namespace {

auto on_the_plane(binding::Caller& call, quadrec_complex_function f, void* data) {
  return [=, &call](const detail::ComplexValue& z) {
    detail::ComplexValue value{};
    if (call.stopped()) return value;
    f(z.parts.data(), value.parts.data(), data);
    call.record(1);
    return value;
  };
}

}  // namespace

quadrec_complex_result quadrec_integrate_path(quadrec_complex_function f, void* data, const double* corners,
                                              size_t count, const quadrec_options* options) {
  const bool sound = corners != nullptr && binding::is_a_count_of<detail::ComplexValue>(count);
  return binding::serve_complex(
      sound ? f : nullptr, options, [=](binding::Caller& call, const detail::Request<double>& request) {
        const auto corner = [corners](std::size_t i) {
          return detail::ComplexValue{{corners[2 * i], corners[2 * i + 1]}};
        };
        return detail::integrate_legs(on_the_plane(call, f, data), corner, count, request);
      });
}

quadrec_complex_result quadrec_integrate_circle(quadrec_complex_function f, void* data, double centre_real,
                                                double centre_imaginary, double radius,
                                                const quadrec_options* options) {
  return binding::serve_complex(
      f, options, [=](binding::Caller& call, const detail::Request<double>& request) {
        return detail::integrate_circle(on_the_plane(call, f, data),
                                        detail::ComplexValue{{centre_real, centre_imaginary}}, radius,
                                        request);
      });
}
