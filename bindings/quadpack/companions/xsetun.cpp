#include "quadpack/messages.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_SYMBOL(xsetun, XSETUN)(const Integer* unit) { messages.unit = *unit; }

}  // namespace quadrec::quadpack
