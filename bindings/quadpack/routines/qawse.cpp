#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qawse, QAWSE)(Function* f, const Real* a, const Real* b, const Real* alfa,
                                               const Real* beta, const Integer* integr, const Real* epsabs,
                                               const Real* epsrel, const Integer* limit, Real* result,
                                               Real* abserr, Integer* neval, Integer* ier, Real* alist,
                                               Real* blist, Real* rlist, Real* elist, Integer* iord,
                                               Integer* last) {
  qaws(f, *a, *b, *alfa, *beta, *integr, *epsabs, *epsrel, *limit, {result, abserr, neval, ier, last},
       {alist, blist, rlist, elist, iord});
}

}  // namespace quadrec::quadpack
