#include "quadpack/short_forms.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_SHORT_FORM(qawo, QAWO)(Function* f, const Real* a, const Real* b, const Real* omega,
                                                const Integer* integr, const Real* epsabs, const Real* epsrel,
                                                Real* result, Real* abserr, Integer* neval, Integer* ier) {
  OwnArrays own;
  qawo(f, *a, *b, *omega, *integr, *epsabs, *epsrel, OwnArrays::limit, nullptr,
       {result, abserr, neval, ier, &own.last}, own.lists());
}

}  // namespace quadrec::quadpack
