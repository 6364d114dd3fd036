// Seeded integrands and arguments that nobody should pass. Only the contract is checked, not the values.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <quadrec/integrate.hpp>
#include <quadrec/weighted.hpp>
#include <random>

namespace {

template <class Real>
class Hostile : public testing::Test {
 protected:
  using Limits = std::numeric_limits<Real>;

  int pick(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
  Real uniform(double low, double high) {
    return static_cast<Real>(low + (high - low) * pick(1 << 30) / 0x1p30);
  }
  Real any_size() {
    return std::ldexp(uniform(-0.5, 0.5), pick(2 * Limits::max_exponent) - Limits::max_exponent);
  }

  Real any_limit() {
    const Real choices[] = {0,
                            1,
                            Limits::infinity(),
                            Limits::max(),
                            uniform(0, 2),
                            any_size(),
                            std::pow(Real(10), uniform(-6, 6)),
                            Limits::denorm_min() * uniform(0, 3000)};
    const Real size = choices[pick(8)];
    return pick(2) == 0 ? size : -size;
  }

  auto any_term(Real centre) {
    const int kind = pick(13);
    const Real power = uniform(-2, 3);
    const Real scale = std::pow(Real(10), uniform(-3, 5));
    return [=](Real x) -> Real {
      const Real t = x - centre;
      const auto hash = std::bit_cast<std::uint64_t>(static_cast<double>(x)) * 0x9E3779B97F4A7C15U >> 54U;
      // clang-format off
      switch (kind) {
        case 0: return std::pow(std::abs(t), power);
        case 1: return std::pow(t, power);
        case 2: return std::log(std::abs(t));
        case 3: return t > 0 ? 1 : 0;
        case 4: return std::exp(-scale * t * t);
        case 5: return std::sin(scale * t);
        case 6: return std::sin(1 / t);
        case 7: return std::floor(scale * t);
        case 8: return static_cast<Real>(hash);
        case 9: return hash % 20 == 0 ? Limits::quiet_NaN() : 1;
        case 10: return (1 - std::cos(t)) / (t * t);
        case 11: return t == 0 ? 1 : 0;
        default: return std::exp(scale * t);
      }
      // clang-format on
    };
  }

 private:
  std::mt19937_64 engine_{1999};
};

using FloatAndDouble = testing::Types<float, double>;
TYPED_TEST_SUITE(Hostile, FloatAndDouble, );

TYPED_TEST(Hostile, InputNeverBreaksTheContract) {
  using Real = TypeParam;
  for (int i = 0; i < 2500; ++i) {
    const Real a = this->any_limit();
    const Real b =
        i % 6 == 0 ? a + std::abs(a) * Real(0x1p-30) * std::exp2(this->uniform(-22, 20)) : this->any_limit();
    const auto first = this->any_term(i % 3 == 0 ? a : this->any_limit());
    const auto second = this->any_term(this->uniform(0, 1));
    const Real amplitude = i % 5 == 0 ? this->any_size() : 1;
    quadrec::Options<Real> options{.rel_tol = std::pow(Real(10), this->uniform(-16, 0)),
                                   .max_evaluations = this->pick(3000)};
    options.explore = i % 7 > 1;
    if (i % 11 == 0) options.resolution = std::abs(b / 2 - a / 2) / 50;
    if (std::isnan(options.resolution)) options.resolution = 0;
    if (i % 4 == 0) options.break_points = {this->any_limit(), this->any_limit()};

    std::int64_t calls = 0;
    bool strayed = false;
    const auto f = [&](Real x) {
      ++calls;
      strayed = strayed || !(std::min(a, b) < x && x < std::max(a, b)) ||
                std::count(options.break_points.begin(), options.break_points.end(), x) > 0;
      return amplitude * (i % 2 == 0 ? first(x) + second(x) : first(x) * second(x));
    };
    const double parameter = this->any_limit();
    const quadrec::EndPowers powers{this->uniform(-1, 2), this->uniform(-1, 2), i % 2 == 0};
    const int form = this->pick(10);
    const auto r = form == 0   ? quadrec::integrate_weighted(f, quadrec::Sine{parameter}, a, b, options)
                   : form == 1 ? quadrec::integrate_weighted(f, quadrec::Cosine{parameter}, a, b, options)
                   : form == 2 ? quadrec::integrate_weighted(f, powers, a, b, options)
                               : quadrec::integrate(f, a, b, options);
    ASSERT_FALSE(strayed) << i;
    ASSERT_EQ(r.evaluations, calls) << i;
    ASSERT_LE(calls, options.max_evaluations) << i;
    ASSERT_GE(r.error, 0) << i;
    const bool earned = r.error <= options.rel_tol * std::abs(r.value) || std::abs(r.value) <= r.error;
    ASSERT_TRUE(!r.converged() || (std::isfinite(r.value) && std::isfinite(r.error) && earned))
        << i << ": " << r.value << " +- " << r.error;
  }
}

}  // namespace
