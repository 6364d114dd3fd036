// One call into an engine: the request that a Python `Task` stands for, and the way back for its results.
#pragma once

#include <type_traits>

#include "integrand.hpp"
#include "quadrec/detail/engine/run.hpp"

namespace quadrec::python {

using detail::ComplexValue;
using Request = detail::Request<double>;

void bind_interval(nb::module_& module);
void bind_weights(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_regions(nb::module_& module);
void bind_rules(nb::module_& module);

/// The fields of the Python class `Task`, in its order.
struct Task {
  explicit Task(const nb::tuple& fields);

  nb::handle f, args;
  bool vectorized;
  double abs_tol, rel_tol;
  std::int64_t max_evaluations;
  std::vector<double> break_points;
  double resolution;
  bool explore, each;
  nb::handle progress, panels;
  int search_calls;
  std::int64_t batch_size;
};

/// The integrand, with the types of a Sampler's callable.
template <class Value>
struct Batch {
  static_assert(sizeof(Value) == sizeof(double) * (std::is_same_v<Value, double> ? 1 : 2));
  Integrand& f;

  void operator()(const double* x, Value* y, int count) const {
    f(x, reinterpret_cast<double*>(y), static_cast<std::size_t>(count));
  }
};

inline nb::object to_python(double value) { return nb::float_(value); }
inline nb::object to_python(const ComplexValue& z) {
  return nb::steal(PyComplex_FromDoubles(z.parts[0], z.parts[1]));
}

class Job {
 public:
  Job(const nb::tuple& fields, nb::handle form, Signature signature = {});

  /// Runs `compute(request)`, without the GIL if f is compiled, and serves the options that watch a run.
  void run(detail::FunctionRef<void(const Request&)> compute);

  /// The same for `compute(sampler, request)`.
  template <class Value, class Compute>
  void run_sampling(Compute compute) {
    Batch<Value> batch{f};
    run([&](const Request& request) {
      compute(detail::Sampler<double, Value>(batch, request.budget), request);
    });
  }

  /// The fields of the Python class `Result`. A NaN that matters is raised as the error that it stands for.
  template <class Value>
  [[nodiscard]] nb::tuple answer(const Result<Value, double>& result) const {
    if (result.status == Status::non_finite) f.raise_forgiven();
    return nb::make_tuple(to_python(result.value), result.error, result.evaluations,
                          static_cast<int>(result.status), result.where,
                          result.converged() ? nb::none() : f.describe_forgiven());
  }

  /// The same for many: the calls, and for each the two parts of its value, its error, status and `where`.
  template <class Outcome, class ToComplex>
  [[nodiscard]] nb::tuple answers(const std::vector<Outcome>& results, ToComplex value_of) const {
    std::vector<double> table;
    for (const Outcome& result : results) {
      if (result.status == Status::non_finite) f.raise_forgiven();
      const ComplexValue z = value_of(result.value);
      table.insert(table.end(),
                   {z.parts[0], z.parts[1], result.error, static_cast<double>(result.status), result.where});
    }
    return nb::make_tuple(budget_.used, array_of(table));
  }

  template <class Outcome>
  [[nodiscard]] nb::tuple answers(const std::vector<Outcome>& results) const {
    return answers(results, [](const auto& value) { return as_complex(value); });
  }

  static ComplexValue as_complex(double value) { return {{value, 0}}; }
  static ComplexValue as_complex(const ComplexValue& value) { return value; }

  const Task task;
  Integrand f;

 private:
  detail::Budget budget_;
};

/// Calls `act(Value{})` with the type of a number that f returns.
template <class Act>
auto with_value_of(const Job& job, Act act) {
  return job.f.is_complex() ? act(ComplexValue{}) : act(0.0);
}

}  // namespace quadrec::python
