#include "f77/symbols.hpp"

namespace quadrec::f77 {

void F77_MEDIATOR(Function* fun, const Real* left, const Real* right, const Real* estimation) {
  F77_QUADREC(fun, left, right, estimation);
}

}  // namespace quadrec::f77
