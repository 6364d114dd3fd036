#include "quadpack/messages.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_SYMBOL(xsetf, XSETF)(const Integer* control) { messages.control = *control; }

}  // namespace quadrec::quadpack
