#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qawoe, QAWOE)(Function* f, const Real* a, const Real* b, const Real* omega,
                                               const Integer* integr, const Real* epsabs, const Real* epsrel,
                                               const Integer* limit, const Integer* icall,
                                               const Integer* maxp1, Real* result, Real* abserr,
                                               Integer* neval, Integer* ier, Integer* last, Real* alist,
                                               Real* blist, Real* rlist, Real* elist, Integer* iord,
                                               Integer* nnlog, Integer* momcom, const Real* /*chebmo*/) {
  if (*icall == 1) *momcom = 0;  // no moments are kept
  qawo(f, *a, *b, *omega, *integr, *epsabs, *epsrel, *limit,
       first_fault({{*icall < 1, "ICALL is less than 1"}, {*maxp1 < 1, "MAXP1 is less than 1"}}),
       {result, abserr, neval, ier, last}, {alist, blist, rlist, elist, iord, nnlog});
}

}  // namespace quadrec::quadpack
