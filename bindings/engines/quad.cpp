#include "linkage.hpp"
#include "quadrec/detail/engine/run.hpp"

namespace quadrec::detail {

#ifdef QUADREC_FLOAT128
QUADREC_ENGINE(Float128, Float128);
#endif

}  // namespace quadrec::detail
