// Seeded families with known primitives, for `cumulative` and `antiderivative`.
#include <complex>
#include <numbers>
#include <quadrec/antiderivative.hpp>

#include "cpp/laws/laws.hpp"

namespace table_families {
namespace {

using cases::inf, std::exp, std::pow, std::sin;
using Long = long double;
constexpr Long long_inf = std::numeric_limits<Long>::infinity();
constexpr Long root_pi = 1 / std::numbers::inv_sqrtpi_v<Long>;

struct Known {
  const char* family;
  laws::Function f;
  std::function<Long(Long)> primitive;  ///< zero at a
  double a, b;
  std::array<double, 3> parameters;

  [[nodiscard]] laws::Case up_to(double x) const { return {family, "", f, a, x, primitive(x), parameters}; }
  [[nodiscard]] Known mirrored() const {
    return {
        family,    [f = f](double x) { return -f(-x); }, [p = primitive](Long x) { return p(-x); }, -a, -b,
        parameters};
  }
};

class TableFamilies : public testing::Test, protected laws::Random {
 protected:
  void expect_cumulative(Known known, std::vector<double> limits, double tolerance) {
    if (sign() < 0) {
      known = known.mirrored();
      for (double& x : limits) x = -x;
    }
    const auto all = quadrec::cumulative(known.f, known.a, limits, {.rel_tol = tolerance});
    for (std::size_t i = 0; i < limits.size(); ++i) {
      const laws::Case c = known.up_to(limits[i]);
      breaches_.expect_right(c, all[i], tolerance * std::abs(c.exact), "cumulative");
    }
  }

  /// The integral of |f| is at most `l1_norm`.
  void expect_antiderivative(const Known& known, const std::vector<double>& places, double tolerance,
                             Long l1_norm) {
    const auto big_f = quadrec::antiderivative(known.f, known.a, known.b, {.rel_tol = tolerance});
    laws::Result result = big_f.result();
    breaches_.expect_right(known.up_to(known.b), result, tolerance * l1_norm, "antiderivative");
    for (const double x : places) {
      result.value = big_f(x);
      if (result.converged())
        breaches_.expect_right(known.up_to(x), result, tolerance * l1_norm, "antiderivative");
    }
  }

  std::vector<double> spaced(int count, const std::function<double(double)>& at_share) {
    std::vector<double> all(static_cast<std::size_t>(count));
    for (double& x : all) x = at_share(uniform(0, 1));
    return all;
  }

  void TearDown() override { EXPECT_TRUE(breaches_.verdict()); }

  const int draws_ = 4 * laws::draws();

 private:
  laws::Breaches breaches_;
};

TEST_F(TableFamilies, FarTails) {
  for (int i = 0; i < draws_; ++i) {
    const double centre = uniform(-10, 10), width = decades(-1, 1), reach = uniform(5, 25),
                 tolerance = decades(-11, -4);
    const auto limits = spaced(whole(2, 30), [=](double s) { return centre + width * (2 - reach * s); });
    const Known bell{"bell",
                     [=](double x) { return exp(-pow((x - centre) / width, 2)); },
                     [=](Long x) { return width * root_pi / 2 * std::erfc((centre - x) / width); },
                     -inf,
                     inf,
                     {centre, width}};
    expect_cumulative(bell, limits, tolerance);
    const Known gumbel{"gumbel",
                       [=](double x) { return exp(-(x - centre) / width - exp(-(x - centre) / width)); },
                       [=](Long x) { return width * exp(-exp(-(x - centre) / width)); },
                       centre - 7 * width,
                       inf,
                       {centre, width}};
    expect_cumulative(gumbel, spaced(12, [=](double s) { return centre + width * (3 - 8 * s); }), tolerance);
    const Known essential{"essential",
                          [=](double x) { return exp(-width / x) / (x * x); },
                          [=](Long x) { return exp(-width / x) / width; },
                          0,
                          inf,
                          {width}};
    expect_cumulative(essential, spaced(12, [=](double s) { return width * pow(10, 2 - 4.5 * s); }),
                      tolerance);
  }
}

TEST_F(TableFamilies, ABumpThatOnlyTheNearerLimitsWouldSee) {
  for (int i = 0; i < draws_; ++i) {
    const double near = decades(-3, 3), centre = near * uniform(0.2, 0.8), width = near * uniform(0.03, 0.06),
                 far = near * decades(1, 6);
    const double ground = i % 2 == 0 ? 1 : decades(-12, 0);
    const Known known{"bump",
                      [=](double x) { return 1 + ground * exp(-pow((x - centre) / width, 2)); },
                      [=](Long x) {
                        return x + ground * width * root_pi / 2 *
                                       (std::erf((x - centre) / width) + std::erf(Long{centre} / width));
                      },
                      0,
                      far,
                      {centre, width}};
    expect_cumulative(known, {near, far, far / 3}, decades(-11, -7));
  }
}

TEST_F(TableFamilies, DampedWaves) {
  for (int i = 0; i < draws_; ++i) {
    const double rate = decades(-1, 0.5), omega = rate * decades(0.5, 2), lift = i % 2,
                 tolerance = decades(-10, -4);
    const auto f = [=](double x) { return exp(-rate * x) * (lift - std::cos(omega * x)); };
    const auto primitive = [=](Long x) {
      const std::complex<Long> z(-rate, omega);
      const std::complex<Long> wave = std::isinf(x) ? 0 : exp(z * x);
      return -lift * std::expm1(-rate * x) / rate - ((wave - 1.0L) / z).real();
    };
    const auto places = spaced(20, [=](double s) { return 30 * s / rate; });
    const Known known{"damped", f, primitive, 0, inf, {rate, omega}};
    expect_antiderivative(known, places, tolerance, 1 / rate);
    const Known from_afar{
        "damped-from-afar", f, [=](Long x) { return primitive(x) - primitive(long_inf); }, inf, 0,
        {rate, omega}};
    expect_antiderivative(from_afar, places, tolerance, 1 / rate);
  }
}

TEST_F(TableFamilies, EndlessWavesFromAfar) {
  for (int i = 0; i < draws_; ++i) {
    const double omega = decades(-0.5, 0.7), power = uniform(0.5, 3);
    const Known known{"endless",
                      [=](double x) {
                        return pow(x, -power) *
                               (omega * std::cos(omega * x) - power * (2 + sin(omega * x)) / x);
                      },
                      [=](Long x) { return pow(x, -power) * (2 + sin(omega * x)); },
                      inf,
                      1,
                      {omega, power}};
    if (power > 2) expect_cumulative(known, spaced(20, [](double s) { return 1 + 30 * s; }), 1e-6);
    const Known zero_mean{
        "sine",
        [=](double x) { return pow(x, -power) * (omega * std::cos(omega * x) - power * sin(omega * x) / x); },
        [=](Long x) { return pow(x, -power) * sin(omega * x); },
        inf,
        1,
        {omega, power}};
    const auto on_a_crest = [omega](double s) {
      return (std::floor(1 + 20 * s) + 0.4) * std::numbers::pi / omega;
    };
    expect_cumulative(zero_mean, spaced(20, on_a_crest), 1e-6);
  }
}

TEST_F(TableFamilies, MixturesOfPowers) {
  for (int i = 0; i < draws_; ++i) {
    const double at = uniform(1, 3), power = uniform(-0.7, -0.2), slope = uniform(0.1, 5),
                 tolerance = decades(-9, -5);
    const auto f = [=](double x) { return slope + pow(std::abs(x - at), power); };
    const auto primitive = [=](Long x) {
      return slope * x +
             (pow(Long{at}, power + 1.0L) + std::copysign(pow(std::abs(x - at), power + 1.0L), x - at)) /
                 (power + 1.0L);
    };
    for (const double b : {at, 4.0}) {
      const Known known{"mixture", f, primitive, 0, b, {at, power}};
      auto places = spaced(16, [=](double s) { return at - pow(10, -14 * s); });
      expect_antiderivative(known, places, tolerance, primitive(b));
      places = spaced(16, [=](double s) { return at - pow(10, -5 * s); });
      places.push_back(b);
      expect_cumulative(known, places, tolerance);
    }
  }
}

TEST(TableLimits, TooNearToASingularStartSpoilNoOthers) {
  laws::Random random;
  for (int i = 0; i < 4 * laws::draws(); ++i) {
    const double power = random.uniform(-0.5, -0.1), near = 2 - random.decades(-8, -6);
    const laws::Function f = [=](double x) { return x - 1 + pow(2 - x, power); };
    const auto all =
        quadrec::cumulative(f, 2, {2 - 1e-15, 2 - 2e-15, 2 - 4e-15, near, 1.0}, {.rel_tol = 1e-6});
    const Long gap = 2 - near, exact = -gap * (1 - gap / 2) - pow(gap, power + 1.0L) / (power + 1.0L);
    EXPECT_TRUE(all[3].converged()) << power << ' ' << gap;
    EXPECT_LE(std::abs(all[3].value / exact - 1), 1e-6);
  }
}

TEST_F(TableFamilies, KinksAndJumpsOnAHalfLine) {
  for (int i = 0; i < draws_; ++i) {
    const double at = uniform(0.1, 6), slope = decades(-6, 1), jump = i % 2 == 0 ? 0 : decades(-6, 1),
                 tolerance = decades(-11, -4);
    const auto f = [=](double x) { return exp(-x) * (x > at ? 1 + jump + slope * (x - at) : 1); };
    const auto primitive = [=](Long x) {
      const Long t = std::clamp<Long>(x - at, 0, 1000);
      return -std::expm1(-x) - exp(-Long{at}) * ((jump + Long{slope}) * std::expm1(-t) + slope * t * exp(-t));
    };
    const auto places = spaced(20, [&](double s) { return at + (s < 0.5 ? -0.1 : 3) * decades(-12, 0); });
    expect_antiderivative({"kink", f, primitive, 0, inf, {at, slope}}, places, tolerance,
                          primitive(long_inf));
  }
}

TEST_F(TableFamilies, PowersOfALogarithm) {
  for (int i = 0; i < draws_; ++i) {
    const double power = uniform(1.5, 4), tolerance = decades(-10, -5);
    const auto f = [=](double x) { return 1 / (x * pow(std::abs(std::log(x)), power)); };
    const auto primitive = [=](Long x) { return pow(-std::log(x), 1.0L - power) / (power - 1); };
    const auto places = spaced(30, [](double s) { return pow(10, -1 - 320 * std::sqrt(s)); });
    expect_antiderivative({"log-end", f, primitive, 0, 0.25, {power}}, places, tolerance, primitive(0.25));
  }
}

}  // namespace
}  // namespace table_families
