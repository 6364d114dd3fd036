// The laws in several dimensions: f of one variable, times a smooth factor in the others, on any axis. The
// order of the axes, and that of a simplex's vertices, must change nothing either.
#include <quadrec/integrate.hpp>
#include <quadrec/multidimensional.hpp>

#include "cases/coupled.hpp"
#include "cpp/laws/laws.hpp"
#include "engines.hpp"

namespace cubature_laws {
namespace {

using coupled::Point, coupled::Vector;
using Field = std::function<double(Point)>;

quadrec::NestedOptions<> in_several_dimensions(const laws::Options& options) {
  constexpr std::int64_t lines = 16, most = 100'000;  // for each call that one line may take; in all
  return {.rel_tol = options.rel_tol, .max_evaluations = std::min(lines * options.max_evaluations, most)};
}

/// Every third integral of those that take few calls, from this one on. The others would take seconds.
std::vector<laws::Case> cheap_cases(std::size_t first) {
  std::vector<laws::Case> cheap;
  for (std::size_t i = first; i < laws::spread().size(); i += 3) {
    const laws::Case& c = laws::spread()[i];
    if (quadrec::integrate(c.f, c.a, c.b, {.max_evaluations = 250}).converged()) cheap.push_back(c);
  }
  return cheap;
}

/// Its integral over the unit ranges of the other variables is one.
double factor_beside(std::size_t axis, Point x) {
  double product = 1;
  for (std::size_t k = 0; k < x.size(); ++k) product *= k == axis ? 1 : x[k] + 0.5;
  return product;
}

void expect_laws_on_axis(std::size_t axis, std::size_t dimensions) {
  const auto integrate = [=](const laws::Function& f, double a, double b, const laws::Options& options) {
    Vector low(dimensions, 0), high(dimensions, 1);
    low[axis] = a, high[axis] = b;
    const Field field = [&](Point x) { return f(x[axis]) * factor_beside(axis, x); };
    return quadrec::integrate_box(field, low, high, in_several_dimensions(options));
  };
  const std::vector<laws::Case> cases = cheap_cases(axis);
  laws::expect_all({integrate, {.cases = &cases}});
}

TEST(Laws, BoxOnItsFirstAxis) { expect_laws_on_axis(0, 2); }
TEST(Laws, BoxOnItsLastAxis) { expect_laws_on_axis(1, 2); }

TEST(Laws, BoxByLogarithm) {
  constexpr double offset = -200;  // its rounding leaves eleven digits
  const auto integrate = [](const laws::Function& f, double a, double b, const laws::Options& options) {
    const Field log_f = [&](Point x) { return offset + std::log(f(x[1]) * factor_beside(1, x)); };
    laws::Result r =
        quadrec::integrate_box_log(log_f, Vector{0, a}, Vector{1, b}, in_several_dimensions(options));
    r.value = std::exp(r.value - offset);
    r.error = r.error < cases::inf ? r.value * std::expm1(r.error) : r.error;
    // The tolerance of a logarithm gives way to its rounding.
    if (options.rel_tol < 1e-11 && r.converged()) r.status = quadrec::Status::round_off;
    return r;
  };
  const auto is_positive = [](const laws::Case& c) {
    const laws::Function magnitude = [&c](double x) { return std::abs(c.f(x)); };
    const double l1_norm = quadrec::integrate(magnitude, c.a, c.b, {.max_evaluations = 1000}).value;
    return c.a < c.b && std::abs(l1_norm / c.exact - 1) < 1e-9;
  };
  const std::vector<laws::Case> cases = cheap_cases(2);
  laws::expect_all({integrate, {.accepts = is_positive, .cases = &cases}});
}

TEST(Laws, TheOrderOfTheAxesChangesNothing) {
  laws::Breaches breaches;
  constexpr std::size_t easy = 6, d = 4;  // the first families
  constexpr double tolerance = 1e-5;
  for (std::size_t i = 0; i < easy * laws::draws(); ++i) {
    coupled::Draw draw{d, std::mt19937(1000 * laws::seed() + static_cast<unsigned>(i))};
    const coupled::Case c = coupled::families[i % easy].make(draw);
    for (const auto& order : {std::array{3U, 2U, 1U, 0U}, std::array{2U, 0U, 3U, 1U}}) {
      const Field f = [&](Point x) {
        return c.f(std::array{x[order[0]], x[order[1]], x[order[2]], x[order[3]]});
      };
      breaches.expect_right(
          {coupled::families[i % easy].name, "", {}, c.low, c.high, c.exact},
          quadrec::integrate_box(f, Vector(d, c.low), Vector(d, c.high), {.rel_tol = tolerance}),
          tolerance * c.exact);
    }
  }
  EXPECT_TRUE(breaches.verdict());
}

// Left in this order, each pair would have to be carried across the axes between.
TEST(Laws, AxesThatAreCoupledNeedNotBeNeighbours) {
  std::array<std::int64_t, 2> calls{};
  for (const std::size_t apart : {1U, 3U}) {
    const Field f = [apart](Point x) {
      double product = 1;
      for (std::size_t pair = 0; pair < 3; ++pair) {
        const std::size_t k = apart == 1 ? 2 * pair : pair;
        product /= 0.5 + x[k] + x[k + apart];
      }
      return product;
    };
    const auto r =
        quadrec::integrate_box(f, Vector(6, 0), Vector(6, 1), {.rel_tol = 1e-7, .max_evaluations = 500'000});
    const double each = 2.5 * std::log(2.5) - 3 * std::log(1.5) + 0.5 * std::log(0.5);
    EXPECT_TRUE(r.converged());
    EXPECT_NEAR(r.value, std::pow(each, 3), r.error);
    calls[apart / 2] = r.evaluations;
  }
  EXPECT_LT(calls[1], 2 * calls[0]);
}

TEST(Laws, TheOrderOfTheVerticesChangesNothing) {
  std::vector<Vector> vertices{{0, 0, 0}, {0, 0, 1}, {0, 1, 0}, {1, 0, 0}};
  const Field f = [](Point x) { return std::pow(x[0] + x[1] + x[2], -2); };
  const auto first = quadrec::integrate_simplex(f, vertices);
  EXPECT_TRUE(first.converged());
  EXPECT_NEAR(first.value, 0.5, first.error);
  while (std::next_permutation(vertices.begin(), vertices.end())) {
    const auto r = quadrec::integrate_simplex(f, vertices);
    EXPECT_EQ(r.value, first.value);
    EXPECT_EQ(r.evaluations, first.evaluations);
  }
}

}  // namespace
}  // namespace cubature_laws
