#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <quadrec/gauss_kronrod.hpp>
#include <quadrec/gauss_legendre.hpp>

namespace {

template <class Real>
class Rules : public testing::Test {};
using Reals = testing::Types<float, double, long double>;
TYPED_TEST_SUITE(Rules, Reals, );

template <class Real, class Rule>
void expect_exact_to_degree(const Rule& rule, int top) {
  for (int degree = 0; degree <= top; ++degree) {
    const Real value = rule([&](Real x) { return std::pow(x, static_cast<Real>(degree)); }, Real(0), Real(1));
    EXPECT_LE(std::abs(value * static_cast<Real>(degree + 1) - 1),
              static_cast<Real>(degree + 4) * std::numeric_limits<Real>::epsilon())
        << rule.size() << " points, degree " << degree;
  }
}

TYPED_TEST(Rules, GaussIsExactToDegree2nMinus1) {
  for (const int order : {1, 2, 3, 7, 10, 24, 51}) {
    expect_exact_to_degree<TypeParam>(quadrec::GaussLegendre<TypeParam>(order), 2 * order - 1);
  }
}

TYPED_TEST(Rules, KronrodIsExactToDegree31) {
  expect_exact_to_degree<TypeParam>(quadrec::GaussKronrod<TypeParam>(), 31);
}

TYPED_TEST(Rules, AThousandPointsAreGoodToAnUlp) {
  struct Reference {
    std::size_t index;
    long double node;
    long double weight;
  };
  // Zeros of mpmath's legendre(1000, x) at 50 digits, with weights 2 (1 - x^2) / (1000 P_999(x))^2.
  const Reference references[] = {
      {999, 0.999997111298075510569876290251878246L, 0.00000741333841643207151747683163123038627L},
      {998, 0.999984779632917418324298084531991055L, 0.0000172567697737392301177645801218226479L},
      {982, 0.998447059868865706213127620338758499L, 0.000174919809054571800963932261356903587L},
      {749, 0.705717625189295406570705404153087817L, 0.0022246841786682929441283330913493438L},
      {500, 0.00157001048008319382900502304212262337L, 0.00314001838018286778699593923580752798L},
  };
  const quadrec::GaussLegendre<TypeParam> rule(1000);
  for (const auto& [index, node, weight] : references) {
    EXPECT_LE(std::abs(rule.nodes()[index] / node - 1), std::numeric_limits<TypeParam>::epsilon());
    EXPECT_LE(std::abs(rule.weights()[index] / weight - 1), std::numeric_limits<TypeParam>::epsilon());
    EXPECT_EQ(rule.nodes()[999 - index], -rule.nodes()[index]);
  }
}

}  // namespace
