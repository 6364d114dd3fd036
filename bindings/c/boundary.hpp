// What happens on the way into and out of every C function.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "linkage.hpp"
#include "quadrec/detail/engine/request.hpp"
#include "quadrec/detail/support/small_vector.hpp"
#include "quadrec/detail/vectors/components.hpp"
#include "quadrec/quadrec.h"
#include "quadrec/weights.hpp"
#include "quiet_floating_point.hpp"

namespace quadrec::binding {

inline quadrec_result to_c(const Result<double>& result) {
  return {result.value, result.error, result.where, result.evaluations, static_cast<int>(result.status)};
}

inline quadrec_complex_result to_c(double real, double imaginary, const quadrec_result& rest) {
  return {real, imaginary, rest.error, rest.where, rest.evaluations, rest.status};
}

/// `rest` has all but the value, which is null after a refusal.
inline quadrec_result with_value(const double* value, quadrec_result rest) {
  if (value != nullptr) rest.value = *value;
  return rest;
}

inline quadrec_complex_result with_complex_value(const detail::Packet<double, 2>* value,
                                                 const quadrec_result& rest) {
  return value != nullptr ? to_c(value->parts[0], value->parts[1], rest) : to_c(rest.value, rest.value, rest);
}

/// No array can be longer, so a greater count is a mistake, such as a negative number.
template <class T>
bool is_a_count_of(std::size_t count) {
  return count <= PTRDIFF_MAX / sizeof(T);
}

inline EndPowers from_c(const quadrec_end_powers& weight) {
  return {weight.alpha, weight.beta, weight.log_a != 0, weight.log_b != 0};
}

inline quadrec_result refused(Status status, double where = detail::not_a_number<double>) {
  return to_c(detail::refusal<double, double>(status, where));
}

/// Runs `compute`, which returns a quadrec_result, with traps off and exceptions caught.
template <class Compute>
quadrec_result contained(Compute compute) {
  const QuietFloatingPoint quiet;
  try {
    return compute();
  } catch (...) {
    return refused(Status::exception);
  }
}

/// One integration's budget, and the only way to its integrand, which is not called after it asks to stop.
class Caller {
 public:
  Caller(std::int64_t max_evaluations, const int* stop) : budget{max_evaluations}, stop_(stop) {}

  template <class Function, class... Arguments>
  double operator()(Function f, Arguments... arguments) {
    if (stopped()) return detail::not_a_number<double>;
    const double y = f(arguments...);
    record(1);
    return y;
  }

  void fill(quadrec_vector_function f, double x, double* y, std::size_t size, void* data) {
    if (stopped()) return (void)std::fill_n(y, size, detail::not_a_number<double>);
    f(x, y, size, data);
    record(1);
  }

  void record(int evaluations) {
    made_ += evaluations;
    if (stop_ != nullptr && *stop_ != 0) budget.stop(Status::stopped);
  }

  [[nodiscard]] std::int64_t made() const { return made_; }
  [[nodiscard]] bool stopped() const { return budget.halt == Status::stopped; }

  [[nodiscard]] quadrec_result report(Result<double> result) const {
    result.evaluations = made_;
    if (stopped()) result.status = Status::stopped;
    return to_c(result);
  }

  detail::Budget budget;

 private:
  const int* stop_;
  std::int64_t made_ = 0;
};

/// A program may have been built with fewer of them.
inline quadrec_more_options more_of(const quadrec_options* options) {
  quadrec_more_options more{};
  if (options != nullptr && options->edition != 0 && options->more != nullptr)
    std::memcpy(&more, options->more, std::min(options->more->size, sizeof more));
  return more;
}

/// Checks the pointers, then runs `compute(caller, request)`.
template <class Function, class Compute>
quadrec_result serve(Function f, const quadrec_options* given, Compute compute,
                     quadrec_options (*defaults)() = quadrec_default_options) {
  quadrec_options options = given != nullptr ? *given : defaults();
  if (options.edition == 0) options.explore = 1;  // the first release had no such field, and left it zero
  if (f == nullptr || (options.break_points == nullptr && options.break_point_count > 0) ||
      !is_a_count_of<double>(options.break_point_count)) {
    return refused(Status::invalid_argument);
  }
  return contained([&] {
    Caller caller(options.max_evaluations, options.stop);
    detail::Request<double> request = detail::request_from<double>(
        options, caller.budget, {options.break_points, options.break_point_count});
    const quadrec_more_options more = more_of(given);
    const auto tell = [&](double value, double error) {
      if (more.progress(caller.made(), value, error, more.progress_data) == 0)
        caller.budget.stop(Status::stopped);
      return !caller.stopped();
    };
    const detail::Reporter<double> reporter(tell);
    if (more.progress != nullptr) request.progress = &reporter;
    return caller.report(compute(caller, request));
  });
}

/// The same for a complex value.
template <class Function, class Compute>
quadrec_complex_result serve_complex(Function f, const quadrec_options* options, Compute compute,
                                     quadrec_options (*defaults)() = quadrec_default_options) {
  double imaginary = detail::not_a_number<double>;
  const auto real_part = [&](Caller& call, const detail::Request<double>& request) {
    const Result<detail::Packet<double, 2>, double> z = compute(call, request);
    imaginary = z.value.parts[1];
    return Result<double>{z.value.parts[0], z.error, z.evaluations, z.status, z.where};
  };
  const quadrec_result r = serve(f, options, real_part, defaults);
  return to_c(r.value, imaginary, r);
}

/// And for `width` numbers for each of `size` components: runs `compute(caller, request, components)`.
template <class Function, class Compute>
quadrec_result serve_vector(Function f, std::size_t size, std::size_t width, const quadrec_options* options,
                            double* values, Compute compute,
                            quadrec_options (*defaults)() = quadrec_default_options) {
  constexpr std::size_t most_rows = 256;  // of the vector's size, that any method keeps in one array
  if ((values == nullptr && size > 0) || !is_a_count_of<double[most_rows]>(size))
    return refused(Status::invalid_argument);
  const quadrec_more_options more = more_of(options);
  std::fill_n(values, width * size, detail::not_a_number<double>);
  if (more.errors != nullptr) std::fill_n(more.errors, size, detail::infinity<double>);
  const detail::Components<double> out{{values, width * size}, more.errors, more.norm == QUADREC_NORM_EACH};
  return serve(
      out.each || more.norm == QUADREC_NORM_EUCLIDEAN ? f : nullptr, options,
      [&](Caller& call, const detail::Request<double>& request) { return compute(call, request, out); },
      defaults);
}

/// A scalar function of the C interface, as the engine samples it.
struct Points {
  Caller& call;
  quadrec_function f;
  void* data;

  void operator()(const double* x, double* y, int count) const {
    for (int i = 0; i < count; ++i) y[i] = call(f, x[i], data);
  }
};

/// Likewise a complex one.
struct ComplexPoints {
  Caller& call;
  quadrec_vector_function f;
  void* data;

  void operator()(const double* x, detail::Packet<double, 2>* y, int count) const {
    for (int i = 0; i < count; ++i) call.fill(f, x[i], y[i].parts.data(), 2, data);
  }
};

/// For many results from one integration: runs `compute(caller, request, answers)`, and stores
/// `convert(value, rest)` for each, where `value` is null after a refusal. Returns the first status that is
/// not success.
template <class Answer, class Function, class Stored, class Compute, class Convert>
int serve_many(Function f, const void* given, std::size_t count, const quadrec_options* options,
               Stored* results, Compute compute, Convert convert) {
  if (count == 0) return QUADREC_CONVERGED;
  if (results == nullptr || !is_a_count_of<Stored>(count)) return QUADREC_INVALID_ARGUMENT;
  detail::SmallVector<Answer, 4> answers;
  const quadrec_result whole = serve(
      given != nullptr ? f : nullptr, options, [&](Caller& call, const detail::Request<double>& request) {
        if (!answers.make_room(count))
          return Result<double>(detail::refusal<double, double>(Status::out_of_memory));
        compute(call, request, std::span(answers.extend(count), count));
        return Result<double>{};
      });
  const bool answered = !answers.empty() && whole.status != QUADREC_EXCEPTION;
  int first = QUADREC_CONVERGED;
  for (std::size_t i = 0; i < count; ++i) {
    quadrec_result rest = whole;
    if (answered)
      rest = {0, answers[i].error, answers[i].where, whole.evaluations,
              whole.status != QUADREC_CONVERGED ? whole.status : static_cast<int>(answers[i].status)};
    results[i] = convert(answered ? &answers[i].value : nullptr, rest);
    if (first == QUADREC_CONVERGED) first = rest.status;
  }
  return first;
}

}  // namespace quadrec::binding
