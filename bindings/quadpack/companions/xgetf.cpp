#include "quadpack/messages.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_SYMBOL(xgetf, XGETF)(Integer* control) {
  *control = static_cast<Integer>(messages.control);
}

}  // namespace quadrec::quadpack
