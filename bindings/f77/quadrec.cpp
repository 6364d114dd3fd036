#include "f77/bisect_in_common.hpp"

namespace quadrec::f77 {

void F77_QUADREC(Function* fun, const Real* left, const Real* right, const Real* estimation) {
  bisect_in_common(fun, *left, *right, *estimation, 0, F77_IP.eps);
}

}  // namespace quadrec::f77
