#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qawfe,
                                 QAWFE)(Function* f, const Real* a, const Real* omega, const Integer* integr,
                                        const Real* epsabs, const Integer* limlst, const Integer* limit,
                                        const Integer* /*maxp1*/, Real* result, Real* abserr, Integer* neval,
                                        Integer* ier, Real* rslst, Real* erlst, Integer* ierlst, Integer* lst,
                                        Real* /*alist*/, Real* /*blist*/, Real* /*rlist*/, Real* /*elist*/,
                                        Integer* /*iord*/, Integer* /*nnlog*/, const Real* /*chebmo*/) {
  qawf(f, *a, *omega, *integr, *epsabs, *limlst, *limit, {result, abserr, neval, ier}, rslst, erlst, ierlst,
       lst);
}

}  // namespace quadrec::quadpack
