#include <cstdlib>

#include "c/boundary.hpp"
#include "quadrec/detail/families/gauss.hpp"
#include "quadrec/detail/families/tailoring.hpp"

using namespace quadrec;

namespace {

using detail::StoredRule;

const StoredRule* stored(const quadrec_rule_handle* handle) {
  return reinterpret_cast<const StoredRule*>(handle);
}

/// Runs `make(caller, request)`, and gives the rule the status and the count of calls that C has seen.
template <class Function, class Make>
quadrec_rule_handle* serve_rule(Function f, const quadrec_options* options, Make make) {
  StoredRule* rule = nullptr;
  const quadrec_result made =
      binding::serve(f, options, [&](binding::Caller& call, const detail::Request<double>& request) {
        rule = make(call, request);
        return rule != nullptr ? rule->result : detail::refusal<double, double>(Status::out_of_memory);
      });
  const Result<double> result{made.value, made.error, made.evaluations, static_cast<Status>(made.status),
                              made.where};
  if (rule == nullptr) rule = StoredRule::refused(result);
  if (rule != nullptr) rule->result = result;
  return reinterpret_cast<quadrec_rule_handle*>(rule);
}

double member_at(binding::Caller& call, quadrec_family f, double x, std::span<const double> p, void* data) {
  return call(f, x, p.data(), p.size(), data);
}

detail::ComplexValue member_at(binding::Caller& call, quadrec_complex_family f, double x,
                               std::span<const double> p, void* data) {
  auto y = detail::filled_with<detail::ComplexValue>(detail::not_a_number<double>);
  call([&] { return f(x, p.data(), p.size(), y.parts.data(), data), 0.0; });
  return y;
}

template <class Value, class Family>
quadrec_rule_handle* tailor_for_c(Family f, void* data, double a, double b, size_t count, const double* lower,
                                  const double* upper, const quadrec_options* options) {
  const bool has_a_box = lower != nullptr && upper != nullptr && binding::is_a_count_of<double[1024]>(count);
  return serve_rule(has_a_box ? f : nullptr, options,
                    [&](binding::Caller& call, const detail::Request<double>& request) {
                      const auto sample = [&](const double* x, Value* y, int size, const double* p) {
                        for (int i = 0; i < size; ++i) y[i] = member_at(call, f, x[i], {p, count}, data);
                      };
                      return detail::tailor<Value>(sample, {a, b, {lower, count}, {upper, count}}, request);
                    });
}

/// The result has all but the value.
template <class Value, class Family>
quadrec_result member_for_c(const quadrec_rule_handle* handle, Family f, void* data,
                            std::span<const double> p, const int* stop, Value& value) {
  value = detail::filled_with<Value>(detail::not_a_number<double>);
  if (handle == nullptr) return binding::refused(Status::out_of_memory);
  if (f == nullptr || p.data() == nullptr) return binding::refused(Status::invalid_argument);
  return binding::contained([&] {
    binding::Caller call(stored(handle)->max_evaluations, stop);
    const auto member = [&](double x) { return member_at(call, f, x, p, data); };
    const auto found = detail::integrate_member<Value>(*stored(handle), member, p, call.budget);
    value = found.value;
    return call.report({0, found.error, found.evaluations, found.status, found.where});
  });
}

}  // namespace

quadrec_rule_handle* quadrec_tailored_rule(quadrec_family f, void* data, double a, double b, size_t count,
                                           const double* lower, const double* upper,
                                           const quadrec_options* options) {
  return tailor_for_c<double>(f, data, a, b, count, lower, upper, options);
}

quadrec_rule_handle* quadrec_tailored_rule_complex(quadrec_complex_family f, void* data, double a, double b,
                                                   size_t count, const double* lower, const double* upper,
                                                   const quadrec_options* options) {
  return tailor_for_c<detail::ComplexValue>(f, data, a, b, count, lower, upper, options);
}

quadrec_rule_handle* quadrec_gauss_rule(quadrec_function weight, void* data, double a, double b, int n,
                                        const quadrec_options* options) {
  return serve_rule(weight, options, [&](binding::Caller& call, const detail::Request<double>& request) {
    binding::Points points{call, weight, data};
    return detail::make_gauss_rule<double>({points, request.budget}, a, b, n, request);
  });
}

void quadrec_rule_free(quadrec_rule_handle* handle) { std::free(handle); }

size_t quadrec_rule_bytes(const quadrec_rule_handle* handle) {
  return handle != nullptr ? stored(handle)->bytes() : 0;
}

quadrec_result quadrec_rule_result(const quadrec_rule_handle* handle) {
  return handle != nullptr ? binding::to_c(stored(handle)->result) : binding::refused(Status::out_of_memory);
}

size_t quadrec_rule_size(const quadrec_rule_handle* handle) {
  return handle != nullptr ? stored(handle)->nodes().size() : 0;
}

const double* quadrec_rule_nodes(const quadrec_rule_handle* handle) {
  return handle != nullptr ? stored(handle)->nodes().data() : nullptr;
}

const double* quadrec_rule_weights(const quadrec_rule_handle* handle) {
  return handle != nullptr ? stored(handle)->weights().data() : nullptr;
}

size_t quadrec_rule_parameters(const quadrec_rule_handle* handle) {
  return handle != nullptr ? stored(handle)->lower().size() : 0;
}

const double* quadrec_rule_worst_member(const quadrec_rule_handle* handle) {
  return handle != nullptr ? stored(handle)->worst_member().data() : nullptr;
}

double quadrec_rule_apply(const quadrec_rule_handle* handle, quadrec_function g, void* data) {
  const auto sum = [&] {
    const auto at = [&](double x) { return g(x, data); };
    return binding::to_c({detail::apply_stored<double>(g != nullptr ? stored(handle) : nullptr, at)});
  };
  return binding::contained(sum).value;
}

quadrec_result quadrec_rule_integrate(const quadrec_rule_handle* handle, quadrec_family f, void* data,
                                      const double* p, size_t count, const int* stop) {
  double value = 0;
  const quadrec_result rest = member_for_c(handle, f, data, {p, count}, stop, value);
  return binding::with_value(&value, rest);
}

quadrec_complex_result quadrec_rule_integrate_complex(const quadrec_rule_handle* handle,
                                                      quadrec_complex_family f, void* data, const double* p,
                                                      size_t count, const int* stop) {
  detail::ComplexValue value{};
  const quadrec_result rest = member_for_c(handle, f, data, {p, count}, stop, value);
  return binding::with_complex_value(&value, rest);
}
