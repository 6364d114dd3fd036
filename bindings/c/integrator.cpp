#include <cstddef>
#include <cstdlib>
#include <memory>

#include "c/boundary.hpp"
#include "quadrec/detail/engine/warm_start.hpp"

using namespace quadrec;

/// All zeros is a fresh one, and it has no pointers, so that Fortran can keep it in an array of its own.
struct quadrec_integrator_handle {
  static constexpr std::size_t scratch_bytes = 2 * detail::usual_scratch_bytes;  // enough for a complex f

  detail::MeshMemory<double> memory;
  std::byte room[scratch_bytes + alignof(std::max_align_t)];  ///< the handle may be aligned only for a double
};

namespace {

template <class Value, class Batch>
Result<Value, double> integrate_from(quadrec_integrator_handle* handle, Batch batch, double a, double b,
                                     const detail::Request<double>& request) {
  if (handle == nullptr) {
    const detail::Sampler<double, Value> sampler(batch, request.budget);
    return detail::run_engine(sampler, a, b, request.break_points, request);
  }
  constexpr std::size_t bytes = quadrec_integrator_handle::scratch_bytes;
  void* scratch = handle->room;
  std::size_t room = sizeof handle->room;
  std::align(alignof(std::max_align_t), bytes, scratch, room);
  return detail::integrate_warm<Value>(batch, a, b, request, handle->memory,
                                       {static_cast<std::byte*>(scratch), bytes});
}

}  // namespace

quadrec_integrator_handle* quadrec_integrator(void) {
  return static_cast<quadrec_integrator_handle*>(std::calloc(1, sizeof(quadrec_integrator_handle)));
}

void quadrec_integrator_free(quadrec_integrator_handle* handle) { std::free(handle); }

size_t quadrec_integrator_bytes(void) { return sizeof(quadrec_integrator_handle); }

void quadrec_integrator_forget(quadrec_integrator_handle* handle) {
  if (handle != nullptr) handle->memory.forget();
}

quadrec_result quadrec_integrator_integrate(quadrec_integrator_handle* handle, quadrec_function f, void* data,
                                            double a, double b, const quadrec_options* options) {
  return binding::serve(f, options, [=](binding::Caller& call, const detail::Request<double>& request) {
    return integrate_from<double>(handle, binding::Points{call, f, data}, a, b, request);
  });
}

quadrec_result quadrec_integrator_integrate_batch(quadrec_integrator_handle* handle, quadrec_batch_function f,
                                                  void* data, double a, double b,
                                                  const quadrec_options* options) {
  return binding::serve(f, options, [=](binding::Caller& call, const detail::Request<double>& request) {
    const auto batch = [&](const double* x, double* y, int count) {
      f(x, y, static_cast<std::size_t>(count), data);
      call.record(count);
    };
    return integrate_from<double>(handle, batch, a, b, request);
  });
}

quadrec_complex_result quadrec_integrator_integrate_complex(quadrec_integrator_handle* handle,
                                                            quadrec_vector_function f, void* data, double a,
                                                            double b, const quadrec_options* options) {
  return binding::serve_complex(f, options,
                                [=](binding::Caller& call, const detail::Request<double>& request) {
                                  return integrate_from<detail::ComplexValue>(
                                      handle, binding::ComplexPoints{call, f, data}, a, b, request);
                                });
}
