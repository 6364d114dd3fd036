#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qaws, QAWS)(Function* f, const Real* a, const Real* b, const Real* alfa,
                                             const Real* beta, const Integer* integr, const Real* epsabs,
                                             const Real* epsrel, Real* result, Real* abserr, Integer* neval,
                                             Integer* ier, const Integer* limit, const Integer* lenw,
                                             Integer* last, Integer* iwork, Real* work) {
  const Outputs out{result, abserr, neval, ier, last};
  drive(QUADPACK_TITLE(QAWS), fault_in_room(*limit, *lenw, 2), out, [&] {
    return qaws(f, *a, *b, *alfa, *beta, *integr, *epsabs, *epsrel, *limit, out,
                Lists::within(work, iwork, *limit));
  });
}

}  // namespace quadrec::quadpack
