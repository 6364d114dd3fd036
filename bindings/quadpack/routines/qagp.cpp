#include "quadpack/routines.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qagp, QAGP)(Function* f, const Real* a, const Real* b, const Integer* npts2,
                                             const Real* points, const Real* epsabs, const Real* epsrel,
                                             Real* result, Real* abserr, Integer* neval, Integer* ier,
                                             const Integer* leniw, const Integer* lenw, Integer* last,
                                             Integer* iwork, Real* work) {
  const Outputs out{result, abserr, neval, ier, last};
  const std::int64_t count = *npts2;
  const std::int64_t limit = (*leniw - count) / 2;
  const Remark fault =
      first_fault({{count < 2, "NPTS2 is less than 2"},
                   {*leniw < 3 * count - 2, "LENIW is less than 3*NPTS2 - 2"},
                   {*lenw < 2 * std::int64_t{*leniw} - count, "LENW is less than 2*LENIW - NPTS2"}});
  drive(QUADPACK_TITLE(QAGP), fault, out, [&] {
    return qagp(f, *a, *b, *npts2, points, *epsabs, *epsrel, static_cast<Integer>(limit), out,
                Lists::within(work, iwork, limit, true), work + 4 * limit, iwork + 2 * limit);
  });
}

}  // namespace quadrec::quadpack
