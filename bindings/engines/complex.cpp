#include "linkage.hpp"
#include "quadrec/detail/engine/run.hpp"

namespace quadrec::detail {

QUADREC_ENGINE(double, ComplexValue);

}  // namespace quadrec::detail
