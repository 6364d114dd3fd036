#include "quadrec/quanc8.hpp"

#include "f77/symbols.hpp"

namespace quadrec::f77 {

void F77_QUANC8(Function* fun, const Real* a, const Real* b, const Real* abserr, const Real* relerr,
                Real* result, Real* errest, Integer* nofun, Real* flag) {
  const auto outcome = quanc8([fun](Real x) { return fun(&x); }, *a, *b, *abserr, *relerr);
  *result = outcome.value;
  *errest = outcome.error;
  *nofun = outcome.evaluations;
  *flag = outcome.flag;
}

}  // namespace quadrec::f77
