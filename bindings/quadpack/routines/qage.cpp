#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qage, QAGE)(Function* f, const Real* a, const Real* b, const Real* epsabs,
                                             const Real* epsrel, const Integer* key, const Integer* limit,
                                             Real* result, Real* abserr, Integer* neval, Integer* ier,
                                             Real* alist, Real* blist, Real* rlist, Real* elist,
                                             Integer* iord, Integer* last) {
  qag(f, *a, *b, *epsabs, *epsrel, *key, *limit, {result, abserr, neval, ier, last},
      {alist, blist, rlist, elist, iord});
}

}  // namespace quadrec::quadpack
