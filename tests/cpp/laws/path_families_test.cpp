// Seeded families for `integrate_path`, with values from primitives and residues.
#include <complex>
#include <numbers>
#include <quadrec/path.hpp>

#include "cpp/laws/laws.hpp"

namespace path_families {
namespace {

using Complex = std::complex<double>;
using Corners = std::vector<Complex>;
using Function = std::function<Complex(Complex)>;
constexpr double pi = std::numbers::pi;
constexpr Complex one_turn{0, 2 * pi};

class PathFamilies : public testing::Test, protected laws::Random {
 protected:
  template <class Path>
  void expect(const char* family, const Function& f, const Path& path, Complex exact, double p, double q) {
    const double tolerance = decades(-10, -5);
    const auto r = quadrec::integrate_path(f, path, {.rel_tol = tolerance});
    const double off = std::abs(r.value - exact);
    breaches_.expect_right({family, "", {}, 0, 0, 0, {p, q}}, {off, r.error, r.evaluations, r.status},
                           exact == 0.0 ? r.error : tolerance * std::abs(exact));
  }

  void TearDown() override { EXPECT_TRUE(breaches_.verdict()); }

  const int draws_ = 10 * laws::draws();

 private:
  laws::Breaches breaches_;
};

TEST_F(PathFamilies, AlongEitherSideOfACut) {
  for (int i = 0; i < draws_; ++i) {
    const double zero = sign() * 0.0, from = -decades(-3, 3), to = from * uniform(0, 0.9),
                 power = uniform(-0.8, 2);
    const auto primitive = [power](Complex z) { return std::pow(z, power + 1) / (power + 1); };
    const Function f = [power](Complex z) { return std::pow(z, power); };
    expect("power", f, Corners{{from, zero}, {to, zero}}, primitive({to, zero}) - primitive({from, zero}),
           from, power);
    expect("keyhole", f, Corners{{from, -0.0}, {0, -0.0}, {0, 0.0}, {from, 0.0}},
           primitive({from, 0.0}) - primitive({from, -0.0}), from, power);
    // The cut of asinh lies along the imaginary axis.
    const auto area = [](Complex z) { return z * std::asinh(z) - std::cosh(std::asinh(z)); };
    const Complex low{zero, uniform(1.1, 2)}, high{zero, uniform(3, 9)};
    expect(
        "asinh", [](Complex z) { return std::asinh(z); }, Corners{low, high}, area(high) - area(low),
        low.imag(), zero);
  }
}

TEST_F(PathFamilies, LongLegsWithTheirMassNearTheOrigin) {
  for (int i = 0; i < draws_; ++i) {
    const double far = decades(1, 14), gap = decades(-9, 0), angle = uniform(-0.6, 0.6);
    const Function bell = [](Complex z) { return std::exp(-z * z); };
    const Complex out = std::polar(far, angle);
    expect("slanted", bell, Corners{-out, out}, std::sqrt(pi), far, angle);
    expect("detour", bell, Corners{-far, -gap, {0, gap}, gap, far}, std::sqrt(pi), far, gap);
    expect(
        "indented", [](Complex z) { return std::exp(-z * z) / z; }, Corners{-far, -gap, {0, gap}, gap, far},
        -one_turn / 2.0, far, gap);
    const double power = uniform(-0.95, -0.1);
    const auto primitive = [power](Complex z) { return std::pow(z, power + 1) / (power + 1); };
    expect(
        "inwards", [power](Complex z) { return std::pow(z, power); }, Corners{{far, far}, far, gap},
        primitive(gap) - primitive({far, far}), far, power);
  }
}

TEST_F(PathFamilies, ACircleHasNoEnds) {
  for (int i = 0; i < draws_; ++i) {
    const double power = uniform(0.2, 0.8), angle = sign() * decades(-9, -4), strong = -power;
    const Complex turn = std::polar(1.0, angle);
    expect(
        "cut-near-pi", [=](Complex z) { return std::pow(z / turn, power); }, quadrec::Circle{},
        turn * Complex(0, 2 * std::sin(pi * (power + 1)) / (power + 1)), power, angle);
    expect(
        "singular-at-pi", [=](Complex z) { return std::pow(1.0 + z, strong) / z; }, quadrec::Circle{},
        one_turn, strong, 0);
  }
}

TEST_F(PathFamilies, SingularCornersOnAnyScale) {
  for (int i = 0; i < draws_; ++i) {
    const double scale = decades(0, 22), power = uniform(-0.9, -0.3);
    const Complex corner = scale * Complex(2, -1), other = corner + std::polar(scale, uniform(-3, 3));
    expect(
        "corner", [=](Complex z) { return std::pow(z - corner, power); }, Corners{corner, other},
        std::pow(other - corner, power + 1) / (power + 1), scale, power);
  }
}

TEST_F(PathFamilies, RoundPoles) {
  for (int i = 0; i < draws_; ++i) {
    const double radius = decades(-20, 20), gap = sign() * decades(-6, -0.5), strength = decades(-4, 0);
    const Complex pole = std::polar(radius * (1 - gap), i % 3 == 0 ? pi : uniform(-pi, pi));
    const Function f = [=](Complex z) { return 1.0 / z + strength / (z - pole); };
    expect("near-a-circle", f, quadrec::Circle{0, radius}, one_turn * (gap > 0 ? 1 + strength : 1), gap,
           strength);

    Corners polygon(static_cast<std::size_t>(whole(3, 40)));
    for (std::size_t k = 0; k < polygon.size(); ++k)
      polygon[k] = std::polar(radius * uniform(0.5, 1),
                              2 * pi * static_cast<double>(k) / static_cast<double>(polygon.size()));
    polygon.push_back(polygon[0]);
    const Function entire = [radius](Complex z) { return std::exp(3.0 * z / radius); };
    expect(
        "polygon", [&](Complex z) { return entire(z) * radius / (z * z); }, polygon, 3.0 * one_turn, radius,
        0);
    expect("no-pole", entire, polygon, 0, radius, 0);
  }
}

}  // namespace
}  // namespace path_families
