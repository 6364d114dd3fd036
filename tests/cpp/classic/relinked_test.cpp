// A relinked program gains no failure: what the original's algorithm passes, the drivers pass.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <quadrec/detail/classic/routines.hpp>
#include <quadrec/detail/classic/second_opinion.hpp>
#include <string>
#include <thread>

#include "cases/integrators.hpp"

namespace relinked_test {
namespace {

using namespace quadrec::detail;

// classic_test.cpp holds this to the original's calls.
class Classic : public cases::Integrator {
 public:
  explicit Classic(const cases::Workload& load) : load_(load) {}

 private:
  double integrate(cases::Function f, double a, double b) override {
    const int points = std::isinf(b) || load_.key == 1 ? 15 : load_.key == 0 ? 21 : 10 * load_.key + 1;
    auto batch = [f](const double* x, double* y, int count) {
      for (int i = 0; i < count; ++i) y[i] = f.call(x[i], f.self);
    };
    Budget budget{points * (2 * cases::workload_limit - 1)};
    const Request<double> request{{.abs_tol = load_.abs_tol, .rel_tol = load_.rel_tol}, budget, {}};
    const auto result = ClassicRoutines<double>({batch, budget}, request).plain(a, b, points, load_.key == 0);
    failed = failed || !result.converged();
    return result.value;
  }

  const cases::Workload& load_;
};

TEST(Relinked, GainsNoFailureOnTheAwkwardWorkloads) {
  // Over the original's. A noisy f pays for both opinions, and a table is crossed more carefully.
  const std::map<std::string, double> most_calls{
      {"faint-tail", 1},  {"gamow-resonance", 1.2},     {"running-coupling", 1}, {"single-inside", 2.4},
      {"compact-bar", 1}, {"limber-coarse-table", 1.9}, {"half-periods", 1},     {"one-cheap-rule", 1}};
  cases::quadpack::silence_messages();
  for (const cases::Workload& load : cases::awkward_workloads()) {
    constexpr int count = 100;
    double our_calls = 0, their_calls = 0;
    for (int i = 0; i < count; ++i) {
      cases::Relinked ours(load);
      Classic theirs(load);
      load.job(ours, (i + 0.5) / count);
      load.job(theirs, (i + 0.5) / count);
      EXPECT_TRUE(theirs.failed || !ours.failed) << load.name << ' ' << i;
      our_calls += static_cast<double>(ours.calls);
      their_calls += static_cast<double>(theirs.calls);
    }
    EXPECT_LE(our_calls / their_calls, most_calls.at(load.name)) << load.name;
  }
}

// Part of f is in single precision, so its noise is above the tolerance, where the original does not notice.
TEST(Relinked, ASecondOpinionHasAnHonestErrorAndATrueCount) {
  static double width;
  static int calls;
  const auto f = [](const double* x) {
    ++calls;
    return width / (*x * *x + width * width) * static_cast<float>(2 + *x) / (2 + *x);
  };
  constexpr int limit = 200;
  constexpr double tolerance = 1e-9;
  cases::quadpack::silence_messages();
  int above_the_tolerance = 0;
  for (int i = 0; i < 60; ++i) {
    width = 0.05 + 0.01 * i;
    calls = 0;
    const auto r = cases::quadpack::integrate<limit>(f, -0.4, 1, 0, tolerance, 3);
    const double exact = std::atan(1 / width) + std::atan(0.4 / width);
    EXPECT_EQ(r.calls, calls);
    EXPECT_LE(r.calls, 31 * (2 * limit - 1));
    if (r.ier != 0 || r.error <= tolerance * exact) continue;
    ++above_the_tolerance;
    EXPECT_NEAR(r.value, exact, r.error) << width;
  }
  EXPECT_GT(above_the_tolerance, 10);
}

// The first bisection takes none of the first rule's samples again.
TEST(Relinked, HalvesDoNotForgetAPeakThatTheFirstRuleSaw) {
  static double centre;
  constexpr double width = 0.002, height = 1e-3;
  const auto f = [](const double* x) {
    return 2 + *x + height * std::pow(std::max(1 - std::pow((*x - centre) / width, 2), 0.0), 2);
  };
  for (int i = 0; i < 15; ++i) {
    centre = i < 8 ? -kronrod_rows(15)[i].node : kronrod_rows(15)[i - 8].node;
    const auto r = cases::quadpack::integrate<100>(f, -1, 1, 1e-8, 0, 1);
    EXPECT_NEAR(r.value_or_nan(), 4 + height * width * 16 / 15, 1e-8) << centre;
  }
}

// A fit that is cut off, under a Gamow peak. The exact value is a fixed rule's, on either side of the kink.
TEST(Relinked, FindsAKinkFarDownATail) {
  static double heat;
  constexpr double kink = 0.7;
  const auto f = [](const double* e) {
    const double x = std::min(*e, 0.7), fit = 1 + x * (-4 + x * (30 + x * (-50 + 30 * x)));
    return fit * std::exp(-std::sqrt(4.7 / *e) - *e / heat) / (1 + std::pow((*e - 0.18) / 0.13, 2));
  };
  for (heat = 0.015; heat < 0.05; heat *= 1.02) {
    double exact = 0;
    for (int i = 0; i < 40; ++i)
      exact += kronrod_pair(
                   61, [&](double e) { return f(&e); }, i * kink / 10, (i + 1) * kink / 10)
                   .value;
    EXPECT_NEAR(cases::quadpack::integrate<1000>(f, 0, INFINITY, 0, 1e-10).value_or_nan() / exact, 1, 1e-10)
        << heat;
  }
}

// The original reports success on these, so the engine must show that they diverge.
TEST(Relinked, RefusesATailThatDivergesAsALogarithm) {
  static double power;
  const auto f = [](const double* x) { return 1 / (*x * std::pow(std::log(*x), power)); };
  cases::quadpack::silence_messages();
  for (const double p : {0.05, 0.1, 0.5, 0.9, 1.0}) {
    power = p;
    EXPECT_EQ(cases::quadpack::integrate<2000>(f, 3, INFINITY, 0, 1e-3).ier, 5) << p;
  }
}

TEST(Relinked, FindsASecondPeakWhereTheFirstHasDied) {
  static double centre;
  const auto f = [](const double* x) {
    return std::exp(-*x) + std::exp(-std::pow(20 * (*x / centre - 1), 2));
  };
  for (centre = 10; centre < 200; centre *= 1.05) {
    const double exact = 1 + std::sqrt(std::numbers::pi) * centre / 20;
    EXPECT_NEAR(cases::quadpack::integrate<200>(f, 0, INFINITY, 0, 1e-10).value_or_nan() / exact, 1, 1e-10)
        << centre;
  }
}

// The first rule sees only the peak's foot, which is far below the tolerance.
TEST(Relinked, BisectsWhereTheOriginalCallsTheFirstRuleUnresolved) {
  constexpr double width = 0.008;
  const auto f = [](const double* x) { return 1 + std::exp(-std::pow((*x - 0.465) / width, 2)); };
  for (const double a : {0.0, 1.0}) {
    const auto r = cases::quadpack::integrate<200>(f, a, 1 - a, 0, 1e-6);
    EXPECT_NEAR(r.value_or_nan(), (1 - 2 * a) * (1 + std::sqrt(std::numbers::pi) * width), 1e-6);
  }
}

TEST(Relinked, ANearMissSucceedsOnlyIfBothMethodsAgree) {
  const auto verdict = [](double our_error, double their_value) {
    Budget budget{1000};
    const Request<double> request{{.abs_tol = 1e-6, .rel_tol = 0}, budget, {}};
    return second_opinion<double>(
        request, {1, our_error, 0, quadrec::Status::round_off}, 1000, false,
        [=](const Request<double>& /*again*/) {
          return quadrec::Result<double>{their_value, 1e-4, 0, quadrec::Status::round_off};
        });
  };
  EXPECT_TRUE(verdict(2e-6, 1 + 1e-7).converged());
  EXPECT_EQ(verdict(2e-6, 1 + 1e-7).error, 2e-6);
  EXPECT_FALSE(verdict(2e-6, 1 + 1e-6).converged());
  EXPECT_FALSE(verdict(1e-5, 1 + 1e-7).converged());
}

// Each thread reads the setting for itself.
void in_a_thread(bool warm, const std::function<void()>& job) {
  static char on[] = "QUADREC_WARM_START=1", off[] = "QUADREC_WARM_START=0";
  putenv(warm ? on : off);
  std::thread(job).join();
  putenv(off);
}

double width_of_peak, place_of_peak;
double lorentzian(const double* x) { return width_of_peak / (*x * *x + width_of_peak * width_of_peak); }
double gamma_density(const double* x) { return std::sqrt(*x) * std::exp(-*x / width_of_peak); }

TEST(RelinkedWarm, SavesCallsOnIntegralsTakenInTurn) {
  constexpr double tolerance = 1e-9;
  for (const int key : {0, 1, 6}) {
    std::array<std::array<double, 2>, 2> calls{};
    for (const bool warm : {false, true}) {
      in_a_thread(warm, [&] {
        for (int i = 0; i < 40; ++i) {
          const double w = width_of_peak = 0.01 + 1e-4 * i;
          const auto peak = cases::quadpack::integrate<200>(lorentzian, -0.4, 1, 0, tolerance, key);
          EXPECT_NEAR(peak.value_or_nan() / (std::atan(1 / w) + std::atan(0.4 / w)), 1, tolerance);
          const auto tail = cases::quadpack::integrate<200>(gamma_density, 0, INFINITY, 0, tolerance);
          EXPECT_NEAR(tail.value_or_nan() / (std::tgamma(1.5) * std::pow(w, 1.5)), 1, tolerance);
          calls[warm ? 1 : 0][0] += peak.calls;
          calls[warm ? 1 : 0][1] += tail.calls;
        }
      });
    }
    EXPECT_LT(calls[1][0], 0.8 * calls[0][0]) << key;
    EXPECT_LT(calls[1][1], 0.8 * calls[0][1]) << key;
  }
}

TEST(RelinkedWarm, IsOffUnlessAskedFor) {
  in_a_thread(false, [] {
    width_of_peak = 0.01;
    const auto first = cases::quadpack::integrate<200>(lorentzian, -0.4, 1, 0, 1e-9);
    const auto second = cases::quadpack::integrate<200>(lorentzian, -0.4, 1, 0, 1e-9);
    EXPECT_EQ(first.value, second.value);
    EXPECT_EQ(first.calls, second.calls);
  });
}

// One integrand serves every level, and there are more levels than meshes.
TEST(RelinkedWarm, NestsToAnyDepth) {
  static int depth;
  static cases::quadpack::Integrand* const f = [](const double* x) {
    constexpr int deepest = 11;
    double inner = 2.0 / 3;
    if (depth < deepest && *x == 0.5) {
      ++depth;
      inner = cases::quadpack::integrate<50>(f, 0, 1, 0, 1e-10).value_or_nan();
    }
    return std::sqrt(*x) * inner * 1.5;
  };
  in_a_thread(true, [] {
    for (int i = 0; i < 3; ++i) {
      depth = 0;
      EXPECT_NEAR(cases::quadpack::integrate<50>(f, 0, 1, 0, 1e-10).value_or_nan(), 2.0 / 3, 1e-9);
      EXPECT_TRUE(i > 0 || depth == 11);
    }
  });
}

// The peak leaves its mesh for a node of the 61-point rule, where the engine's own first rule has none.
TEST(RelinkedWarm, APeakThatHasMovedIsSoughtByTheOriginalsRule) {
  constexpr double width = 0.004;
  const auto f = [](const double* x) {
    return std::pow(std::max(1 - std::pow((*x - place_of_peak) / width, 2), 0.0), 2);
  };
  in_a_thread(true, [&] {
    for (int i = 0; i < 90; ++i) {
      place_of_peak = (i / 3 % 2 == 0 ? 1 : -1) * kronrod_rows(61)[15 + i / 6].node;
      const auto r = cases::quadpack::integrate<200>(f, -1, 1, 0, 1e-6, 6);
      EXPECT_NEAR(r.value_or_nan() / (width * 16 / 15), 1, 1e-6) << i;
    }
  });
}

}  // namespace
}  // namespace relinked_test
