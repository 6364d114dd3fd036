#include <quadrec/result.hpp>

#include "cases/cases.hpp"

/// Negative if any wrong answer is reported as a success.
int right_answers(const std::vector<cases::Case>& all,
                  quadrec::Result<double> (*solve)(const cases::Case&, double)) {
  int right = 0;
  for (const cases::Case& c : all) {
    for (const double tol : cases::tolerances) {
      const quadrec::Result<double> r = solve(c, tol);
      const cases::Verdict verdict = judge(c, tol, r.value, r.converged());
      if (verdict >= cases::Verdict::silent) return -1;
      right += verdict == cases::Verdict::right ? 1 : 0;
    }
  }
  return right;
}
