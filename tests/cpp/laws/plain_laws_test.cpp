// The laws for `integrate` itself, in each form that it takes.
#include <complex>
#include <quadrec/integrate.hpp>

#include "cpp/laws/laws.hpp"
#include "engines.hpp"

namespace {

using laws::Function;

template <class Value>
laws::Result with_value(const quadrec::Result<Value, double>& result, double value) {
  return {value, result.error, result.evaluations, result.status, result.where};
}

// The other laws pass over whatever defeats plain `integrate`, so this one holds it to the exact values.
TEST(Laws, PlainIntegrateIgnoresTheScaleOfFAndTheMirror) {
  laws::Breaches breaches;
  const laws::Options options{.rel_tol = 1e-7, .max_evaluations = 20'000};
  for (const auto& c : laws::spread()) {
    const laws::Result result = quadrec::integrate(c.f, c.a, c.b, options);
    if (cases::judge(c, options.rel_tol, result.value, result.converged()) != cases::Verdict::right) continue;
    for (const auto& changed :
         {cases::scaled({c}, 1, 0x1p66), cases::scaled({c}, 1, 0x1p-66), cases::mirrored({c})}) {
      const auto& d = changed[0];
      breaches.expect_honest(d, quadrec::integrate(d.f, d.a, d.b, options),
                             options.rel_tol * std::abs(d.exact));
    }
  }
  EXPECT_TRUE(breaches.verdict());
}

TEST(Laws, Batch) {
  laws::expect_all({[](const Function& f, double a, double b, const laws::Options& options) {
    const auto batch = [&f](std::span<const double> x, std::span<double> y) {
      std::transform(x.begin(), x.end(), y.begin(), std::cref(f));
    };
    return quadrec::integrate_batch(batch, a, b, options);
  }});
}

TEST(Laws, ComplexValues) {
  laws::expect_all({[](const Function& f, double a, double b, const laws::Options& options) {
    const auto result = quadrec::integrate([&f](double x) { return std::complex(0.0, f(x)); }, a, b, options);
    return with_value(result, result.value.imag());
  }});
}

TEST(Laws, ArrayValues) {
  laws::expect_all({[](const Function& f, double a, double b, const laws::Options& options) {
    const auto twice = [&f](double x) {
      const double y = f(x);
      return std::array{y, -y};
    };
    const auto result = quadrec::integrate(twice, a, b, options);
    return with_value(result, -result.value[1]);
  }});
}

}  // namespace
