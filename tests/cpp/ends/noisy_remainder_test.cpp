// Ends at which f cancels and is singular as well.
#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <quadrec/integrate.hpp>
#include <quadrec/weighted.hpp>

#include "cpp/expect_integral.hpp"

namespace {

// What is left of the cosine after its terms below x^order, over that power. It cancels to that order.
struct CosineRest {
  int order;

  double operator()(double x) const {
    return order == 2 ? (1 - std::cos(x)) / (x * x) : (std::cos(x) - 1 + x * x / 2) / std::pow(x, 4);
  }

  /// Over [0, 1], term by term.
  [[nodiscard]] double integral() const {
    double sum = 0;
    for (int k = 10; k >= 0; --k) sum = 1 / (std::tgamma(2 * k + order + 1) * (2 * k + 1)) - sum;
    return sum;
  }
};

// Below 1e-8 the first term is all zeros, which could be integrated with success.
TEST(NoisyRemainder, LeavesTheBiasOfADifferenceThatRoundsToZero) {
  const CosineRest rest{2};
  for (const double size : {0.03, 0.1, 0.4}) {
    for (const double p : {-0.8, -0.55, -0.2, 0.3}) {
      const auto f = [=](double x) { return rest(x) + size * std::pow(x, p); };
      EXPECT_INTEGRAL(quadrec::integrate(f, 0, 1, {.rel_tol = 1e-9}), rest.integral() + size / (p + 1), 1e-9)
          << size << ' ' << p;
    }
    const auto mirrored = [=](double x) { return rest(1 - x) - size * std::log(1 - x); };
    EXPECT_INTEGRAL(quadrec::integrate(mirrored, 0, 1, {.rel_tol = 1e-9}), rest.integral() + size, 1e-9)
        << size;
  }
}

TEST(NoisyRemainder, ServesBothSidesOfABreakPoint) {
  const CosineRest rest{2};
  const auto f = [=](double x) { return std::complex(rest(x) + 0.03 / std::sqrt(std::abs(x)), 1.0); };
  const auto r = quadrec::integrate(f, -1, 1, {.rel_tol = 1e-10, .break_points = {0}});
  EXPECT_TRUE(r.converged());
  EXPECT_LE(std::abs(r.value - std::complex(2 * rest.integral() + 0.12, 2.0)), r.error);
}

// Below 1e-8 the first term is 1 / (2 x^2).
TEST(NoisyRemainder, DoesNotCallGarbageADivergence) {
  const CosineRest rest{4};
  for (const double size : {0.05, 0.1, 1.0, 5.0}) {
    for (const double p : {-0.25, 0.25, 0.5, 0.65, 0.75}) {
      for (const double tol : {1e-3, 1e-6, 1e-9}) {
        const auto f = [=](double x) { return rest(x) + size * std::pow(x, p); };
        const auto r = quadrec::integrate(f, 0, 1, {.rel_tol = tol});
        const double exact = rest.integral() + size / (p + 1);
        EXPECT_TRUE(r.converged() || (tol < 1e-3 && r.status == quadrec::Status::round_off));
        EXPECT_NEAR(r.value, exact, (r.converged() ? tol : 2e-5) * exact) << size << ' ' << p << ' ' << tol;
        EXPECT_LT(r.evaluations, 6000) << size << ' ' << p << ' ' << tol;
      }
    }
  }
}

TEST(NoisyRemainder, ServesUnderAWeight) {
  double of_the_rest = 0;  // times x, term by term
  for (int k = 10; k >= 0; --k) of_the_rest = 1 / (std::tgamma(2 * k + 5) * (2 * k + 2)) - of_the_rest;
  for (const double p : {-0.25, 0.25, 0.65}) {
    const auto f = [p](double x) { return CosineRest{4}(x) + 0.1 * std::pow(x, p); };
    EXPECT_INTEGRAL(quadrec::integrate_weighted(f, quadrec::EndPowers{0, 1}, 0, 1, {.rel_tol = 1e-3}),
                    CosineRest{4}.integral() - of_the_rest + 0.1 / ((p + 1) * (p + 2)), 1e-3)
        << p;
  }
}

TEST(NoisyRemainder, ExtrapolatesNoTrueDivergence) {
  for (const int order : {2, 4}) {
    for (const double p : {-1.0, -1.2, -1.5}) {
      const auto f = [=](double x) { return CosineRest{order}(x) + 5 * std::pow(x, p); };
      EXPECT_FALSE(quadrec::integrate(f, 0, 1, {.rel_tol = 1e-3}).converged()) << order << ' ' << p;
    }
  }
}

TEST(NoisyRemainder, OverlooksNoNearPoleBehindTheNoise) {
  const CosineRest rest{2};
  for (const double gap : {1e-12, 3e-11, 1e-10, 4e-9}) {
    const auto beside = quadrec::integrate([=](double x) { return rest(x) + 0.3 / std::sqrt(x + gap); }, 0, 1,
                                           {.rel_tol = 1e-9});
    const double exact = rest.integral() + 0.6 * (std::sqrt(1 + gap) - std::sqrt(gap));
    EXPECT_NEAR(beside.value, exact, beside.converged() ? 1e-9 * exact : beside.error) << gap;
    EXPECT_LT(beside.error, 0.2 * std::sqrt(gap)) << gap;  // a third of what the gap takes away
    const auto turning =
        quadrec::integrate([=](double x) { return 1 / std::sqrt(1 - x * x + gap); }, 0, 1, {.rel_tol = 1e-9});
    // The rounding of 1 - x * x leaves the smallest gap only four digits.
    EXPECT_EQ(turning.status, gap > 1e-12 ? quadrec::Status::converged : quadrec::Status::round_off) << gap;
    EXPECT_NEAR(turning.value, std::atan(1 / std::sqrt(gap)), turning.error) << gap;
    EXPECT_LT(turning.error, std::sqrt(gap) / 2) << gap;
  }
}

// The layer is within the noise, so no extrapolation from afar can be trusted.
TEST(NoisyRemainder, OwnsUpToABiasThatItCannotRemove) {
  const CosineRest rest{2};
  for (const double width : {2e-6, 1e-5}) {
    const auto f = [=](double x) { return rest(x) + 1 / std::sqrt(x) + std::exp(-x / width); };
    const auto r = quadrec::integrate(f, 0, 1, {.rel_tol = 1e-12});
    EXPECT_EQ(r.status, quadrec::Status::round_off) << width;
    EXPECT_NEAR(r.value, rest.integral() + 2 + width, r.error) << width;
    EXPECT_LE(r.error, 1e-7) << width;
    EXPECT_LT(r.evaluations, 5000) << width;
  }
}

TEST(NoisyRemainder, ExtrapolatesATailThatCancelsBesideAPower) {
  for (const double p : {1.6, 1.8, 2.3}) {
    const auto f = [p](double x) { return 1 - x / std::sqrt(1 + x * x) + 0.01 * std::pow(x, -p); };
    EXPECT_INTEGRAL(quadrec::integrate(f, 1, INFINITY, {.rel_tol = 1e-9}),
                    std::numbers::sqrt2 - 1 + 0.01 / (p - 1), 1e-9)
        << p;
  }
}

TEST(NoisyRemainder, ServesASingularPointInsideTheRange) {
  for (const int order : {2, 4}) {
    const CosineRest rest{order};
    for (const double size : {0.003, 0.05, 0.7}) {
      for (const double p : {-0.6, -0.15, 0.3, 0.55}) {
        const auto half = [=](double x) { return rest(x) + size * std::pow(x, p); };
        const auto f = [=](double x) { return half(x > 0 ? x : -2 * x); };
        const double exact = 1.5 * (rest.integral() + size / (p + 1));
        for (const double tol : {1e-2, 1e-8}) {
          const auto r = quadrec::integrate(f, -0.5, 1, {.rel_tol = tol});
          EXPECT_TRUE(r.converged() || (tol < 1e-2 && r.status == quadrec::Status::round_off));
          EXPECT_NEAR(r.value, exact, r.converged() ? tol * exact : r.error)
              << order << ' ' << size << ' ' << p << ' ' << tol;
          EXPECT_LT(r.evaluations, 10000) << order << ' ' << size << ' ' << p << ' ' << tol;
        }
      }
    }
  }
}

// The stairs around zero can be integrated with success, and their sum is 1e-8 off.
TEST(NoisyRemainder, CutsAtZeroIfFCancelsThere) {
  for (const double a : {0.3, 0.5, 0.71, 0.9}) {
    double exact = CosineRest{2}.integral();
    for (int k = 0; k < 12; ++k) exact += a * std::pow(-a * a, k) / (std::tgamma(2 * k + 3) * (2 * k + 1));
    const auto r = quadrec::integrate([](double x) { return CosineRest{2}(x) + std::abs(x); }, -a, 1,
                                      {.rel_tol = 1e-11});
    EXPECT_INTEGRAL(r, exact + (1 + a * a) / 2, 1e-11) << a;
    EXPECT_LT(r.evaluations, 3000) << a;
  }
}

// The first factor is 1, until it rounds to 0 below 1e-8. A few hundredths of the integral lie beyond.
TEST(NoisyRemainder, DoesNotTakeZerosForTheEndOfALogarithmicLaw) {
  for (const double q : {1.5, 1.8, 2.0, 2.3, 3.0}) {
    const auto f = [q](double x) {
      const double one = (1 - std::exp(-x * x)) / -std::expm1(-x * x);
      return one / (x * std::pow(-std::log(x), q));
    };
    const double exact = std::pow(std::numbers::ln2, 1 - q) / (q - 1);
    for (const double tol : {1e-2, 1e-3, 1e-6}) {
      const auto r = quadrec::integrate(f, 0, 0.5, {.rel_tol = tol});
      EXPECT_TRUE(r.converged() || tol < 1e-2) << q;
      EXPECT_NEAR(r.value, exact, r.converged() ? tol * exact : r.error) << q << ' ' << tol;
    }
  }
}

}  // namespace
