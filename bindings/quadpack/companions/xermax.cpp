#include "quadpack/messages.hpp"
#include "quadpack/symbols.hpp"

namespace quadrec::quadpack {

F77_EXPORT void QUADPACK_SYMBOL(xermax, XERMAX)(const Integer* most) { messages.most = *most; }

}  // namespace quadrec::quadpack
