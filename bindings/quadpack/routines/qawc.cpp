#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qawc, QAWC)(Function* f, const Real* a, const Real* b, const Real* c,
                                             const Real* epsabs, const Real* epsrel, Real* result,
                                             Real* abserr, Integer* neval, Integer* ier, const Integer* limit,
                                             const Integer* lenw, Integer* last, Integer* iwork, Real* work) {
  const Outputs out{result, abserr, neval, ier, last};
  drive(QUADPACK_TITLE(QAWC), fault_in_room(*limit, *lenw), out, [&] {
    return qawc(f, *a, *b, *c, *epsabs, *epsrel, *limit, out, Lists::within(work, iwork, *limit));
  });
}

}  // namespace quadrec::quadpack
