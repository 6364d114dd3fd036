#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qawf, QAWF)(Function* f, const Real* a, const Real* omega,
                                             const Integer* integr, const Real* epsabs, Real* result,
                                             Real* abserr, Integer* neval, Integer* ier,
                                             const Integer* limlst, Integer* lst, const Integer* leniw,
                                             const Integer* maxp1, const Integer* lenw, Integer* iwork,
                                             Real* work) {
  const Outputs out{result, abserr, neval, ier};
  const Check of_leniw{*leniw < std::int64_t{*limlst} + 2, "LENIW is less than LIMLST + 2"};
  const Check of_cycles = number_of_cycles(*limlst);
  drive(QUADPACK_TITLE(QAWF),
        fault_in_room_for_moments(of_cycles.fails ? of_cycles : of_leniw, *leniw, *maxp1, *lenw), out, [&] {
          return qawf(f, *a, *omega, *integr, *epsabs, *limlst, (*leniw - *limlst) / 2, out, work,
                      work + *limlst, iwork, lst);
        });
}

}  // namespace quadrec::quadpack
