// A program written for GSL, with GSL's own headers, allocators and error handling.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <csetjmp>
#include <cstdlib>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace {

using std::numbers::pi;
constexpr std::size_t room = 200;
constexpr double tolerance = 1e-9;

struct Function : gsl_function {
  template <class F>
  explicit Function(F& f)
      : gsl_function{[](double x, void* g) { return static_cast<double>((*static_cast<F*>(g))(x)); }, &f} {}
};

struct Workspace {
  gsl_integration_workspace* pointer = gsl_integration_workspace_alloc(room);
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() { gsl_integration_workspace_free(pointer); }
};

template <class F>
double qags(F f, double a, double b) {
  const Function function(f);
  const Workspace work;
  double value = 0, error = 0;
  EXPECT_EQ(gsl_integration_qags(&function, a, b, 0, tolerance, room, work.pointer, &value, &error), 0);
  return value;
}

class Gsl : public testing::Test {
 protected:
  void SetUp() override {
    reported.clear();
    gsl_set_error_handler([](const char* /*reason*/, const char* file, int /*line*/, int code) {
      reported.push_back(code);
      reporter = file;
    });
  }

  template <class F>
  gsl_function* of(F /*captures_nothing*/) {
    function = {[](double x, void* /*parameters*/) -> double { return F{}(x); }, nullptr};
    return &function;
  }

  void expect_right(int code, double exact) const {
    EXPECT_EQ(code, GSL_SUCCESS);
    EXPECT_TRUE(reported.empty());
    EXPECT_NEAR(value, exact, error + 1e-15 * std::abs(exact));
    EXPECT_LE(error, tolerance * std::max(1.0, std::abs(exact)));
  }

  static void expect_reported(int code, int expected) {
    EXPECT_EQ(code, expected);
    EXPECT_EQ(reported, std::vector{expected});
    EXPECT_EQ(reporter, "quadrec");
    reported.clear();
  }

  static inline std::vector<int> reported;
  static inline std::string reporter;
  gsl_function function{};
  Workspace work;
  gsl_integration_workspace* w = work.pointer;
  double value = 0, error = 0;
};

constexpr auto bell = [](double x) { return std::exp(-x * x); };
constexpr auto decay = [](double x) { return std::exp(-x); };
constexpr auto one = [](double /*x*/) { return 1.0; };
constexpr auto reciprocal = [](double x) { return 1 / x; };
constexpr auto wavy = [](double x) { return 2 / (2 + std::sin(10 * pi * x)); };

TEST_F(Gsl, PlainRoutines) {
  for (int key = 0; key <= 7; ++key)
    expect_right(gsl_integration_qag(of(wavy), 0, 1, 0, tolerance, room, key, w, &value, &error),
                 2 / std::numbers::sqrt3);
  const auto singular = [](double x) { return std::log(x) / std::sqrt(x); };
  expect_right(gsl_integration_qags(of(singular), 0, 1, 0, tolerance, room, w, &value, &error), -4);
  expect_right(gsl_integration_qags(of(decay), 1, 0, 0, tolerance, room, w, &value, &error), std::expm1(-1));
  std::array points{0.0, 1.0, 5.0};
  const auto cusp = [](double x) { return 1 / std::sqrt(std::abs(x - 1)); };
  expect_right(gsl_integration_qagp(of(cusp), points.data(), 3, 0, tolerance, room, w, &value, &error), 6);
  const double half = std::sqrt(pi) / 2;
  expect_right(gsl_integration_qagi(of(bell), 0, tolerance, room, w, &value, &error), 2 * half);
  expect_right(gsl_integration_qagiu(of(bell), 1, 0, tolerance, room, w, &value, &error),
               half * std::erfc(1));
  expect_right(gsl_integration_qagil(of(bell), 1, 0, tolerance, room, w, &value, &error),
               half * std::erfc(-1));
}

TEST_F(Gsl, WeightedRoutines) {
  expect_right(gsl_integration_qawc(of(one), 0, 3, 1, 0, tolerance, room, w, &value, &error),
               std::numbers::ln2);
  auto* powers = gsl_integration_qaws_table_alloc(-0.5, 0, 1, 0);
  expect_right(gsl_integration_qaws(of(one), 0, 1, powers, 0, tolerance, room, w, &value, &error), -4);
  gsl_integration_qaws_table_set(powers, 0, -0.75, 0, 1);
  expect_right(gsl_integration_qaws(of(one), 0, 1, powers, 0, tolerance, room, w, &value, &error), -16);
  gsl_integration_qaws_table_free(powers);

  auto* wave = gsl_integration_qawo_table_alloc(50, 2, GSL_INTEG_SINE, 20);
  expect_right(gsl_integration_qawo(of(one), 1, 0, tolerance, room, w, wave, &value, &error),
               (std::cos(50) - std::cos(150)) / 50);
  gsl_integration_qawo_table_set(wave, 3, 1, GSL_INTEG_COSINE);
  const Workspace cycles;
  expect_right(gsl_integration_qawf(of(decay), 0, tolerance, room, w, cycles.pointer, wave, &value, &error),
               0.1);
  gsl_integration_qawo_table_free(wave);
}

TEST_F(Gsl, TheWorkspaceHoldsTheSubintervals) {
  ASSERT_EQ(gsl_integration_qags(of(wavy), 0, 1, 0, tolerance, room, w, &value, &error), GSL_SUCCESS);
  ASSERT_GT(w->size, 1U);
  EXPECT_EQ(w->limit, room);
  double width = 0, sum = 0;
  for (std::size_t i = 0; i < w->size; ++i) {
    width += w->blist[i] - w->alist[i];
    sum += w->rlist[i];
    EXPECT_LE(w->elist[i], w->elist[w->i]);
    EXPECT_LE(w->level[i], w->maximum_level);
    EXPECT_LE(w->elist[w->order[i]], w->elist[w->order[i == 0 ? 0 : i - 1]]);
  }
  EXPECT_NEAR(width, 1, 1e-14);
  EXPECT_NEAR(sum, value, 1e-14);
}

TEST_F(Gsl, FailuresReachTheHandlerOnce) {
  const auto call = [&](const gsl_function* f, double epsrel, std::size_t limit) {
    return gsl_integration_qags(f, 0, 1, 0, epsrel, limit, w, &value, &error);
  };
  expect_reported(call(of(one), tolerance, room + 1), GSL_EINVAL);
  expect_reported(call(of(one), 1e-20, room), GSL_EBADTOL);
  expect_reported(call(of(wavy), tolerance, 1), GSL_EMAXITER);
  expect_reported(call(of([](double x) { return 1 / (x * x); }), tolerance, room), GSL_EDIVERGE);
  expect_reported(call(of([](double x) { return std::sin(2 * pi * x); }), tolerance, room), GSL_EROUND);
  expect_reported(gsl_integration_qag(of(reciprocal), 0, 1, 0, tolerance, room, 2, w, &value, &error),
                  GSL_ESING);
  expect_reported(gsl_integration_qawc(of(one), 0, 1, 1, 0, tolerance, room, w, &value, &error), GSL_EINVAL);
  std::array points{0.0, 2.0, 1.0};
  expect_reported(gsl_integration_qagp(of(one), points.data(), 3, 0, tolerance, room, w, &value, &error),
                  GSL_EINVAL);
}

TEST_F(Gsl, TheDefaultHandlerAborts) {
  gsl_set_error_handler(nullptr);
  EXPECT_DEATH(gsl_integration_qags(of(one), 0, 1, 0, 0, room, w, &value, &error), "gsl: quadrec");
}

TEST_F(Gsl, CquadSpendsLittleOnMereNoise) {
  auto* own = gsl_integration_cquad_workspace_alloc(100);
  const auto cancels = [](double x) {
    const double t = 1e-4 / x;
    return (std::log((1 + t) / (1 - t)) / 2 - t - t * t * t / 3) / std::pow(t, 5);
  };
  std::size_t calls = 0;
  EXPECT_EQ(gsl_integration_cquad(of(cancels), 0.5, 1, 0, 1e-6, own, &value, &error, &calls), GSL_SUCCESS);
  EXPECT_NEAR(value, 0.1, error);  // f is 1 / 5 + t^2 / 7 + ...
  EXPECT_LE(calls, 40'000);
  gsl_integration_cquad_workspace_free(own);
}

TEST_F(Gsl, CquadStepsOverAStretchWithoutValues) {
  auto* own = gsl_integration_cquad_workspace_alloc(100);
  const auto holed = [](double x) { return x > 0.4 && x < 0.6 ? -HUGE_VAL : 2 * x; };
  EXPECT_EQ(gsl_integration_cquad(of(holed), 0, 1, 0, 1e-8, own, &value, &error, nullptr), GSL_SUCCESS);
  EXPECT_NEAR(value, 0.8, 1e-8);
  EXPECT_EQ(error, std::numeric_limits<double>::max());
  gsl_integration_cquad_workspace_free(own);
}

TEST_F(Gsl, CquadIntegratesTheFinitePart) {
  auto* own = gsl_integration_cquad_workspace_alloc(100);
  const auto circle = [](double x) { return std::sqrt(1 - x * x); };
  const auto steep = [](double x) { return 1 / std::sqrt(1 - x * x); };
  for (const double b : {1.01, 1.1, 1.7, 3.0}) {
    EXPECT_EQ(gsl_integration_cquad(of(circle), -b, b, 0, 1e-8, own, &value, &error, nullptr), GSL_SUCCESS);
    EXPECT_NEAR(value, pi / 2, 1e-7) << b;
    EXPECT_EQ(gsl_integration_cquad(of(steep), -b, b, 0, 1e-8, own, &value, &error, nullptr), GSL_SUCCESS);
    EXPECT_NEAR(value, pi, 1e-6) << b;
  }
  gsl_integration_cquad_workspace_free(own);
}

TEST_F(Gsl, CquadGivesAnInfinityForDivergence) {
  auto* own = gsl_integration_cquad_workspace_alloc(100);
  const auto up = [](double x) { return 1 / (x * x); };
  const auto down = [](double x) { return 1000 - 1 / x; };
  const auto expect = [&](const gsl_function* f, double a, double b, double infinity) {
    EXPECT_EQ(gsl_integration_cquad(f, a, b, 0, 1e-8, own, &value, &error, nullptr), GSL_EDIVERGE);
    EXPECT_EQ(value, infinity) << a << ' ' << b;
  };
  expect(of(up), 0, 1, HUGE_VAL);
  expect(of(up), 1, 0, -HUGE_VAL);
  expect(of(up), -1, 2, HUGE_VAL);
  expect(of(down), 0, 1, -HUGE_VAL);
  EXPECT_TRUE(reported.empty());
  gsl_integration_cquad_workspace_free(own);
}

// The textbook formula for the spherical Bessel function j3 cancels, so f is noise that grows like a pole.
TEST_F(Gsl, CquadDoesNotTakeNoiseForDivergence) {
  auto* own = gsl_integration_cquad_workspace_alloc(100);
  for (int i = 8; i < 16; ++i) {
    auto f = [q = 1e-3 * std::pow(1.1, i)](double k) {
      const double x = k * q;
      return ((15 / (x * x * x) - 6 / x) * std::sin(x) / x - (15 / (x * x) - 1) * std::cos(x) / x) *
             (k / (1 + k * k));
    };
    const Function noisy(f);
    EXPECT_EQ(gsl_integration_cquad(&noisy, 1e-4, 100, 0, tolerance, own, &value, &error, nullptr),
              GSL_SUCCESS)
        << i;
    EXPECT_TRUE(std::isfinite(value)) << i;
  }
  gsl_integration_cquad_workspace_free(own);
}

TEST_F(Gsl, CquadSeesWhatItsOwnFirstNodesSee) {
  auto* own = gsl_integration_cquad_workspace_alloc(100);
  const auto box = [](double x) { return x > 0.51 && x < 0.56 ? 1.0 : 0.0; };
  expect_right(gsl_integration_cquad(of(box), 0, 1, 0, tolerance, own, &value, &error, nullptr), 0.05);
  const double next = std::nextafter(3.0, 4);
  expect_right(gsl_integration_cquad(of(one), 3, next, 0, tolerance, own, &value, &error, nullptr), next - 3);
  gsl_integration_cquad_workspace_free(own);
}

TEST_F(Gsl, QagpCountsBothSidesOfALayerAtABreakPoint) {
  std::array points{0.0, 0.3, 1.0};
  const auto fermi = [](double x) { return 1 / (1 + std::exp((x - 0.3) / 1e-5)); };
  expect_right(gsl_integration_qagp(of(fermi), points.data(), 3, 0, tolerance, room, w, &value, &error), 0.3);
}

TEST_F(Gsl, WeightedRoutinesSeeALayerAtALimit) {
  const auto layer = [](double x) { return 1 + std::exp(-3e4 * x); };
  auto* powers = gsl_integration_qaws_table_alloc(-0.5, 0, 0, 0);
  expect_right(gsl_integration_qaws(of(layer), 0, 1, powers, 0, tolerance, room, w, &value, &error),
               2 + std::sqrt(pi / 3e4));
  gsl_integration_qaws_table_free(powers);
  auto* wave = gsl_integration_qawo_table_alloc(100, 1, GSL_INTEG_COSINE, 20);
  expect_right(gsl_integration_qawo(of(layer), 0, 0, tolerance, room, w, wave, &value, &error),
               std::sin(100) / 100 + 3e4 / (9e8 + 1e4));
  gsl_integration_qawo_table_free(wave);
}

TEST_F(Gsl, QawfTakesALateStartAndSinglePrecision) {
  const Workspace cycles;
  auto* wave = gsl_integration_qawo_table_alloc(1e-3, 1, GSL_INTEG_COSINE, 30);
  const auto late = [](double x) { return x > 1000 ? std::exp(1 - x / 1000) : 0; };
  EXPECT_EQ(gsl_integration_qawf(of(late), 0, 1e-6, room, w, cycles.pointer, wave, &value, &error),
            GSL_SUCCESS);
  EXPECT_NEAR(value, 500 * (std::cos(1) - std::sin(1)), 1e-6);
  gsl_integration_qawo_table_set(wave, 0.02, 1, GSL_INTEG_COSINE);
  const auto rounded = [](double x) { return x > 0 ? static_cast<float>(1 / std::sqrt(x)) : 0; };
  EXPECT_EQ(gsl_integration_qawf(of(rounded), 0, 1e-8, room, w, cycles.pointer, wave, &value, &error),
            GSL_SUCCESS);
  EXPECT_NEAR(value, std::sqrt(pi / 0.04), error);
  EXPECT_LT(error, 1e-4);
  gsl_integration_qawo_table_free(wave);
}

// Rounding x makes stairs, but they are far below the tolerance.
TEST_F(Gsl, KinksOnFineStairsGetTheWholeSecondOpinion) {
  auto* large = gsl_integration_workspace_alloc(1000);
  for (int arches = 15; arches < 30; ++arches) {
    auto f = [=](double x) {
      return static_cast<float>(std::abs(std::sin(arches * pi * static_cast<float>(x))));
    };
    const Function rounded(f);
    EXPECT_EQ(gsl_integration_qag(&rounded, 0, 1, 0, 1e-6, 1000, 2, large, &value, &error), GSL_SUCCESS)
        << arches;
    EXPECT_NEAR(value, 2 / pi, 2e-6) << arches;
  }
  gsl_integration_workspace_free(large);
}

TEST_F(Gsl, QagpTakesOnePointOrAsManyAsItsLimit) {
  std::array<double, 100> points;
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = static_cast<double>(i) / 10;
  expect_right(gsl_integration_qagp(of(decay), points.data(), 100, 0, tolerance, 99, w, &value, &error),
               -std::expm1(-9.9));
  EXPECT_LE(w->size, 99U);
  expect_right(gsl_integration_qagp(of(decay), points.data(), 1, 0, tolerance, room, w, &value, &error), 0);
  expect_reported(gsl_integration_qagp(of(decay), points.data(), 0, 0, tolerance, room, w, &value, &error),
                  GSL_EINVAL);
}

TEST_F(Gsl, AFourierCoefficientMayVanish) {
  const auto square = [](double x) { return x * x; };
  const auto odd = [](double x) { return x / (2 + x * x); };
  for (const double n : {0.3, 1.0, 2.0, 7.0, 40.0}) {
    auto* wave = gsl_integration_qawo_table_alloc(n, 2 * pi, GSL_INTEG_SINE, 20);
    expect_right(gsl_integration_qawo(of(square), -pi, 0, tolerance, room, w, wave, &value, &error), 0);
    gsl_integration_qawo_table_set(wave, n, 2 * pi, GSL_INTEG_COSINE);
    expect_right(gsl_integration_qawo(of(odd), -pi, 0, tolerance, room, w, wave, &value, &error), 0);
    gsl_integration_qawo_table_free(wave);
  }
}

// GSL 2.7's qag passes this with 14 subintervals. There is no count of calls to keep, so no more room is
// needed.
TEST_F(Gsl, TheOriginalsOwnLimitIsEnough) {
  expect_right(gsl_integration_qag(of(wavy), 0, 1, 0, tolerance, 14, 2, w, &value, &error),
               2 / std::numbers::sqrt3);
}

TEST_F(Gsl, ANaNReachesTheResult) {
  const auto half_real = [](double x) { return std::sqrt(x - 0.5); };
  expect_reported(gsl_integration_qags(of(half_real), 0, 1, 0, tolerance, room, w, &value, &error),
                  GSL_EFAILED);
  EXPECT_TRUE(std::isnan(value));
  expect_reported(gsl_integration_qagiu(of(decay), NAN, 0, tolerance, room, w, &value, &error), GSL_EFAILED);
  EXPECT_TRUE(std::isnan(value));
}

// The address sanitizer finds the leak, if the subintervals are still held when the handler leaves.
TEST_F(Gsl, TheHandlerMayLeaveByLongjmp) {
  static std::jmp_buf back;
  gsl_set_error_handler([](const char* /*reason*/, const char* /*file*/, int /*line*/, int code) {
    reported.push_back(code);
    std::longjmp(back, 1);  // NOLINT(cert-err52-cpp)
  });
  const auto endless = [](double x) { return std::sin(1e5 * x * x); };
  if (setjmp(back) == 0)  // NOLINT(cert-err52-cpp)
    gsl_integration_qags(of(endless), 0, 1, 0, tolerance, room, w, &value, &error);
  EXPECT_EQ(reported, std::vector<int>{GSL_EMAXITER});
  EXPECT_GT(w->size, 32U);  // so many were on the heap
}

TEST_F(Gsl, CquadIsQuietOnAMissedTolerance) {
  auto* own = gsl_integration_cquad_workspace_alloc(100);
  std::size_t calls = 0;
  const auto root = [](double x) { return 1 / std::sqrt(x); };
  expect_right(gsl_integration_cquad(of(root), 0, 1, 0, tolerance, own, &value, &error, &calls), 2);
  EXPECT_GT(calls, 0U);
  const auto cancels = [](double x) { return std::sin(2 * pi * x); };
  EXPECT_EQ(gsl_integration_cquad(of(cancels), 0, 1, 0, 1e-14, own, &value, nullptr, nullptr), GSL_SUCCESS);
  EXPECT_NEAR(value, 0, 1e-15);
  EXPECT_TRUE(reported.empty());
  expect_reported(gsl_integration_cquad(of(one), 0, 1, -1, 0, own, &value, nullptr, nullptr), GSL_EBADTOL);
  gsl_integration_cquad_workspace_free(own);
}

TEST_F(Gsl, NestsAndRunsFromThreads) {
  std::array<double, 4> values{};
  std::vector<std::thread> threads;
  threads.reserve(values.size());
  for (double& slot : values)
    threads.emplace_back([&slot] {
      slot = qags([](double x) { return qags([](double y) { return 1 / std::sqrt(y); }, 0, x); }, 0, 1);
    });
  for (auto& thread : threads) thread.join();
  for (const double found : values) EXPECT_NEAR(found, 4.0 / 3, 1e-8);
}

TEST_F(Gsl, AWarmStartSavesCallsAtEachLevel) {
  std::array<double, 2> calls{};
  for (const bool warm : {true, false}) {
    setenv("QUADREC_WARM_START", warm ? "1" : "0", 1);
    std::thread([&] {
      for (int i = 0; i < 5; ++i) {
        const double gap = 0.01 + 1e-4 * i;
        const auto peak = [gap](double x) { return gap / (x * x + gap * gap); };
        const auto outer = [&](double x) {
          return peak(x) * qags([&](double y) { return ++calls[warm ? 1 : 0], peak(y); }, -0.4, 1);
        };
        const double side = std::atan(1 / gap) + std::atan(0.4 / gap);
        EXPECT_NEAR(qags(outer, -0.4, 1) / (side * side), 1, 2 * tolerance);
      }
    }).join();
  }
  EXPECT_LT(calls[1], 0.8 * calls[0]);
}

TEST_F(Gsl, ExceptionsPassThrough) {
  int calls = 0;
  const auto throwing = [&](double x) { return ++calls < 100 ? wavy(x) : throw std::runtime_error("stop"); };
  EXPECT_THROW(qags(throwing, 0, 1), std::runtime_error);
  EXPECT_NEAR(qags(wavy, 0, 1), 2 / std::numbers::sqrt3, 1e-9);
}

}  // namespace
