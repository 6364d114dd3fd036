#include <quadrec/integrator.hpp>

#include "cpp/laws/laws.hpp"

namespace {

// Each integral follows a neighbour of its own, whose mesh it starts from.
TEST(Laws, IntegratorStartingWarm) {
  laws::expect_all(
      {.integrate = [](const laws::Function& f, double a, double b, const laws::Options& options) {
        quadrec::Integrator integral(options);
        integral(laws::Function([&f](double x) { return f(x) * (1 + 0.1 / (1 + x * x)); }), a, b);
        return integral(f, a, b);
      }});
}

}  // namespace
