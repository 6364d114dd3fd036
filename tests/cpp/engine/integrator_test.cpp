#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <quadrec/integrator.hpp>
#include <stdexcept>

#include "cpp/allocation_counter.hpp"
#include "cpp/expect_integral.hpp"
#include "cpp/uniform.hpp"

namespace {

using Member = std::function<double(double)>;

struct Drawn {
  Member f;
  double a, b, exact;
};

// Each takes a parameter in [0, 1].
const std::array<Drawn (*)(double), 9> walks{
    [](double t) {
      return Drawn{[=](double x) { return std::pow(x, 1 + 2 * t) * std::exp(-x); }, 0, INFINITY,
                   std::tgamma(2 + 2 * t)};
    },
    [](double t) {
      return Drawn{[=](double x) { return std::exp(-x * x + 2 * t * x); }, -HUGE_VAL, HUGE_VAL,
                   std::sqrt(M_PI) * std::exp(t * t)};
    },
    [](double t) {
      return Drawn{[](double x) { return std::exp(x); }, -HUGE_VAL, 3 * t - 1, std::exp(3 * t - 1)};
    },
    [](double t) {
      return Drawn{[](double x) { return std::exp(-x * x / 8); }, -12 - t, INFINITY,
                   std::sqrt(2 * M_PI) * std::erfc((-12 - t) / std::sqrt(8))};
    },
    [](double t) {
      return Drawn{[=](double x) { return std::pow(x, t - 0.5) * std::log(x); }, 0, 1,
                   -std::pow(t + 0.5, -2)};
    },
    [](double t) {
      return Drawn{[=](double x) { return x < 0.3 ? 1 + t : std::exp(x); }, 0, 1,
                   0.3 * (1 + t) + M_E - std::exp(0.3)};
    },
    [](double t) {
      return Drawn{
          [=](double x) { return 1 / (x * x + 1e-6 * (1 + t)); }, -1, 2,
          (std::atan(2e3 / std::sqrt(1 + t)) + std::atan(1e3 / std::sqrt(1 + t))) * 1e3 / std::sqrt(1 + t)};
    },
    [](double t) {
      return Drawn{[](double x) { return 2 + std::cos(40 * x); }, t / 10, 10 + t,
                   2 * (10 + 0.9 * t) + (std::sin(400 + 40 * t) - std::sin(4 * t)) / 40};
    },
    [](double t) {
      return Drawn{[=](double x) { return std::log(x - 1) / std::sqrt(x - 1); }, 2 + t, 1,
                   -2 * std::sqrt(1 + t) * (std::log(1 + t) - 2)};
    }};

TEST(Integrator, SavesCallsOnAWalk) {
  constexpr double tol = 1e-8;
  for (std::size_t kind = 0; kind < walks.size(); ++kind) {
    quadrec::Integrator integral(quadrec::Options<double>{.rel_tol = tol});
    std::int64_t warm = 0, cold = 0;
    for (int i = 0; i < 100; ++i) {
      const Drawn d = walks[kind](i / 100.0);
      const auto result = integral(d.f, d.a, d.b);
      EXPECT_INTEGRAL(result, d.exact, tol) << kind << ' ' << i;
      warm += result.evaluations;
      cold += quadrec::integrate(d.f, d.a, d.b, {.rel_tol = tol}).evaluations;
    }
    EXPECT_LT(100 * warm, (kind + 1 < walks.size() ? 95 : 110) * cold) << kind;
  }
}

TEST(Integrator, CostsLittleMoreOnUnrelatedIntegrals) {
  quadrec::Integrator integral(quadrec::Options<double>{.rel_tol = 1e-8});
  Uniform draw(1);
  std::int64_t warm = 0, cold = 0;
  for (int i = 0; i < 600; ++i) {
    const auto kind = static_cast<std::size_t>(draw(0, walks.size()));
    const Drawn d = walks[kind](draw(0, 1));
    const bool crossed = i % 3 == 0;
    const auto result = integral(d.f, crossed ? d.b : d.a, crossed ? d.a : d.b);
    EXPECT_INTEGRAL(result, crossed ? -d.exact : d.exact, 1e-8) << kind << ' ' << i;
    warm += result.evaluations;
    cold += quadrec::integrate(d.f, d.a, d.b, {.rel_tol = 1e-8}).evaluations;
  }
  EXPECT_LT(10 * warm, 11 * cold);
}

// A line, a step and a far bump that move, appear and vanish.
TEST(Integrator, FindsWhatAColdRunFinds) {
  for (int kind = 0; kind < 3; ++kind) {
    quadrec::Integrator integral(quadrec::Options<double>{.rel_tol = 1e-7});
    Uniform draw(2);
    double place = 0.5;
    int found = 0;
    for (int i = 0; i < 300; ++i) {
      place = i % 7 == 0 ? draw(0.02, 0.98) : std::clamp(place + draw(-0.01, 0.01), 0.02, 0.98);
      const double size = i % 5 < 2 ? 0 : 1;
      const std::array<Drawn, 3> all{
          Drawn{[=](double x) { return std::sqrt(x) + size * 1e-4 / (std::pow(x - place, 2) + 1e-8); }, 0, 1,
                2 / 3.0 + size * (std::atan(1e4 * (1 - place)) + std::atan(1e4 * place))},
          Drawn{[=](double x) { return std::log(x) - (x < place * place ? size : 0); }, 0, 1,
                -1 - size * place * place},
          Drawn{[=](double x) {
                  return std::exp(-x * x) + size * std::exp(-std::pow(x - 20 - 200 * place, 2));
                },
                0, INFINITY, std::sqrt(M_PI) * (0.5 + size)}};
      const Drawn& d = all[kind];
      const auto result = integral(d.f, d.a, d.b);
      if (!is_integral(quadrec::integrate(d.f, d.a, d.b, {.rel_tol = 1e-7}), d.exact, 1e-7)) continue;
      ++found;
      EXPECT_INTEGRAL(result, d.exact, 1e-7) << kind << ' ' << i << ' ' << place;
    }
    EXPECT_GT(found, 250) << kind;
  }
}

TEST(Integrator, ForgetsAndReportsAsIntegrateDoes) {
  quadrec::Integrator integral;
  const Drawn d = walks[0](0.3);
  const auto cold = quadrec::integrate(d.f, d.a, d.b);
  EXPECT_EQ(integral(d.f, d.a, d.b).value, cold.value);
  EXPECT_LT(integral(d.f, d.a, d.b).evaluations, cold.evaluations);
  EXPECT_EQ(integral(d.f, 1, 1).evaluations, 0);
  EXPECT_EQ(integral(d.f, NAN, 1).status, quadrec::Status::invalid_argument);
  const std::array<std::pair<Member, quadrec::Status>, 3> failures{
      {{[](double x) { return 1 / (1 + x); }, quadrec::Status::divergent},
       {[](double x) { return std::sqrt(x - 1) * std::exp(-x); }, quadrec::Status::non_finite},
       {[](double) { return 0.0; }, quadrec::Status::only_zeros}}};
  for (const auto& [f, status] : failures) {
    for (int i = 0; i < 8; ++i) EXPECT_INTEGRAL(integral(d.f, d.a, d.b), d.exact);
    EXPECT_EQ(integral(f, d.a, d.b).status, status);
  }
  for (int i = 0; i < 8; ++i) EXPECT_INTEGRAL(integral(d.f, d.a, d.b), d.exact);
  integral.forget();
  EXPECT_EQ(integral(d.f, d.a, d.b).evaluations, cold.evaluations);
}

TEST(Integrator, SurvivesAnExceptionAndACallFromItsOwnIntegrand) {
  quadrec::Integrator integral;
  const Drawn d = walks[0](0.5);
  const auto cold = integral(d.f, d.a, d.b);
  EXPECT_THROW(integral(Member([](double) -> double { throw std::runtime_error("no"); }), d.a, d.b),
               std::runtime_error);
  EXPECT_LT(integral(d.f, d.a, d.b).evaluations, cold.evaluations);
  const Member outer = [&](double y) {
    return integral(Member([y](double x) { return std::exp(-x - y); }), 0, INFINITY).value;
  };
  for (int i = 0; i < 2; ++i) EXPECT_INTEGRAL(integral(outer, 0, INFINITY), 1);
}

TEST(Integrator, TakesOtherValuesAndPrecisions) {
  quadrec::Integrator integral;
  quadrec::Integrator<float> single;
  std::int64_t cold = 0;
  for (int i = 0; i < 10; ++i) {
    const double k = 3 + i / 100.0;
    const auto z = integral([k](double x) { return std::exp(std::complex(-x, k * x)); }, 0, INFINITY);
    EXPECT_LT(std::abs(z.value - 1.0 / std::complex(1.0, -k)), 1e-10);
    EXPECT_TRUE(z.converged() && (i == 0 || z.evaluations < cold));
    if (i == 0) cold = z.evaluations;
    EXPECT_INTEGRAL(single([k](float x) { return std::exp(-static_cast<float>(k) * x); }, 0, INFINITY), 1 / k,
                    1e-5);
  }
  const auto both = integral(
      [](double x) {
        return std::array{std::exp(-x), x * std::exp(-2 * x)};
      },
      0, INFINITY);
  EXPECT_NEAR(both.value[0], 1, 1e-10);
  EXPECT_NEAR(both.value[1], 0.25, 1e-10);
}

TEST(Integrator, AllocatesNothingInASteadyState) {
  quadrec::Integrator integral;
  std::size_t most_bytes = 0;
  const auto run = [&](int i) {
    const Member f = [&most_bytes, k = 1500 + i / 100.0](double x) {
      if (x > 0.999) most_bytes = std::max(most_bytes, heap_bytes());
      return 2 + std::cos(k * x);
    };
    return integral(f, 0, 1).evaluations;
  };
  EXPECT_GT(run(0), 2000);
  most_bytes = 0;
  const auto calls_of_new = allocations();
  for (int i = 1; i < 100; ++i) run(i);
  EXPECT_EQ(allocations(), calls_of_new);
  EXPECT_EQ(most_bytes, heap_bytes());
}

}  // namespace
