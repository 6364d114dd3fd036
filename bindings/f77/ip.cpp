#include "f77/symbols.hpp"

namespace quadrec::f77 {

F77_COMMON IpBlock F77_IP{};

}  // namespace quadrec::f77
