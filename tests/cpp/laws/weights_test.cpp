// The laws for the weights: on families of their own, and on the common ones with the weight divided out.
#include <quadrec/vector.hpp>

#include "cpp/laws/weighted_laws.hpp"

namespace weight_laws {
namespace {

using laws::Function, laws::Options, laws::Result;
using quadrec::BesselJ, quadrec::Cosine, quadrec::EndPowers, quadrec::SphericalBessel;

const laws::Scope finite_ranges{.accepts = laws::is_finite_range, .excused = laws::dear_under_a_weight};

/// Keeps a wave within its first radian.
double slow_on(double a, double b) { return 1 / std::max(std::abs(a), std::abs(b)); }

Function divided(const Function& f, const cases::Weight& weight, double a, double b) {
  const Function one = [](double /*x*/) { return 1; };
  return [f, w = laws::product({{"", "", one, a, b, 0}, weight})](double x) { return f(x) / w(x); };
}

void expect_the_laws_under(const std::function<cases::Weight(double a, double b)>& choose) {
  const auto integrate = [&](const Function& f, double a, double b, const Options& options) {
    const cases::Weight weight = choose(a, b);
    return laws::weighted({{"", "", divided(f, weight, a, b), a, b, 0}, weight}, options);
  };
  laws::expect_all({integrate, finite_ranges});
}

TEST(WeightLaws, Waves) {
  const auto all = cases::under_waves(2 * laws::draws(), laws::seed());
  EXPECT_TRUE(laws::keep_their_laws(all));
  EXPECT_TRUE(laws::serve_each_weight(all));
  expect_the_laws_under([](double a, double b) { return Cosine{slow_on(a, b)}; });
}

TEST(WeightLaws, BesselFunctions) {
  const auto all = cases::under_bessel_functions(2 * laws::draws(), laws::seed());
  EXPECT_TRUE(laws::keep_their_laws(all));
  EXPECT_TRUE(laws::serve_each_weight(all));
  expect_the_laws_under([](double a, double b) -> cases::Weight {
    return a < b ? cases::Weight(BesselJ{0, 2 * slow_on(a, b)}) : SphericalBessel{0, 2 * slow_on(a, b)};
  });
}

TEST(WeightLaws, EndPowers) {
  EXPECT_TRUE(laws::keep_their_laws(cases::under_end_powers(4 * laws::draws(), laws::seed())));
  expect_the_laws_under([](double /*a*/, double /*b*/) { return EndPowers{-0.5, 0.25}; });
}

TEST(WeightLaws, FourierIsACosineAndASine) {
  laws::Breaches breaches;
  const Options options{.rel_tol = 1e-7, .max_evaluations = 3'000};
  for (const cases::Weighted& c : cases::under_waves(2 * laws::draws(), laws::seed())) {
    const auto* cosine = std::get_if<Cosine>(&c.weight);
    if (cosine == nullptr) continue;
    const auto both = quadrec::integrate_weighted(c.f, quadrec::Fourier{cosine->omega}, c.a, c.b, options);
    if (both.status == quadrec::Status::budget_spent) continue;
    breaches.expect_honest(c, {both.value.real(), both.error, both.evaluations, both.status},
                           options.rel_tol * std::abs(both.value));
  }
  EXPECT_TRUE(breaches.verdict());
}

TEST(WeightLaws, Vectors) {
  const auto integrate = [](const std::vector<Function>& all, double a, double b, Options options) {
    const Cosine weight{slow_on(a, b)};
    const auto fill = [&](double x, std::span<double> y) {
      for (std::size_t i = 0; i < all.size(); ++i) y[i] = all[i](x) / std::cos(weight.omega * x);
    };
    options.norm = quadrec::Norm::each;
    const auto whole = quadrec::integrate_weighted_vector(fill, all.size(), weight, a, b, options);
    std::vector<Result> results;
    for (std::size_t i = 0; i < all.size(); ++i)
      results.push_back({whole.value[i], whole.errors[i], whole.evaluations, whole.status});
    return results;
  };
  laws::Scope scope = finite_ranges;
  scope.excused.emplace_back("box");  // a component that is zero at every sample gets only a short search
  EXPECT_TRUE(laws::serves_each_member({.integrate = integrate, .scope = scope}));
}

}  // namespace
}  // namespace weight_laws
