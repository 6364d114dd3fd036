#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qawo, QAWO)(Function* f, const Real* a, const Real* b, const Real* omega,
                                             const Integer* integr, const Real* epsabs, const Real* epsrel,
                                             Real* result, Real* abserr, Integer* neval, Integer* ier,
                                             const Integer* leniw, const Integer* maxp1, const Integer* lenw,
                                             Integer* last, Integer* iwork, Real* work) {
  const Outputs out{result, abserr, neval, ier, last};
  const Integer limit = *leniw / 2;
  drive(QUADPACK_TITLE(QAWO),
        fault_in_room_for_moments({*leniw < 2, "LENIW is less than 2"}, *leniw, *maxp1, *lenw), out, [&] {
          return qawo(f, *a, *b, *omega, *integr, *epsabs, *epsrel, limit, nullptr, out,
                      Lists::within(work, iwork, limit, true));
        });
}

}  // namespace quadrec::quadpack
