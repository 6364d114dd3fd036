// The extension module, which only the package calls. Its functions trust the types of their arguments.
#ifdef QUADREC_PYTHON

#include "job.hpp"
#include "quadrec/version.hpp"

namespace quadrec::python {
namespace {

/// A run takes far more stack than the Python frame that Python's own limit on recursion counts it as.
class Nesting {
 public:
  Nesting() {
    constexpr int deepest = 24;  // at 21 calls a level, no honest nest comes near
    if (depth == deepest) {
      PyErr_SetString(PyExc_RecursionError, "integrals are nested more than 24 deep");
      throw nb::python_error();
    }
    ++depth;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth; }

 private:
  static inline thread_local int depth = 0;
};

/// The values at the points x, which are refused if f has raised any error.
nb::object sample(const nb::tuple& task, nb::handle form, nb::handle x) {
  Job job(task, form);
  const Numbers points(x);
  std::vector<double> y(points.all().size() * job.f.width());
  job.run([&](const Request& /*request*/) { job.f(points.all().data(), y.data(), points.all().size()); });
  job.f.raise_forgiven();
  return array_of(y);
}

nb::tuple open_capsule(const nb::capsule& capsule) {
  const char* name = capsule.name();
  return nb::make_tuple(name != nullptr ? name : "", reinterpret_cast<std::uintptr_t>(capsule.data()),
                        reinterpret_cast<std::uintptr_t>(PyCapsule_GetContext(capsule.ptr())));
}

}  // namespace

Task::Task(const nb::tuple& fields)
    : f(fields[0]),
      args(fields[1]),
      vectorized(nb::cast<bool>(fields[2])),
      abs_tol(nb::cast<double>(fields[3])),
      rel_tol(nb::cast<double>(fields[4])),
      max_evaluations(nb::cast<std::int64_t>(fields[5])),
      break_points(vector_of(fields[6])),
      resolution(nb::cast<double>(fields[7])),
      explore(nb::cast<bool>(fields[8])),
      each(nb::cast<bool>(fields[9])),
      progress(fields[10]),
      panels(fields[11]),
      search_calls(nb::cast<int>(fields[12])),
      batch_size(nb::cast<std::int64_t>(fields[13])) {}

Job::Job(const nb::tuple& fields, nb::handle form, Signature signature)
    : task(fields), f(task.f, task.args, task.vectorized, form, signature), budget_{task.max_evaluations} {}

void Job::run(detail::FunctionRef<void(const Request&)> compute) {
  const Nesting nesting;
  Request request = detail::request_from<double>(task, budget_, task.break_points);
  request.search_calls = task.search_calls;
  const auto tell = [this](double value, double error) {
    const nb::gil_scoped_acquire gil;
    const nb::object reply = task.progress(budget_.used, value, error);
    if (!reply.is_none() && !static_cast<bool>(nb::bool_(reply))) budget_.stop(Status::stopped);
    return budget_.halt != Status::stopped;
  };
  const detail::Reporter<double> reporter(tell);
  if (!task.progress.is_none()) request.progress = &reporter;
  detail::Ledger<double> ledger;
  if (!task.panels.is_none()) request.ledger = &ledger;
  {
    std::optional<nb::gil_scoped_release> released;
    if (f.is_compiled()) released.emplace();
    compute(request);
  }
  if (request.ledger == nullptr) return;
  auto panels = nb::borrow<nb::list>(task.panels);
  panels.clear();
  for (const auto& entry : ledger.entries) {
    if (entry.low < entry.high)
      panels.append(nb::make_tuple(entry.low, entry.high, entry.value, entry.error, entry.points));
  }
}

}  // namespace quadrec::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): the macro's signature
  using namespace quadrec::python;
  nb::module_::import_("numpy");
  // Rules and tables that a program still holds at its exit are no leak.
  nb::set_leak_warnings(false);
  module.attr("version") = quadrec::version;
  module.attr("usual_search_calls") = quadrec::detail::usual_search_calls;
  module.def("message", [](int status) { return quadrec::message(static_cast<quadrec::Status>(status)); });
  module.def("open_capsule", open_capsule);
  module.def("sample", sample);
  bind_interval(module);
  bind_weights(module);
  bind_tables(module);
  bind_regions(module);
  bind_rules(module);
}

#endif
