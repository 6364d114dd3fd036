// GSL's and Boost.Math's integrators behind one signature, with workspaces reused.
#pragma once

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include <boost/math/quadrature/exp_sinh.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/sinh_sinh.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>
#include <memory>
#include <numbers>

namespace peers {

inline constexpr std::size_t max_intervals = 2000;

struct Answer {
  double value;
  bool claimed;  ///< the integrator says that the tolerance is met
};

template <class F>
gsl_function for_gsl(F& f) {
  static const auto* const previous_handler [[maybe_unused]] =
      reinterpret_cast<void*>(gsl_set_error_handler_off());
  return {[](double x, void* self) { return (*static_cast<F*>(self))(x); }, &f};
}

/// Nested integrals need one for each level.
template <int Level>
gsl_integration_workspace* workspace() {
  static const std::unique_ptr<gsl_integration_workspace, void (*)(gsl_integration_workspace*)> owned(
      gsl_integration_workspace_alloc(max_intervals), gsl_integration_workspace_free);
  return owned.get();
}

/// QUADPACK's QAGS, or QAGI where a limit is infinite.
template <int Level = 0, class F>
Answer qags(F f, double a, double b, double tol) {
  gsl_function g = for_gsl(f);
  double value = 0;
  double error = 0;
  int status = 0;
  if (std::isinf(a) && std::isinf(b)) {
    status = gsl_integration_qagi(&g, 0, tol, max_intervals, workspace<Level>(), &value, &error);
  } else if (std::isinf(b)) {
    status = gsl_integration_qagiu(&g, a, 0, tol, max_intervals, workspace<Level>(), &value, &error);
  } else if (std::isinf(a)) {
    status = gsl_integration_qagil(&g, b, 0, tol, max_intervals, workspace<Level>(), &value, &error);
  } else {
    status = gsl_integration_qags(&g, a, b, 0, tol, max_intervals, workspace<Level>(), &value, &error);
  }
  return {value, status == 0};
}

template <class F>
Answer cquad_finite(F f, double a, double b, double tol) {
  static gsl_integration_cquad_workspace* const memory = gsl_integration_cquad_workspace_alloc(max_intervals);
  gsl_function g = for_gsl(f);
  double value = 0;
  double error = 0;
  const int status = gsl_integration_cquad(&g, a, b, 0, tol, memory, &value, &error, nullptr);
  return {value, status == 0 && error <= tol * std::abs(value)};
}

/// CQUAD needs finite limits, so infinite ones go through x = tan(t).
template <class F>
Answer cquad(F f, double a, double b, double tol) {
  if (std::isfinite(a) && std::isfinite(b)) return cquad_finite(f, a, b, tol);
  const auto mapped = [&f](double t) {
    const double x = std::tan(t);
    return f(x) * (1 + x * x);
  };
  return cquad_finite(mapped, std::atan(a), std::atan(b), tol);
}

// Boost has no status: it claims success when its error estimate is within the tolerance.

template <class F>
Answer boost_kronrod(F f, double a, double b, double tol) {
  double error = 0;
  const double value =
      boost::math::quadrature::gauss_kronrod<double, 21>::integrate(f, a, b, 15, tol, &error);
  return {value, error <= tol * std::abs(value)};
}

template <class F>
Answer boost_double_exponential(F f, double a, double b, double tol) {
  namespace q = boost::math::quadrature;
  double error = 0;
  double value = 0;
  if (std::isinf(a) && std::isinf(b)) {
    static q::sinh_sinh<double> rule;
    value = rule.integrate(f, tol, &error);
  } else if (std::isinf(a) || std::isinf(b)) {
    static q::exp_sinh<double> rule;
    value = rule.integrate(f, a, b, tol, &error);
  } else {
    static q::tanh_sinh<double> rule;
    value = rule.integrate(f, a, b, tol, &error);
  }
  return {value, error <= tol * std::abs(value)};
}

}  // namespace peers
