// The laws for the rules that are made for an integrand.
#include <cmath>
#include <quadrec/integrate.hpp>
#include <quadrec/rules.hpp>

#include "cpp/laws/laws.hpp"

namespace rule_laws_test {
namespace {

using laws::Function;

// A box of one point keeps this quick, and still takes the nodes from the mesh of every kind of integrand.
TEST(Laws, TailoredRule) {
  laws::expect_all({[](const Function& f, double a, double b, const laws::Options& options) {
    const auto family = [&f](double x, std::span<const double> p) { return p[0] * f(x); };
    const auto rule = quadrec::tailored_rule(family, a, b, {1}, {1}, options);
    if (!rule.converged()) return rule.result();
    laws::Result result = rule(family, {1});
    if (result.converged()) result.value = rule.apply(f);
    return result;
  }});
}

// The weights of a rule add up to the integral of its weight.
TEST(Laws, GaussRule) {
  const auto integrate = [](const Function& f, double a, double b, const laws::Options& options) {
    const auto rule = quadrec::gauss_rule(f, a, b, 1, options);
    laws::Result result = rule.result();
    if (rule.size() > 0) result.value = rule.weights()[0];
    return result;
  };
  // It must be nowhere negative, and have a mean.
  const auto is_a_weight = [](const laws::Case& c) {
    const laws::Options rough{.rel_tol = 1e-6, .max_evaluations = 3000};
    const Function moment = [&c](double x) { return std::abs(x) * c.f(x); };
    return (std::isfinite(c.b - c.a) || quadrec::integrate(moment, c.a, c.b, rough).converged()) &&
           quadrec::gauss_rule(c.f, c.a, c.b, 1, {.max_evaluations = 30'000}).status() !=
               quadrec::Status::negative_weight;
  };
  // This family has no mean either, but only its overflow ends the moment's growth, which passes for
  // convergence.
  laws::expect_all(
      {.integrate = integrate, .scope = {.accepts = is_a_weight, .excused = {"shifted-log-tail"}}});
}

}  // namespace
}  // namespace rule_laws_test
