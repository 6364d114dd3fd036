// Seeded families of vectors whose components live in different places.
#include <numbers>
#include <quadrec/vector.hpp>

#include "cpp/laws/laws.hpp"

namespace vector_families {
namespace {

using cases::inf, laws::Case, quadrec::Norm;
constexpr double root_pi = 1 / std::numbers::inv_sqrtpi;

class VectorFamilies : public testing::Test, protected laws::Random {
 protected:
  /// The members share the first one's limits.
  void expect(const std::vector<Case>& members, std::int64_t most_calls = 30'000) {
    const auto fill = [&members](double x, std::span<double> y) {
      for (std::size_t k = 0; k < y.size(); ++k) y[k] = members[k].f(x);
    };
    long double length = 0;
    for (const Case& c : members) length = std::hypot(length, c.exact);
    for (const Norm norm : {Norm::euclidean, Norm::each}) {
      const double tolerance = decades(-10, -4);
      const auto r =
          quadrec::integrate_vector(fill, members.size(), members[0].a, members[0].b,
                                    {.rel_tol = tolerance, .max_evaluations = most_calls, .norm = norm});
      for (std::size_t k = 0; k < members.size(); ++k)
        breaches_.expect_right(members[k], {r.value[k], r.errors[k], r.evaluations, r.status},
                               tolerance * (norm == Norm::each ? std::abs(members[k].exact) : length),
                               (norm == Norm::each ? "each of " : "among ") + std::to_string(members.size()));
    }
  }

  static Case bell(double centre, double width, double a, double b, double height = 1) {
    const auto f = [=](double x) { return height * std::exp(-std::pow((x - centre) / width, 2)); };
    const double mass =
        (std::erf((b - centre) / width) + std::erf((centre - a) / width)) * width * root_pi / 2;
    return {"bell", "", f, a, b, height * mass, {centre, width}};
  }

  void TearDown() override { EXPECT_TRUE(breaches_.verdict()); }

  const int draws_ = 4 * laws::draws();

 private:
  laws::Breaches breaches_;
};

TEST_F(VectorFamilies, ScatteredBells) {
  for (int i = 0; i < draws_; ++i) {
    const double width = decades(-1, 0.3), reach = i % 2 == 0 ? inf : decades(2.1, 3);
    std::vector<Case> members(static_cast<std::size_t>(decades(0.4, 1.5)));
    for (Case& c : members)
      c = bell(uniform(-100, 100), width * uniform(1, 2), -reach, reach, decades(-2, 0));
    expect(members);
  }
}

TEST_F(VectorFamilies, BoxesBesideASmoothComponent) {
  for (int i = 0; i < draws_; ++i) {
    std::vector<Case> members{{"decay", "", [](double x) { return std::exp(-x); }, 0, 1, -std::expm1(-1.0L)},
                              {"zero", "", [](double) { return 0.0; }, 0, 1, 0}};
    for (int k = whole(1, 4); k > 0; --k) {
      const double from = uniform(0, 0.9), to = from + decades(-2, -1), height = decades(-3, 3);
      const auto box = [=](double x) { return from < x && x < to ? height : 0; };
      members.push_back({"box", "", box, 0, 1, height * (to - from), {from, to}});
    }
    expect(members);
  }
}

TEST_F(VectorFamilies, ThresholdsAndBumpsOnAHalfLine) {
  for (int i = 0; i < draws_; ++i) {
    const double unit = i % 2 == 0 ? 1 : decades(-20, 20), onset = decades(0, 2.7);
    const auto beyond = [=](double x) { return x > onset * unit ? std::exp(onset - x / unit) : 0; };
    expect({{"decay", "", [unit](double x) { return std::exp(-x / unit); }, 0, inf, unit},
            {"threshold", "", beyond, 0, inf, unit, {onset, unit}},
            bell(unit * decades(0, 2.3), unit * decades(-0.5, 0.5), 0, inf)});
  }
}

// The combination's tail is a sum of waves, which says nothing of how the components share it.
TEST_F(VectorFamilies, AThresholdBesideDampedWaves) {
  for (int i = 0; i < draws_; ++i) {
    const double onset = decades(-2, 0.5), omega = uniform(19, 40);
    expect({{"threshold",
             "",
             [=](double x) { return x > onset ? std::exp(-x) : 0; },
             0,
             inf,
             std::exp(-onset),
             {onset}},
            {"waves",
             "",
             [=](double x) { return std::exp(-x) * (std::cos(omega * x) + std::sin(omega * x)); },
             0,
             inf,
             (1 + omega) / (1 + omega * omega),
             {omega}}});
  }
}

TEST_F(VectorFamilies, ANearPoleBesideALargerSingularity) {
  for (int i = 0; i < draws_; ++i) {
    const double power = uniform(-0.95, -0.5), gap = decades(-14, -6), size = decades(0, 3);
    expect({{"pole", "", [=](double x) { return size * std::pow(x, power); }, 0, 1, size / (power + 1.0L)},
            {"near-pole",
             "",
             [=](double x) { return std::pow(x + gap, power); },
             0,
             1,
             (std::pow(1.0L + gap, power + 1.0L) - std::pow(gap, power + 1.0L)) / (power + 1.0L),
             {power, gap}}});
  }
}

}  // namespace
}  // namespace vector_families
