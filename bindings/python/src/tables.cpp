// The integral up to many limits, or up to any. Python hands over the parts of a complex f one by one.
#ifdef QUADREC_PYTHON

#include "job.hpp"
#include "quadrec/detail/antiderivative/cumulative.hpp"

namespace quadrec::python {
namespace {

nb::tuple cumulative(const nb::tuple& task, nb::handle form, double a, nb::handle limits) {
  Job job(task, form);
  const Numbers points(limits);
  std::vector<Result<double>> results(points.all().size());
  job.run_sampling<double>([&](const auto& sampler, const Request& request) {
    detail::Cumulative<double, double>(sampler, a, points.all(), request, results).run();
  });
  return job.answers(results);
}

struct Table {
  detail::AntiderivativeMaker<double, double> maker;

  nb::tuple build(const nb::tuple& task, nb::handle form, double a, double b) {
    Job job(task, form);
    job.run_sampling<double>(
        [&](const auto& sampler, const Request& request) { maker.build(sampler, a, b, request); });
    return job.answers(std::vector<Result<double>>{maker.result().whole});
  }

  /// These two work in place.
  void at(nb::handle array) const {
    const Numbers numbers(array);
    for (double& x : numbers.all()) x = maker.result().at(x);
  }

  void inverse(nb::handle array) const {
    const Numbers numbers(array);
    for (double& y : numbers.all()) y = maker.result().inverse(y);
  }
};

}  // namespace

void bind_tables(nb::module_& module) {
  module.def("cumulative", cumulative);
  nb::class_<Table>(module, "Table")
      .def(nb::init<>())
      .def("build", &Table::build)
      .def("at", &Table::at)
      .def("inverse", &Table::inverse);
}

}  // namespace quadrec::python

#endif
