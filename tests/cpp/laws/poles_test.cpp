// The laws for principal values: on families of their own, and on the common ones with the pole divided out.
#include <numbers>
#include <quadrec/kramers_kronig.hpp>

#include "cpp/laws/weighted_laws.hpp"

namespace pole_laws {
namespace {

using laws::Case, laws::Function, laws::Options;
using std::numbers::pi;
constexpr double along = 0.37;

/// Inside the range, on the scale of its limits.
double pole_between(double a, double b) {
  if (std::isfinite(b - a)) return a + along * (b - a);
  if (std::isinf(a) && std::isinf(b)) return along;
  const double limit = std::isinf(a) ? b : a;
  return limit + std::copysign(along * std::max(std::abs(limit), 1.0), std::isinf(a) ? a : b);
}

/// On an infinite range the pole cannot follow the scale of x, so that law is left to the poles' own
/// families.
void expect_the_laws(const laws::Entry& entry) {
  EXPECT_TRUE(laws::agrees_with_plain(entry));
  EXPECT_TRUE(laws::fails_honestly(entry));
}

TEST(PoleLaws, OnTheirOwnFamilies) {
  const auto all = cases::under_poles(3 * laws::draws(), laws::seed());
  EXPECT_TRUE(laws::keep_their_laws(all));
  EXPECT_TRUE(laws::serve_each_weight(all));
}

TEST(PoleLaws, PrincipalValue) {
  const auto integrate = [](const Function& f, double a, double b, const Options& options) {
    const double c = pole_between(a, b);
    return quadrec::principal_value(Function([&](double x) { return f(x) * (x - c); }), a, b, c, options);
  };
  expect_the_laws({integrate, {.excused = laws::dear_under_a_weight}});
  EXPECT_TRUE(
      laws::ignores_scale_and_mirror({integrate, {laws::is_finite_range, laws::dear_under_a_weight}}));
}

TEST(PoleLaws, Hilbert) {
  const auto integrate = [](const Function& f, double /*a*/, double /*b*/, const Options& options) {
    return quadrec::hilbert(Function([&](double x) { return pi * f(x) * (along - x); }), along, options);
  };
  expect_the_laws({integrate, {.accepts = [](const Case& c) { return c.a == -c.b && c.b == cases::inf; }}});
}

TEST(PoleLaws, KramersKronig) {
  const auto by_n = [](const Function& f, double /*a*/, double /*b*/, const Options& options) {
    const Function k = [&](double x) { return pi / 2 * f(x) * (x - along) * (1 + along / x); };
    return quadrec::n_from_k(k, along, 0, options);
  };
  const auto by_k = [](const Function& f, double /*a*/, double /*b*/, const Options& options) {
    const Function n = [&](double x) { return pi / 2 * f(x) * (along - x) * (1 + x / along); };
    return quadrec::k_from_n(n, along, 0, options);
  };
  const laws::Scope half_line{.accepts = [](const Case& c) { return c.a == 0 && c.b == cases::inf; }};
  expect_the_laws({by_n, half_line});
  expect_the_laws({by_k, half_line});
}

// A fold of the two sides of the pole would cancel all of a box but a thin band.
TEST(PoleLaws, BoxesAndBandsInAnyUnit) {
  laws::Breaches breaches;
  laws::Random random;
  const Options options{.rel_tol = 1e-7};
  for (int draw = 0; draw < 40 * laws::draws(); ++draw) {
    const double radius = random.decades(-12, 12), c = radius * random.sign() * random.decades(-2, 2);
    const Function box = [=](double x) { return std::abs(x) < radius ? 1 : 0; };
    const Case on_the_line{"box",      "",
                           box,        -cases::inf,
                           cases::inf, std::log(std::abs((0.0L + radius - c) / (0.0L + radius + c))),
                           {radius, c}};
    breaches.expect_right(on_the_line, quadrec::principal_value(box, -cases::inf, cases::inf, c, options),
                          options.rel_tol * std::abs(on_the_line.exact));

    const double from = random.decades(-20, 20), to = from * (1 + random.decades(-1, 1)),
                 omega = from * random.decades(-2, 2);
    const Function k = [=](double x) { return from < x && x < to ? 0.5 : 0; };
    const double n =
        1 + std::log(std::abs((to - omega) * (to + omega) / ((from - omega) * (from + omega)))) / (2 * pi);
    breaches.expect_right({"band", "", k, from, to, n, {omega}}, quadrec::n_from_k(k, omega, 1, options),
                          options.rel_tol * std::abs(n));

    const double below = 1 - random.decades(-8, -1);
    const Function edge = [](double x) { return x > 1 ? std::sqrt(x - 1) / (x * x) : 0; };
    const double n_below = 1 + (2 - std::sqrt(1 + below) - std::sqrt(1 - below)) / (below * below);
    breaches.expect_right({"band edge", "", edge, 0, cases::inf, n_below, {below}},
                          quadrec::n_from_k(edge, below, 1, options), options.rel_tol * n_below);
  }
  EXPECT_TRUE(breaches.verdict());
}

// A Lorentz oscillator is causal, in any unit of frequency.
TEST(PoleLaws, KramersKronigInAnyUnit) {
  laws::Breaches breaches;
  laws::Random random;
  for (int draw = 0; draw < 20 * laws::draws(); ++draw) {
    const double unit = random.decades(-20, 20), damping = random.decades(-2, 0.5),
                 omega = unit * random.decades(-2, 1);
    const auto index = [=](double x) {
      return std::sqrt(1.0 + 1.0 / std::complex(1 - (x / unit) * (x / unit), -damping * x / unit));
    };
    const Function n = [=](double x) { return index(x).real(); },
                   k = [=](double x) { return index(x).imag(); };
    const Options options{.rel_tol = 1e-7};
    const Case real{"oscillator's n", "", k, 0, cases::inf, n(omega), {unit, damping}};
    const Case imaginary{"oscillator's k", "", n, 0, cases::inf, k(omega), {unit, damping}};
    breaches.expect_right(real, quadrec::n_from_k(k, omega, 1, options), options.rel_tol * n(omega));
    breaches.expect_right(imaginary, quadrec::k_from_n(n, omega, 1, options), options.rel_tol * k(omega));
  }
  EXPECT_TRUE(breaches.verdict());
}

}  // namespace
}  // namespace pole_laws
