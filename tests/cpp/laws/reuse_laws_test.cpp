// The laws for vectors, paths, log space, and the integrals up to many limits.
#include <complex>
#include <numbers>
#include <quadrec/antiderivative.hpp>
#include <quadrec/integrate.hpp>
#include <quadrec/logarithmic.hpp>
#include <quadrec/path.hpp>
#include <quadrec/vector.hpp>

#include "cpp/laws/laws.hpp"
#include "engines.hpp"

namespace reuse_laws {
namespace {

using laws::Case, laws::Function, laws::Options, laws::Result;
using Complex = std::complex<double>;

template <class Many>
std::vector<Result> members_of(const Many& all) {
  std::vector<Result> each(all.value.size());
  for (std::size_t i = 0; i < each.size(); ++i)
    each[i] = {all.value[i], all.errors[i], all.evaluations, all.status, all.where};
  return each;
}

std::vector<Result> as_vector(const std::vector<Function>& f, double a, double b, const Options& options) {
  const auto fill = [&f](double x, std::span<double> y) {
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = f[i](x);
  };
  return members_of(quadrec::integrate_vector(fill, f.size(), a, b, options));
}

Options for_each(Options options) {
  options.norm = quadrec::Norm::each;
  return options;
}

// The search that the components share is coarser than the one that each would get alone.
bool is_wide_enough(const Case& c) { return c.family != "box" || c.parameters[1] > 0.005; }

TEST(Laws, Vector) {
  laws::expect_all({[](const Function& f, double a, double b, const Options& options) {
    return as_vector({f, f}, a, b, options)[1];
  }});
}

TEST(Laws, VectorWithAToleranceForEach) {
  const auto each = [](const std::vector<Function>& f, double a, double b, const Options& options) {
    return as_vector(f, a, b, for_each(options));
  };
  laws::expect_all({[&](const Function& f, double a, double b, const Options& options) {
    return each({[](double) { return 0.0; }, f}, a, b, options)[1];
  }});
  EXPECT_TRUE(laws::serves_each_member({each, 5, {.accepts = is_wide_enough}}));
}

TEST(Laws, ArrayWithAToleranceForEach) {
  const auto each = [](const std::vector<Function>& f, double a, double b, const Options& options) {
    const auto all = [&f](double x) { return std::array{f[0](x), f[1](x), f[2](x)}; };
    return members_of(quadrec::integrate(all, a, b, for_each(options)));
  };
  EXPECT_TRUE(laws::serves_each_member({each, 3, {.accepts = is_wide_enough}}));
}

bool is_never_negative(const Case& c) {
  bool negative = false;
  const Function watched = [&](double x) {
    const double y = c.f(x);
    negative = negative || y < 0;
    return y;
  };
  (void)quadrec::integrate(watched, c.a, c.b, {.max_evaluations = 500});
  return !negative;
}

TEST(Laws, Logarithm) {
  const auto through_logarithms = [](const Function& f, double a, double b, const Options& options) {
    Result result = quadrec::integrate_log([&f](double x) { return std::log(f(x)); }, a, b, options);
    result.value = std::exp(result.value);
    result.error = std::isinf(result.error) ? result.error : result.value * std::expm1(result.error);
    return result;
  };
  // Far out these two have lost every digit, to cancellation and to underflow, before the logarithm is taken.
  laws::expect_all({through_logarithms, {is_never_negative, {"hyperbola", "shifted-log-tail"}}});
}

bool is_finite_range(const Case& c) { return std::isfinite(c.b - c.a); }

TEST(Laws, Path) {
  const auto up_the_imaginary_axis = [](const Function& f, double a, double b, const Options& options) {
    const auto r =
        quadrec::integrate_path([&f](Complex z) { return f(z.imag()); }, {{0, a}, {0, b}}, options);
    return Result{r.value.imag(), r.error, r.evaluations, r.status, r.where};
  };
  laws::expect_all({up_the_imaginary_axis, {.accepts = is_finite_range}});
}

TEST(Laws, PathOfSeveralLegs) {
  const auto backwards_in_two_legs = [](const Function& f, double a, double b, const Options& options) {
    const double third = a + (b - a) / 3;
    const auto r = quadrec::integrate_path([&f](Complex z) { return f(z.real()); }, {b, third, a}, options);
    return Result{-r.value.real(), r.error, r.evaluations, r.status, r.where};
  };
  // Plain `integrate` gives round_off for this family on the last two thirds of its range.
  laws::expect_all({backwards_in_two_legs, {is_finite_range, {"near-pole-on-a-zero"}}});
}

TEST(Laws, Circle) {
  const auto round_a_circle = [](const Function& f, double a, double b, const Options& options) {
    const double per_radian = (b - a) / (2 * std::numbers::pi);
    const auto on_circle = [&](Complex z) {
      return per_radian * f((a + b) / 2 + per_radian * std::arg(z)) / z;
    };
    const auto r = quadrec::integrate_path(on_circle, quadrec::Circle{}, options);
    return Result{r.value.imag(), r.error, r.evaluations, r.status, r.where};
  };
  // The way from an angle to z and back rounds x, which only a bounded f forgives.
  const auto is_bounded = [](const Case& c) {
    return is_finite_range(c) && (c.kind == "smooth" || c.kind == "peak" || c.kind == "jump-or-kink");
  };
  laws::expect_all({round_a_circle, {.accepts = is_bounded}});
}

TEST(Laws, Cumulative) {
  laws::expect_all({[](const Function& f, double a, double b, const Options& options) {
    return quadrec::cumulative(f, a, {b}, options)[0];
  }});
}

TEST(Laws, CumulativeAmongOtherLimits) {
  laws::expect_all({[](const Function& f, double a, double b, const Options& options) {
    const double near = std::isinf(a) ? std::min(b, 0.0) - 3 : a + (std::min(b, a + 1000) - a) / 300;
    return quadrec::cumulative(f, a, {b, near, std::isinf(b) ? near + 9 : (near + b) / 2}, options)[0];
  }});
}

TEST(Laws, Antiderivative) {
  const auto whole = [](const Function& f, double a, double b, const Options& options) {
    return quadrec::antiderivative(f, a, b, options).result();
  };
  // The error must hold at every x. No table holds endless waves, and beside a strong singularity that is not
  // at zero the numbers run out before a second power has faded. Such runs must still be honest.
  const auto can_be_tabulated = [](const Case& c) {
    return c.kind != "endless-waves" && c.family != "strong-inner" && c.family != "root-on-slope" &&
           c.family != "step-on-a-root";
  };
  const laws::Entry entry{whole, {.accepts = can_be_tabulated}, true};
  EXPECT_TRUE(laws::agrees_with_plain(entry));
  EXPECT_TRUE(laws::ignores_scale_and_mirror(entry));
  EXPECT_TRUE(laws::fails_honestly({whole, {}, true}));
}

}  // namespace
}  // namespace reuse_laws
