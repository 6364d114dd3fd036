// Integrals over a box by their logarithms, and boxes of many dimensions.
#include "cpp/cubature/drawn.hpp"

namespace drawn {
namespace {

Result evidence(const Field& log_f, std::size_t d, double low, double high, const Options& options = {}) {
  return quadrec::integrate_box_log(log_f, Vector(d, low), Vector(d, high), options);
}

testing::AssertionResult is_logarithm(const Result& r, double exact, double tolerance) {
  if (r.converged() && std::abs(r.value - exact) <= r.error && r.error <= tolerance)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "off by " << r.value - exact << ", with error " << r.error
                                     << " after " << r.evaluations << " calls: " << r.message();
}

const Field log_bell = [](Point x) { return -squared_distance(x, Vector(x.size(), 0.3)); };

TEST(Evidence, ANarrowTiltedModeAtAnyOffset) {
  for (const auto& [d, offset, limit] :
       {std::tuple{2U, -1295.0, 1e3}, {3U, 8e6, inf}, {5U, -1295.0, 1e30}, {12U, -4e5, inf}}) {
    Draw draw = in_dimensions(d);
    const coupled::Shear shear(draw, 0.4, 5);
    const double precision = draw.between(1e2, 1e6);
    const Result r = evidence([&, top = offset](Point x) { return top - precision * shear.squares(x); }, d,
                              -limit, limit, {.rel_tol = 1e-6});
    EXPECT_TRUE(
        is_logarithm(r, offset + std::log(shear.volume) + draw.d() / 2 * std::log(pi / precision), 1e-6))
        << d;
    EXPECT_LE(r.evaluations, 4000 * d);
  }
}

// Each sheared coordinate is the logarithm of a gamma variable.
TEST(Evidence, ASkewedModeInSixteenDimensions) {
  Draw draw = in_dimensions(16);
  const coupled::Shear shear(draw, 0.2, 2);
  const Vector shapes = draw.point(3, 9);
  const Field log_f = [&](Point x) {
    double sum = -1295;
    for (std::size_t k = 0; k < x.size(); ++k) {
      const double z = shear.z(x, k);
      sum += shapes[k] * z - std::exp(z);
    }
    return sum;
  };
  double exact = std::log(shear.volume) - 1295;
  for (const double shape : shapes) exact += std::lgamma(shape);
  EXPECT_TRUE(is_logarithm(evidence(log_f, 16, -inf, inf, {.rel_tol = 0.005, .max_evaluations = 300'000}),
                           exact, 0.005));
}

// The rounding of so large a logarithm must not hide that f is a product.
TEST(Evidence, AProductInThirtyTwoDimensions) {
  constexpr double heads = 20'000, tails = 50'000;
  const Field log_f = [](Point x) {
    double sum = 0;
    for (const double p : x) sum += heads * std::log(p) + tails * std::log1p(-p);
    return sum;
  };
  const long double each =
      std::lgamma(heads + 1.0L) + std::lgamma(tails + 1.0L) - std::lgamma(heads + tails + 2.0L);
  EXPECT_TRUE(is_logarithm(evidence(log_f, 32, 0, 1, {.rel_tol = 1e-5, .max_evaluations = 200'000}),
                           static_cast<double>(32 * each), 1e-5));
}

TEST(Evidence, MinusInfinityOutsideAConstraint) {
  const Field dirichlet = [](Point x) {
    const double rest = 1 - x[0] - x[1] - x[2];
    return rest > 0 ? 300 * std::log(x[0] * x[1] * x[2] * rest) : -inf;
  };
  EXPECT_TRUE(is_logarithm(evidence(dirichlet, 3, 0, 1, {.rel_tol = 1e-4}),
                           4 * std::lgamma(301) - std::lgamma(1204), 1e-4));
  const Field ordered = [](Point x) { return std::is_sorted(x.begin(), x.end()) ? 1e4 * log_bell(x) : -inf; };
  const Result r = evidence(ordered, 4, -70, 70, {.rel_tol = 1e-3, .max_evaluations = 60'000});
  EXPECT_NEAR(r.value, 2 * std::log(pi / 1e4) - std::log(24), r.error);
  EXPECT_LT(r.error, 0.2);
}

double log_of_sum(double a, double b) { return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b))); }

TEST(Evidence, ASpikeOnAModeInManyDimensions) {
  const Field log_f = [](Point x) { return log_of_sum(log_bell(x), 1e6 * log_bell(x) + 12 * std::log(1e3)); };
  EXPECT_TRUE(
      is_logarithm(evidence(log_f, 12, -inf, inf, {.rel_tol = 1e-3}), std::log(2) + 6 * std::log(pi), 1e-3));
}

TEST(Evidence, AModeOnAFloorThatFillsAWideBox) {
  for (const auto& [d, limit] : {std::pair{5U, 1e3}, {3U, 40.0}}) {
    const double floor = d * std::log(std::sqrt(pi) / 2 / limit);  // as heavy as the mode
    const Field log_f = [floor](Point x) { return log_of_sum(log_bell(x), floor); };
    EXPECT_TRUE(is_logarithm(evidence(log_f, d, -limit, limit, {.rel_tol = 1e-4}),
                             std::log(2) + d * std::log(pi) / 2, 1e-4));
  }
}

TEST(Evidence, AnOffsetThatLeavesNoDigit) {
  for (const double offset : {-1e16, 1e300}) {
    const Result r = evidence([offset](Point x) { return offset + log_bell(x); }, 3, -inf, inf);
    EXPECT_EQ(r.status, Status::round_off);
    EXPECT_NEAR(r.value / offset, 1, 1e-12);
  }
}

TEST(Evidence, AnImproperPosteriorDiverges) {
  for (const Field& log_f : {Field([](Point) { return 5.0; }), Field([](Point x) { return x[0]; }),
                             Field([](Point x) { return log_bell(x.first(2)); })}) {
    for (const double low : {0.0, -inf})
      EXPECT_EQ(evidence(log_f, 3, low, inf).status, Status::divergent) << low;
  }
}

TEST(Evidence, OddCalls) {
  EXPECT_TRUE(is_logarithm(evidence(log_bell, 1, -inf, inf), std::log(pi) / 2, 1e-10));
  EXPECT_EQ(evidence(log_bell, 3, 1, 1).value, -inf);
  EXPECT_EQ(evidence(log_bell, 3, 1, 0).status, Status::invalid_argument);
  EXPECT_EQ(evidence(log_bell, 3, 0, NAN).status, Status::invalid_argument);
  EXPECT_EQ(evidence(log_bell, 0, 0, 1).status, Status::invalid_argument);
  EXPECT_EQ(evidence(log_bell, 33, 0, 1).status, Status::too_many_dimensions);
  EXPECT_EQ(quadrec::integrate_box_log(log_bell, Vector(2), Vector(3)).status, Status::length_mismatch);
  EXPECT_EQ(evidence([](Point x) { return x[0] > 0.9 ? NAN : -x[1]; }, 5, 0, 1).status, Status::non_finite);
  const Result nothing = evidence([](Point) { return -inf; }, 2, 0, 1);
  EXPECT_EQ(nothing.status, Status::only_zeros);
  EXPECT_EQ(nothing.value, -inf);
  EXPECT_NE(std::string(nothing.message()).find("integrate_box_log"), std::string::npos);
}

TEST(Evidence, HonoursTheOptions) {
  const double exact = std::log(pi);
  EXPECT_TRUE(is_logarithm(evidence(log_bell, 2, -9, 9, {.abs_tol = 1e-4, .rel_tol = 0}), exact, 1e-4));
  const Field step = [](Point x) { return log_bell(x) + (x[0] < 0.3 ? 0 : std::log(3)); };
  EXPECT_TRUE(is_logarithm(evidence(step, 2, -9, 9, {.break_points = {0.3}}), exact + std::log(2), 1e-10));
  EXPECT_GE(evidence(log_bell, 2, -9, 9, {.rel_tol = 0.01, .resolution = 0.1}).evaluations, 180 * 180);
  const Result stopped = evidence(
      log_bell, 20, -9, 9, {.progress = [](std::int64_t calls, double, double) { return calls < 1000; }});
  EXPECT_EQ(stopped.status, Status::stopped);
  EXPECT_LT(stopped.evaluations, 1500);
  const Result short_of_calls = evidence(log_bell, 4, -inf, inf, {.max_evaluations = 5000});
  EXPECT_LE(short_of_calls.evaluations, 5000);
  EXPECT_NEAR(short_of_calls.value, 2 * exact, short_of_calls.error);
  EXPECT_LT(short_of_calls.error, 0.5);
}

}  // namespace
}  // namespace drawn
