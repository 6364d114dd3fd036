#include "f77/bisect_in_common.hpp"

namespace quadrec::f77 {

void F77_QUADABS(Function* fun, const Real* left, const Real* right, const Real* estimation) {
  bisect_in_common(fun, *left, *right, *estimation, F77_IP.eps, 0);
}

}  // namespace quadrec::f77
