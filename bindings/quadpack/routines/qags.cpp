#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qags, QAGS)(Function* f, const Real* a, const Real* b, const Real* epsabs,
                                             const Real* epsrel, Real* result, Real* abserr, Integer* neval,
                                             Integer* ier, const Integer* limit, const Integer* lenw,
                                             Integer* last, Integer* iwork, Real* work) {
  const Outputs out{result, abserr, neval, ier, last};
  drive(QUADPACK_TITLE(QAGS), fault_in_room(*limit, *lenw), out,
        [&] { return qags(f, *a, *b, *epsabs, *epsrel, *limit, out, Lists::within(work, iwork, *limit)); });
}

}  // namespace quadrec::quadpack
