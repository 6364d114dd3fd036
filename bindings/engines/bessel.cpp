#include "linkage.hpp"
#include "quadrec/detail/weights/hankel.hpp"

namespace quadrec::detail {

QUADREC_BESSEL(double, double);
QUADREC_BESSEL(double, ComplexValue);

}  // namespace quadrec::detail
