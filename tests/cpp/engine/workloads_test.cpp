// What a program that leaves QUADPACK relies on.
#include <gtest/gtest.h>

#include <map>
#include <numbers>
#include <string>

#include "cases/cases.hpp"
#include "cases/integrators.hpp"

namespace {

using cases::inf;
using std::exp, std::pow, std::numbers::pi;

template <class F>
cases::quadpack::Answer relinked(const F& f, double a, double b, double tol, int key = 0) {
  static const F* current;
  current = &f;
  cases::quadpack::silence_messages();
  return cases::quadpack::integrate<1000>([](const double* x) { return (*current)(*x); }, a, b, 0, tol, key);
}

// The mean calls of GSL 2.7's QUADPACK, as the `workloads` benchmark prints them.
const std::map<std::string, double> original_calls{{"distance", 122},
                                                   {"cancelling-window", 1186},
                                                   {"window-in-log", 530},
                                                   {"window-on-spline", 1468},
                                                   {"projected-spline", 189},
                                                   {"off-centre-nested", 1868},
                                                   {"form-factor-nested", 16203},
                                                   {"free-energy-nested", 51981},
                                                   {"damped-bessels", 316},
                                                   {"gamow-peak", 297},
                                                   {"smoothed-density", 293},
                                                   {"boundary-element", 34},
                                                   {"narrow-bin", 1591},
                                                   {"unreachable", 1248},
                                                   {"round-a-circle", 45},
                                                   {"growing-wave", 273},
                                                   {"two-resonances", 101},
                                                   {"planck-in-wavelength", 118},
                                                   {"fermi-gas", 458},
                                                   {"voigt-profile", 287},
                                                   {"luminosity-function", 144},
                                                   {"abel-projection", 336},
                                                   {"compton-scattering", 129},
                                                   {"lensing-kernel", 43},
                                                   {"filter-magnitude", 62},
                                                   {"smooth-window-on-spline", 233},
                                                   {"aperture", 98},
                                                   {"marginal-likelihood", 572},
                                                   {"triangular-kernel", 45},
                                                   {"pendulum", 37},
                                                   {"gap-equation", 260},
                                                   {"absorption-nested", 23394},
                                                   {"light-atom-nested", 20838},
                                                   {"bose-gas", 172},
                                                   {"window-slope", 1042},
                                                   {"singular-element", 231},
                                                   {"drifting-gas-nested", 6896}};

template <class Side>
void expect_no_worse_than_the_original(double most, double most_on_average) {
  cases::quadpack::silence_messages();
  double log_sum = 0;
  for (const cases::Workload& load : cases::workloads()) {
    const std::string name = load.name;
    const bool original_fails = name == "unreachable" || name == "free-energy-nested";
    if (name == "free-energy-nested" && std::is_same_v<Side, cases::Native>)
      continue;  // it climbs every stair
    const int count = std::min(load.count, 60);
    double ratio = 0;
    for (int i = 0; i < count; ++i) {
      Side side(load);
      load.job(side, (i + 0.5) / count);
      EXPECT_TRUE(original_fails || !side.failed) << name << ' ' << i;
      ratio += static_cast<double>(side.calls) / count / original_calls.at(name);
    }
    EXPECT_LT(ratio, most) << name;
    log_sum += std::log(ratio);
  }
  EXPECT_LT(exp(log_sum / static_cast<double>(cases::workloads().size())), most_on_average);
}

TEST(Workloads, Relinked) { expect_no_worse_than_the_original<cases::Relinked>(1.7, 0.85); }
TEST(Workloads, ThroughIntegrate) { expect_no_worse_than_the_original<cases::Native>(2.2, 0.8); }

TEST(FirstRule, IsNotForgotten) {
  constexpr double width = 0.013;
  for (const int key : {1, 2, 3, 4, 5, 6}) {
    const int points = key == 1 ? 15 : 10 * key + 1;
    for (int i = 0; i < 800; ++i) {
      for (const double slope : {0.0, 3.0}) {
        const double centre = 0.1 + i / 1000.0;
        int calls = 0;
        bool seen = false;
        const auto f = [&](double x) {
          const double bump = pow(std::max(1 - pow((x - centre) / width, 2), 0.0), 2);
          seen = seen || (++calls <= points && bump > 1e-3);
          return slope * exp(slope * x) + bump;
        };
        const double value = relinked(f, 0, 1, 1e-6, key).value;
        ASSERT_TRUE(!seen || std::abs(value / (std::expm1(slope) + width * 16 / 15) - 1) < 1e-6)
            << key << ' ' << centre << ' ' << slope;
      }
    }
  }
}

TEST(FirstRule, IsNotForgottenOnAHalfLine) {
  for (const double node :
       {-0.99145537, -0.94910791, -0.74153119, -0.20778496, 0.40584515, 0.86486442, 0.99145537}) {
    for (const double tail : {0.0, 1.0}) {
      const double centre = (1 - node) / (1 + node), width = centre / 100;
      const auto f = [=](double x) {
        return tail / (1 + x * x) + pow(std::max(1 - pow((x - centre) / width, 2), 0.0), 2) / width;
      };
      EXPECT_NEAR(relinked(f, 0, inf, 1e-7).value / (tail * pi / 2 + 16.0 / 15), 1, 1e-7)
          << centre << ' ' << tail;
    }
  }
}

TEST(FirstRule, ShowsTheFaintFootOfALayerAtALimit) {
  for (double rate = 2000; rate < 10'000; rate *= 1.1) {
    const auto r = relinked([=](double x) { return 1 + rate * exp(-rate * x); }, 0, 1, 1e-12);
    EXPECT_NEAR(r.value, 2, 2e-12) << rate;
    const auto calm = quadrec::integrate([=](double x) { return 1 + rate * exp(-rate * x); }, 0, 1,
                                         {.rel_tol = 1e-3, .explore = false});
    EXPECT_NEAR(calm.value, 2, 2e-3) << rate;
  }
}

TEST(FirstRule, IsNotBelievedIfItSeesOnlyZerosBesideAFarLimit) {
  const auto bell = [](double x) { return exp(-x * x); };
  EXPECT_NEAR(relinked(bell, -1e4, inf, 1e-8).value, std::sqrt(pi), 1e-8);
  EXPECT_NEAR(relinked(bell, -inf, 1e6, 1e-8).value, std::sqrt(pi), 1e-8);
}

TEST(HalfLines, TakeAboutTheOriginalsCalls) {
  const auto mixed = relinked([](double x) { return pow(x * x + 3, -2) + exp(-x * x); }, 0, inf, 1e-8);
  EXPECT_NEAR(mixed.value / (pi / (12 * std::sqrt(3.0)) + std::sqrt(pi) / 2), 1, 1e-8);
  EXPECT_LE(mixed.calls, 135);
  const auto planck = relinked([](double x) { return 1 / (pow(x, 5) * (exp(8.542 / x) - 1)); }, 0, inf, 1e-7);
  EXPECT_NEAR(planck.value / (pow(pi / 8.542, 4) / 15), 1, 1e-7);
  EXPECT_LE(planck.calls, 105);
}

// The value is from mpmath, on a fine mesh.
TEST(HalfLines, DampedBessels) {
  const auto f = [](double x) {
    return x * x * jn(5, 0.2 * x) * (jn(4, 0.2 * x) - jn(6, 0.2 * x)) * pow(1 + x * x / 4, -5);
  };
  const auto r = relinked(f, 0, inf, 1e-6);
  EXPECT_EQ(r.ier, 0);
  EXPECT_NEAR(r.value / 3.09793023e-8, 1, 1e-6);
}

// The integral of J_n(s x)^2 x^-10 is Weber and Schafheitlin's.
TEST(HalfLines, WavesThatSetInFarOut) {
  for (const int n : {20, 30, 40, 50}) {
    for (const double s : {2e-3, 0.01, 0.05}) {
      const double exact = pow(s / 2, 9) / 2 * std::tgamma(10) / pow(std::tgamma(5.5), 2) *
                           std::tgamma(n - 4.5) / std::tgamma(n + 5.5);
      const auto r = relinked([=](double x) { return pow(jn(n, s * x) / pow(x, 5), 2); }, 0, inf, 1e-6);
      EXPECT_EQ(r.ier, 0);
      EXPECT_NEAR(r.value / exact, 1, 1e-6) << n << ' ' << s;
      EXPECT_LT(r.calls, 1500) << n << ' ' << s;
    }
  }
}

// Noise far below the tolerance neither uses up a small LIMIT, nor makes the waves pass for more of itself.
TEST(HalfLines, DampedWavesOfAnInexactF) {
  static int n;
  static double s;
  const auto f = [](const double* x) {
    const double noise = 1e-7 * std::remainder(1e9 * *x * *x, 1.0);
    return pow(jn(n, s * *x), 2) / pow(*x, 6) * (1 + noise);
  };
  cases::quadpack::silence_messages();
  for (n = 4; n < 16; ++n) {
    for (s = 0.3; s < 4; s *= 1.3) {
      const double exact = pow(s / 2, 5) / 2 * std::tgamma(6) / pow(std::tgamma(3.5), 2) *
                           std::tgamma(n - 2.5) / std::tgamma(n + 3.5);
      const auto r = cases::quadpack::integrate<100>(f, 0, inf, 0, 1e-6);
      EXPECT_NEAR(r.value_or_nan() / exact, 1, 1e-6) << n << ' ' << s << ' ' << r.calls;
    }
  }
}

const cases::Workload& workload(const std::string& name) {
  const auto& all = cases::workloads();
  return *std::find_if(all.begin(), all.end(),
                       [&](const cases::Workload& load) { return load.name == name; });
}

TEST(HalfLines, KeepTheirBulkBehindWaves) {
  const cases::Workload& load = workload("window-in-log");
  const auto value_at = [&](double t) {
    cases::Relinked side(load);
    const double value = load.job(side, t);
    EXPECT_FALSE(side.failed) << t;
    return value;
  };
  EXPECT_NEAR(value_at(std::log(32.885163087598313) / std::log(5000.0)) / 7.136156e-5, 1, 2e-6);
  // The variance falls smoothly with the radius, so its second differences are small.
  constexpr int count = 20'000;
  std::array<double, 3> last{0, value_at(0), value_at(1.0 / count)};
  for (int i = 2; i <= count; ++i) {
    last = {last[1], last[2], value_at(static_cast<double>(i) / count)};
    ASSERT_NEAR((last[0] + last[2]) / last[1], 2, 6e-6) << i;
  }
}

// The values are from mpmath, with the window written as a Bessel function.
TEST(Windows, ThatCancelAtZero) {
  const cases::Workload& load = workload("cancelling-window");
  for (const auto& [t, exact] : std::array<std::pair<double, double>, 3>{
           {{0.25, 0.001681599904}, {0.6, 1.784529612e-6}, {0.95, 5.215855411e-10}}}) {
    cases::Relinked side(load);
    EXPECT_NEAR(load.job(side, t) / exact, 1, 1e-6);
  }
  for (int i = 0; i < 2000; ++i) {
    cases::Relinked relinked_side(load);
    cases::Native native_side(load);
    load.job(relinked_side, i / 2000.0);
    load.job(native_side, i / 2000.0);
    EXPECT_FALSE(relinked_side.failed || native_side.failed) << i;
  }
}

TEST(Ends, ALogarithmAwayFromZero) {
  for (const bool explore : {true, false}) {
    for (const double a : {8.0, 3.0, 0.625, 100.0}) {
      const auto r = quadrec::integrate([a](double x) { return x * x * std::log(1 + 2 * a / (x - a)); }, a,
                                        3 * a, {.rel_tol = 1e-12, .explore = explore});
      EXPECT_TRUE(r.converged());
      EXPECT_NEAR(r.value / (4677.6526601691253 * pow(a / 8, 3)), 1, 1e-12);
      EXPECT_LT(r.evaluations, 400);
    }
  }
}

}  // namespace
