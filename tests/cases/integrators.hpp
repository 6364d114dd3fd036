// The two ways in which a program's workload reaches the library.
#pragma once

#include <array>
#include <cmath>
#include <quadrec/integrate.hpp>
#include <utility>

#include "cases/quadpack.hpp"
#include "cases/workloads.hpp"

namespace cases {

inline constexpr int workload_limit = 1000;

class Relinked : public Integrator {
 public:
  explicit Relinked(const Workload& load) : load_(load) {}

 private:
  static inline Function current;  // a Fortran integrand has no state of its own
  static double call_current(const double* x) { return current.call(*x, current.self); }

  double integrate(Function f, double a, double b) override {
    const Function outer = std::exchange(current, f);
    return take(outer, quadpack::integrate<workload_limit>(call_current, a, b, load_.abs_tol, load_.rel_tol,
                                                           load_.key));
  }

  double against_cosine(Function f, double a, double b, double omega) override {
    const Function outer = std::exchange(current, f);
    return take(outer, quadpack::against_cosine<workload_limit>(call_current, a, b, omega, load_.abs_tol,
                                                                load_.rel_tol));
  }

  double take(Function outer, const quadpack::Answer& answer) {
    current = outer;
    failed = failed || answer.ier != 0;
    return answer.value;
  }

  const Workload& load_;
};

class Native : public Integrator {
 public:
  explicit Native(const Workload& load) : load_(load) {}

 private:
  double integrate(Function f, double a, double b) override {
    const auto result = quadrec::integrate([f](double x) { return f.call(x, f.self); }, a, b,
                                           {.abs_tol = load_.abs_tol, .rel_tol = load_.rel_tol});
    failed = failed || !(result.converged() || result.status == quadrec::Status::only_zeros);
    return result.value;
  }

  const Workload& load_;
};

}  // namespace cases
