// Seeded families for `integrate_log`, most of them beyond the range of plain `integrate`.
#include <numbers>
#include <quadrec/logarithmic.hpp>

#include "cpp/laws/laws.hpp"

namespace log_families {
namespace {

using cases::inf, std::abs, std::exp, std::log, std::log1p, std::pow, std::sqrt;
using Long = long double;
constexpr Long divergent = std::numeric_limits<Long>::infinity();
constexpr Long pi = std::numbers::pi_v<Long>;

double log_sum(double p, double q) {
  return std::max(p, q) + (std::isinf(p - q) || p == q ? (p == q ? log(2.0) : 0) : log1p(exp(-abs(p - q))));
}

/// The logarithm of I_order(z) exp(-z), by its asymptotic series, for z over 100.
Long log_scaled_bessel(Long order, Long z) {
  Long term = 1, sum = 1;
  for (int k = 1; k < 12; ++k) sum += term *= ((2 * k - 1) * (2 * k - 1) - 4 * order * order) / (8 * k * z);
  return log(sum) - log(2 * pi * z) / 2;
}

class LogFamilies : public testing::Test, protected laws::Random {
 protected:
  /// `f` is log f, and `exact` the logarithm of the integral.
  void expect(const laws::Case& c, std::int64_t most_calls = 5000) {
    const double tolerance = decades(-9, -5);
    const auto result =
        quadrec::integrate_log(c.f, c.a, c.b, {.rel_tol = tolerance, .max_evaluations = most_calls});
    if (std::isinf(c.exact)) return breaches_.expect_honest(c, result, 0);
    breaches_.expect_right(c, result, tolerance + 4e-15L * abs(c.exact));
  }

  /// A sum of `count` densities. `shape` is the logarithm of the standard one.
  laws::Case mixture(const char* name, double (*shape)(double), int count, double spread, double unequal) {
    const double width = decades(-3, 3), centre = sign() * width * decades(-1, 4),
                 shift = uniform(-3000, 3000);
    std::vector<std::array<double, 3>> parts(static_cast<std::size_t>(count));
    Long total = 0;
    for (auto& [mean, scale, weight] : parts) {
      mean = centre + sign() * width * decades(0.5, spread);
      scale = width * pow(unequal, uniform(0, 1));
      total += weight = decades(-3, 0);
    }
    const auto log_f = [=](double x) {
      double sum = -inf;
      for (const auto& [mean, scale, weight] : parts)
        sum = log_sum(sum, shape((x - mean) / scale) + log(weight / scale));
      return sum + shift;
    };
    return {name, "", log_f, -inf, inf, log(total) + shift, {width, centre}};
  }

  void TearDown() override { EXPECT_TRUE(breaches_.verdict()); }

  const int draws_ = 6 * laws::draws();

 private:
  laws::Breaches breaches_;
};

double normal(double t) { return -t * t / 2 - log(2 * std::numbers::pi) / 2; }
double laplace(double t) { return -abs(t) - std::numbers::ln2; }
double cauchy(double t) { return -log1p(t * t) - log(std::numbers::pi); }
double quartic(double t) { return -t * t * t * t - log(2 * std::tgamma(1.25)); }
double student(double t) {
  return -10 * log1p(t * t) + std::lgamma(10) - std::lgamma(9.5) - std::lgamma(0.5);
}

TEST_F(LogFamilies, Mixtures) {
  for (int i = 0; i < draws_; ++i) {
    expect(mixture("far-normals", normal, 2, 6, 1));
    expect(mixture("unequal-normals", normal, 2, 3, 3));
    expect(mixture("many-normals", normal, whole(3, 8), 4, 1), 10'000);
    expect(mixture("laplaces", laplace, whole(2, 4), 4, 1), 10'000);
    expect(mixture("cauchys", cauchy, whole(2, 3), 4, 2), 10'000);
    expect(mixture("quartics", quartic, 2, 4, 1));
    expect(mixture("students", student, 2, 4, 1));
  }
}

TEST_F(LogFamilies, Wells) {
  for (int i = 0; i < draws_; ++i) {
    const double middle = uniform(-50, 50), half = decades(-1.5, 1), depth = decades(3, 7),
                 k = depth / pow(half, 4);
    const auto double_well = [=](double x) { return -k * pow((x - middle - half) * (x - middle + half), 2); };
    expect({"double-well",
            "",
            double_well,
            -inf,
            inf,
            log(pi * half) + log_scaled_bessel(0.25, depth / 2),
            {middle, half}});

    const double height = decades(2.2, 5), phase = i % 2 == 0 ? 0 : uniform(0, 6), periods = whole(1, 70);
    expect({"cosine",
            "",
            [=](double x) { return height * std::cos(x + phase); },
            0,
            2 * std::numbers::pi * periods,
            height + log(2 * pi * periods) + log_scaled_bessel(0, height),
            {height, periods}},
           100'000);
  }
}

TEST_F(LogFamilies, LopsidedModes) {
  for (int i = 0; i < draws_; ++i) {
    const double at = sign() * decades(-1, 3), left = decades(-2, 7), right = decades(-2, 7);
    const auto kinked = [=](double x) { return x < at ? left * (x - at) : right * (at - x); };
    expect({"kink", "", kinked, -inf, inf, log(1 / Long{left} + 1 / Long{right}), {left, right}});
    const auto split = [=](double x) { return -pow((x < at ? left : right) * (x - at), 2); };
    expect({"split-normal",
            "",
            split,
            at - 1e4,
            inf,
            log((1 / Long{left} + 1 / Long{right}) * sqrt(pi) / 2),
            {left, right}});
    const auto gumbel = [=](double x) { return left * (x - at) - exp(left * (x - at)); };
    expect({"gumbel", "", gumbel, -inf, inf, -log(Long{left}), {left, at}});
    const double shape = uniform(0.5, 3), rate = decades(-2, 2);
    const auto beyond = [=](double x) {
      return x > at ? (shape - 1) * log(x - at) - rate * (x - at) - 5000 : -inf;
    };
    expect({"shifted-gamma",
            "",
            beyond,
            -inf,
            inf,
            std::lgamma(Long{shape}) - shape * log(Long{rate}) - 5000,
            {at, shape}});
  }
}

TEST_F(LogFamilies, ModesOnAnyScale) {
  for (int i = 0; i < draws_; ++i) {
    const double mean = uniform(-400, 400), other = uniform(-400, 400), sigma = decades(-2, 1.2);
    const auto log_normal = [sigma](double x, double at) {
      return normal((log(x) - at) / sigma) - log(x) - log(sigma);
    };
    expect({"log-normal", "", [=](double x) { return log_normal(x, mean); }, 0, inf, 0, {mean, sigma}});
    expect({"log-normals",
            "",
            [=](double x) { return log_sum(log_normal(x, mean), log_normal(x, other)); },
            0,
            inf,
            log(2.0L),
            {mean, other}},
           10'000);
    const double scale = decades(-100, 100), shape = decades(-1.3, 5), power = decades(-1, 1.5);
    expect({"gamma",
            "",
            [=](double x) { return (shape - 1) * log(x / scale) - x / scale; },
            0,
            inf,
            std::lgamma(Long{shape}) + log(Long{scale}),
            {scale, shape}});
    expect({"weibull",
            "",
            [=](double x) { return -pow(x / scale, power); },
            0,
            inf,
            std::lgamma(1 + 1 / Long{power}) + log(Long{scale}),
            {scale, power}});
    const double tail = uniform(0.55, 3), width = decades(-30, 30), centre = width * uniform(-1000, 1000);
    expect({"student",
            "",
            [=](double x) { return -tail * log1p(pow((x - centre) / width, 2)); },
            -inf,
            inf,
            log(width * sqrt(pi)) + std::lgamma(tail - 0.5L) - std::lgamma(Long{tail}),
            {tail, width}});
    const double fast = decades(3, 40);
    expect({"two-rates",
            "",
            [=](double x) { return log_sum(-x, log(fast) - fast * x); },
            0,
            inf,
            log(2.0L),
            {fast}});
  }
}

TEST_F(LogFamilies, TermsThatCancelFarOut) {
  for (int i = 0; i < draws_; ++i) {
    // The ratio of the gamma functions is x (x + 1) (x + 2), and mere rounding beyond 1e15.
    const double tail = uniform(7, 9), shift = uniform(-3000, 3000);
    const auto log_f = [=](double x) {
      return std::lgamma(x + 3) - std::lgamma(x) - tail * log1p(x) + shift;
    };
    expect({"lgamma-ratio", "", log_f, 0, inf, log(1 / (tail - 4.0L) - 1 / (tail - 2.0L)) + shift, {tail}});
  }
}

// Between two neighbouring numbers lies a share of the mass that may be above the tolerance.
TEST(LogJumps, CountTheSpacingOfTheNumbers) {
  laws::Breaches breaches;
  laws::Random random;
  for (int i = 0; i < 12 * laws::draws(); ++i) {
    const double start = random.uniform(1, 9), rate = random.decades(2, 7);
    const laws::Function log_f = [=](double x) { return x < start ? -inf : rate * (start - x); };
    breaches.expect_honest({"cut-off", "", log_f, -inf, inf, -log(Long{rate}), {start, rate}},
                           quadrec::integrate_log(log_f, -inf, inf, {.rel_tol = 1e-11}), 1e-11);
  }
  EXPECT_TRUE(breaches.verdict());
}

TEST_F(LogFamilies, Divergences) {
  for (int i = 0; i < draws_; ++i) {
    const double power = i % 2 == 0 ? 0.5 : uniform(0.001, 0.5), width = decades(-6, 6),
                 shift = uniform(-3000, 3000);
    expect({"heavy-tail",
            "",
            [=](double x) { return shift - power * log1p(pow(x / width, 2)); },
            -inf,
            inf,
            divergent,
            {power, width}});
    expect({"heavy-quartic",
            "",
            [=](double x) { return shift - power / 2 * log1p(pow(x / width, 4)); },
            0,
            inf,
            divergent,
            {power, width}});
    expect({"pole",
            "",
            [=](double x) { return shift - (1 - power) * log(x * x) - x / width; },
            0,
            inf,
            divergent,
            {power, width}});
    expect({"inner-pole",
            "",
            [=](double x) { return shift - 2 * (1 - power) * log(abs(x - width)) - x / width; },
            0,
            inf,
            divergent,
            {power, width}});
    expect({"behind-a-mode",
            "",
            [=](double x) { return log_sum(normal(x / width), -5 - 2 * power * log(1 + x)); },
            0,
            inf,
            divergent,
            {power, width}});
  }
}

}  // namespace
}  // namespace log_families
