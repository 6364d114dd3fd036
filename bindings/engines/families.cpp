#include "linkage.hpp"
#include "quadrec/detail/families/gauss.hpp"
#include "quadrec/detail/families/tailoring.hpp"

namespace quadrec::detail {

QUADREC_TAILORING(double);
QUADREC_TAILORING(ComplexValue);
QUADREC_GAUSS;

}  // namespace quadrec::detail
