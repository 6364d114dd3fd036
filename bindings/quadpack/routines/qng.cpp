#include "quadpack/arguments.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qng, QNG)(Function* f, const Real* a, const Real* b, const Real* epsabs,
                                           const Real* epsrel, Real* result, Real* abserr, Integer* neval,
                                           Integer* ier) {
  const Outputs out{result, abserr, neval, ier};
  drive(QUADPACK_TITLE(QNG), first_fault({tolerances(*epsabs, *epsrel)}), out, [&] {
    Answer answer;
    climb<Real>({f, *a, *b, *epsabs, *epsrel, 0}, answer);
    return publish(answer, out);
  });
}

}  // namespace quadrec::quadpack
