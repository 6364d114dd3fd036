#include "linkage.hpp"
#include "quadrec/detail/vectors/vector.hpp"

namespace quadrec::detail {

QUADREC_VECTOR(double);

}  // namespace quadrec::detail
