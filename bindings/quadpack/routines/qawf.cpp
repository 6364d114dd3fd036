#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qawf, QAWF)(Function* f, const Real* a, const Real* omega,
                                             const Integer* integr, const Real* epsabs, Real* result,
                                             Real* abserr, Integer* neval, Integer* ier,
                                             const Integer* limlst, Integer* lst, const Integer* leniw,
                                             const Integer* maxp1, const Integer* lenw, Integer* iwork,
                                             Real* work) {
  const Outputs out{result, abserr, neval, ier};
  drive(QUADPACK_TITLE(QAWF),
        *limlst >= 3 && *leniw >= std::int64_t{*limlst} + 2 && has_room_for_moments(*leniw, *maxp1, *lenw),
        out, [&] {
          qawf(f, *a, *omega, *integr, *epsabs, *limlst, (*leniw - *limlst) / 2, out, work, work + *limlst,
               iwork, lst);
        });
}

}  // namespace quadrec::quadpack
