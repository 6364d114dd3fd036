#include "linkage.hpp"
#include "quadrec/detail/engine/run.hpp"

namespace quadrec::detail {

QUADREC_ENGINE(float, float);

}  // namespace quadrec::detail
