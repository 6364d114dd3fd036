#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qagpe, QAGPE)(Function* f, const Real* a, const Real* b,
                                               const Integer* npts2, const Real* points, const Real* epsabs,
                                               const Real* epsrel, const Integer* limit, Real* result,
                                               Real* abserr, Integer* neval, Integer* ier, Real* alist,
                                               Real* blist, Real* rlist, Real* elist, Real* pts,
                                               Integer* iord, Integer* level, Integer* ndin, Integer* last) {
  qagp(f, *a, *b, *npts2, points, *epsabs, *epsrel, *limit, {result, abserr, neval, ier, last},
       {alist, blist, rlist, elist, iord, level}, pts, ndin);
}

}  // namespace quadrec::quadpack
