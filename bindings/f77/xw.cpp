#include "f77/symbols.hpp"

namespace quadrec::f77 {

F77_COMMON XwBlock F77_XW{};

}  // namespace quadrec::f77
