#include "quadpack/messages.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT Integer QUADPACK_SYMBOL(numxer, NUMXER)(Integer* number) {
  return *number = static_cast<Integer>(messages.last);
}

}  // namespace quadrec::quadpack
