#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qagi, QAGI)(Function* f, const Real* bound, const Integer* inf,
                                             const Real* epsabs, const Real* epsrel, Real* result,
                                             Real* abserr, Integer* neval, Integer* ier, const Integer* limit,
                                             const Integer* lenw, Integer* last, Integer* iwork, Real* work) {
  const Outputs out{result, abserr, neval, ier, last};
  drive(QUADPACK_TITLE(QAGI), fault_in_room(*limit, *lenw), out, [&] {
    return qagi(f, *bound, *inf, *epsabs, *epsrel, *limit, out, Lists::within(work, iwork, *limit));
  });
}

}  // namespace quadrec::quadpack
