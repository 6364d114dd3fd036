// Four laws that every integral of one variable obeys, whichever function computes it.
//
//   1. It agrees with plain `integrate`, and does not fail where that succeeds cheaply.
//   2. Scaling x or f, mirroring, and reordering the members of an array change nothing but the scale.
//   3. One member of an array gets an answer as good as it would alone.
//   4. A failure's error covers the truth, and a divergent integral is no success.
//
// An entry point joins by saying how it computes the plain integral of f:
//
//   TEST(Laws, Cumulative) {
//     laws::expect_all({.integrate = [](const laws::Function& f, double a, double b, const auto& options) {
//       return quadrec::cumulative(f, a, {b}, options)[0];
//     }});
//   }
//
// To hunt for faults, set QUADREC_LAW_DRAWS (of each family; 1 by default) and QUADREC_LAW_SEED.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <quadrec/options.hpp>
#include <quadrec/result.hpp>
#include <string>
#include <vector>

#include "cases/cases.hpp"
#include "cpp/uniform.hpp"

namespace laws {

using cases::Case;
using Function = std::function<double(double)>;
using Options = quadrec::Options<double>;
using Result = quadrec::Result<double>;

/// QUADREC_LAW_DRAWS and QUADREC_LAW_SEED, for the seeded families of other tests too.
int draws();
unsigned seed();

/// Seeded numbers that are the same with every standard library.
class Random {
 public:
  double uniform(double low, double high) { return draw_(low, high); }
  double decades(double low, double high) { return draw_.decades(low, high); }
  double sign() { return uniform(0, 1) < 0.5 ? -1 : 1; }
  int whole(int low, int high) { return static_cast<int>(std::floor(uniform(low, high + 1))); }

 private:
  Uniform draw_{seed()};
};

/// Seeded draws from over a hundred families with closed forms, some of them divergent.
const std::vector<Case>& spread();

/// Which integrals an entry point is held to.
struct Scope {
  std::function<bool(const Case&)> accepts{};  ///< all, if it is empty
  std::vector<std::string> excused{};          ///< families or kinds; say why beside each
  const std::vector<Case>* cases = &spread();  ///< a weight or a pole may bring families of its own
};

/// A way to compute the integral of f from a to b.
struct Entry {
  std::function<Result(const Function& f, double a, double b, const Options&)> integrate;
  Scope scope{};
  bool tolerance_is_of_l1_norm = false;  ///< and not of the value
};

/// A way to compute the integrals of several functions at once, each to the tolerance.
struct ArrayEntry {
  std::function<std::vector<Result>(const std::vector<Function>& f, double a, double b, const Options&)>
      integrate;
  std::size_t size = 3;  ///< of the arrays that it is given
  Scope scope{};
};

/// Law 1.
testing::AssertionResult agrees_with_plain(const Entry& entry);
/// Law 2, with factors of 2^66, about 1e20. A change that defeats plain `integrate` too is passed over.
testing::AssertionResult ignores_scale_and_mirror(const Entry& entry);
/// Law 3, and law 2 for the order of the members. Their sizes differ by up to 1e40.
testing::AssertionResult serves_each_member(const ArrayEntry& entry);
/// Law 4, also at a tolerance that is out of reach and on a budget that is too small.
testing::AssertionResult fails_honestly(const Entry& entry);

inline void expect_all(const Entry& entry) {
  EXPECT_TRUE(agrees_with_plain(entry));
  EXPECT_TRUE(ignores_scale_and_mirror(entry));
  EXPECT_TRUE(fails_honestly(entry));
}

/// Collects the breaches of a law, for a test that draws its own integrals.
class Breaches {
 public:
  /// `result` must be a success within `allowed` of the exact value.
  void expect_right(const Case& c, const Result& result, long double allowed, const std::string& how = "");
  /// `result` may be a failure, if its error covers the exact value.
  void expect_honest(const Case& c, const Result& result, long double allowed, const std::string& how = "");

  /// Fails if there was a breach, or if nothing was checked.
  [[nodiscard]] testing::AssertionResult verdict() const;

 private:
  void add(const char* breach, const Case& c, const Result& result, const std::string& how);

  int checked_ = 0, count_ = 0;
  std::string list_;
};

}  // namespace laws
