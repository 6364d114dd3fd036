#include "quadpack/fixed_rule.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qk15, QK15)(Function* f, const Real* a, const Real* b, Real* result,
                                             Real* abserr, Real* resabs, Real* resasc) {
  publish(detail::kronrod_pair(
              15, [f](Real x) { return f(&x); }, *a, *b),
          result, abserr, resabs, resasc);
}

}  // namespace quadrec::quadpack
