#include "quadpack/arguments.hpp"

namespace quadrec::quadpack {

F77_EXPORT Real QUADPACK_ROUTINE(gauss, GAUSS)(Function* f, const Real* a, const Real* b, const Real* eps) {
  // EPS is absolute for a small integral, and relative for a large one.
  Answer answer;
  solve<Real>({f, *a, *b, *eps, *eps, calls_without_a_limit}, 1, answer);
  // The original gives up only at a point, and is content with rounding.
  if (answer.code != rounding || answer.non_finite)
    report_code(QUADPACK_TITLE(GAUSS), answer.code, remark_on(answer));
  return answer.value;
}

}  // namespace quadrec::quadpack
