#include <gtest/gtest.h>

#include <complex>
#include <numbers>
#include <quadrec/path.hpp>

namespace paths {
namespace {

using quadrec::Circle, quadrec::Status;
using Complex = std::complex<double>;
using Corners = std::vector<Complex>;
constexpr Complex one_turn{0, 2 * std::numbers::pi};

template <class Path>
std::int64_t expect(Complex (*f)(Complex), const Path& path, Complex exact) {
  const auto r = quadrec::integrate_path(f, path);
  EXPECT_TRUE(r.converged()) << exact;
  EXPECT_LE(std::abs(r.value - exact), r.error + 1e-15) << exact;
  EXPECT_LE(r.error, 1e-9);
  return r.evaluations;
}

TEST(Path, AlongLegs) {
  const Corners square{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}, {1, 1}};
  // clang-format off
  expect([](Complex z) { return std::exp(z) / z; }, square, one_turn);
  expect([](Complex z) { return std::exp(5.0 * z) / (z - 1.001); }, square, 0);
  expect([](Complex z) { return 1.0 / std::sqrt(z); }, Corners{1, 0, 0, {0, 1}}, 2.0 * (std::sqrt(Complex(0, 1)) - 1.0));
  // clang-format on
}

TEST(Path, RoundACircle) {
  // clang-format off
  EXPECT_LE(expect([](Complex z) { return std::exp(z - 2.0) / (z - 2.0); }, Circle{2, 1}, one_turn), 40);
  expect([](Complex z) { return std::pow(z, 15) + std::exp(z); }, Circle{0, 1}, 0);
  expect([](Complex z) { return 1.0 / (z - 0.999); }, Circle{0, 1}, one_turn);
  expect([](Complex z) { return std::log(z); }, Circle{0, 1}, -one_turn);
  // clang-format on
}

TEST(Path, SaysWhatIsWrong) {
  const auto pole = [](Complex z) { return 1.0 / z; };
  EXPECT_EQ(quadrec::integrate_path(pole, Corners{1}).status, Status::invalid_argument);
  EXPECT_EQ(quadrec::integrate_path(pole, Corners{1, INFINITY}).status, Status::invalid_argument);
  EXPECT_EQ(quadrec::integrate_path(pole, Circle{0, -1}).status, Status::invalid_argument);
  const auto through = quadrec::integrate_path(pole, Corners{0, 1, {0, 1}});
  EXPECT_EQ(through.status, Status::divergent);
  EXPECT_EQ(through.where, 0);
}

}  // namespace
}  // namespace paths
