#include "quadrec/recursive.hpp"

#include "c/boundary.hpp"
#include "quadrec/detail/rules/apply_rule.hpp"
#include "quadrec/detail/rules/legendre.hpp"
#include "quadrec/detail/support/small_vector.hpp"

using namespace quadrec;

namespace {

// GaussLegendre without its std::vector, which would need the C++ runtime.
struct Rule {
  const double* nodes;
  int order;

  [[nodiscard]] int size() const { return order; }

  template <class Integrand>
  double operator()(Integrand& f, double left, double right) const {
    return detail::apply_rule(f, left, right, nodes, nodes + order, order);
  }
};

}  // namespace

quadrec_recursive_options quadrec_default_recursive_options() {
  constexpr RecursiveOptions<double> defaults;
  constexpr int order = 10;  // as in the paper's main program
  return {defaults.abs_tol,
          defaults.rel_tol,
          defaults.max_evaluations,
          nullptr,
          order,
          defaults.max_depth,
          defaults.min_depth,
          {}};
}

quadrec_recursive_result quadrec_recursive(quadrec_function f, void* data, double a, double b,
                                           const quadrec_recursive_options* options) {
  constexpr int highest_order =
      20'000;  // making a rule takes time quadratic in its order: seconds at this one
  const quadrec_recursive_options o = options != nullptr ? *options : quadrec_default_recursive_options();
  RecursiveResult<double> full;
  const quadrec_result r = binding::contained([&] {
    if (f == nullptr || o.order < 1 || o.order > highest_order)
      return binding::refused(Status::invalid_argument);
    detail::SmallVector<double, 256> memory;
    double* nodes = memory.extend(2 * static_cast<std::size_t>(o.order));
    if (nodes == nullptr) return binding::refused(Status::out_of_memory);
    detail::gauss_legendre(o.order, nodes, nodes + o.order);
    binding::Caller call(o.max_evaluations, o.stop);
    full = recursive([&](double x) { return call(f, x, data); }, a, b, Rule{nodes, o.order},
                     {o.abs_tol, o.rel_tol, o.max_depth, o.min_depth, o.max_evaluations});
    return call.report(full);
  });
  return {r.value, r.error, r.where, r.evaluations, r.status, full.depth, full.raw_intervals};
}
