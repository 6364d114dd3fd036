#include "linkage.hpp"
#include "quadrec/detail/cubature/box.hpp"

namespace quadrec::detail {

QUADREC_CUBATURE(double);
QUADREC_BOX(double);

}  // namespace quadrec::detail
