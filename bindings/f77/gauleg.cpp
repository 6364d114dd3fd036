#include <limits>

#include "f77/symbols.hpp"
#include "quadrec/detail/rules/legendre.hpp"

namespace quadrec::f77 {
namespace {

// Too many points would run past /XW/ and over N itself. Left alone, N makes QuadRule name the mistake.
bool overruns_common([[maybe_unused]] const Real* x, [[maybe_unused]] const Real* w,
                     [[maybe_unused]] Integer count) {
#ifdef QUADREC_F77_SINGLE
  return false;
#else
  return x == F77_XW.x && w == F77_XW.w && count > XwBlock::capacity;
#endif
}

}  // namespace

void F77_GAULEG(const Real* x1, const Real* x2, Real* x, Real* w, const Integer* n) {
  if (*n < 1 || *n >= std::numeric_limits<int>::max() || overruns_common(x, w, *n)) return;
  const auto count = static_cast<int>(*n);
  const Real centre = (*x2 + *x1) / 2;
  const Real radius = (*x2 - *x1) / 2;
  detail::gauss_legendre(count, x, w);
  for (int i = 0; i < count; ++i) {
    x[i] = centre + radius * x[i];
    w[i] *= radius;
  }
}

}  // namespace quadrec::f77
