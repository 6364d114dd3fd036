// Integrals as working programs ask for them: one formula, routine and tolerance, over a parameter's sweep.
#pragma once

#include <cmath>
#include <vector>

namespace cases {

/// Refers to a function of one variable, in the form that GSL takes too.
struct Function {
  double (*call)(double x, void* self);
  void* self;
};

/// Whatever does a workload's integrals, which may nest.
class Integrator {
 public:
  Integrator() = default;
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;
  virtual ~Integrator() = default;

  long calls = 0;
  bool failed = false;

  /// Of f, or with an `omega` of f times cos(omega x).
  template <class F>
  double operator()(F f, double a, double b, double omega = 0) {
    auto counted = [&](double x) { return ++calls, f(x); };
    const Function function{[](double x, void* self) { return (*static_cast<decltype(counted)*>(self))(x); },
                            &counted};
    return omega == 0 ? integrate(function, a, b) : against_cosine(function, a, b, omega);
  }

 private:
  virtual double integrate(Function f, double a, double b) = 0;

  virtual double against_cosine(Function f, double a, double b, double omega) {
    auto product = [=](double x) { return f.call(x, f.self) * std::cos(omega * x); };
    return integrate(
        {[](double x, void* self) { return (*static_cast<decltype(product)*>(self))(x); }, &product}, a, b);
  }
};

struct Workload {
  const char* name;
  int key;  ///< of QAG, or 0 for QAGS; an infinite range goes to QAGI
  double abs_tol, rel_tol;
  int count;  ///< of values of t, evenly spread over (0, 1)
  double (*job)(Integrator& integral, double t);
};

const std::vector<Workload>& workloads();

/// Kinds on which a public program was found to do better with the original than after a relink.
const std::vector<Workload>& awkward_workloads();

}  // namespace cases
