#include "quadpack/fixed_rule.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_ROUTINE(qk15i, QK15I)(Function* f, const Real* boun, const Integer* inf,
                                               const Real* a, const Real* b, Real* result, Real* abserr,
                                               Real* resabs, Real* resasc) {
  const auto folded = [&](Real x) {
    Real mirrored = -x;
    const Real y = f(&x);
    return *inf == 2 ? y + f(&mirrored) : y;
  };
  const auto mapped = detail::mapped_to_unit_range(folded, *boun, static_cast<Real>(*inf));
  publish(detail::kronrod_pair(15, mapped, *a, *b), result, abserr, resabs, resasc);
}

}  // namespace quadrec::quadpack
