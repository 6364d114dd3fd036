#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <quadrec/principal_value.hpp>
#include <quadrec/weighted.hpp>
#include <random>
#include <vector>

#include "cpp/expect_integral.hpp"

namespace weighted {
namespace {

using quadrec::Cosine, quadrec::EndPowers, quadrec::Fourier, quadrec::integrate_weighted, quadrec::Sine,
    quadrec::Status;
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::tgamma;
using Long = long double;
using Complex = std::complex<Long>;
constexpr Long pi = std::numbers::pi_v<Long>;
constexpr double inf = INFINITY;
constexpr Long euler = std::numbers::egamma_v<Long>;

/// The integral of exp((k + i omega) x) from a to b.
Complex waves(Long k, Long omega, Long a, Long b) {
  const Complex z(k, omega);
  return (exp(z * b) - exp(z * a)) / z;
}

Long beta(Long x, Long y) { return tgamma(x) * tgamma(y) / tgamma(x + y); }
double one(double /*x*/) { return 1; }
double falling(double x) { return exp(-x); }
double lorentz(double x) { return 1 / (1 + x * x); }

template <class Result>
void expect_complex(const Result& r, Complex exact, double tolerance = 1e-10) {
  EXPECT_TRUE(r.converged()) << r.message();
  EXPECT_LE(abs(Complex(r.value) - exact), tolerance * abs(exact)) << r.value;
}

TEST(Fourier, CostsTheSameAtAnyFrequency) {
  for (const double omega : {0.0, 1e-300, 1e-9, 0.75, -3.0, 40.0, 1e3, -1e6, 1e12}) {
    SCOPED_TRACE(omega);
    const Complex exact = waves(-1, omega, 0.5, 2);
    const auto both = integrate_weighted(falling, Fourier{omega}, 0.5, 2);
    expect_complex(both, exact);
    EXPECT_LE(both.evaluations, 25);
    EXPECT_INTEGRAL(integrate_weighted(falling, Cosine{omega}, 0.5, 2), exact.real());
    EXPECT_INTEGRAL(integrate_weighted(falling, Sine{omega}, 2, 0.5), -exact.imag());
  }
}

TEST(Fourier, KeepsThePhaseFarFromZero) {
  // The product has 62 bits: exact in the reference, and not in double.
  const double omega = 0x1p31 - 1;
  const double a = 0x1p31 - 19;
  if (std::numeric_limits<Long>::digits < 64) GTEST_SKIP();
  expect_complex(integrate_weighted(one, Fourier{omega}, a, a + 3), waves(0, omega, a, a + 3), 1e-13);
}

TEST(Fourier, OnInfiniteRanges) {
  for (const double omega : {0.0, 1e-200, 1e-12, 1e-3, -0.7, 3.0, 1e5, 1e12}) {
    SCOPED_TRACE(omega);
    expect_complex(integrate_weighted(falling, Fourier{omega}, 0, inf), Long(1) / Complex(1, -omega));
    expect_complex(integrate_weighted([](double x) { return exp(x); }, Fourier{omega}, -inf, 2),
                   exp(Complex(2, 2 * Long(omega))) / Complex(1, omega));
    expect_complex(integrate_weighted(falling, Fourier{omega}, -12, inf),
                   exp(Complex(12, -12 * Long(omega))) / Complex(1, -omega));
    if (abs(omega) > 5) continue;
    EXPECT_INTEGRAL(integrate_weighted(lorentz, Cosine{omega}, -inf, inf), pi * exp(-abs(omega)));
    EXPECT_INTEGRAL(integrate_weighted([](double x) { return exp(-x * x); }, Cosine{omega}, inf, -inf),
                    -sqrt(pi) * exp(-Long(omega) * omega / 4));
  }
  EXPECT_LE(integrate_weighted(lorentz, Sine{3}, 0, inf).evaluations, 150);
}

TEST(Fourier, WithASingularEndAndASlowTail) {
  for (const double omega : {0.01, 1.0, 1e4}) {
    for (const double p : {-1.9, -1.5, -1.0, -0.95, -0.5, -0.05}) {
      SCOPED_TRACE(testing::Message() << omega << ' ' << p);
      const auto f = [p](double x) { return pow(abs(x), p); };
      const Long s = Long(p) + 1;
      const Long sine = p == -1 ? pi / 2 : tgamma(s) * sin(pi * s / 2) / pow(Long(omega), s);
      EXPECT_INTEGRAL(integrate_weighted(f, Sine{omega}, 0, inf), sine);
      EXPECT_INTEGRAL(integrate_weighted(f, Sine{omega}, -inf, 0), -sine);
      if (p > -1) {
        EXPECT_INTEGRAL(integrate_weighted(f, Cosine{omega}, 0, inf, {.rel_tol = 1e-9}),
                        tgamma(s) * cos(pi * s / 2) / pow(Long(omega), s), 1e-9);
      }
    }
    const Complex z(1, -omega);
    expect_complex(integrate_weighted([](double x) { return log(x) * exp(-x); }, Fourier{omega}, 0, inf),
                   -(euler + log(z)) / z);
    expect_complex(
        integrate_weighted([](double x) { return exp(1 - x) / sqrt(x - 1); }, Fourier{omega}, 1, inf),
        sqrt(pi / z) * exp(Complex(0, omega)));
  }
}

TEST(Fourier, SeededJumpsKinksAndPeaks) {
  std::mt19937 engine(5);
  const auto draw = [&](double low, double high) {
    return std::round((low + (high - low) * static_cast<double>(engine()) / 0x1p32) * 4096) / 4096;
  };
  for (int i = 0; i < 60; ++i) {
    const double c = draw(0.1, 0.9), omega = std::round(pow(10.0, draw(0, 6))),
                 width = pow(10.0, draw(-3, -1.8)), tol = i % 2 == 0 ? 1e-4 : 1e-8;
    SCOPED_TRACE(testing::Message() << c << ' ' << omega << ' ' << tol);
    const quadrec::Options<double> options{.rel_tol = tol};
    expect_complex(
        integrate_weighted([c](double x) { return x < c ? exp(x) : exp(-x); }, Fourier{omega}, 0, 1, options),
        waves(1, omega, 0, c) + waves(-1, omega, c, 1), tol);
    expect_complex(
        integrate_weighted([c](double x) { return exp(-abs(x - c)); }, Fourier{omega}, 0, 1, options),
        exp(-Long(c)) * waves(1, omega, 0, c) + exp(Long(c)) * waves(-1, omega, c, 1), tol);
    expect_complex(integrate_weighted([c](double x) { return x < 30 * c ? exp(-x / 8) : 0; }, Fourier{omega},
                                      0, inf, options),
                   waves(-0.125, omega, 0, 30 * c), tol);
    const double slow = std::min(omega, 2 / width);
    expect_complex(integrate_weighted([=](double x) { return exp(-pow((x - c) / width, 2)); }, Fourier{slow},
                                      0, 1, {.rel_tol = tol}),
                   width * sqrt(pi) * exp(Complex(-pow(Long(slow) * width, 2) / 4, Long(slow) * c)), tol);
  }
}

TEST(Fourier, OfWavesOfItsOwn) {
  EXPECT_INTEGRAL(
      integrate_weighted([](double x) { return sin(5 * x) / x; }, Cosine{2}, 0, inf, {.rel_tol = 1e-8}),
      pi / 2, 1e-8);
}

TEST(Fourier, OfAComplexFunction) {
  const auto f = [](double x) { return exp(std::complex<double>(-x, 2 * x)); };
  expect_complex(integrate_weighted(f, Fourier{50}, 0, 3), waves(-1, 52, 0, 3));
  expect_complex(integrate_weighted(f, Cosine{50}, 0, 3),
                 (waves(-1, 52, 0, 3) + waves(-1, -48, 0, 3)) / Long(2));
  const auto pair = integrate_weighted(
      [](double x) {
        return std::array{exp(-x), exp(-2 * x)};
      },
      Fourier{7}, 0, inf);
  EXPECT_LE(abs(Complex(pair.value[1]) - Long(1) / Complex(2, -7)), 1e-10);
}

TEST(Fourier, AThousandFrequenciesCostAboutOne) {
  std::vector<Fourier> weights;
  for (int i = 1; i <= 1000; ++i) weights.push_back({i * 0.25});
  const auto f = [](double x) { return x * exp(-x); };
  const auto all = integrate_weighted(f, weights, 0, inf, {.rel_tol = 1e-8});
  ASSERT_EQ(all.size(), weights.size());
  for (std::size_t i = 0; i < all.size(); ++i)
    expect_complex(all[i], pow(Complex(1, -weights[i].omega), -2), 1e-8);
  EXPECT_LE(all[0].evaluations,
            2 * integrate_weighted(f, weights.back(), 0, inf, {.rel_tol = 1e-8}).evaluations);
}

TEST(Fourier, BadInputGetsAStatus) {
  EXPECT_EQ(integrate_weighted(one, Cosine{NAN}, 0, 1).status, Status::invalid_argument);
  EXPECT_EQ(integrate_weighted(one, Sine{inf}, 0, 1).status, Status::invalid_argument);
  EXPECT_EQ(integrate_weighted(one, Sine{1}, NAN, 1).status, Status::invalid_argument);
  EXPECT_EQ(integrate_weighted(one, Sine{1}, 0, inf).status, Status::divergent);
  EXPECT_EQ(integrate_weighted([](double x) { return sqrt(x); }, Cosine{1}, 0, inf).status,
            Status::divergent);
  EXPECT_EQ(integrate_weighted([](double x) { return 1 / x; }, Cosine{1}, 0, 1).status, Status::divergent);
  EXPECT_EQ(integrate_weighted([](double x) { return sqrt(x); }, Cosine{1}, -1, 1).status,
            Status::non_finite);
  const auto cut_short = integrate_weighted(lorentz, Sine{1}, 0, inf, {.max_evaluations = 30});
  EXPECT_EQ(cut_short.status, Status::budget_spent);
  EXPECT_LE(cut_short.evaluations, 30);
  const auto mixed = integrate_weighted(one, std::vector<Cosine>{{NAN}, {2}}, 0, 1);
  EXPECT_EQ(mixed[0].status, Status::invalid_argument);
  EXPECT_INTEGRAL(mixed[1], sin(2.0) / 2);
}

TEST(EndPowers, ToFullPrecisionAwayFromZero) {
  for (const double alpha : {-0.999, -0.5, 0.0, 0.3, 7.5}) {
    for (const double b : {-0.999, -0.25, 0.0, 2.0}) {
      SCOPED_TRACE(testing::Message() << alpha << ' ' << b);
      const Long exact = pow(Long(2), Long(alpha) + b + 2) * beta(Long(alpha) + 2, Long(b) + 1) +
                         pow(Long(2), Long(alpha) + b + 1) * beta(Long(alpha) + 1, Long(b) + 1);
      const auto r =
          integrate_weighted([](double x) { return x - 4; }, EndPowers{alpha, b}, 5, 7, {.rel_tol = 1e-13});
      EXPECT_INTEGRAL(r, exact, 1e-13);
      EXPECT_LE(r.evaluations, 25);
      EXPECT_INTEGRAL(integrate_weighted([](double x) { return 8 - x; }, EndPowers{alpha, b}, 7, 5), -exact);
    }
  }
}

TEST(EndPowers, WithLogarithms) {
  EXPECT_INTEGRAL(integrate_weighted(one, EndPowers{.alpha = -0.999, .log_a = true}, 3, 4),
                  -1 / pow(Long(-0.999) + 1, 2));
  EXPECT_INTEGRAL(integrate_weighted(one, EndPowers{.beta = 0.5, .log_b = true}, 3, 4), -4.0L / 9);
  EXPECT_INTEGRAL(integrate_weighted(one, EndPowers{.log_a = true, .log_b = true}, 3, 4), 2 - pi * pi / 6);
  EXPECT_INTEGRAL(integrate_weighted(one, EndPowers{-0.5, -0.5, true}, -1, 1), -pi * log(2.0L));
}

TEST(EndPowers, WithARoughFunction) {
  const EndPowers weight{.alpha = -0.75};
  EXPECT_INTEGRAL(integrate_weighted([](double x) { return x < 0.3 ? 2 : 1; }, weight, 0, 1),
                  4 + 4 * pow(Long(0.3), 0.25L));
  EXPECT_INTEGRAL(integrate_weighted([](double x) { return x < 1e-4 ? 2 : 1; }, weight, 0, 1), 4.4L);
  EXPECT_INTEGRAL(integrate_weighted([](double x) { return sqrt(x - 1); }, weight, 1, 2), 4.0L / 3);
  EXPECT_INTEGRAL(integrate_weighted([](double x) { return log(x); }, weight, 0, 1), -16);
  EXPECT_INTEGRAL(integrate_weighted([](double x) { return 1 / sqrt(1 - x); }, weight, 0, 1),
                  beta(0.25, 0.5));
  EXPECT_INTEGRAL(integrate_weighted([](double x) { return 1 / (1e-6 + x); }, EndPowers{.alpha = -0.5}, 0, 1),
                  2e3L * std::atan(1e3L));
  EXPECT_FALSE(integrate_weighted([](double x) { return 1 / sqrt(x); }, weight, 0, 1).converged());
}

TEST(EndPowers, BadInputGetsAStatus) {
  EXPECT_EQ(integrate_weighted(one, EndPowers{.alpha = -1}, 0, 1).status, Status::invalid_argument);
  EXPECT_EQ(integrate_weighted(one, EndPowers{.beta = NAN}, 0, 1).status, Status::invalid_argument);
  EXPECT_EQ(integrate_weighted(falling, EndPowers{.alpha = 0.5}, 0, inf).status, Status::invalid_argument);
}

TEST(Poles, ManyFromOneSetOfSamples) {
  const std::vector<double> poles{1.3, 1 + 1e-12, 1.5, 1.999, 0.5, 40, 2, NAN};
  const auto all = quadrec::principal_value([](double x) { return x * x; }, 1, 2, poles);
  for (std::size_t i = 0; i < 6; ++i) {
    const Long c = poles[i];
    EXPECT_INTEGRAL(all[i], 1.5L + c + c * c * log(abs((2 - c) / (1 - c))));
    EXPECT_LE(all[i].evaluations, 29);
  }
  EXPECT_EQ(all[6].status, Status::pole_on_limit);
  EXPECT_EQ(all[7].status, Status::invalid_argument);
}

TEST(Weighted, KeepsMassAtTheLeastNumbers) {
  const auto f = [](double x) { return 1 / (x * std::log(x) * std::log(x)); };
  // The cosine is one to 1e-13.
  EXPECT_INTEGRAL(quadrec::integrate_weighted(f, quadrec::Cosine{1e-6}, 0, 0.25, {.rel_tol = 1e-9}),
                  1 / std::log(4.0), 1e-9);
}

TEST(Weighted, TakesAnFThatWindsTowardsAnEnd) {
  for (const double turns : {2.0, 5.0}) {
    const auto f = [turns](double x) { return std::cos(turns * std::log(x)); };
    EXPECT_INTEGRAL(quadrec::integrate_weighted(f, quadrec::EndPowers{-0.25}, 0, 1, {.rel_tol = 1e-8}),
                    0.75 / (0.75 * 0.75 + turns * turns), 1e-8);
  }
}

TEST(Weighted, CorrectsForRoundedNodesInANarrowPeak) {
  constexpr double centre = 0.785, width = 2e-10, omega = 1e-7;  // the cosine is one to 1e-14
  const auto f = [](double x) { return width / ((x - centre) * (x - centre) + width * width); };
  EXPECT_INTEGRAL(quadrec::integrate_weighted(f, quadrec::Cosine{omega}, 0, 1),
                  std::atan((1 - centre) / width) + std::atan(centre / width));
}

}  // namespace
}  // namespace weighted
