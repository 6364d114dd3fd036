// Infinite ranges, and waves without end.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <quadrec/integrate.hpp>

#include "cpp/expect_integral.hpp"

namespace {

using quadrec::integrate;
using std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt;
using std::numbers::pi;

// Each frequency puts a double zero on the node from which the rest seems negligible.
TEST(Tails, DoesNotJudgeADampedWaveByOneOfItsZeros) {
  const struct {
    double omega, tol;
    bool explore;
  } runs[] = {{0.80333414, 8e-11, true},
              {2.41063792, 3.5e-10, true},
              {1.13691570, 2e-8, false},
              {2.04594655, 3e-8, false}};
  for (const auto& run : runs) {
    const auto f = [&](double x) { return exp(-x) * (1 + cos(run.omega * x)); };
    EXPECT_INTEGRAL(integrate(f, 0, INFINITY, {.rel_tol = run.tol, .explore = run.explore}),
                    1 + 1 / (1 + run.omega * run.omega), run.tol)
        << run.omega;
  }
}

TEST(Tails, DoesNotIntegrateATailThatHasCancelledToNoise) {
  EXPECT_INTEGRAL(integrate([](double x) { return log(1 + 1 / (x * x)); }, 0, INFINITY, {.rel_tol = 1e-9}),
                  pi, 1e-9);
  EXPECT_INTEGRAL(
      integrate([](double x) { return pi / 2 - std::atan(x * x); }, 0, INFINITY, {.rel_tol = 1e-9}),
      pi / sqrt(2.0), 1e-9);
  EXPECT_INTEGRAL(integrate([](double x) { return 1 - x / sqrt(1 + x * x); }, 0, INFINITY, {.rel_tol = 1e-9}),
                  1, 1e-9);
}

TEST(Tails, ExtrapolatesFromWellBeforeTheNoise) {
  for (const double q : {2.15, 2.95, 3.42}) {
    const auto hill = [q](double x) { return 1 - pow(x, q) / (1 + pow(x, q)); };
    EXPECT_INTEGRAL(integrate(hill, 0, INFINITY, {.rel_tol = 1e-9}), pi / q / sin(pi / q), 1e-9) << q;
  }
  // This one ends in stairs and then in zeros, which could be integrated with success.
  for (const double q : {4.5, 5.5, 6.0}) {
    for (const double tol : {1e-6, 1e-9, 1e-12}) {
      const auto virial = [q](double x) { return x * x * (1 - exp(-pow(x, -q))); };
      const auto r = integrate(virial, 0, INFINITY, {.rel_tol = tol});
      EXPECT_NEAR(r.value, std::tgamma(1 - 3 / q) / 3, r.error) << q << ' ' << tol;
      EXPECT_TRUE(r.converged() || tol < 1e-6) << q;
      EXPECT_LE(r.error, 1e-6) << q << ' ' << tol;
    }
  }
}

TEST(Tails, DoesNotFollowNoiseThatGrows) {
  for (const double tol : {1e-3, 1e-6}) {
    for (const double m : {0.113, 0.188, 24.55}) {
      const auto vacuum = [m](double x) {
        return x * x / sqrt(x * x + m * m) - x + m * m * x / (2 * (x * x + m * m));
      };
      const auto chord = [m](double x) { return sqrt(x * x + m * m) - x - m * m / (2 * (x + m)); };
      EXPECT_INTEGRAL(integrate(vacuum, 0, INFINITY, {.rel_tol = tol}), m * m * (1 - 2 * log(2.0)) / 4, tol)
          << m;
      EXPECT_INTEGRAL(integrate(chord, 0, INFINITY, {.rel_tol = tol}), m * m * (1 + 2 * log(2.0)) / 4, tol)
          << m;
    }
  }
}

TEST(Tails, WavesThatDieLeaveAPowerThatConverges) {
  for (const double rate : {0.05, 0.1, 0.2}) {
    const auto f = [rate](double x) { return exp(-rate * x) * cos(9 * x) + 0.01 / (1 + x * x); };
    EXPECT_INTEGRAL(integrate(f, 0, INFINITY, {.rel_tol = 1e-6}), rate / (rate * rate + 81) + 0.005 * pi,
                    1e-6)
        << rate;
  }
}

// A Fermi edge at q leaves -pi cos(q) / (q sinh pi), to first order in 1 / q.
TEST(Tails, SeesAFrontThatEndsTheWaves) {
  for (const double q : {1500.0, 2100.0, 3300.0}) {
    const auto r =
        integrate([q](double x) { return sin(x) / x / (1 + exp(x - q)); }, 0, INFINITY, {.rel_tol = 1e-6});
    EXPECT_TRUE(r.converged());
    EXPECT_NEAR(r.value, pi / 2 - pi * cos(q) / (q * std::sinh(pi)), 2e-6) << q;
  }
}

TEST(Tails, KeepsTheSumOfWavesWhenTheBudgetEnds) {
  for (const int budget : {700, 1500, 3000}) {
    const auto r = integrate([](double x) { return pow(sin(x) / x, 2); }, 0, INFINITY,
                             {.rel_tol = 1e-12, .max_evaluations = budget});
    EXPECT_EQ(r.status, quadrec::Status::budget_spent);
    EXPECT_NEAR(r.value, pi / 2, std::min(r.error, 0.01)) << budget;
  }
}

TEST(Tails, CarriesAPowerPastAnOverflow) {
  constexpr double zeta_3 = 1.2020569031595942854;
  for (const double p : {0.3, 1.0}) {
    for (const double tol : {1e-3, 1e-9}) {
      const auto f = [p](double x) { return pow(std::sinh(p * x) / std::cosh(p * x) / x, 2); };
      EXPECT_INTEGRAL(integrate(f, 0, INFINITY, {.rel_tol = tol}), p * 14 * zeta_3 / (pi * pi), tol) << p;
    }
  }
  EXPECT_FALSE(integrate([](double x) { return sqrt(2000 - x) / (1 + x * x); }, 0, INFINITY).converged());
}

TEST(Tails, LooksPastATailOfZeros) {
  EXPECT_INTEGRAL(integrate([](double x) { return exp(-x * x) + (x > 500 ? 1 / (x * x) : 0); }, 0, INFINITY),
                  sqrt(pi) / 2 + 1 / 500.0);
  const auto after_waves = [](double x) {
    return x < 53 ? 2 + sin(40 * x / 53) : (x > 270 ? 53 * 270 / (x * x) : 0);
  };
  EXPECT_INTEGRAL(integrate(after_waves, 0, INFINITY), 53 * (3 + (1 - cos(40.0)) / 40));
}

TEST(Tails, SumsOscillatingTails) {
  EXPECT_INTEGRAL(integrate([](double x) { return sin(x) / x; }, 0, INFINITY), pi / 2);
  EXPECT_INTEGRAL(integrate([](double x) { return sin(1e9 * x) / x; }, -INFINITY, INFINITY), pi);
  EXPECT_INTEGRAL(integrate([](double x) { return cos(x * x); }, 0, INFINITY), sqrt(pi / 8));
  EXPECT_INTEGRAL(integrate([](double x) { return j0(x); }, 0, INFINITY), 1);
  EXPECT_INTEGRAL(integrate([](double x) { return sin(1 / x) / x; }, 0, INFINITY), pi / 2);
}

TEST(Tails, SumsWavesThatCrowdTowardsTheFiniteEndOfAHalfLine) {
  for (const double end : {0.0, 1.0}) {
    const auto f = [end](double x) { return pow(sin(8 / (x - end)), 2); };
    EXPECT_INTEGRAL(integrate(f, end, INFINITY, {.rel_tol = 1e-7}), 4 * pi, 1e-7) << end;
  }
}

TEST(Tails, DoesNotTakeAFlatZeroForTheEndOfATail) {
  for (int i = 0; i < 300; ++i) {
    const double k = 0.002 * pow(1.016, i);
    const auto sinc = [k](int power) { return [k, power](double x) { return pow(sin(k * x) / x, power); }; };
    ASSERT_NEAR(integrate(sinc(4), 0, INFINITY, {.rel_tol = 1e-3}).value / (pi * pow(k, 3) / 3), 1, 1e-3)
        << k;
    for (const double tol : {1e-4, 1e-6}) {
      const auto r = integrate(sinc(6), 0, INFINITY, {.rel_tol = tol});
      ASSERT_NEAR(r.value / (11 * pi * pow(k, 5) / 40), 1, tol) << k;
    }
  }
}

TEST(Tails, DoesNotTrustAPowerLawThatUnderflows) {
  const double p = 4.1211398802871493, q = 0.12586902327299868;
  const auto r = integrate([=](double x) { return pow(x, p - 1) * pow(1 + x, -p - q); }, 0, INFINITY,
                           {.rel_tol = 1e-12});
  EXPECT_NEAR(r.value, std::tgamma(p) * std::tgamma(q) / std::tgamma(p + q), r.error);
  EXPECT_LE(r.error, 1e-8);
}

TEST(Tails, DoesNotExtrapolateWavesThatStop) {
  const auto cut_off = [](double x) {
    return x < 4000 ? sin(x) / x + cos(x) / (x * x) - sin(1.0) / (x * x) : 0;
  };
  EXPECT_INTEGRAL(integrate(cut_off, 1, INFINITY),
                  cos(1.0) - cos(4000.0) / 4000 - sin(1.0) * (1 - 1 / 4000.0));
  const auto primitive = [](double u) { return u * u * sin(1 / u); };
  const auto levels_out = [](double x) { return 2 * (x + 1e-4) * sin(1 / (x + 1e-4)) - cos(1 / (x + 1e-4)); };
  EXPECT_INTEGRAL(integrate(levels_out, 0, 1), primitive(1 + 1e-4) - primitive(1e-4));
}

TEST(Tails, WaitsForWavesThatStartLateOrPause) {
  const auto slope = [](double x) { return sin(x) / x + cos(x) / (x * x); };  // of -cos(x) / x
  EXPECT_INTEGRAL(integrate([&](double x) { return x > 20 ? slope(x) : 0; }, 0, INFINITY), cos(20.0) / 20);
  EXPECT_INTEGRAL(integrate([&](double x) { return x < 7 || x > 100 ? slope(x) : 0; }, 1, INFINITY),
                  cos(1.0) - cos(7.0) / 7 + cos(100.0) / 100);
}

TEST(Tails, SurvivesAnOverflowCloseBehindTheMass) {
  EXPECT_INTEGRAL(integrate([](double x) { return exp(300 * x) / pow(1 + exp(300 * x), 2); }, 0, INFINITY),
                  1.0 / 600);
  EXPECT_INTEGRAL(integrate([](double x) { return pow(x, 140) * exp(-2 * x); }, 0, INFINITY),
                  std::tgamma(141.0) / 0x1p141);
  EXPECT_FALSE(integrate([](double x) { return pow(x, 140) * exp(-x); }, 0, INFINITY).converged());
}

}  // namespace
