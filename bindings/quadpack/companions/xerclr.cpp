#include "quadpack/messages.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_SYMBOL(xerclr, XERCLR)() { messages.last = 0; }

}  // namespace quadrec::quadpack
