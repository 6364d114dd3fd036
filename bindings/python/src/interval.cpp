// One integral over an interval.
#ifdef QUADREC_PYTHON

#include <memory>

#include "job.hpp"
#include "quadrec/detail/engine/warm_start.hpp"
#include "quadrec/detail/maps/log_integral.hpp"
#include "quadrec/detail/vectors/vector.hpp"

namespace quadrec::python {
namespace {

/// What an Integrator keeps between its calls.
struct Memory {
  struct alignas(std::max_align_t) Scratch {
    std::array<std::byte, 2 * detail::usual_scratch_bytes> bytes;  // enough for a complex f
  };

  detail::MeshMemory<double> mesh{};
  std::unique_ptr<Scratch> scratch{
      new Scratch};  // not cleared, so that pages which no run needs stay untouched
};

nb::tuple integrate(const nb::tuple& task, nb::handle form, double a, double b, Memory* memory) {
  Job job(task, form);
  return with_value_of(job, [&]<class Value>(Value) {
    Batch<Value> batch{job.f};
    Result<Value, double> result;
    job.run([&](Request request) {
      if (memory == nullptr && job.task.vectorized) request.batch_size = job.task.batch_size;
      result = memory == nullptr ? detail::integrate_points<Value>(batch, a, b, request)
                                 : detail::integrate_warm<Value>(batch, a, b, request, memory->mesh,
                                                                 memory->scratch->bytes);
    });
    return job.answer(result);
  });
}

nb::tuple integrate_vector(const nb::tuple& task, nb::handle form, double a, double b) {
  Job job(task, form);
  std::vector<double> values(job.f.width()), errors(values.size(), detail::infinity<double>);
  Result<double> result;
  job.run([&](const Request& request) {
    result = detail::integrate_components<double>([&](double x, double* y) { job.f(&x, y, 1); }, a, b,
                                                  request, {values, errors.data(), job.task.each});
  });
  return nb::make_tuple(job.answer(result), array_of(values), array_of(errors));
}

nb::tuple integrate_log(const nb::tuple& task, nb::handle form, double a, double b) {
  Job job(task, form);
  Result<double> result;
  job.run_sampling<double>([&](const auto& sampler, const Request& request) {
    result = detail::LogIntegral<double>(sampler, a, b, request).run();
  });
  return job.answer(result);
}

}  // namespace

void bind_interval(nb::module_& module) {
  nb::class_<Memory>(module, "Memory").def(nb::init<>());
  module.def("integrate", integrate, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("integrate_vector", integrate_vector);
  module.def("integrate_log", integrate_log);
}

}  // namespace quadrec::python

#endif
