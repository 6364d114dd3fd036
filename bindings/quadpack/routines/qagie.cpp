#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qagie, QAGIE)(Function* f, const Real* bound, const Integer* inf,
                                               const Real* epsabs, const Real* epsrel, const Integer* limit,
                                               Real* result, Real* abserr, Integer* neval, Integer* ier,
                                               Real* alist, Real* blist, Real* rlist, Real* elist,
                                               Integer* iord, Integer* last) {
  qagi(f, *bound, *inf, *epsabs, *epsrel, *limit, {result, abserr, neval, ier, last},
       {alist, blist, rlist, elist, iord});
}

}  // namespace quadrec::quadpack
